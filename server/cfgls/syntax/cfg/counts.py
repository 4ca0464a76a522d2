"""Counted repetition, spelled out: `x{2,3}` is `x x x?`, and ISO's `2 * x` is `x x`."""

from __future__ import annotations

import re

from cfgls.syntax.shapes import AlternativeShape, GroupShape, StatementShape
from cfgls.syntax.tokens import COUNT, ERROR, TIMES, Tokens

# The copies that one block's counts may make in all, were they nested.
_MOST_COPIES = 10_000
# Optional copies nest, which keeps them unambiguous, and groups are walked by recursion.
_MOST_OPTIONAL = 64
_TOO_LARGE = f"This count is too large: the most is {_MOST_COPIES:,} copies, {_MOST_OPTIONAL} optional"


def _bounds(text: str) -> tuple[int, int | None]:
    match = re.search(r"(?=[\d,])(\d{0,9})\d*(,?) ?(\d{0,9})", text)
    assert match
    least = int(match[1] or 0)
    return least, int(match[3]) if match[3] else None if match[2] else least


def refuse_bad_counts(tokens: Tokens) -> None:
    copies, depth = 1, 0
    for index, kind in enumerate(tokens.kinds):
        if kind not in (COUNT, TIMES):
            continue
        least, most = _bounds(tokens.values[index])
        top = least if most is None else most
        # Only a count on a group can multiply others.
        on_group = tokens.kinds[index - 1] in ")]}" if kind == COUNT else tokens.kinds[index + 1] in "([{"
        nested = copies * max(top, 1) if on_group else max(copies, top)
        deep = depth + top - least if on_group else max(depth, top - least)
        if top < least:
            message = "Expected the smaller number first in this count"
        elif nested > _MOST_COPIES or deep > _MOST_OPTIONAL:
            message = _TOO_LARGE
        else:
            copies, depth = nested, deep
            continue
        tokens.kinds[index], tokens.values[index] = ERROR, message


def spelled_out(statement: StatementShape, values: list[str]) -> StatementShape:
    return statement._replace(alternatives=_alternatives(statement.alternatives, values))


def _alternatives(shapes: tuple[AlternativeShape, ...], values: list[str]) -> tuple[AlternativeShape, ...]:
    return tuple(
        shape._replace(items=tuple(i if isinstance(i, int) else _group(i, values) for i in shape.items))
        for shape in shapes
    )


def _group(group: GroupShape, values: list[str]) -> GroupShape:
    group = group._replace(alternatives=_alternatives(group.alternatives, values))
    if group.count_token is None:
        return group
    once = group.alternatives[0]
    least, most = _bounds(values[group.count_token])
    more: tuple[GroupShape, ...] = ()
    if most is None:
        more = (group._replace(operator="*"),)
    for _ in range((most or 0) - least):
        more = (group._replace(alternatives=(once._replace(items=once.items + more),), operator="?"),)
    return group._replace(alternatives=(once._replace(items=once.items * least + more),))
