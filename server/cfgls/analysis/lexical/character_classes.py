"""What a character class or a /regex/ matches."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Iterable, Mapping
from functools import cache
from typing import TypeAlias

from cfgls.grammar.bnf import Grammar, memoized

# Sorted, disjoint ranges of code points, each as its first and last.
Ranges: TypeAlias = tuple[tuple[int, int], ...]

_CLASS = re.compile(r"\[\^?\]?(?:[^\]\\]|\\.)*\]")


@memoized
def regexes(grammar: Grammar) -> Mapping[str, re.Pattern[str]]:
    """The pattern terminals that Python can compile."""
    compiled = {}
    for terminal in grammar.terminals:
        if terminal in grammar.patterns:
            with warnings.catch_warnings(action="ignore"):
                try:
                    compiled[terminal] = re.compile(_source(terminal))
                except (re.error, OverflowError, RecursionError):
                    continue
    return compiled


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
