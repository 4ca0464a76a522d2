"""From a meeting of two parsers to two parse trees.

E + E • + E        One parser reduced here and one shifted: [E + E] + E and E + [E + E].
"""

from __future__ import annotations

from heapq import heappop, heappush
from itertools import count

from cfgls.analysis.ambiguity.stacks import LEFT, RIGHT, SHIFT, SKIP, Meeting
from cfgls.analysis.shortest import (
    lengths,
    nonempty_trees,
    occurrences,
    production_lengths,
    shortest_trees,
    tree_around,
)
from cfgls.analysis.tables.lalr import Automaton
from cfgls.grammar.bnf import Grammar, Tree

# Productions from the inside out, each with the position and the number of the stack's symbols in it.
_Steps = tuple[tuple[int, int, int], ...]


def replay(automaton: Automaton, meeting: Meeting) -> tuple[Tree, Tree]:
    """The two parsers' trees, under a rule that spans all they differ in."""
    grammar = automaton.grammar
    moves = []
    trail = meeting.trail
    while trail:
        trail, kind, number = trail
        moves.append((kind, number))
    symbols = [automaton.symbols[state] for state in meeting.stack if state]
    # Undoing one side's moves leaves the left context that the search came to assume.
    context = list(symbols)
    for kind, number in moves:
        if kind != RIGHT:
            context[-1:] = grammar.productions[number].rhs if kind == LEFT else ()
    shortest = shortest_trees(grammar)
    forests = [[shortest[symbol] for symbol in context] for _ in (LEFT, RIGHT)]
    for kind, number in reversed(moves):
        if kind in (SHIFT, SKIP):
            leaf = (nonempty_trees(grammar) if kind == SHIFT else shortest)[automaton.symbols[number]]
            for forest in forests:
                forest.append(leaf)
        else:
            forest = forests[kind]
            start = len(forest) - len(grammar.productions[number].rhs)
            forest[start:] = [Tree(number, tuple(forest[start:]))]
    same = next(i for i, (a, b) in enumerate(zip(*forests, strict=True)) if a is not b)
    steps = _enclose(grammar, tuple(symbols[same:]))
    return _close(grammar, forests[LEFT][same:], steps), _close(grammar, forests[RIGHT][same:], steps)


def _enclose(grammar: Grammar, symbols: tuple[str, ...]) -> _Steps:
    """The cheapest productions that gather these symbols, the end of a viable prefix, under one rule."""
    length, total = lengths(grammar), production_lengths(grammar)
    order = count()
    # The symbols that are left: the first `rest`, then `last`.
    heap: list[tuple[int, int, int, str, _Steps]] = [(0, 0, len(symbols) - 1, symbols[-1], ())]
    seen = set()
    while True:
        cost, _, rest, last, steps = heappop(heap)
        if not rest:
            return steps
        if (rest, last) in seen:
            continue
        seen.add((rest, last))
        if last in grammar.rules:
            places = occurrences(grammar)[last]
        else:
            rights = (production.rhs for production in grammar.productions)
            places = [(i, at) for i, rhs in enumerate(rights) for at, s in enumerate(rhs) if s == last]
        for index, position in places:
            lhs, rhs = grammar.productions[index]
            taken = min(position, rest)
            start = position - taken
            if rhs[start:position] == symbols[rest - taken : rest]:
                added = total[index] - sum(length[s] for s in rhs[start : position + 1])
                step = (index, start, taken + 1)
                heappush(heap, (cost + added, next(order), rest - taken, lhs, (*steps, step)))


def _close(grammar: Grammar, forest: list[Tree | str], steps: _Steps) -> Tree:
    for production, start, width in steps:
        forest[-width:] = [tree_around(grammar, production, start, *forest[-width:])]
    (tree,) = forest
    assert isinstance(tree, Tree)
    return tree
