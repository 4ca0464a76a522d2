"""From a text to a document: the one place that chooses a format."""

from __future__ import annotations

import os
from typing import BinaryIO, NamedTuple

from cfgls.syntax import limits
from cfgls.syntax.cfg import choice
from cfgls.syntax.cfg.format import PLAIN
from cfgls.syntax.directives import find_directives
from cfgls.syntax.document import Document, Source
from cfgls.syntax.reading import Reading, Refusal
from cfgls.syntax.text.encodings import Encoding, decode
from cfgls.syntax.text.lines import Lines, difference

# Their files can pass for a `.cfg` notation, but these tools would refuse what is written in one.
_OTHER_TOOLS = {".lark": "Lark", ".g4": "ANTLR", ".gbnf": "llama.cpp"}
# An edit of up to this many characters is typing: a key, a completed name, or a word erased.
_KEYSTROKE = 32
# A text with no rules yet has no reading worth keeping, and up to this size a new one takes no time.
_SMALL = 2000


class SourceFile(NamedTuple):
    document: Document
    encoding: Encoding


def read(text: Lines | str, previous: Document | None = None, path: str | None = None) -> Document:
    """Chooses the reading afresh. All that an earlier version has read alike is shared with it."""
    source = _source(text, previous, path)
    try:
        limits.check_size(len(source.text))
        document = choice.read(source, previous)
    except limits.TooLarge as error:
        return _too_large(source, error)
    if tool := _OTHER_TOOLS.get(os.path.splitext(source.path)[1].lower()):
        return document.with_reading(document.reading._replace(ban=f"cfgls cannot write for {tool}"))
    return document


def typed(lines: Lines, previous: Document) -> Document:
    """After a keystroke, keeps the reading and marks it as provisional. After any other edit, `read`."""
    edit = difference(previous.text, lines.text)
    source = _source(lines, previous, None)
    small = max(len(edit.text), edit.end - edit.start) <= _KEYSTROKE
    same_pins = [d[:2] for d in source.directives] == [d[:2] for d in previous.directives]
    if not (small and same_pins and (previous.rules.rules or len(lines.text) > _SMALL)):
        return read(lines, previous)
    try:
        return Document(source, previous.reading.after(edit), previous, provisional=True)
    except limits.TooLarge as error:
        return _too_large(source, error)


def reconsidered(document: Document, reading: Reading) -> Document:
    """A provisional document under the reading that `read` chose for its text."""
    if (reading.format, reading.refusal) == (document.reading.format, document.refusal):
        return document.with_reading(reading)
    return Document(document.source, reading, document)


def read_stream(stream: BinaryIO, path: str = "") -> SourceFile:
    data = stream.read(limits.MAX_BYTES + 1)
    try:
        limits.check_size(len(data))
    except limits.TooLarge as error:
        return SourceFile(_too_large(Source(""), error), Encoding())
    text, encoding = decode(data)
    return SourceFile(read(text, path=path), encoding)


def read_file(path: str | os.PathLike[str]) -> SourceFile:
    with open(path, "rb") as stream:
        return read_stream(stream, os.fspath(path))


def _source(text: Lines | str, previous: Document | None, path: str | None) -> Source:
    lines, text = (None, text) if isinstance(text, str) else (text, text.text)
    if path is None:
        path = previous.source.path if previous else ""
    return Source(text, tuple(find_directives(text)), path, lines)


def _too_large(source: Source, error: limits.TooLarge) -> Document:
    return Document(source, Reading(PLAIN, refusal=Refusal("too-large", str(error))))
