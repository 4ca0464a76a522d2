"""A `.cfg` file under the reading that is likeliest, with the doubts that remain."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cfgls.syntax.cfg import nltk
from cfgls.syntax.cfg.choice.surface import Surface, sample_of
from cfgls.syntax.cfg.format import CfgFormat
from cfgls.syntax.cfg.pins import pinned, with_pins
from cfgls.syntax.document import Document
from cfgls.syntax.outline import Source
from cfgls.syntax.reading import Reading

if TYPE_CHECKING:
    from cfgls.syntax.cfg.choice.search import Choice


def read(source: Source, previous: Document | None) -> Document:
    pins = pinned(source.directives)
    surface = sample_of(source.text, pins)
    if not (choice := weighed(source, surface)):
        return Document(source, Reading(CfgFormat(with_pins(surface.for_nltk(source.text), pins))), previous)
    from cfgls.syntax.cfg.doubts import doubts

    reading = Reading(CfgFormat(choice.notation), refusal=choice.refusal)
    document = Document(source, reading, previous)
    if choice.refusal:
        return document
    return document.with_reading(reading._replace(doubts=doubts(document, choice, pins)))


def weighed(source: Source, surface: Surface) -> Choice | None:
    """None for a file that means what it means to NLTK, which leaves nothing to weigh."""
    if surface.quotes and "\0" not in surface.text and nltk.means_what_it_says(source.text):
        return None
    from cfgls.syntax.cfg.choice.search import choose

    return choose(surface, tuple(pinned(source.directives).items()), declared=bool(source.directives))
