"""From parts of rules to spans of text, and back."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.symbols import Alternative, Path
from cfgls.syntax.blocks import Block
from cfgls.syntax.document import Document
from cfgls.syntax.shapes import AlternativeShape, GroupShape, StatementShape
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import COMMENT, JOINT, NAME, SYMBOL, Tokens


class Located(NamedTuple):
    """A statement at its place in a document."""

    block: Block
    offset: int
    number: int

    @property
    def tokens(self) -> Tokens:
        return self.block.syntax.tokens

    @property
    def shape(self) -> StatementShape:
        return self.block.syntax.shapes[self.number]

    @property
    def name(self) -> str:
        return self.block.statements[self.number].name

    @property
    def alternatives(self) -> tuple[Alternative, ...]:
        return self.block.statements[self.number].alternatives

    @property
    def span(self) -> Span:
        return self.tokens_span(self.shape.name, self.shape.stop)

    @property
    def name_span(self) -> Span:
        return self.span_of(self.shape.name)

    def tokens_span(self, first: int, stop: int) -> Span:
        """With no tokens, the empty span after the one before."""
        spans = self.tokens.spans
        end = spans[stop - 1][1]
        return Span(spans[first][0] if first < stop else end, end).shifted(self.offset)

    def span_of(self, part: int | AlternativeShape | GroupShape) -> Span:
        if isinstance(part, int):
            return self.tokens_span(part, part + 1)
        return self.tokens_span(part.first, part.stop)

    @property
    def joints(self) -> list[Span]:
        """The commas between the rules that share the statement's line."""
        return [Span(a, b).shifted(self.offset) for kind, a, b in self.tokens.trivia if kind == JOINT]

    def comments(self) -> list[Span]:
        """All the comments of the statement's block."""
        return [Span(a, b).shifted(self.offset) for kind, a, b in self.tokens.trivia if kind == COMMENT]


class Occurrence(NamedTuple):
    symbol: str
    span: Span
    defines: bool


def statements_in(document: Document, block: Block) -> list[Located]:
    return [Located(block, document.offset(block), number) for number in range(len(block.statements))]


def statements_of(document: Document, name: str) -> list[Located]:
    blocks = document.homes.get(name, ())
    return [located for block in blocks for located in statements_in(document, block) if located.name == name]


def _known_places(rule: Rule) -> dict[Place, tuple[Block, Span]]:
    return {}


class Locator:
    """Finds many places in one document."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._rules: dict[str, tuple[list[tuple[Block, int]], list[int]]] = {}

    def _home(self, name: str, index: int) -> tuple[Block, int, int]:
        """An alternative's block, the number of its statement there, and its own in that."""
        if name not in self._rules:
            blocks = self.document.homes.get(name, ())
            homes = [(b, n) for b in blocks for n, own in enumerate(b.statements) if own.name == name]
            self._rules[name] = homes, [0, *accumulate([len(b.statements[n][1]) for b, n in homes])]
        homes, firsts = self._rules[name]
        at = bisect_right(firsts, index) - 1
        return *homes[at], index - firsts[at]

    def alternative(self, name: str, index: int) -> tuple[Located, AlternativeShape]:
        block, number, index = self._home(name, index)
        statement = Located(block, self.document.offset(block), number)
        return statement, statement.shape.alternatives[index]

    def span(self, place: Place) -> Span:
        document = self.document
        if place.rule in document.links.foreign:
            return document.links.foreign[place.rule][1]
        if place.path:
            block, _, index = self._home(place.rule, place.path[0])
            if block.is_plain:
                start, end = block.format.plain_span(block.text, (index, *place.path[1:]), place.length)
                return Span(start + (offset := document.offset(block)), end + offset)
        rule = document.rules.rules.get(place.rule)
        # An unchanged rule has the same blocks, so where a place is in its block outlives an edit.
        known = rule.derived(_known_places) if rule else {}
        if place not in known:
            span = self._find(place)
            block = document.blocks[bisect_right(document.offsets, span.start) - 1]
            known[place] = block, span.shifted(-document.offset(block))
        block, span = known[place]
        return span.shifted(document.offset(block))

    def _find(self, place: Place) -> Span:
        if not place.path:
            in_block = statements_in(self.document, self.document.homes[place.rule][0])
            return next(located.name_span for located in in_block if located.name == place.rule)
        statement, alternative = self.alternative(place.rule, place.path[0])
        path = place.path[1:]
        while len(path) > 1:
            group = alternative.items[path[0]]
            assert isinstance(group, GroupShape)
            alternative, path = group.alternatives[path[1]], path[2:]
        if path:
            items = alternative.items[path[0] : path[0] + place.length]
            return Span(statement.span_of(items[0]).start, statement.span_of(items[-1]).end)
        # An alternative with no text is shown at the bar or arrow before it.
        return statement.span_of(
            alternative if alternative.first < alternative.stop else alternative.first - 1
        )

    def selection(self, span: Span) -> Place | None:
        """What a span covers, if that is a run of items in one alternative, or of whole alternatives."""
        statement = statement_at(self.document, span.start)
        if not statement or statement.name in self.document.rules.incomplete:
            return None
        earlier = statements_of(self.document, statement.name)
        skipped = sum(len(other.alternatives) for other in earlier[: earlier.index(statement)])
        found = _covered(statement, statement.shape.alternatives, span, ())
        return found and Place(statement.name, (found[0][0] + skipped, *found[0][1:]), found[1])


