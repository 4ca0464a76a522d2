"""The left-corner transform of a regular component, with the savings of Moore (2000).

For a transformed rule A and each member B, a new rule A/B derives what may follow a B to complete an A:

    A   -> β A/B     for B -> β, where β starts with no member
    A/B -> γ A/C     for C -> B γ
    A/A -> ε
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from cfgls.analysis.graphs import components, reachable
from cfgls.grammar.symbols import Alternative, symbols_in
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.prefixes.left_factoring import factored
from cfgls.rewrites.tidying import word_of

# The transform is quadratic, and a larger result could not be read back.
_MOST_PRODUCTIONS = 500_000


def left_corner_transform(draft: Draft, cycle: Sequence[str], component: Collection[str]) -> list[str]:
    """Returns the rules that now stand for the cycle, which is a part of `component`."""
    members, before = set(cycle), set(draft.made)
    needed = _needed(draft, members, component)
    # Each transformed rule repeats the whole component, so first shrink that to an alternative an edge.
    bases: dict[str, Alternative] = {}
    steps: dict[str, dict[str, Alternative]] = {}
    for name in cycle:
        own = [items for items in draft[name] if items[0] not in members]
        if own:
            own = factored(draft, name, own)
            bases[name] = own[0] if len(own) == 1 else (draft.add(name, "base", own),)
        recursive = factored(draft, name, [items for items in draft[name] if items[0] in members])
        steps[name] = {str(items[0]): items[1:] for items in recursive}
        draft[name] = [*([bases[name]] if own else []), *recursive]
    # Either every needed rule is transformed, or just enough to break the cycles while the others stay.
    breakers = _cycle_breakers(steps, [name for name in cycle if name in needed])
    kept = reachable({name: steps[name] for name in cycle if name not in breakers}, needed)
    chosen = min(needed, kept & breakers, key=len)
    targets = [name for name in cycle if name in chosen]
    if len(targets) * sum(map(len, steps.values())) > _MOST_PRODUCTIONS:
        raise Declined(f"The result would have more than {_MOST_PRODUCTIONS:,} alternatives")
    for target in targets:
        _transform(draft, target, bases, steps)
    survivors = reachable({name: steps[name] for name in members.difference(targets)}, needed)
    return [*survivors, *(name for name in draft.made if name not in before)]


def _needed(draft: Draft, members: set[str], component: Collection[str]) -> set[str]:
    """The members that are used from outside, or other than at the start of a member."""
    needed = {name for name in members if name not in draft.made and draft.is_needed(name)}
    for name in {*draft.changed, *component}:
        inside = name in members
        needed.update(
            symbols_in(items[inside:] if items and items[0] in members else items for items in draft[name])
        )
    return needed & members or {min(members)}


def _cycle_breakers(graph: Mapping[str, Collection[str]], roots: Sequence[str]) -> set[str]:
    """Nodes without which the graph has no cycle: the targets of a depth-first search's back edges."""
    breakers: set[str] = set()
    open_now: dict[str, bool] = {}
    work = [("", iter(roots))]
    while work:
        node = next(work[-1][1], None)
        if node is None:
            open_now[work.pop()[0]] = False
        elif node not in open_now:
            open_now[node] = True
            work.append((node, iter(graph[node])))
        elif open_now[node]:
            breakers.add(node)
    return breakers


def _transform(
    draft: Draft,
    target: str,
    bases: Mapping[str, Alternative],
    steps: Mapping[str, Mapping[str, Alternative]],
) -> None:
    empty_edges = {
        name: [b for b, rest in edges.items() if draft.is_nullable(rest)] for name, edges in steps.items()
    }
    nullable = reachable(empty_edges, [target])
    # Where all that can follow a B is to be a C, by `C -> B`, the rule A/B would only be A/C's alias.
    uses = Counter(corner for edges in steps.values() for corner in edges)
    aliases = {
        b: name
        for name, edges in steps.items()
        for b, rest in edges.items()
        if not rest and uses[b] == 1 and b != target
    }
    after = {
        name: draft.add(
            target, "tail" if name == target else f"after {word_of(name) or 'it'}", nullable=name in nullable
        )
        for name in steps
        if name not in aliases
    }
    for (name,) in components({alias: [other] for alias, other in aliases.items()}):
        after[name] = after[aliases[name]]
    rests: dict[str, list[Alternative]] = {name: [] for name in steps}
    for name, edges in steps.items():
        for corner, rest in edges.items():
            rests[corner].append((*rest, after[name]))
    rests[target].append(())
    for name in rests.keys() - aliases.keys():
        draft[after[name]] = rests[name]
    draft[target] = [(*items, after[name]) for name, items in bases.items()]
