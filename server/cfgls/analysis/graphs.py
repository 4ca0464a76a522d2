"""Graph algorithms that use no recursion, since a grammar can be a chain of any length."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from cfgls.analysis.masks import writable

N = TypeVar("N", bound=Hashable)


def components(graph: Mapping[N, Iterable[N]], roots: Iterable[N] | None = None) -> Iterator[list[N]]:
    """The strongly connected components that `roots` reach, each after those it leads to (Tarjan).

    A successor that is not a key of `graph` is ignored.
    """
    done = len(graph) + 1
    low: dict[N, int] = {}
    stack: list[N] = []
    for root in graph if roots is None else roots:
        if root in low or root not in graph:
            continue
        low[root] = 0
        stack.append(root)
        work = [(root, 0, iter(graph[root]))]
        while work:
            node, depth, successors = work[-1]
            for successor in successors:
                seen = low.get(successor)
                if seen is None:
                    if successor in graph:
                        low[successor] = len(stack)
                        work.append((successor, len(stack), iter(graph[successor])))
                        stack.append(successor)
                        break
                elif seen < low[node]:
                    low[node] = seen
            else:
                work.pop()
                if low[node] == depth:
                    component = stack[depth:]
                    del stack[depth:]
                    for member in component:
                        low[member] = done
                    yield component
                elif low[node] < low[work[-1][0]]:
                    low[work[-1][0]] = low[node]


def cycles(graph: Mapping[N, Collection[N]], roots: Iterable[N] | None = None) -> Iterator[list[N]]:
    """The components that hold a cycle."""
    return (c for c in components(graph, roots) if len(c) > 1 or c[0] in graph[c[0]])


def reachable(graph: Mapping[N, Iterable[N]], roots: Iterable[N]) -> set[N]:
    """The roots and all that they lead to."""
    seen = set(roots)
    frontier = set(seen)
    while frontier:
        frontier = set().union(*[graph[node] for node in frontier if node in graph]) - seen
        seen |= frontier
    return seen


def propagate(graph: Mapping[N, Iterable[N]], own: Mapping[N, int]) -> Mapping[N, int]:
    """For each node, the union of the bit masks of all it reaches (DeRemer and Pennello's digraph)."""
    masks = writable(own)
    for component in components(graph):
        mask = 0
        for node in component:
            mask |= own.get(node, 0)
            for successor in graph[node]:
                mask |= masks.get(successor, 0)
        for node in component:
            masks[node] = mask
    return masks
