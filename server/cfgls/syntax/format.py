"""All that differs between kinds of grammar file. Nothing above `syntax/` asks which kind it has."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Path
from cfgls.syntax.blocks import Block, Statement, Syntax
from cfgls.syntax.links import Links
from cfgls.syntax.text.lines import Edit, Span
from cfgls.syntax.tool import Tool

if TYPE_CHECKING:
    from cfgls.syntax.document import Document
    from cfgls.syntax.locate import Located

Rules = Sequence[tuple[str, Sequence[Alternative]]]


class Strays(NamedTuple):
    """What the text that belongs to no rule turns out to be, in the light of the whole file."""

    # Titles, headings and lists of symbols, which are no errors.
    asides: frozenset[Block] = frozenset()
    # For the asides that list the rules' names, each name with its place in the block.
    listed: Mapping[Block, Sequence[tuple[str, Span]]] = {}
    # The rules that unreadable text below them may belong to.
    continued: frozenset[str] = frozenset()
    # Why they keep the file from being rewritten, if they do.
    ban: str = ""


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


class Format(ABC):
    """How text is read. Formats that compare equal read alike, and one can be pickled."""

    # The `parser` setting that such a grammar is for, if the format decides that.
    parser: str | None = None
    tool = Tool()
    arrow, comment_mark = "->", "#"
    # Each character is a symbol.
    compact = False
    # Quotes around a terminal are a matter of taste, so `%left +` covers `'+'` too.
    ignores_quotes = False
    # The rules' names that it has been told of, through `knowing`.
    names: frozenset[str] = frozenset()

    @abstractmethod
    def split(self, text: str, position: int) -> Iterator[int]:
        """The end of each block from `position` on, which is the start of one.

        Where a block ends may depend only on its own text, on the start of the next, and on `section_at`.
        """

    def section_at(self, text: str, position: int) -> int:
        """For a format whose files have parts that are cut differently."""
        return 0

    def may_reach_on(self, block: Block) -> bool:
        """Whether it may have an open bracket, which an edit far below could close."""
        return False

    @abstractmethod
    def read(self, text: str) -> Syntax:
        """Never fails, but for `TooLarge`."""

    def plain(self, text: str) -> Statement | None:
        """The one rule of a block with nothing notable, if there is a quicker way to it than `read`."""
        return None

    def plain_span(self, text: str, path: Path, length: int) -> tuple[int, int]:
        """Where an alternative, or some of its items, are in a block that `plain` took."""
        raise NotImplementedError

    @abstractmethod
    def style(self, document: Document, can_write: Callable[[str], bool]) -> Style:
        """`can_write` says whether the file's encoding has some characters."""

    @abstractmethod
    def summary(self, has_groups: bool) -> str:
        """A few words for people, such as `BNF with ->`."""

    def pins(self) -> Mapping[str, str]:
        """Each key that a `cfgls:` comment can pin, with its value here."""
        return {}

    def pin_error(self, key: str, value: str) -> str:
        return ""

    def strays(self, document: Document, blocks: Sequence[Block]) -> Strays:
        return Strays()

    def replaces(self, block: Block) -> bool:
        """Whether a block's rule takes the place of earlier ones of its name, and does not add to them."""
        return False

    def links(self, document: Document, blocks: Sequence[Block]) -> Links:
        """From the blocks that hold more than plain rules."""
        return Links()

    def must_know(self, name: str) -> bool:
        """Whether a use of this rule is read right only by a format that was told of it."""
        return False

    def knowing(self, names: frozenset[str]) -> Format:
        return self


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
