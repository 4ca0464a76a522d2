"""What a file says about its parser that an export does not."""

from __future__ import annotations

from collections.abc import Iterator

from cfgls.export.listing import caseless
from cfgls.grammar.wording import listed_code
from cfgls.parsers.parser import Parser


def omissions(parser: Parser, target: str) -> Iterator[str]:
    """A sentence for each."""
    rules, grammar = parser.document.rules, parser.document.grammar
    if rules.weighted:
        yield "the weights are not exported"
    if target == "html":
        return
    if rules.precedence.levels and target != "bison":
        yield "the precedence declarations are not exported, so the conflicts that they settle are open again"
    if priorities := rules.vocabulary.priorities:
        yield f"the priorities of {listed_code(list(priorities), 3)} are not exported"
    if (words := sorted(caseless(grammar))) and target != "lark":
        yield f"{listed_code(words, 3)} will match in one case only"
    yield from parser.unexported(keeps_order=target == "antlr")
