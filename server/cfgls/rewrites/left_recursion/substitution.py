"""Paull's textbook method: substitute earlier rules into later ones, and remove immediate recursion.

S -> A a            S -> A a                S -> A a
A -> S b | c    ⇒   A -> A a b | c      ⇒   A -> c A'      A' -> a b A' | ε
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from cfgls.grammar.rules import size
from cfgls.grammar.symbols import Alternative
from cfgls.grammar.wording import listed_code
from cfgls.rewrites.draft import Draft

# More alternatives than this do not each get the tail, but a rule for all of them.
_MOST_BASES = 6


def substitute(
    draft: Draft, members: Sequence[str], limit: int, *, keeps_last: bool = False
) -> list[str] | None:
    """The new rules, or None as soon as the result outgrows `limit`, since growth can be exponential.

    With `keeps_last`, the last member keeps its immediate recursion.
    """
    earlier: dict[str, int] = {}
    made: list[str] = []
    if len(members) > 1:
        draft.note("Put the rules of the loop in order: {}.", listed_code(members, len(members)))
    for name in members:
        alternatives = _substituted(draft, name, earlier, 20 * limit)
        if alternatives is None:
            return None
        if keeps_last and name == members[-1]:
            draft[name] = alternatives
            break
        new = _remove_immediate(draft, name, alternatives, is_alone=len(members) == 1)
        made += new
        earlier[name] = len(earlier)
        limit -= sum(size(draft[rule]) for rule in (name, *new))
        if limit < 0:
            return None
    return made


def _substituted(
    draft: Draft, name: str, earlier: Mapping[str, int], effort: int
) -> list[Alternative] | None:
    """A rule's alternatives once none starts with an earlier rule. Those are put in in their order."""
    alternatives = list(draft[name])
    while heads := [
        items[0] for items in alternatives if items and isinstance(items[0], str) and items[0] in earlier
    ]:
        head = min(heads, key=earlier.__getitem__)
        old = [items for items in alternatives if items[:1] == (head,)]
        effort -= len(alternatives) + len(old) * size(draft[head]) + len(draft[head]) * sum(map(len, old))
        if effort < 0:
            return None
        alternatives = [
            new
            for items in alternatives
            for new in ([body + items[1:] for body in draft[head]] if items[:1] == (head,) else [items])
        ]
        draft.note(
            "In `{} -> {}`, replace `{}` by its alternatives, `{}`.",
            name,
            old,
            head,
            draft[head],
            meanwhile={name: alternatives},
        )
    return [items for items in alternatives if items != (name,)]


def _remove_immediate(draft: Draft, name: str, alternatives: list[Alternative], is_alone: bool) -> list[str]:
    """`A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`. Returns the new rules."""
    alphas = [items[1:] for items in alternatives if items[:1] == (name,)]
    betas = bases = [items for items in alternatives if items[:1] != (name,)]
    if not alphas:
        draft[name] = alternatives
        draft.note("`{}` has no immediate left recursion.", name)
        return []
    made = [tail := draft.add(name, "tail", nullable=True)]
    draft[tail] = [*((*items, tail) for items in alphas), ()]
    if is_alone and len(betas) > _MOST_BASES and not draft.conventions.ebnf:
        made.append(draft.add(name, "base", betas, any(map(draft.is_nullable, betas))))
        bases = [(made[-1],)]
    draft[name] = [(*items, tail) for items in bases]
    draft.note(
        "`{0}` is immediately left-recursive. It has the form `{0} -> {0} α | β`, with\n"
        "    α = {1}\n    β = {2}\n"
        "Write it as `{0} -> β {3}` and `{3} -> α {3} | ε`.",
        *(name, alphas, betas, tail),
    )
    return made
