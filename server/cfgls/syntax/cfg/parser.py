"""Token kinds to a syntax tree."""

from __future__ import annotations

import re
from functools import lru_cache

from cfgls.syntax.shapes import AlternativeShape, Mismatch, StatementShape
from cfgls.syntax.tokens import ARROW, BAR, EMPTY, END, NAME, SYMBOL

_FLAT = re.compile(f"{NAME}{ARROW}([{SYMBOL}{EMPTY}{BAR}]*+){END}?")
# Longer strings of kinds seldom come twice.
_MOST_REMEMBERED = 200


def parse(kinds: str) -> tuple[StatementShape, ...] | Mismatch:
    """The statements that a string of token kinds holds."""
    return _remembered(kinds) if len(kinds) < _MOST_REMEMBERED else _parse(kinds)


def _parse(kinds: str) -> tuple[StatementShape, ...] | Mismatch:
    # Plain BNF only needs cutting at its bars, and starting Lark would be half the time of a small check.
    if flat := _FLAT.fullmatch(kinds):
        alternatives, first = [], flat.start(1)
        for part in flat[1].split(BAR):
            items = tuple([index for index, kind in enumerate(part, first) if kind == SYMBOL])
            alternatives.append(AlternativeShape(items, first, first + len(part)))
            first += len(part) + 1
        return (StatementShape(0, tuple(alternatives), len(kinds)),)
    from cfgls.syntax.cfg import lalr

    return lalr.parse(kinds)


_remembered = lru_cache(maxsize=2048)(_parse)
