"""An input that leads an LR parser into a conflict, with a way on for each of its two actions.

    open n • sep n close        after a shift
    open n • sep close          after a reduction

A state can be reached in ways that do not let the token follow the reduction. So the search goes backwards
from the conflict, until each reducing item has a context that supplies the token. For two reductions there
may be no one such way, and then only LALR's merging of states has made the conflict.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.analysis.sets import END_BIT, bits
from cfgls.analysis.shortest import lengths, occurrences, shortest_yield
from cfgls.analysis.tables.actions import Action, Table
from cfgls.analysis.tables.lalr import Item
from cfgls.analysis.tables.lr1 import AUGMENTED, Closures

Words = tuple[str, ...]
# The items of a state that still lack a context for the token. None once one of them has it.
_Need = frozenset[Item] | None
# A shortest input can be exponentially long, and is then no help.
_MOST_WORDS = 200
# Stacks tried when the parser is run on an example. With cycles of ε rules there is no end to them.
_MOST_STACKS = 20_000


class Example(NamedTuple):
    before: Words
    # The rest of a sentence, from the token on. None if precedence refuses the shortest one.
    after: Words | None


class Examples:
    """A token is a terminal, or None for the end of input."""

    def __init__(self, table: Table, budget: Budget, most_stacks: int = _MOST_STACKS) -> None:
        self._most_stacks = most_stacks
        self.table, self.budget, self.grammar = table, budget, table.grammar
        self._closures, self._lengths = Closures(table.grammar), lengths(table.grammar)
        self._callers: dict[int, dict[str, list[Item]]] = {}
        self._starting: dict[str, dict[str, tuple[int, int, int]]] = {}

    def for_all(self, state: int, token: str | None, actions: Sequence[Action]) -> list[Example] | None:
        """With one start for all the actions.

        None if no stack serves them all, or no input was found for it.
        """
        path = self.path(state, token, [action.target for action in actions if action.kind == "reduce"])
        before = None if path is None else shortest_yield(self.grammar, path, _MOST_WORDS)
        if path is None or before is None:
            return None
        stack = [0]
        for symbol in path:
            stack.append(self.table.moves[stack[-1]][symbol])
        if not self.runs([tuple(stack[:1])], before, token, tuple(stack)):
            return None
        return [Example(before, self._after(tuple(stack), token, action)) for action in actions]

    @cached_property
    def _ways_in(self) -> tuple[dict[int, int], dict[int, list[tuple[int, str]]]]:
        """For each state the length of a shortest input, and the states before it."""
        distances, sources, heap = dict[int, int](), dict[int, list[tuple[int, str]]](), [(0, 0)]
        while heap:
            distance, state = heappop(heap)
            if state not in distances:
                distances[state] = distance
                for symbol, target in self.table.open_moves(state).items():
                    sources.setdefault(target, []).append((state, symbol))
                    heappush(heap, (distance + self._lengths[symbol], target))
        return distances, sources

    def path(self, state: int, token: str | None, productions: Sequence[int]) -> Words | None:
        """The symbols of a shortest stack on which the token can follow each of the reductions."""
        distances, sources = self._ways_in
        if state not in distances:
            # Precedence has taken away every way to it.
            return None
        bit = END_BIT if token is None else bits(self.grammar)[token]
        start = tuple(frozenset([(index, len(self._closures.rhs(index)))]) for index in productions)
        order, seen = count(), set[tuple[int, tuple[_Need, ...]]]()
        heap: list[tuple[int, int, int, tuple[_Need, ...], Words]] = [(distances[state], 0, state, start, ())]
        while heap:
            self.budget.check()
            estimate, _, here, given, path = heappop(heap)
            needs = tuple(need and self._passed_up(here, need, bit) for need in given)
            if frozenset() in needs or (here, needs) in seen:
                continue
            seen.add((here, needs))
            if not here:
                return path
            earlier = tuple(need and frozenset((index, dot - 1) for index, dot in need) for need in needs)
            for source, symbol in sources[here]:
                longer = estimate - distances[here] + self._lengths[symbol] + distances[source]
                heappush(heap, (longer, -next(order), source, earlier, (symbol, *path)))
        return None

    def _passed_up(self, state: int, items: Iterable[Item], bit: int) -> _Need:
        """The kernel items that pass their lookaheads on to some items. None if the token arises here."""
        work, kernel = list(items), set[Item]()
        seen = set(work)
        for item in work:
            if item[0] == AUGMENTED and bit == END_BIT:
                return None
            if item[1] or item[0] == AUGMENTED:
                kernel.update([item] * (item[0] != AUGMENTED))
                continue
            for caller in self._callers_in(state).get(self.grammar.productions[item[0]].lhs, ()):
                mask, is_nullable = self._closures.after_next(caller)
                if mask & bit:
                    return None
                if is_nullable and caller not in seen:
                    seen.add(caller)
                    work.append(caller)
        return frozenset(kernel)

    def items(self, state: int) -> Iterable[Item]:
        kernel = self.table.automaton.kernels[state] if state else [(AUGMENTED, 0)]
        return self._closures.of(dict.fromkeys(kernel, 0))

    def _callers_in(self, state: int) -> dict[str, list[Item]]:
        if state not in self._callers:
            found = self._callers[state] = {}
            for index, dot in self.items(state):
                for symbol in self._closures.rhs(index)[dot : dot + 1]:
                    found.setdefault(symbol, []).append((index, dot))
        return self._callers[state]

    def shifting(self, state: int, token: str) -> list[Item]:
        return self._callers_in(state).get(token, [])

    def _after(self, stack: tuple[int, ...], token: str | None, action: Action) -> Words | None:
        if action.kind == "accept":
            return ()
        stack = self._moved(stack, action)
        rest = self._completion(stack, action.kind == "reduce", token)
        if rest is None or not self.runs([stack], rest, None, (0, self.table.automaton.accept)):
            return None
        return (str(token), *rest) if action.kind == "shift" else rest

    def _moved(self, stack: tuple[int, ...], action: Action) -> tuple[int, ...]:
        if action.kind == "shift":
            return (*stack, action.target)
        lhs, rhs = self.grammar.productions[action.target]
        stack = stack[: len(stack) - len(rhs)]
        return (*stack, self.table.moves[stack[-1]][lhs])

    def _completion(self, stack: tuple[int, ...], is_due: bool, token: str | None) -> Words | None:
        """The shortest words that finish the items of a stack. If the token `is_due`, they start with it."""
        automaton, order, seen = self.table.automaton, count(), set[tuple[int, int, bool]]()
        heap: list[tuple[int, int, int, int, bool, Words]] = [(0, 0, len(stack) - 1, stack[-1], is_due, ())]
        while heap:
            _, _, depth, state, is_due, words = heappop(heap)
            if state == automaton.accept and (not is_due or token is None):
                return words
            if (depth, state, is_due) in seen:
                continue
            seen.add((depth, state, is_due))
            for index, dot in automaton.kernels[state]:
                lhs, rhs = self.grammar.productions[index]
                target = self.table.moves[stack[depth - dot]][lhs]
                plain = shortest_yield(self.grammar, rhs[dot:], _MOST_WORDS)
                options = [(plain, is_due)] if not (is_due and plain) else []
                options += [(self._starting_with(rhs[dot:], token), False)] if is_due and token else []
                for more, still_due in options:
                    if more is not None:
                        heappush(
                            heap,
                            (
                                len(words + more),
                                next(order),
                                depth - dot + 1,
                                target,
                                still_due,
                                words + more,
                            ),
                        )
        return None

    def _starting_with(self, symbols: Sequence[str], token: str) -> Words | None:
        """A shortest phrase of some symbols that starts with a token."""
        known, length = self._starts(token), self._lengths
        solid = next((at for at, symbol in enumerate(symbols) if length[symbol]), len(symbols))
        places = [at for at, symbol in enumerate(symbols[: solid + 1]) if symbol in known]
        if not places:
            return None
        at = min(places, key=lambda at: known[symbols[at]][0] - length[symbols[at]])
        symbol, rest = symbols[at], tuple(symbols[at + 1 :])
        while symbol != token:
            _, index, at = known[symbol]
            symbol, *after = self.grammar.productions[index].rhs[at:]
            rest = (*after, *rest)
        return shortest_yield(self.grammar, (token, *rest), _MOST_WORDS)

    def _starts(self, token: str) -> dict[str, tuple[int, int, int]]:
        """For each symbol that can start with the token: the least length, its production, and the place."""
        if token not in self._starting:
            grammar, length = self.grammar, self._lengths
            found = self._starting[token] = {}
            first = [
                (i, at)
                for i, (_, rhs) in enumerate(grammar.productions)
                for at, s in enumerate(rhs)
                if s == token
            ]
            heap = [(1, token, -1, 0)]
            while heap:
                total, symbol, index, at = heappop(heap)
                if symbol not in found:
                    found[symbol] = total, index, at
                    for index, at in occurrences(grammar).get(symbol, first):
                        lhs, rhs = grammar.productions[index]
                        if not any(length[s] for s in rhs[:at]):
                            heappush(heap, (total + sum(length[s] for s in rhs[at + 1 :]), lhs, index, at))
        return self._starting[token]

    def is_lost(self, sentence: Words) -> bool:
        """Whether a parser that shifts at every conflict rejects a sentence."""
        stack: tuple[int, ...] = (0,)
        position = 0
        for _ in range(self._most_stacks):
            actions = self.table.actions(stack[-1], sentence[position] if position < len(sentence) else None)
            if not actions or actions[0].kind == "accept":
                return not actions
            stack, position = self._moved(stack, actions[0]), position + (actions[0].kind == "shift")
        return False

    def runs(
        self, stacks: list[tuple[int, ...]], words: Words, token: str | None, wanted: tuple[int, ...]
    ) -> bool:
        """Whether the parser can have a stack after some words, with a token next.

        At a conflict it tries all.
        """
        heap, seen = [(0, len(stack), stack) for stack in stacks], set[tuple[int, tuple[int, ...]]]()
        while heap and len(seen) < self._most_stacks:
            behind, _, stack = heappop(heap)
            position = -behind
            if position == len(words) and stack == wanted:
                return True
            for action in self.table.actions(stack[-1], words[position] if position < len(words) else token):
                reached = position + (action.kind == "shift")
                if action.kind == "accept" or reached > len(words):
                    continue
                moved = self._moved(stack, action)
                if (reached, moved) not in seen and len(moved) <= len(stacks[0]) + len(wanted) + 4 * len(
                    words
                ) + 8:
                    seen.add((reached, moved))
                    heappush(heap, (-reached, len(moved), moved))
        return False
