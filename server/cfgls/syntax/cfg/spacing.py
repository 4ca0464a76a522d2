"""Tidy layout: arrows and bars in line, single spaces. Only white space ever changes."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from cfgls.syntax.blocks import Block
from cfgls.syntax.cfg.notation import Notation
from cfgls.syntax.directives import BLOCK_COMMENTS
from cfgls.syntax.document import Document
from cfgls.syntax.text.lines import NEWLINE, Edit
from cfgls.syntax.text.width import width
from cfgls.syntax.tokens import ARROW, BAR, COMMENT, END, LAYOUT, NAME

# A longer name is not worth pushing its neighbours across the page for.
_MOST_PADDING = 32


class _Part(NamedTuple):
    start: int
    end: int
    kind: str
    text: str


def spacing_edits(document: Document, notation: Notation, spared: Collection[str]) -> Iterator[Edit]:
    # With no arrows a tab can be the file's own separator, and LaTeX does its own aligning.
    if not (notation.arrowless or notation.latex):
        for paragraph in _paragraphs(document, spared):
            yield from _paragraph_edits(document, paragraph, notation.terminator)


def _parts(block: Block) -> list[_Part]:
    tokens = block.syntax.tokens
    spans = [(*span, kind) for span, kind in zip(tokens.spans, tokens.kinds, strict=True)]
    spans += [(start, end, kind) for kind, start, end in tokens.trivia]
    parts = [
        _Part(start, end, kind, block.text[start:end]) for start, end, kind in sorted(spans) if start < end
    ]
    # A leading bar is layout to the reader, but a bar like any other here.
    return [part._replace(kind=BAR) if part.text == "|" and part.kind == LAYOUT else part for part in parts]


def _paragraphs(document: Document, spared: Collection[str]) -> Iterator[list[Block]]:
    """Runs of readable rules with no blank line between them."""
    run: list[Block] = []
    for block in document.blocks:
        if block.statements and not block.problems and not any(s.name in spared for s in block.statements):
            run.append(block)
        lines = NEWLINE.split(block.text)[:-1]
        if run and not (block.statements and all(line.strip() for line in lines)):
            yield run
            run = []
    if run:
        yield run


def _paragraph_edits(document: Document, blocks: list[Block], terminator: str) -> Iterator[Edit]:
    parted = [(block, _parts(block)) for block in blocks]
    names = [width(parts[0].text) for block, parts in parted if _has_plain_head(block, parts)]
    widest = min(names, default=0) + _MOST_PADDING
    column = max([name for name in names if name <= widest], default=0)
    for block, parts in parted:
        # Numbered rules, and those after a comment on their line, keep their author's layout.
        if parts[0].kind == NAME and not block.text[: parts[0].start].strip():
            offset = document.offset(block)
            for start, end, text in _gaps(block, parts, column, terminator):
                if block.text[start:end] != text:
                    yield Edit(offset + start, offset + end, text)


def _has_plain_head(block: Block, parts: list[_Part]) -> bool:
    return parts[1].kind == ARROW and not NEWLINE.search(block.text, 0, parts[1].start)


def _ends_line(part: _Part) -> bool:
    return part.kind == COMMENT and part.text[:2] not in BLOCK_COMMENTS


def _breaks(gap: str) -> str:
    """The line breaks alone. A space must stay between a CR and an LF, or they would become one."""
    return "".join(re.findall(r"\r[^\S\r\n]+\n|[\r\n]", gap))


def _gaps(block: Block, parts: list[_Part], column: int, terminator: str) -> Iterator[tuple[int, int, str]]:
    """Each stretch of white space, with what it should be."""
    text = block.text
    arrow = next(part for part in parts if part.kind == ARROW)
    name = width(parts[0].text)
    inline = _has_plain_head(block, parts)
    following = next((part for part in parts if part.start > arrow.start and not _ends_line(part)), arrow)
    hanging = inline and bool(NEWLINE.search(text, arrow.end, following.start))
    # Bars stand under the arrow's last character, and symbols under the first alternative.
    bar = 4 if hanging else (max(name, column) + 1 if inline else 4) + len(arrow.text) - 1
    yield 0, parts[0].start, ""
    for before, after in pairwise(parts):
        gap = text[before.end : after.start]
        breaks = _breaks(gap)
        if gap.strip():
            continue
        if breaks and after.kind == COMMENT:
            gap = breaks + NEWLINE.split(gap)[-1]
        elif breaks:
            marks = after.kind in (ARROW, BAR, END) or after.text == terminator
            gap = breaks + " " * (max(1, bar + 1 - len(after.text)) if marks else bar + 2)
        elif after is arrow and inline:
            gap = " " * (1 + max(0, column - name))
        elif after.kind != COMMENT and (gap or {before.kind, after.kind} & {ARROW, BAR}):
            gap = " "
        yield before.end, after.start, gap
    tail = text[parts[-1].end :]
    if NEWLINE.search(tail) and not tail.strip():
        yield parts[-1].end, len(text), _breaks(tail)
