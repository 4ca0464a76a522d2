"""The counted lists that open some files without arrows: the terminals, the names, the start, the rules."""

from __future__ import annotations

import re
from typing import NamedTuple

from cfgls.syntax.text.lines import Span

_COUNT = re.compile(r"\s*(\d{1,9})[^\S\r\n]*(?:\r\n?|\n|\Z)")
_SYMBOL = re.compile(r"\s*(\S+)")


class Preamble(NamedTuple):
    end: int
    start_symbol: Span | None


def preamble(text: str) -> Preamble | None:
    """It ends with the count that no list of symbols follows: that of the rules."""
    count = _COUNT.match(text, text.startswith("\ufeff"))
    start = None
    while count:
        position = count.end()
        for _ in range(int(count[1])):
            if not (symbol := _SYMBOL.match(text, position)):
                return Preamble(count.end(), start)
            position = symbol.end()
        following = _COUNT.match(text, position)
        lone = None if following else _SYMBOL.match(text, position)
        if lone and (following := _COUNT.match(text, lone.end())):
            start = Span(*lone.span(1))
        if not following:
            return Preamble(count.end(), start)
        count = following
    return None
