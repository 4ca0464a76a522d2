"""Counted repetition, spelled out: `x{2,3}` is `x x x?`, and ISO's `2 * x` is `x x`."""

from __future__ import annotations

import re

from cfgls.syntax.limits import TooLarge
from cfgls.syntax.shapes import AlternativeShape, GroupShape, StatementShape
from cfgls.syntax.tokens import COUNT, ERROR, SYMBOL, TIMES, Tokens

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


def are_in_order(tokens: Tokens) -> bool:
    """For a format with no limits of its own. Raises `TooLarge` past ours."""
    copies = 1
    for index, kind in enumerate(tokens.kinds):
        if kind == COUNT:
            least, most = _bounds(tokens.values[index])
            top = max(1, least if most is None else most)
            copies = copies * top if _holds_a_count(tokens, index) else top
            if copies > _MOST_COPIES:
                raise TooLarge(f"A count makes more than {_MOST_COPIES:,} copies, the most that cfgls reads")
            if most is not None and most < least:
                return False
    return True


def _holds_a_count(tokens: Tokens, index: int) -> bool:
    """Whether the item before a count has another."""
    depth = 0
    for kind in reversed(tokens.kinds[:index]):
        depth += (kind == ")") - (kind == "(")
        if kind == COUNT or (not depth and kind in (SYMBOL, "(")):
            return kind == COUNT
    return False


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
    more = (group._replace(operator="*"),) if most is None else _up_to(group, once, most - least)
    return group._replace(alternatives=(once._replace(items=once.items * least + more),))


def _up_to(group: GroupShape, once: AlternativeShape, most: int) -> tuple[GroupShape, ...]:
    """Optional copies, each inside the last. Many go in pairs, which keeps them shallow and unambiguous."""

    def optional(*items: int | GroupShape) -> GroupShape:
        return group._replace(alternatives=(once._replace(items=items),), operator="?")

    if most > _MOST_OPTIONAL and most % 2:
        return (*_up_to(group, once._replace(items=once.items * 2), most // 2), optional(*once.items))
    if most > _MOST_OPTIONAL:
        return (optional(*once.items, *_up_to(group, once, most - 1)),)
    more: tuple[GroupShape, ...] = ()
    for _ in range(most):
        more = (optional(*once.items, *more),)
    return more
