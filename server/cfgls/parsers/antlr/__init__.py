"""ANTLR 4: top-down with any lookahead. In a left-recursive rule, order is precedence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cfgls.grammar.rules import Place
from cfgls.grammar.wording import listed_code
from cfgls.parsers.engine import Build, ToolError
from cfgls.parsers.parser import Parser


class AntlrParser(Parser):
    quiet_codes = frozenset(["left-recursion", "common-prefix", "list-separator", "ll1-conflict"])
    fatal_codes = frozenset(["indirect-left-recursion", "hidden-left-recursion", "cycle", "ambiguous-empty"])
    has_trees = has_lexer = True
    takes_direct_left_recursion = True

    def _build(self) -> Build:
        from cfgls.parsers.antlr.engine import AntlrEngine
        from cfgls.parsers.antlr.errors import errors_in
        from cfgls.parsers.antlr.source import Source
        from cfgls.parsers.antlr.token_types import TokenTypes

        source = Source(self.document)
        lexer = source.lexer or source
        if missing := source.missing + lexer.missing:
            return Build(obstacle=f"{missing[0]} cannot be read")
        types = TokenTypes(source)
        errors = list(errors_in(source, types))
        if lexer is not source and (of_lexer := next(errors_in(lexer, TokenTypes(lexer)), None)):
            errors.append(ToolError("lexer", f"in its lexer, {of_lexer.message}"))
        return Build(errors=errors) if errors else Build([AntlrEngine(source, types, self.document.grammar)])

    def unexported(self, keeps_order: bool) -> Iterator[str]:
        from cfgls.parsers.antlr.operators import operators_of
        from cfgls.parsers.antlr.source import Source

        source = Source(self.document)
        ordered = []
        for rule in source.parser_rules:
            primaries, continuations = operators_of(rule)
            operators = [form.alternative for form in primaries + continuations if form.operand]
            if any(each.is_right_associative or not keeps_order for each in operators):
                ordered.append(rule.name)
        if ordered:
            what = (
                "<assoc=right>"
                if keeps_order
                else "the precedence that ANTLR takes from the order of alternatives"
            )
            yield f"{what} is not exported, in {listed_code(ordered, 3)}"
        lexer = source.lexer or source
        if lexer.options.get("caseInsensitive") == "true" or any(
            rule.ignores_case for rule in lexer.lexer_rules
        ):
            yield "the option caseInsensitive is not exported, so tokens will match in one case only"

    def decides(self, rule: str | None, causes: Sequence[Place], is_of_operators: bool) -> bool:
        """The order of a left-recursive rule settles its operators, and a predicate may settle anything."""
        involved = {place.rule for place in causes}
        if rule and any(items[:1] == (rule,) for items in self.facts.alternatives(rule)):
            competing = (self.facts.alternatives(name)[path[0]] for name, path, _ in causes if path)
            all_recur = all(rule in (items[0], items[-1]) for items in competing if items)
            if is_of_operators or (len(involved) == 1 and all_recur):
                return True
        return any(name in involved for _, (name,), _ in self.document.declarations("predicate"))
