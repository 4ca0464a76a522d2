"""Chooses a file's notation by the grammar that it gives.

    E → E+T / T     With `/` a terminal, E derives nothing and no rule has a choice: that costs 12.
    T → id          With `/` a bar, nothing is amiss but the rarer notation: that costs 2, and wins.

`proposals` come from the heads of the lines, and `variations` differ from the best so far in one aspect.
Each reads a sample of the file, as a `Trial`, and `score` says what is amiss with the result. A close
second, or text that looks like notation, becomes one of the `doubts`.
"""

from __future__ import annotations

from cfgls.syntax.cfg import nltk
from cfgls.syntax.cfg.choice.surface import sample_of
from cfgls.syntax.cfg.format import CfgFormat
from cfgls.syntax.cfg.pins import pinned, with_pins
from cfgls.syntax.document import Document
from cfgls.syntax.outline import Source
from cfgls.syntax.reading import Reading


def read(source: Source, previous: Document | None) -> Document:
    pins = pinned(source.directives)
    surface = sample_of(source.text, pins)
    if surface.quotes and "\0" not in surface.text and nltk.means_what_it_says(source.text):
        return Document(source, Reading(CfgFormat(with_pins(surface.for_nltk(source.text), pins))), previous)
    from cfgls.syntax.cfg.choice.doubts import doubts
    from cfgls.syntax.cfg.choice.search import choose

    choice = choose(surface, tuple(pins.items()), declared=bool(source.directives))
    reading = Reading(CfgFormat(choice.notation), refusal=choice.refusal)
    document = Document(source, reading, previous)
    if choice.refusal:
        return document
    return document.with_reading(reading._replace(doubts=doubts(document, choice, pins)))
