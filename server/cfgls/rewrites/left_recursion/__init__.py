"""Left recursion elimination, one strongly connected component of the left-corner graph at a time.

A -> A x | y        ⇒        A -> y A',  A' -> x A' | ε
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from cfgls.analysis.graphs import cycles
from cfgls.analysis.structure.corners import edge_symbols
from cfgls.grammar.rules import size
from cfgls.grammar.wording import listed_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.left_recursion import preparation
from cfgls.rewrites.left_recursion.left_corner import left_corner_transform
from cfgls.rewrites.left_recursion.substitution import substitute
from cfgls.rewrites.normal_forms.nonempty import NonEmpty
from cfgls.rewrites.normal_forms.repetition import fold_tails

# Up to this size a component gets the textbook's answer even where the left-corner transform is smaller.
_SMALL = 80
# Only a guard: each pass removes a kind of obstacle.
_MOST_PASSES = 200
_LEFT_CORNER = (
    "Substitution would make {} too large, so take the left-corner transform. Each rule starts with an "
    "alternative "
    "that is not recursive, and a new rule for each member of the loop derives what may follow that member."
)


def eliminate_left_recursion(draft: Draft, component: Sequence[str]) -> None:
    dead = draft.facts.unproductive.intersection(component)
    members = [name for name in component if name not in dead]
    draft.loosened.update(members)
    if dead:
        preparation.drop_dead_corners(draft, members, dead)
        draft.note(
            "Drop the alternatives that start with `{}`, since that derives nothing.",
            "` or `".join(sorted(dead)),
        )
    nonempty = NonEmpty(draft)
    tails: list[str] = []
    # Preparation can split a component, and its new rules can form others, so look again after each step.
    for _ in range(_MOST_PASSES):
        found = _cycles(draft, [*members, *draft.made])
        if not found:
            if draft.conventions.ebnf:
                fold_tails(draft, tails)
                draft.note("In EBNF, a rule `A' -> α A' | ε` is the repetition `α*`.")
            return
        for cycle in found:
            if preparation.open_groups(draft, cycle):
                draft.note("Spell out the groups that hide the recursion.")
                continue
            if preparation.merge_unit_cycles(draft, cycle):
                draft.note(
                    "Rules that derive each other alone have one language. The first takes the "
                    "alternatives of all."
                )
                continue
            textbook, new = _textbook(draft, cycle)
            regular = preparation.is_regular(draft, cycle)
            if regular and (textbook is None or (len(cycle) > 1 and _size(draft, cycle) > _SMALL)):
                other = draft.fork()
                made = left_corner_transform(other, cycle, members)
                other.note(_LEFT_CORNER, listed_code(cycle))
                if textbook is None or _size(other, made) < _size(textbook, [*cycle, *new]):
                    textbook, new = other, []
            if textbook is None:
                preparation.normalize(draft, nonempty, cycle)
                draft.note(
                    "Something that can be empty is in the way. Split it into the case where it is, and "
                    "where not."
                )
                # That may have changed the other components.
                break
            draft.adopt(textbook)
            tails += new
    raise Declined("The left recursion did not come to an end")


def _cycles(draft: Draft, names: Sequence[str]) -> list[list[str]]:
    nullable = draft.nullable
    graph = {name: edge_symbols(draft[name], nullable) for name in names}
    order = {name: index for index, name in enumerate(names)}
    found = (sorted(cycle, key=order.__getitem__) for cycle in cycles(graph))
    return sorted(found, key=lambda cycle: order[cycle[0]])


def _textbook(draft: Draft, cycle: Sequence[str]) -> tuple[Draft | None, list[str]]:
    """Substitution, if it stays small and leaves no left recursion, which with ε rules it may."""
    trial = draft.fork()
    tails = substitute(trial, cycle, limit=3 * _size(draft, cycle) + 20)
    if tails is None or _cycles(trial, [*cycle, *tails]):
        return None, []
    return trial, tails


def _size(draft: Draft, names: Collection[str]) -> int:
    return sum(size(draft[name]) for name in names)
