"""Sets of sentences of one length, as minimal acyclic automata that share their nodes.

    { a c, b c }        is a node that leads by `a` and by `b` to the one node for { c }.

A set is a node's number, so equal sets are equal numbers, and a million sentences can be a few nodes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from cfgls.analysis.budget import Budget, OutOfBudget

NOTHING = 0
EMPTY_SENTENCE = 1
# The operations recurse once for each token.
MAX_LENGTH = 120
# In edges and remembered results: about 150 MB.
_MAX_SIZE = 1_500_000


class WordGraph:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._edges: list[tuple[tuple[str, int], ...]] = [(), ()]
        self._nodes: dict[tuple[tuple[str, int], ...], int] = {}
        self._unions: dict[tuple[int, ...], int] = {}
        self._products: dict[tuple[int, int], int] = {}
        self._size = 0

    def single(self, terminal: str) -> int:
        return self._node(((terminal, EMPTY_SENTENCE),))

    def concatenate(self, left: int, right: int) -> int:
        """Neither set may be `NOTHING`."""
        if left == EMPTY_SENTENCE:
            return right
        node = self._products.get((left, right))
        if node is None:
            edges = [(terminal, self.concatenate(rest, right)) for terminal, rest in self._edges[left]]
            node = self._products[left, right] = self._node(tuple(edges))
        return node

    def union(self, nodes: Iterable[int]) -> int:
        """None of the sets may be `NOTHING`."""
        distinct = set(nodes)
        if len(distinct) < 2:
            return distinct.pop() if distinct else NOTHING
        key = tuple(sorted(distinct))
        node = self._unions.get(key)
        if node is None:
            rests: dict[str, list[int]] = {}
            for member in key:
                for terminal, rest in self._edges[member]:
                    rests.setdefault(terminal, []).append(rest)
            edges = [
                (t, rest[0] if len(rest) == 1 else self.union(rest)) for t, rest in sorted(rests.items())
            ]
            self._size += len(key) // 8
            node = self._unions[key] = self._node(tuple(edges))
        return node

    def difference(self, left: int, right: int) -> tuple[tuple[str, ...], bool]:
        """A sentence in only one of two unequal sets, and whether that is the left one."""
        sentence = []
        while EMPTY_SENTENCE not in (left, right):
            ours, theirs = dict(self._edges[left]), dict(self._edges[right])
            terminal = min(ours.items() ^ theirs.items())[0]
            sentence.append(terminal)
            left, right = ours.get(terminal, NOTHING), theirs.get(terminal, NOTHING)
        return tuple(sentence), left == EMPTY_SENTENCE

    def sentences(self, node: int) -> Iterator[tuple[str, ...]]:
        """In the order of their words."""
        work: list[tuple[int, tuple[str, ...]]] = [(node, ())]
        while work:
            node, start = work.pop()
            if node == EMPTY_SENTENCE:
                yield start
            work += [(rest, (*start, terminal)) for terminal, rest in reversed(self._edges[node])]

    def _node(self, edges: tuple[tuple[str, int], ...]) -> int:
        node = self._nodes.setdefault(edges, len(self._edges))
        self._size += 1
        if node == len(self._edges):
            self._edges.append(edges)
            self._size += 1 + len(edges)
        if self._size > _MAX_SIZE or self._budget.spent():
            raise OutOfBudget
        return node
