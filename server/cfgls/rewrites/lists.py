"""`A -> A A | β` as a list."""

from __future__ import annotations

from cfgls.grammar.symbols import Group
from cfgls.rewrites.draft import Draft
from cfgls.rewrites.nonempty import NonEmpty
from cfgls.rewrites.operators import find_recursion


def make_list(draft: Draft, name: str) -> None:
    """`A -> A A | β` derives one or more β, or any number if β is nullable."""
    found = find_recursion(draft.facts, draft.__getitem__, name)
    draft.loosened.update(rule for branch in found.ordered for rule in branch.via)
    nonempty = NonEmpty(draft)
    items = nonempty.alternatives(branch.items for branch in found.atoms)
    nonempty.finish()
    if draft.conventions.ebnf and items:
        draft[name] = [(Group(tuple(items), "*" if name in draft.nullable else "+"),)]
    elif name in draft.nullable:
        draft[name] = [*((*item, name) for item in items), ()]
    else:
        more = draft.add(name, "tail", [(name,), ()], nullable=True)
        draft[name] = [(*item, more) for item in items]
