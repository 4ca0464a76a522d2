"""Offsets in code points to and from LSP positions, in UTF-8, UTF-16 or UTF-32."""

from __future__ import annotations

from bisect import bisect_right
from typing import Any

from lsprotocol import types

from cfgls.syntax.text.lines import Edit, Lines, Span

Json = dict[str, Any]
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """Gives plain JSON, which is several times quicker to send than lsprotocol's classes."""

    def __init__(self, lines: Lines, encoding: str) -> None:
        self.lines = lines
        self._codec, self._unit = _CODECS[encoding]

    def units(self, text: str) -> int:
        return len(text) if text.isascii() else len(text.encode(self._codec, "surrogatepass")) // self._unit

    def offset(self, position: types.Position) -> int:
        """A position past the end of a line, or of the text, stands for that end."""
        if position.line >= len(self.lines.starts):
            return len(self.lines.text)
        line = self.lines.line(position.line)
        column = min(position.character, len(line))
        if not line.isascii():
            column = (
                bisect_right(range(column + 1), position.character, key=lambda n: self.units(line[:n])) - 1
            )
        return self.lines.starts[position.line] + column

    def span(self, where: types.Range) -> Span:
        return Span(*sorted((self.offset(where.start), self.offset(where.end))))

    def position(self, offset: int) -> Json:
        starts = self.lines.starts
        line = bisect_right(starts, offset) - 1
        return {"line": line, "character": self.units(self.lines.text[starts[line] : offset])}

    def range(self, span: tuple[int, int]) -> Json:
        return {"start": self.position(span[0]), "end": self.position(span[1])}

    def edits(self, edits: list[Edit]) -> list[Json]:
        ordered = sorted(edits, key=lambda edit: edit[:2])
        return [{"range": self.range((start, end)), "newText": text} for start, end, text in ordered]
