"""Small rewrites: inline, extract, and remove what adds nothing.

S -> a T,  T -> b | c        ⇔        S -> a b | a c
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product, zip_longest
from math import prod

from cfgls.analysis.graphs import reachable
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Group, Item, Path, alternative_at, replaced_at
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.normal_forms.repetition import choice, substituted

# Inlining a rule that an alternative uses several times is exponential.
_MOST_ALTERNATIVES = 2000


def inline(draft: Draft, name: str, users: Iterable[str], *, spread: bool = False) -> None:
    """Put a rule's alternatives where it is used, and remove it if that was everywhere.

    In EBNF they become a group, unless they are to be `spread` over alternatives as in BNF.
    """
    body = draft[name]

    def multiplied(alternatives: Sequence[Alternative]) -> list[Alternative]:
        found: list[Alternative] = []
        for items in alternatives:
            options = [
                body
                if item == name
                else [(item if isinstance(item, str) else Group(tuple(multiplied(item[0])), item[1]),)]
                for item in items
            ]
            if len(found) + prod(map(len, options)) > max(_MOST_ALTERNATIVES, len(alternatives) + len(body)):
                raise Declined(
                    f"Inlining {as_code(name)} would make more than {_MOST_ALTERNATIVES:,} alternatives"
                )
            found += (sum(chosen, ()) for chosen in product(*options))
        return found

    for user in users:
        if draft.conventions.ebnf and not spread:
            alone = [new for items in draft[user] for new in (body if items == (name,) else [items])]
            draft[user] = substituted(alone, lambda symbol: choice(body) if symbol == name else (symbol,))
        else:
            draft[user] = multiplied(draft[user])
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


def as_forms(
    draft: Draft, name: str, alternatives: Sequence[Alternative], owners: Sequence[str]
) -> list[Alternative]:
    """Alternatives that were taken out of rules such as `if_else` go back into rules of those names."""
    forms: dict[str, str] = {}
    found: list[Alternative] = []
    for items, owner in zip_longest(alternatives, owners):
        if not owner or (owner in draft.heirs.values() and owner not in forms) or draft.is_needed(owner):
            found.append(items)
            continue
        if owner not in forms:
            forms[owner] = draft.add(name, "form")
            draft.heirs[forms[owner]] = owner
            found.append((forms[owner],))
        draft[forms[owner]] = [*draft[forms[owner]], items]
    return found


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


def merge(draft: Draft, twins: Mapping[str, str]) -> None:
    """Each of some rules gives way to its twin."""
    for user in draft.facts.in_order({user for name in twins for user in draft.facts.users.get(name, ())}):
        draft[user] = substituted(draft[user], lambda symbol: (twins.get(symbol, symbol),))
    # The twin is read too, as it stands for the other from now on.
    draft.loosened.update(name for name, twin in twins.items() if draft[name] and draft[twin])


def remove_option(draft: Draft, place: Place) -> None:
    """For an option whose contents are nullable."""
    group = alternative_at(draft[place.rule], place.path[:-1])[place.path[-1]]
    assert isinstance(group, Group)
    others = [items for items in group.alternatives if items]
    body = choice([*others, ()] if () in group.alternatives else others)
    draft[place.rule] = replaced_at(draft[place.rule], place.path, 1, body)
