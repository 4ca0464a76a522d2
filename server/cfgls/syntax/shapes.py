"""A block's syntax tree. Its leaves are token indexes, so blocks of one shape share a tree."""

from __future__ import annotations

from typing import NamedTuple

from cfgls.grammar.symbols import Operator


class AlternativeShape(NamedTuple):
    # Without the ε among them, so that an index here is an index in the rule.
    items: tuple[int | GroupShape, ...]
    # The tokens from `first` up to `stop`. An alternative with no text has none.
    first: int
    stop: int


class GroupShape(NamedTuple):
    alternatives: tuple[AlternativeShape, ...]
    operator: Operator
    first: int
    stop: int
    # The token of its count, as in `x{2}`. The parts of such a group have no text of their own.
    count_token: int | None = None


class StatementShape(NamedTuple):
    """A name, its arrow (the next token) and the alternatives after them."""

    name: int
    alternatives: tuple[AlternativeShape, ...]
    stop: int


class Mismatch(NamedTuple):
    """The token at which parsing failed, which is one past the last for the block's end."""

    token: int
