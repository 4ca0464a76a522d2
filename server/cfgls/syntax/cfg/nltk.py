"""What NLTK makes of a file. One that it loads, and that quotes its terminals, means what it says to NLTK."""

from __future__ import annotations

import re

from cfgls.syntax.cfg.patterns import many

# NLTK also takes `/` and `A->B` for names, but nobody means that.
_NAME = r"\w++" + many(r"(?!->)[/^<>-]\w*+")
_TERMINAL = r"""'[^'\n]*+'|"[^"\n]*+\""""
_WEIGHT = r"\[[\d.]+\](?=[^\S\n]*(?:[|\n]|\Z))"
_SYMBOLS = many(rf"[^\S\n]++|{_NAME}|{_TERMINAL}|\||{_WEIGHT}|\\\s*\n")
_LINE = re.compile(rf"\s*+(?:#[^\n]*+|%[ \t]*start\b[^\n]*+|{_NAME}[^\S\n]*+->{_SYMBOLS}|\Z)(?:\n|\Z)")


def loads(text: str) -> bool:
    text, position = text.lstrip("\ufeff").replace("\r", "\n"), 0
    while position < len(text):
        if not (line := _LINE.match(text, position)):
            return False
        position = line.end()
    return True


def means_what_it_says(text: str) -> bool:
    """For a file with quoted terminals. Where every bar is doubled, nobody means an ε between each pair."""
    return loads(text) and not (" || " in text and "|" not in text.replace(" || ", ""))
