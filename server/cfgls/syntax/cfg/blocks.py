"""One block, read on its own. Its offsets are relative, so it survives edits elsewhere."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from cfgls.grammar.symbols import Alternative, Group
from cfgls.syntax.cfg import parser
from cfgls.syntax.cfg.lexer import BAR, CLOSERS, END, ERROR, NAME, OPENERS, SYMBOL, WEIGHT, Lexer, Tokens
from cfgls.syntax.cfg.splitting import DIRECTIVE, is_ruler
from cfgls.syntax.limits import MAX_BLOCK_TOKENS, MAX_NESTING, TooLarge
from cfgls.syntax.shapes import AlternativeShape, Mismatch, StatementShape
from cfgls.syntax.text.lines import NEWLINE, Span

_START = re.compile(r"%[ \t]*start\b[ \t]*")


class Problem(NamedTuple):
    span: Span
    message: str


class Statement(NamedTuple):
    """One head with its alternatives. A rule may have several."""

    name: str
    alternatives: tuple[Alternative, ...]


class Syntax(NamedTuple):
    """Where a block's statements stand in its text."""

    tokens: Tokens
    shapes: tuple[StatementShape, ...]


class Block:
    __slots__ = (
        "_syntax", "incomplete", "lexer", "mentioned", "problems", "start", "statements", "text", "weighted",
    )  # fmt: skip

    def __init__(self, text: str, lexer: Lexer) -> None:
        self.text = text
        self.lexer = lexer
        self.problems: tuple[Problem, ...] = ()
        # The names that unreadable text here may define, and the symbols that it may use.
        self.incomplete: tuple[str, ...] = ()
        self.mentioned: tuple[str, ...] = ()
        # What `%start` names, and where.
        self.start: tuple[str, Span] | None = None
        self._syntax: Syntax | None = None
        tokens, shapes = self._read()
        self.weighted = WEIGHT in tokens.kinds
        values = tokens.values
        self.statements = tuple(
            [Statement(values[shape.name], _lower(shape.alternatives, values)) for shape in shapes]
        )

    @property
    def syntax(self) -> Syntax:
        """Read again on demand: few blocks are ever asked, and tokens would triple the memory."""
        if self._syntax is None:
            self._syntax = self._read()
        return self._syntax

    def _read(self) -> Syntax:
        tokens = self.lexer.tokenize(self.text)
        kinds = "".join(tokens.kinds)
        if not kinds.startswith(NAME):
            if kinds:
                self._read_headless(tokens)
            return Syntax(tokens, ())
        if len(kinds) > MAX_NESTING:
            _check_limits(kinds)
        shapes = parser.parse(kinds)
        if isinstance(shapes, Mismatch):
            shapes = self._recover(tokens, kinds)
        return Syntax(tokens, shapes)

    def _read_headless(self, tokens: Tokens) -> None:
        first = tokens.spans[0][0]
        line = NEWLINE.split(self.text[first:], 1)[0].rstrip()
        whole = Span(first, first + len(line))
        # yacc's other declarations add nothing to the grammar.
        if is_ruler(line) or (DIRECTIVE.match(line) and not _START.match(line)):
            return
        if directive := _START.match(self.text, first):
            names = [i for i, span in enumerate(tokens.spans) if span[0] >= directive.end()]
            names = [i for i in names if tokens.kinds[i] != END]
            if len(names) == 1:
                self.start = tokens.values[names[0]], Span(*tokens.spans[names[0]])
            else:
                self.problems = (Problem(whole, "Expected one rule's name after %start"),)
            return
        arrow, word = self.lexer.notation.arrows[0], self.text[slice(*tokens.spans[0])]
        if tokens.kinds[0] == ERROR:
            message = tokens.values[0]
        elif word.startswith("%"):
            message = "Expected %start, or one of yacc's declarations of tokens"
        elif tokens.kinds[0] == SYMBOL and (word[0].isalnum() or word[0] in "<_"):
            message = f"Expected {arrow} after {word}"
            self.incomplete = (tokens.values[0],)
        else:
            message = f"Expected a rule: a name, then {arrow}"
        self.problems = (Problem(whole, message),)
        self.mentioned = _symbols(tokens)

    def _recover(self, tokens: Tokens, kinds: str) -> tuple[StatementShape, ...]:
        """Parse each line of alternatives apart, so that a broken one spoils no other."""
        problems, shapes, incomplete = [], [], []
        heads = [index for index, kind in enumerate(kinds) if kind == NAME]
        for name, stop in pairwise([*heads, len(kinds)]):
            alternatives: list[AlternativeShape] = []
            for first, last in self._lines(tokens, name + 2, stop):
                # The stand-in head puts the line's tokens at index 2.
                parsed = parser.parse("NA" + kinds[first:last])
                if isinstance(parsed, Mismatch):
                    problems.append(_explain(tokens, first, last, parsed.token + first - 2))
                    incomplete.append(tokens.values[name])
                else:
                    alternatives += (_shifted(a, first - 2) for a in parsed[0].alternatives)
            shapes.append(StatementShape(name, tuple(alternatives), stop))
        self.problems, self.incomplete = tuple(problems), tuple(incomplete)
        self.mentioned = _symbols(tokens)
        return tuple(shapes)

    def _lines(self, tokens: Tokens, first: int, stop: int) -> Iterator[tuple[int, int]]:
        """Token ranges between the bars that start a line and stand in no group."""
        depth = 0
        for index in range(first, stop):
            kind = tokens.kinds[index]
            depth = max(0, depth + (kind in OPENERS) - (kind in CLOSERS))
            gap = tokens.spans[index - 1][1], tokens.spans[index][0]
            if kind == BAR and not depth and NEWLINE.search(self.text, *gap):
                yield first, index
                first = index + 1
        yield first, stop


