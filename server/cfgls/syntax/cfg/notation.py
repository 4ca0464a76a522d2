"""A file's notation: the one value that the reader and the printer share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

# These mean "is defined as" in any file. The others also occur in configuration files and as terminals.
CLEAR_ARROWS = ("->", "→", "-->", "::=", ":==", "⟶", "–>", "⩴")
# Without a space before them, these are part of a name.
SPACED_ARROWS = (">", "~")
ARROWS = tuple(
    sorted((*CLEAR_ARROWS, "=>", "==>", "⇒", "⟹", ":=", ":", "=", *SPACED_ARROWS), key=len, reverse=True)
)

LINE_COMMENTS = ("#", "//", "--", ";", "%")
BLOCK_COMMENTS = {"/*": "*/", "(*": "*)"}

# These are ε wherever they stand, the words and marks only as a whole alternative.
ALWAYS_EMPTY = frozenset({"ε", "ϵ", "ɛ", "𝜀", "𝜖", "epsilon", "<epsilon>", "<ε>", "<ϵ>", "\\e", "%empty"})
EMPTY_WORDS = frozenset(w for word in ("λ", "eps", "lambda", "empty") for w in (word, f"<{word}>"))
EMPTY_MARKS = frozenset("#$~∈€є")
# Some courses write these for ε, but they are terminals unless pinned.
EMPTY_IF_PINNED = frozenset({"e", "null", "nil", "@", "!", "^", "&"})


class Notation(NamedTuple):
    arrows: tuple[str, ...] = ("->",)
    terminator: str = ""
    # Each character is a symbol: `S -> aSb`.
    compact: bool = False
    ebnf: bool = False
    # Items are separated by commas, as in ISO 14977.
    commas: bool = False
    quotes: bool = True
    primes: bool = True
    # Names in angle brackets may hold spaces, and be glued to words.
    angles: bool = False
    # Punctuation that joins the parts of one name.
    joiners: str = "-/"
    comments: frozenset[str] = frozenset({"#", "//", "--"})
    trailing_comments: frozenset[str] = frozenset({"#", "//"})
    empty: frozenset[str] = EMPTY_WORDS
    # A bar before the first alternative is layout, not ε.
    leading_bar: bool = False
    # Whole numbers in brackets, and bare decimals, are weights too.
    weights: bool = False
    # Rule names that would otherwise be split up or read as ε.
    names: frozenset[str] = frozenset()


class Aspect(NamedTuple):
    """A part of the notation that a `cfgls:` comment can pin."""

    field: str
    expects: str
    parse: Callable[[str], Any]
    show: Callable[[Any], str]


def _choice(field: str, **values: object) -> Aspect:
    words = {value: word for word, value in values.items()}
    return Aspect(field, " or ".join(values), values.__getitem__, words.__getitem__)


def _list(field: str, allowed: tuple[str, ...], build: Callable[[list[str]], Any]) -> Aspect:
    def parse(text: str) -> Any:
        values = [] if text == "none" else text.lower().split(",")
        if not set(values) <= set(allowed):
            raise KeyError(text)
        return build(values)

    def show(values: Any) -> str:
        return ",".join(sorted(values) if isinstance(values, frozenset) else values) or "none"

    return Aspect(field, "none, or a list with commas out of " + " ".join(allowed), parse, show)


def _empty_spellings(values: list[str]) -> frozenset[str]:
    weak = set(values) - ALWAYS_EMPTY
    return frozenset(weak | {f"<{word}>" for word in weak} & EMPTY_WORDS)


_EMPTY = _list(
    "empty",
    ("ε", "epsilon", *sorted(EMPTY_WORDS), *sorted(EMPTY_MARKS | EMPTY_IF_PINNED)),
    build=_empty_spellings,
)._replace(
    show=lambda words: ",".join(sorted(w for w in words if w.strip("<>") not in words - {w})) or "none"
)

ASPECTS = {
    "arrow": _list("arrows", ARROWS, lambda arrows: tuple(arrows) or ("->",)),
    "terminator": _choice("terminator", **{"none": "", ";": ";", ".": "."}),
    "symbols": _choice("compact", compact=True, words=False),
    "ebnf": _choice("ebnf", on=True, off=False),
    "commas": _choice("commas", separate=True, terminal=False),
    "quotes": _choice("quotes", on=True, off=False),
    "primes": _choice("primes", on=True, off=False),
    "angles": _choice("angles", on=True, off=False),
    "joiners": _list("joiners", tuple("-/^<>"), lambda marks: "".join(sorted(marks))),
    "comments": _list("comments", (*LINE_COMMENTS, *BLOCK_COMMENTS), frozenset),
    "trailing-comments": _list("trailing_comments", LINE_COMMENTS, frozenset),
    "empty": _EMPTY,
    "leading-bar": _choice("leading_bar", layout=True, empty=False),
    "weights": _choice("weights", on=True, off=False),
}


def pin(key: str, value: Any) -> str:
    """The `key=value` that pins an aspect."""
    return f"{key}={ASPECTS[key].show(value)}"


def describe(notation: Notation) -> dict[str, str]:
    """Every aspect, with the value that would pin it."""
    return {key: aspect.show(getattr(notation, aspect.field)) for key, aspect in ASPECTS.items()}
