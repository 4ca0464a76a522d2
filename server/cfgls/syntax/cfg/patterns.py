"""The regular expressions that inference, block splitting and the lexer must agree on."""

from __future__ import annotations

import re
from collections.abc import Iterable

from cfgls.syntax.cfg.notation import ARROWS, BLOCK_COMMENTS, SPACED_ARROWS

SPACE = r"[^\S\r\n]"
REST_OF_LINE = r"[^\r\n]*"
PRIMES = "'′″’"

# The first form is NLTK's '\', which has no escapes.
QUOTED = (
    r"""(?:'\\'|"\\")(?![^\s|)\];,])"""
    r"""|'(?:\\[^\r\n]|[^'\\\r\n])*+'|"(?:\\[^\r\n]|[^"\\\r\n])*+"|'[^'\r\n]*+'|"[^"\r\n]*+\""""
    r"|[‘’][^‘’\r\n]*+[‘’]|[“”„][^“”\r\n]*+[“”]"
)
QUOTE_MARKS = "'\"‘’“”„"
ANGLE_NAME = r"<\w[^<>|\r\n]{0,200}(?<!\s)>|⟨[^⟨⟩\r\n]{1,200}⟩"
# Ranges and escapes tell a character class from an option such as [else-part].
CHARACTER_CLASS = (
    r"\[(?:\^(?:\\.|[^\]\\\n])++"
    r"|(?: (?=[^\]\n]*+(?<! )\]))?[^\w\s\]\\'\"<(]*+(?:_ ?)?(?:\w-\w|\\[^\s])"
    r"(?:\w-\w|\\[^\s]|[^\w\s\]\\]|[_ ])*+\w{0,2}[^\w\s\]\\]*+)\]"
)
RANGE = r"""['"]([^'"\s\\])['"] *(?:\.\.\.?|…) *['"]([^'"\s\\])['"]"""
WEIGHT = r"\[ ?(?:\d*\.\d+|\d+\.)(?:[eE]-?\d+)? ?\]|\((?:\d*\.\d+)(?:[eE]-?\d+)?\)|(?<=\w):[01]?\.\d+"


def any_of(texts: Iterable[str]) -> str:
    """Matches the longest of the texts, or never if there are none."""
    return "|".join(map(re.escape, sorted(texts, key=lambda text: (-len(text), text)))) or "(?!)"


ARROW = rf"{any_of(set(ARROWS).difference(SPACED_ARROWS))}|(?<=\s)(?:{any_of(SPACED_ARROWS)})"
NAME = rf"(?:{ANGLE_NAME})['′]*|[$@]?\w[^\s|\"()\[\]{{}},;=:]{{0,500}}?"
NUMBERING = rf"(?:(?:\(?\d+[.)]|\[\d+[a-z]?\]){SPACE}+)?"


def block_comment(openers: Iterable[str]) -> str:
    """An unclosed comment runs to the end of the text."""
    closers = {o: BLOCK_COMMENTS[o] for o in sorted(openers) if o in BLOCK_COMMENTS}
    return "|".join(rf"{re.escape(o)}(?s:.*?)(?:{re.escape(c)}|\Z)" for o, c in closers.items()) or "(?!)"


_UNUSUAL = re.compile(r"[^\w\s\x00-\x19\x1b-\x7f]|\r(?!\n)")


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
    if character in "∣｜│":
        return "|"
    if character in "\ufeff\u200b\u200e\u200f\x1a":
        return " "
    return "ª" if character in "\u200c\u200d" or category(character).startswith("M") else character
