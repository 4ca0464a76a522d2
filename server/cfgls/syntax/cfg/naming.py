"""Names for new rules that fit the file: `E'`, `<expr-tail>` or `expr_tail`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import chain, count

from cfgls.grammar.symbols import in_quotes
from cfgls.syntax.cfg.notation import Notation
from cfgls.syntax.cfg.patterns import ANGLE_OPENERS
from cfgls.syntax.document import Document

# Textbooks name precedence levels T, F and P.
_CAPITALS = "TFPQRUVWXYZMNKLJHGDCBA"


class Naming:
    def __init__(self, document: Document, notation: Notation, nltk: bool) -> None:
        self.document, self.notation, self.nltk = document, notation, nltk

    @cached_property
    def primed(self) -> bool:
        names = self.document.homes
        if self.notation.latex or any(name[-1] in "'′’`´" for name in names):
            return True
        quoted = any(in_quotes(s) for rule in self.document.rules.rules.values() for s in rule.symbols)
        return self.notation.primes and not (quoted or self.notation.angles or self.nltk)

    @cached_property
    def _prime(self) -> str:
        return next((name[-1] for name in self.document.homes if name[-1] in "′’`´"), "'")

    @cached_property
    def _joiner(self) -> str:
        if self.notation.spaced_names:
            return " "
        names = "".join(self.document.homes)
        hyphens, underscores = names.count("-") + self.notation.angles / 2, names.count("_")
        return (
            "-" if hyphens > underscores and ("-" in self.notation.joiners or self.notation.angles) else "_"
        )

    def names(self, source: str, role: str) -> Iterator[str]:
        """Endless candidates for a rule made from `source`, the most fitting first."""
        angled = source[0] in ANGLE_OPENERS
        bare = source.rstrip("'′″’`´")
        stem = bare[1:-1] if angled else bare
        is_tail = role == "tail" or (self.notation.compact and role.startswith("after"))
        primed = [bare + self._prime * n for n in (1, 2, 3)] if is_tail and self.primed else []
        if self.notation.compact and not angled:
            own = {"matched": "M", "unmatched": "U"}.get(role, "")
            capitals = [capital + self._prime * n for n in range(3) for capital in own + _CAPITALS]
            return chain(primed, capitals, (f"{stem[0]}_{n}" for n in count(1)))
        joiner = self._joiner
        if role == "level":
            gap = joiner if angled or stem[-1].isdigit() else ""
            plain: Iterator[str] = (f"{stem}{gap}{n}" for n in count(1))
        else:
            words = role.replace(" ", joiner)
            word = (
                f"{words}{joiner}{stem}"
                if role in ("matched", "unmatched", "closed")
                else f"{stem}{joiner}{words}"
            )
            word = stem if stem.endswith(joiner + words) else word
            # `tail22` could be the second tail of `tail2`.
            plain = chain([word], (f"{word}{joiner * (n > 9 or word[-1].isdigit())}{n}" for n in count(2)))
        return chain(primed, (f"{bare[0]}{name}{bare[-1]}" for name in plain) if angled else plain)
