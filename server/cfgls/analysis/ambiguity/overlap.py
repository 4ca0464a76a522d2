"""The overlap test of Brabrand, Giegerich and Møller.

    S -> A | B        vertical, if A and B share a phrase
    S -> A B          horizontal, if A derives `x` and `x a`, and B derives `a y` and `y`

A smallest ambiguous phrase either fits two alternatives of a rule (vertical overlap), or splits over one
alternative in two ways (horizontal overlap). Either way some terminal is read by two different slots of the
rule, or the phrase is empty. If a superset of the rule's language shows neither, the rule is clear.
"""

from __future__ import annotations

from collections.abc import Collection

from cfgls.analysis.ambiguity.approximation import Approximation, State
from cfgls.analysis.ambiguity.brackets import Flat
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.sets import nullable
from cfgls.grammar.bnf import Grammar

# Each further level of exact calls is tried only on the rules that the one before could not clear.
EXACT_LEVELS = (1, 2, 3)

# The start states of two runs that should share a phrase. If they are one, it should be read in two ways.
_Goal = tuple[State, State]
# A goal, the states of its two runs, and whether they have differed as far as the goal asks.
_Runs = tuple[_Goal, State, State, bool]


def free_of_overlap(grammar: Grammar, names: Collection[str], budget: Budget, steps: int) -> bool:
    """Whether certainly none of these rules of a trimmed grammar heads a smallest ambiguous phrase."""
    empty = nullable(grammar)
    for name in names:
        if sum(empty.issuperset(grammar.productions[index].rhs) for index in grammar.rules[name]) > 1:
            return False
    flat = Flat(grammar)
    doubtful = [rule for rule, name in enumerate(flat.names) if name in names]
    try:
        for exact in EXACT_LEVELS:
            automaton = Approximation(flat, exact, budget, steps)
            product = _Product(automaton)
            while doubtful and not product.overlaps(doubtful[-1]):
                doubtful.pop()
            if not doubtful:
                return True
            steps = automaton.steps
    except OutOfBudget:
        pass
    return False


class _Product:
    """Two runs of the automaton over one phrase. They pass brackets whose insides share a phrase."""

    def __init__(self, automaton: Approximation) -> None:
        self._automaton = automaton
        self._met: set[_Goal] = set()
        self._waiting: dict[_Goal, list[_Runs]] = {}
        self._seen: set[_Runs] = set()
        self._work: list[_Runs] = []

    def overlaps(self, rule: int) -> bool:
        start = self._automaton.start(frozenset((rule,)))
        goal = start, start
        self._add((goal, start, start, False))
        while self._work and goal not in self._met:
            self._advance(*self._work.pop())
        return goal in self._met

    def _add(self, runs: _Runs) -> None:
        if runs not in self._seen:
            self._seen.add(runs)
            self._work.append(runs)

    def _advance(self, goal: _Goal, one: State, other: State, differed: bool) -> None:
        if goal in self._met:
            return
        automaton = self._automaton
        (moves, final), (other_moves, other_final) = automaton.moves(one), automaton.moves(other)
        if differed and final and other_final:
            self._met.add(goal)
            for runs in self._waiting.pop(goal, ()):
                self._add(runs)
            return
        for label, choices in moves.items():
            for b in other_moves.get(label, ()):
                for a in choices:
                    automaton.step()
                    runs = (goal, *_ordered(a.target, b.target), differed or a.root != b.root)
                    if a.insides and a.insides.isdisjoint(b.insides):
                        inner = _ordered(automaton.start(a.insides), automaton.start(b.insides))
                        if inner not in self._met:
                            self._waiting.setdefault(inner, []).append(runs)
                            runs = (inner, *inner, True)
                    self._add(runs)


def _ordered(one: State, other: State) -> tuple[State, State]:
    return (one, other) if one <= other else (other, one)
