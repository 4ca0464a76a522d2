"""The lists of a grammar, however they are written, and which of them a phrase can start or end with.

    L -> x | L , x        L -> x | x , L        L -> x ( , x )*        L -> x T,  T -> , x T | ε

are all one list of `x` with the separator `,`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from cfgls.analysis.graphs import propagate
from cfgls.analysis.structure.corners import is_nullable
from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Group, Item, Path

# Where a list stands in a phrase: at its start, at its end, or with nothing else.
Side = Literal["start", "end", "alone"]
# A rule with more alternatives is no plain list.
_MOST_ALTERNATIVES = 60


class List(NamedTuple):
    """It derives all sequences of its elements, and the empty one if it is optional."""

    # A whole rule, or the items that spell it out.
    place: Place
    elements: tuple[Alternative, ...]
    separator: Alternative
    optional: bool
    # The rule that holds its rest, if one does.
    tail: str = ""

    @property
    def is_exact(self) -> bool:
        """`L -> ε | x | L , x` also derives `, x`."""
        return not (self.optional and self.separator)


def whole_list(facts: Facts, name: str) -> List | None:
    """The list that a recursive rule is."""
    alternatives, tail = facts.alternatives(name), ""
    if len(alternatives) > _MOST_ALTERNATIVES:
        return None
    if len(alternatives) == 1 and len(alternatives[0]) > 1:
        # `L -> x ( , L )?`, or the same with a rule for the option.
        *head, last = alternatives[0]
        if isinstance(last, Group) or (last in facts.nullable and last != name):
            tail = last if isinstance(last, str) else ""
            ends = last.unfold() if isinstance(last, Group) else facts.alternatives(last)
            alternatives = tuple((*head, *end) for end in ends)
    for step in (1, -1):
        turned = [items[::step] for items in alternatives]
        steps = {items[1:] for items in turned if items[:1] == (name,)}
        bases = [items for items in turned if items and items[0] != name]
        if not steps or () in steps or (not bases and () not in turned):
            continue
        shortest = min(steps, key=len)
        separator = shortest[: max(0, len(shortest) - len(min(bases, key=len)))] if bases else ()
        if not bases or steps == {separator + items for items in bases}:
            elements = bases or [items[1:] for items in turned if items]
            return List(
                Place(name), tuple(e[::step] for e in elements), separator[::step], () in turned, tail
            )
    return None


def is_star(facts: Facts, item: Item) -> bool:
    """Whether an item is any number of something, so that twice is the same as once."""
    if isinstance(item, Group):
        return item.operator == "*"
    if item not in facts.nullable:
        return False
    first, *others = facts.alternatives(item)
    if not others and len(first) == 1 and isinstance(first[0], Group):
        return first[0].operator == "*"
    own = whole_list(facts, item)
    return bool(own and own.optional and not own.separator and not own.tail)


def loop_of(facts: Facts, name: str) -> Item | None:
    """The repetition that follows each of a rule's choices, as it does where left recursion was removed."""
    first, *others = facts.alternatives(name)
    is_choice = len(first) == 2 and (isinstance(first[0], Group) or first[0] in facts.rules)
    if first and (others or is_choice) and all(items[-1:] == first[-1:] for items in others):
        return first[-1] if first[-1] != name and is_star(facts, first[-1]) else None
    return None


