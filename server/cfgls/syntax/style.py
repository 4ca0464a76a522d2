"""How new text is written, in any format."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative
from cfgls.syntax.document import Document
from cfgls.syntax.locate import Located
from cfgls.syntax.text.lines import Edit

Rules = Sequence[tuple[str, Sequence[Alternative]]]


class Comment(NamedTuple):
    text: str
    # The old alternative that it stood by, if it is about one.
    about: Alternative | None
    # The white space before it, where it ends a line of code. None on a line of its own.
    gap: str | None
    # The line of that alternative, and the comment's own column.
    row: int | None = None
    column: int = 0


class Unwritable(Exception):
    """The format has no right way to write something. The message says why."""


class Style(ABC):
    """How new text is written for one document."""

    def __init__(self, document: Document) -> None:
        self.document = document

    @property
    @abstractmethod
    def epsilon(self) -> str:
        """The text of an empty alternative."""

    @property
    @abstractmethod
    def allows_groups(self) -> bool:
        """Whether the file could take a first group or repetition."""

    @abstractmethod
    def rules(
        self, rules: Rules, like: Sequence[Located], sources: Mapping[str, str], comments: Sequence[Comment]
    ) -> list[str]:
        """The text of each rule, laid out like some statements, from the start of its first line."""

    @abstractmethod
    def names(self, source: str, role: str) -> Iterator[str]:
        """Endless legal names for a rule made from `source`, the most fitting first."""

    @abstractmethod
    def symbol(self, text: str, like: str) -> tuple[str, str] | None:
        """The symbol that a user means by `text` in place of another, and how to write it, if it is legal."""

    @abstractmethod
    def start_edits(self, name: str) -> list[Edit]:
        """Make a rule the start symbol."""

    @property
    def has_primes(self) -> bool:
        """Whether new rules are named as in a textbook, `A'`."""
        return False

    def writes_groups(self, has_some: bool) -> bool:
        """Whether a fix may use EBNF, given whether the author surely does."""
        return has_some

    def precedence_edits(
        self, levels: Sequence[tuple[str, Sequence[str]]], marks: Mapping[Place, str], loosest: bool
    ) -> list[Edit]:
        """Declare levels, after those that there are or before them, and give some alternatives a `%prec`."""
        raise Unwritable("this format has no declarations of precedence")

    def layout_edits(self, spared: Collection[str]) -> Iterable[Edit]:
        """Tidy the white space, but for some rules."""
        return ()

    def is_misleading(self, statement: Located) -> bool:
        """Whether the file's own tool takes a statement otherwise than its author, so that it is not kept."""
        return False

    def objection(self, new: Document) -> str:
        """What the file's own tool would have against an edited text that we read as intended."""
        return ""

    def pins_to_keep(self, new: Document, written: Collection[str]) -> str:
        """The pins that would have an edited text, with some symbols newly written, read as this one is."""
        return ""
