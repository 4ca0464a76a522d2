"""Left factoring: `A -> α β | α γ` becomes `A -> α A'`, `A' -> β | γ`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from cfgls.grammar.symbols import Alternative, Group, Item
from cfgls.rewrites.draft import Draft
from cfgls.rewrites.normal_forms.repetition import MOST_NESTING, gathered, nesting, shared_length

# Of a trie of the alternatives. A branch is a prefix, and the node for what follows it if anything does.
_Node = list[tuple["Alternative", int | None]]
_FACTORED = (
    "The longest prefix that alternatives of `{}` share is\n    α = {}\nWhat follows it is\n    {}\n"
    "Factor α out: write them as `α {}`."
)


def left_factor(draft: Draft, name: str) -> None:
    draft[name] = factored(draft, name, draft[name], is_whole=True)


def by_first_item(alternatives: Iterable[Alternative]) -> dict[Item | None, list[Alternative]]:
    groups: dict[Item | None, list[Alternative]] = {}
    for items in dict.fromkeys(alternatives):
        groups.setdefault(items[0] if items else None, []).append(items)
    return groups


def factored(
    draft: Draft, source: str, alternatives: Iterable[Alternative], is_whole: bool = False
) -> list[Alternative]:
    """The alternatives with no prefix shared, here or in any group. New rules are named after `source`."""
    alternatives = [
        tuple(
            item if isinstance(item, str) else Group(tuple(factored(draft, source, item[0])), item.operator)
            for item in items
        )
        for items in alternatives
    ]
    nodes: list[_Node] = []
    pending = [alternatives]
    prefixes: list[Alternative] = [()]
    # The nodes after a prefix that cannot be empty.
    solid: set[int] = set()
    for rests, before in zip(pending, prefixes, strict=True):
        nodes.append([])
        for group in by_first_item(rests).values():
            length = shared_length(group)
            nodes[-1].append((group[0][:length], len(pending) if len(group) > 1 else None))
            if len(group) > 1:
                if len(nodes) - 1 in solid or not draft.is_nullable(group[0][:length]):
                    solid.add(len(pending))
                pending.append(sorted((items[length:] for items in group), key=lambda items: not items))
                prefixes.append(before + group[0][:length])
    # The longest prefix first, as in the textbook. That also finishes each node before its parent.
    ends: dict[int | None, Alternative] = {None: ()}
    for node in sorted(range(1, len(nodes)), key=lambda node: -len(prefixes[node])):
        rests = [prefix + ends[child] for prefix, child in nodes[node]]
        if () in rests and any(map(draft.is_nullable, filter(None, rests))) and node in solid:
            # The other way to be empty is enough.
            rests.remove(())
        ends[node] = _end_for(draft, source, rests)
        if draft.log is not None:
            meanwhile = {source: list(_spelled_out(nodes, ends, 0))} if is_whole else {}
            draft.note(_FACTORED, source, [prefixes[node]], rests, [ends[node]], meanwhile=meanwhile)
    return [prefix + ends[child] for prefix, child in nodes[0]]


def _end_for(draft: Draft, source: str, rests: list[Alternative]) -> Alternative:
    """Items for any one of the rests."""
    if draft.conventions.ebnf and nesting(rests) < MOST_NESTING:
        return gathered(rests)
    # The loop that left recursion has left stays at the end, where it was.
    loop = rests[0][-1:] if len({items[-1:] for items in rests}) == 1 else ()
    if not (loop and loop[0] in draft.conventions.made and not draft.conventions.textbook):
        loop = ()
    rests = sorted((items[: len(items) - len(loop)] for items in rests), key=lambda items: not items)
    return (draft.add(source, "tail", rests, any(map(draft.is_nullable, rests))), *loop)


def _spelled_out(
    nodes: Sequence[_Node], ends: Mapping[int | None, Alternative], node: int
) -> Iterator[Alternative]:
    """The alternatives while only some nodes are factored."""
    work = list(reversed(nodes[node]))
    while work:
        prefix, child = work.pop()
        if child in ends:
            yield prefix + ends[child]
        else:
            work += [(prefix + more, below) for more, below in reversed(nodes[child or 0])]
