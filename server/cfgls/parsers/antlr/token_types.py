"""The tokens of an ANTLR grammar, and which of them each literal in a parser rule stands for."""

from __future__ import annotations

from collections import Counter

from cfgls.parsers.antlr.source import Alternative, Element, Rule, Source, elements_in
from cfgls.syntax.text.lines import Span

EOF = "EOF"


class TokenTypes:
    def __init__(self, source: Source) -> None:
        lexer = source.lexer
        rules = lexer.lexer_rules if lexer else []
        named = [(literal, rule.name) for rule in rules if (literal := _sole_literal(rule))]
        counts = Counter(literal for literal, _ in named)
        # A literal that two rules define stands for neither.
        self.aliases = {literal: name for literal, name in named if counts[literal] == 1}
        # The literals in parser rules that get a lexer rule of their own, before all others.
        self.implicit = [text for text in _used(lexer, "literal") if text not in counts] if lexer else []
        kinds = [
            *self.implicit,
            *(rule.name for rule in rules if not rule.is_fragment),
            *(lexer.declared if lexer else ()),
            *source.declared,
            *(name for name in _used(source, "name") if name[0].isupper() and name != EOF),
            *(self.kind_of(literal) for literal in _used(source, "literal")),
        ]
        self.numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds), 1)} | {EOF: -1}
        self.kinds = {number: kind for kind, number in self.numbers.items()}
        self.most = len(self.numbers) - 1

    def kind_of(self, written: str) -> str:
        return self.aliases.get(written, written)

    def matched_by(self, element: Element) -> list[str]:
        """The kinds of token that an element of a parser rule takes."""
        if element.kind in ("name", "literal"):
            return [self.kind_of(element.text)]
        excluded = {EOF, *(self.kind_of(member.text) for member in element.members)}
        return [kind for kind in self.numbers if kind not in excluded]

    def implicit_rules(self) -> list[Rule]:
        nowhere = Span(0, 0)
        return [
            Rule(text, (Alternative((Element("literal", text, nowhere),)),), nowhere, False, None)
            for text in self.implicit
        ]


def _used(source: Source, kind: str) -> list[str]:
    elements = (element for rule in source.parser_rules for element in elements_in(rule.alternatives))
    return list(dict.fromkeys(element.text for element in elements if element.kind == kind))


def _sole_literal(rule: Rule) -> str | None:
    """The few shapes of a lexer rule that ANTLR takes as a name for its literal."""
    if rule.is_fragment or rule.ignores_case is not None or len(rule.alternatives) != 1:
        return None
    elements, _, commands, _ = rule.alternatives[0]
    if not elements or elements[0].kind != "literal":
        return None
    has_code = len(elements) == 2 and elements[1].is_code and not commands
    has_few_commands = len(commands) <= 2 and sum(bool(command.argument) for command in commands) <= 1
    return elements[0].text if has_code or (len(elements) == 1 and has_few_commands) else None
