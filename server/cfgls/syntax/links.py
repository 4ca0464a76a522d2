"""What only a whole file shows, with the files that it imports."""

from __future__ import annotations

import re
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
    # The names that a tool makes up for what an import brings along, each as an author would say it.
    mangled: Mapping[str, str] = {}

    def spoken(self, message: str) -> str:
        """With `m.b` for Lark's `m__b`."""
        if not self.mangled:
            return message
        return re.sub(r"\w+", lambda word: self.mangled.get(word[0], word[0]), message)
