"""A text cut into blocks, with the rules that they hold. A format is asked about this."""

from __future__ import annotations

from collections.abc import Container, Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple

from cfgls.grammar.rules import Rule, RuleSet
from cfgls.syntax.blocks import Block, Declaration
from cfgls.syntax.directives import Directive
from cfgls.syntax.text.lines import Lines


class Source(NamedTuple):
    text: str
    directives: tuple[Directive, ...] = ()
    path: str = ""
    # Where an editor has them already.
    lines: Lines | None = None
    # The format that a setting asks for, whatever the extension.
    read_as: str = ""


class Outline:
    """`Document` fills it in."""

    def __init__(self, source: Source) -> None:
        self.source, self.text, self.directives = source, source.text, source.directives
        self.blocks: list[Block] = []
        # Where each block starts, and then the end of the text.
        self.offsets = [0]
        # For each name, the blocks with a statement for it, in file order.
        self.homes: dict[str, list[Block]] = {}
        # The blocks that hold more than plain rules, such as a problem or a declaration.
        self.notable: list[Block] = []
        # For a name that is defined anew, the blocks that no longer count.
        self.replaced: dict[str, list[Block]] = {}
        # The rules that are written here. `rules` also has those that are imported or made from templates.
        self.own_rules: dict[str, Rule] = {}
        self.rules = RuleSet({}, "")

    def declarations(self, *keys: str) -> Iterator[Declaration]:
        """With offsets in the whole text."""
        for block in self.notable:
            own = (declaration for declaration in block.declarations if declaration.key in keys)
            yield from (each._replace(span=each.span.shifted(self.offset(block))) for each in own)

    @cached_property
    def lines(self) -> Lines:
        return self.source.lines or Lines(self.text)

    @cached_property
    def _indexes(self) -> dict[Block, int]:
        return dict(zip(self.blocks, count()))

    def in_order(self, names: Container[str]) -> tuple[str, ...]:
        return tuple(name for name in self.homes if name in names)

    def index(self, block: Block) -> int:
        return self._indexes[block]

    def offset(self, block: Block) -> int:
        return self.offsets[self._indexes[block]]
