"""Parts of a grammar, with the way back to its production indexes.

S -> a | B,  B -> B b,  C -> c        is trimmed to        S -> a
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cfgls.analysis.shortest import contexts, production_lengths
from cfgls.grammar.bnf import Grammar, memoized


class Part(NamedTuple):
    grammar: Grammar
    # For each of its productions, the index in the whole grammar.
    indexes: Sequence[int]


def restrict(grammar: Grammar, indexes: Iterable[int], start: str) -> Part:
    """The grammar of these productions alone."""
    kept = sorted(indexes)
    return Part(Grammar(start, [grammar.productions[index] for index in kept]), kept)


@memoized
def trim(grammar: Grammar) -> Part:
    """The productions that take part in a sentence."""
    reached = contexts(grammar)
    useful = [index for index in production_lengths(grammar) if grammar.productions[index].lhs in reached]
    if len(useful) == len(grammar.productions):
        return Part(grammar, useful)
    return restrict(grammar, useful, grammar.start)
