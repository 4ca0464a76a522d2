"""The aspects of a notation as `cfgls:` comments write them: `# cfgls: symbols=compact bar=/`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from cfgls.syntax.cfg.notation import (
    ALWAYS_EMPTY,
    BAR_WORDS,
    EBNF_MARKS,
    EMPTY_MARKS,
    EMPTY_WORDS,
    LINE_COMMENTS,
    NO_ARROW,
    RARELY_EMPTY,
    Notation,
)
from cfgls.syntax.cfg.patterns import ARROW_LIKE
from cfgls.syntax.directives import BLOCK_COMMENTS, Directive

# What cannot stand for itself in a list with commas and no spaces.
_SPELT = {",": "comma", NO_ARROW: "space"}
_MEANT = {word: text for text, word in _SPELT.items()}
# Within a longer text it is written as in a URL, and so is what would pass for such a code or for a new pin.
_UNSAFE = re.compile(r"[\s,]|%(?=[0-9A-F]{2})|(?<=[\w-])=|^(?=(?:none|comma|space)$).")


class Aspect(NamedTuple):
    field: str
    expects: str
    # Raises `KeyError`.
    parse: Callable[[str], Any]
    show: Callable[[Any], str]


def _choice(field: str, **values: object) -> Aspect:
    words = {value: word for word, value in values.items()}
    return Aspect(field, " or ".join(values), values.__getitem__, words.__getitem__)


def _switch(field: str) -> Aspect:
    return _choice(field, on=True, off=False)


def _shown(values: Iterable[str]) -> str:
    ordered = sorted(values) if isinstance(values, frozenset) else values
    return ",".join(_SPELT.get(value) or _UNSAFE.sub(_encoded, value) for value in ordered) or "none"


def _encoded(character: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in character[0].encode())


def _decoded(text: str) -> str:
    codes = re.compile("(?:%[0-9A-F]{2})+")
    return codes.sub(lambda run: bytes.fromhex(run[0].replace("%", "")).decode(errors="replace"), text)


def _list(
    field: str, what: str, allows: Callable[[str], object], build: Callable[[list[str]], Any]
) -> Aspect:
    def parse(text: str) -> Any:
        given = [] if text == "none" else text.split(",")
        values = [_MEANT[value] if value in _MEANT else _decoded(value) for value in given]
        if not all(given) or not all(map(allows, values)):
            raise KeyError(text)
        return build(values)

    return Aspect(field, f"none, or a list with commas {what}", parse, _shown)


def _out_of(field: str, allowed: tuple[str, ...], build: Callable[[list[str]], Any]) -> Aspect:
    return _list(field, "out of " + " ".join(allowed), allowed.__contains__, build)


def _one_mark(field: str, example: str) -> Aspect:
    def parse(text: str) -> str:
        mark = "" if text == "none" else _MEANT.get(text) or _decoded(text)
        if text != "none" and not is_mark(mark):
            raise KeyError(text)
        return mark

    return Aspect(
        field, f"none, or a mark such as {example}", parse, lambda mark: _shown(filter(None, [mark]))
    )


def _affixes(field: str) -> Aspect:
    form = re.compile(r"x[^\s|]+|[^\w\s|]+x")
    return _list(field, "of forms with an x for the symbol, such as x_opt or *x", form.fullmatch, tuple)


def is_mark(text: str) -> bool:
    """Whether a text can be given a meaning of its own, such as that of a bar or a terminator."""
    return bool(re.fullmatch(r"[^\w\s'\"()\[\]{}]{1,2}", text))


def can_be_empty(text: str) -> bool:
    """Whether a terminal is something that people write for ε."""
    word = text.lower()
    is_sign = len(word) == 1 and not word.isalnum() and word not in "|,;:.=+<>()[]{}"
    return is_sign or any(word in known for known in (EMPTY_WORDS, EMPTY_MARKS, RARELY_EMPTY))


def can_be_bar(text: str) -> bool:
    return text in BAR_WORDS or is_mark(text)


def _empty_spellings(values: list[str]) -> frozenset[str]:
    weak = {value.lower() for value in values} - ALWAYS_EMPTY
    return frozenset(weak | {form for word in weak for form in (f"<{word}>", f"\\{word}")} & EMPTY_WORDS)


ASPECTS = {
    "arrow": _list(
        "arrows",
        "of arrows such as -> ::= : or space",
        lambda arrow: arrow == NO_ARROW or re.fullmatch(ARROW_LIKE, arrow),
        lambda arrows: tuple(arrows) or ("->",),
    ),
    "bar": _list(
        "bars", "of marks such as | / ||", can_be_bar, lambda bars: tuple(bar for bar in bars if bar != "|")
    )._replace(show=lambda bars: _shown(bars or "|")),
    "terminator": _one_mark("terminator", "; or ."),
    "symbols": _choice("compact", compact=True, words=False),
    "ebnf": _switch("ebnf"),
    "commas": _choice("commas", separate=True, terminal=False),
    "separator": _one_mark("separator", ". or &"),
    "spaces": _choice("spaced_names", join=True, separate=False),
    "quotes": _switch("quotes"),
    "quote-marks": _list("quote_marks", "of pairs such as «»", re.compile(r"[^\w\s]{2}").fullmatch, tuple),
    "escapes": _switch("escapes"),
    "primes": _switch("primes"),
    "angles": _switch("angles"),
    "prose": _switch("prose"),
    "joiners": _out_of("joiners", tuple("-/^<>"), lambda marks: "".join(sorted(marks))),
    "sigils": _switch("sigils"),
    "optional": _affixes("optional"),
    "zero-or-more": _affixes("zero_or_more"),
    "one-or-more": _affixes("one_or_more"),
    "comments": _list(
        "comments",
        "of markers such as # // /*",
        lambda mark: is_mark(mark) or mark in BLOCK_COMMENTS,
        frozenset,
    ),
    "trailing-comments": _list(
        "trailing_comments",
        "of markers such as # // --",
        lambda mark: is_mark(mark) and mark not in BLOCK_COMMENTS,
        frozenset,
    ),
    "empty": _list(
        "empty",
        "of marks or words",
        lambda word: word not in ("|", ","),
        _empty_spellings,
    )._replace(show=lambda words: _shown(frozenset(w for w in words if w.strip("<>\\") not in words - {w}))),
    "leading-bar": _choice("leading_bar", layout=True, empty=False),
    "lines": _choice("line_alternatives", alternatives=True, sequence=False),
    "weights": _switch("weights"),
    "leading-weights": _switch("leading_weights"),
    "labels": _switch("labels"),
    "actions": _switch("actions"),
    "latex": _switch("latex"),
    "classes": _list("classes", "of what stands in the brackets", re.compile(r"\w+").fullmatch, frozenset),
    "terminals": _list("terminals", "of marks", bool, frozenset),
}


def value_of(notation: Notation, key: str) -> Any:
    return getattr(notation, ASPECTS[key].field)


def pin(key: str, value: Any) -> str:
    """The `key=value` that pins an aspect."""
    return f"{key}={ASPECTS[key].show(value)}"


def pinned(directives: Iterable[Directive]) -> dict[str, Any]:
    """The last pin of an aspect counts, but `terminals` add up."""
    pins: dict[str, Any] = {}
    for key, text, _ in directives:
        try:
            value = ASPECTS[key].parse(text)
        except KeyError:
            # Reported with the other settings.
            continue
        pins[key] = value | pins[key] if key == "terminals" and key in pins else value
    return pins


def with_pins(notation: Notation, pins: dict[str, Any]) -> Notation:
    """A pin about a mark says what the mark is, so no other meaning is inferred for it."""
    settled = {*pins.get("terminals", ()), *"/" * ("joiners" in pins), *pins.get("joiners", "")}
    settled.update(pins.get("trailing-comments", ()), [pins.get("terminator"), pins.get("separator")])
    settled.update(LINE_COMMENTS if "comments" in pins or "trailing-comments" in pins else ())
    notation = notation._replace(
        bars=tuple(bar for bar in notation.bars if bar not in settled),
        labels=notation.labels and "weights" not in pins,
        prose=notation.prose and "angles" not in pins,
        terminals=notation.terminals - set("".join(EBNF_MARKS)) if "ebnf" in pins else notation.terminals,
    )
    notation = notation._replace(**{ASPECTS[key].field: value for key, value in pins.items()})
    if notation.terminator and "comments" not in pins:
        notation = notation._replace(comments=notation.comments - {notation.terminator})
    return notation.with_bars(notation.bars)


def pins_of(notation: Notation, keys: Iterable[str], text: str) -> str:
    """The pins that hold some aspects as they are, in a file with that text."""
    keys = list(keys)
    # Pinning `ebnf` says that all its marks are notation, unless they are listed too.
    if "ebnf" in keys and "terminals" not in keys and notation.terminals:
        keys.append("terminals")
    # Without the usual words for ε that the file does not have.
    spellings = (word for word in notation.empty if re.search(rf"(?i)(?<!\w){re.escape(word)}(?!\w)", text))
    return " ".join(
        pin(key, frozenset(spellings) if key == "empty" else value_of(notation, key)) for key in keys
    )


def telling_apart(one: Notation, other: Notation) -> list[str]:
    """The pins that it takes. A bar takes itself out of the joiners."""
    keys = differing(one, other)
    if one.ebnf and set(other.ebnf_marks) > set(one.ebnf_marks):
        # That a mark is not listed as a terminal does not yet say that it is EBNF.
        keys.append("ebnf")
    return [key for key in keys if key != "joiners" or "bar" not in keys]


def differing(one: Notation, other: Notation) -> list[str]:
    return [key for key in ASPECTS if value_of(one, key) != value_of(other, key)]