class Lists:
    """Sets of lists are bit masks. What derives nothing is left out."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        recursive = facts.left.component.keys() | facts.right.component.keys()
        found = (whole_list(facts, name) for name in facts.in_order(recursive & facts.useful))
        self.whole = {own.place.rule: own for own in found if own}
        # By the path of the alternative that spells them out.
        self.spelled: dict[tuple[str, Path], list[List]] = {}
        for name, rule in facts.rules.items():
            could_spell = rule.has_groups or not rule.symbols.isdisjoint(self.whole)
            for path, items in self.sequences(name) if could_spell and name in facts.useful else ():
                if own := list(self._spelled_in(name, path, items)):
                    self.spelled[name, path] = own
        spelled = [own for lists in self.spelled.values() for own in lists]
        tails = {own.tail for own in spelled}
        self.all = [
            own
            for own in [*(w for n, w in self.whole.items() if n not in tails), *spelled]
            if self._lives(own)
        ]
        self.bits = {own: 1 << index for index, own in enumerate(self.all)}
        self._masks: dict[Side, Mapping[str, int]] = {}

    def _lives(self, own: List) -> bool:
        return all(map(self.facts.is_productive, (*own.elements, own.separator)))

    def sequences(self, name: str) -> Iterator[tuple[Path, Alternative]]:
        """The alternatives of a rule and of its groups."""
        work: list[tuple[Path, Sequence[Alternative]]] = [((), self.facts.alternatives(name))]
        for path, alternatives in work:
            for index, items in enumerate(alternatives):
                if self.facts.is_productive(items):
                    yield (*path, index), items
                    if self.facts.rules[name].has_groups:
                        work += [
                            ((*path, index, j), g.alternatives)
                            for j, g in enumerate(items)
                            if isinstance(g, Group)
                        ]

    def _spelled_in(self, name: str, path: Path, items: Alternative) -> Iterator[List]:
        for index, item in enumerate(items):
            loop = self.whole.get(item) if isinstance(item, str) and item != name else None
            if isinstance(item, Group) and item.repeats:
                steps, optional, tail = item.alternatives, item.optional, ""
            elif loop and loop.optional and not loop.separator:
                steps, optional, tail = loop.elements, True, loop.place.rule
            else:
                continue
            lengths = range(min(index, len(steps[0])), 0, -1) if optional else ()
            length = next((n for n in lengths if all(s[-n:] == items[index - n : index] for s in steps)), 0)
            if length and (separator := _either([step[:-length] for step in steps])) is not None:
                place = Place(name, (*path, index - length), length + 1)
                yield List(place, (items[index - length : index],), separator, False, tail)
            elif not tail:
                yield List(Place(name, (*path, index)), steps, (), optional)

    def members(self, mask: int) -> Iterator[List]:
        while mask:
            lowest = mask & -mask
            yield self.all[lowest.bit_length() - 1]
            mask ^= lowest

    def at(
        self, side: Side, items: Alternative, where: tuple[str, Path] | None = None, offset: int = 0
    ) -> int:
        """The lists at a side of some items. `where` is the alternative that has them, from `offset` on."""
        mask, known = 0, self.of_rules(side)
        for found in self.exposed(side, items, where, offset):
            mask |= self.bits.get(found, 0) if isinstance(found, List) else known.get(found[0], 0)
        return mask

    def of_rules(self, side: Side) -> Mapping[str, int]:
        if side not in self._masks:
            graph, own = dict[str, set[str]](), dict[str, int]()
            for name in self.facts.rules.keys() & self.facts.useful if self.all else ():
                found = list(self.exposed_in(side, name))
                graph[name] = {each[0] for each in found if not isinstance(each, List)}
                own[name] = sum({self.bits.get(each, 0) for each in found if isinstance(each, List)})
            self._masks[side] = propagate(graph, own)
        return self._masks[side]

    def exposed_in(self, side: Side, name: str) -> Iterator[List | tuple[str, Alternative]]:
        yield from filter(None, [self.whole.get(name)])
        for index, items in enumerate(self.facts.alternatives(name)):
            yield from self.exposed(side, items, (name, (index,)))

    def exposed(
        self, side: Side, items: Alternative, where: tuple[str, Path] | None = None, offset: int = 0
    ) -> Iterator[List | tuple[str, Alternative]]:
        """The lists that are spelled out at a side, and the symbols there, each with the items before it."""
        if not self.facts.is_productive(items):
            return
        solid = [index for index, item in enumerate(items) if not is_nullable((item,), self.facts.nullable)]

        def is_exposed(start: int, stop: int) -> bool:
            clear_before, clear_after = not solid or start <= solid[0], not solid or stop > solid[-1]
            return (clear_before or side == "end") and (clear_after or side == "start")

        for own in self.spelled.get(where, ()) if where else ():
            start = own.place.path[-1] - offset
            if (
                start >= 0
                and start + own.place.length <= len(items)
                and is_exposed(start, start + own.place.length)
            ):
                yield own
        for index, item in enumerate(items):
            if not is_exposed(index, index + 1):
                continue
            if isinstance(item, str):
                yield item, items[:index]
                continue
            for number, body in enumerate(item.alternatives):
                inside = where and (where[0], (*where[1], index + offset, number))
                for found in self.exposed(side, body, inside):
                    yield found if isinstance(found, List) else (found[0], items[:index] + found[1])

    def around(self, side: Side, own: List) -> int:
        """The lists at a side of a list's elements."""
        rule, path, length = own.place
        mask = 0
        for index, items in enumerate(own.elements):
            if not path:
                mask |= self.at(side, items)
            elif length == 1:
                mask |= self.at(side, items, (rule, (*path, index)))
            else:
                mask |= self.at(side, items, (rule, path[:-1]), path[-1])
        return mask

    @cached_property
    def tails(self) -> set[str]:
        return {own.tail for own in self.all}

    def way_to(self, own: List, items: Alternative) -> Alternative:
        """Items that lead to the end of a list's first element, from some that can end in the list."""
        work, seen = [(found, ()) for found in self.exposed("end", items)], set[str]()
        before: Alternative
        for found, before in work:
            if found == own:
                return before + self._before(own) + own.elements[0]
            if not isinstance(found, List) and found[0] not in seen and found[0] in self.facts.rules:
                seen.add(found[0])
                work += [(inner, before + found[1]) for inner in self.exposed_in("end", found[0])]  # type: ignore[misc]
        return items

    def _before(self, own: List) -> Alternative:
        rule, path, _ = own.place
        return items_before(self.facts.alternatives(rule), path)


def items_before(alternatives: Sequence[Alternative], path: Path) -> Alternative:
    """What comes before an item of a rule, in its alternative and in the groups around it."""
    found: Alternative = ()
    for index, position in zip(path[::2], path[1::2], strict=True):
        found += alternatives[index][:position]
        item: Item | None = alternatives[index][position] if position < len(alternatives[index]) else None
        alternatives = item.alternatives if isinstance(item, Group) else ()
    return found


def _either(separators: Iterable[Alternative]) -> Alternative | None:
    """One separator for several steps, as in `x ( + x | - x )*`."""
    first, *others = distinct = tuple(dict.fromkeys(separators))
    return first if not others else (Group(distinct, ""),) if all(distinct) else None
