"""A quick witness for productions that are known to be ambiguous together.

Of a large grammar, only `E -> E + E` and a shortest way out of E are searched.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Set
from itertools import islice

from cfgls.analysis.ambiguity.witness import Witness, witness_in
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.sets import nullable
from cfgls.analysis.shortest import (
    contexts,
    lengths,
    nonempty_trees,
    production_lengths,
    shortest_productions,
)
from cfgls.analysis.structure.corners import edge_symbols
from cfgls.analysis.tables.lalr import Automaton
from cfgls.analysis.trim import Part, restrict, trim
from cfgls.grammar.bnf import Grammar, Tree

# The effort for each part of the grammar that is tried.
STEPS = 3000
CANDIDATES = 24
# How many productions are looked at for a chain between two rules.
CHAIN_STEPS = 30_000


def pattern_witness(
    grammar: Grammar, productions: Collection[int], budget: Budget, needed: Set[int] | None = None
) -> Witness | None:
    """A short witness whose trees differ in these productions, in two of them if there is such a one.

    They must differ in one of `needed`, or it would be the witness of some other ambiguity.
    """
    usable, reached = production_lengths(grammar), contexts(grammar)
    wanted = {i for i in productions if i in usable and grammar.productions[i].lhs in reached}
    best, score = None, 0
    try:
        for part in _parts(grammar, wanted, budget):
            for method in (_by_phrases, _by_conflicts):
                for trees in islice(method(part, wanted, budget), CANDIDATES):
                    budget.check()
                    witness = witness_in(grammar, part, trees)
                    differing = {*witness.productions, *witness.parting} if witness else set()
                    used = len(wanted & differing) if needed is None or differing & needed else 0
                    if used > score:
                        best, score = witness, used
                    if score >= min(2, len(wanted)):
                        return best
    except OutOfBudget:
        pass
    return best


def _by_phrases(part: Part, wanted: set[int], budget: Budget) -> Iterator[tuple[Tree, Tree]]:
    from cfgls.analysis.ambiguity.phrases import collisions

    return collisions(part.grammar, budget, STEPS // 4 + len(part.indexes))


def _by_conflicts(part: Part, wanted: set[int], budget: Budget) -> Iterator[tuple[Tree, Tree]]:
    from cfgls.analysis.ambiguity.forks import Tables, forks
    from cfgls.analysis.ambiguity.replay import replay
    from cfgls.analysis.ambiguity.stacks import Search

    automaton = Automaton(part.grammar, budget)
    tables = Tables(automaton, budget)
    found = sorted(forks(automaton, budget)[0], key=lambda fork: part.indexes[fork.production] not in wanted)
    for fork in found[:CANDIDATES]:
        if meeting := Search(tables, fork).run(STEPS // min(len(found), 4), budget):
            yield replay(automaton, meeting)


def _parts(grammar: Grammar, wanted: set[int], budget: Budget) -> Iterator[Part]:
    """Small trimmed grammars around the productions: at first these alone, then with chains between them."""
    core = _with_groups(grammar, wanted)
    heads = list(dict.fromkeys(grammar.productions[index].lhs for index in sorted(wanted)))
    tried: list[set[int]] = []
    for chained in (False, True):
        kept = _with_yields(grammar, core | _chains(grammar, core, budget) if chained else core)
        if kept in tried:
            continue
        tried.append(kept)
        covered: set[str] = set()
        for head in heads:
            if head not in covered:
                budget.check()
                whole = restrict(grammar, kept, head)
                part, indexes = trim(whole.grammar)
                covered.update(part.rules)
                yield Part(part, [whole.indexes[index] for index in indexes])


def _with_groups(grammar: Grammar, wanted: set[int]) -> set[int]:
    """The productions with those of their EBNF groups."""
    kept, work = set(wanted), list(wanted)
    while work:
        for symbol in grammar.productions[work.pop()].rhs:
            if symbol in grammar.helpers:
                more = [
                    i for i in grammar.rules[symbol] if i not in kept and i in production_lengths(grammar)
                ]
                kept.update(more)
                work += more
    return kept


def _with_yields(grammar: Grammar, core: set[int]) -> set[int]:
    """The productions with those of a shortest tree for each symbol, and of a shortest that is not empty."""
    chosen, length = shortest_productions(grammar), lengths(grammar)
    kept = set(core)
    symbols = {s for i in core for s in (grammar.productions[i].lhs, *grammar.productions[i].rhs)}
    trees = [nonempty_trees(grammar).get(symbol) for symbol in symbols if not length[symbol]]
    visited: set[int] = set()
    while trees:
        tree = trees.pop()
        if isinstance(tree, Tree) and id(tree) not in visited:
            visited.add(id(tree))
            kept.add(tree.production)
            trees += tree.children
    work = list(symbols.union(*[grammar.productions[index].rhs for index in kept]))
    seen = set(work)
    for symbol in work:
        if symbol in chosen:
            kept.add(chosen[symbol])
            fresh = set(grammar.productions[chosen[symbol]].rhs) - seen
            seen |= fresh
            work += fresh
    return kept


def _chains(grammar: Grammar, core: set[int], budget: Budget) -> set[int]:
    """The productions by which a symbol at an end of the core's can start or end with the core's rules."""
    empty = nullable(grammar)
    heads = {grammar.productions[index].lhs for index in core}
    kept: set[int] = set()
    for sides in ((1,), (-1,), (1, -1)):
        bodies = [grammar.productions[index].rhs for index in core]
        for source in sorted(set().union(*(edge_symbols(bodies, empty, side) for side in sides))):
            if source in grammar.rules:
                budget.check()
                kept.update(_paths(grammar, source, heads, sides))
    return kept


def _paths(grammar: Grammar, source: str, heads: set[str], sides: tuple[int, ...]) -> set[int]:
    """The productions on a shortest way from the source to each head, keeping to the given ends."""
    empty, usable = nullable(grammar), production_lengths(grammar)
    via: dict[str, int] = {}
    queue, steps, missing = [source], CHAIN_STEPS, heads - {source}
    for name in queue:
        if steps < 0 or not missing:
            break
        steps -= len(grammar.rules[name])
        for index in grammar.rules[name]:
            if index in usable:
                ends = [edge_symbols([grammar.productions[index].rhs], empty, side) for side in sides]
                for symbol in sorted(ends[0]):
                    if (
                        symbol in ends[-1]
                        and symbol in grammar.rules
                        and symbol not in via
                        and symbol != source
                    ):
                        via[symbol] = index
                        queue.append(symbol)
                        missing.discard(symbol)
    kept: set[int] = set()
    for name in heads:
        while name in via:
            index = via.pop(name)
            kept.add(index)
            name = grammar.productions[index].lhs
    return kept
