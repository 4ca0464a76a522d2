"""yacc's declarations of precedence, gathered from the blocks of a file."""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.grammar.precedence import ASSOCIATIVITIES, Level, Precedence
from cfgls.syntax.blocks import Block


def precedence_of(blocks: Sequence[Block], ignores_quotes: bool) -> Precedence:
    levels: dict[str, Level] = {}
    others: dict[str, tuple[str, ...]] = {}
    for rank, (key, symbols, _) in enumerate(each for block in blocks for each in block.declarations):
        others[key] = symbols
        for associativity in ASSOCIATIVITIES:
            if key == associativity:
                levels = dict.fromkeys(symbols, Level(rank, associativity)) | levels
    marks = {}
    for block in blocks:
        for number, index, symbol in block.marks:
            name, alternatives = block.statements[number]
            marks[name, alternatives[index], alternatives[:index].count(alternatives[index])] = symbol
    shift_reduce, reduce_reduce = (_count(others.get(key, ())) for key in ("expect", "expect-rr"))
    expected = None if shift_reduce is reduce_reduce is None else (shift_reduce or 0, reduce_reduce or 0)
    return Precedence(levels, marks, expected, "no-default-prec" not in others, ignores_quotes)


def _count(words: tuple[str, ...]) -> int | None:
    return int(words[0][:9]) if words and words[0].isdecimal() else None
