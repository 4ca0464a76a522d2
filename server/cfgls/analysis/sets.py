"""Nullable, productive, FIRST and FOLLOW. Sets of terminals are bit masks.

S -> A b,  A -> a | ε        A is nullable, FIRST(S) is { a b }, and FOLLOW(A) is { b }.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from cfgls.analysis.graphs import propagate, reachable
from cfgls.analysis.masks import single_bits
from cfgls.grammar.bnf import Grammar, memoized

END = "$"
# The end of input has a bit of its own, because a grammar may also have a terminal `$`.
END_BIT = 1
# About 375 MB, should every rule have a wide mask.
MAX_MASK_BITS = 3_000_000_000


def bits_fit(terminals: int, rules: int) -> bool:
    """Whether FIRST and FOLLOW fit in memory: as bit masks, they grow with the square of the terminals."""
    return terminals * (terminals // 2 + 2 * rules) <= MAX_MASK_BITS


def masks_fit(grammar: Grammar) -> bool:
    return bits_fit(len(grammar.terminals), len(grammar.rules))


@memoized
def bits(grammar: Grammar) -> Mapping[str, int]:
    """Each terminal's bit."""
    return single_bits(grammar.terminals, lowest=1)


def members(grammar: Grammar, mask: int) -> Iterator[str]:
    """The terminals in a mask, in order of appearance, then `$` for the end of input."""
    rest = mask >> 1
    while rest:
        lowest = rest & -rest
        yield grammar.terminals[lowest.bit_length() - 1]
        rest ^= lowest
    if mask & END_BIT:
        yield END


@memoized
def nullable(grammar: Grammar) -> frozenset[str]:
    return _deriving(grammar, ())


@memoized
def productive(grammar: Grammar) -> frozenset[str]:
    """The nonterminals that derive a sentence."""
    return _deriving(grammar, grammar.terminals)


def _deriving(grammar: Grammar, terminals: Iterable[str]) -> frozenset[str]:
    """The nonterminals that derive a string of the given terminals."""
    given = set(terminals)
    waiting: dict[str, list[int]] = {}
    missing: list[int] = []
    work: list[str] = []
    for index, (lhs, rhs) in enumerate(grammar.productions):
        needed = set(rhs) - given
        missing.append(len(needed))
        for symbol in needed:
            waiting.setdefault(symbol, []).append(index)
        if not needed:
            work.append(lhs)
    found: set[str] = set()
    while work:
        name = work.pop()
        if name not in found:
            found.add(name)
            for index in waiting.get(name, ()):
                missing[index] -= 1
                if not missing[index]:
                    work.append(grammar.productions[index].lhs)
    return frozenset(found)


@memoized
def left_corners(grammar: Grammar) -> Mapping[str, set[str]]:
    """For each nonterminal, the symbols that one of its productions can start with."""
    empty = nullable(grammar)
    corners: dict[str, set[str]] = {name: set() for name in grammar.rules}
    for lhs, rhs in grammar.productions:
        for symbol in rhs:
            corners[lhs].add(symbol)
            if symbol not in empty:
                break
    return corners


@memoized
def first(grammar: Grammar) -> Mapping[str, int]:
    """FIRST of every symbol, terminals too, without ε."""
    return propagate(left_corners(grammar), bits(grammar))


def first_of(grammar: Grammar, symbols: Iterable[str]) -> tuple[int, bool]:
    """FIRST of a sequence, and whether it is nullable."""
    masks, empty = first(grammar), nullable(grammar)
    mask = 0
    for symbol in symbols:
        mask |= masks[symbol]
        if symbol not in empty:
            return mask, False
    return mask, True


@memoized
def follow(grammar: Grammar) -> Mapping[str, int]:
    """FOLLOW of every nonterminal. Only rules that the start symbol reaches contribute."""
    masks, empty = first(grammar), nullable(grammar)
    uses = {n: [s for i in ps for s in grammar.productions[i].rhs] for n, ps in grammar.rules.items()}
    reached = reachable(uses, [grammar.start])
    own = dict.fromkeys(grammar.rules, 0)
    own[grammar.start] = END_BIT
    ends: dict[str, set[str]] = {name: set() for name in grammar.rules}
    for lhs, rhs in grammar.productions:
        if lhs not in reached:
            continue
        after, at_end = 0, True
        for symbol in reversed(rhs):
            if symbol in ends:
                own[symbol] |= after
                if at_end:
                    ends[symbol].add(lhs)
            if symbol in empty:
                after |= masks[symbol]
            else:
                after, at_end = masks[symbol], False
    return propagate(ends, own)
