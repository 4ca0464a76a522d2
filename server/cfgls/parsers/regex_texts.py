"""Texts that match a regular expression."""

from __future__ import annotations

import re
from random import Random
from re import _parser
from typing import Any

from cfgls.parsers.lexemes import PLAIN_FIRST, TRIES, Variation

_CATEGORIES = {"DIGIT": r"\d", "WORD": r"\w", "SPACE": r"\s"}


def matching(regex: str) -> list[str]:
    """A few, the plainest first. None at all for one that is too intricate."""
    try:
        parsed, fits = _parser.parse(regex), re.compile(regex).fullmatch
    except re.error:
        return []
    texts = (_sequence(parsed, Variation(Random(attempt), attempt), {}) for attempt in range(TRIES))
    return [text for text in dict.fromkeys(texts) if text and fits(text)]


def _sequence(parts: Any, variation: Variation, groups: dict[int, str]) -> str:
    return "".join(_part(str(kind), value, variation, groups) for kind, value in parts)


def _part(kind: str, value: Any, variation: Variation, groups: dict[int, str]) -> str:
    if kind == "LITERAL":
        return chr(value)
    if kind in ("IN", "NOT_LITERAL", "ANY"):
        members = [c for c in PLAIN_FIRST if _has(kind, value, c)]
        if not members and kind == "IN":
            members = [
                chr(v if str(k) == "LITERAL" else v[0]) for k, v in value if str(k) in ("LITERAL", "RANGE")
            ]
        return variation.pick(members[:8] or [""])
    if kind == "BRANCH":
        return _sequence(variation.pick(value[1]), variation, groups)
    if kind == "SUBPATTERN":
        groups[value[0]] = _sequence(value[-1], variation, groups)
        return groups[value[0]]
    if kind == "ATOMIC_GROUP":
        return _sequence(value, variation, groups)
    if kind.endswith("_REPEAT"):
        return "".join(_sequence(value[2], variation, groups) for _ in range(variation.times(*value[:2])))
    # What is left looks around, and takes no text.
    return groups.get(value, "") if kind == "GROUPREF" else ""


def _has(kind: str, value: Any, character: str) -> bool:
    if kind == "IN":
        is_negated = str(value[0][0]) == "NEGATE"
        return any(_has(str(k), v, character) for k, v in value[is_negated:]) != is_negated
    if kind == "RANGE":
        return bool(value[0] <= ord(character) <= value[1])
    if kind == "CATEGORY":
        return bool(re.match(_CATEGORIES[str(value).rpartition("_")[2]], character)) != ("NOT" in str(value))
    if kind == "ANY":
        return character != "\n"
    return bool(ord(character) == value) == (kind == "LITERAL")
