"""What stays unsure about the reading that was chosen, and which rules that concerns."""

from __future__ import annotations

from itertools import chain
from typing import Any

from cfgls.syntax.cfg.choice.oddities import odd_text
from cfgls.syntax.cfg.choice.rivals import rivals
from cfgls.syntax.cfg.choice.search import Choice
from cfgls.syntax.document import Document
from cfgls.syntax.reading import Doubt, pin_keys


def doubts(document: Document, choice: Choice, pins: dict[str, Any]) -> tuple[Doubt, ...]:
    """One for each cause, with the pins that settle all of it."""
    best, *others = choice.scores
    found: list[Doubt] = []
    for doubt in chain(rivals(document, best, others), odd_text(document, best, pins)):
        same = next((index for index, earlier in enumerate(found) if _has_same_cause(earlier, doubt)), None)
        if same is None:
            found.append(doubt)
        else:
            found[same] = _merged(document, found[same], doubt)
    return tuple(sorted(found))


def _has_same_cause(one: Doubt, other: Doubt) -> bool:
    overlap = one.span.start < other.span.end and other.span.start < one.span.end
    return overlap or not pin_keys(one.taken).isdisjoint(pin_keys(other.taken))


def _merged(document: Document, first: Doubt, second: Doubt) -> Doubt:
    more = [pin for pin in second.taken.split() if pin_keys(pin).isdisjoint(pin_keys(first.taken))]
    rules = document.in_order({*first.rules, *second.rules})
    return first._replace(
        taken=" ".join([first.taken, *more]), other=first.other or second.other, rules=rules
    )
