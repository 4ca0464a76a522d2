"""How many tokens would decide an LALR(1) conflict.

    S -> A d e | B d f,  A -> c,  B -> c        After `c`, the `d` fits both. The token after it decides.

Both actions are followed, over every stack that the state has.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.sets import END_BIT, bits, members
from cfgls.analysis.tables.actions import Action, Table

# Nobody builds a parser with more.
MOST_TOKENS = 4
_MOST_STEPS = 20_000
# The top of a stack. Under its first state lies any that leads there.
_Top = tuple[int, ...]


class Lookahead:
    """Precedence is left aside, so what this finds holds for the rules as they are."""

    def __init__(self, table: Table, budget: Budget) -> None:
        self.automaton, self.grammar, self.budget = table.automaton, table.grammar, budget
        self.sources: dict[int, list[int]] = {}
        for state, moves in enumerate(table.moves):
            for target in moves.values():
                self.sources.setdefault(target, []).append(state)
        self._steps = 0

    def needed(self, state: int, tokens: int, actions: Sequence[Action]) -> int | None:
        """None if `MOST_TOKENS` are too few, or it takes too long to tell."""
        self._steps = 0
        if tokens & END_BIT:
            return None
        try:
            level = {
                tuple(self._first(state, action, token) for action in actions)
                for token in members(self.grammar, tokens)
            }
            for number in range(2, MOST_TOKENS + 1):
                following = set[tuple[frozenset[_Top], ...]]()
                for one, other in level:
                    shared = self._expected(one) & self._expected(other)
                    if shared & END_BIT and self._accepts(one) and self._accepts(other):
                        return None
                    pairs = (
                        (self._read(one, t), self._read(other, t))
                        for t in members(self.grammar, shared & ~END_BIT)
                    )
                    following.update(filter(all, pairs))
                if not (level := following):
                    return number
        except OutOfBudget:
            self.budget.check()
        return None

    def _first(self, state: int, action: Action, token: str) -> frozenset[_Top]:
        if action.kind == "shift":
            return frozenset([(state, self.automaton.moves[state][token])])
        return self._read(self._reduced((state,), action.target), token)

    def _expected(self, tops: Iterable[_Top]) -> int:
        mask = 0
        for state in {top[-1] for top in tops}:
            mask |= self.automaton.shifts[state]
            for lookahead in self.automaton.reductions[state].values():
                mask |= lookahead
        return mask

    def _accepts(self, tops: Iterable[_Top]) -> bool:
        return any(top[-1] == self.automaton.accept for top in self._before(tops, END_BIT))

    def _read(self, tops: Iterable[_Top], token: str) -> frozenset[_Top]:
        moves = self.automaton.moves
        ready = self._before(tops, bits(self.grammar)[token])
        return frozenset((*top, moves[top[-1]][token]) for top in ready if token in moves[top[-1]])

    def _before(self, tops: Iterable[_Top], bit: int) -> set[_Top]:
        """The stacks, and all that reductions before a token make of them."""
        work = list(tops)
        seen = set(work)
        for top in work:
            for production, lookahead in self.automaton.reductions[top[-1]].items():
                new = self._reduced(top, production) - seen if lookahead & bit else set()
                seen |= new
                work += new
        return seen

    def _reduced(self, top: _Top, production: int) -> set[_Top]:
        lhs, rhs = self.grammar.productions[production]
        rests = {top[: len(top) - len(rhs)]} if len(top) > len(rhs) else {top[:1]}
        for _ in range(len(rhs) - len(top) + 1):
            rests = {(source,) for (state,) in rests for source in self.sources.get(state, ())}
        self._steps += len(rests) + len(top) // 8
        if self._steps > _MOST_STEPS or self.budget.spent():
            raise OutOfBudget
        moves = self.automaton.moves
        return {(*rest, moves[rest[-1]][lhs]) for rest in rests if lhs in moves[rest[-1]]}
