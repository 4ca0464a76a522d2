"""Doubts from other readings: those that are nearly as good, or far better for some rule."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cfgls.grammar.wording import as_code
from cfgls.syntax.cfg.choice.score import Score
from cfgls.syntax.cfg.choice.trial import Trial, differing_rules
from cfgls.syntax.cfg.choice.weights import CLOSE, STRONG
from cfgls.syntax.cfg.doubts.meanings import Step, meanings_in
from cfgls.syntax.cfg.format import CfgFormat
from cfgls.syntax.cfg.notation import KNOWN_BARS, Notation
from cfgls.syntax.cfg.pins import pins_of, telling_apart, value_of
from cfgls.syntax.document import Document
from cfgls.syntax.limits import TooLarge
from cfgls.syntax.reading import Doubt, Option, Reading, excerpt
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import END

# A longer file is not read a second time to see which rules differ: all are in doubt.
_MOST_REREAD = 1_000_000
# These change along with other aspects, which say more.
_SIDE_EFFECTS = ("joiners", "comments", "primes")


def rivals(document: Document, best: Score, others: Sequence[Score]) -> Iterator[tuple[Doubt, list[Step]]]:
    seen: list[set[str]] = []
    for rival in sorted(others, key=lambda score: len(telling_apart(best.notation, score.notation))):
        keys = telling_apart(best.notation, rival.notation)
        names = differing_rules(best.trial.document, rival.trial.document)
        # A rival that goes further than one already in doubt would only repeat that doubt.
        if not names or not rival.trial.statements or any(earlier < set(keys) for earlier in seen):
            continue
        drops_unknown_bar = keys == ["bar"] and set(best.notation.bars) - {*KNOWN_BARS, *rival.notation.bars}
        if drops_unknown_bar or rival.total - best.total < CLOSE:
            names |= _past_the_sample(document, best, rival.notation)
        else:
            names = _far_better(best, rival, names) if len(keys) == 1 else set()
        if rules := document.in_order(names):
            seen.append(set(keys))
            yield _doubt(best.trial, rival.trial, keys, rules)


def _far_better(best: Score, rival: Score, names: set[str]) -> set[str]:
    """The rules that would have chosen the rival on their own, as one with `/` for a bar beside `E / T`."""
    if not set(rival.notation.bars) <= set(KNOWN_BARS):
        return set()
    readable = names & rival.trial.rules.keys() - rival.trial.document.rules.incomplete
    # What the rival costs the file as a whole, such as its rarity, is against it in every rule.
    least = max(STRONG, CLOSE + rival.by_rule[""] - best.by_rule[""])
    return {name for name in readable if best.by_rule[name] - rival.by_rule[name] >= least}


def _past_the_sample(document: Document, best: Score, rival: Notation) -> set[str]:
    if len(document.text) == len(best.trial.document.text):
        return set()
    if len(document.text) > _MOST_REREAD:
        return set(document.homes)
    try:
        return differing_rules(document, Document(document.source, Reading(CfgFormat(rival))))
    except TooLarge:
        return set(document.homes)


def _doubt(ours: Trial, theirs: Trial, keys: list[str], rules: tuple[str, ...]) -> tuple[Doubt, list[Step]]:
    text = ours.document.text
    key = next((key for key in keys if key not in _SIDE_EFFECTS), keys[0])
    span = _first_difference(ours, theirs, rules[0])
    if key in ("trailing-comments", "bar"):
        # The mark itself, not the comment or the word that holds it.
        mark = min(set(value_of(ours.notation, key)) ^ set(value_of(theirs.notation, key)), default="|")
        start = max(span.start, text.find(mark, *span))
        span = Span(start, start + len(mark))
    elif key == "terminator":
        span = min((end.span for end in (*ours.tokens(END), *theirs.tokens(END))), default=span)
    elif key == "leading-weights":
        span = _word_at(text, ours.document.lines.start_of(ours.document.lines.line_of(span.start)))
    elif key == "lines" or span.start == span.end:
        span = _word_at(text, span.start)
    shown = as_code(excerpt(text[slice(*span)]))
    taken, other = meanings_in(ours.notation, theirs.notation, key, text[slice(*span)])
    if key == "bar" and text[slice(*span)] == "||" and "||" not in (*ours.uses, *ours.notation.bars):
        taken = "two bars with ε between"
    message = f"{shown} is read as {taken.partition(',')[0]}, but it may be {other.partition(',')[0]}"
    kept = Option(f"{shown} is {taken}", pins_of(ours.notation, keys, text), ours.document.reading.format)
    step = Step(text[slice(*span)], f"{shown} is {other}", theirs.notation)
    return Doubt(span, message, kept, (), rules), [step]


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