def _covered(
    statement: Located, alternatives: tuple[AlternativeShape, ...], span: Span, path: Path
) -> tuple[Path, int] | None:
    touched = [
        (i, j, item, statement.span_of(item))
        for i, alternative in enumerate(alternatives)
        for j, item in enumerate(alternative.items)
        if statement.span_of(item).start < span.end and span.start < statement.span_of(item).end
    ]
    if not touched:
        return None
    if touched[0][0] != touched[-1][0]:
        low, high = touched[0][0], touched[-1][0]
        whole = (
            span.start <= statement.span_of(alternatives[low]).start
            and statement.span_of(alternatives[high]).end <= span.end
        )
        return ((*path, low), high - low + 1) if whole else None
    i, j, item, first = touched[0]
    if span.start <= first.start and touched[-1][3].end <= span.end:
        return (*path, i, j), len(touched)
    if len(touched) == 1 and isinstance(item, GroupShape):
        return _covered(statement, item.alternatives, span, (*path, i, j))
    return None


def block_at(document: Document, offset: int) -> Block | None:
    index = min(bisect_right(document.offsets, offset), len(document.blocks)) - 1
    return document.blocks[index] if index >= 0 else None


def statement_at(document: Document, offset: int) -> Located | None:
    """The statement around an offset, or the one before it in its block."""
    block = block_at(document, offset)
    statements = statements_in(document, block) if block else []
    begun = [statement for statement in statements if statement.span.start <= offset]
    return begun[-1] if begun else statements[0] if statements else None


def occurrences_in(document: Document, block: Block) -> Iterator[Occurrence]:
    offset, mentions = document.offset(block), block.syntax.mentions
    if block.start:
        yield Occurrence(block.start[0], block.start[1].shifted(offset), False)
    elif block in document.strays.listed:
        yield from (
            Occurrence(name, span.shifted(offset), False) for name, span in document.strays.listed[block]
        )
    elif block not in document.strays.asides and (block.statements or block.problems or block.definitions):
        tokens = block.syntax.tokens
        for kind, value, span in zip(tokens.kinds, tokens.values, tokens.spans, strict=True):
            # A symbol with parts, such as the use of a template, is found by those.
            if kind in (NAME, SYMBOL) and not any(span[0] <= own.span.start < span[1] for own in mentions):
                yield Occurrence(value, Span(*span).shifted(offset), kind == NAME)
    yield from (Occurrence(symbol, span.shifted(offset), defines) for symbol, span, defines in mentions)


def occurrence_at(document: Document, offset: int) -> Occurrence | None:
    """The symbol under a cursor, or else the one that ends at it."""
    block = block_at(document, offset)
    near = (
        [o for o in occurrences_in(document, block) if o.span.start <= offset <= o.span.end] if block else []
    )
    return near[-1] if near else None


def occurrences(document: Document, symbol: str) -> Iterator[Occurrence]:
    # A symbol can have several spellings, but they share its letters.
    word = re.search(r"[^\W_]+", symbol)
    hint = word[0] if word else ""
    for block in document.blocks:
        if hint in block.text:
            yield from (found for found in occurrences_in(document, block) if found.symbol == symbol)
