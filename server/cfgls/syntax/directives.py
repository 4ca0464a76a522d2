"""`cfgls:` comments: settings, pins of the notation, suppressions and operator precedence."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from cfgls.syntax.text.lines import Span

MARK = "cfgls:"
BLOCK_COMMENTS = {"/*": "*/", "(*": "*)"}
ASSOCIATIVITIES = ("left", "right")
_OPENER = re.compile(r"(?:^|[\s;\ufeff])(#+|//+|--|;+|%|/\*+|\(\*)[ \t]*\Z")
_YACC = re.compile(r"(?<![^\r\n])%(left|right|nonassoc|precedence)[ \t]+((?:(?!/[*/])[^\r\n])+)")
_REST = re.compile(r"[^\r\n]*")
_SETTING = re.compile(r"([^\s=]+)(?:[ \t]*=[ \t]*((?:[^\s,]|,[ \t]*(?![\w-]+=))*))?,?")


class Directive(NamedTuple):
    """`key=value`, or an associativity with its operators as the value."""

    key: str
    value: str
    span: Span


def find_precedence_lines(text: str) -> Iterator[Directive]:
    """Yacc's `%left` and its like, which a .cfg file may have too."""
    # This runs on every keystroke, and a search for one character is many times faster than any other.
    start = text.find("%")
    while start >= 0:
        if match := _YACC.match(text, start):
            yield Directive("right" if match[1] == "right" else "left", match[2], Span(*match.span()))
        start = text.find("%", start + 1)


def find_directives(text: str) -> Iterator[Directive]:
    """Found without the notation, since they decide it."""
    found = text.find(MARK)
    while found >= 0:
        start = found + len(MARK)
        opener = _OPENER.search(text[max(0, found - 40) : found])
        if opener and (rest := _REST.match(text, start)):
            closer = BLOCK_COMMENTS.get(opener[1][:2])
            body = rest[0].partition(closer)[0] if closer else rest[0]
            yield from _read(body.rstrip(), start)
            start += len(body)
        found = text.find(MARK, start)


def _read(body: str, offset: int) -> Iterator[Directive]:
    words = body.split()
    if words and words[0] in (*ASSOCIATIVITIES, "nonassoc"):
        yield Directive(words[0], " ".join(words[1:]), Span(body.index(words[0]), len(body)).shifted(offset))
        return
    for match in _SETTING.finditer(body):
        value = "".join((match[2] or "").split())
        yield Directive(match[1], value, Span(*match.span()).shifted(offset))
        if match[2] is None:
            # Prose, most likely: one complaint is enough.
            return
