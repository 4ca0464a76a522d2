"""Paull's textbook method: substitute earlier rules into later ones, and remove immediate recursion."""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.grammar.rules import size
from cfgls.grammar.symbols import Alternative
from cfgls.rewrites.draft import Draft

# More alternatives than this do not each get the tail, but a rule for all of them.
_MOST_BASES = 6


def substitute(draft: Draft, members: Sequence[str], limit: int) -> list[str] | None:
    """The new rules, or None as soon as the result outgrows `limit`, since growth can be exponential."""
    earlier: set[str] = set()
    tails: list[str] = []
    effort = 20 * limit
    for name in members:
        alternatives: list[Alternative] = []
        work = list(reversed(draft[name]))
        while work:
            items = work.pop()
            effort -= len(items) + 1
            if effort < 0:
                return None
            if items and isinstance(items[0], str) and items[0] in earlier:
                work += [body + items[1:] for body in reversed(draft[items[0]])]
            elif items != (name,):
                alternatives.append(items)
        steps = [items[1:] for items in alternatives if items[:1] == (name,)]
        if steps:
            tail = draft.add(name, "tail", nullable=True)
            draft[tail] = [*((*items, tail) for items in steps), ()]
            bases = [items for items in alternatives if items[:1] != (name,)]
            if len(members) == 1 and len(bases) > _MOST_BASES and not draft.conventions.ebnf:
                bases = [(draft.add(name, "base", bases, any(map(draft.is_nullable, bases))),)]
                tails.append(str(bases[0][0]))
            alternatives = [(*items, tail) for items in bases]
            tails.append(tail)
            limit -= size(draft[tail])
        draft[name] = alternatives
        earlier.add(name)
        limit -= size(draft[name])
        if limit < 0:
            return None
    return tails
