"""llama.cpp's `.gbnf` files.

root ::= item ("," item)*       A rule ends with its line, but for one that ends in `::=` or a bar,
item ::= [a-z]+ |               or inside brackets.
         "nil"
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from cfgls.grammar.symbols import Matching, Quoted
from cfgls.grammar.vocabulary import Vocabulary
from cfgls.grammar.wording import as_code
from cfgls.syntax.blocks import Block, Declaration, Problem, Syntax
from cfgls.syntax.exact.building import Builder, Node
from cfgls.syntax.exact.code import scan
from cfgls.syntax.exact.format import ExactFormat, Refused, pinned_start
from cfgls.syntax.exact.literals import class_regex, unescaped
from cfgls.syntax.links import Links
from cfgls.syntax.outline import Outline
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import ARROW, BAR

if TYPE_CHECKING:
    from cfgls.syntax.exact.style import Habits

_HEAD = re.compile(r"(?<=[\r\n])(?=[ \t]*[^\s#|\"\[(]+[ \t]*::=)")
_PIECES = re.compile(
    r'(?P<comment>#[^\r\n]*)|(?P<break>[\r\n]+)|(?P<mark>::=|[|()])|(?P<other>"(?:\\.|[^"\\])*"|\[(?:\\.|[^\]\\])*\]|<[^>\n]*>|[\w-]+|[^\s\ufeff])'
)
_BAD_ESCAPE = re.compile(
    r'(?>(?:\\[trn\\"\[\]-]|\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}|[^\\])*)(\\.)', re.DOTALL
)


class GbnfFormat(ExactFormat):
    arrow = "::="
    tool = "llama.cpp"
    head = re.compile(r"\s*([\w-]+)\s*::=")
    word = re.compile(r"[\w-]+")

    def summary(self, has_groups: bool) -> str:
        return "GBNF"

    def split(self, text: str, position: int) -> Iterator[int]:
        yield from (head.start() for head in _HEAD.finditer(text, position + 1))
        yield from [len(text)] * (len(text) > position)

    def pieces(self, text: str) -> Iterator[tuple[str, int, int]]:
        depth, last = 0, "|"
        for kind, start, end in scan(_PIECES, text):
            if kind == "break":
                yield "blank" if depth or last in ("|", "::=") else kind, start, end
            elif kind == "comment":
                yield kind, start, end
            else:
                last = text[start:end]
                depth = max(0, depth + (last == "(") - (last == ")"))

    def hint(self, masked: str, found: re.Match[str]) -> str:
        if "_" in found[0] or found[0] == "'":
            return ": a name has only letters, digits and hyphens, and a string has double quotes"
        if masked[: found.start()].rstrip(" \t")[-1:] in ("\n", "\r"):
            return ": a rule ends with its line, unless that ends in a bar or inside brackets"
        return ""

    def replaces(self, block: Block) -> bool:
        return True

    def symbol(self, node: Node, text: str) -> str | None:
        if text[0] in '"[' and (bad := _BAD_ESCAPE.match(text)):
            raise Refused(node, f"llama.cpp does not know the escape {as_code(bad[1])}")
        # A line break may stand as it is, but a fix could not keep the spaces around it.
        text = text.replace("\r", "\\r").replace("\n", "\\n")
        if text[0] == '"':
            return Quoted(unescaped(text[1:-1]), text) if len(text) > 2 else None
        if text[0] == "[":
            return Matching(text, class_regex(text[1 + (text[1] == "^") : -1], text[1] == "^"))
        return Matching(text, r"[\s\S]" if text == "." else None) if text[0] in ".<!" else text

    def block(self, node: Node, builder: Builder) -> Syntax:
        shape, tokens = self.statement(node, builder), builder.tokens
        is_open = tokens.kinds[-1] in (BAR, ARROW)
        return Syntax(
            tokens, (shape,), declarations=(Declaration("open", (), Span(*tokens.spans[-1])),) * is_open
        )

    def links(self, outline: Outline, blocks: Sequence[Block]) -> Links:
        last = outline.offsets[-2] if outline.blocks else 0
        message = 'llama.cpp reads on into the next rule from here. An empty alternative is ""'
        problems = [Problem(span, message) for *_, span in outline.declarations("open") if span.start < last]
        start = pinned_start(outline) or "root" * ("root" in outline.homes)
        if outline.homes and not start:
            first = next(iter(outline.homes.values()))[0]
            where = Span(*first.syntax.tokens.spans[0]).shifted(outline.offset(first))
            problems.append(Problem(where, "Expected a rule named `root`, where llama.cpp starts"))
        return Links(Vocabulary(frozenset(), is_scannerless=True), start=start, problems=problems)

    @property
    def habits(self) -> Habits:
        from cfgls.syntax.exact.style import Habits

        return Habits('""', r"[A-Za-z0-9-]+", r"(?!)", "-", bars_trail=True)
