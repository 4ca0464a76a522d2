"""The LL(1) table, its conflicts, and inputs that lead to them.

S -> A a,  A -> a | ε        The token `a` selects both of A's productions, the second by way of FOLLOW.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from heapq import heappop, heappush
from typing import NamedTuple

from cfgls.analysis.sets import END, END_BIT, bits, first, first_of, follow, members, nullable
from cfgls.analysis.shortest import lengths, occurrences, prefixes, shortest_yield
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar, memoized


class Conflict(NamedTuple):
    """Two productions of one rule that `token` selects; `through_follow` if one of them by being empty."""

    first: int
    second: int
    token: str
    through_follow: bool


def lookahead(grammar: Grammar, index: int) -> int:
    """The tokens that select a production."""
    lhs, rhs = grammar.productions[index]
    if rhs and rhs[0] not in nullable(grammar):
        # The mask is shared, not copied: with many terminals it is large.
        return first(grammar)[rhs[0]]
    mask, empty = first_of(grammar, rhs)
    return mask | follow(grammar)[lhs] if empty else mask


@memoized
def table(grammar: Grammar) -> Mapping[str, Mapping[str, list[int]]]:
    """For each rule and token, the productions to predict. A terminal `$` shares the end's column."""
    rows: dict[str, dict[str, list[int]]] = {name: {} for name in grammar.rules}
    for index, (lhs, _) in enumerate(grammar.productions):
        row = rows[lhs]
        for token in dict.fromkeys(members(grammar, lookahead(grammar, index))):
            row.setdefault(token, []).append(index)
    return rows


@memoized
def is_ll1(grammar: Grammar) -> bool:
    """Whether no token selects two productions of a rule. Useless rules count, as they do in the table."""
    return not any(clashes(grammar))


def contested(grammar: Grammar, rule: str) -> int:
    """The tokens that select more than one of a rule's productions."""
    seen = shared = 0
    for index in grammar.rules[rule]:
        mask = lookahead(grammar, index)
        shared |= seen & mask
        seen |= mask
    return shared


def clashes(grammar: Grammar) -> Iterator[tuple[int, int]]:
    """Each production that shares a token with an earlier one of its rule, after that one."""
    for indexes in grammar.rules.values():
        if len(indexes) < 2:
            continue
        seen = 0
        # Who claimed a token first. Single tokens are looked up, so that a lexicon takes linear time.
        owners: dict[int, int] = {}
        wide: list[tuple[int, int]] = []
        for index in indexes:
            mask = lookahead(grammar, index)
            shared = mask & seen
            if shared:
                place = shared.bit_length()
                if place not in owners:
                    owners[place] = next(owner for owner, claimed in wide if claimed >> (place - 1) & 1)
                yield owners[place], index
            if mask != shared:
                seen |= mask
                if mask == 1 << (mask.bit_length() - 1):
                    owners[mask.bit_length()] = index
                else:
                    wide.append((index, mask))


def conflicts(grammar: Grammar) -> Iterator[Conflict]:
    """A conflict for each useful production that clashes with an earlier one of its rule."""
    useful, indexes = trim(grammar)
    for one, other in clashes(useful):
        starts = [first_of(useful, useful.productions[index].rhs)[0] for index in (one, other)]
        direct = starts[0] & starts[1]
        shared = direct or lookahead(useful, one) & lookahead(useful, other)
        yield Conflict(indexes[one], indexes[other], next(members(useful, shared)), not direct)


def example(grammar: Grammar, conflict: Conflict) -> tuple[str, ...] | None:
    """A shortest input after which both productions fit the conflict's token; None if it is very long."""
    useful, indexes = trim(grammar)
    rule = grammar.productions[conflict.first].lhs
    if not conflict.through_follow:
        return shortest_yield(useful, symbols_before(useful, rule))
    one, other = (lookahead(useful, bisect_left(indexes, index)) for index in conflict[:2])
    # `$` may be a terminal or the end of input.
    token = bits(useful).get(conflict.token, 0) & one & other or (END_BIT if conflict.token == END else 0)
    symbols = _before_followed(useful, rule, token)
    return None if symbols is None else shortest_yield(useful, symbols)


def symbols_before(grammar: Grammar, rule: str) -> list[str]:
    """The symbols left of the rule in its context with the shortest prefix."""
    backwards: list[str] = []
    while rule != grammar.start:
        _, index, position = prefixes(grammar)[rule]
        rule, rhs = grammar.productions[index]
        backwards += reversed(rhs[:position])
    return backwards[::-1]


def _before_followed(grammar: Grammar, rule: str, token: int) -> list[str] | None:
    """The same among the contexts where the token comes next: climb until something supplies it."""
    length = lengths(grammar)
    # Each entry: the prefix's length, whether the token is still wanted, a rule, and the step below it.
    heap = [(prefixes(grammar)[rule].length, True, rule, -1, 0)]
    below: dict[tuple[bool, str], tuple[int, int]] = {}
    while heap:
        cost, wanted, name, index, position = heappop(heap)
        if (wanted, name) in below:
            continue
        below[wanted, name] = index, position
        if not wanted or (token == END_BIT and name == grammar.start):
            symbols = symbols_before(grammar, name)
            while index >= 0:
                rhs = grammar.productions[index].rhs
                symbols += rhs[:position]
                index, position = below[True, rhs[position]]
            return symbols
        inside = cost - prefixes(grammar)[name].length
        for index, position in occurrences(grammar)[name]:
            lhs, rhs = grammar.productions[index]
            mask, empty = first_of(grammar, rhs[position + 1 :])
            if mask & token or (empty and follow(grammar)[lhs] & token):
                cost = prefixes(grammar)[lhs].length + sum(length[s] for s in rhs[:position]) + inside
                heappush(heap, (cost, not mask & token, lhs, index, position))
    return None
