"""Offsets to lines and columns. Only LF, CRLF and CR end a line."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

NEWLINE = re.compile(r"\r\n?|\n")
# A search for one character is several times as fast.
_LF = re.compile("\n")


class Span(NamedTuple):
    """Offsets in code points, the end excluded."""

    start: int
    end: int

    def shifted(self, by: int) -> Span:
        return Span(self.start + by, self.end + by)


class Edit(NamedTuple):
    start: int
    end: int
    text: str


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits that don't overlap. Insertions at one offset keep their order."""
    parts, done = [], 0
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        parts += [text[done : edit.start], edit.text]
        done = edit.end
    return "".join([*parts, text[done:]])


def difference(old: str, new: str) -> Edit:
    """The one smallest edit that turns `old` into `new`."""
    shorter = min(len(old), len(new))
    head = tail = 0
    # Comparing slices of shrinking size keeps the loop out of Python.
    for step in (65536, 1024, 32, 1):
        while head + step <= shorter and old[head : head + step] == new[head : head + step]:
            head += step
    for step in (65536, 1024, 32, 1):
        while head + tail + step <= shorter and (
            old[len(old) - tail - step : len(old) - tail] == new[len(new) - tail - step : len(new) - tail]
        ):
            tail += step
    return Edit(head, len(old) - tail, new[head : len(new) - tail])


class Lines:
    """A text with its line starts. Lines and columns count from 0."""

    def __init__(self, text: str, starts: list[int] | None = None) -> None:
        self.text = text
        self.starts = starts or [
            0,
            *map(re.Match.end, NEWLINE.finditer(text) if "\r" in text else _LF.finditer(text)),
        ]

    def edited(self, edit: Edit) -> Lines:
        text = self.text[: edit.start] + edit.text + self.text[edit.end :]
        shift = len(text) - len(self.text)
        # A line more on each side, in case the edit joins or parts a CR and an LF.
        first = max(0, self.line_of(edit.start) - 1)
        after = self.line_of(edit.end) + 1
        stop = self.starts[after] + shift if after < len(self.starts) else len(text)
        middle = [match.end() for match in NEWLINE.finditer(text, self.starts[first], stop)]
        return Lines(text, self.starts[: first + 1] + middle + [s + shift for s in self.starts[after + 1 :]])

    def line_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def position(self, offset: int) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, offset - self.starts[line]

    def start_of(self, line: int) -> int:
        return self.starts[line] if line < len(self.starts) else len(self.text)

    def end_of(self, line: int) -> int:
        """The offset of the line's end, before its line break."""
        if line + 1 >= len(self.starts):
            return len(self.text)
        end = self.starts[line + 1]
        return end - (2 if self.text.endswith("\r\n", 0, end) else 1)

    def line(self, line: int) -> str:
        return self.text[self.start_of(line) : self.end_of(line)]

    @property
    def newline(self) -> str:
        """The line break that the text uses."""
        return self.text[self.end_of(0) : self.start_of(1)] or "\n"
