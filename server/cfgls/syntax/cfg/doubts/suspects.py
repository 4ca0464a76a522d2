"""Doubts from text that looks like notation, each with the other meanings that a pin can give it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from cfgls.grammar.wording import as_code, listed
from cfgls.syntax.cfg.choice.evidence import lookalikes
from cfgls.syntax.cfg.choice.trial import MARK, WORD, Finder, Token, Trial
from cfgls.syntax.cfg.doubts.meanings import Step, by_place, reinterpreted
from cfgls.syntax.cfg.doubts.suspicions import SUSPICIONS, Suspicion
from cfgls.syntax.cfg.notation import KNOWN_BARS, LINE_COMMENTS
from cfgls.syntax.cfg.pins import pins_of
from cfgls.syntax.document import Document
from cfgls.syntax.reading import Doubt, Option, excerpt
from cfgls.syntax.tokens import CLOSERS, OPENERS, REPEATS

# Past the sample, this many blocks with new marks are looked at.
_MOST_LATE_BLOCKS = 200
# Other meanings are looked for in so many texts.
_MOST_TEXTS = 12
# A pin of one of these aspects says what the marks are, too.
_MARKS_OF = {
    "ebnf": tuple(OPENERS + CLOSERS + REPEATS),
    "commas": (",",),
    "terminator": (";", "."),
    "bar": KNOWN_BARS,
    "trailing-comments": LINE_COMMENTS,
}
Places = list[tuple[Suspicion, Token]]


def suspects(document: Document, sample: Trial, pins: dict[str, Any]) -> Iterator[tuple[Doubt, list[Step]]]:
    """One doubt for each suspicion, at its first place."""
    places = places_in(sample, pins)
    if len(sample.document.text) < len(document.text):
        finders = (*lookalikes.ANYWHERE, lookalikes.bare_mark, lookalikes.marked_word)
        places += places_in(_past_the_sample(document, sample), pins, finders)
    by_suspicion: dict[Suspicion, Places] = {}
    for suspicion, token in places:
        by_suspicion.setdefault(suspicion, []).append((suspicion, token))
    for suspicion, its_places in by_suspicion.items():
        tokens = sorted((token for _, token in its_places), key=lambda token: token.span)
        yield _doubt(document, sample, suspicion, tokens), steps_for(sample, its_places)


def places_in(trial: Trial, pins: dict[str, Any], finders: Iterable[Finder] = SUSPICIONS) -> Places:
    places = ((SUSPICIONS[finder], token) for finder in finders for token in finder(trial))
    return [(suspicion, token) for suspicion, token in places if not _is_settled(suspicion, token.text, pins)]


def steps_for(trial: Trial, places: Places) -> list[Step]:
    steps: list[Step] = []
    for suspicion, text in islice(dict.fromkeys((s, token.text) for s, token in places), _MOST_TEXTS):
        meanings = [
            *suspicion.meanings,
            *(by_place(trial, text) if suspicion.read_as == "a terminal" else ()),
        ]
        steps += (step for meaning in meanings for step in reinterpreted(trial.notation, meaning, text))
    return list(dict.fromkeys(steps))


def _is_settled(suspicion: Suspicion, text: str, pins: dict[str, Any]) -> bool:
    if text in pins.get("terminals", ()):
        return True
    if suspicion.aspect != "terminals":
        return suspicion.aspect in pins
    # A pin that lists the bars, or the spellings of ε, says that nothing else is one.
    if suspicion.meanings in (("bar",), ("empty",)) and suspicion.meanings[0] in pins:
        return True
    return any(key in pins and text in its_marks for key, its_marks in _MARKS_OF.items())


def _doubt(document: Document, sample: Trial, suspicion: Suspicion, tokens: list[Token]) -> Doubt:
    notation, texts = sample.notation, list(dict.fromkeys(token.text for token in tokens))
    shown = [as_code(excerpt(document.text[slice(*tokens[0].span)]))]
    # If a terminal is notation here, it is wherever it stands. Brackets are judged pair by pair.
    anywhere = (
        set(texts).difference(OPENERS + CLOSERS) if suspicion.aspect not in ("lines", "arrow") else set()
    )
    users = {name for name, rule in document.rules.rules.items() if not anywhere.isdisjoint(rule.symbols)}
    message = f"{shown[0]} is read as {suspicion.read_as}, though {suspicion.though}"
    title = f"{shown[0]} is {suspicion.read_as}"
    keys = [suspicion.aspect]
    if suspicion.aspect == "terminals":
        # A `+` that lacks an operand is a terminal only there, which the pin of EBNF confirms.
        terminals = set(map(str, texts)).difference(notation.ebnf_marks)
        notation = notation._replace(terminals=notation.terminals | terminals)
        keys = [key for key, marks in (("terminals", terminals), ("ebnf", set(texts) - terminals)) if marks]
        if more := [as_code(excerpt(text)) for text in texts[1:]]:
            message += f". The same goes for {listed(more)}"
            title = f"{listed(shown + more)} are terminals"
    kept = Option(title, pins_of(notation, keys, document.text), document.reading.format)
    return Doubt(tokens[0].span, message, kept, (), document.in_order(users | {t.rule for t in tokens}))


def _past_the_sample(document: Document, sample: Trial) -> Trial:
    """The first blocks with marks that the sample does not have."""
    role, known = Trial(document, sample.markers, ()).role, set(sample.uses)
    blocks = []
    for name, rule in document.rules.rules.items():
        # The cheap test first: nearly all new symbols are plain words.
        new = [
            s for s in rule.symbols - known if not s.replace("_", "").isalnum() and role(s) in (MARK, WORD)
        ]
        known |= rule.symbols
        if new:
            blocks += [block for block in document.homes[name] if any(s in block.text for s in new)]
    late = Trial(document, sample.markers, list(dict.fromkeys(blocks))[:_MOST_LATE_BLOCKS])
    # Whether the file quotes its terminals is for the sample to say.
    late.uses.update(sample.uses)
    return late
