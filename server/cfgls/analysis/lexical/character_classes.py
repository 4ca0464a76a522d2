"""What a character class or a /regex/ matches."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from typing import TypeAlias

from cfgls.grammar.bnf import Grammar, memoized
from cfgls.grammar.symbols import Alternative, Group, Item, Matching, Quoted

# Sorted, disjoint ranges of code points, each as its first and last.
Ranges: TypeAlias = tuple[tuple[int, int], ...]

# Rules that each use the next twice double the length at each step.
_LONGEST = 100_000
_CLASS = re.compile(r"\[\^?\]?(?:[^\]\\]|\\.)*\]")


@memoized
def regexes(grammar: Grammar) -> Mapping[str, re.Pattern[str]]:
    """The pattern terminals that Python can compile."""
    compiled = {}
    for terminal in grammar.terminals:
        # Among a parser's symbols, ANTLR's `.` is any token and not any character.
        is_pattern = terminal in grammar.patterns and not grammar.vocabulary.reserves_keywords
        if is_pattern or terminal in grammar.vocabulary.definitions:
            with (
                warnings.catch_warnings(action="ignore"),
                suppress(re.error, OverflowError, RecursionError, _Unknown),
            ):
                compiled[terminal] = re.compile(
                    _regex(terminal, grammar.vocabulary.definitions, ())
                    if not is_pattern or isinstance(terminal, Matching)
                    else _source(terminal)
                )
    return compiled


class _Unknown(Exception):
    """A lexer's rule that no regular expression is known for."""


def _regex(item: Item, definitions: Mapping[str, tuple[Alternative, ...]], entered: tuple[str, ...]) -> str:
    if isinstance(item, Quoted):
        return f"(?i:{re.escape(item.text)})" if item.spelling.endswith('"i') else re.escape(item.text)
    if isinstance(item, Matching) and item.regex is not None:
        return f"(?:{item.regex})" if entered and not _CLASS.fullmatch(item.regex) else item.regex
    if isinstance(item, str) and (item not in definitions or item in entered):
        raise _Unknown
    group, entered = (
        (Group(definitions[item], ""), (*entered, item)) if isinstance(item, str) else (item, entered)
    )
    body = "|".join(
        "".join(_regex(own, definitions, entered) for own in items) for items in group.alternatives
    )
    if len(body) > _LONGEST:
        raise _Unknown
    is_bare = _CLASS.fullmatch(body) or (len(group.alternatives) == 1 and not group.operator)
    return (body if is_bare else f"(?:{body})") + group.operator


def _source(terminal: str) -> str:
    """The regular expression in `/abc/i`, `r"abc"` or `[#x41-#x5A]`."""
    if slashed := re.fullmatch(r"/(.*)/([a-z]*)", terminal, re.DOTALL):
        flags = "".join(sorted(set(slashed[2]) & set("imsx")))
        return f"(?{flags}:{slashed[1]})" if flags else slashed[1]
    if terminal.startswith(('r"', "r'")):
        return terminal[2:-1]
    return re.sub(r"#x([\da-fA-F]{1,6})", lambda code: f"\\U{code[1]:0>8}", terminal)


def is_class(regex: re.Pattern[str]) -> bool:
    return _CLASS.fullmatch(regex.pattern) is not None


def is_listed(regex: re.Pattern[str]) -> bool:
    """Whether a class names all its characters, as `[^a]` and `[\\w]` do not."""
    return re.search(r"^\[\^|\\\w", regex.pattern) is None


def class_ranges(regex: re.Pattern[str]) -> Ranges:
    """Found by trying the characters, so that `re` alone decides what a class means."""
    last = ord(max(regex.pattern)) if is_listed(regex) else sys.maxunicode
    return merged((ord(found), ord(found)) for found in regex.findall(_characters(last.bit_length())))


@cache
def _characters(bits: int) -> str:
    return "".join(map(chr, range(min(1 << bits, sys.maxunicode + 1))))


def merged(ranges: Iterable[tuple[int, int]]) -> Ranges:
    result: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if result and first <= result[-1][1] + 1:
            result[-1] = (result[-1][0], max(last, result[-1][1]))
        else:
            result.append((first, last))
    return tuple(result)
