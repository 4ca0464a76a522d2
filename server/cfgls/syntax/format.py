"""All that differs in how kinds of grammar file are read."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from cfgls.syntax.blocks import Block, BlockReader
from cfgls.syntax.links import Links
from cfgls.syntax.outline import Outline
from cfgls.syntax.text.lines import Span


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


class Format(BlockReader):
    """How text is read. Formats that compare equal read alike, and one can be pickled."""

    # The name of the tool that such a file is for, if it is for one. `parsers/` knows what that does.
    tool = ""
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

    def names_a_rule(self, name: str) -> bool:
        """As opposed to a token."""
        return True

    @abstractmethod
    def summary(self, has_groups: bool) -> str:
        """A few words for people, such as `BNF with ->`."""

    def pins(self) -> Mapping[str, str]:
        """Each key that a `cfgls:` comment can pin, with its value here."""
        return {}

    def pin_error(self, key: str, value: str) -> str:
        return ""

    def strays(self, outline: Outline, blocks: Sequence[Block]) -> Strays:
        return Strays()

    def replaces(self, block: Block) -> bool:
        """Whether a block's rule takes the place of earlier ones of its name, and does not add to them."""
        return False

    def links(self, outline: Outline, blocks: Sequence[Block]) -> Links:
        """From the blocks that hold more than plain rules."""
        return Links()

    def must_know(self, name: str) -> bool:
        """Whether a use of this rule is read right only by a format that was told of it."""
        return False

    def knowing(self, names: frozenset[str]) -> Format:
        return self
