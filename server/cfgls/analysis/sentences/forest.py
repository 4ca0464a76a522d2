"""Parse a sentence: count its trees without listing them, and build the smallest.

E -> E + E | x        `x + x + x + x` has 1·2 + 1·1 + 2·1 = 5 trees, by where its top `+` is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from math import prod
from typing import Literal, NamedTuple, TypeAlias

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.graphs import components
from cfgls.analysis.lexical.tokens import terminal_mask
from cfgls.analysis.sentences.earley import Chart, State, positions, recognizer
from cfgls.analysis.sentences.hypergraphs import cheapest
from cfgls.analysis.sets import masks_fit
from cfgls.grammar.bnf import Grammar, Tree

# Even the one tree of a short sentence can be exponentially large, through rules that derive nothing but ε.
MAX_TREE_NODES = 200_000
# About 500 MB.
_MAX_EDGES = 3_000_000

# A linked list, which partial trees share.
_Stack: TypeAlias = "tuple[int, _Stack] | None"


class Parse(NamedTuple):
    accepted: bool
    count: int | Literal["infinite"]  # type: ignore[assignment]
    # Fewest nodes first. None has more than `MAX_TREE_NODES`.
    trees: tuple[Tree, ...] = ()
    # The first token that no sentence continues with; the number of tokens if the input ends too soon.
    position: int | None = None
    expected: tuple[str, ...] = ()


def parse(grammar: Grammar, tokens: Iterable[str], budget: Budget, max_trees: int = 10) -> Parse:
    """A token is a terminal's text or spelling, or matches a pattern. Past the time or the memory
    for the work, raises `OutOfBudget`.
    """
    return parse_masks(grammar, (terminal_mask(grammar, token) for token in tokens), budget, max_trees)


def parse_masks(grammar: Grammar, masks: Iterable[int], budget: Budget, max_trees: int) -> Parse:
    """Each token is the set of the terminals that it can be."""
    if not masks_fit(grammar):
        raise OutOfBudget
    earley = recognizer(grammar)
    chart = earley.chart(masks, budget)
    if not chart.accepted:
        return Parse(False, 0, position=len(chart.columns) - 1, expected=earley.expected(chart))
    forest = _Forest(grammar, chart, budget)
    return Parse(True, forest.count(budget), tuple(islice(forest.trees(budget), max_trees)))


class _Forest:
    """A node is a rule or a prefix of productions, over a span. Node 0 is the sentence.

    An edge is its cost in tree nodes, and the nodes that it joins.
    """

    def __init__(self, grammar: Grammar, chart: Chart, budget: Budget) -> None:
        self._grammar = grammar
        self._edges: dict[int, list[tuple[int, tuple[int, ...]]]] = {}
        # For a rule's node, the production of each edge.
        self._productions: dict[int, list[int]] = {}
        ends, completed = _index(chart, budget)
        spans: list[tuple[State | str, int, int]] = [(grammar.start, 0, len(chart.columns) - 1)]
        numbers = {spans[0]: 0}

        def node(what: State | str, start: int, end: int) -> int:
            span = (what, start, end)
            number = numbers.setdefault(span, len(spans))
            if number == len(spans):
                spans.append(span)
            return number

        size = 0
        for number, (what, start, end) in enumerate(spans):
            edges = self._edges[number] = []
            if isinstance(what, str):
                items = chart.columns[end].items
                states = [state for state in completed[end][what] if items[state] >> start & 1]
                ways = sorted((production, state) for state in states for production in state.complete)
                self._productions[number] = [production for production, _ in ways]
                edges += [(1, (node(state, start, end),)) for _, state in ways]
            elif what.previous is None:
                edges.append((0, ()))
            elif what.symbol in grammar.rules:
                for middle in positions(
                    ends[what.previous, start] & chart.columns[end].finished[what.symbol]
                ):
                    edges.append((0, (node(what.previous, start, middle), node(what.symbol, middle, end))))
            else:
                edges.append((0, (node(what.previous, start, end - 1),)))
            size += len(edges)
            if size > _MAX_EDGES or budget.spent():
                raise OutOfBudget

    def count(self, budget: Budget) -> int | Literal["infinite"]:
        graph = {}
        for number, edges in self._edges.items():
            budget.check()
            graph[number] = [part for _, parts in edges for part in parts]
        counts: dict[int, int] = {}
        for component in components(graph):
            budget.check()
            # Every node is in some tree, so any cycle can be taken any number of times.
            if len(component) > 1:
                return "infinite"
            edges = self._edges[component[0]]
            counts[component[0]] = sum(prod([counts[part] for part in parts]) for _, parts in edges)
        return counts[0]

    def trees(self, budget: Budget) -> Iterator[Tree]:
        """Best first over partial trees. The estimate is exact, so no step is wasted."""
        best = cheapest(self._edges, budget)
        # Among equals the newest goes first, which finishes one tree before it starts another.
        order = count(0, -1)
        heap: list[tuple[int, int, _Stack, _Stack]] = [(best[0], next(order), (0, None), None)]
        while heap and heap[0][0] <= MAX_TREE_NODES:
            budget.check()
            size, _, pending, chosen = heappop(heap)
            if pending is None:
                yield self._build(chosen)
                continue
            number, rest = pending
            productions = self._productions.get(number)
            for index, (cost, parts) in reversed(list(enumerate(self._edges[number]))):
                pending = rest
                for part in reversed(parts):
                    pending = (part, pending)
                    cost += best[part]
                choices = (productions[index], chosen) if productions else chosen
                heappush(heap, (size - best[number] + cost, next(order), pending, choices))

    def _build(self, chosen: _Stack) -> Tree:
        """From the productions of a leftmost derivation, last first."""
        rules = self._grammar.rules
        built: list[Tree] = []
        while chosen:
            production, chosen = chosen
            rhs = self._grammar.productions[production].rhs
            built.append(Tree(production, tuple([built.pop() if s in rules else s for s in rhs])))
        return built[0]


def _index(chart: Chart, budget: Budget) -> tuple[dict[tuple[State, int], int], list[dict[str, list[State]]]]:
    """The mask of ends for each item that waits for a rule, and each column's complete states by rule."""
    ends: dict[tuple[State, int], int] = {}
    completed: list[dict[str, list[State]]] = []
    for end, column in enumerate(chart.columns):
        completed.append({})
        for state, origins in column.items.items():
            budget.check()
            for origin in positions(origins if state.calls else 0):
                ends[state, origin] = ends.get((state, origin), 0) | 1 << end
            if state.complete:
                completed[end].setdefault(state.rule, []).append(state)
    return ends, completed
