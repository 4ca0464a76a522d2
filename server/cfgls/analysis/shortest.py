"""Shortest sentences, trees and contexts (Knuth's generalisation of Dijkstra's algorithm).

S -> A A | b b b,  A -> a        A is settled first, at length 1, and then S at 2.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from cfgls.grammar.bnf import Grammar, Tree, memoized


class Context(NamedTuple):
    """The last step of a shortest way down to a rule. The start symbol's production is -1."""

    length: int
    production: int
    position: int


@memoized
def occurrences(grammar: Grammar) -> Mapping[str, list[tuple[int, int]]]:
    """Each nonterminal's places on right sides, as (production, position)."""
    places: dict[str, list[tuple[int, int]]] = {name: [] for name in grammar.rules}
    for index, (_, rhs) in enumerate(grammar.productions):
        for position, symbol in enumerate(rhs):
            if symbol in places:
                places[symbol].append((index, position))
    return places


@memoized
def _solve(grammar: Grammar) -> tuple[dict[str, int], dict[str, int]]:
    places, productions = occurrences(grammar), grammar.productions
    missing = [0] * len(productions)
    for uses in places.values():
        for index, _ in uses:
            missing[index] += 1
    total = [len(rhs) - count for (_, rhs), count in zip(productions, missing, strict=True)]
    # Ties go to the tree with fewer nodes.
    nodes = [1] * len(productions)
    heap = [(total[index], 1, index) for index, count in enumerate(missing) if not count]
    heapify(heap)
    found = dict.fromkeys(grammar.terminals, 1)
    chosen: dict[str, int] = {}
    while heap:
        length, size, index = heappop(heap)
        name = productions[index].lhs
        if name in chosen:
            continue
        found[name], chosen[name] = length, index
        for user, _ in places[name]:
            if productions[user].lhs not in chosen:
                total[user] += length
                nodes[user] += size
                missing[user] -= 1
                if not missing[user]:
                    heappush(heap, (total[user], nodes[user], user))
    return found, chosen


def lengths(grammar: Grammar) -> Mapping[str, int]:
    """The length of each productive symbol's shortest sentence. A terminal's is 1."""
    return _solve(grammar)[0]


def shortest_productions(grammar: Grammar) -> Mapping[str, int]:
    """The production at the root of each productive rule's shortest tree, children before parents."""
    return _solve(grammar)[1]


@memoized
def production_lengths(grammar: Grammar) -> Mapping[int, int]:
    """The length of each productive production's shortest sentence."""
    length = lengths(grammar)
    found = {}
    for index, (_, rhs) in enumerate(grammar.productions):
        try:
            found[index] = sum(map(length.__getitem__, rhs))
        except KeyError:
            continue
    return found


def shortest_sentence(grammar: Grammar, symbol: str, limit: int = 10_000) -> tuple[str, ...] | None:
    """A shortest sentence of the symbol, or None if it has none of at most `limit` terminals."""
    return shortest_yield(grammar, (symbol,), limit)


def shortest_yield(grammar: Grammar, symbols: Iterable[str], limit: int = 10_000) -> tuple[str, ...] | None:
    """The same for a sequence of symbols."""
    length, chosen = _solve(grammar)
    stack = list(symbols)[::-1]
    if any(s not in length for s in stack) or sum(length[s] for s in stack) > limit:
        return None
    sentence: list[str] = []
    # A rule met again is copied, since a tree can be exponentially larger than its sentence.
    written: dict[str, int] = {}
    while stack:
        symbol = stack.pop()
        if symbol not in chosen:
            sentence.append(symbol)
        elif symbol in written:
            sentence += sentence[written[symbol] : written[symbol] + length[symbol]]
        else:
            written[symbol] = len(sentence)
            stack += reversed(grammar.productions[chosen[symbol]].rhs)
    return tuple(sentence)


@memoized
def shortest_trees(grammar: Grammar) -> Mapping[str, Tree | str]:
    """Each productive symbol's shortest tree. Subtrees are shared, so a walk can take exponential time."""
    trees: dict[str, Tree | str] = {terminal: terminal for terminal in grammar.terminals}
    for name, index in shortest_productions(grammar).items():
        trees[name] = Tree(index, tuple([trees[s] for s in grammar.productions[index].rhs]))
    return trees


def tree_around(grammar: Grammar, production: int, position: int, *children: Tree | str) -> Tree:
    """A tree of the production with these children from `position` on, and shortest ones elsewhere."""
    trees, rhs = shortest_trees(grammar), grammar.productions[production].rhs
    before, after = rhs[:position], rhs[position + len(children) :]
    return Tree(production, (*[trees[s] for s in before], *children, *[trees[s] for s in after]))


@memoized
def nonempty_trees(grammar: Grammar) -> Mapping[str, Tree | str]:
    """For each symbol that derives more than ε, a shortest tree that does."""
    total, shortest = production_lengths(grammar), shortest_trees(grammar)
    trees = {symbol: shortest[symbol] for symbol, length in lengths(grammar).items() if length}
    heap = [(n, i, -1) for i, n in total.items() if n and grammar.productions[i].lhs not in trees]
    heapify(heap)
    while heap:
        length, index, position = heappop(heap)
        lhs, rhs = grammar.productions[index]
        if lhs in trees:
            continue
        if position < 0:
            trees[lhs] = tree_around(grammar, index, 0)
        else:
            trees[lhs] = tree_around(grammar, index, position, trees[rhs[position]])
        for user, place in occurrences(grammar)[lhs]:
            if total.get(user) == 0:
                heappush(heap, (length, user, place))
    return trees


@memoized
def contexts(grammar: Grammar) -> Mapping[str, Context]:
    """For each rule that takes part in a sentence, its context with the fewest terminals."""
    return _descend(grammar, both_sides=True)


@memoized
def prefixes(grammar: Grammar) -> Mapping[str, Context]:
    """The same, counting only the terminals before the rule."""
    return _descend(grammar, both_sides=False)


def _descend(grammar: Grammar, *, both_sides: bool) -> dict[str, Context]:
    length, total, rules = lengths(grammar), production_lengths(grammar), grammar.rules
    if grammar.start not in shortest_productions(grammar):
        return {}
    best = {grammar.start: Context(0, -1, 0)}
    heap = [(0, grammar.start)]
    while heap:
        distance, name = heappop(heap)
        if distance > best[name].length:
            continue
        for index in rules[name]:
            if index not in total:
                continue
            before = 0
            for position, symbol in enumerate(grammar.productions[index].rhs):
                if symbol in rules:
                    cost = distance + (total[index] - length[symbol] if both_sides else before)
                    if symbol not in best or cost < best[symbol].length:
                        best[symbol] = Context(cost, index, position)
                        heappush(heap, (cost, symbol))
                before += length[symbol]
    return best
