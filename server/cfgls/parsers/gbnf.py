"""llama.cpp: top-down on characters, following all ways at once. It builds no tree."""

from __future__ import annotations

from collections.abc import Iterator

from lark import Tree

from cfgls.grammar.wording import as_code
from cfgls.parsers.engine import Build, ToolError
from cfgls.parsers.parser import Parser
from cfgls.syntax.exact.building import Node, span_of
from cfgls.syntax.exact.format import ExactFormat

# llama.cpp writes a repetition out as rules, and refuses one that would make more than these.
_MOST_RULES = 2000

# These cost it time at most.
_QUIET = (
    "common-prefix list-separator ll1-conflict ambiguity ambiguous-operators ambiguous-recursion "
    "dangling-else duplicate-alternative duplicate-rule operator-level ambiguous-list dangling-list "
    "unreachable-rule"
)


class GbnfParser(Parser):
    quiet_codes = frozenset(_QUIET.split())
    fatal_codes = frozenset(
        ["left-recursion", "indirect-left-recursion", "hidden-left-recursion", "cycle", "ambiguous-empty"]
    )

    def _build(self) -> Build:
        """The rules on characters are its parser, so it needs no engine."""
        return Build(errors=list(self._errors()))

    def _errors(self) -> Iterator[ToolError]:
        document = self.document
        assert isinstance(document.format, ExactFormat)
        for block in document.blocks:
            rule = document.format.tree(block.text)
            for node in rule.iter_subtrees() if rule else ():
                if node.data in ("repeat", "count"):
                    span = span_of(node).shifted(document.offset(block))
                    written = document.text[slice(*span)]
                    if _item(node).children == ['""']:
                        yield ToolError("empty", f"{as_code(written)} repeats nothing", span)
                    elif _copies(node) > _MOST_RULES:
                        yield ToolError(
                            "count", f"{as_code(written)} would make more than {_MOST_RULES} rules", span
                        )


def _item(repetition: Node) -> Node:
    item = repetition.children[0]
    assert isinstance(item, Tree)
    return item


def _bounds(repetition: Node) -> tuple[int, int | None]:
    mark = str(repetition.children[1])
    least, *most = {"?": "0,1", "*": "0,", "+": "1,"}.get(mark, mark).strip("{} ").split(",")
    if not most:
        return int(least), int(least)
    return int(least), int(most[0]) if most[0].strip() else None


def _copies(node: Node) -> int:
    """The rules that llama.cpp counts for an item: those made within a group, times each count after it."""
    if node.data in ("repeat", "count"):
        least, most = _bounds(node)
        return _copies(_item(node)) * (most or least or 1)
    made = 0
    for part in node.iter_subtrees():
        if part.data in ("repeat", "count"):
            least, most = _bounds(part)
            made += 1 if most is None else most - least
        elif part.data == "group":
            made += 1
    return max(1, made)
