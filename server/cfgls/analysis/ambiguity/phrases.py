"""Ambiguity among short phrases. It needs no automaton, so it suits grammars of any size.

S -> A | B,  A -> x,  B -> x        The phrase `x` comes up twice for S.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import count

from cfgls.analysis.budget import Budget
from cfgls.analysis.shortest import (
    lengths,
    occurrences,
    production_lengths,
    shortest_productions,
    tree_around,
)
from cfgls.grammar.bnf import Grammar, Tree

# A longer phrase would be no readable witness.
MAX_LENGTH = 48
# How many phrases of one rule are tried in its parents, so that a lexicon cannot use up the steps.
MAX_VARIANTS = 64


class _Phrase:
    """A production with shortest children, except for `inner` at `position`."""

    __slots__ = ("inner", "position", "production")

    def __init__(self, production: int, position: int = 0, inner: _Phrase | None = None) -> None:
        self.production = production
        self.position = position
        self.inner = inner

    def tree(self, grammar: Grammar) -> Tree:
        spine = [self]
        while spine[-1].inner:
            spine.append(spine[-1].inner)
        tree = tree_around(grammar, spine.pop().production, 0)
        for phrase in reversed(spine):
            tree = tree_around(grammar, phrase.production, phrase.position, tree)
        return tree


def collisions(grammar: Grammar, budget: Budget, steps: int) -> Iterator[tuple[Tree, Tree]]:
    """Pairs of trees with one rule and one phrase, short ones first.

    It tries each production with shortest children, then each new phrase in place of one child.
    """
    productions, length, chosen = grammar.productions, lengths(grammar), shortest_productions(grammar)
    total = {index: n for index, n in production_lengths(grammar).items() if n <= MAX_LENGTH}
    shortest: dict[str, tuple[str, ...]] = {terminal: (terminal,) for terminal in grammar.terminals}

    def spell(symbols: tuple[str, ...]) -> tuple[str, ...]:
        return tuple([word for symbol in symbols for word in shortest[symbol]])

    for name, index in chosen.items():
        if index in total:
            shortest[name] = spell(productions[index].rhs)
    budget.check()
    order = count()
    heap: list[tuple[int, int, _Phrase, tuple[str, ...]]]
    heap = [(n, next(order), _Phrase(index), ()) for index, n in total.items()]
    heapify(heap)
    room = steps
    known: dict[tuple[str, tuple[str, ...]], _Phrase] = {}
    variants = dict.fromkeys(grammar.rules, 0)
    popped = count()
    while heap:
        size, _, phrase, words = heappop(heap)
        if next(popped) % 256 == 0:
            budget.check()
        lhs, rhs = productions[phrase.production]
        if phrase.inner:
            words = spell(rhs[: phrase.position]) + words + spell(rhs[phrase.position + 1 :])
        else:
            words = spell(rhs)
        rival = known.setdefault((lhs, words), phrase)
        if rival is not phrase:
            yield rival.tree(grammar), phrase.tree(grammar)
        # A rule's shortest tree is in its parents already.
        elif (phrase.inner or phrase.production != chosen[lhs]) and variants[lhs] < MAX_VARIANTS and room > 0:
            variants[lhs] += 1
            for index, position in occurrences(grammar)[lhs]:
                if index in total and (grown := total[index] - length[lhs] + size) <= MAX_LENGTH:
                    room -= 1
                    # Among equals the newest goes first, so that one phrase gets round a long cycle.
                    heappush(heap, (grown, -next(order), _Phrase(index, position, phrase), words))
