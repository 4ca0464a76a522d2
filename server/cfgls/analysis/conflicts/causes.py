"""The open conflicts of an LALR(1) table, gathered by cause, each cause with its kind and an example.

E -> E + E | E * E | id        has four conflicts, in two states. Each is an ambiguity.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from cfgls.analysis.ambiguity.forks import Fork, Tables
from cfgls.analysis.ambiguity.replay import replay
from cfgls.analysis.ambiguity.stacks import Search
from cfgls.analysis.ambiguity.witness import Witness, witness_in
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.conflicts.examples import Example, Examples
from cfgls.analysis.conflicts.lookahead import Lookahead
from cfgls.analysis.graphs import components
from cfgls.analysis.sets import END_BIT, bits, first, members
from cfgls.analysis.tables.actions import Action, Table
from cfgls.analysis.tables.lalr import Automaton, Conflict, Item
from cfgls.analysis.trim import trim

# "harmless" is no ambiguity, though a few more tokens do not decide it either.
Nature = Literal["ambiguous", "lookahead", "merging", "harmless", "unknown"]
# Of one cause, this many conflicts are tried for an example, and for an ambiguity.
_MOST_TRIED = 12
# Each conflict gets a short search before any gets a long one.
_SEARCH_STEPS = (300, 3_000, 30_000)


class Cause(NamedTuple):
    conflicts: Sequence[Conflict]
    nature: Nature = "unknown"
    # For the nature "lookahead", how many tokens decide.
    tokens: int = 0


class Account(NamedTuple):
    """One conflict of a cause, to stand for all."""

    conflict: Conflict
    token: str | None
    # Where the shift goes on, if the rival is one.
    shifting: Item | None
    # For the rival and for the reduction.
    examples: Sequence[Example]
    nature: Nature
    witness: Witness | None = None
    # A sentence that is lost where the parser always shifts.
    lost: tuple[str, ...] | None = None


def actions_of(table: Table, conflict: Conflict, token: str | None) -> tuple[Action, Action]:
    shift = (
        Action("shift", table.moves[conflict.state][token])
        if token is not None and conflict.rival is None
        else Action("accept")
    )
    return shift if conflict.rival is None else Action("reduce", conflict.rival), Action(
        "reduce", conflict.production
    )


class Causes:
    def __init__(self, table: Table, budget: Budget) -> None:
        self.table, self.budget, self.examples = table, budget, Examples(table, budget)

    def tokens(self, conflict: Conflict) -> list[str | None]:
        terminals: list[str | None] = list(members(self.table.grammar, conflict.tokens & ~END_BIT))
        return terminals + [None] * (conflict.tokens & END_BIT)

    def shifted(self, conflict: Conflict) -> set[int]:
        """The productions that the shift goes on with, those under way as well as those that it begins."""
        if conflict.rival is not None:
            return set()
        tokens = filter(None, self.tokens(conflict))
        return {index for token in tokens for index, _ in self._going_on(conflict.state, token)}

    def _going_on(self, state: int, token: str) -> list[Item]:
        grammar = self.table.grammar
        kernel = [
            (index, dot)
            for index, dot in self.table.automaton.kernels[state]
            if any(
                first(grammar)[s] & bits(grammar)[token]
                for s in grammar.productions[index].rhs[dot : dot + 1]
            )
        ]
        return kernel + self.examples.shifting(state, token)

    def all(self) -> list[Cause]:
        """Conflicts of one nature go together where they reduce the same, or end one rule on one token."""
        judged = list(self._judged(self.budget.share(0.4)))
        productions = self.table.grammar.productions
        graph: dict[object, list[object]] = {}
        for number, ((conflict,), nature, _) in enumerate(judged):
            rule, rival = productions[conflict.production].lhs, conflict.rival
            keys: list[object] = [(nature, conflict.production, rival)]
            keys += [
                (nature, rule, rival and productions[rival].lhs, token) for token in self.tokens(conflict)
            ]
            graph[number] = keys
            for key in keys:
                graph.setdefault(key, []).append(number)
        groups = sorted(sorted(n for n in own if isinstance(n, int)) for own in components(graph))
        return [
            Cause(
                [judged[n].conflicts[0] for n in own],
                judged[own[0]].nature,
                max(judged[n].tokens for n in own),
            )
            for own in groups
        ]

    def _judged(self, budget: Budget) -> Iterator[Cause]:
        lookahead, examples = Lookahead(self.table, budget), Examples(self.table, budget)
        # A production that no few tokens decide in one state is not tried in all the others.
        hopeless: set[tuple[int, int | None]] = set()
        for conflict in self.table.conflicts:
            cause, tokens, pair = (
                Cause([conflict]),
                self.tokens(conflict),
                (conflict.production, conflict.rival),
            )
            try:
                budget.check()
                both = [conflict.production, conflict.rival or 0]
                if conflict.rival is not None and all(
                    examples.path(conflict.state, t, both) is None for t in tokens
                ):
                    # With precedence, the one stack for both may just have been cut off.
                    cause = cause._replace(nature="unknown" if self.table.settled else "merging")
                elif pair not in hopeless:
                    needed = lookahead.needed(
                        conflict.state, conflict.tokens, actions_of(self.table, conflict, tokens[0])
                    )
                    cause = Cause([conflict], "lookahead", needed) if needed else cause
                    hopeless.update([pair] * (not needed))
            except OutOfBudget:
                pass
            yield cause

    def account(self, cause: Cause, budget: Budget) -> Account:
        """With as much as the budget allows."""
        conflict, nature, witness = cause.conflicts[0], cause.nature, None
        if nature == "unknown":
            conflict, nature, witness = self._searched(cause, budget)
        tried = [conflict] if witness else cause.conflicts[:_MOST_TRIED]
        best: tuple[Conflict, str | None, Sequence[Example]] = conflict, self.tokens(conflict)[0], []
        lost = None
        try:
            found = [
                (own, t, shown)
                for own in tried
                for t in self.tokens(own)[:3]
                if (shown := self._shown(own, t))
            ]
            best = min(found, key=lambda each: _rank(each[2]), default=best)
            reducing = (shown[-1] for own, _, shown in found if own.rival is None)
            sentences = sorted((before + after for before, after in reducing if after is not None), key=len)
            lost = next(filter(self.examples.is_lost, sentences), None)
        except OutOfBudget:
            pass
        conflict, token, examples = best
        shifting = self._going_on(conflict.state, token)[0] if token and conflict.rival is None else None
        return Account(conflict, token, shifting, examples, nature, witness, lost)

    def _shown(self, conflict: Conflict, token: str | None) -> list[Example]:
        actions = actions_of(self.table, conflict, token)
        if both := self.examples.for_all(conflict.state, token, actions):
            return both
        each = [
            self.examples.for_all(conflict.state, token, [action])
            for action in actions
            if conflict.rival is not None
        ]
        return [own[0] for own in each if own] if all(each) else []

    @cached_property
    def _tables(self) -> Tables:
        assert isinstance(self.table.automaton, Automaton)
        return Tables(self.table.automaton, self.budget)

    def _searched(self, cause: Cause, budget: Budget) -> tuple[Conflict, Nature, Witness | None]:
        whole, nature = self.table.whole, "unknown"
        try:
            tables = self._tables
            searches = [
                (c, Search(tables, Fork(c.production, c.rival, (), [(c.state, c.tokens)])))
                for c in cause.conflicts
            ]
            for steps in _SEARCH_STEPS:
                for conflict, search in searches[:_MOST_TRIED]:
                    meeting = search.run(steps, budget)
                    if meeting and (
                        witness := witness_in(whole, trim(whole), replay(tables.automaton, meeting))
                    ):
                        return conflict, "ambiguous", witness
                    nature = "met" if meeting else nature
                searches = [each for each in searches if not each[1].exhausted]
                if not searches and nature == "unknown":
                    return cause.conflicts[0], "harmless", None
        except OutOfBudget:
            pass
        return cause.conflicts[0], "unknown", None


def _rank(examples: Sequence[Example]) -> tuple[bool, int, int]:
    """Whole sentences first, and then short ones."""
    rests = [example.after for example in examples]
    return None in rests, len(examples[0].before), sum(len(rest or ()) for rest in rests)
