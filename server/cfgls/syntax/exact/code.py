"""Program code within a grammar, which has to be stepped over without being understood."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cfgls.syntax.limits import TooLarge

# Each bracket that is never closed costs a pass over the rest of the text.
_DEEPEST = 100
COMMENTS = r"/\*[\s\S]*?(?:\*/|\Z)|//[^\r\n]*"
GAP = rf"(?>(?:\s|{COMMENTS})*)"
STRINGS = r""""(?:\\[\s\S]|[^"\\\r\n])*"|'(?:\\[\s\S]|[^'\\\r\n])*'"""
_BRACKETS = {
    opener: re.compile(rf"[\{opener}\{closer}]|\\.|{COMMENTS}|{STRINGS}") for opener, closer in ("{}", "[]")
}


def end_of_code(text: str, start: int) -> int | None:
    """After the bracket that closes the one at `start`. None if none does."""
    depth, opener = 0, text[start]
    for found in _BRACKETS[opener].finditer(text, start):
        if len(found[0]) == 1:
            depth += 1 if found[0] == opener else -1
            if not depth:
                return found.end()
            if depth > _DEEPEST:
                raise TooLarge(
                    f"Brackets in code are nested more than {_DEEPEST} deep, the most that cfgls reads"
                )
    return None


def scan(pattern: re.Pattern[str], text: str, position: int = 0) -> Iterator[tuple[str, int, int]]:
    """Each match as the name of its group, its start and its end.

    A group named `code` is an opening bracket.
    """
    while found := pattern.search(text, position):
        kind, (start, position) = found.lastgroup or "", found.span()
        if kind == "code" and (end := end_of_code(text, position - 1)):
            position = end
        elif kind == "code":
            kind = "unclosed"
        yield kind, start, position


def line_start(text: str, position: int, earliest: int) -> int:
    """Where a block begins whose first word is here: at the start of its line, if nothing else is on it."""
    start = position
    while start > earliest and text[start - 1] in " \t":
        start -= 1
    return start if start == 0 or text[start - 1] in "\r\n\ufeff" else position
