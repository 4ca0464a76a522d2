"""`cfgls analyze --why`: the evidence for a file's notation, and for its nearest rival."""

from __future__ import annotations

from collections import Counter
from typing import Any

from cfgls.cli.terminal import say
from cfgls.grammar.wording import as_code, plural
from cfgls.syntax.cfg.choice.score import Score, rarities
from cfgls.syntax.cfg.choice.surface import sample_of
from cfgls.syntax.cfg.choice.trial import NOWHERE, Token, differing_rules
from cfgls.syntax.cfg.choice.weights import CLOSE, EVIDENCE, RARITY
from cfgls.syntax.cfg.inference import weighed
from cfgls.syntax.cfg.pins import ASPECTS, pinned, pins_of, telling_apart
from cfgls.syntax.document import Document
from cfgls.syntax.reading import excerpt

_MOST_PLACES = 3


def why_record(document: Document) -> dict[str, Any]:
    """Where nothing was weighed, only the reason for that."""
    if tool := document.format.tool:
        return {"reason": f"The file is in {tool}'s format, which leaves nothing to choose."}
    choice = weighed(document.source, sample_of(document.text, pinned(document.directives)))
    if not choice:
        return {
            "reason": "NLTK loads the file, and its terminals are quoted, so it means what it means to NLTK."
        }
    best, *others = choice.scores
    sample = best.trial.document
    rivals = (score for score in others if differing_rules(sample, score.trial.document))
    if not (rival := next(rivals, None)):
        return {
            "taken": _reading(best, ""),
            "reason": "No other notation that gives other rules came near it.",
        }
    keys = telling_apart(best.notation, rival.notation)
    return {
        "taken": _reading(best, pins_of(best.notation, keys, sample.text)),
        "rival": _reading(rival, pins_of(rival.notation, keys, sample.text)),
    }


def _reading(score: Score, pins: str) -> dict[str, Any]:
    evidence = []
    for key, count in Counter(rarities(score.notation, bool(score.trial.quoted))).items():
        what = as_code(pins_of(score.notation, [key], "")) if key in ASPECTS else key
        evidence.append(_piece("rare-notation", f"Few files have {what}.", RARITY[key] * count, []))
    for finder, tokens in score.evidence.items():
        name, summary = finder.__name__.replace("_", "-"), (finder.__doc__ or "").partition("\n")[0]
        evidence.append(_piece(name, summary, EVIDENCE[finder] * len(tokens), _places(score, tokens)))
    evidence.sort(key=lambda piece: -piece["weight"])
    return {"pins": pins, "weight": score.total, "evidence": evidence}


def _piece(name: str, summary: str, weight: int, places: list[dict[str, Any]]) -> dict[str, Any]:
    return {"name": name, "summary": summary, "weight": weight, "places": places}


def _places(score: Score, tokens: list[Token]) -> list[dict[str, Any]]:
    sample = score.trial.document
    spans = sorted({token.span for token in tokens} - {NOWHERE.span})
    return [
        {"line": sample.lines.line_of(span.start) + 1, "text": sample.text[slice(*span)]} for span in spans
    ]


def show_why(document: Document, notation: str) -> None:
    record = why_record(document)
    if "taken" in record:
        _show(f"Read as {notation}", record["taken"])
    if "rival" not in record:
        say(record["reason"])
        return
    _show("Nearest rival", record["rival"])
    say(f"The lighter reading is taken, and is in doubt unless it is lighter by {CLOSE}.")
    if record["rival"]["weight"] < record["taken"]["weight"]:
        say("A rule that no other mentions counts for little in that choice, since it may be unfinished.")


def _show(heading: str, reading: dict[str, Any]) -> None:
    pins = f", with {as_code(reading['pins'])}" if reading["pins"] else ""
    say(f"{heading}{pins}. Weight against it: {reading['weight']}")
    for piece in reading["evidence"]:
        say(f"{piece['weight']:>5}  {piece['name']}: {piece['summary']}")
        places = [f"{as_code(excerpt(place['text']))} on line {place['line']}" for place in piece["places"]]
        if len(places) > _MOST_PLACES:
            places[_MOST_PLACES:] = [f"and {plural(len(places) - _MOST_PLACES, 'more place')}"]
        if places:
            say(f"       {', '.join(places)}")
    say("")
