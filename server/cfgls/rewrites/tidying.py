"""The pass that ends every rewrite. It touches only the rules that were made, and their uses.

A -> a T | b U | V                  A -> a T | b T | c
T -> x | ε                    ⇒     T -> x | ε
U -> x | ε
V -> c
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from cfgls.analysis.graphs import components
from cfgls.analysis.structure.twins import twins
from cfgls.grammar.symbols import Alternative, symbols_in
from cfgls.rewrites.draft import NAMESAKES, Draft, Made
from cfgls.rewrites.normal_forms.repetition import substituted

# With more tails than this for one rule, numbers no longer tell a reader which is which.
_MOST_NUMBERED = 3


def tidy(draft: Draft) -> None:
    draft.note("")
    draft.prune()
    if draft.made:
        _inherit(draft)
        while _share(draft) or _inline(draft):
            pass
        _name(draft)
    if draft.log and draft.log[-1].changed != draft.changed:
        draft.note("Tidy up: drop what is unused or only renames, share what is the same, and name the rest.")


def _replace(draft: Draft, replacements: Mapping[str, Alternative]) -> None:
    for name, alternatives in draft.changed.items():
        if not replacements.keys().isdisjoint(symbols_in(alternatives)):
            new = substituted(alternatives, lambda symbol: replacements.get(symbol, (symbol,)))
            draft.changed[name] = tuple(dict.fromkeys(new))


def _inherit(draft: Draft) -> None:
    """A new rule that does the job of one that is gone takes its name, and its place in the file."""
    for name, old in draft.heirs.items():
        if name in draft.made and draft.changed.get(old) == ():
            draft.changed[old] = draft.changed[name]
            draft.discard(name)
            draft.repurposed.add(old)
            draft.made.update(
                (other, Made(old, old, made.role))
                for other, made in draft.made.items()
                if made.namesake == name
            )
            _replace(draft, {name: (old,)})
    draft.heirs.clear()


def _share(draft: Draft) -> bool:
    same = twins({name: draft.changed[name] for name in draft.made})
    for name in same:
        draft.discard(name)
    _replace(draft, {name: (twin,) for name, twin in same.items()})
    return bool(same)


def _inline(draft: Draft) -> bool:
    """The rules that only rename a symbol, or that hold one sequence for one use."""
    changed = draft.changed
    uses = Counter(symbols_in(items for alternatives in changed.values() for items in alternatives))
    bodies = {
        name: changed[name][0]
        for name in draft.made
        if draft.made[name].source not in draft.conventions.shaped
        and len(changed[name]) == 1
        and not _makes_node(draft, name)
        and ((uses[name] == 1 and draft.made[name].role != "matched") or _is_one_symbol(changed[name][0]))
    }
    graph = {name: set(symbols_in([body])) for name, body in bodies.items()}
    inlined: dict[str, Alternative] = {}
    for name, *others in components(graph):
        if not others and name not in graph[name]:
            (inlined[name],) = substituted([bodies[name]], lambda symbol: inlined.get(symbol, (symbol,)))
            draft.discard(name)
    _replace(draft, inlined)
    return bool(inlined) or _take_over(draft)


def _makes_node(draft: Draft, name: str) -> bool:
    (items,) = draft.changed[name]
    only_leads_on = len(items) == 1 and items[0] in draft.made
    return draft.conventions.keeps_nodes and draft.made[name].role in NAMESAKES and not only_leads_on


def _is_one_symbol(items: Alternative) -> bool:
    return len(items) <= 1 and all(isinstance(item, str) for item in items)


def _take_over(draft: Draft) -> bool:
    """`A -> T` and `T -> x T | ε` are `A -> x A | ε`. A course expects to see its `A'`, though."""
    for name, alternatives in draft.changed.items():
        only = alternatives[0][0] if len(alternatives) == 1 and len(alternatives[0]) == 1 else None
        if isinstance(only, str) and only != name and only in draft.made:
            is_expected = draft.conventions.textbook and draft.made[only].role == "tail"
            if not is_expected:
                draft.changed[name] = draft.changed[only]
                draft.discard(only)
                _replace(draft, {only: (name,)})
                return True
    return False


def _name(draft: Draft) -> None:
    """Names are given anew, in the order of the file, so that no number is missing."""
    made, changed, names = dict(_in_order(draft)), draft.changed, dict[str, str]()
    fresh = Draft(draft.facts, draft.conventions, draft.taken)
    tails = Counter(own.namesake for own in made.values() if own.role == "tail")
    prefixes = _prefixes(draft)
    for name, (source, namesake, role) in made.items():
        if role == "tail" and tails[namesake] > _MOST_NUMBERED and name in prefixes:
            role = f"after {prefixes[name]}"
        kept = namesake if namesake in draft.facts.rules else source
        names[name] = fresh.add(names.get(namesake, kept), role)
    _replace(draft, {old: (new,) for old, new in names.items() if old != new})
    draft.changed = {names.get(name, name): alternatives for name, alternatives in changed.items()}
    draft.made = {
        names[n]: own._replace(namesake=names.get(own.namesake, own.namesake)) for n, own in made.items()
    }


def _in_order(draft: Draft) -> Iterator[tuple[str, Made]]:
    """Each rule's tails come straight after it, as they are first used.

    Then its levels, each with their own.
    """
    made, below = draft.made, dict[str, list[str]]()
    ranks = (
        dict.fromkeys(made, 0)
        if draft.conventions.textbook
        else {name: at for at, (name, _, _) in enumerate(_first_uses(draft))}
    )
    for name in sorted(
        made, key=lambda name: (True, 0) if made[name].role in NAMESAKES else (False, ranks.get(name, 0))
    ):
        namesake = made[name].namesake
        below.setdefault(namesake if namesake in made and namesake != name else "", []).append(name)
    work = below.get("", [])[::-1]
    while work:
        name = work.pop()
        yield name, made[name]
        work += below.get(name, [])[::-1]


def _first_uses(draft: Draft) -> Iterator[tuple[str, str, Alternative]]:
    """Each new rule, the rule that uses it first, and what stands before it there. Depth first."""

    def uses(user: str) -> Iterator[tuple[str, str, Alternative]]:
        for items in draft.changed[user]:
            for at, item in enumerate(items):
                yield from ((name, user, items[:at]) for name in symbols_in([(item,)]) if name in draft.made)

    seen: set[str] = set()
    work = [uses(name) for name in draft.facts.in_order(draft.changed.keys() - draft.made.keys())][::-1]
    while work:
        found = next(work[-1], None)
        if found is None:
            work.pop()
        elif found[0] not in seen:
            seen.add(found[0])
            yield found
            work.append(uses(found[0]))


def _prefixes(draft: Draft) -> dict[str, str]:
    """For each new rule that is used once, a word or two of the prefix that it follows."""
    uses = Counter(symbols_in(items for alternatives in draft.changed.values() for items in alternatives))
    found: dict[str, list[str]] = {}
    for name, user, before in _first_uses(draft):
        words = [word_of(item) for item in before if isinstance(item, str) and item not in draft.made]
        if uses[name] == 1 and any(words):
            found[name] = [*found.get(user, ())[:1], next(filter(None, words))]
    return {name: " ".join(words) for name, words in found.items()}


def word_of(symbol: str) -> str:
    """A symbol as a part of a name, with spaces for its hyphens. Empty if it is no word."""
    word = re.fullmatch(r"\W?([^\W\d][\w-]*)\W?", symbol)
    return word[1].replace("-", " ") if word else ""
