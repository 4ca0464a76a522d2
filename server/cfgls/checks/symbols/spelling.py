"""Near misses of rule names. A false alarm would call a terminal a typo, so the tests are strict."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import lru_cache

# In sorted order, a near miss stands close to its name from one end or the other.
_NEIGHBOURS = 6
_NOT_LETTERS = str.maketrans("", "", "0123456789'′″’<>")

# Words that rules are named with. Of two spellings, one that is here is not the slip.
_VOCABULARY = frozenset(
    [
        "addition",
        "additive",
        "adjective",
        "adverb",
        "argument",
        "arithmetic",
        "array",
        "assign",
        "assignment",
        "atom",
        "attribute",
        "binary",
        "block",
        "body",
        "boolean",
        "call",
        "character",
        "class",
        "clause",
        "comment",
        "comparison",
        "compound",
        "condition",
        "conditional",
        "conjunction",
        "constant",
        "declaration",
        "declarator",
        "definition",
        "determiner",
        "digit",
        "element",
        "equality",
        "expr",
        "expression",
        "factor",
        "field",
        "float",
        "function",
        "identifier",
        "index",
        "initializer",
        "integer",
        "item",
        "keyword",
        "letter",
        "list",
        "literal",
        "logical",
        "loop",
        "member",
        "method",
        "modifier",
        "multiplicative",
        "name",
        "nominal",
        "noun",
        "number",
        "object",
        "operand",
        "operation",
        "operator",
        "optional",
        "param",
        "parameter",
        "pattern",
        "phrase",
        "predicate",
        "preposition",
        "primary",
        "procedure",
        "program",
        "pronoun",
        "relation",
        "relational",
        "return",
        "rule",
        "sentence",
        "sequence",
        "simple",
        "statement",
        "stmt",
        "string",
        "subject",
        "symbol",
        "term",
        "type",
        "unary",
        "value",
        "variable",
        "verb",
        "while",
    ]
)


def _words(name: str) -> set[str]:
    return {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)}


def is_spelt_right(name: str, other: str) -> bool:
    """Whether the words that set a name apart from another are all known ones."""
    own = _words(name) - _words(other)
    return bool(own) and all(word in _VOCABULARY or word.removesuffix("s") in _VOCABULARY for word in own)


def _stem(name: str) -> str:
    return name.translate(_NOT_LETTERS)


def _digits(name: str) -> str:
    return "".join(filter(str.isdigit, name))


def _case(stem: str) -> tuple[bool, bool]:
    return stem[:1].isupper(), stem.isupper()


def distance(one: str, other: str, most: int) -> int:
    """Insertions, deletions, substitutions and swaps of neighbours; anything above `most` is `most + 1`."""
    if abs(len(one) - len(other)) > most:
        return most + 1
    start = next((i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), None)
    if start is None:
        return abs(len(one) - len(other))
    if not most:
        return 1
    one, other = one[start:], other[start:]
    rests = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    if one[:2] == other[1::-1]:
        rests.append((one[2:], other[2:]))
    return 1 + min(distance(a, b, most - 1) for a, b in rests)


class Speller:
    def __init__(self, names: Iterable[str]) -> None:
        # Names that differ in digits or primes are different on purpose: a slip is in the rest, the stem.
        self._names = {(_stem(name), _digits(name)): name for name in sorted(names, reverse=True)}
        self._stems = {stem for stem, _ in self._names}
        self._sorted = sorted(self._stems), sorted(stem[::-1] for stem in self._stems)
        self._folded = {stem.lower(): stem for stem, _ in self._names}
        self.near_miss = lru_cache(maxsize=20_000)(self._near_miss)

    def _near_miss(self, name: str) -> str | None:
        stem, digits = _stem(name), _digits(name)
        if stem in self._stems or len(stem) < 3:
            return None
        # `ifstmt` for `IfStmt` is a slip, but `Print -> print` and `number -> NUMBER` are not.
        other = self._folded.get(stem.lower())
        if other:
            return self._names.get((other, digits)) if _case(other) == _case(stem) else None
        most = 2 if len(stem) >= 10 else 1
        alike = (c for c in self._candidates(stem) if (c, digits) in self._names and _is_plausible(stem, c))
        best = min(((distance(stem, c, most), c) for c in alike), default=(most + 1, ""))
        return self._names[best[1], digits] if best[0] <= most else None

    def _candidates(self, stem: str) -> set[str]:
        """A slip leaves the start or the end of a name as it was, so sorting brings the two together."""
        found: set[str] = set()
        for step, stems in zip((1, -1), self._sorted, strict=True):
            at = bisect_left(stems, stem[::step])
            found.update(near[::step] for near in stems[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS])
        return found


def _is_plausible(stem: str, name: str) -> bool:
    if abs(len(stem) - len(name)) > 2 or _case(stem) != _case(name):
        return False
    short, long = sorted((stem, name), key=len)
    if long.lower() in (short.lower() + "s", short.lower() + "es"):
        # `digits -> digit digits`
        return False
    if len(short) < 5 and len(short) == len(long):
        # `term` and `then` are words of their own, but `trem` is not.
        return sorted(stem) == sorted(name) and len(short) == 4
    # `for` is no slip for `form`, but `xpr` is no word at all.
    return len(short) >= 4 or (short == stem and not stem.isupper() and not re.search("(?i)[aeiouy]", stem))


speller_for = lru_cache(maxsize=2)(Speller)
