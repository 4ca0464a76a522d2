"""Left recursion through other rules as direct left recursion, which ANTLR takes. Trees keep leaning left.

e   : sum | N ;         ⇒       e : e '+' e | N ;
sum : e '+' e ;
"""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.analysis.graphs import cycles
from cfgls.analysis.structure.corners import edge_symbols
from cfgls.grammar.rules import size
from cfgls.grammar.symbols import Alternative
from cfgls.rewrites.draft import Draft
from cfgls.rewrites.left_recursion import eliminate_left_recursion, preparation
from cfgls.rewrites.left_recursion.substitution import substitute
from cfgls.rewrites.normal_forms.nonempty import NonEmpty
from cfgls.rewrites.normal_forms.repetition import fold_tails

# Only a guard: each pass removes a kind of obstacle.
_MOST_PASSES = 50


def make_direct(draft: Draft, component: Sequence[str]) -> None:
    """Where that does not come to an end, all of the recursion is eliminated."""
    trial = draft.fork()
    trial.loosened.update(component)
    if draft.facts.unproductive.isdisjoint(component) and _settle(trial, component):
        draft.adopt(trial)
    else:
        eliminate_left_recursion(draft, component)


def _settle(draft: Draft, component: Sequence[str]) -> bool:
    nonempty, limit = NonEmpty(draft), 5 * sum(size(draft[name]) for name in component) + 50
    for _ in range(_MOST_PASSES):
        names = [*component, *draft.made]
        refused = {name: edge_symbols(_not_direct(draft, name), draft.nullable) for name in names}
        if not (found := next(cycles(refused), None)):
            return True
        cycle = [name for name in names if name in found]
        if preparation.open_groups(draft, cycle) or preparation.merge_unit_cycles(draft, cycle):
            draft.note("Spell out the groups and the lone names that hide the recursion.")
        elif not preparation.is_regular(draft, cycle):
            preparation.normalize(draft, nonempty, cycle)
            draft.note(
                "Something that can be empty is in the way. Split it into the case where it is, and where "
                "not."
            )
        else:
            # The rule that the others are parts of takes their alternatives.
            keeper = next(
                (name for name in cycle if name not in draft.made and draft.is_needed(name)), cycle[0]
            )
            tails = substitute(
                draft, [*(name for name in cycle if name != keeper), keeper], limit, keeps_last=True
            )
            if tails is None:
                return False
            fold_tails(draft, tails)
    return False


def _not_direct(draft: Draft, name: str) -> list[Alternative]:
    """What a rule can start with, once ANTLR has made a loop of the alternatives that it takes."""
    direct = [items for items in draft[name] if items[:1] == (name,) and not draft.is_nullable(items[1:])]
    others = [items for items in draft[name] if items not in direct]
    return others + [items[1:] for items in direct if name in draft.nullable]
