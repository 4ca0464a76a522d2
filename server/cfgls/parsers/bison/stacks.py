"""Running an LR table as Bison's parsers do: on one stack, or under GLR on all at once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from cfgls.analysis.budget import Budget
from cfgls.analysis.tables.actions import Action, Table
from cfgls.parsers.engine import Unrunnable

# Bison's own parsers give up at this depth. Reductions that never shift would reach it.
_MOST_REDUCTIONS = 10_000
_ORDER = {"accept": 0, "shift": 1, "reduce": 2}


class Entry:
    """A symbol on a stack. Stacks share what is below, and GLR's merge where they come to be the same."""

    __slots__ = ("below", "depth", "end", "state", "ways")

    def __init__(self, state: int, below: Entry | None, end: int) -> None:
        self.state, self.below = state, below
        # How many tokens had been read.
        self.end = end
        self.depth: int = below.depth + 1 if below else 0
        # Each production that was reduced to it, with its symbols. A token has none.
        self.ways: list[tuple[int, list[Entry]]] = []


class Stacks:
    def __init__(self, table: Table, ends: Sequence[str], is_glr: bool) -> None:
        """`ends` are the terminals in the rules that stand for the end of the input."""
        self.table, self._ends, self._is_glr = table, ends, is_glr
        self.actions = cache(self._actions)

    def _actions(self, state: int, terminal: str | None) -> list[Action]:
        """In the order of Bison's choice: a shift, and else the earliest rule."""
        terminals = [terminal] if terminal is not None else [None, *self._ends]
        actions = {action for each in terminals for action in self.table.actions(state, each)}
        return sorted(actions, key=self._rank)

    def _rank(self, action: Action) -> tuple[int, int, bool]:
        if action.kind != "reduce":
            return _ORDER[action.kind], 0, False
        origins, index = self.table.whole.origins, self.table.indexes[action.target]
        is_mid_rule = len(origins[index].path) > 1
        # Bison numbers a mid-rule action before the alternative that has it.
        while len(origins[index].path) > 1:
            index -= 1
        return _ORDER["reduce"], index, not is_mid_rule

    def advance(self, tops: list[Entry], terminal: str | None, budget: Budget) -> tuple[list[Entry], bool]:
        """The stacks that take a token, or at the end those that accept. Also whether a conflict was met."""
        productions, moves = self.table.grammar.productions, self.table.moves
        pending, taken, has_conflict = list(tops), list[Entry](), False
        made: dict[tuple[int, Entry], Entry] = {}
        limit = _MOST_REDUCTIONS + 10 * tops[0].depth
        for count, top in enumerate(pending):
            if count > limit:
                raise Unrunnable("Bison's parser would run out of memory, or never end")
            if count & 63 == 63:
                budget.check()
            actions = self.actions(top.state, terminal)
            has_conflict = has_conflict or len(actions) > 1
            for kind, target in actions if self._is_glr else actions[:1]:
                if kind == "accept":
                    taken.append(top)
                elif kind == "shift":
                    # The lexer gives the end of the input as often as it is asked.
                    (pending if terminal is None else taken).append(Entry(target, top, top.end + 1))
                else:
                    name, symbols = productions[target]
                    below, children = top, list[Entry]()
                    for _ in symbols:
                        children.append(below)
                        assert below.below
                        below = below.below
                    key = moves[below.state][name], below
                    if key not in made or not self._is_glr:
                        made[key] = Entry(key[0], below, top.end)
                        pending.append(made[key])
                    made[key].ways.append((self.table.indexes[target], children[::-1]))
        return taken, has_conflict
