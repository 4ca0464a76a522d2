"""What a rule can start and end with, seen through groups and nullable symbols.

A -> B? C d,  C -> c | ε        A can start with B, C and d, and end with d alone.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from typing import NamedTuple

from cfgls.grammar.productivity import holds, is_productive
from cfgls.grammar.symbols import Alternative, Group, Item, Path, symbols_in


class Corner(NamedTuple):
    """A symbol that an alternative can start with."""

    symbol: str
    path: Path
    # Something nullable stands before it.
    hidden: bool
    # All that follows it is nullable, so the alternative can derive it alone.
    alone: bool


def is_nullable(items: Iterable[Item], nullable: Container[str]) -> bool:
    return holds(items, nullable.__contains__)


def nullable_from(alternative: Alternative, nullable: Container[str]) -> int:
    """The index at which the alternative's nullable end begins."""
    index = len(alternative)
    while index and is_nullable(alternative[index - 1 : index], nullable):
        index -= 1
    return index


def left_corners(alternatives: Iterable[Alternative], nullable: Container[str]) -> Iterator[Corner]:
    for i, alternative in enumerate(alternatives):
        end = nullable_from(alternative, nullable)
        for j, item in enumerate(alternative):
            if isinstance(item, str):
                yield Corner(item, (i, j), j > 0, j + 1 >= end)
            else:
                for symbol, path, hidden, alone in left_corners(item.alternatives, nullable):
                    yield Corner(symbol, (i, j, *path), hidden or j > 0, alone and j + 1 >= end)
            if not is_nullable((item,), nullable):
                break


def edge_symbols(alternatives: Iterable[Alternative], nullable: Container[str], step: int = 1) -> set[str]:
    """The symbols that the alternatives can start with, or with a `step` of -1 end with."""
    found: set[str] = set()
    for alternative in alternatives:
        for item in alternative[::step]:
            if isinstance(item, str):
                found.add(item)
                if item not in nullable:
                    break
            else:
                found |= edge_symbols(item.alternatives, nullable, step)
                if not is_nullable((item,), nullable):
                    break
    return found


def without_dead(
    alternatives: Iterable[Alternative], unproductive: Container[str]
) -> tuple[Alternative, ...]:
    """The alternatives less all that derives nothing, inside groups too."""
    living = []
    for alternative in alternatives:
        if is_productive(alternative, unproductive):
            items = (
                item if isinstance(item, str) else Group(without_dead(item[0], unproductive), item.operator)
                for item in alternative
            )
            living.append(tuple(item for item in items if isinstance(item, str) or item.alternatives))
    return tuple(living)


def can_be_nonempty(
    alternatives: Iterable[Alternative],
    alternatives_of: Callable[[str], Iterable[Alternative]],
    nullable: Container[str],
    unproductive: Container[str],
) -> bool:
    """Whether the alternatives derive anything but ε."""
    seen: set[str] = set()
    work: list[str] = []
    while True:
        found = set(symbols_in(without_dead(alternatives, unproductive))) - seen
        if any(symbol not in nullable for symbol in found):
            return True
        seen |= found
        work += found
        if not work:
            return False
        alternatives = alternatives_of(work.pop())
