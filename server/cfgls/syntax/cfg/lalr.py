"""Token kinds to a syntax tree, with Lark's LALR parser for `block.lark`."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken
from lark.lexer import Lexer

from cfgls.grammar.symbols import Operator
from cfgls.syntax.shapes import AlternativeShape, GroupShape, Mismatch, StatementShape

_TERMINALS = {
    **{"N": "NAME", "A": "ARROW", "B": "BAR", "S": "SYMBOL", "E": "EMPTY", "W": "WEIGHT", "T": "END"},
    **{"X": "ERROR", "(": "LPAR", ")": "RPAR", "[": "LSQB", "]": "RSQB", "{": "LBRACE", "}": "RBRACE"},
    **{"?": "OPTION", "*": "STAR", "+": "PLUS", "K": "COUNT", "M": "TIMES"},
    **{"O": "OPTION_BEFORE", "Z": "STAR_BEFORE", "R": "PLUS_BEFORE"},
}
_OPERATORS: dict[str, Operator] = {
    **{"LPAR": "", "LSQB": "?", "LBRACE": "*"},
    **{"OPTION": "?", "STAR": "*", "PLUS": "+"},
    **{"OPTION_BEFORE": "?", "STAR_BEFORE": "*", "PLUS_BEFORE": "+"},
}


class _Kinds(Lexer):
    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, kinds: str) -> Iterator[Token]:  # type: ignore[override]
        return (Token(_TERMINALS[kind], index) for index, kind in enumerate(kinds))


def _alternative(parts: list[Any], first: int) -> AlternativeShape:
    items = tuple(
        part if isinstance(part, GroupShape) else part.value
        for part in parts
        if isinstance(part, GroupShape) or part.type == "SYMBOL"
    )
    if not parts:
        return AlternativeShape(items, first, first)
    last = parts[-1]
    return AlternativeShape(items, first, last.stop if isinstance(last, GroupShape) else last.value + 1)


def _alternatives(opener: Token, children: list[Any]) -> tuple[AlternativeShape, ...]:
    separators = [opener, *children[1::2]]
    return tuple(_alternative(parts, s.value + 1) for s, parts in zip(separators, children[::2], strict=True))


class _Build(Transformer[Token, Any]):
    def start(self, children: list[Any]) -> list[Any]:
        return children

    alternative = alternatives = start

    def statement(self, children: list[Any]) -> StatementShape:
        name, arrow, body, *end = children
        alternatives = _alternatives(arrow, body)
        return StatementShape(name.value, alternatives, alternatives[-1].stop + len(end))

    def group(self, children: list[Any]) -> GroupShape:
        opener, body, closer = children
        return GroupShape(
            _alternatives(opener, body), _OPERATORS[opener.type], opener.value, closer.value + 1
        )

    def repetition(self, children: list[Any]) -> GroupShape:
        atom, mark = children
        grouped = isinstance(atom, GroupShape)
        first = atom.first if grouped else atom.value
        # Who writes `{ x }+` has the braces only group.
        plain = grouped and atom.operator != "?"
        body = atom.alternatives if plain else (_alternative([atom], first),)
        return GroupShape(body, _OPERATORS[mark.type], first, mark.value + 1)

    def prefixed(self, children: list[Any]) -> GroupShape:
        mark, atom = children
        once = _alternative([atom], mark.value + 1)
        plain = isinstance(atom, GroupShape) and not atom.operator
        return GroupShape(
            atom.alternatives if plain else (once,), _OPERATORS[mark.type], mark.value, once.stop
        )

    def counted(self, children: list[Any]) -> GroupShape:
        """One copy. The count's value is not known here, so `counts.py` makes the others."""
        before = not isinstance(children[0], GroupShape) and children[0].type == "TIMES"
        atom, count = reversed(children) if before else children
        once = _alternative([atom], atom.first if isinstance(atom, GroupShape) else atom.value)
        first, stop = min(once.first, count.value), max(once.stop, count.value + 1)
        return GroupShape((once,), "", first, stop, count.value)


@cache
def _parser() -> Lark:
    with open(os.path.join(os.path.dirname(__file__), "block.lark"), encoding="utf-8") as grammar:
        return Lark(
            grammar.read(), parser="lalr", lexer=_Kinds, transformer=_Build(), maybe_placeholders=False
        )


def parse(kinds: str) -> tuple[StatementShape, ...] | Mismatch:
    try:
        statements: Any = _parser().parse(kinds)
    except UnexpectedToken as error:
        return Mismatch(len(kinds) if error.token.type == "$END" else error.token.value)
    return tuple(statements)
