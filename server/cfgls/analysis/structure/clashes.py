"""LL(1) conflicts, each at the place that causes it. This is the test of Brüggemann-Klein and Wood.

    block -> defs ; end         The table has its conflict in `more`, which is blameless. The clash is in
    defs  -> def more           `block`: `;` is in the follow-last set of `defs`, the tokens with which
    more  -> ; def more | ε     a whole `defs` can go on, and also starts what comes next.

Direct left recursion counts as the repetition that it stands for.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from operator import or_

from cfgls.analysis.graphs import propagate
from cfgls.analysis.structure.corners import edge_symbols, is_nullable
from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.rules import Rule
from cfgls.grammar.symbols import Alternative, Group, Item


def unrolled(rule: Rule) -> tuple[Alternative, ...]:
    """`A -> A α | β` as `β α*`, by Arden's rule. Any other rule is as it is."""
    own = [items for items in rule.alternatives if items != (rule.name,)]
    steps = tuple(items[1:] for items in own if items[:1] == (rule.name,))
    bases = [items for items in own if items[:1] != (rule.name,)]
    return tuple((*items, Group(steps, "*")) for items in bases) if steps else tuple(bases)


class Lookahead:
    """Sets of terminals are the bit masks of `Facts.first`, with one more bit for two ways to be empty."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.empty = 1 << len(facts.terminals)
        self.all = 2 * self.empty - 1
        self._groups: dict[Group, int] = {}

    def alternatives(self, name: str) -> tuple[Alternative, ...]:
        return self.facts.rules[name].derived(unrolled)

    def mask(self, symbols: Iterable[str]) -> int:
        """The tokens that any of some symbols can start with."""
        return reduce(or_, (self.facts.first.get(symbol, 0) for symbol in symbols), 0)

    def first(self, items: Iterable[Item]) -> int:
        """With the extra bit if the items can be empty."""
        mask = 0
        for item in items:
            own = self._first_of(item)
            mask |= own & ~self.empty
            if not own & self.empty:
                return mask
        return mask | self.empty

    def _first_of(self, item: Item) -> int:
        if isinstance(item, str):
            return self.facts.first[item] | self.empty * (item in self.facts.nullable)
        if item not in self._groups:
            mask = self.empty * item.optional
            for items in item.alternatives:
                mask |= self.first(items)
            self._groups[item] = mask
        return self._groups[item]

    def follow_last(self, item: Item) -> int:
        """The tokens on which a parser has the choice between ending the item and going on with it."""
        if isinstance(item, str):
            return self._follow_last.get(item, 0)
        mask = self._own_choices([(item,)])
        for symbol in edge_symbols([(item,)], self.facts.nullable, -1):
            mask |= self._follow_last.get(symbol, 0)
        return mask

    @cached_property
    def _follow_last(self) -> Mapping[str, int]:
        facts = self.facts
        ends = {name: edge_symbols(self.alternatives(name), facts.nullable, -1) for name in facts.rules}
        own = {name: self._own_choices(self.alternatives(name)) for name in facts.rules}
        own.update((name, own[name] | facts.first[name]) for name in facts.nullable)
        return propagate(ends, own)

    def _own_choices(self, alternatives: Iterable[Alternative]) -> int:
        """What some alternatives add by going on where another ends, and by the groups at their ends."""
        mask, whole = 0, set(alternatives)
        lengths = {len(items) for items in whole if items}
        for items in whole:
            for length in lengths if len(lengths) > 1 else ():
                if length < len(items) and items[:length] in whole:
                    mask |= self.first(items[length:]) & ~self.empty
            for item in reversed(items):
                is_optional = is_nullable([item], self.facts.nullable)
                if isinstance(item, Group):
                    mask |= self._own_choices(item.alternatives)
                    mask |= self._first_of(item) & ~self.empty if is_optional or item.repeats else 0
                if not is_optional:
                    break
        return mask

    def clashes(self, name: str) -> list[int]:
        """The tokens of each clash in a rule."""
        rule = self.facts.rules[name]
        bases = [items for items in rule.alternatives if items[:1] != (name,)]
        loop = self.alternatives(name)[0][-1:] if bases and len(bases) < len(rule.alternatives) else ()
        if loop and (name,) not in rule.alternatives:
            # The loop is written once, so its clashes count once.
            return list(self._among([(Group(tuple(bases), ""), *loop)]))
        return list(self._among(rule.alternatives))

    def _among(self, alternatives: Sequence[Alternative], seen: int = 0) -> Iterator[int]:
        for items in alternatives:
            first = self.first(items)
            if first & seen:
                yield first & seen
            seen |= first
            for index, item in enumerate(items):
                if isinstance(item, Group):
                    yield from self.within(item)
                if shared := self.follow_last(item) and self.follow_last(item) & self.first(
                    items[index + 1 :]
                ):
                    yield shared

    def within(self, group: Group) -> Iterator[int]:
        """The clashes that a group has wherever it stands."""
        yield from self._among(group.alternatives, self.empty * bool(group.operator))
        if group.repeats and (
            shared := self.follow_last(Group(group.alternatives, "")) & self._first_of(group)
        ):
            yield shared
