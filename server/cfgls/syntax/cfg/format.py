"""The `.cfg` format in one notation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from cfgls.grammar.symbols import Path
from cfgls.syntax.blocks import Block, Statement, Syntax
from cfgls.syntax.cfg.lexer import Lexer, lexer_for
from cfgls.syntax.cfg.notation import Notation
from cfgls.syntax.cfg.pins import ASPECTS, value_of
from cfgls.syntax.cfg.plain import PlainReader, plain_reader, span_in
from cfgls.syntax.cfg.reader import read_block
from cfgls.syntax.cfg.splitting import split
from cfgls.syntax.format import Format, Strays
from cfgls.syntax.outline import Outline

if TYPE_CHECKING:
    from cfgls.syntax.document import Document


class CfgFormat(Format):
    ignores_quotes = True

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.arrow, self.compact, self.names = notation.arrows[0] or "->", notation.compact, notation.names

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CfgFormat) and other.notation == self.notation

    def __hash__(self) -> int:
        return hash(self.notation)

    def __reduce__(self) -> tuple[type[CfgFormat], tuple[Notation]]:
        return CfgFormat, (self.notation,)

    @cached_property
    def lexer(self) -> Lexer:
        return lexer_for(self.notation)

    def split(self, text: str, position: int) -> Iterator[int]:
        return split(text, position, self.lexer)

    def read(self, text: str) -> Syntax:
        return read_block(text, self.lexer)

    def plain(self, text: str) -> Statement | None:
        return self._plain.statement(text) if self._plain else None

    def plain_span(self, text: str, path: Path, length: int) -> tuple[int, int]:
        return span_in(text, path, length)

    @cached_property
    def _plain(self) -> PlainReader | None:
        return plain_reader(self.lexer)

    def summary(self, has_groups: bool) -> str:
        notation = self.notation
        arrow = (
            "in LaTeX" if notation.latex else "with no arrows" if notation.arrowless else f"with {self.arrow}"
        )
        marks = " and ".join([arrow, *notation.bars, *filter(None, [notation.terminator])])
        return f"{'compact ' * notation.compact}{'EBNF' if has_groups else 'BNF'} {marks}"

    def pins(self) -> Mapping[str, str]:
        return {key: aspect.show(value_of(self.notation, key)) for key, aspect in ASPECTS.items()}

    def pin_error(self, key: str, value: str) -> str:
        try:
            ASPECTS[key].parse(value)
        except KeyError:
            return f"{key} takes {ASPECTS[key].expects}, not `{value}`"
        return ""

    def strays(self, outline: Outline, blocks: Sequence[Block]) -> Strays:
        from cfgls.syntax.cfg.strays import sort_out

        return sort_out(outline, blocks)

    def must_know(self, name: str) -> bool:
        return not self.lexer.reads_whole(name)

    def knowing(self, names: frozenset[str]) -> Format:
        return CfgFormat(self.notation._replace(names=names))


PLAIN = CfgFormat(Notation())


def notation_of(document: Document) -> Notation:
    """As it was chosen, so without the names that the lexer was told of."""
    assert isinstance(document.reading.format, CfgFormat)
    return document.reading.format.notation
