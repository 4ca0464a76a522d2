"""The ACTION table of an LR parser, with its conflicts settled and counted as Bison does.

E -> E + E • | E • + E        On `+` this state can reduce or shift. `%left +` takes the shift away.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import permutations
from typing import Literal, NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.graphs import reachable
from cfgls.analysis.sets import END_BIT, bits, follow
from cfgls.analysis.tables.lalr import Automaton, Conflict
from cfgls.analysis.tables.lr1 import Canonical
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar

Kind = Literal["lr0", "slr1", "lalr1", "lr1"]
NAMES = {"ll1": "LL(1)", "lr0": "LR(0)", "slr1": "SLR(1)", "lalr1": "LALR(1)", "lr1": "LR(1)"}


class Action(NamedTuple):
    kind: Literal["shift", "reduce", "accept"]
    # The state to go to, or the production.
    target: int = 0


class Counts(NamedTuple):
    shift_reduce: int
    reduce_reduce: int


class Table:
    """Of the useful rules, of which there must be some. Building it raises OutOfBudget past a limit."""

    def __init__(self, whole: Grammar, kind: Kind, budget: Budget, *, with_precedence: bool = True) -> None:
        self.whole, self.kind = whole, kind
        self.grammar, self.indexes = grammar, _ = trim(whole)
        self.automaton = automaton = (
            Canonical(grammar, budget) if kind == "lr1" else automaton_of(whole, budget)
        )
        self.moves, self.shifts = automaton.moves, list(automaton.shifts)
        self.reductions = [
            {index: self._lookahead(index, own[index]) for index in sorted(own)}
            for own in automaton.reductions
        ]
        # For each state, the tokens that `%nonassoc` makes errors.
        self.errors: dict[int, int] = {}
        self.settled: list[Conflict] = []
        if with_precedence and whole.levels:
            self._settle()
        if with_precedence and whole.vocabulary.priorities:
            self._prioritize()

    def _lookahead(self, production: int, own: int) -> int:
        if self.kind == "lr0":
            return (2 << len(self.grammar.terminals)) - 1
        return follow(self.grammar)[self.grammar.productions[production].lhs] if self.kind == "slr1" else own

    def _settle(self) -> None:
        """A production against a token: the tighter wins, and on one level the associativity decides."""
        tokens = [
            (bit, self.whole.levels[t]) for t, bit in bits(self.grammar).items() if t in self.whole.levels
        ]
        for state, reductions in enumerate(self.reductions):
            for index, mask in reductions.items():
                own, contested = self.whole.ranks.get(self.indexes[index]), mask & self.shifts[state]
                if not own or not contested:
                    continue
                reduced = shifted = refused = 0
                for bit, (rank, associativity) in tokens:
                    if bit & contested:
                        tie = associativity if rank == own.rank else ""
                        reduced |= bit * (rank < own.rank or tie == "left")
                        shifted |= bit * (rank > own.rank or tie == "right")
                        refused |= bit * (tie == "nonassoc")
                self.shifts[state] &= ~(reduced | refused)
                reductions[index] &= ~(shifted | refused)
                if refused:
                    self.errors[state] = self.errors.get(state, 0) | refused
                if reduced | shifted | refused:
                    self.settled.append(Conflict(state, index, None, reduced | shifted | refused))

    def _prioritize(self) -> None:
        """Of two reductions on a token, Lark takes that of the rule with the higher priority."""
        priorities = self.whole.vocabulary.priorities
        for state, reductions in enumerate(self.reductions):
            own = {index: priorities.get(self.grammar.productions[index].lhs, 0) for index in reductions}
            for winner, loser in permutations(reductions, 2):
                if own[winner] > own[loser] and (tokens := reductions[winner] & reductions[loser]):
                    reductions[loser] &= ~tokens
                    self.settled.append(Conflict(state, loser, winner, tokens))

    def open_moves(self, state: int) -> dict[str, int]:
        """Less the shifts that precedence took away."""
        if self.shifts[state] == self.automaton.shifts[state]:
            return self.moves[state]
        bit = bits(self.grammar)
        return {s: to for s, to in self.moves[state].items() if s not in bit or bit[s] & self.shifts[state]}

    @cached_property
    def conflicts(self) -> list[Conflict]:
        """Those that are left, in the states that can still be reached."""
        states = range(len(self.moves))
        graph = {state: self.open_moves(state).values() for state in states} if self.settled else None
        return list(self._conflicts(sorted(reachable(graph, [0])) if graph else list(states)))

    def _conflicts(self, states: list[int]) -> Iterator[Conflict]:
        for state in states:
            earlier: list[tuple[int | None, int]] = [(None, self.shifts[state])]
            seen = self.shifts[state]
            for production, mask in self.reductions[state].items():
                if mask & seen:
                    yield from (
                        Conflict(state, production, rival, mask & own) for rival, own in earlier if mask & own
                    )
                seen |= mask
                earlier.append((production, mask))

    @cached_property
    def counts(self) -> Counts:
        """One for each token that can be shifted or reduced on, and one for each reduction past its first."""
        shift_reduce = reduce_reduce = 0
        for state in {conflict.state for conflict in self.conflicts}:
            seen = 0
            for mask in self.reductions[state].values():
                reduce_reduce += (mask & seen).bit_count()
                seen |= mask
            shift_reduce += (seen & self.shifts[state]).bit_count()
        return Counts(shift_reduce, reduce_reduce)

    @property
    def accepts_early(self) -> bool:
        """With no lookahead, `S' -> S •` beside a shift is a conflict, which the column for `$` hides."""
        return self.kind == "lr0" and self.shifts[self.automaton.accept] != END_BIT

    def actions(self, state: int, terminal: str | None) -> list[Action]:
        """None is the end of input."""
        bit = END_BIT if terminal is None else bits(self.grammar).get(terminal, 0)
        if bit & self.errors.get(state, 0):
            return []
        found = [Action("reduce", index) for index, mask in self.reductions[state].items() if mask & bit]
        if bit & self.shifts[state]:
            found.insert(
                0, Action("accept") if terminal is None else Action("shift", self.moves[state][terminal])
            )
        return found


def automaton_of(grammar: Grammar, budget: Budget) -> Automaton:
    """The LALR(1) automaton of the useful rules, built once for each grammar."""
    if Automaton not in grammar.memo:
        grammar.memo[Automaton] = Automaton(trim(grammar).grammar, budget)
    automaton: Automaton = grammar.memo[Automaton]
    return automaton


def lalr_table(grammar: Grammar, budget: Budget) -> Table | None:
    """After precedence, once for each grammar. None if the grammar derives nothing."""
    if Table not in grammar.memo:
        grammar.memo[Table] = Table(grammar, "lalr1", budget) if trim(grammar).grammar.productions else None
    table: Table | None = grammar.memo[Table]
    return table


def classes(grammar: Grammar, budget: Budget) -> dict[Kind, bool | None]:
    """Whether the useful rules are in each class, with no help from precedence.

    None where a limit hides it.
    """
    found: dict[Kind, bool | None] = dict.fromkeys(("lr0", "slr1", "lalr1", "lr1"), True)
    for kind in found if trim(grammar).grammar.productions else ():
        try:
            table = Table(grammar, kind, budget, with_precedence=False)
        except OutOfBudget:
            return found | {other: None for other, fits in found.items() if fits}
        found[kind] = not table.conflicts and not table.accepts_early
        if found[kind]:
            break
        # Merging LR(1) states makes no shift/reduce conflict that they did not have.
        if kind == "lalr1" and table.counts.shift_reduce:
            return found | {"lr1": False}
    return found
