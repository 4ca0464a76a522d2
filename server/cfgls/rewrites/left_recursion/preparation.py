"""Steps that make a component regular: no member is nullable, none is hidden, and none derives itself.

A -> B A x | y,  B -> b | ε        ⇒        A -> b A x | A x | y
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from cfgls.analysis.graphs import cycles
from cfgls.analysis.structure.corners import edge_symbols, left_corners
from cfgls.grammar.productivity import is_productive
from cfgls.grammar.symbols import Alternative, Group, Item
from cfgls.rewrites.draft import Draft
from cfgls.rewrites.normal_forms.nonempty import NonEmpty


def drop_dead_corners(draft: Draft, members: Iterable[str], dead: frozenset[str]) -> None:
    """An alternative that starts with a member that derives nothing would keep the loop closed."""

    def living(alternatives: Iterable[Alternative]) -> tuple[Alternative, ...]:
        found = []
        for items in alternatives:
            if dead.isdisjoint(edge_symbols([items], draft.nullable)):
                found.append(items)
            elif is_productive(items, draft.facts.unproductive):
                pruned = (
                    i if isinstance(i, str) else Group(living(i.alternatives), i.operator) for i in items
                )
                found.append(tuple(item for item in pruned if isinstance(item, str) or item.alternatives))
        return tuple(found)

    for name in members:
        draft[name] = living(draft[name])


def _leads_to(draft: Draft, items: Alternative, members: set[str]) -> bool:
    return not members.isdisjoint(edge_symbols([items], draft.nullable))


def open_groups(draft: Draft, cycle: Sequence[str]) -> bool:
    """Spell out the groups that an alternative starts with, where they lead to a member."""
    members, opened = set(cycle), False
    for name in cycle:
        alternatives, work = [], list(reversed(draft[name]))
        while work:
            items = work.pop()
            head = items[0] if items else None
            if (
                isinstance(head, Group)
                and not (head.repeats and any(map(draft.is_nullable, head.alternatives)))
                and _leads_to(draft, items, members)
            ):
                work += [body + items[1:] for body in reversed(head.unfold())]
                opened = True
            else:
                alternatives.append(items)
        if opened:
            draft[name] = alternatives
    return opened


def merge_unit_cycles(draft: Draft, cycle: Sequence[str]) -> bool:
    """Rules with `A -> B` and `B -> A` have one language. The first takes it, and the others name it."""
    units: dict[Item, list[Item]] = {
        name: [items[0] for items in draft[name] if len(items) == 1] for name in cycle
    }
    order = {name: index for index, name in enumerate(cycle)}
    merged: dict[object, str] = {}
    for found in cycles(units):
        keeper, *others = same = sorted(map(str, found), key=order.__getitem__)
        merged.update(dict.fromkeys(same, keeper))
        draft[keeper] = [items for name in same for items in draft[name]]
        for name in others:
            draft[name] = [(keeper,)]
    for name in cycle if merged else ():
        renamed = [
            (merged[items[0]], *items[1:]) if items and items[0] in merged else items for items in draft[name]
        ]
        draft[name] = [items for items in renamed if items != (name,)]
    return bool(merged)


def _self_deriving(draft: Draft, cycle: Sequence[str]) -> list[list[str]]:
    alone = {name: {c.symbol for c in left_corners(draft[name], draft.nullable) if c.alone} for name in cycle}
    return list(cycles(alone))


def _is_hiding(draft: Draft, items: Alternative, members: set[str]) -> bool:
    return (
        bool(items)
        and (isinstance(items[0], Group) or items[0] in draft.nullable)
        and _leads_to(draft, items, members)
    )


def _is_exposed(draft: Draft, cycle: Sequence[str]) -> bool:
    members = set(cycle)
    return not any(
        name in draft.nullable or any(_is_hiding(draft, items, members) for items in draft[name])
        for name in cycle
    )


def is_regular(draft: Draft, cycle: Sequence[str]) -> bool:
    return _is_exposed(draft, cycle) and not _self_deriving(draft, cycle)


def normalize(draft: Draft, nonempty: NonEmpty, cycle: Sequence[str]) -> None:
    """One step towards a regular component."""
    nullable = [name for name in cycle if name in draft.nullable and not nonempty.is_split(name)]
    if nullable:
        nonempty.split(nullable)
        return
    if _is_exposed(draft, cycle):
        # `A -> B γ` with a nullable γ becomes `A -> B γ⁺ | B`, which leaves a cycle of unit rules to merge.
        results = {
            name: [new for items in draft[name] for new in _split_end(draft, nonempty, items, members)]
            for members in map(set, _self_deriving(draft, cycle))
            for name in sorted(members)
        }
    else:
        members = set(cycle)
        results = {name: _exposed(draft, nonempty, draft[name], members) for name in cycle}
    nonempty.finish()
    for name, alternatives in results.items():
        draft[name] = alternatives


def _split_end(
    draft: Draft, nonempty: NonEmpty, items: Alternative, members: Collection[str]
) -> list[Alternative]:
    if items[0] in members and draft.is_nullable(items[1:]):
        return [items[:1] + end for end in [*nonempty.alternatives([items[1:]]), ()]]
    return [items]


def _exposed(
    draft: Draft, nonempty: NonEmpty, alternatives: Sequence[Alternative], members: set[str]
) -> list[Alternative]:
    """`O A x` with a nullable `O` becomes `O⁺ A x | A x`."""
    found, work = [], list(reversed(alternatives))
    while work:
        items = work.pop()
        if not _is_hiding(draft, items, members):
            found.append(items)
            continue
        head = items[0]
        if draft.is_nullable([head]):
            bodies = [*nonempty.item(head), ()]
        else:
            assert isinstance(head, Group)
            bodies = list(head.unfold())
        work += [body + items[1:] for body in reversed(bodies)]
    return found
