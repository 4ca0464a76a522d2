"""What each piece of the text is, for semantic highlighting."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from typing import Literal

from cfgls.grammar.symbols import Pattern
from cfgls.syntax import tokens as kinds
from cfgls.syntax.document import Document
from cfgls.syntax.text.lines import Span

Role = Literal["definition", "rule", "terminal", "pattern", "empty", "weight", "punctuation", "comment"]
_ROLES: dict[str, Role] = {kinds.NAME: "definition", kinds.EMPTY: "empty", kinds.WEIGHT: "weight"}


def roles(document: Document, span: Span) -> Iterator[tuple[int, int, Role]]:
    """(start, end, role) in order, for the blocks that the span touches."""
    first, last = (bisect_right(document.offsets, at) for at in span)
    for block, offset in zip(
        document.blocks[first - 1 : last], document.offsets[first - 1 : last], strict=False
    ):
        tokens = block.glance().tokens
        found: list[tuple[int, int, Role]] = [
            (start, end, "comment" if kind in (kinds.COMMENT, kinds.ACTION) else "punctuation")
            for kind, start, end in tokens.trivia
        ]
        if block.start:
            found += [(tokens.spans[0][0], block.start[1].start, "punctuation"), (*block.start[1], "rule")]
        for kind, value, (start, end) in (
            zip(tokens.kinds, tokens.values, tokens.spans, strict=True) if block.statements else ()
        ):
            if kind == kinds.SYMBOL:
                terminal: Role = "pattern" if isinstance(value, Pattern) else "terminal"
                found.append((start, end, "rule" if value in document.homes else terminal))
            elif kind != kinds.ERROR:
                found.append((start, end, _ROLES.get(kind, "punctuation")))
        yield from ((offset + start, offset + end, role) for start, end, role in sorted(found))
