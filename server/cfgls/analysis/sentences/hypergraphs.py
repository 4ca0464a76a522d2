"""Cheapest derivations in a hypergraph, such as a parse forest.

An edge from both A and B to S, as in `S -> A B`, costs its own weight and that of A and B together.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeVar

from cfgls.analysis.budget import Budget

N = TypeVar("N", bound=Hashable)


def cheapest(edges: Mapping[N, Sequence[tuple[int, Sequence[N]]]], budget: Budget) -> dict[N, int]:
    """Each derivable node's least cost (Knuth, 1977). An edge is its own cost and the nodes it needs."""
    owners: list[N] = []
    costs: list[int] = []
    missing: list[int] = []
    users: dict[N, list[int]] = {}
    ready: list[tuple[int, int]] = []
    for node, choices in edges.items():
        for cost, needs in choices:
            edge = len(owners)
            if not edge & 255:
                budget.check()
            owners.append(node)
            costs.append(cost)
            missing.append(len(needs))
            for needed in needs:
                users.setdefault(needed, []).append(edge)
            if not needs:
                ready.append((cost, edge))
    heapify(ready)
    best: dict[N, int] = {}
    while ready:
        cost, edge = heappop(ready)
        node = owners[edge]
        if node in best:
            continue
        budget.check()
        best[node] = cost
        for user in users.get(node, ()):
            costs[user] += cost
            missing[user] -= 1
            if not missing[user] and owners[user] not in best:
                heappush(ready, (costs[user], user))
    return best
