"""Symbols that the file writes otherwise than the grammar holds them."""

from __future__ import annotations

import re

from cfgls.grammar.symbols import Pattern, spelling


class Spelled(str):
    r"""Such as `id`, from `\text{id}`."""

    written: str

    def __new__(cls, text: str, written: str = "") -> Spelled:
        self = super().__new__(cls, text)
        self.written = written
        return self


class Range(Pattern, Spelled):
    """Such as `[a-z]`, from `"a".."z"`."""


def character_range(low: str, high: str, written: str = "") -> Range:
    text = f"[{re.escape(low)}-{re.escape(high)}]"
    found = str.__new__(Range, text)
    found.written = written or text
    return found


def written(symbol: str) -> str:
    return symbol.written if isinstance(symbol, Spelled) else spelling(symbol)
