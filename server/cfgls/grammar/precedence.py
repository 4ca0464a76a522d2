"""yacc's declarations that settle conflicts: `%left` and its kin, `%prec` and `%expect`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal, NamedTuple

from cfgls.grammar.symbols import Alternative, text_of

Associativity = Literal["left", "right", "nonassoc", "precedence"]
ASSOCIATIVITIES: tuple[Associativity, ...] = ("left", "right", "nonassoc", "precedence")


class Level(NamedTuple):
    # A later declaration binds tighter.
    rank: int
    associativity: Associativity


class Precedence(NamedTuple):
    levels: Mapping[str, Level] = {}
    # The `%prec` of some alternatives, by their rule, their items, and how many equal ones come before.
    marks: Mapping[tuple[str, Alternative, int], str] = {}
    # How many shift/reduce and reduce/reduce conflicts are accepted.
    expected: tuple[int, int] | None = None
    # An alternative with no `%prec` has the level of its last terminal, but for `%no-default-prec`.
    by_default: bool = True
    # `%left +` also covers `'+'`, as it must where quotes are a matter of taste.
    ignores_quotes: bool = False

    def level(self, symbol: str) -> Level | None:
        if symbol in self.levels or not self.ignores_quotes:
            return self.levels.get(symbol)
        return self.levels.get(text_of(symbol)) or self.levels.get(f'"{symbol}"')
