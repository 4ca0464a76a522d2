"""The regular expressions that the choice of a reading, block splitting and the lexer must agree on."""

from __future__ import annotations

import re
from collections.abc import Iterable

from cfgls.syntax.cfg.notation import ARROWS, CLEAR_ARROWS, SPACED_ARROWS
from cfgls.syntax.directives import BLOCK_COMMENTS


def many(pattern: str) -> str:
    """As often as it matches, with no way back. A possessive group is wrong before Python 3.11.5."""
    return f"(?>(?:{pattern})*)"


def some(pattern: str) -> str:
    return f"(?>(?:{pattern})+)"


def any_of(texts: Iterable[str]) -> str:
    """Matches the longest of the texts, or never if there are none."""
    return "|".join(map(re.escape, sorted(filter(None, texts), key=lambda t: (-len(t), t)))) or "(?!)"


SPACE = r"[^\S\r\n]"
REST_OF_LINE = r"[^\r\n]*"
PRIMES = "'′″’`´"
QUOTE_MARKS = "'\"‘’“”„"

_PLAIN_QUOTES = (
    r"""'[^'\r\n]*+'|"[^"\r\n]*+"|[‘’][^‘’\r\n]*+[‘’]|[“”„][^“”\r\n]*+[“”]"""
    r"|`[^`\s]++`|`[^`'\s]++'|`[^`\s][^`|\r\n]*+(?<!\s)`"
)
# The first form is a lone backslash, which few people escape.
_ESCAPED_QUOTES = r"""(?:'\\'|"\\")(?![^\s|)\];,])|""" + "|".join(
    quote + many(rf"\\[^\r\n]|[^{quote}\\\r\n]++") + quote for quote in "'\""
)


def quoted(escapes: bool) -> str:
    return f"{_ESCAPED_QUOTES}|{_PLAIN_QUOTES}" if escapes else _PLAIN_QUOTES


ANGLE_NAME = r"<\w[^<>|\r\n]{0,200}(?<!\s)>|[⟨〈〈＜][^⟨〈〈＜⟩〉〉＞\r\n]{1,200}[⟩〉〉＞]"
ANGLE_OPENERS = "<⟨〈〈＜"
_ESCAPE = r"\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|\S)|#x[\da-fA-F]+"
# Ranges and escapes tell a character class from an option such as [else-part].
CHARACTER_CLASS = (
    r"\[(?:\^" + some(r"\\.|[^\]\\\n]")
    + rf"""|(?: (?=[^\]\n]*+(?<! )\]))?[^\w\s\]\\'"<(#]*+(?:_ ?)?(?:\w-\w|{_ESCAPE})"""
    + many(rf"\w-\w|{_ESCAPE}|[^\w\s\]\\]|[_ ]")
    + r"\w{0,2}[^\w\s\]\\]*+)\]"
)  # fmt: skip
REGEX = (
    r"(?<![^\s(])/(?![\s|=/*])"
    + some(r"\\.|\[[^\]\n]*+\]|[^\s/\\]")
    + r"/(?:[imsx]{2,4}|[a-z])?(?![^\s*+?;,|)])"
)
# With a dash only the ends tell a range from ISO's exception, `letter - "x"`, and from a subtraction.
_ENDS = (("a", "z"), ("A", "Z"), ("0", "9"), ("1", "9"), ("a", "f"), ("A", "F"))
RANGE = "|".join(
    [
        r"""['"][^'"\s\\]['"] *(?:\.\.\.?|…) *['"][^'"\s\\]['"]""",
        *(rf"""['"][{low}-{high}]['"]-['"][{low}-{high}]['"]""" for low, high in _ENDS[:3]),
        *(rf"""['"]{low}['"] - ['"]{high}['"]""" for low, high in _ENDS),
    ]
)
# The W3C's way to give a character by its number. `#x1` is more likely a comment about an x1.
CHARACTER_CODE = r"#x(?:[\dA-Fa-f]{2,6}|[9AD])\b"
WEIGHT = r"\[ ?(?:\d*\.\d+|\d+\.)(?:[eE]-?\d+)? ?\]|\((?:\d*\.\d+)(?:[eE]-?\d+)?\)|(?<=\w):[01]?\.\d+"
LABEL = r"\(\d+[a-z]?\)|\[\d+[a-z]?\]"
COUNT = r"(?<=\S)\{(?:\d+(?:, ?\d*)?|, ?\d+)\}"

# Unicode's blocks of arrows are in it.
ARROW_LIKE = r"(?:<--?|_>|[-=>:~–—−－＞：＝⩴←-⇿➔-➾⟵-⟿⭢🡒🠂🡪]{1,6})"
# A name is as short as the arrow after it allows. Only its word's last character can begin one, as in `_>`.
# A head in every notation that has arrows.
PLAIN_HEAD = r"[A-Za-z][A-Za-z0-9_]{0,150}+ ++->"
NAME = rf"(?:{ANGLE_NAME})['′]*|[$@]?(?>\w{{1,200}}(?=\w)|\w)[^\s|\"()\[\]{{}},;=:]{{0,500}}?"
SPACED_NAME = r"[^\W\d]\w*+" + many(r"[- ]\w++")
# A colon is an arrow too, so after a number it only labels a rule that has a clear one.
_LABELLING = rf"\d+:(?={SPACE}+\S{{1,200}}{SPACE}*(?:{any_of(CLEAR_ARROWS)}))"
NUMBERING = rf"(?:\(?\d+[.)]|\[\d+[a-z]?\]|{_LABELLING}|•){SPACE}+"
LEADING_WEIGHT = rf"(?:\d*\.\d+|\d+)(?:[eE]-?\d+)?{SPACE}+"


def arrow(others: Iterable[str] = ()) -> str:
    """The known arrows and others. One that can be part of a name must follow a space or a lone letter."""
    arrows = {*ARROWS, *others}
    spaced = arrows & {*SPACED_ARROWS, "-"}
    after = r"(?<=\s)" + (rf"|(?<=\b[A-Z])|(?<=\b[A-Z][{PRIMES}])" if spaced & {*others} else "")
    return rf"{any_of(arrows - spaced)}|(?:{after})(?:{any_of(spaced)})"


def block_comment(openers: Iterable[str]) -> str:
    """An unclosed comment runs to the end of the text."""
    closers = {o: BLOCK_COMMENTS[o] for o in sorted(openers) if o in BLOCK_COMMENTS}
    return "|".join(rf"{re.escape(o)}(?s:.*?)(?:{re.escape(c)}|\Z)" for o, c in closers.items()) or "(?!)"


_BARS = "∣｜│¦ǀ┃❘⎮⏐￨︱丨"
_UNUSUAL = re.compile(r"[^\w\s\x00-\x19\x1b-\x7f]|\r(?!\n)|ǀ|丨")


def masked(text: str) -> str:
    """The text with the same offsets, but plain enough for `\\w`, `\\s` and `\\n`.

    Combining marks, which `\\w` misses, become letters, invisible marks spaces, look-alikes of the bar
    bars, and a lone CR an LF.
    """
    if text.isascii() and "\r" not in text and "\x1a" not in text:
        return text
    return _UNUSUAL.sub(_plain, text)


def _plain(match: re.Match[str]) -> str:
    from unicodedata import category

    character = match[0]
    if character == "\r":
        return "\n"
    if character in _BARS:
        return "|"
    if character in "\ufeff\u200b\u200e\u200f\u2060\x1a":
        return " "
    return "ª" if character in "\u200c\u200d" or category(character).startswith("M") else character