def _symbols(tokens: Tokens) -> tuple[str, ...]:
    return tuple(value for kind, value in zip(tokens.kinds, tokens.values, strict=True) if kind == SYMBOL)


def _lower(alternatives: tuple[AlternativeShape, ...], values: list[str]) -> tuple[Alternative, ...]:
    return tuple(
        [
            tuple([values[i] if isinstance(i, int) else Group(_lower(i[0], values), i[1]) for i in a.items])
            for a in alternatives
        ]
    )


def _shifted(alternative: AlternativeShape, by: int) -> AlternativeShape:
    items = tuple(
        item + by
        if isinstance(item, int)
        else item._replace(
            alternatives=tuple(_shifted(a, by) for a in item.alternatives),
            first=item.first + by,
            stop=item.stop + by,
        )
        for item in alternative.items
    )
    return AlternativeShape(items, alternative.first + by, alternative.stop + by)


def _check_limits(kinds: str) -> None:
    if len(kinds) > MAX_BLOCK_TOKENS:
        raise TooLarge(
            f"One rule has more than {MAX_BLOCK_TOKENS:,} words and marks, the most that cfgls reads"
        )
    depth = 0
    for bracket in re.findall(r"[()\[\]{}]", kinds):
        depth = depth + 1 if bracket in OPENERS else max(0, depth - 1)
        if depth > MAX_NESTING:
            raise TooLarge(f"Groups are nested more than {MAX_NESTING} deep, the most that cfgls reads")


def _explain(tokens: Tokens, first: int, stop: int, failed: int) -> Problem:
    opened: list[int] = []
    for index in range(first, failed):
        if tokens.kinds[index] in OPENERS:
            opened.append(index)
        elif tokens.kinds[index] in CLOSERS:
            opened.pop()
    kind = tokens.kinds[failed] if failed < stop else END
    if kind == ERROR:
        return Problem(Span(*tokens.spans[failed]), tokens.values[failed])
    if opened and kind in END + CLOSERS:
        opener = tokens.kinds[opened[-1]]
        message = f"Expected {CLOSERS[OPENERS.index(opener)]} to close this {opener}"
        return Problem(Span(*tokens.spans[opened[-1]]), message)
    found = tokens.values[failed]
    if tokens.kinds[failed - 1] == WEIGHT:
        message = "Expected | or the end of the rule after a weight"
    elif kind in CLOSERS:
        message = f"Expected a symbol, | or the end of the rule: this {found} closes no group"
    else:
        message = f"Expected a symbol or a group before {found}. As a terminal it needs quotes"
    return Problem(Span(*tokens.spans[failed]), message)
