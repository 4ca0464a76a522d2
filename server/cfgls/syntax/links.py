"""What only a whole file shows, with the files that it imports."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cfgls.grammar.rules import Rule
from cfgls.grammar.vocabulary import Vocabulary
from cfgls.syntax.blocks import Problem
from cfgls.syntax.text.lines import Span


class Links(NamedTuple):
    vocabulary: Vocabulary = Vocabulary()
    # Rules that are imported or made from a template, each with the text that brings it in.
    foreign: Mapping[str, tuple[Rule, Span]] = {}
    # Where the format decides the start symbol.
    start: str = ""
    # The start symbol is only a guess, and any rule may be meant as one.
    has_any_entry: bool = False
    problems: Sequence[Problem] = ()
    # More rules that may not be rewritten, each with the reason.
    held: Mapping[str, str] = {}
