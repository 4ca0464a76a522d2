"""Lists, written one way or another.

A -> A A | x        ⇒   A -> x A',  A' -> A | ε
A -> A , x | x      ⇔   A -> x , A | x
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from cfgls.analysis.graphs import reachable
from cfgls.analysis.structure.list_shapes import whole_list
from cfgls.analysis.structure.shapes import find_recursion
from cfgls.analysis.structure.twins import body_of
from cfgls.grammar.symbols import Alternative, Group, symbols_in
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.normal_forms.nonempty import NonEmpty
from cfgls.rewrites.normal_forms.repetition import (
    MOST_NESTING,
    as_repetition,
    choice,
    nesting,
    substituted,
    with_groups_as,
)


def make_list(draft: Draft, name: str) -> None:
    """`A -> A A | β` derives one or more β, or any number if β is nullable."""
    found = find_recursion(draft.facts, draft.__getitem__, name)
    draft.loosened.update(rule for branch in found.ordered for rule in branch.via)
    nonempty = NonEmpty(draft)
    items = nonempty.alternatives(branch.items for branch in found.atoms)
    nonempty.finish()
    draft.note("`{0} -> {0} {0}` only strings phrases together, so `{0}` is a list of `{1}`.", name, items)
    if draft.conventions.ebnf and items:
        draft[name] = [(Group(tuple(items), "*" if name in draft.nullable else "+"),)]
    elif name in draft.nullable:
        draft[name] = [*((*item, name) for item in items), ()]
    else:
        more = draft.add(name, "tail", [(name,), ()], nullable=True)
        draft[name] = [(*item, more) for item in items]


def list_rule(
    name: str, elements: Sequence[Alternative], separator: Alternative, optional: bool, at_left: bool
) -> list[Alternative]:
    """A list that is optional has no separator."""
    steps = [(name, *separator, *items) if at_left else (*items, *separator, name) for items in elements]
    return [*steps, ()] if optional else [*elements, *steps]


def leans_left(draft: Draft, name: str) -> bool:
    return any(items[:1] == (name,) for items in draft[name])


def turn_round(draft: Draft, name: str) -> None:
    """Left recursion for right recursion, or the other way."""
    own = whole_list(draft.facts, name)
    if not own or not own.is_exact:
        raise Declined(f"{as_code(name)} is not a plain list")
    if own.tail and draft[own.tail]:
        draft.loosened.add(own.tail)
    draft[name] = list_rule(name, own.elements, own.separator, own.optional, not leans_left(draft, name))


def turn_left(draft: Draft, name: str) -> None:
    """`A -> β T` with a new `T -> α T | ε` as `A -> β | A α`, if the rule has that form."""
    tail = draft[name][0][-1] if draft[name][0] else None
    if isinstance(tail, str) and (tail in draft.made or tail == name) and () in draft[tail]:
        steps = [items for items in draft[tail] if items]
        bases = [(tail,)] if tail == name else list(draft[name])
        if all(items[-1:] == (tail,) for items in [*steps, *bases]):
            draft[name] = [*(items[:-1] for items in bases), *((name, *items[:-1]) for items in steps)]


def pull_out_ends(draft: Draft, name: str, tails: Sequence[str]) -> None:
    """What all ways out of some new rules end with goes back to where they are used.

    `A -> a T` and `T -> x T | end` become `A -> a T end` and `T -> x T | ε`.
    """
    own = {name, *tails}
    for tail in tails:
        while True:
            inner = reachable({t: own.intersection(symbols_in(draft[t])) for t in tails}, [tail])
            bodies = [items for rule in inner - {name} for items in draft[rule]]
            exits = {items[-1:] for items in bodies if inner.isdisjoint(items[-1:])}
            is_linear = name not in inner and all(inner.isdisjoint(items[:-1]) for items in bodies)
            if not is_linear or len(exits) != 1 or not (end := exits.pop()):
                break
            for rule in own:
                if rule in inner:
                    shorter = (items[:-1] if items[-1:] == end else items for items in draft[rule])
                    draft[rule] = sorted(shorter, key=lambda items: not items)
                else:
                    draft[rule] = substituted(draft[rule], lambda s: (s, *end) if s in inner else (s,))  # noqa: B023


def reuse(draft: Draft, own: list[str], tail: str) -> bool:
    """Where a new one of some rules is what an opened rule was, that takes its place."""
    for old in draft.facts.in_order(draft.loosened & draft.facts.rules.keys()):
        if old not in own and body_of(draft[tail], {tail: old}) == body_of(draft[old], {}):
            own.remove(tail)
            draft.discard(tail)
            for rule in own:
                draft[rule] = substituted(draft[rule], lambda s: (old if s == tail else s,))  # noqa: B023
            return True
    return False


def as_groups(draft: Draft, name: str, tails: Sequence[str]) -> None:
    """New rules as EBNF groups in the one place that uses each, where that nests only so deep."""
    own = [name, *tails]
    for tail in reversed(tails):
        body = as_repetition(tail, draft[tail])
        if body:
            draft[tail] = [body]
        if reuse(draft, own, tail):
            continue
        uses = Counter(rule for rule in own for symbol in symbols_in(draft[rule]) if symbol == tail)
        if uses.total() == 1 and tail not in uses:
            ((user, _),) = uses.items()
            folded = substituted(draft[user], lambda s: choice(draft[tail]) if s == tail else (s,))  # noqa: B023
            if nesting(folded) <= max(MOST_NESTING, nesting(draft[user])):
                draft[user] = folded
                draft.discard(tail)
                own.remove(tail)
    if body := as_repetition(name, draft[name]):
        draft[name] = [body]
    # A rule that was opened to no effect is closed again.
    opened = {
        draft[old][0][0]: old for old in sorted(draft.loosened) if len(draft[old]) == len(draft[old][0]) == 1
    }
    names = {group: old for group, old in opened.items() if isinstance(group, Group) and old not in own}
    for rule in own if names else ():
        draft[rule] = with_groups_as(draft[rule], names)
