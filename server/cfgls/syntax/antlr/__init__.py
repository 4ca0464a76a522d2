"""ANTLR 4's `.g4` files.

expr : left=expr '+' expr  # Add        A parser rule, with two kinds of label.
     | INT                 # Number
     ;
INT : [0-9]+ ;                          A lexer rule.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from cfgls.grammar.symbols import Matching, Quoted
from cfgls.syntax.antlr.linking import links
from cfgls.syntax.blocks import Block, Declaration, Definition, Mention, Syntax, alternatives_of
from cfgls.syntax.exact.building import Builder, Node, leaves, span_of
from cfgls.syntax.exact.code import COMMENTS, GAP, end_of_code, line_start, scan
from cfgls.syntax.exact.format import ExactFormat, Refused
from cfgls.syntax.exact.literals import class_regex, unescaped
from cfgls.syntax.links import Links
from cfgls.syntax.outline import Outline
from cfgls.syntax.text.lines import Span

if TYPE_CHECKING:
    from cfgls.syntax.exact.style import Habits

_PIECES = re.compile(
    rf"(?P<comment>{COMMENTS})|(?P<string>'(?:\\.|[^'\\\r\n])*')|(?P<code>\{{)|(?P<word>[^\W\d]\w*)|(?P<mark>[^\s\ufeff])"
)
_SET = re.compile(r"\[(?:\\.|[^\]\\\r\n])*\]")
_COLON = re.compile(rf"{GAP}:(?!:)")
_SECTIONS = ("options", "tokens", "channels", "@")
_NOTES = {
    "label": "labels",
    "assignment": "labels",
    "lazy": "non-greedy loops",
    "options": "options",
    "action": "actions and predicates",
}
# ANTLR refuses these as the names of rules.
_KEYWORDS = (
    "rule parserRule grammar lexer parser import fragment returns locals throws catch finally mode options "
    "tokens channels EOF"
)


def _pieces(text: str, position: int) -> Iterator[tuple[str, int, int]]:
    """Square brackets hold a set of characters in a lexer rule, and code in a parser rule."""
    in_lexer_rule: bool | None = None
    while True:
        for kind, start, position in scan(_PIECES, text, position):  # noqa: B020
            word = text[start:position]
            if kind == "word" and (
                _COLON.match(text, position) or (in_lexer_rule is None and word != "fragment")
            ):
                in_lexer_rule = word[0].isupper()
            elif word == ";":
                in_lexer_rule = None
            if word == "[" and (end := _end_of_square(text, start, in_lexer_rule)):
                yield "code", start, (position := end)
                break
            yield kind, start, position
        else:
            return


def _end_of_square(text: str, start: int, in_lexer_rule: bool | None) -> int | None:
    found = _SET.match(text, start)
    is_plain = found and not re.search(r"[\['\"]", found[0][1:])
    return (
        found.end()
        if found and (in_lexer_rule or is_plain)
        else None
        if in_lexer_rule
        else end_of_code(text, start)
    )


class AntlrFormat(ExactFormat):
    arrow, comment_mark = ":", "//"
    tool = "ANTLR"
    head = re.compile(r"\s*(?:fragment\s+)?([^\W\d]\w*)(?=[^;]*:)")

    def split(self, text: str, position: int) -> Iterator[int]:
        """After a `;` or a section.

        A name that starts a line, before a colon, begins a rule even without those.
        """
        first, done = "", position
        has_colon = is_ended = is_handled = False
        for kind, start, end in _pieces(text, position):
            word = text[start:end] if kind in ("word", "mark") else ""
            if kind == "comment":
                continue
            begins = (is_ended and word not in ("catch", "finally", ";")) or (not first and start > position)
            at = line_start(text, start, done) if begins or (has_colon and kind == "word") else start
            if not begins and has_colon and kind == "word" and text[at - 1] in "\r\n":
                begins = word == "fragment" or bool(_COLON.match(text, end))
            if begins:
                yield from [at] * (at > done)
                first, done, has_colon, is_handled = "", at, False, False
            first, has_colon = first or word or kind, has_colon or word == ":"
            is_handled = is_handled or (is_ended and word in ("catch", "finally"))
            is_ended = word == ";" or (
                kind == "code" and text[start] == "{" and (first in _SECTIONS or is_handled)
            )
        yield from [len(text)] * (len(text) > done)

    def pieces(self, text: str) -> Iterator[tuple[str, int, int]]:
        return _pieces(text, 0)

    def names_a_rule(self, name: str) -> bool:
        return not name[0].isupper()

    def replaces(self, block: Block) -> bool:
        return True

    def symbol(self, node: Node, text: str) -> str:
        parts = [token for token in leaves(node) if token.type != "OPTIONS"]
        first, offset = parts[0], span_of(node).start
        written = [text[span_of(token).start - offset : span_of(token).end - offset] for token in parts]
        if first.type in ("NAME", "CALL"):
            return str(first).partition("[")[0].strip()
        if len(parts) == 1 and first.type == "STRING":
            if first == "''":
                raise Refused(node, "ANTLR does not allow an empty string. An empty alternative has no text")
            return Quoted(unescaped(first[1:-1]), str(first))
        inside = (
            "-" if own == ".." else own[1:-1].replace("-", "\\-") if own[0] == "'" else own[1:-1]
            for own in written
            if own not in "~(|)."
        )
        is_known = not any(token.type == "NAME" for token in parts) and "\\p" not in text.lower()
        regex = r"[\s\S]" if first == "." else class_regex("".join(inside), first == "~")
        return Matching("".join(written), regex if is_known else None)

    def block(self, node: Node, builder: Builder) -> Syntax:
        if node.data == "rule":
            return self._rule(node, builder)
        text, span, parts = builder.text, span_of(node), list(leaves(node))
        names = [token for token in parts if token.type == "NAME"]
        if node.data == "header":
            return Syntax(builder.tokens, declarations=(Declaration("grammar", (str(parts[0]),), span),))
        if node.data == "import":
            files = [str(name) for name, after in pairwise(parts) if name.type == "NAME" and after != "="]
            return Syntax(builder.tokens, declarations=(Declaration("import", tuple(files), span),))
        code = re.sub(COMMENTS, lambda own: " " * len(own[0]), text[: span.end])
        if parts[0] == "tokens" and not names:
            found = list(re.compile(r"[^\W\d]\w*").finditer(code, span_of(parts[1]).start))
            mentions = tuple(Mention(own[0], Span(*own.span()), True) for own in found)
            return Syntax(
                builder.tokens,
                declarations=(Declaration("token", tuple(own[0] for own in found), span),),
                mentions=mentions,
            )
        vocabulary = re.search(r"tokenVocab\s*=\s*'?([\w./]+)", code) if parts[0] == "options" else None
        return Syntax(
            builder.tokens, declarations=(Declaration("lexer", (vocabulary[1],), span),) if vocabulary else ()
        )

    def _rule(self, node: Node, builder: Builder) -> Syntax:
        shape, tokens = self.statement(node, builder), builder.tokens
        name, text = tokens.values[0], builder.text
        mentions = [
            Mention(str(token), span_of(token), False)
            for own in builder.symbols
            for token in leaves(own)
            if token.type == "NAME" and len(own.children) > 1
        ]
        mentions += [
            Mention(own[1], Span(*own.span(1)), False)
            for own in re.finditer(r"type\s*\(\s*(\w+)\s*\)", text)
            if name[0].isupper()
        ]
        if name[0].isupper():
            is_fragment = any(token == "fragment" for token in node.children)
            definition = Definition(name, alternatives_of(shape.alternatives, tokens.values))
            declared = (Declaration("token", (name,), span_of(node)),) * (not is_fragment)
            return Syntax(tokens, declarations=declared, definitions=(definition,), mentions=tuple(mentions))
        labels = {
            str(own.children[0]).rstrip("+= \t\r\n") for _, own in builder.notes if own.data == "assignment"
        }
        # An action calls a rule or a token by `$name`, unless a label has that name.
        used = {*tokens.values} - labels
        mentions += [
            Mention(own[1], Span(*own.span(1)), False)
            for own in re.finditer(r"\$(\w+)", text)
            if own[1] in used
        ]
        calls = [
            token for own in builder.symbols for token in leaves(own) if token.type in ("CALL", "OPTIONS")
        ]
        mentions += [
            Mention(own, Span(start := span_of(token).start, start + len(own)), False)
            for token in calls
            if token.type == "CALL" and (own := token.partition("[")[0].strip())
        ]
        kinds = [_NOTES.get(str(note.data), "arguments and actions") for _, note in builder.notes] + [
            "arguments and options"
        ] * bool(calls)
        has_predicate = any(note.data == "action" and len(note.children) > 1 for _, note in builder.notes)
        declared = (Declaration("predicate", (name,), span_of(node)),) * has_predicate
        return Syntax(
            tokens,
            (shape,),
            has_actions=next(iter(kinds), ""),
            declarations=declared,
            mentions=tuple(mentions),
        )

    def links(self, outline: Outline, blocks: Sequence[Block]) -> Links:
        return links(outline, blocks, self)

    @property
    def habits(self) -> Habits:
        from cfgls.syntax.exact.style import Habits

        return Habits("", r"[a-z]\w*", r"[A-Z]\w*", "", reserved=frozenset(_KEYWORDS.split()))
