"""One block, read on its own. Its offsets are relative, so it survives edits elsewhere."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

from cfgls.grammar.symbols import Alternative, Group, Path
from cfgls.syntax.shapes import AlternativeShape, StatementShape
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import Tokens


class Problem(NamedTuple):
    span: Span
    message: str


class Statement(NamedTuple):
    """One head with its alternatives. A rule may have several."""

    name: str
    alternatives: tuple[Alternative, ...]


class Declaration(NamedTuple):
    """`%left + -` or `%expect 1`, without the percent sign."""

    key: str
    symbols: tuple[str, ...]
    span: Span


class Definition(NamedTuple):
    """A lexer's rule, or with parameters a template. Neither is a rule of the grammar."""

    name: str
    alternatives: tuple[Alternative, ...]
    parameters: tuple[str, ...] = ()


class Mention(NamedTuple):
    """A symbol's name where it is no token of a rule: in a declaration, or in an action."""

    symbol: str
    span: Span
    defines: bool


class Syntax(NamedTuple):
    """What a format makes of a block's text."""

    tokens: Tokens
    shapes: tuple[StatementShape, ...] = ()
    problems: tuple[Problem, ...] = ()
    # The names that unreadable text here may define, and the symbols that it may use.
    incomplete: tuple[str, ...] = ()
    mentioned: tuple[str, ...] = ()
    # The start symbol that the block declares, and where.
    start: tuple[str, Span] | None = None
    weighted: bool = False
    # What its rules have that a rewrite could not keep right, such as "actions" or "labels".
    has_actions: str = ""
    definitions: tuple[Definition, ...] = ()
    mentions: tuple[Mention, ...] = ()
    declarations: tuple[Declaration, ...] = ()
    # Each `%prec`: the number of its statement, that of its alternative there, and its symbol.
    marks: tuple[tuple[int, int, str], ...] = ()


class BlockReader(ABC):
    """The part of a format that needs no more than one block."""

    @abstractmethod
    def read(self, text: str) -> Syntax:
        """Never fails, but for `TooLarge`."""

    def plain(self, text: str) -> Statement | None:
        """The one rule of a block with nothing notable, if there is a quicker way to it than `read`."""
        return None

    def plain_span(self, text: str, path: Path, length: int) -> tuple[int, int]:
        """Where an alternative, or some of its items, are in a block that `plain` took."""
        raise NotImplementedError


_NOTHING_NOTABLE = Syntax(Tokens())


def _statements(syntax: Syntax) -> tuple[Statement, ...]:
    values = syntax.tokens.values
    return tuple(
        [Statement(values[own.name], alternatives_of(own.alternatives, values)) for own in syntax.shapes]
    )


class Block:
    __slots__ = (
        "_syntax", "declarations", "definitions", "format", "has_actions", "incomplete", "is_plain", "marks",
        "mentioned", "problems", "start", "statements", "text", "weighted",
    )  # fmt: skip

    def __init__(self, text: str, format: BlockReader, keep_syntax: bool) -> None:
        self.text, self.format = text, format
        plain = None if keep_syntax else format.plain(text)
        syntax = _NOTHING_NOTABLE if plain else format.read(text)
        self._syntax = syntax if keep_syntax else None
        self.problems, self.incomplete, self.mentioned = syntax.problems, syntax.incomplete, syntax.mentioned
        self.start, self.weighted, self.has_actions = syntax.start, syntax.weighted, syntax.has_actions
        self.declarations, self.marks, self.definitions = (
            syntax.declarations,
            syntax.marks,
            syntax.definitions,
        )
        self.is_plain = plain is not None
        self.statements = (plain,) if plain else _statements(syntax)

    @property
    def syntax(self) -> Syntax:
        """In a large file it is read again on demand: tokens would triple the memory."""
        if self._syntax is None:
            self._syntax = self.format.read(self.text)
        return self._syntax

    def glance(self) -> Syntax:
        """The same without keeping it, for a pass over a whole file."""
        return self._syntax or self.format.read(self.text)

    @property
    def is_notable(self) -> bool:
        """Whether it holds more than plain rules."""
        declares = self.start or self.declarations or self.marks or self.definitions
        return bool(declares or self.problems or self.weighted or self.has_actions)

    @property
    def is_stray(self) -> bool:
        """Text that belongs to no rule."""
        return bool(self.problems) and not self.statements


def alternatives_of(alternatives: tuple[AlternativeShape, ...], values: list[str]) -> tuple[Alternative, ...]:
    return tuple(
        [
            tuple(
                [
                    values[i] if isinstance(i, int) else Group(alternatives_of(i[0], values), i[1])
                    for i in a.items
                ]
            )
            for a in alternatives
        ]
    )
