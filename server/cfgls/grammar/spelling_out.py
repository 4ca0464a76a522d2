"""EBNF to BNF as Lark does it, which decides what conflicts its LALR(1) parser has.

    a: b? c*        ⇒       a -> b L | b | L | ε        L -> c | L c

Equal repetitions share one rule.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from math import prod

from cfgls.grammar.symbols import Alternative, Group, Path

# Symbols, each with the path at which it is written.
Spelled = tuple[tuple[str, Path], ...]
# Options multiply. Past this, an alternative gets a rule for each group instead.
MOST_FORMS = 4096


def forms(items: Alternative) -> int:
    return prod(1 if isinstance(item, str) else _forms_of(item) for item in items)


def _forms_of(group: Group) -> int:
    inner = sum(map(forms, group.alternatives))
    return (inner if not group.repeats or inner > MOST_FORMS else 1) + group.optional


def spelled_out(items: Alternative, path: Path, repetition: Callable[[Group, Path], str]) -> list[Spelled]:
    """`repetition` gives the rule for one or more of a group."""
    options: list[Sequence[Spelled]] = []
    for position, item in enumerate(items):
        here = (*path, position)
        if isinstance(item, str):
            options.append([((item, here),)])
        elif item.repeats:
            options.append([((repetition(item, here), here),), *[()] * item.optional])
        else:
            bodies = (
                spelled_out(body, (*here, index), repetition) for index, body in enumerate(item.alternatives)
            )
            options.append([*(form for own in bodies for form in own), *[()] * item.optional])
    return [sum(chosen, ()) for chosen in product(*options)]
