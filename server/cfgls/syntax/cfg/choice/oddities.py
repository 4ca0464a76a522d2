"""Doubts from text that looks like notation, in the reading that was chosen."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from cfgls.syntax.cfg.choice.costs import marks
from cfgls.syntax.cfg.choice.score import Score
from cfgls.syntax.cfg.choice.trial import MARK, WORD, Oddity, Trial, excerpt
from cfgls.syntax.cfg.notation import KNOWN_BARS, LINE_COMMENTS
from cfgls.syntax.cfg.pins import pin, value_of
from cfgls.syntax.document import Document
from cfgls.syntax.reading import Doubt
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import CLOSERS, OPENERS, REPEATS

# Past the sample, this many blocks with new marks are looked at.
_MOST_LATE_BLOCKS = 200
# A pin of one of these aspects says what the marks are, too.
_MARKS_OF = {
    "ebnf": tuple(OPENERS + CLOSERS + REPEATS),
    "commas": (",",),
    "terminator": (";", "."),
    "bar": KNOWN_BARS,
    "trailing-comments": LINE_COMMENTS,
}
Places = list[tuple[str, Oddity]]


def odd_text(document: Document, best: Score, pins: dict[str, Any]) -> Iterator[Doubt]:
    """One doubt for each kind of oddity, at its first place."""
    # Of several things that are odd about one token, one is enough.
    by_token: dict[Span, tuple[str, Oddity]] = {}
    for rule, oddity in [*best.oddities, *_past_the_sample(document, best.trial)]:
        if not _is_settled(oddity, pins):
            by_token.setdefault(oddity.token.span, (rule, oddity))
    kinds: dict[str, Places] = {}
    for _, (rule, oddity) in sorted(by_token.items()):
        kinds.setdefault(oddity.message if oddity.key == "terminals" else oddity.key, []).append(
            (rule, oddity)
        )
    return (_doubt(document, best, places) for places in kinds.values())


def _is_settled(oddity: Oddity, pins: dict[str, Any]) -> bool:
    text = oddity.token.text
    if text in pins.get("terminals", ()):
        return True
    if oddity.key != "terminals":
        return oddity.key in pins
    if isinstance(oddity.other, tuple) and oddity.other[0] in pins:
        # A pin that lists the bars, or the spellings of ε, says that nothing else is one.
        return True
    return any(key in pins and text in own for key, own in _MARKS_OF.items())


def _doubt(document: Document, best: Score, places: Places) -> Doubt:
    token, message, key, other = places[0][1]
    texts = frozenset(str(oddity.token.text) for _, oddity in places)
    # If a terminal is notation here, it is wherever it stands. Brackets are judged pair by pair.
    anywhere = texts.difference(OPENERS + CLOSERS) if key not in ("lines", "arrow") else frozenset()
    users = {name for name, rule in document.rules.rules.items() if not anywhere.isdisjoint(rule.symbols)}
    message = f"{excerpt(token.text)} {message}"
    if key == "terminals" and len(texts) > 1:
        message += f". The same goes for {excerpt(' '.join(sorted(texts - {token.text})))}"
    taken = pin(key, texts if key == "terminals" else value_of(best.notation, key))
    rival = "" if other is None else pin(*other) if isinstance(other, tuple) else pin(key, other)
    return Doubt(token.span, message, taken, rival, document.in_order(users | {rule for rule, _ in places}))


def _past_the_sample(document: Document, sample: Trial) -> Places:
    """From the first blocks with marks that the sample does not have."""
    if len(sample.document.text) == len(document.text):
        return []
    role, known = Trial(document, sample.markers, ()).role, set(sample.uses)
    blocks = []
    for name, rule in document.rules.rules.items():
        # The cheap test first: nearly all new symbols are plain words.
        new = [
            s for s in rule.symbols - known if not s.replace("_", "").isalnum() and role(s) in (MARK, WORD)
        ]
        known |= rule.symbols
        blocks += (
            [block for block in document.homes[name] if any(s in block.text for s in new)] if new else []
        )
    late = Trial(document, sample.markers, list(dict.fromkeys(blocks))[:_MOST_LATE_BLOCKS])
    # Whether the file quotes its terminals is for the sample to say.
    late.uses.update(sample.uses)
    return [(rule, oddity) for costs in marks.COSTS for _, rule, oddity in costs(late) if oddity]
