"""Legal names for other tools, with no two alike."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping

_PRIMES = "'′’"
_PUNCTUATION = {
    "!": "bang", '"': "quote", "#": "hash", "$": "dollar", "%": "percent", "&": "and", "'": "apostrophe",
    "(": "lparen", ")": "rparen", "*": "star", "+": "plus", ",": "comma", "-": "minus", ".": "dot",
    "/": "slash", ":": "colon", ";": "semicolon", "<": "less", "=": "equals", ">": "greater",
    "?": "question", "@": "at", "[": "lbracket", "\\": "backslash", "]": "rbracket", "^": "caret",
    "`": "backtick", "{": "lbrace", "|": "bar", "}": "rbrace", "~": "tilde", "_": "underscore",
}  # fmt: skip


class Names:
    """One tool's name space."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._taken = set(reserved)
        self._count: dict[str, int] = {}

    def fresh(self, wish: str) -> str:
        name = wish
        while name in self._taken:
            count = self._count[wish] = self._count.get(wish, 1) + 1
            name = f"{wish}_{count}"
        self._taken.add(name)
        return name

    def assign(self, symbols: Iterable[str], legalize: Callable[[str], str]) -> Mapping[str, str]:
        """A name for each symbol. Those that are legal as they stand choose first."""
        wishes = {symbol: legalize(symbol) for symbol in symbols}
        order = sorted(wishes, key=lambda symbol: wishes[symbol] != symbol or symbol in self._taken)
        names = {symbol: self.fresh(wishes[symbol]) for symbol in order}
        return {symbol: names[symbol] for symbol in wishes}


def identifier(symbol: str, *, any_script: bool = False) -> str:
    """Letters, digits and underscores, with a letter first: `<if stmt>'` is `if_stmt_prime`."""
    stem = symbol.rstrip(_PRIMES) or symbol
    primes = "_prime" * (len(symbol) - len(stem))
    if not any_script:
        stem = "".join(_in_ascii(character) for character in unicodedata.normalize("NFKD", stem))
    words = "".join(c if c.isalpha() or c.isdecimal() or c == "_" else " " for c in stem).split()
    name = "_".join(words).strip("_") or "_".join(_PUNCTUATION.get(c, f"u{ord(c):04x}") for c in stem)
    return (name if name[:1].isalpha() else f"n{name}") + primes


def _in_ascii(character: str) -> str:
    if character.isascii():
        return character
    if unicodedata.combining(character):
        return ""
    greek = re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(character, ""))
    return f" {greek[1].lower()} " if greek else f" u{ord(character):04x} "


def token_name(text: str) -> str:
    return identifier(text).upper()
