"""What a tool's file says of its symbols, besides its rules."""

from __future__ import annotations

from collections.abc import Container, Mapping
from typing import NamedTuple

from cfgls.grammar.symbols import Alternative


class Vocabulary(NamedTuple):
    # The names that need no rule. None where any name can be a terminal.
    declared: Container[object] | None = None
    # Other spellings of a terminal, such as `"+"` for `PLUS`, each with its name.
    aliases: Mapping[str, str] = {}
    # The lexer's rules.
    definitions: Mapping[str, tuple[Alternative, ...]] = {}
    # The tool reads characters, with no lexer.
    is_scannerless: bool = False
    # A keyword is never another token too.
    reserves_keywords: bool = False
    # The token that the lexer adds at the end of the input.
    end: str = ""
    # The rules that were made from templates.
    instances: frozenset[str] = frozenset()
    # Of two rules that could be reduced, the one with the higher number is.
    priorities: Mapping[str, int] = {}
    # The tool multiplies options out and repeats by left recursion, as Lark does.
    spells_out: bool = False
    # Imported rules that could not be read, and so pass for terminals.
    unread: frozenset[str] = frozenset()
