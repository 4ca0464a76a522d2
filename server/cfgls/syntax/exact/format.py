"""A format whose blocks are read by the `block.lark` beside it."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from cfgls.grammar.wording import as_code
from cfgls.syntax import counts
from cfgls.syntax.blocks import Block, Problem, Syntax
from cfgls.syntax.exact.building import Builder, Node, span_of
from cfgls.syntax.format import Format
from cfgls.syntax.limits import MAX_BLOCK_TOKENS, MAX_NESTING, TooLarge
from cfgls.syntax.outline import Outline
from cfgls.syntax.reading import Refusal
from cfgls.syntax.shapes import StatementShape
from cfgls.syntax.style import Style
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import COMMENT, COUNT, NAME, SYMBOL, Tokens

if TYPE_CHECKING:
    from cfgls.syntax.document import Document
    from cfgls.syntax.exact.style import Habits

# What a missing token is called, the most telling first.
_EXPECTED = {"RPAR": ")", "RSQB": "]", "RBRACE": "}", "ARROW": "", "END": ";"}


@cache
def _parser(package: str) -> Lark:
    grammar = files(package).joinpath("block.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", keep_all_tokens=True, maybe_placeholders=False)


class ExactFormat(Format):
    # The name of the rule that a block is for, and any name in it, for a block that cannot be read.
    head: re.Pattern[str]
    word = re.compile(r"[A-Za-z_]\w*")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    @abstractmethod
    def pieces(self, text: str) -> Iterable[tuple[str, int, int]]:
        """What the grammar does not see: each `comment`, the inside of `code`, and any other `blank`."""

    @abstractmethod
    def symbol(self, node: Node, text: str) -> str | None:
        """None for the empty string."""

    @abstractmethod
    def block(self, node: Node, builder: Builder) -> Syntax:
        """What a block's tree says."""

    @property
    @abstractmethod
    def habits(self) -> Habits: ...

    def style(self, document: Document) -> Style:
        from cfgls.syntax.exact.style import ExactStyle

        return ExactStyle(document, self.habits)

    def refusal(self, text: str) -> Refusal | None:
        """For a file of some other tool that has the same extension."""
        return None

    def may_reach_on(self, block: Block) -> bool:
        return bool(block.problems) and any(opener in block.text for opener in "{[/")

    def summary(self, has_groups: bool) -> str:
        return self.tool

    def pins(self) -> Mapping[str, str]:
        return {"start": ""}

    def read(self, text: str) -> Syntax:
        tokens = Tokens()
        masked = self._masked(text, tokens)
        if not masked.strip():
            return Syntax(tokens)
        _check_limits(masked)
        try:
            (node,) = _parser(type(self).__module__).parse(masked).children
        except UnexpectedInput as error:
            return self._broken(masked, tokens, self._problem(masked, error))
        assert not isinstance(node, Token)
        try:
            syntax = self.block(node, Builder(text, tokens, self.symbol))
        except Refused as error:
            return self._broken(masked, tokens, Problem(span_of(error.node), str(error)))
        tokens.trivia.sort(key=lambda each: each[1])
        return syntax

    def tree(self, text: str) -> Node | None:
        """Of one block, with its code blanked out. None if it is empty or cannot be read."""
        try:
            (node,) = _parser(type(self).__module__).parse(self._masked(text, Tokens())).children
        except UnexpectedInput:
            return None
        assert not isinstance(node, Token)
        return node

    def statement(self, node: Node, builder: Builder) -> StatementShape:
        """A rule, with its counts spelled out."""
        shape, tokens = builder.rule(node), builder.tokens
        if COUNT not in tokens.kinds:
            return shape
        if not counts.are_in_order(tokens):
            raise Refused(node, "Expected the smaller number first in a count")
        return counts.spelled_out(shape, tokens.values)

    def _masked(self, text: str, tokens: Tokens) -> str:
        parts, done = [], 0
        for kind, start, end in self.pieces(text):
            if kind == "comment":
                tokens.trivia.append((COMMENT, start, end))
            if kind in ("comment", "blank", "code"):
                # Code keeps its brackets, and an unclosed comment its opener.
                is_open = (
                    kind == "comment"
                    and text.startswith("/*", start)
                    and not text.endswith("*/", start + 2, end)
                )
                first, last = (start + 1, end - 1) if kind == "code" else (start + 2 * is_open, end)
                parts += [text[done:first], " " * (last - first)]
                done = last
        return "".join([*parts, text[done:]]).replace("\ufeff", " ")

    def _problem(self, masked: str, error: UnexpectedInput) -> Problem:
        at, end = error.pos_in_stream or 0, len(masked.rstrip())
        if isinstance(error, UnexpectedToken) and (error.token.type == "$END" or not error.token.strip()):
            accepted = error.accepts or error.expected
            wanted = next(
                (as_code(text or self.arrow) for kind, text in _EXPECTED.items() if kind in accepted), "more"
            )
            end = end if error.token.type == "$END" else len(masked[:at].rstrip())
            return Problem(Span(max(0, end - 1), end), f"Expected {wanted} after this")
        found = re.compile(r"/\*|\w+|\S").search(masked, at) or re.compile(r"\Z").search(masked)
        assert found
        closers = {"'": "'", '"': '"', "{": "}", "[": "]", "/*": "*/"}
        is_unclosed = (
            found[0] in closers and closers[found[0]] not in masked[found.end() :].partition("\n")[0]
        )
        if is_unclosed:
            return Problem(
                Span(*found.span()),
                f"Expected {as_code(closers[found[0]])} to close this {as_code(found[0])}",
            )
        return Problem(
            Span(*found.span()),
            f"{self.tool} does not allow {as_code(found[0])} here{self.hint(masked, found)}",
        )

    def hint(self, masked: str, found: re.Match[str]) -> str:
        """What is likely to be wrong where something is not allowed, from its colon on."""
        return ""

    def _broken(self, masked: str, tokens: Tokens, problem: Problem) -> Syntax:
        """Its names stay known, so that the other rules get no findings on its account."""
        comments, tokens = [each for each in tokens.trivia if each[0] == COMMENT], Tokens()
        tokens.trivia = comments
        head = self.head.match(masked)
        unquoted = re.sub(
            r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", lambda own: " " * len(own[0]), masked
        )
        if head:
            tokens.add(NAME, head[1], head.span(1))
        for word in self.word.finditer(unquoted, head.end(1) if head else 0):
            tokens.add(SYMBOL, word[0], word.span())
        is_rule = bool(head and self.names_a_rule(head[1]))
        shapes = (StatementShape(0, (), len(tokens.kinds)),) * is_rule
        # A broken declaration may have been for any of its names.
        incomplete = tuple(tokens.values[:1] if head else tokens.values)
        return Syntax(tokens, shapes, (problem,), incomplete, tuple(tokens.values[bool(head) :]))


