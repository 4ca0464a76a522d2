"""Lark's `.lark` files.

?sum: sum "+" term -> add       A rule. `?` and the alias only shape the tree.
    | term
NUMBER: /[0-9]+/                A terminal.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lark import Token, Tree

from cfgls.grammar.symbols import Distinct, Instance, Matching, Quoted
from cfgls.syntax.blocks import Block, Declaration, Definition, Mention, Syntax, alternatives_of
from cfgls.syntax.exact.building import Builder, Node, leaves, span_of
from cfgls.syntax.exact.code import scan
from cfgls.syntax.exact.format import ExactFormat, Refused
from cfgls.syntax.outline import Outline

if TYPE_CHECKING:
    from cfgls.syntax.exact.style import Habits
    from cfgls.syntax.links import Links

# Only a regular expression with the flag x may run over several lines.
_PIECES = re.compile(
    r'(?P<comment>(?://|#)[^\r\n]*)|"(?:\\.|[^"\\\n])*"|/(?:\\.|[^/\\\n])+/|/(?:\\[\s\S]|[^/\\])+/[imslu]*x'
    r"|\\ *\r?\n|(?P<line>[\r\n](?=[ \t]*(?!//)[^\s|#]))"
)


class LarkFormat(ExactFormat):
    arrow, comment_mark = ":", "//"
    tool = "Lark"
    head = re.compile(r"\s*(?:%override\s|%extend\s)?\s*[?!]*(\w+)(?:\{.*?\})?(?:\.[+-]?\d+)?\s*:")

    def split(self, text: str, position: int) -> Iterator[int]:
        """A statement ends with its line, unless the next starts with a bar."""
        yield from (end for kind, _, end in scan(_PIECES, text, position) if kind == "line")
        yield from [len(text)] * (len(text) > position)

    def pieces(self, text: str) -> Iterator[tuple[str, int, int]]:
        return scan(_PIECES, text)

    def names_a_rule(self, name: str) -> bool:
        return name.islower()

    def replaces(self, block: Block) -> bool:
        return not any(key == "extend" for key, *_ in block.declarations)

    def symbol(self, node: Node, text: str) -> str:
        first, *others = node.children
        assert isinstance(first, Token)
        if first.type == "REGEXP":
            body, _, flags = text[1:].rpartition("/")
            flags = "".join(sorted(set(flags) & set("imsx")))
            return Matching(text, f"(?{flags}:{body}{chr(10) * ('x' in flags)})" if flags else body)
        if first.type == "STRING" and others:
            low, high = (re.escape(_text(str(token))) for token in (first, others[-1]))
            return Matching(f"{first}..{others[-1]}", f"[{low}-{high}]")
        if first.type == "STRING":
            if text in ('""', '""i'):
                raise Refused(node, "Lark does not allow an empty string. An empty alternative has no text")
            return Distinct(_text(text), text) if text.endswith("i") else Quoted(_text(text), text)
        arguments = [self.symbol(own, "".join(leaves(own))) for own in others if isinstance(own, Tree)]
        return Instance(str(first), tuple(arguments)) if arguments else text

    def block(self, node: Node, builder: Builder) -> Syntax:
        words, span = [str(token) for token in leaves(node)], span_of(node)
        if node.data == "marked":
            inner = node.children[1]
            assert isinstance(inner, Tree)
            syntax = self.block(inner, builder)
            marked = Declaration(words[0][1:], (builder.tokens.values[0],), span)
            return syntax._replace(declarations=(*syntax.declarations, marked), has_actions=words[0])
        if node.data in ("rule", "token"):
            return self._definition(node, builder)
        named = [token for token in leaves(node) if token.type.endswith("_NAME")]
        if node.data == "import":
            # What is imported under its own name cannot be renamed here alone.
            return Syntax(
                builder.tokens,
                declarations=(Declaration("import", tuple(words[1:]), span),),
                mentions=_mentions(named[-1:] * ("->" in words), True),
            )
        declared = (Declaration("token", tuple(words[1:]), span),) * (node.data == "declare")
        return Syntax(builder.tokens, declarations=declared, mentions=_mentions(named, bool(declared)))

    def _definition(self, node: Node, builder: Builder) -> Syntax:
        shape, tokens = self.statement(node, builder), builder.tokens
        name, notes = tokens.values[0], {str(note.data): note for _, note in builder.notes}
        top = {id(own.children[-1]) for own in _own_alternatives(node) if own.children}
        for alias in (note for _, note in builder.notes if note.data == "alias"):
            if id(alias) not in top or not name[0].islower():
                raise Refused(alias, "Lark allows an alias only on a rule's own alternative, and on no _rule")
        # A template's use is one symbol, whose parts are names too.
        uses = [own for own in builder.symbols if any(isinstance(part, Tree) for part in own.children)]
        mentions = _mentions(
            [token for own in uses for token in leaves(own) if token.type.endswith("_NAME")], False
        )
        parameters = (
            tuple(str(t) for t in leaves(notes["parameters"]) if t.type == "RULE_NAME")
            if "parameters" in notes
            else ()
        )
        if node.data == "token" or parameters:
            definition = Definition(name, alternatives_of(shape.alternatives, tokens.values), parameters)
            return Syntax(tokens, definitions=(definition,), mentions=mentions)
        syntax = Syntax(tokens, (shape,), mentions=mentions)
        declarations = [Declaration("aliased", (name,), span_of(node))] * ("alias" in notes)
        declarations += [Declaration("uses", (), span_of(node))] * bool(uses)
        if priority := notes.get("priority"):
            declarations.append(
                Declaration("priority", (name, str(priority.children[-1])), span_of(priority))
            )
            syntax = syntax._replace(has_actions="priority")
        return syntax._replace(declarations=tuple(declarations))

    def links(self, outline: Outline, blocks: Sequence[Block]) -> Links:
        from cfgls.syntax.lark.linking import links

        return links(outline, blocks, self)

    @property
    def habits(self) -> Habits:
        from cfgls.syntax.exact.style import Habits
        from cfgls.syntax.lark.nodes import name_for, shaping

        return Habits("", r"_?[a-z][_a-z0-9]*", r"_?[A-Z][_A-Z0-9]*", "_", named=name_for, shaping=shaping)


def _own_alternatives(node: Node) -> Iterator[Node]:
    body = node.children[-1]
    return (own for own in (body.children if isinstance(body, Tree) else ()) if isinstance(own, Tree))


def _mentions(tokens: Sequence[Token], defines: bool) -> tuple[Mention, ...]:
    return tuple(Mention(str(token), span_of(token), defines) for token in tokens)


def _text(literal: str) -> str:
    """Lark keeps the backslash before any other character."""
    from cfgls.syntax.exact.literals import unescaped

    return re.sub(
        r"\\(?:[nftr\"\\]|[xuU][\da-fA-F]+)",
        lambda escape: unescaped(escape[0]),
        literal.removesuffix("i")[1:-1],
    )
