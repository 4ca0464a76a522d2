"""Which rules derive a sentence. Both the reader and the analyses ask that."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping

from cfgls.grammar.rules import Rule
from cfgls.grammar.symbols import Item


def holds(items: Iterable[Item], test: Callable[[str], bool]) -> bool:
    """Whether the items can derive a string of symbols that all pass a test."""
    for item in items:
        if isinstance(item, str):
            if not test(item):
                return False
        elif not item.optional and not any(holds(a, test) for a in item.alternatives):
            return False
    return True


def is_productive(items: Iterable[Item], unproductive: Container[str]) -> bool:
    return not unproductive or holds(items, lambda symbol: symbol not in unproductive)


def unproductive_among(names: Iterable[str], rules: Mapping[str, Rule]) -> set[str]:
    """Those that would derive nothing even if all other rules did. A name with no rule is one of them."""
    unproductive = set(names)
    work = [name for name in unproductive if name in rules]
    users: dict[str, list[str]] = {}
    for name in work:
        for symbol in rules[name].symbols:
            users.setdefault(symbol, []).append(name)
    while work:
        name = work.pop()
        if name in unproductive and any(
            is_productive(items, unproductive) for items in rules[name].alternatives
        ):
            unproductive.remove(name)
            work += users.get(name, ())
    return unproductive
