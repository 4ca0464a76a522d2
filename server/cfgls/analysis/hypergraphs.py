"""Cheapest derivations in a hypergraph: a grammar, or a parse forest."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeVar

from cfgls.analysis.budget import Budget

N = TypeVar("N", bound=Hashable)


def cheapest(
    edges: Mapping[N, Sequence[tuple[int, Sequence[N]]]], budget: Budget
) -> dict[N, tuple[int, int]]:
    """Each derivable node's least cost, and the index of the edge that gives it (Knuth, 1977).

    An edge is its own cost and the nodes that it needs. Following the chosen edges always ends,
    also where a cycle costs nothing.
    """
    owners: list[tuple[N, int]] = []
    costs: list[int] = []
    missing: list[int] = []
    users: dict[N, list[int]] = {}
    ready: list[tuple[int, int]] = []
    for node, choices in edges.items():
        for index, (cost, needs) in enumerate(choices):
            edge = len(owners)
            if not edge & 255:
                budget.check()
            owners.append((node, index))
            costs.append(cost)
            missing.append(len(needs))
            for needed in needs:
                users.setdefault(needed, []).append(edge)
            if not needs:
                ready.append((cost, edge))
    heapify(ready)
    best: dict[N, tuple[int, int]] = {}
    while ready:
        cost, edge = heappop(ready)
        node, index = owners[edge]
        if node in best:
            continue
        budget.check()
        best[node] = (cost, index)
        for user in users.get(node, ()):
            costs[user] += cost
            missing[user] -= 1
            if not missing[user] and owners[user][0] not in best:
                heappush(ready, (costs[user], user))
    return best
