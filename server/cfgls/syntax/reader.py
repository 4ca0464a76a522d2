"""From a text to a document: the one place that chooses a format."""

from __future__ import annotations

import os
from importlib import import_module
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from cfgls.syntax import limits
from cfgls.syntax.cfg.format import PLAIN
from cfgls.syntax.cfg.pins import ASPECTS
from cfgls.syntax.directives import find_directives, find_precedence_lines
from cfgls.syntax.document import Document
from cfgls.syntax.outline import Source
from cfgls.syntax.reading import Reading, Refusal
from cfgls.syntax.text.encodings import Encoding, decode
from cfgls.syntax.text.lines import Edit, Lines, difference

if TYPE_CHECKING:
    from cfgls.syntax.exact.format import ExactFormat

# By its package under `syntax/`, the start of each format's class name.
FORMATS = {"lark": "Lark", "antlr": "Antlr", "gbnf": "Gbnf", "bison": "Bison"}
EXTENSIONS = {
    ".lark": "lark",
    ".g4": "antlr",
    ".gbnf": "gbnf",
    ".y": "bison",
    ".yy": "bison",
    ".abnf": "abnf",
}
_ABNF = Refusal("unsupported-notation", "This is ABNF, which cfgls does not read")
# An edit of up to this many characters is typing: a key, a completed name, or a word erased.
_KEYSTROKE = 32
# A text with no rules yet has no reading worth keeping, and up to this size a new one takes no time.
_SMALL = 2000


class SourceFile(NamedTuple):
    document: Document
    encoding: Encoding


def read(
    text: Lines | str, previous: Document | None = None, path: str | None = None, read_as: str | None = None
) -> Document:
    """Chooses the reading afresh. All that an earlier version has read alike is shared with it."""
    source = _source(text, previous, path, read_as)
    try:
        limits.check_size(len(source.text))
        name = _format_of(source)
        if name == "abnf":
            return Document(source, Reading(PLAIN, refusal=_ABNF))
        if name not in FORMATS:
            # Imported late, since a tool's file needs none of it.
            from cfgls.syntax.cfg import inference

            return inference.read(source, previous)
        exact: ExactFormat = getattr(import_module(f"cfgls.syntax.{name}"), f"{FORMATS[name]}Format")()
        return Document(source, Reading(exact, refusal=exact.refusal(source.text)), previous)
    except limits.TooLarge as error:
        return _too_large(source, error)


def _format_of(source: Source) -> str:
    """A comment has the last word. One that pins a notation says that the file has one."""
    for key, value, _ in reversed(source.directives):
        if key in ASPECTS or (key == "read-as" and value in ("cfg", *FORMATS)):
            return value if key == "read-as" else "cfg"
    return source.read_as or EXTENSIONS.get(os.path.splitext(source.path)[1].lower(), "cfg")


def is_keystroke(edit: Edit) -> bool:
    return max(len(edit.text), edit.end - edit.start) <= _KEYSTROKE


def typed(lines: Lines, previous: Document) -> Document:
    """After a keystroke, keeps the reading and marks it as provisional. After any other edit, `read`."""
    edit = difference(previous.text, lines.text)
    source = _source(lines, previous, None, None)
    same_pins = [d[:2] for d in source.directives] == [d[:2] for d in previous.directives]
    is_worth_keeping = not previous.format.tool and (previous.rules.rules or len(lines.text) > _SMALL)
    if not (is_keystroke(edit) and same_pins and is_worth_keeping):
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


def read_stream(stream: BinaryIO, path: str = "", read_as: str = "") -> SourceFile:
    data = stream.read(limits.MAX_BYTES + 1)
    try:
        limits.check_size(len(data))
    except limits.TooLarge as error:
        return SourceFile(_too_large(Source(""), error), Encoding())
    text, encoding = decode(data)
    return SourceFile(read(text, path=path, read_as=read_as), encoding)


def read_file(path: str | os.PathLike[str], read_as: str = "") -> SourceFile:
    with open(path, "rb") as stream:
        return read_stream(stream, os.fspath(path), read_as)


def _source(text: Lines | str, previous: Document | None, path: str | None, read_as: str | None) -> Source:
    lines, text = (None, text) if isinstance(text, str) else (text, text.text)
    earlier = previous.source if previous else Source("")
    directives = tuple(find_directives(text))
    source = Source(
        text,
        directives,
        earlier.path if path is None else path,
        lines,
        earlier.read_as if read_as is None else read_as,
    )
    if _format_of(source) == "cfg":
        return source._replace(directives=(*find_precedence_lines(text), *directives))
    return source


def _too_large(source: Source, error: limits.TooLarge) -> Document:
    return Document(source, Reading(PLAIN, refusal=Refusal("too-large", str(error))))
