"""Tokens whose meaning depends on their neighbours: a lone `$` can be ε, and `0 | ... | 9` is one class."""

from __future__ import annotations

from functools import lru_cache

from cfgls.grammar.symbols import Quoted, spelling, text_of
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, ELLIPSES, Notation
from cfgls.syntax.cfg.spelled import character_range
from cfgls.syntax.tokens import ARROW, BAR, CLOSERS, EMPTY, END, NAME, OPENERS, SYMBOL, WEIGHT, Tokens

_BEFORE_ALTERNATIVE = ARROW + BAR + OPENERS
_AFTER_ALTERNATIVE = BAR + END + WEIGHT + CLOSERS + NAME
_ELLIPSES = frozenset(ELLIPSES)


def refine(tokens: Tokens, text: str, notation: Notation) -> None:
    if notation.line_alternatives:
        _part_lines(tokens, text)
    if not _ELLIPSES.isdisjoint(tokens.values):
        _join_ranges(tokens)
    kinds, names = tokens.kinds, notation.names
    longest = _longest(notation.empty)
    for index, value in enumerate(tokens.values):
        if len(value) > longest or kinds[index] != SYMBOL or value in names:
            continue
        word = value.lower()
        if word in ALWAYS_EMPTY or (word in notation.empty and _is_alternative(kinds, index, index + 1)):
            kinds[index] = EMPTY


@lru_cache(maxsize=64)
def _longest(spellings: frozenset[str]) -> int:
    return max(map(len, ALWAYS_EMPTY | spellings))


def _is_alternative(kinds: list[str], first: int, stop: int) -> bool:
    begins = first > 0 and kinds[first - 1] in _BEFORE_ALTERNATIVE
    return begins and (stop == len(kinds) or (stop < len(kinds) and kinds[stop] in _AFTER_ALTERNATIVE))


def _part_lines(tokens: Tokens, text: str) -> None:
    """Puts a bar with no text at each line break that nothing bridges."""
    old = list(zip(tokens.kinds, tokens.values, tokens.spans, strict=True))
    tokens.kinds, tokens.values, tokens.spans = [], [], []
    depth = 0
    for kind, value, span in old:
        if (
            tokens.kinds
            and not depth
            and tokens.kinds[-1] not in NAME + ARROW + BAR + END
            and kind not in BAR + END
        ):
            line, newline, _ = text[tokens.spans[-1][1] : span[0]].partition("\n")
            if newline and not line.rstrip().endswith(("\\", ",")):
                tokens.add(BAR, "", (span[0], span[0]))
        depth = max(0, depth + (kind in OPENERS) - (kind in CLOSERS))
        tokens.add(kind, value, span)


def _join_ranges(tokens: Tokens) -> None:
    """`a | ... | z` and `a ... z`, as whole alternatives."""
    kinds, values = tokens.kinds, tokens.values
    for index in reversed(range(2, len(kinds) - 1)):
        if index >= len(kinds) or values[index] not in _ELLIPSES:
            continue
        reach = 2 if kinds[index - 1 : index + 2 : 2] == [BAR, BAR] else 1
        first, last = index - reach, index + reach
        if _is_alternative(kinds, first, last + 1) and kinds[first] == kinds[last] == SYMBOL:
            low, high = values[first], values[last]
            if _is_range(low, high):
                # Bars cannot stand inside a sequence, so that is where a fix writes it without them.
                written = f"{spelling(low)}..{spelling(high)}" if isinstance(low, Quoted) else ""
                found = character_range(text_of(low), text_of(high), written)
                tokens.replace(
                    first, last + 1, SYMBOL, found, (tokens.spans[first][0], tokens.spans[last][1])
                )


def _is_range(low: str, high: str) -> bool:
    if isinstance(low, Quoted) != isinstance(high, Quoted):
        return False
    ends = text_of(low) + text_of(high)
    # `A | ... | D` may well be about rules.
    capitals = ends.isupper() and (isinstance(low, Quoted) or high in "FZ")
    alike = ends.isdigit() or (ends.isalpha() and (ends.islower() or capitals))
    return len(ends) == 2 and alike and ends[0] < ends[1]
