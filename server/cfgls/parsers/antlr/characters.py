"""The characters that an element of a lexer rule matches."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple

from cfgls.syntax.exact.literals import unescaped

_MEMBER = re.compile(r"\\[pP]\{[^}]*\}|\\u\{[\da-fA-F]+\}|\\u[\da-fA-F]{4}|\\[\s\S]|[\s\S]")
_Test = Callable[[str], bool]
# The long names of Unicode's general categories, without their underscores.
_NAMED_CATEGORIES = (
    "letter:l uppercaseletter:lu lowercaseletter:ll titlecaseletter:lt modifierletter:lm otherletter:lo "
    "mark:m nonspacingmark:mn spacingmark:mc enclosingmark:me number:n decimalnumber:nd digit:nd "
    "letternumber:nl othernumber:no punctuation:p punct:p connectorpunctuation:pc dashpunctuation:pd "
    "openpunctuation:ps closepunctuation:pe initialpunctuation:pi finalpunctuation:pf "
    "otherpunctuation:po symbol:s mathsymbol:sm currencysymbol:sc modifiersymbol:sk othersymbol:so "
    "separator:z spaceseparator:zs lineseparator:zl paragraphseparator:zp other:c control:cc cntrl:cc "
    "format:cf surrogate:cs privateuse:co unassigned:cn"
)
_CATEGORIES = dict(pair.split(":") for pair in _NAMED_CATEGORIES.split())
# Python's tests come near these properties, and equal them for ASCII.
_PROPERTIES: dict[str, _Test] = {
    "alpha": str.isalpha,
    "alphabetic": str.isalpha,
    "alnum": str.isalnum,
    "lower": str.islower,
    "lowercase": str.islower,
    "upper": str.isupper,
    "uppercase": str.isupper,
    "whitespace": lambda c: c.isspace() and c not in "\x1c\x1d\x1e\x1f",
    "patternwhitespace": lambda c: c in "\t\n\v\f\r \x85\u200e\u200f\u2028\u2029",
    "idstart": lambda c: c != "_" and c.isidentifier(),
    "xidstart": lambda c: c != "_" and c.isidentifier(),
    "idcontinue": lambda c: f"a{c}".isidentifier(),
    "xidcontinue": lambda c: f"a{c}".isidentifier(),
}


class Characters(NamedTuple):
    """A set of code points. Unicode's properties are asked for each character, and never listed."""

    ranges: tuple[tuple[int, int], ...] = ()
    tests: tuple[_Test, ...] = ()
    is_negated: bool = False
    # The properties in it that are known only roughly.
    rough: tuple[str, ...] = ()

    def __contains__(self, code: object) -> bool:
        # The end of the input is -1, which no set has.
        if not isinstance(code, int) or code < 0:
            return False
        is_listed = any(low <= code <= high for low, high in self.ranges)
        return (is_listed or any(test(chr(code)) for test in self.tests)) != self.is_negated


def union(sets: Iterable[Characters]) -> Characters:
    whole = Characters()
    for part in sets:
        whole = Characters(
            whole.ranges + part.ranges, whole.tests + part.tests, rough=whole.rough + part.rough
        )
    return whole


def literal_text(spelling: str) -> str:
    return unescaped(spelling[1:-1])


def between(low: str, high: str, ignores_case: bool) -> Characters:
    """ANTLR adds the other case only where both ends have one, as far apart."""
    first, last = ord(low), ord(high)
    if ignores_case:
        lower = _cased(low, str.lower), _cased(high, str.lower)
        upper = _cased(low, str.upper), _cased(high, str.upper)
        is_mixed = (lower[0] == first) != (lower[1] == last)
        if not is_mixed and lower[1] - lower[0] == upper[1] - upper[0] and lower != upper:
            return Characters((lower, upper))
    return Characters(((first, last),))


def _cased(character: str, change: Callable[[str], str]) -> int:
    changed = change(character)
    return ord(changed if len(changed) == 1 else character)


def bracketed(spelling: str, ignores_case: bool) -> Characters:
    """Of a set such as `[a-z_\\p{L}]`."""
    members, parts, at = _MEMBER.findall(spelling[1:-1]), [], 0
    while at < len(members):
        low = members[at]
        if low[:3] in ("\\p{", "\\P{"):
            parts.append(_property(low))
        elif members[at + 1 : at + 2] == ["-"] and at + 2 < len(members):
            at += 2
            parts.append(between(unescaped(low), unescaped(members[at])[0], ignores_case))
        else:
            parts.append(between(unescaped(low), unescaped(low), ignores_case))
        at += 1
    return union(parts)


def _property_name(spelling: str) -> str:
    return re.sub(r"[-_ ]|(?:general_?category|gc|script|sc)=", "", spelling[3:-1].lower())


def is_exact_for_ascii(spelling: str) -> bool:
    return _property_name(spelling) in _PROPERTIES


def _property(spelling: str) -> Characters:
    name = _property_name(spelling)
    is_category = name in _CATEGORIES or name in _CATEGORIES.values()

    def has(character: str) -> bool:
        if is_category:
            return unicodedata.category(character).lower().startswith(_CATEGORIES.get(name, name))
        if name in _PROPERTIES:
            return _PROPERTIES[name](character)
        if name.startswith(("emoji", "extendedpictographic")):
            return character > "\xff" and unicodedata.category(character) == "So"
        # The name of a letter begins with that of its script.
        script = "cjk" if name == "han" else name
        return unicodedata.name(character, "").lower().replace(" ", "").startswith(script)

    test = has if spelling[1] == "p" else lambda character: not has(character)
    return Characters(tests=(test,), rough=() if is_category else (spelling,))
