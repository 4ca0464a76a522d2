"""Left factoring: `A -> α β | α γ` becomes `A -> α A'`, `A' -> β | γ`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cfgls.grammar.symbols import Alternative, Group, Item
from cfgls.rewrites.draft import Draft
from cfgls.rewrites.repetition import MOST_NESTING, choice, nesting


def left_factor(draft: Draft, name: str) -> None:
    draft[name] = factored(draft, name, draft[name])


def by_first_item(alternatives: Iterable[Alternative]) -> dict[Item | None, list[Alternative]]:
    groups: dict[Item | None, list[Alternative]] = {}
    for items in dict.fromkeys(alternatives):
        groups.setdefault(items[0] if items else None, []).append(items)
    return groups


def shared_length(alternatives: Sequence[Alternative]) -> int:
    columns = zip(*alternatives, strict=False)
    return next((i for i, column in enumerate(columns) if len(set(column)) > 1), min(map(len, alternatives)))


def factored(draft: Draft, source: str, alternatives: Iterable[Alternative]) -> list[Alternative]:
    """The alternatives with no prefix shared, here or in any group. New rules are named after `source`."""
    alternatives = [
        tuple(
            item if isinstance(item, str) else Group(tuple(factored(draft, source, item[0])), item.operator)
            for item in items
        )
        for items in alternatives
    ]
    # A trie of the alternatives. A branch is a prefix, and the node for what follows it if anything does.
    nodes: list[list[tuple[Alternative, int | None]]] = []
    pending, depths = [alternatives], [0]
    for rests, depth in zip(pending, depths, strict=True):
        nodes.append([])
        for group in by_first_item(rests).values():
            length = shared_length(group)
            nodes[-1].append((group[0][:length], len(pending) if len(group) > 1 else None))
            if len(group) > 1:
                pending.append(sorted((items[length:] for items in group), key=lambda items: not items))
                depths.append(depth + length)
    # The longest prefix first, as in the textbook. That also finishes each node before its parent.
    ends: dict[int | None, Alternative] = {None: ()}
    for node in sorted(range(1, len(nodes)), key=lambda node: -depths[node]):
        rests = [prefix + ends[child] for prefix, child in nodes[node]]
        if draft.conventions.ebnf and nesting(rests) < MOST_NESTING:
            ends[node] = choice(rests)
        else:
            ends[node] = (draft.add(source, "tail", rests, any(map(draft.is_nullable, rests))),)
    return [prefix + ends[child] for prefix, child in nodes[0]]
