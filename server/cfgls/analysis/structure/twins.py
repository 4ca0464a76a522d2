"""Rules that are the same but for their names.

A -> x A | ε
B -> x B | ε        are twins: each recursive use is taken to be the same, until something tells them apart.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence

from cfgls.grammar.symbols import Alternative

# A long chain takes a round for each link. Past this, only rules that are the same as written are twins.
_MOST_ROUNDS = 20


def twins(rules: Mapping[str, Sequence[Alternative]]) -> dict[str, str]:
    """Each rule that has an earlier twin, with the first of them. This is Moore's partition refinement."""
    first = dict.fromkeys(rules, next(iter(rules), ""))
    classes = [list(rules)]
    for _ in range(_MOST_ROUNDS):
        finer: list[list[str]] = []
        for names in classes:
            by_body: dict[Hashable, list[str]] = {}
            for name in names:
                by_body.setdefault(body_of(rules[name], first), []).append(name)
            finer += by_body.values()
        if len(finer) <= len(classes):
            return {name: twin for name, twin in first.items() if name != twin}
        first.update((name, names[0]) for names in finer for name in names)
        classes = [names for names in finer if len(names) > 1]
        if not classes:
            return {}
    firsts: dict[Hashable, str] = {}
    same = ((name, firsts.setdefault(body_of(rules[name], {}), name)) for name in rules)
    return {name: twin for name, twin in same if name != twin}


def body_of(alternatives: Iterable[Alternative], renamed: Mapping[str, str]) -> frozenset[Hashable]:
    """What is left of alternatives without their order, and with some names replaced."""
    return frozenset(
        tuple(
            renamed.get(item, item) if isinstance(item, str) else (body_of(item[0], renamed), item.operator)
            for item in items
        )
        for items in alternatives
    )
