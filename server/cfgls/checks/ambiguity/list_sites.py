"""The places where a list meets what follows it, and the words that findings use for lists."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.list_shapes import List, Lists
from cfgls.checks.finding import Fix, Safety
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Group, alternative_at, show
from cfgls.grammar.wording import clipped
from cfgls.rewrites.draft import Rewrite, changed_by

# Each finding costs a trial of its fix. A grammar with more is not one of lists that went wrong.
MOST_FINDINGS = 30


class Site(NamedTuple):
    """Where something that can end in a list meets what follows it."""

    place: Place
    ending: int
    before: Alternative
    after: Alternative
    starting: int


def sites(lists: Lists) -> Iterator[Site]:
    facts, ends = lists.facts, lists.of_rules("end")
    enders = {name for name, mask in ends.items() if mask}
    for name, rule in facts.rules.items():
        is_plain = not rule.has_groups and rule.symbols.isdisjoint(enders)
        if is_plain or name not in facts.useful or name in lists.whole or name in lists.tails:
            continue
        for path, items in lists.sequences(name):
            spelled = lists.spelled.get((name, path), ())
            for index in range(len(items) - 1):
                stop = index + 1
                if any(own.place.path[-1] < stop < own.place.path[-1] + own.place.length for own in spelled):
                    continue
                start = next(
                    (o.place.path[-1] for o in spelled if o.place.path[-1] + o.place.length == stop), index
                )
                if ending := lists.at("end", items[start:stop], (name, path), start):
                    starting = lists.at("start", items[stop:], (name, path), stop)
                    yield Site(Place(name, (*path, index)), ending, items[start:stop], items[stop:], starting)
    for own in lists.all:
        # Between two elements. A list that ends in itself dangles, and one that is a list is flattened.
        if ending := lists.around("end", own) & ~lists.bits[own] & ~lists.around("alone", own):
            after = (*own.separator, Group(own.elements, ""))
            starting = 0 if own.separator else lists.around("start", own)
            yield Site(own.place, ending, (Group(own.elements, ""),), after, starting)


def list_name(facts: Facts, own: List) -> str:
    rule, path, length = own.place
    items = alternative_at(facts.alternatives(rule), path[:-1]) if path else ()
    is_all = not path or (len(items) == length and len(path) == 2 and len(facts.alternatives(rule)) == 1)
    return rule if is_all else clipped(show(items[path[-1] :][:length]), 60)


def element_text(own: List) -> str:
    return clipped(" | ".join(map(show, own.elements)), 60)


def list_causes(*places: Place, lists: Iterable[List]) -> list[Place]:
    """Whole alternatives, since a list's groups are lowered with them."""
    found = [*places, *(place for own in lists for place in (own.place, Place(own.tail)) if place.rule)]
    return [Place(rule, path[:1]) for rule, path, _ in found]


def fix_if_it_applies(facts: Facts, title: str, safety: Safety, rewrite: Rewrite, rule: str) -> list[Fix]:
    return [Fix(title, safety, rewrite, [rule])] if changed_by(facts, rewrite) else []
