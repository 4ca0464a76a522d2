"""The LR(0) automaton with LALR(1) lookaheads (DeRemer and Pennello).

S -> A b,  A -> a        State 0 moves on A to a state that reads `b`, so `A -> a •` is reduced on `b`.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.graphs import propagate
from cfgls.analysis.sets import END_BIT, bits, masks_fit, nullable
from cfgls.grammar.bnf import Grammar

# Items, transitions and lookahead edges together. Java needs about a twentieth of this.
MAX_SIZE = 1_500_000

Item = tuple[int, int]
"""A production and the position of the dot."""


class Conflict(NamedTuple):
    """In `state`, these tokens allow reducing `production` and also reducing `rival`, or shifting (None)."""

    state: int
    production: int
    rival: int | None
    tokens: int


class Automaton:
    """The automaton of a trimmed grammar. Building it raises OutOfBudget past the time or size limit.

    State 0 is the start. No production is added for it: the state `accept` shifts the end of input.
    """

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self.grammar = grammar
        self.kernels: list[tuple[Item, ...]] = [()]
        self.moves: list[dict[str, int]] = []
        # The symbol that leads into each state.
        self.symbols = [""]
        # For each state, the productions to reduce with their lookaheads.
        self.reductions: list[dict[int, int]] = []
        # For each state, the terminals to shift.
        self.shifts: list[int] = []
        self._budget = budget
        self._size = self._polled = 0
        if not masks_fit(grammar):
            raise OutOfBudget
        self._add_states()
        self.accept = self.moves[0][grammar.start]
        self._add_lookaheads()

    def conflicts(self) -> Iterator[Conflict]:
        for state, reductions in enumerate(self.reductions):
            earlier: list[tuple[int | None, int]] = [(None, self.shifts[state])]
            seen = self.shifts[state]
            for production, mask in reductions.items():
                if mask & seen:
                    for rival, tokens in earlier:
                        if mask & tokens:
                            yield Conflict(state, production, rival, mask & tokens)
                seen |= mask
                earlier.append((production, mask))

    def _grow(self, amount: int) -> None:
        self._size += amount
        if self._size - self._polled > 2000:
            self._polled = self._size
            self._budget.check()
            if self._size > MAX_SIZE:
                raise OutOfBudget

    def _add_states(self) -> None:
        productions, rules = self.grammar.productions, self.grammar.rules
        numbers: dict[tuple[Item, ...], int] = {}
        closures: dict[tuple[str, ...], tuple[dict[str, tuple[Item, ...]], list[int]]] = {}
        for state, kernel in enumerate(self.kernels):
            advanced: dict[str, list[Item]] = {} if state else {self.grammar.start: []}
            complete = []
            for index, dot in kernel:
                rhs = productions[index].rhs
                if dot < len(rhs):
                    advanced.setdefault(rhs[dot], []).append((index, dot + 1))
                else:
                    complete.append(index)
            wanted = tuple(symbol for symbol in advanced if symbol in rules)
            if wanted not in closures:
                closures[wanted] = self._closure(wanted)
            predicted, empty = closures[wanted]
            targets = dict(predicted)
            for symbol, items in advanced.items():
                targets[symbol] = tuple(sorted((*items, *predicted.get(symbol, ()))))
            moves = {}
            for symbol, target in targets.items():
                # The accepting state differs from any other with the same items.
                key = target if state or symbol != self.grammar.start else ()
                number = numbers.get(key)
                if number is None:
                    number = numbers[key] = len(self.kernels)
                    self.kernels.append(target)
                    self.symbols.append(symbol)
                    self._grow(8 + len(target))
                moves[symbol] = number
            self.moves.append(moves)
            self.reductions.append(dict.fromkeys(complete + empty, 0))
            self._grow(1 + len(moves) + len(empty))

    def _closure(self, wanted: tuple[str, ...]) -> tuple[dict[str, tuple[Item, ...]], list[int]]:
        """The items that these rules predict, each advanced over its first symbol, and the empty ones."""
        productions, rules = self.grammar.productions, self.grammar.rules
        advanced: dict[str, list[Item]] = {}
        empty = []
        names, seen = list(wanted), set(wanted)
        for name in names:
            self._grow(len(rules[name]))
            for index in rules[name]:
                rhs = productions[index].rhs
                if not rhs:
                    empty.append(index)
                    continue
                advanced.setdefault(rhs[0], []).append((index, 1))
                if rhs[0] in rules and rhs[0] not in seen:
                    seen.add(rhs[0])
                    names.append(rhs[0])
        return {symbol: tuple(sorted(items)) for symbol, items in advanced.items()}, empty

    def _add_lookaheads(self) -> None:
        grammar, moves = self.grammar, self.moves
        rules, empty, bit = grammar.rules, nullable(grammar), bits(grammar)
        # Wide masks weigh on memory as much as many edges do.
        weight = len(bit) // 1000
        reads: dict[int, list[int]] = {}
        # The nonterminal transitions, numbered.
        numbers: list[dict[str, int]] = []
        targets: list[int] = []
        for state, row in enumerate(moves):
            mask = END_BIT if state == self.accept else 0
            numbers.append({})
            for symbol, target in row.items():
                if symbol not in rules:
                    mask |= bit[symbol]
                    continue
                numbers[state][symbol] = len(targets)
                targets.append(target)
                if symbol in empty:
                    reads.setdefault(state, []).append(target)
            self.shifts.append(mask)
            self._grow(1 + len(numbers[state]) * (2 + weight) + mask.bit_length() // 1000)
        read = propagate(reads, dict(enumerate(self.shifts)))

        includes: dict[int, list[int]] = {}
        lookback: dict[tuple[int, int], list[int]] = {}
        for origin, transitions in enumerate(numbers):
            for name, number in transitions.items():
                for index in rules[name]:
                    rhs = grammar.productions[index].rhs
                    state = origin
                    tail: list[int] = []
                    for symbol in rhs:
                        if symbol not in empty:
                            tail.clear()
                        if symbol in rules:
                            tail.append(numbers[state][symbol])
                        state = moves[state][symbol]
                    for inner in tail:
                        includes.setdefault(inner, []).append(number)
                    lookback.setdefault((state, index), []).append(number)
                    self._grow(1 + len(tail) + len(rhs) // 8)
        follows = propagate(includes, {number: read[target] for number, target in enumerate(targets)})
        for (state, index), sources in lookback.items():
            mask = follows[sources[0]]
            for number in sources[1:]:
                mask |= follows[number]
            self.reductions[state][index] = mask
            self._grow(1 + weight if len(sources) > 1 else 1)
