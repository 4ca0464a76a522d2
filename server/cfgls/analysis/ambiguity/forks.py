"""The automaton's conflicts grouped by cause, and the tables for searching from them."""

from __future__ import annotations

from typing import NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.graphs import components
from cfgls.analysis.sets import first, nullable
from cfgls.analysis.shortest import lengths
from cfgls.analysis.tables.lalr import Automaton

# These bound the memory. Past either, a witness can still be found, but no proof.
MAX_CONFLICTS = 30_000
MAX_PATHS = 20_000


class Fork(NamedTuple):
    """Reducing `production` against reducing `rival`, or against shifting (None), in all states alike."""

    production: int
    rival: int | None
    # The productions that the shift goes on with.
    shifting: tuple[int, ...]
    # Each state, with the tokens in conflict there.
    places: list[tuple[int, int]]


def forks(automaton: Automaton, budget: Budget) -> tuple[list[Fork], bool]:
    """The conflicts as forks, and whether that is all of them."""
    productions, masks = automaton.grammar.productions, first(automaton.grammar)
    found: dict[tuple[int, int | None, tuple[int, ...]], list[tuple[int, int]]] = {}
    complete = True
    for count, (state, production, rival, tokens) in enumerate(automaton.conflicts()):
        if count == MAX_CONFLICTS:
            complete = False
            break
        if count % 64 == 0:
            budget.check()
        shares: dict[tuple[int, ...], int] = {(): tokens}
        for index, dot in automaton.kernels[state] if rival is None else ():
            rhs = productions[index].rhs
            if dot < len(rhs) and (mask := masks[rhs[dot]] & tokens):
                shares = {
                    key: part
                    for shifting, share in shares.items()
                    for key, part in (((*shifting, index), share & mask), (shifting, share & ~mask))
                    if part
                }
        for shifting, share in shares.items():
            found.setdefault((production, rival, shifting), []).append((state, share))
    return [Fork(*key, places) for key, places in found.items()], complete


class Tables:
    """What the search asks about each state."""

    def __init__(self, automaton: Automaton, budget: Budget) -> None:
        grammar = automaton.grammar
        self.automaton = automaton
        self.productions = grammar.productions
        self.moves = automaton.moves
        self.reductions = automaton.reductions
        self.accept = automaton.accept
        self.first = first(grammar)
        # Among equally near configurations, those with shorter sentences go first.
        self.surcharge = {symbol: min(length, 3) - 1 for symbol, length in lengths(grammar).items()}
        # The tokens that a shift can start with, and those that any move can.
        self.starts: list[int] = []
        self.expected: list[int] = []
        # The moves on nullable symbols.
        self.skips: list[list[tuple[str, int]]] = []
        # The fewest symbols that complete an item, and the most that an item has read.
        self.need: list[int] = []
        self.reach: list[int] = []
        sources: list[list[int]] = [[] for _ in self.moves]
        empty = nullable(grammar)
        for state, row in enumerate(self.moves):
            if state % 32 == 0:
                budget.check()
            mask = automaton.shifts[state]
            for symbol, target in row.items():
                sources[target].append(state)
                if symbol in grammar.rules:
                    mask |= self.first[symbol]
            self.starts.append(mask)
            for lookahead in self.reductions[state].values():
                mask |= lookahead
            self.expected.append(mask)
            self.skips.append([(symbol, target) for symbol, target in row.items() if symbol in empty])
            kernel = automaton.kernels[state]
            self.need.append(min((len(self.productions[i].rhs) - dot for i, dot in kernel), default=0))
            self.reach.append(max((dot for _, dot in kernel), default=0))
        self.predecessors = [frozenset(states) for states in sources]
        units = {
            name: [rhs[0] for index in indexes if len(rhs := self.productions[index].rhs) == 1]
            for name, indexes in grammar.rules.items()
        }
        levels = {name: level for level, names in enumerate(components(units)) for name in names}
        # A state's level is below those that unit productions lead to from it.
        self.level = [levels.get(symbol, -1) for symbol in automaton.symbols]
        self._extensions: dict[tuple[frozenset[int], int], list[tuple[tuple[int, ...], frozenset[int]]]] = {}
        self._gotos: dict[tuple[frozenset[int], str], list[tuple[int, frozenset[int]]]] = {}

    def extensions(self, floor: frozenset[int], count: int) -> list[tuple[tuple[int, ...], frozenset[int]]]:
        """Each path of `count` states that ends in one of `floor`, with the states before it."""
        if (floor, count) not in self._extensions:
            paths: list[tuple[tuple[int, ...], frozenset[int]]] = [((), floor)]
            for _ in range(count):
                paths = [((s, *path), self.predecessors[s]) for path, under in paths for s in under]
                if len(paths) > MAX_PATHS:
                    raise OutOfBudget
            self._extensions[floor, count] = paths
        return self._extensions[floor, count]

    def gotos(self, floor: frozenset[int], name: str) -> list[tuple[int, frozenset[int]]]:
        """Each state that the nonterminal leads to from `floor`, with the part of it that leads there."""
        if (floor, name) not in self._gotos:
            parts: dict[int, list[int]] = {}
            for state in floor:
                parts.setdefault(self.moves[state][name], []).append(state)
            self._gotos[floor, name] = [(target, frozenset(part)) for target, part in parts.items()]
        return self._gotos[floor, name]
