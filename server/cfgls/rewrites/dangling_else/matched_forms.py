"""Give each optional tail to the nearest alternative that can take it.

With `X -> α S | α S tail`, the S before the tail may not end in the short form. No sentence is lost: where
it does, moving the tail to that inner short form gives another tree for the same sentence.
"""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.analysis.graphs import cycles
from cfgls.analysis.structure.corners import edge_symbols
from cfgls.analysis.structure.shapes import Branch, branches, is_list, optional_tails, pairs
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative
from cfgls.rewrites.dangling_else.optional_tails import Endings
from cfgls.rewrites.draft import Draft
from cfgls.rewrites.lists.dangling_list import drop_impossible
from cfgls.rewrites.refactorings import as_forms


def resolve_dangling_else(draft: Draft, component: Sequence[str]) -> None:
    """`component` holds the rules that can end in each other."""
    trial = draft.fork()
    _resolve(trial, component, lists=False)
    if _still_dangles(trial, component):
        # In a matched form, the last item of a list such as `a S S?` can come to look like a tail.
        trial = draft.fork()
        _resolve(trial, component, lists=True)
    draft.adopt(trial)


def _still_dangles(draft: Draft, component: Sequence[str]) -> bool:
    nullable = draft.nullable
    graph = {name: edge_symbols(draft[name], nullable, -1) for name in [*component, *draft.made]}
    for spine in map(set, cycles(graph)):
        for name in spine:
            found = branches(name, draft.__getitem__, spine.__contains__)
            tails = optional_tails(draft[name], spine, nullable)
            if not all(pair.is_list for pair in pairs(name, found, spine, nullable)) or not all(
                is_list(draft[name], tail, nullable, draft.__getitem__) for tail in tails
            ):
                return True
    return False


def _resolve(draft: Draft, component: Sequence[str], lists: bool) -> None:
    """Before a tail only a matched copy may stand, which cannot end in a form that lacks that tail."""
    spine = Endings(draft, component, lists).spell_out()
    owners = {name: _gather_pairs(draft, name, spine) for name in spine}
    if draft.changed:
        draft.note("Write each construct in its two forms, without its tail and with it.")
    shorts: dict[Alternative, set[tuple[str, Alternative]]] = {}
    longs: dict[tuple[str, Alternative], dict[int, Alternative]] = {}
    for name in spine:
        own = [Branch(items, Place(name), 0, ()) for items in draft[name] if draft.facts.is_productive(items)]
        for pair in pairs(name, own, spine, draft.nullable):
            if pair.is_list and not lists:
                continue
            shorts.setdefault(pair.tail, set()).add((name, pair.short.items))
            longs.setdefault((name, pair.long.items), {})[len(pair.short.items) - 1] = pair.tail
    forbidden = {tail: frozenset(found) for tail, found in shorts.items()}
    matched = {
        found: {name: draft.add(name, "matched", nullable=name in draft.nullable) for name in spine}
        for found in dict.fromkeys(forbidden.values())
    }

    def guarded(name: str, items: Alternative) -> Alternative:
        tails = longs.get((name, items), {})
        return tuple(
            matched[forbidden[tails[i]]][str(item)] if i in tails else item for i, item in enumerate(items)
        )

    written = {name: draft[name] for name in spine}
    for found, names in matched.items():
        for name, copy in names.items():
            kept = (guarded(name, items) for items in written[name] if (name, items) not in found)
            draft[copy] = [
                (*items[:-1], names[str(items[-1])]) if items and items[-1] in names else items
                for items in kept
            ]
    for name in spine:
        alternatives = [guarded(name, items) for items in written[name]]
        draft[name] = as_forms(
            draft, name, alternatives, [owners[name].get(items, "") for items in written[name]]
        )
    draft.note(
        "A matched phrase does not end in `{}`, so it cannot take the tail `{}`. Allow only a matched one "
        "before that tail.",
        [items for found in forbidden.values() for _, items in sorted(found, key=str)],
        list(forbidden),
    )
    if len(spine) == len(matched) == 1 and not any(owners.values()):
        ((found, names),) = matched.items()
        ((name, copy),) = names.items()
        # The textbook's form. With several rules it would double each of them, for no gain.
        unmatched = draft.add(name, "unmatched")
        draft[unmatched] = [
            guarded(name, items) if (name, items) in found else (*guarded(name, items)[:-1], unmatched)
            for items in written[name]
            if items[-1:] == (name,) and items != (name,)
        ]
        draft[name] = [(copy,), (unmatched,)]
        draft.note("Every other `{}` is unmatched.", name)
    drop_impossible(draft, {copy for names in matched.values() for copy in names.values()})


def _gather_pairs(draft: Draft, name: str, spine: dict[str, None]) -> dict[Alternative, str]:
    """With `s -> if_then | if_else`, bring both forms into one rule, where they can swap places.

    Returns the old rule that each of them came from.
    """
    found = [
        b for b in branches(name, draft.__getitem__, spine.__contains__) if draft.facts.is_productive(b.items)
    ]
    apart = [pair for pair in pairs(name, found, spine, draft.nullable) if pair.short.root != pair.long.root]
    roots = {branch.root for pair in apart for branch in pair if branch.via}
    if roots:
        draft.loosened.update(
            rule for b in found if b.root in roots for rule in b.via if rule not in draft.made
        )
        draft[name] = [
            new
            for root, items in enumerate(draft[name])
            for new in ([b.items for b in found if b.root == root] if root in roots else [items])
        ]
    return {b.items: b.via[-1] for b in found if b.root in roots and b.via and b.via[-1] not in draft.made}
