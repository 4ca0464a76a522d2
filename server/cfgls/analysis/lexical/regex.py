"""Regular expressions that simplify themselves as they are built, in Python's syntax.

x x*  is  x+        a | b  is  [ab]
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from cfgls.analysis.lexical.character_classes import Ranges, merged

# Longer ones help nobody. The limit also bounds the recursion here.
MAX_LENGTH = 300


class TooLong(Exception):
    pass


class Regex(NamedTuple):
    text: str
    kind: Literal["atom", "sequence", "choice", "?", "*", "+"]
    parts: tuple[Regex, ...] = ()
    # For an atom whose characters are known.
    ranges: Ranges = ()


EMPTY = Regex("", "sequence")


def characters(ranges: Iterable[tuple[int, int]]) -> Regex:
    ranges = merged(ranges)
    if len(ranges) == 1 and ranges[0][0] == ranges[0][1]:
        return Regex(_escaped(ranges[0][0], r".^$*+?{}[]\|()"), "atom", (), ranges)
    body = ""
    for first, last in ranges:
        ends = [_escaped(code, r"[]\^-") for code in dict.fromkeys((first, last))]
        body += ("-" if last - first > 1 else "").join(ends)
    return _bounded(Regex(f"[{body}]", "atom", (), ranges))


def sequence(*parts: Regex) -> Regex:
    items: list[Regex] = []
    for item in (item for part in parts for item in _items(part)):
        items.append(item)
        while _fuse(items):
            pass
        if len(items) > MAX_LENGTH:
            raise TooLong
    if len(items) == 1:
        return items[0]
    text = "".join(f"(?:{item.text})" if item.kind == "choice" else item.text for item in items)
    return _bounded(Regex(text, "sequence", tuple(items)))


def _fuse(items: list[Regex]) -> bool:
    """At the end of a sequence: x x* and x* x are x+, and x* swallows another repetition of x."""
    for at, loop in enumerate(items):
        if loop.kind != "*":
            continue
        body = loop.parts[0]
        plus = _repeat(body, "+")
        for other, fused in (
            (_items(body), plus),
            ((plus,), plus),
            ((loop,), loop),
            ((optional(body),), loop),
        ):
            beside = items[at + 1 :] or items[-1 - len(other) : -1]
            if tuple(beside) == other:
                items[-1 - len(other) :] = [fused]
                return True
    return False


def choice(parts: Iterable[Regex]) -> Regex:
    """Of at least one."""
    options: dict[Regex, None] = {}
    for part in parts:
        if part.kind == "?":
            options[EMPTY] = None
            part = part.parts[0]
        options.update(dict.fromkeys(part.parts if part.kind == "choice" else (part,)))
    for loop in [option for option in options if option.kind == "*"]:
        for covered in (loop.parts[0], _repeat(loop.parts[0], "+")):
            options.pop(covered, None)
    if len(options) == 1:
        return next(iter(options))
    if EMPTY in options:
        return optional(choice(option for option in options if option != EMPTY))
    ranges = [span for option in options for span in option.ranges]
    kept = [option for option in options if not option.ranges]
    if len(kept) > MAX_LENGTH:
        raise TooLong
    kept = _factor(_factor([characters(ranges), *kept] if ranges else kept, 1), -1)
    if len(kept) == 1:
        return kept[0]
    return _bounded(Regex("|".join(option.text for option in kept), "choice", tuple(kept)))


def _factor(options: list[Regex], step: int) -> list[Regex]:
    """Options that begin alike, read forward (1) or backward (-1), share that part."""
    groups: dict[Regex, list[tuple[Regex, ...]]] = {}
    for option in options:
        items = _items(option)[::step]
        groups.setdefault(items[0], []).append(items)
    factored = []
    for group in groups.values():
        columns = enumerate(zip(*group, strict=False))
        shared = next((i for i, column in columns if len(set(column)) > 1), min(map(len, group)))
        rest = choice(sequence(*items[shared:][::step]) for items in group)
        factored.append(sequence(*(*group[0][:shared], rest)[::step]))
    return factored


def optional(body: Regex) -> Regex:
    if body.kind == "+":
        return star(body)
    return body if body == EMPTY or body.kind in ("?", "*") else _repeat(body, "?")


def star(body: Regex) -> Regex:
    # A repetition directly inside another makes `re` backtrack exponentially.
    if body.kind == "choice":
        body = choice(part.parts[0] if part.kind in ("*", "+") else part for part in body.parts)
    while body.kind in ("?", "*", "+"):
        body = body.parts[0]
    return body if body == EMPTY else _repeat(body, "*")


def _repeat(body: Regex, operator: Literal["?", "*", "+"]) -> Regex:
    text = body.text if body.kind == "atom" else f"(?:{body.text})"
    return _bounded(Regex(text + operator, operator, (body,)))


def _items(regex: Regex) -> tuple[Regex, ...]:
    return regex.parts if regex.kind == "sequence" else (regex,)


def _bounded(regex: Regex) -> Regex:
    if len(regex.text) > MAX_LENGTH:
        raise TooLong
    return regex


def _escaped(code: int, special: str) -> str:
    character = chr(code)
    if character in special:
        return "\\" + character
    return character if character.isprintable() else character.encode("unicode_escape").decode()
