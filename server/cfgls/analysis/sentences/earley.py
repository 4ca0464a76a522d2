"""Earley's recognizer, for any grammar.

    S -> a S | a        After `a`, the items are `S -> a • S` and `S -> a •`, and S is predicted anew.

A rule's productions share their prefixes in a trie. Items that differ only in their origin are one entry,
with the origins as a bit mask. Nullable symbols are skipped as they are predicted (Aycock and Horspool).
Items that the next token rules out are dropped, which keeps the usual right recursion linear.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cfgls.analysis import sets
from cfgls.analysis.budget import Budget
from cfgls.grammar.bnf import Grammar, memoized

_ANY_TOKEN = -1


class State:
    """A prefix of some productions of one rule."""

    __slots__ = ("calls", "complete", "lookahead", "previous", "rule", "scans", "symbol")

    def __init__(self, rule: str, previous: State | None = None, symbol: str = "") -> None:
        self.rule = rule
        self.previous = previous
        self.symbol = symbol
        self.scans: dict[str, State] = {}
        self.calls: dict[str, State] = {}
        # The productions that end here: several, where an alternative is written twice.
        self.complete: list[int] = []
        # At least the tokens that can come next.
        self.lookahead = 0


class Column(NamedTuple):
    """What is known between two tokens. The integers are masks of origins."""

    items: dict[State, int]
    finished: dict[str, int]
    # For each nonterminal predicted here, the items that result when it is found.
    waiting: dict[str, dict[State, int]]


class Chart(NamedTuple):
    # One column for each token that fits, and one more.
    columns: list[Column]
    accepted: bool


class Recognizer:
    """A token is given as the mask (`sets.bits`) of the terminals that it can be."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._roots: dict[str, State] = {}

    def chart(self, tokens: Iterable[int], budget: Budget) -> Chart:
        self._prepare(budget)
        columns: list[Column] = []
        items = {self._root(self.grammar.start, budget): 1}
        for token in tokens:
            columns.append(self._close(items, token, columns, budget))
            terminals = list(sets.members(self.grammar, token))
            items = {
                state.scans[terminal]: origins
                for state, origins in columns[-1].items.items()
                for terminal in terminals
                if terminal in state.scans
            }
            if not items:
                # Closed again with no lookahead, to show all that could have come instead.
                columns.append(self._close(columns.pop().items, _ANY_TOKEN, columns, budget))
                return Chart(columns, False)
        last = self._close(items, sets.END_BIT, columns, budget)
        accepted = self._is_sentence(last)
        columns.append(last if accepted else self._close(items, _ANY_TOKEN, columns, budget))
        return Chart(columns, accepted)

    def expected(self, chart: Chart) -> tuple[str, ...]:
        """What can continue a sentence where a rejected input stops fitting."""
        last, bits = chart.columns[-1], sets.bits(self.grammar)
        mask = sets.END_BIT if self._is_sentence(last) else 0
        for state in last.items:
            for terminal in state.scans:
                mask |= bits[terminal]
        return tuple(sets.members(self.grammar, mask))

    def _is_sentence(self, column: Column) -> bool:
        return bool(column.finished.get(self.grammar.start, 0) & 1)

    def _prepare(self, budget: Budget) -> None:
        """These passes cannot be interrupted, so poll between them."""
        for analysis in (sets.productive, sets.nullable, sets.first, sets.follow):
            budget.check()
            analysis(self.grammar)

    def _close(self, seeds: dict[State, int], token: int, columns: list[Column], budget: Budget) -> Column:
        """Predict and complete."""
        nullable, first = sets.nullable(self.grammar), sets.first(self.grammar)
        here = 1 << len(columns)
        items, finished, waiting = column = Column({}, {}, {})
        agenda = dict(seeds)
        steps = 0
        while agenda:
            if not steps & 63:
                budget.check()
            steps += 1
            state, origins = agenda.popitem()
            known = items.get(state, 0)
            origins &= ~known
            if not origins:
                continue
            items[state] = known | origins
            for name, after in state.calls.items():
                if name in nullable and after.lookahead & token:
                    agenda[after] = agenda.get(after, 0) | origins
                elif not first[name] & token:
                    continue
                if name not in waiting:
                    waiting[name] = {}
                    root = self._root(name, budget)
                    agenda[root] = agenda.get(root, 0) | here
                waiting[name][after] = known | origins
            if state.complete:
                known = finished.get(state.rule, 0)
                finished[state.rule] = known | origins
                for origin in positions(origins & ~known & ~here):
                    for after, earlier in columns[origin].waiting.get(state.rule, {}).items():
                        if after.lookahead & token:
                            agenda[after] = agenda.get(after, 0) | earlier
        return column

    def _root(self, name: str, budget: Budget) -> State:
        """The rule's trie, built on first use: a sentence touches little of a large grammar."""
        if name in self._roots:
            return self._roots[name]
        grammar = self.grammar
        rules, productive = grammar.rules, sets.productive(grammar)
        nullable, first = sets.nullable(grammar), sets.first(grammar)
        root = State(name)
        for index in rules.get(name, ()):
            budget.check()
            rhs = grammar.productions[index].rhs
            # Without dead ends, every item in the chart leads to a sentence.
            if any(symbol in rules and symbol not in productive for symbol in rhs):
                continue
            state = root
            for symbol in rhs:
                edges = state.calls if symbol in rules else state.scans
                if symbol not in edges:
                    edges[symbol] = State(name, state, symbol)
                state = edges[symbol]
            state.complete.append(index)
            lookahead = sets.follow(grammar)[name]
            while state.previous is not None:
                state.lookahead |= lookahead
                lookahead = first[state.symbol] | (lookahead if state.symbol in nullable else 0)
                state = state.previous
        self._roots[name] = root
        return root


@memoized
def recognizer(grammar: Grammar) -> Recognizer:
    return Recognizer(grammar)


def derives(grammar: Grammar, sentence: Iterable[str], budget: Budget) -> bool:
    """Whether the grammar derives this sequence of its terminals."""
    bits = sets.bits(grammar)
    return recognizer(grammar).chart((bits.get(terminal, 0) for terminal in sentence), budget).accepted


def positions(mask: int) -> Iterator[int]:
    """The indexes of a mask's bits, highest first."""
    while mask:
        position = mask.bit_length() - 1
        yield position
        mask ^= 1 << position
