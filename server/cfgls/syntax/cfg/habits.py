"""The habits of a file that new text follows: how it spells ε, writes groups and breaks lines."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from cfgls.grammar.symbols import EPSILON, in_quotes
from cfgls.syntax.cfg import nltk
from cfgls.syntax.cfg.layout import layout_of
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, EBNF_MARKS, Notation
from cfgls.syntax.cfg.spelled import written
from cfgls.syntax.document import Document
from cfgls.syntax.locate import statements_of
from cfgls.syntax.style import Style
from cfgls.syntax.tokens import EMPTY

_USUAL_WIDTH = 100


class Habits(Style):
    def __init__(self, document: Document, notation: Notation, can_write: Callable[[str], bool]) -> None:
        super().__init__(document)
        self.notation = notation
        self._can_write = can_write

    @cached_property
    def is_for_nltk(self) -> bool:
        """Whether NLTK loads the file and finds terminals in it."""
        rules = self.document.rules.rules.values()
        return self._loads_in_nltk and any(in_quotes(symbol) for rule in rules for symbol in rule.symbols)

    @cached_property
    def _loads_in_nltk(self) -> bool:
        """And reads the same bars: it would load `op -> ||` too, as three ε."""
        terminals = (symbol for rule in self.document.rules.rules.values() for symbol in rule.symbols)
        return not self.notation.bars and nltk.loads(self.document.text) and "||" not in terminals

    @cached_property
    def _stays_loadable(self) -> bool:
        """NLTK also loads `S -> A a`, but single capitals with no quotes are a textbook's notation."""
        wordy = any(len(name.rstrip("0123456789")) > 1 for name in self.document.rules.rules)
        return self.is_for_nltk or (wordy and self._loads_in_nltk)

    @property
    def _pins_ebnf(self) -> bool:
        return any(directive.key == "ebnf" for directive in self.document.directives)

    @property
    def allows_groups(self) -> bool:
        return self.notation.ebnf and (self._pins_ebnf or not self._stays_loadable)

    def writes_groups(self, has_some: bool) -> bool:
        return has_some and self.notation.ebnf_marks == "".join(EBNF_MARKS)

    @property
    def epsilon(self) -> str:
        return self._epsilon

    @cached_property
    def _epsilon(self) -> str:
        if self.is_for_nltk:
            # To NLTK, `''` and `epsilon` are symbols that never match.
            return ""
        notation, spelt = self.notation, self._written_epsilon()
        # In these an alternative with no text could be taken for part of the layout.
        must_show = (notation.leading_bar and not self._stays_loadable) or notation.line_alternatives
        if spelt or (spelt is not None and not must_show):
            return spelt
        if notation.latex:
            return (
                "$\\epsilon$"
                if "$" in layout_of(self.document, self.document.rules.start).gap
                else "\\epsilon"
            )
        spellings = (EPSILON, "epsilon", *sorted(ALWAYS_EMPTY))
        return next((s for s in spellings if self._can_write(s) and s not in self.document.homes), "")

    def _written_epsilon(self) -> str | None:
        for name, rule in self.document.rules.rules.items():
            if () in rule.alternatives:
                for statement in statements_of(self.document, name):
                    for shape in statement.shape.alternatives:
                        if not shape.items:
                            spelt = EMPTY in statement.tokens.kinds[shape.first : shape.stop]
                            return written(statement.tokens.values[shape.first]) if spelt else ""
        yacc_style = self.notation.terminator and self.notation.arrows[0] == ":"
        return "" if self._stays_loadable or yacc_style else None

    @cached_property
    def brackets(self) -> bool:
        """Whether options and repetitions are `[ ]` and `{ }` rather than `?` and `*`."""
        grouped = [name for name, rule in self.document.rules.rules.items() if rule.has_groups][:50]
        kinds = [k for name in grouped for s in statements_of(self.document, name) for k in s.tokens.kinds]
        return kinds.count("[") + kinds.count("{") > kinds.count("?") + kinds.count("*")

    @cached_property
    def width(self) -> int:
        """New lines are no longer than the usual limit, or than the author's are."""
        return max(_USUAL_WIDTH, *map(len, self.document.text.splitlines()))

    @property
    def repeats_heads(self) -> bool:
        """Whether a rule cannot go on with a bar on the next line."""
        return self._stays_loadable or self.notation.latex or self.notation.arrowless

    @property
    def line_openers(self) -> tuple[str, ...]:
        """At the start of a line, these would be no terminals."""
        return ("%", *self.notation.comments, *filter(None, self.notation.arrows))

    def head_of(self, name: str) -> str:
        """A rule's name as its first statement writes it."""
        return written(statements_of(self.document, name)[0].name)
