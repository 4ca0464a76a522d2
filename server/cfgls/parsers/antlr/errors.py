"""The causes for which ANTLR refuses a file that it can read. The kinds are its own error numbers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cfgls.analysis.graphs import components
from cfgls.grammar.wording import as_code, listed_code
from cfgls.parsers.antlr.characters import literal_text
from cfgls.parsers.antlr.operators import operators_of
from cfgls.parsers.antlr.source import Element, Rule, Source, elements_in, set_members
from cfgls.parsers.antlr.token_types import EOF, TokenTypes
from cfgls.parsers.engine import ToolError


def errors_in(source: Source, types: TokenTypes) -> Iterator[ToolError]:
    yield from _misplaced_rules(source)
    for rule in source.rules.values():
        if rule.is_of_lexer:
            yield from _lexer_rule(rule, source, types)
        else:
            yield from _parser_rule(rule, source, types)
            yield from _element_labels(rule, source, types)
    yield from _alternative_labels(source)
    yield from _Recursion(source).errors()


def _misplaced_rules(source: Source) -> Iterator[ToolError]:
    for rule in source.written:
        place = rule.place(rule.name_span)
        if source.rules[rule.name] is not rule:
            yield ToolError("51", f"{as_code(rule.name)} is defined twice", place)
        if source.kind == ("parser" if rule.is_of_lexer else "lexer"):
            other = "lexer" if rule.is_of_lexer else "parser"
            yield ToolError(
                "53", f"{as_code(rule.name)} is a {other} rule, in a {source.kind} grammar", place
            )
    if len(source.modes) > 1 and source.kind != "lexer":
        yield ToolError("120", f"mode {as_code(source.modes[1])} is in a grammar that is not a lexer grammar")


def _lexer_rule(rule: Rule, source: Source, types: TokenTypes) -> Iterator[ToolError]:
    for element in elements_in(rule.alternatives):
        place = rule.place(element.span)
        if element.is_rule:
            yield ToolError(
                "160",
                f"the lexer rule {as_code(rule.name)} uses the parser rule {as_code(element.text)}",
                place,
            )
        elif element.kind == "name" and element.text not in source.rules and element.text != EOF:
            yield ToolError(
                "56", f"{as_code(rule.name)} uses {as_code(element.text)}, which has no rule", place
            )
        for member in element.members:
            if member.kind == "name":
                yield ToolError(
                    "183", f"~ cannot take the rule {as_code(member.text)} in a lexer rule", place
                )
            elif member.kind == "literal" and len(literal_text(member.text)) != 1:
                yield ToolError("144", f"{as_code(member.text)} is in a set, but is not one character", place)
    for name, argument, span in (command for each in rule.alternatives for command in each.commands):
        is_number = argument.isdigit()
        is_mode = int(argument) < len(source.modes) if is_number else argument in source.modes
        if name in ("mode", "pushMode") and not is_mode:
            yield ToolError("176", f"there is no mode {as_code(argument)}", rule.place(span))
        elif name == "type" and not is_number and argument not in types.numbers:
            yield ToolError("175", f"there is no token {as_code(argument)}", rule.place(span))
        elif name not in ("skip", "more", "popMode", "mode", "pushMode", "type", "channel"):
            yield ToolError("149", f"there is no lexer command {as_code(name)}", rule.place(span))


def _parser_rule(rule: Rule, source: Source, types: TokenTypes) -> Iterator[ToolError]:
    for element in elements_in(rule.alternatives):
        place, text = rule.place(element.span), element.text
        if element.is_rule and text not in source.rules:
            yield ToolError("56", f"{as_code(rule.name)} uses {as_code(text)}, which has no rule", place)
        elif element.kind in ("set", "range"):
            yield ToolError(
                "181", f"{as_code(text)} matches characters, which only a lexer rule can do", place
            )
        elif element.kind == "literal" and source.lexer and text not in types.aliases:
            if text not in types.implicit:
                yield ToolError(
                    "126", f"the lexer does not have exactly one rule that is just {as_code(text)}", place
                )
        elif any(member.is_rule for member in element.members):
            yield ToolError("50", "~ can take only tokens", place)


def _element_labels(rule: Rule, source: Source, types: TokenTypes) -> Iterator[ToolError]:
    meanings: dict[tuple[str, str], tuple[bool, str]] = {}
    for alternative in rule.alternatives:
        for element in (each for each in elements_in([alternative]) if each.label):
            name, place = element.label.rstrip("+="), rule.place(element.span)
            if element.kind == "block" and not set_members(element.alternatives):
                yield ToolError(
                    "130", f"the label {as_code(name)} is on a block that is not a set of tokens", place
                )
            if name in source.rules or name in types.numbers:
                yield ToolError("69", f"the label {as_code(name)} is also the name of a rule or token", place)
            meaning = element.label.endswith("+="), element.text if element.is_rule else ""
            if meanings.setdefault((alternative.label, name), meaning) != meaning:
                yield ToolError(
                    "75",
                    f"the label {as_code(name)} is on things of two types in {as_code(rule.name)}",
                    place,
                )


def _alternative_labels(source: Source) -> Iterator[ToolError]:
    owners: dict[str, str] = {}
    for rule in source.parser_rules:
        labels, place = [each.label for each in rule.alternatives], rule.place(rule.name_span)
        if any(labels) and not all(labels):
            yield ToolError(
                "122", f"{as_code(rule.name)} must have a # label on every alternative or on none", place
            )
        for label in filter(None, labels):
            # Each names a class, whose first letter is a capital.
            lowered = label[0].lower() + label[1:]
            if lowered in source.rules:
                yield ToolError(
                    "124", f"the label {as_code(label)} clashes with the rule {as_code(lowered)}", place
                )
            elif owners.setdefault(lowered, rule.name) != rule.name:
                yield ToolError(
                    "123",
                    f"the label {as_code(label)} is in both {as_code(owners[lowered])} and "
                    f"{as_code(rule.name)}",
                    place,
                )


class _Recursion:
    """The rules and loops that could go on for ever without taking a token."""

    def __init__(self, source: Source) -> None:
        self._rules = source.rules
        self._nullable: set[str] = set()
        while more := {
            name
            for name, rule in self._rules.items()
            if name not in self._nullable and any(self._vanish(each.elements) for each in rule.alternatives)
        }:
            self._nullable |= more

    def _vanish(self, elements: Sequence[Element]) -> bool:
        return all(
            element.is_code
            or element.operator in ("?", "*")
            or (element.kind == "name" and element.text in self._nullable)
            or any(self._vanish(each.elements) for each in element.alternatives)
            for element in elements
        )

    def _corners(self, elements: Sequence[Element]) -> Iterator[str]:
        for element in elements:
            if element.kind == "name":
                yield element.text
            for alternative in element.alternatives:
                yield from self._corners(alternative.elements)
            if not self._vanish([element]):
                return

    def errors(self) -> Iterator[ToolError]:
        corners: dict[str, set[str]] = {}
        for name, rule in self._rules.items():
            place = rule.place(rule.name_span)
            beginnings = [each.elements for each in rule.alternatives]
            if not rule.is_of_lexer:
                primaries, continuations = operators_of(rule)
                forms = primaries + continuations if name in self._nullable else primaries
                beginnings = [form.elements for form in forms]
                if not primaries:
                    yield ToolError("147", f"every alternative of {as_code(name)} is left-recursive", place)
                if any(self._vanish(form.elements) for form in continuations):
                    yield ToolError(
                        "148", f"a left-recursive alternative of {as_code(name)} can add nothing", place
                    )
                yield from self._loops(rule)
            corners[name] = {first for elements in beginnings for first in self._corners(elements)}
        for cycle in components({name: firsts & corners.keys() for name, firsts in corners.items()}):
            if len(cycle) > 1 or cycle[0] in corners[cycle[0]]:
                rule = self._rules[min(cycle)]
                message = f"the left recursion of {listed_code(sorted(cycle))} is not of the direct kind"
                yield ToolError("119", message, rule.place(rule.name_span))

    def _loops(self, rule: Rule) -> Iterator[ToolError]:
        for loop in (each for each in elements_in(rule.alternatives) if each.operator in ("*", "+")):
            if any(self._vanish(each.elements) for each in loop.alternatives):
                yield ToolError(
                    "153", f"a loop in {as_code(rule.name)} can match nothing", rule.place(loop.span)
                )
            elif any(EOF in self._corners(each.elements) for each in loop.alternatives):
                yield ToolError("186", f"a loop in {as_code(rule.name)} can match EOF", rule.place(loop.span))
