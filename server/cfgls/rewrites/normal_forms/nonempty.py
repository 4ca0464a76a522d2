"""What nullable items derive other than ε. Only what is asked for is split: doing all is exponential.

A -> B C,  B -> b | ε,  C -> c | ε        gives        A_nonempty -> b C | c
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cfgls.analysis.structure.corners import can_be_nonempty
from cfgls.grammar.symbols import Alternative, Group, Item, walk
from cfgls.rewrites.draft import Draft


def empty_repetitions(draft: Draft, alternatives: Sequence[Alternative]) -> set[Group]:
    """The repetitions of something that can be empty."""
    groups = (item for _, item in walk(alternatives) if isinstance(item, Group) and item.repeats)
    return {group for group in groups if any(map(draft.is_nullable, group.alternatives))}


class NonEmpty:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._names: dict[str, str] = {}
        self._undefined: list[str] = []

    def alternatives(self, alternatives: Iterable[Alternative]) -> list[Alternative]:
        """The same language less ε. Call `finish` before changing any rule."""
        found = []
        for items in alternatives:
            if self.draft.is_nullable(items):
                found += [head + items[i + 1 :] for i, item in enumerate(items) for head in self.item(item)]
            else:
                found.append(items)
        return found

    def item(self, item: Item) -> list[Alternative]:
        """For a nullable item."""
        if isinstance(item, Group):
            body = self.alternatives(item.alternatives)
            return [(*items, Group(tuple(body), "*")) for items in body] if item.repeats else body
        if item not in self._names:
            if not self._can_be_nonempty(item):
                return []
            others = [items for items in self.draft[item] if items]
            # `O -> o | ε` needs no new rule.
            is_option = len(others) == 1 and not self.draft.is_nullable(others[0])
            if is_option and others[0][0] not in self.draft and not empty_repetitions(self.draft, others):
                return others
        return [(self.rule(item),)]

    def rule(self, name: str) -> str:
        if name not in self._names:
            self._names[name] = self.draft.add(name, "nonempty")
            self._undefined.append(name)
        return self._names[name]

    def split(self, names: Iterable[str]) -> None:
        """Turn each nullable `A` into `A -> A_nonempty | ε`."""
        solid = {name: self._can_be_nonempty(name) and self.rule(name) for name in names}
        self.finish()
        for name, nonempty in solid.items():
            self.draft[name] = [(nonempty,), ()] if nonempty else [()]

    def made(self) -> Iterable[str]:
        return self._names.values()

    def is_split(self, name: str) -> bool:
        return self.draft[name] == ((self._names.get(name),), ())

    def solid(self, alternatives: Iterable[Alternative]) -> list[Alternative]:
        """The same language, with no repetition of something that can be empty."""
        return [tuple(new for item in items for new in self._solid(item)) for items in alternatives]

    def _solid(self, item: Item) -> Alternative:
        if isinstance(item, str):
            return (item,)
        body = self.solid(item.alternatives)
        if not (item.repeats and any(map(self.draft.is_nullable, body))):
            return (Group(tuple(body), item.operator),)
        body = self.alternatives(body)
        return (Group(tuple(dict.fromkeys(body)), "*"),) if body else ()

    def finish(self, solid: bool = False) -> None:
        """Define the rules that have been named."""
        while self._undefined:
            name = self._undefined.pop()
            old = self.draft[name]
            self.draft[self._names[name]] = self.alternatives(self.solid(old) if solid else old)

    def _can_be_nonempty(self, name: str) -> bool:
        draft = self.draft
        return can_be_nonempty(draft[name], draft.__getitem__, draft.nullable, draft.facts.unproductive)
