"""Doubts from other readings: those that are nearly as good, or far better for some rule."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cfgls.syntax.cfg.choice.score import CLOSE, Score
from cfgls.syntax.cfg.choice.trial import Trial, differing_rules, excerpt
from cfgls.syntax.cfg.format import CfgFormat
from cfgls.syntax.cfg.notation import KNOWN_BARS, Notation
from cfgls.syntax.cfg.pins import differing, pin, value_of
from cfgls.syntax.document import Document
from cfgls.syntax.limits import TooLarge
from cfgls.syntax.reading import Doubt, Reading
from cfgls.syntax.text.lines import Span

# A reading that loses overall casts doubt on a rule for which it is cheaper by this much.
_FAR_BETTER = 4
# A longer file is not read a second time to see which rules differ: all are in doubt.
_MOST_REREAD = 1_000_000
# These change along with other aspects, which say more.
_SIDE_EFFECTS = ("joiners", "comments", "primes")
# What a piece of text is read as, with an aspect off and on. A list is on if it holds the text.
_MEANINGS = {
    "arrow": ("no rule", "a rule"),
    "bar": ("a terminal", "a bar between alternatives"),
    "terminator": ("a terminal", "the end of the rule"),
    "symbols": ("one symbol", "one symbol a character"),
    "ebnf": ("a terminal", "EBNF"),
    "commas": ("a terminal", "a separator"),
    "spaces": ("several symbols", "one name"),
    "quotes": ("a terminal", "a quote mark"),
    "escapes": ("a backslash and a closing quote", "an escaped quote"),
    "primes": ("a quote mark", "a prime"),
    "angles": ("several symbols", "one name"),
    "joiners": ("several symbols", "one name"),
    "comments": ("a terminal", "the start of a comment"),
    "trailing-comments": ("a terminal", "the start of a comment"),
    "empty": ("a terminal", "ε"),
    "leading-bar": ("a bar with ε before it", "layout"),
    "lines": ("going on with the line above", "beginning an alternative"),
    "weights": ("a terminal", "a weight"),
    "leading-weights": ("a symbol", "a weight"),
    "labels": ("part of the rule", "a label"),
    "actions": ("part of the rule", "an action"),
    "latex": ("plain text", "LaTeX"),
    "classes": ("a symbol in brackets", "a character class"),
    "terminals": ("notation", "a terminal"),
}


def rivals(document: Document, best: Score, others: Sequence[Score]) -> Iterator[Doubt]:
    seen: list[set[str]] = []
    for rival in sorted(others, key=lambda score: len(_keys(best.notation, score.notation))):
        keys = _keys(best.notation, rival.notation)
        names = differing_rules(best.trial.document, rival.trial.document)
        # A rival that goes further than one already in doubt would only repeat that doubt.
        if not names or any(earlier < set(keys) for earlier in seen):
            continue
        drops_unknown_bar = keys == ["bar"] and not {*KNOWN_BARS, *rival.notation.bars}.issuperset(
            best.notation.bars
        )
        lead = min(rival.total - best.total, rival.total_about(keys) - best.total_about(keys))
        if drops_unknown_bar or round(lead, 6) < CLOSE:
            names |= _past_the_sample(document, best, rival.notation)
        else:
            names = _far_better(best, rival, names) if len(keys) == 1 else set()
        if rules := document.in_order(names):
            seen.append(set(keys))
            yield _doubt(best.trial, rival.trial, keys, rules)


def _keys(ours: Notation, theirs: Notation) -> list[str]:
    """The pins that tell two notations apart. A bar takes itself out of the joiners."""
    keys = differing(ours, theirs)
    return [key for key in keys if key != "joiners" or "bar" not in keys]


def _far_better(best: Score, rival: Score, names: set[str]) -> set[str]:
    """The rules that would have chosen the rival on their own, as one with `/` for a bar beside `E / T`."""
    if not set(rival.notation.bars) <= set(KNOWN_BARS):
        return set()
    readable = names & rival.trial.rules.keys() - rival.trial.document.rules.incomplete
    # What the rival costs the file as a whole, such as its rarity, is against it in every rule.
    least = max(_FAR_BETTER, CLOSE + rival.by_rule[""] - best.by_rule[""])
    return {name for name in readable if best.by_rule.get(name, 0) - rival.by_rule.get(name, 0) >= least}


def _past_the_sample(document: Document, best: Score, rival: Notation) -> set[str]:
    if len(document.text) == len(best.trial.document.text):
        return set()
    if len(document.text) > _MOST_REREAD:
        return set(document.homes)
    try:
        return differing_rules(document, Document(document.source, Reading(CfgFormat(rival))))
    except TooLarge:
        return set(document.homes)


def _doubt(ours: Trial, theirs: Trial, keys: list[str], rules: tuple[str, ...]) -> Doubt:
    text = ours.document.text
    key = next((key for key in keys if key not in _SIDE_EFFECTS), keys[0])
    mine, other = value_of(ours.notation, key), value_of(theirs.notation, key)
    span = _first_difference(ours, theirs, rules[0])
    if key in ("trailing-comments", "bar"):
        # The mark itself, not the comment or the word that holds it.
        mark = min(set(mine) ^ set(other), default="|")
        start = max(span.start, text.find(mark, *span))
        span = Span(start, start + len(mark))
    elif key == "leading-weights":
        span = _word_at(text, ours.document.lines.start_of(ours.document.lines.line_of(span.start)))
    elif key == "lines" or span.start == span.end:
        span = _word_at(text, span.start)
    off, on = _MEANINGS[key]
    if key == "bar" and text[slice(*span)] == "||" and "||" not in ours.uses:
        off = "two bars with ε between them"
    is_on = mine if isinstance(mine, bool) else len(mine) > len(other)
    message = (
        f"{excerpt(text[slice(*span)])} is read as {on if is_on else off}, not as {off if is_on else on}"
    )
    taken, rival = (" ".join(_pin(key, trial.notation, text) for key in keys) for trial in (ours, theirs))
    return Doubt(span, message, taken, rival, rules)


def _first_difference(ours: Trial, theirs: Trial, name: str) -> Span:
    def pieces(trial: Trial) -> set[tuple[Span, str]]:
        """A symbol is the same piece whether or not it has a rule."""
        tokens = (t for w in trial.statements if w.name == name for t in (w.head, *w.body, *w.trivia))
        return {(token.span, "" if token.is_symbol else token.role) for token in tokens}

    spans = [span for span, _ in pieces(ours) ^ pieces(theirs) or pieces(ours)]
    # Of two that start together, the longer holds the other.
    return min(spans, key=lambda span: (span.start, -span.end), default=Span(0, 0))


def _word_at(text: str, position: int) -> Span:
    word = re.compile(r"\S+").search(text, position)
    return Span(*word.span()) if word else Span(position, position)


def _pin(key: str, notation: Notation, text: str) -> str:
    value = value_of(notation, key)
    if key == "empty":
        # Without the usual words that the file does not have.
        value = frozenset(word for word in value if re.search(rf"(?i)(?<!\w){re.escape(word)}(?!\w)", text))
    return pin(key, value)
