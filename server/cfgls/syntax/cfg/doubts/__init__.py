"""What stays unsure about the reading that was chosen, and which rules that concerns.

A doubt comes from one of the `rivals`, a reading that weighs little more, or from one of the `suspects`, text
that looks like notation. Its `options` give that text one of the other `meanings`.
"""

from __future__ import annotations

from itertools import chain, starmap
from typing import Any

from cfgls.syntax.cfg.choice.search import Choice
from cfgls.syntax.cfg.doubts.meanings import Step
from cfgls.syntax.cfg.doubts.options import Options
from cfgls.syntax.cfg.doubts.rivals import rivals
from cfgls.syntax.cfg.doubts.suspects import suspects
from cfgls.syntax.cfg.pins import pin, pinned
from cfgls.syntax.directives import find_directives
from cfgls.syntax.document import Document
from cfgls.syntax.reading import Doubt, Option, pin_keys

_STYLE = {"arrow", "bar", "leading-bar", "lines", "terminator", "symbols", "commas", "separator", "empty"}


def doubts(document: Document, choice: Choice, pins: dict[str, Any]) -> tuple[Doubt, ...]:
    """One for each cause, with the pins that settle all of it."""
    best, *others = choice.scores
    causes: list[tuple[Doubt, list[Step]]] = []
    for doubt, steps in chain(rivals(document, best, others), suspects(document, best.trial, pins)):
        for index, (earlier, earlier_steps) in enumerate(causes):
            if _has_same_cause(earlier, doubt):
                causes[index] = _merged(document, earlier, doubt), earlier_steps + steps
                break
        else:
            causes.append((doubt, steps))
    if not causes:
        return ()
    causes.sort(key=lambda cause: cause[0].span)
    options = Options(best, pins)
    offers = [options.for_doubt(steps) for _, steps in causes]
    offers[0] += [whole for whole in options.whole() if not any(whole in offered for offered in offers)]
    return tuple(_offering(doubt, offered) for (doubt, _), offered in zip(causes, offers, strict=True))


def _offering(doubt: Doubt, others: list[Option]) -> Doubt:
    pins = " ".join(option.pins for option in (doubt.kept, *others[:1]))
    return doubt._replace(others=tuple(others), is_about_style=not _STYLE.isdisjoint(pin_keys(pins)))


def _has_same_cause(one: Doubt, other: Doubt) -> bool:
    overlap = one.span.start < other.span.end and other.span.start < one.span.end
    return overlap or not pin_keys(one.kept.pins).isdisjoint(pin_keys(other.kept.pins))


def _merged(document: Document, first: Doubt, second: Doubt) -> Doubt:
    # Of two pins for one aspect the later counts, but terminals add up.
    pins = pinned(find_directives(f"# cfgls: {first.kept.pins} {second.kept.pins}"))
    kept = first.kept._replace(pins=" ".join(starmap(pin, pins.items())))
    return first._replace(kept=kept, rules=document.in_order({*first.rules, *second.rules}))
