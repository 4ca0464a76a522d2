"""The causes for which Bison refuses a file that it can read, but for its count of conflicts."""

from __future__ import annotations

from collections.abc import Iterator

from cfgls.analysis.trim import trim
from cfgls.grammar.precedence import ASSOCIATIVITIES
from cfgls.grammar.symbols import spelling
from cfgls.grammar.wording import as_code
from cfgls.parsers.bison.source import Action, Alternative, Source
from cfgls.parsers.engine import ToolError
from cfgls.syntax.document import Document


def errors_in(document: Document, source: Source) -> Iterator[ToolError]:
    rules, vocabulary = document.rules.rules, document.rules.vocabulary
    ranked: set[str] = set()
    for key, symbols, span in document.declarations("token", *ASSOCIATIVITIES):
        for symbol in symbols:
            token = vocabulary.aliases.get(symbol, symbol)
            if symbol in rules:
                yield ToolError(
                    "rule for token", f"{as_code(symbol)} is declared as a token, but has a rule", span
                )
            if key != "token" and token in ranked:
                yield ToolError(
                    "two levels", f"{as_code(spelling(symbol))} is given a precedence twice", span
                )
            elif key != "token":
                ranked.add(token)
    for rule in rules.values():
        for symbol in sorted(rule.symbols - rules.keys()):
            if type(symbol) is str and symbol not in (vocabulary.declared or ()):
                yield ToolError("undefined", f"{as_code(symbol)} is used, but is no token and has no rule")
    if rules and not trim(document.grammar).grammar.productions:
        yield ToolError(
            "no sentence", f"the start symbol {as_code(document.rules.start)} derives no sentence"
        )
    typed = set(source.typed)
    for alias, name in vocabulary.aliases.items():
        if not typed.isdisjoint(pair := (spelling(alias), name)):
            typed.update(pair)
    for name, alternatives in source.alternatives.items():
        for alternative in alternatives:
            if alternative.fault:
                yield ToolError("alternative", f"an alternative of {as_code(name)} has {alternative.fault}")
            for action in alternative.actions.values():
                yield from _references(
                    name, alternative, action, typed if typed or source.has_union else None
                )


def _references(
    rule: str, alternative: Alternative, action: Action, typed: set[str] | None
) -> Iterator[ToolError]:
    """`typed` is None where values have no types, and so need none."""

    def has_type(position: int | None) -> bool:
        assert typed is not None
        index = action.depth if position is None else position - 1
        if index == len(alternative.symbols):
            return rule in typed
        if index < 0:
            return False
        symbol = alternative.symbols[index]
        return symbol in typed if symbol else alternative.actions[index].has_type

    for text, position, is_known, span in action.references:
        place = span.shifted(alternative.offset)
        if not is_known:
            yield ToolError(
                "reference",
                f"{as_code(text)} does not name exactly one symbol before it in {as_code(rule)}",
                place,
            )
        elif position is not None and position > action.depth:
            yield ToolError(
                "reference",
                f"{as_code(text)} is past the symbols before its action in {as_code(rule)}",
                place,
            )
        elif typed is not None and text[0] == "$" and text[1] != "<" and not has_type(position):
            yield ToolError("type", f"{as_code(text)} in {as_code(rule)} has no declared type", place)
