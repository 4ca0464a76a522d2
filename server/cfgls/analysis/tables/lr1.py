"""Knuth's canonical LR(1) automaton, and the lookaheads of a state's items.

    S -> a A d | b A e,  A -> c

`A -> c •` is one LALR(1) state, but here two: one on `d`, one on `e`.
"""

from __future__ import annotations

from collections.abc import Mapping

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.sets import END_BIT, bits, first_of
from cfgls.analysis.tables.lalr import Automaton, Item
from cfgls.grammar.bnf import Grammar

# C has about 1,600 states, and Java 3,000.
MAX_STATES = 5_000
# The production `S' -> S`, which the textbooks add.
AUGMENTED = -1


class Closures:
    """Of items with a set of lookaheads each."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._after: dict[Item, tuple[int, bool]] = {}

    def rhs(self, production: int) -> tuple[str, ...]:
        return (self.grammar.start,) if production == AUGMENTED else self.grammar.productions[production].rhs

    def after_next(self, item: Item) -> tuple[int, bool]:
        """FIRST of what follows the symbol after the dot, and whether that is nullable."""
        if item not in self._after:
            self._after[item] = first_of(self.grammar, self.rhs(item[0])[item[1] + 1 :])
        return self._after[item]

    def of(self, kernel: Mapping[Item, int]) -> dict[Item, int]:
        """The kernel first, then the rules in the order in which they are called for."""
        rules, wanted = self.grammar.rules, dict[str, int]()
        work = list(kernel.items())
        for item, lookahead in work:
            rhs = self.rhs(item[0])
            if item[1] < len(rhs) and (name := rhs[item[1]]) in rules:
                mask, is_nullable = self.after_next(item)
                mask |= lookahead * is_nullable
                if name not in wanted or mask & ~wanted[name]:
                    mask = wanted[name] = wanted.get(name, 0) | mask
                    work += [((index, 0), mask) for index in rules[name]]
        return {**kernel, **{(index, 0): mask for name, mask in wanted.items() for index in rules[name]}}

    def successors(self, items: Mapping[Item, int]) -> dict[str, dict[Item, int]]:
        kernels: dict[str, dict[Item, int]] = {}
        for (index, dot), lookahead in items.items():
            for symbol in self.rhs(index)[dot : dot + 1]:
                kernels.setdefault(symbol, {})[index, dot + 1] = lookahead
        return kernels


class Canonical:
    """It has the attributes of `Automaton`, and each kernel's lookaheads. Raises OutOfBudget past a limit."""

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self.grammar, closures = grammar, Closures(grammar)
        self.lookaheads: list[dict[Item, int]] = [{(AUGMENTED, 0): END_BIT}]
        self.moves: list[dict[str, int]] = []
        self.reductions: list[dict[int, int]] = []
        self.shifts: list[int] = []
        numbers: dict[frozenset[tuple[Item, int]], int] = {}
        for kernel in self.lookaheads:
            budget.check()
            items, moves = closures.of(kernel), {}
            for symbol, target in closures.successors(items).items():
                moves[symbol] = numbers.setdefault(frozenset(target.items()), len(self.lookaheads))
                self.lookaheads += [target] * (moves[symbol] == len(self.lookaheads))
            if len(self.lookaheads) > MAX_STATES:
                raise OutOfBudget
            complete = {
                index: mask for (index, dot), mask in items.items() if dot == len(closures.rhs(index))
            }
            self.shifts.append(
                complete.pop(AUGMENTED, 0) | sum(bits(grammar).get(symbol, 0) for symbol in moves)
            )
            self.moves.append(moves)
            self.reductions.append(complete)
        self.accept = self.moves[0][grammar.start]
        self.kernels = [tuple(item for item in kernel if item[0] != AUGMENTED) for kernel in self.lookaheads]


def merged_lookaheads(automaton: Automaton, budget: Budget) -> list[dict[Item, int]]:
    """LALR(1)'s for every kernel item, by propagation. The automaton has them only for its reductions."""
    closures = Closures(automaton.grammar)
    found: list[dict[Item, int]] = [{} for _ in automaton.moves]
    found[0], work = {(AUGMENTED, 0): END_BIT}, {0: None}
    while work:
        budget.check()
        del work[state := next(iter(work))]
        for symbol, kernel in closures.successors(closures.of(found[state])).items():
            target = automaton.moves[state][symbol]
            for item, mask in kernel.items():
                if item not in found[target] or mask & ~found[target][item]:
                    found[target][item] = found[target].get(item, 0) | mask
                    work[target] = None
    return found
