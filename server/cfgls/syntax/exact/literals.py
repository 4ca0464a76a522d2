"""Backslash escapes, which these formats all take from C."""

from __future__ import annotations

import re
import sys

_ESCAPE = r"\\(?:x([\da-fA-F]{2})|u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([0-7]{1,3})|([\s\S]))"
_LETTERS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


def unescaped(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        *hexadecimal, octal, other = escape.groups()
        if other is not None:
            return _LETTERS.get(other, other)
        return chr(min(sys.maxunicode, int(octal, 8) if octal else int(next(filter(None, hexadecimal)), 16)))

    return re.sub(_ESCAPE, character, text) if "\\" in text else text


def class_regex(text: str, negated: bool = False) -> str:
    """Python's form of what stands between the brackets of a character class."""
    parts = re.findall(rf"({_ESCAPE}|[\s\S])", text)
    last = len(parts) - 1
    body = "".join(
        own if own == "-" and 0 < at < last else re.escape(unescaped(own))
        for at, (own, *_) in enumerate(parts)
    )
    return f"[{'^' * negated}{body}]" if body else r"[\s\S]" if negated else "(?!)"
