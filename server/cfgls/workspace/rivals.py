"""A document under the other readings that its doubts offer, and what these would change."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cfgls.analysis.structure.facts import Facts
from cfgls.syntax.document import Document
from cfgls.syntax.limits import TooLarge
from cfgls.syntax.reading import Reading

# Each is read again at every keystroke, so there are only so many, of so much text.
_MOST_RIVALS, _MOST_TEXT = 2, 50_000


def rival_documents(document: Document, earlier: Sequence[Document]) -> Iterator[Document]:
    """The likeliest other reading of the first doubts. `earlier` are those of the version before."""
    formats = dict.fromkeys(doubt.others[0].format for doubt in document.doubts if doubt.others)
    for format in list(formats)[:_MOST_RIVALS] if len(document.text) <= _MOST_TEXT else ():
        previous = next((each for each in earlier if each.reading.format == format), None)
        try:
            yield Document(document.source, Reading(format), previous)
        except TooLarge:
            continue


def swayed(facts: Facts, others: Sequence[Facts], in_doubt: set[str]) -> set[str]:
    """The rules whose left recursion or prefixes could come out otherwise in one of the other readings."""
    names = set(in_doubt)
    for other in others:
        for name in (facts.nullable ^ other.nullable) | (facts.unproductive ^ other.unproductive):
            names.update([name], facts.users.get(name, ()))
    for cycles in (each.left.component for each in (facts, *others)):
        names.update(*(cycles[name] for name in in_doubt & cycles.keys()))
    return names
