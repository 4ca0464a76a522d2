"""What a piece of text can mean, in the author's terms, and the notation in which it means that."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from cfgls.grammar.wording import as_code
from cfgls.syntax.cfg.choice.evidence.lookalikes import FOREIGN_QUOTES
from cfgls.syntax.cfg.choice.trial import MARK, OPERANDS, WORD, Trial
from cfgls.syntax.cfg.doubts.oddities.empties import LONE_TERMINALS
from cfgls.syntax.cfg.notation import CLEAR_ARROWS, KNOWN_BARS, Notation
from cfgls.syntax.cfg.pins import ASPECTS, can_be_bar, value_of
from cfgls.syntax.reading import excerpt
from cfgls.syntax.tokens import REPEATS

# What a text is with an aspect off, and with it on. A list is on if it holds the text.
MEANINGS = {
    "arrow": ("no rule", "a rule"),
    "bar": ("a terminal", "a bar between alternatives"),
    "terminator": ("a terminal", "the end of the rule"),
    "symbols": ("one symbol", "a symbol for each character"),
    "ebnf": ("a terminal, as all brackets and operators are", "EBNF"),
    "commas": ("a terminal", "only there to part symbols"),
    "separator": ("a terminal", "only there to part symbols"),
    "spaces": ("several symbols", "one name"),
    "quotes": ("text with no quoting", "a quote mark"),
    "quote-marks": ("a terminal", "a quote mark"),
    "escapes": ("a backslash and a closing quote", "an escaped quote"),
    "primes": ("a quote mark", "a prime"),
    "angles": ("several symbols", "one name"),
    "prose": ("several symbols", "one terminal"),
    "joiners": ("several symbols", "one name"),
    "sigils": ("a terminal and a name", "one symbol"),
    "optional": ("a terminal", "the mark of an optional symbol"),
    "zero-or-more": ("a terminal", "the mark of zero or more"),
    "one-or-more": ("a terminal", "the mark of one or more"),
    "comments": ("a terminal", "the start of a comment"),
    "trailing-comments": ("a terminal", "the start of a comment"),
    "empty": ("a terminal", "ε"),
    "leading-bar": ("a bar with ε before it", "only layout"),
    "lines": ("more of the line above", "the start of an alternative"),
    "weights": ("a terminal", "a weight"),
    "leading-weights": ("a symbol", "a weight"),
    "labels": ("part of the rule", "a label"),
    "actions": ("part of the rule", "an action"),
    "latex": ("plain text", "LaTeX"),
    "classes": ("a symbol in brackets", "a character class"),
    "terminals": ("EBNF", "a terminal"),
}
_CLOSING_QUOTES = dict(zip("«‹「『⟦⌜<", "»›」』⟧⌝>", strict=True))


class Step(NamedTuple):
    """Another meaning for a text, and the notation in which it has that."""

    text: str
    title: str
    notation: Notation


def meanings_in(notation: Notation, other: Notation, aspect: str, text: str) -> tuple[str, str]:
    """What a text is in each of two notations that differ in an aspect."""
    off, on = MEANINGS[aspect]
    if text == "|" and aspect == "terminals":
        off = "a bar between alternatives"
    elif text == "||" and aspect == "terminals":
        off = "two bars with ε between"
    value = value_of(notation, aspect)
    is_on = value if isinstance(value, bool) else len(value) > len(value_of(other, aspect))
    return (on, off) if is_on else (off, on)


def by_place(trial: Trial, text: str) -> Iterator[str]:
    """The aspects that could give a terminal a meaning, to go by where it stands."""
    uses, statements = trial.uses[text], trial.statements
    bodies = (written.right_side for written in statements)
    ends = sum(body[-1].text == text for body in bodies if body)
    alone = sum(len(tokens) == 1 and tokens[0].text == text for tokens in trial.alternatives)
    if trial.role(text) == MARK and ends * 2 > len(statements):
        yield "terminator"
    elif trial.role(text) in (MARK, WORD) and alone * 2 >= uses > 0:
        if text not in LONE_TERMINALS:
            yield "empty"
    elif can_be_bar(text) and text not in ("|", *FOREIGN_QUOTES, *REPEATS, *CLEAR_ARROWS):
        pairs = [(a.role, b.role) for tokens in trial.alternatives for a, b in pairwise(tokens)]
        if sum(one in OPERANDS and other in OPERANDS for one, other in pairs) * 2 < uses > 1:
            yield "separator"
        if text in KNOWN_BARS or not (trial.has_plain_bars or trial.notation.bars):
            yield "bar"


def reinterpreted(notation: Notation, meaning: str, text: str) -> Iterator[Step]:
    """`meaning` is an aspect, or `prefix` or `suffix` for whichever aspect suits the mark."""
    if meaning in ("prefix", "suffix"):
        affix = re.sub(r"^\w*?(?=[-_]?(?:opt|Opt|ₒₚₜ)$|\^)", "", text, count=1)
        for aspect in _counts(affix):
            yield from _changed(notation, aspect, f"{affix}x" if meaning == "prefix" else f"x{affix}", affix)
    elif meaning == "terminator":
        # In `;;` the second is the terminator already.
        yield from _changed(notation, meaning, text + notation.terminator, text + notation.terminator)
    else:
        yield from _changed(notation, meaning, text, text)


def _changed(notation: Notation, meaning: str, text: str, shown: str) -> Iterator[Step]:
    value = value_of(notation, meaning)
    if meaning == "ebnf" and text in notation.terminals:
        meaning, value = "terminals", notation.terminals - {text}
    elif isinstance(value, bool):
        value = not value
    elif isinstance(value, str):
        value = text
    elif meaning == "quote-marks":
        value = (*value, text + _CLOSING_QUOTES.get(text, text))
    else:
        value = type(value)([*value, text.lower() if meaning == "empty" else text])
    field, _, parse, show = ASPECTS[meaning]
    try:
        changed = notation._replace(**{field: parse(show(value))})
    except KeyError:
        # No pin can say that.
        return
    title = f"{as_code(excerpt(shown))} is {meanings_in(changed, notation, meaning, shown)[0]}"
    yield Step(shown, title, changed.with_bars(changed.bars))


def _counts(affix: str) -> tuple[str, ...]:
    if re.search(r"(?i)\?|opt|ₒₚₜ", affix):
        return ("optional",)
    if re.search("[*∗⋆]", affix):
        return ("zero-or-more",)
    return ("one-or-more",) if re.search("[+⁺]", affix) else ("zero-or-more", "one-or-more")
