"""Common prefixes behind rules: inline what hides them, then factor.

That need not end (`A -> B | C`, `B -> a B | b`, `C -> a C | c`), so it is tried for a few steps and
counts only if no two alternatives are then left that can start with the same terminal.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from cfgls.analysis.structure.corners import edge_symbols, is_nullable
from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.symbols import Alternative, Group, Item
from cfgls.grammar.wording import listed_code
from cfgls.rewrites.draft import Draft
from cfgls.rewrites.normal_forms.repetition import shared_length
from cfgls.rewrites.prefixes.left_factoring import by_first_item, factored

# Inlining need never end, and with more the author would not know the rule again.
_MOST_STEPS = 10
_MOST_ALTERNATIVES = 12


class Exposure(NamedTuple):
    alternatives: list[Alternative]
    inlined: list[str]

    @property
    def prefix(self) -> Alternative:
        alike = max(by_first_item(self.alternatives).values(), key=len)
        return alike[0][: shared_length(alike)] if len(alike) > 1 else ()


def exposures(facts: Facts, name: str) -> Iterator[tuple[list[int], Exposure]]:
    """The indexes of each set of a rule's alternatives whose common prefix inlining brings out."""
    alternatives = facts.alternatives(name)
    for cluster in _clusters(facts, alternatives):
        exposure = _expose(facts, name, [alternatives[index] for index in cluster])
        if exposure and exposure.prefix:
            yield cluster, exposure


def first_of(facts: Facts, items: Alternative) -> int:
    if items and isinstance(items[0], str) and items[0] not in facts.nullable:
        return facts.first[items[0]]
    mask = 0
    for symbol in edge_symbols([items], facts.nullable):
        mask |= facts.first[symbol]
    return mask


def _clusters(facts: Facts, alternatives: Sequence[Alternative]) -> list[list[int]]:
    """The sets of alternatives that can start with one terminal but are not all written alike."""
    found: list[tuple[int, list[int]]] = []
    seen = shared = 0
    for mask in map(partial(first_of, facts), alternatives):
        shared |= seen & mask
        seen |= mask
    for index, mask in enumerate(map(partial(first_of, facts), alternatives) if shared else ()):
        if mask & shared:
            joined, apart = [index], []
            for other, members in found:
                if other & mask:
                    joined += members
                    mask |= other
                else:
                    apart.append((other, members))
            found = [*apart, (mask, joined)]
            if len(found) > 50:
                break
    small = [sorted(members) for _, members in found if len(members) <= _MOST_ALTERNATIVES]
    return sorted(members for members in small if len({alternatives[i][0] for i in members}) > 1)


def _expose(facts: Facts, name: str, alternatives: list[Alternative]) -> Exposure | None:
    """The alternatives with rules inlined until all that they share is written out, if that comes to pass."""
    inlined: list[str] = []
    alternatives = list(dict.fromkeys(alternatives))
    for _ in range(_MOST_STEPS):
        clash = _first_clash(facts, alternatives)
        if clash is None:
            return Exposure(alternatives, inlined)
        prefix, heads = clash
        item = outermost(facts, heads)
        if item is None or item == name or item in facts.left.component or item in facts.rule_set.incomplete:
            return None
        if isinstance(item, str):
            inlined.append(item)
        bodies = item.unfold() if isinstance(item, Group) else facts.rules[item].alternatives
        if len(bodies) > _MOST_ALTERNATIVES:
            return None
        at, start = len(prefix), (*prefix, item)
        alternatives = [
            new
            for items in alternatives
            for new in (
                [prefix + body + items[at + 1 :] for body in bodies] if items[: at + 1] == start else [items]
            )
        ]
        if len(alternatives) > _MOST_ALTERNATIVES or len(set(alternatives)) < len(alternatives):
            # Equal alternatives are an ambiguity, which factoring would only hide.
            return None
    return None


def _first_clash(facts: Facts, alternatives: list[Alternative]) -> tuple[Alternative, list[Item]] | None:
    """A shared prefix, and two different items after it that one token cannot choose between."""
    work: list[tuple[Alternative, list[Alternative]]] = [((), alternatives)]
    while work:
        prefix, rests = work.pop()
        seen: list[tuple[Item | None, int]] = []
        for head, group in by_first_item(rests).items():
            # The lowest bit stands for ε.
            mask = 0
            for items in group:
                mask |= first_of(facts, items) << 1 | is_nullable(items, facts.nullable)
            for other, other_mask in seen:
                if mask & other_mask:
                    return prefix, [item for item in (other, head) if item is not None]
            seen.append((head, mask))
            if len(group) > 1 and head is not None:
                work.append(((*prefix, head), [items[1:] for items in group]))
    return None


def outermost(facts: Facts, heads: list[Item]) -> Item | None:
    """The item to inline: not one that the other starts with, since that is the prefix to be shared."""
    openable = [item for item in heads if isinstance(item, Group) or item in facts.rules]
    if len(openable) == 2 and isinstance(openable[1], Group):
        return openable[1]
    if len(openable) == 2 and isinstance(openable[0], str) and isinstance(openable[1], str):
        frontier = {openable[1]}
        for _ in range(_MOST_STEPS):
            frontier = set().union(*[facts.left.graph.get(name, ()) for name in frontier])
            if openable[0] in frontier:
                return openable[1]
    return openable[0] if openable else None


def factor_hidden_prefixes(draft: Draft, name: str) -> None:
    parts = [[items] for items in draft[name]]
    for cluster, exposure in exposures(draft.facts, name):
        draft.read.update(exposure.inlined)
        draft.loosened.update(exposure.inlined)
        inlined = listed_code(list(dict.fromkeys(exposure.inlined))) if exposure.inlined else "the groups"
        draft.note("Spell out {}, to bring out the prefix:\n    {}", inlined, exposure.alternatives)
        for index in cluster:
            parts[index] = factored(draft, name, exposure.alternatives) if index == cluster[0] else []
    draft[name] = (items for part in parts for items in part)