class Refused(Exception):
    """What parses, but the tool does not allow. The message says why."""

    def __init__(self, node: Node | Token, message: str) -> None:
        super().__init__(message)
        self.node = node


def pinned_start(outline: Outline) -> str:
    return next(
        (d.value for d in reversed(outline.directives) if d.key == "start" and d.value in outline.homes), ""
    )


def _check_limits(masked: str) -> None:
    if len(masked) > MAX_BLOCK_TOKENS and len(re.findall(r"\w+|\S", masked)) > MAX_BLOCK_TOKENS:
        raise TooLarge(
            f"One rule has more than {MAX_BLOCK_TOKENS:,} words and marks, the most that cfgls reads"
        )
    if max(_depths(masked) if len(masked) > MAX_NESTING else (), default=0) > MAX_NESTING:
        raise TooLarge(f"Groups are nested more than {MAX_NESTING} deep, the most that cfgls reads")


def _depths(masked: str) -> Iterator[int]:
    depth = 0
    for mark in re.findall(r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\\.|[()\[\]]|[*+?]{2,}""", masked):
        depth = depth + 1 if mark in "([" else max(0, depth - 1) if mark in ")]" else depth
        # Each of several operators in a row makes a group too.
        yield depth + len(mark) * (mark[0] in "*+?")
