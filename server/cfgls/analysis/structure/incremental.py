"""Fixed points and cycles that are repaired after an edit, not computed again.

    A -> B,  B -> ε,  C -> ε

Once B is `B -> b`, A and B must prove again that they are nullable. C need not.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from cfgls.analysis.graphs import cycles
from cfgls.grammar.productivity import holds
from cfgls.grammar.rules import Rule

Component = frozenset[str]


def prove(
    rules: Mapping[str, Rule],
    users: Mapping[str, Collection[str]],
    given: Callable[[str], bool],
    ranks: Mapping[str, int],
    changed: Iterable[str],
) -> dict[str, int]:
    """The rules that derive a string of `given` symbols, each ranked above those that its proof uses.

    `ranks` is the answer from before the rules in `changed` changed. What lost its proof is deleted,
    and then derived again if it can be. The ranks keep a proof from leaning on itself.
    """
    ranks = dict(ranks)

    def provable(name: str, below: float) -> bool:
        def test(symbol: str) -> bool:
            return ranks.get(symbol, below) < below or given(symbol)

        return any(holds(alternative, test) for alternative in rules[name].alternatives)

    doubted = set(changed)
    work = set(doubted) if ranks else set()
    while work:
        name = work.pop()
        if name in ranks and not (name in rules and provable(name, ranks[name])):
            del ranks[name]
            work.update(users.get(name, ()))
            doubted.update(users.get(name, ()))
    waiting = {name for name in doubted if name in rules and name not in ranks}
    # Small rules first, so that a large one is not tried again for each of its symbols.
    heap = [(rules[name].size, name) for name in waiting]
    heapify(heap)
    rank = max(ranks.values(), default=0)
    while heap:
        _, name = heappop(heap)
        waiting.remove(name)
        if provable(name, float("inf")):
            ranks[name] = rank = rank + 1
            for user in users.get(name, ()):
                if user not in ranks and user not in waiting:
                    waiting.add(user)
                    heappush(heap, (rules[user].size, user))
    return ranks


class Cycles(NamedTuple):
    graph: Mapping[str, frozenset[str]]
    # For each node on a cycle, its strongly connected component.
    component: Mapping[str, Component]

    def updated(self, edges: Mapping[str, frozenset[str] | None]) -> Cycles:
        """With new edges for some nodes. None removes a node."""
        moved = {node: targets for node, targets in edges.items() if self.graph.get(node) != targets}
        if not moved:
            return self
        graph, component = dict(self.graph), dict(self.component)
        roots = set(moved).union(*{component[node] for node in moved if node in component})
        for node, targets in moved.items():
            if targets is None:
                del graph[node]
            else:
                graph[node] = targets
        for node in roots:
            component.pop(node, None)
        # Any component that changed holds one of the roots, so no other part of the graph is searched.
        for members in cycles(graph, roots):
            component.update(dict.fromkeys(members, frozenset(members)))
        return Cycles(graph, component)


class Reach(NamedTuple):
    roots: frozenset[str]
    # Each rule that is reached lies deeper than one that uses it, unless it is a root.
    depths: Mapping[str, int]

    @classmethod
    def of(cls, rules: Mapping[str, Rule], roots: frozenset[str]) -> Reach:
        return cls(roots, _descend(rules, {}, roots, 0))

    def repaired(
        self,
        rules: Mapping[str, Rule],
        old: Mapping[str, Rule],
        users: Mapping[str, Collection[str]],
        changed: set[str],
    ) -> Reach | None:
        """None if some rule may have lost its way from the roots."""
        depths = dict(self.depths)
        reached = changed & depths.keys()
        for name in reached - rules.keys():
            del depths[name]
        for symbol in set().union(*(old[name].symbols for name in reached)) & depths.keys():
            depth = depths[symbol]
            if symbol not in self.roots and not any(
                depths.get(user, depth) < depth for user in users.get(symbol, ())
            ):
                return None
        gained = set().union(*(rules[name].symbols for name in reached & rules.keys()))
        gained.update(n for n in changed if n in self.roots or not depths.keys().isdisjoint(users.get(n, ())))
        return Reach(self.roots, _descend(rules, depths, gained, max(depths.values(), default=0) + 1))


def _descend(
    rules: Mapping[str, Rule], depths: dict[str, int], frontier: Iterable[str], depth: int
) -> dict[str, int]:
    while frontier := [name for name in frontier if name not in depths and name in rules]:
        depths.update(dict.fromkeys(frontier, depth))
        frontier, depth = set().union(*[rules[name].symbols for name in frontier]), depth + 1
    return depths
