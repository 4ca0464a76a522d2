"""New text for a `.cfg` file: its rules, its names, and the pins that keep its reading."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from cfgls.grammar.symbols import symbols_in
from cfgls.grammar.wording import as_code
from cfgls.syntax.cfg import latex, nltk
from cfgls.syntax.cfg.format import notation_of
from cfgls.syntax.cfg.habits import Habits
from cfgls.syntax.cfg.layout import layout_of
from cfgls.syntax.cfg.lexer import lexer_for
from cfgls.syntax.cfg.naming import Naming
from cfgls.syntax.cfg.pins import differing, pin, value_of
from cfgls.syntax.cfg.printer import Printer
from cfgls.syntax.cfg.spacing import spacing_edits
from cfgls.syntax.cfg.spelled import written
from cfgls.syntax.document import Document
from cfgls.syntax.locate import Located, statements_of
from cfgls.syntax.style import Comment, Rules
from cfgls.syntax.text.lines import Edit
from cfgls.syntax.tokens import BAR, EMPTY, SYMBOL


class CfgStyle(Habits):
    @cached_property
    def _naming(self) -> Naming:
        return Naming(self.document, self.notation, self._stays_loadable)

    def names(self, source: str, role: str) -> Iterator[str]:
        return self._naming.names(source, role)

    @property
    def has_primes(self) -> bool:
        return self._naming.primed

    def rules(
        self, rules: Rules, like: Sequence[Located], sources: Mapping[str, str], comments: Sequence[Comment]
    ) -> list[str]:
        return Printer(self, layout_of(self.document, like[0].name), like, sources).rules(rules, comments)

    def layout_edits(self, spared: Collection[str]) -> Iterable[Edit]:
        return spacing_edits(self.document, self.notation, spared)

    def symbol(self, text: str, like: str) -> tuple[str, str] | None:
        if like[0] == "<" and like[-1] == ">" and not text.startswith("<"):
            text = f"<{text}>"
        if self.notation.latex and "\\" not in text:
            text = latex.set_like(text, written(like))
        # Hyphens only come apart in a file whose names have none, which a new name can change.
        lexer = lexer_for(self.notation._replace(joiners=self.notation.joiners + "-"))
        tokens = lexer.tokenize(f"S -> {text} | S")
        legal = tokens.kinds[2:] == [SYMBOL, BAR, SYMBOL] and written(tokens.values[2]) == text
        return (tokens.values[2], text) if legal else None

    def start_edits(self, name: str) -> list[Edit]:
        document = self.document
        text = self.head_of(name)
        declared = [(block, block.start[1]) for block in document.blocks if block.start]
        if declared:
            return [Edit(*span.shifted(document.offset(block)), text) for block, span in declared]
        # Above the comments that touch the first rule, since they are about that.
        lines = document.lines
        first = document.homes[next(iter(document.homes))][0]
        line = lines.line_of(document.offset(first))
        above = document.index(first) - 1
        if above == 0 and not document.blocks[0].syntax.tokens.kinds:
            while (
                line
                and lines.line(line - 1).lstrip().startswith(("#", "//"))
                and not lines.line(line - 1).startswith("#!")
            ):
                line -= 1
        at = max(lines.start_of(line), document.text.startswith("\ufeff"))
        return [Edit(at, at, f"%start {text}{lines.newline}")]

    def is_misleading(self, statement: Located) -> bool:
        return self.is_for_nltk and EMPTY in statement.tokens.kinds

    def objection(self, new: Document) -> str:
        if self._stays_loadable and not self._pins_ebnf and not nltk.loads(new.text):
            return "NLTK would no longer load the file"
        if self.is_for_nltk:
            for name in sorted(_empty_to_nltk(self.document) & new.rules.rules.keys() - _empty_to_nltk(new)):
                return (
                    "to NLTK, which never matches `''` or `epsilon`, "
                    f"{as_code(name)} would no longer be optional"
                )
        return ""

    def pins_to_keep(self, new: Document, written: Collection[str]) -> str:
        # A `#` that was glued to its neighbours would start a comment now that it stands apart.
        markers = self.notation.trailing_comments - {symbol[:n] for symbol in written for n in (1, 2)}
        wanted = self.notation._replace(trailing_comments=markers)
        keys = differing(wanted, notation_of(new)) or ["arrow"]
        return " ".join(pin(key, value_of(wanted, key)) for key in keys)


def _empty_to_nltk(document: Document) -> set[str]:
    """The rules that are nullable by way of alternatives with no text."""
    rules = document.rules.rules
    found: set[str] = set()
    candidates = {name for name, rule in rules.items() if () in rule.alternatives}
    while more := {name for name in candidates - found if _has_true_empty(document, name, found)}:
        found |= more
        candidates = {name for name, rule in rules.items() if not more.isdisjoint(rule.symbols)}
    return found


def _has_true_empty(document: Document, name: str, nullable: set[str]) -> bool:
    return any(
        nullable.issuperset(symbols_in([items]))
        and EMPTY not in statement.tokens.kinds[shape.first : shape.stop]
        for statement in statements_of(document, name)
        for items, shape in zip(statement.alternatives, statement.shape.alternatives, strict=True)
    )
