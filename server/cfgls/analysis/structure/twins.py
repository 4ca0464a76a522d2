"""Rules that are the same but for their names.

A -> x A | ε
B -> x B | ε        are twins: each recursive use is taken to be the same, until something tells them apart.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from cfgls.grammar.symbols import Alternative, Group, Item

# A long chain takes a round for each link. Past this, only rules that are the same as written are twins.
_MOST_ROUNDS = 20


def twins(rules: Mapping[str, Sequence[Alternative]]) -> dict[str, str]:
    """Each rule that has an earlier twin, with the first of them. This is Moore's partition refinement."""
    first = dict.fromkeys(rules, next(iter(rules), ""))
    classes = [list(rules)]
    symbols = {name: set().union(*own) for name, own in rules.items()}
    # The rules whose class changed in the last round. Only those that use one can come apart in this.
    moved: set[Item] | None = None
    # Those with no groups, which can be renamed in one sweep.
    flat = {name for name, own in symbols.items() if Group not in map(type, own)}
    for _ in range(_MOST_ROUNDS):
        finer: list[list[str]] = []
        for names in classes:
            if moved is not None and all(name in flat and moved.isdisjoint(symbols[name]) for name in names):
                finer.append(names)
                continue
            by_body: dict[Hashable, list[str]] = {}
            for name in names:
                own = rules[name]
                body = _flat_body(own, first) if name in flat else body_of(own, first)
                by_body.setdefault(body, []).append(name)
            finer += by_body.values()
        if len(finer) <= len(classes):
            return {name: twin for name, twin in first.items() if name != twin}
        moved = {name for names in finer if first[names[0]] != names[0] for name in names}
        first.update((name, names[0]) for names in finer for name in names)
        classes = [names for names in finer if len(names) > 1]
        if not classes:
            return {}
    firsts: dict[Hashable, str] = {}
    same = ((name, firsts.setdefault(body_of(rules[name], {}), name)) for name in rules)
    return {name: twin for name, twin in same if name != twin}


def _flat_body(alternatives: Iterable[Alternative], renamed: Mapping[Any, str]) -> frozenset[Hashable]:
    return frozenset([tuple(map(renamed.get, items, items)) for items in alternatives])


def body_of(alternatives: Iterable[Alternative], renamed: Mapping[str, str]) -> frozenset[Hashable]:
    """What is left of alternatives without their order, and with some names replaced."""
    return frozenset(
        tuple(
            renamed.get(item, item) if isinstance(item, str) else (body_of(item[0], renamed), item.operator)
            for item in items
        )
        for items in alternatives
    )
