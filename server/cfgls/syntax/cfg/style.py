"""The habits of a file that new text follows: how it spells ε, writes groups and names rules."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain, count

from cfgls.grammar.symbols import EPSILON
from cfgls.syntax.cfg.lexer import EMPTY
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY
from cfgls.syntax.document import Document
from cfgls.syntax.locate import statements_of

_NLTK_NAME = r"[\w/][\w/^<>-]*+"
_NLTK_SYMBOLS = rf"""(?:{_NLTK_NAME}|'[^'\n]*+'|"[^"\n]*+"|\[[\d.]+\]|\||[^\S\n]|\\\s*\n)*+"""
_NLTK_FILE = rf"(?:\s*+(?:[#%][^\n]*+|{_NLTK_NAME}\s*->{_NLTK_SYMBOLS})(?:\n|\Z))*+\s*"
# Textbooks name precedence levels T, F and P.
_CAPITALS = "TFPQRUVWXYZMNKLJHGDCBA"


class Style:
    def __init__(self, document: Document, can_write: Callable[[str], bool] = lambda text: True) -> None:
        """`can_write` says whether the file's encoding has some characters."""
        self.document = document
        self.notation = document.notation
        self._can_write = can_write

    @cached_property
    def loads_in_nltk(self) -> bool:
        return re.fullmatch(_NLTK_FILE, self.document.text.lstrip("\ufeff").replace("\r", "\n")) is not None

    @cached_property
    def nltk(self) -> bool:
        """Whether the file is in NLTK's format, and must stay so.

        NLTK also loads `S -> A a`, but with single capitals and no quotes that is a textbook's notation.
        """
        if not self.loads_in_nltk:
            return False
        rules = self.document.rules.rules
        return any(len(name.rstrip("0123456789")) > 1 for name in rules) or any(
            symbol.startswith('"') for rule in rules.values() for symbol in rule.symbols
        )

    @cached_property
    def uses_ebnf(self) -> bool:
        return any(rule.has_groups for rule in self.document.rules.rules.values())

    @cached_property
    def epsilon(self) -> str:
        # Where a leading bar is layout, an alternative with no text could be taken for part of it.
        written = self._written_epsilon()
        if written or (written is not None and (self.nltk or not self.notation.leading_bar)):
            return written
        spellings = (EPSILON, "epsilon", *sorted(ALWAYS_EMPTY))
        return next((s for s in spellings if self._can_write(s) and s not in self.document.homes), "")

    def _written_epsilon(self) -> str | None:
        for name, rule in self.document.rules.rules.items():
            if () in rule.alternatives:
                for statement in statements_of(self.document, name):
                    for shape in statement.shape.alternatives:
                        if not shape.items:
                            spelt = EMPTY in statement.tokens.kinds[shape.first : shape.stop]
                            return statement.tokens.values[shape.first] if spelt else ""
        return "" if self.nltk or (self.notation.terminator and self.notation.arrows[0] == ":") else None

    @cached_property
    def brackets(self) -> bool:
        """Whether options and repetitions are `[ ]` and `{ }` rather than `?` and `*`."""
        grouped = [name for name, rule in self.document.rules.rules.items() if rule.has_groups][:50]
        kinds = [k for name in grouped for s in statements_of(self.document, name) for k in s.tokens.kinds]
        return kinds.count("[") + kinds.count("{") > kinds.count("?") + kinds.count("*")

    @cached_property
    def _primed(self) -> bool:
        names = self.document.homes
        if any(name[-1] in "'′’" for name in names):
            return True
        quoted = any(s.startswith('"') for rule in self.document.rules.rules.values() for s in rule.symbols)
        return self.notation.primes and not (quoted or self.notation.angles or self.nltk)

    @cached_property
    def _prime(self) -> str:
        return next((name[-1] for name in self.document.homes if name[-1] in "′’"), "'")

    @cached_property
    def _joiner(self) -> str:
        names = "".join(self.document.homes)
        hyphens, underscores = names.count("-") + self.notation.angles / 2, names.count("_")
        return (
            "-" if hyphens > underscores and ("-" in self.notation.joiners or self.notation.angles) else "_"
        )

    def names(self, source: str, role: str) -> Iterator[str]:
        """Endless candidates for a rule made from `source`, the most fitting first."""
        angled = source[0] in "<⟨"
        bare = source.rstrip("'′″’")
        stem = bare[1:-1] if angled else bare
        primed = [bare + self._prime * n for n in (1, 2, 3)] if role == "tail" and self._primed else []
        if self.notation.compact and not angled:
            own = {"matched": "M", "unmatched": "U"}.get(role, "")
            capitals = [capital + self._prime * n for n in range(3) for capital in own + _CAPITALS]
            return chain(primed, capitals, (f"{stem[0]}_{n}" for n in count(1)))
        joiner = self._joiner
        if role == "level":
            gap = joiner if angled or stem[-1].isdigit() else ""
            plain: Iterator[str] = (f"{stem}{gap}{n}" for n in count(1))
        else:
            word = f"{role}{joiner}{stem}" if role.endswith("matched") else f"{stem}{joiner}{role}"
            plain = chain([word], (f"{word}{n}" for n in count(2)))
        return chain(primed, (f"{bare[0]}{name}{bare[-1]}" for name in plain) if angled else plain)
