"""Small pieces of English that messages in every layer use."""

from __future__ import annotations

import re
from collections.abc import Sequence


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith('x') else 's'}"


def fence_for(text: str, least: int = 1) -> str:
    """More backticks than any run of them in the text, so that none ends the code."""
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def as_code(text: str) -> str:
    """Grammar text within English, as a span of code that Markdown too takes for plain text."""
    text = printable(text)
    fence = fence_for(text)
    padding = " " if "`" in (text[:1], text[-1:]) else ""
    return f"{fence}{padding}{text}{padding}{fence}"


def listed(names: Sequence[str], most: int = 4) -> str:
    """`A`, `A and B`, `A, B and C`, or the first few of many."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def listed_code(texts: Sequence[str], most: int = 4) -> str:
    """A list of pieces of grammar text. Those that are left out need no marks."""
    return listed([*map(as_code, texts[:most]), *texts[most:]], most)


def clipped(text: str, most: int = 120) -> str:
    return text if len(text) <= most else text[: most - 2] + " …"


def printable(text: str) -> str:
    """On one line, with an escape for each character that cannot be seen."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
