"""The habits of a file that new text follows: how it spells ε, writes groups and names rules."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from cfgls.grammar.symbols import EPSILON, in_quotes, symbols_in
from cfgls.syntax.cfg import latex, nltk
from cfgls.syntax.cfg.format import notation_of
from cfgls.syntax.cfg.layout import layout_of
from cfgls.syntax.cfg.lexer import lexer_for
from cfgls.syntax.cfg.naming import Naming
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, Notation
from cfgls.syntax.cfg.pins import differing, pin, value_of
from cfgls.syntax.cfg.printer import Printer
from cfgls.syntax.cfg.spacing import spacing_edits
from cfgls.syntax.cfg.spelled import written
from cfgls.syntax.document import Document
from cfgls.syntax.format import Comment, Rules, Style
from cfgls.syntax.locate import Located, statements_of
from cfgls.syntax.text.lines import Edit
from cfgls.syntax.tokens import BAR, EMPTY, SYMBOL

_USUAL_WIDTH = 100


class CfgStyle(Style):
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
    def _naming(self) -> Naming:
        return Naming(self.document, self.notation, self._stays_loadable)

    def names(self, source: str, role: str) -> Iterator[str]:
        return self._naming.names(source, role)

    @property
    def has_primes(self) -> bool:
        return self._naming.primed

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
                return f"to NLTK, which never matches '' or epsilon, {name} would no longer be optional"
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
