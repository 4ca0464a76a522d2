"""Small rewrites: inline, extract, and remove what adds nothing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product
from math import prod

from cfgls.analysis.graphs import reachable
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Group, Item, Path
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.repetition import choice, substituted

_MOST_ALTERNATIVES = 2000


def inline(draft: Draft, name: str, users: Iterable[str]) -> None:
    """Put a rule's alternatives where it is used, and remove it if that was everywhere."""
    body = draft[name]

    def spread(alternatives: Sequence[Alternative]) -> list[Alternative]:
        found: list[Alternative] = []
        for items in alternatives:
            options = [
                body
                if item == name
                else [(item if isinstance(item, str) else Group(tuple(spread(item[0])), item[1]),)]
                for item in items
            ]
            if len(found) + prod(map(len, options)) > max(_MOST_ALTERNATIVES, len(alternatives) + len(body)):
                raise Declined(f"Inlining {name} would make more than {_MOST_ALTERNATIVES:,} alternatives")
            found += (sum(chosen, ()) for chosen in product(*options))
        return found

    for user in users:
        if draft.conventions.ebnf:
            alone = [new for items in draft[user] for new in (body if items == (name,) else [items])]
            draft[user] = substituted(alone, lambda symbol: choice(body) if symbol == name else (symbol,))
        else:
            draft[user] = spread(draft[user])
    draft.loosened.add(name)


def extract(draft: Draft, place: Place) -> None:
    """A new rule for a run of items, or of whole alternatives."""

    def replaced(alternatives: Sequence[Alternative], path: Path) -> tuple[Alternative, ...]:
        if len(path) == 1:
            run = alternatives[path[0] : path[0] + place.length]
            name = draft.add(place.rule, "part", run, any(map(draft.is_nullable, run)))
            return (*alternatives[: path[0]], (name,), *alternatives[path[0] + place.length :])
        i, j, *deeper = path
        items, stop = alternatives[i], j + 1
        item: Item = items[j]
        if deeper:
            assert isinstance(item, Group)
            item = Group(replaced(item.alternatives, tuple(deeper)), item.operator)
        else:
            stop = j + place.length
            part = items[j:stop]
            whole = isinstance(item, Group) and not item.operator and len(part) == 1
            body = item.alternatives if whole and isinstance(item, Group) else (part,)
            item = draft.add(place.rule, "part", body, draft.is_nullable(part))
        return (*alternatives[:i], (*items[:j], item, *items[stop:]), *alternatives[i + 1 :])

    draft[place.rule] = replaced(draft[place.rule], place.path)


def remove_duplicates(draft: Draft, name: str) -> None:
    draft[name] = _distinct(draft[name])


def _distinct(alternatives: Iterable[Alternative]) -> tuple[Alternative, ...]:
    return tuple(
        dict.fromkeys(
            tuple(
                item if isinstance(item, str) else Group(_distinct(item[0]), item.operator) for item in items
            )
            for items in alternatives
        )
    )


def remove_unreachable(draft: Draft, name: str) -> None:
    """The rules that use it go too, all unreachable as well: its name would turn into a terminal there."""
    for doomed in reachable(draft.facts.users, [name]):
        draft[doomed] = []


def remove_empty_alternative(draft: Draft, name: str) -> None:
    """For a rule that is nullable without it."""
    draft[name] = [items for items in draft[name] if items]
