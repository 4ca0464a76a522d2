"""Bison's and yacc's `.y` files.

%token NUM "number"                     Declarations.
%left '+'
%%
sum: sum '+' sum { $$ = $1 + $3; }      Rules. An action that is not last is an empty rule of its own.
   | NUM ;
%%                                      The rest is program code.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from lark import Token, Tree

from cfgls.grammar.symbols import Distinct, Quoted
from cfgls.grammar.vocabulary import Vocabulary
from cfgls.grammar.wording import as_code
from cfgls.syntax.blocks import Block, Declaration, Mention, Syntax
from cfgls.syntax.exact.building import Builder, Node, leaves, span_of
from cfgls.syntax.exact.code import COMMENTS, GAP, STRINGS, line_start, scan
from cfgls.syntax.exact.format import ExactFormat
from cfgls.syntax.exact.literals import unescaped
from cfgls.syntax.links import Links
from cfgls.syntax.outline import Outline
from cfgls.syntax.reading import Refusal
from cfgls.syntax.style import Style
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import Tokens

if TYPE_CHECKING:
    from cfgls.syntax.document import Document
    from cfgls.syntax.exact.style import Habits

_NAME = r"[A-Za-z_.][\w.-]*+"
_PIECES = re.compile(rf"(?P<comment>{COMMENTS})|{STRINGS}|(?P<code>\{{)")
_STARTS = re.compile(
    rf"{COMMENTS}|{STRINGS}|(?P<code>\{{)|(?P<part>%%)|(?P<prologue>%\{{(?:{COMMENTS}|{STRINGS}|[^%]|%(?!\}}))*?(?:%\}}|\Z))"
    rf"|(?P<directive>%[A-Za-z][\w-]*)|(?P<head>{_NAME}(?={GAP}(?:\[\s*{_NAME}\s*\]{GAP})?:(?!:)))|{_NAME}"
)
_WITHIN_RULES = ("%prec", "%empty", "%dprec", "%merge", "%expect", "%expect-rr")
_LEVELS = {
    "left": "left",
    "right": "right",
    "nonassoc": "nonassoc",
    "binary": "nonassoc",
    "precedence": "precedence",
}
_TOKENS = ("token", "term", *_LEVELS)
_WITH_SYMBOLS = (*_TOKENS, "type", "nterm", "start", "destructor", "printer")
# Of the other declarations, these bear on the conflicts.
_SETTINGS = ("define", "expect", "expect-rr", "default-prec", "no-default-prec", "glr-parser", "skeleton")
# Other tools with .y files: what gives each away, and whether its files have a `%%`.
_LOOKALIKES = (
    ("Happy", "\n%tokentype", True),
    ("Jison", "\n/lex", True),
    ("Lemon", " ::= ", False),
    ("Racc", "\nrule\n", False),
)
_BUILT_IN = frozenset(["error", "YYEOF", "YYerror", "YYUNDEF"])


class BisonFormat(ExactFormat):
    arrow, comment_mark = ":", "//"
    tool = "Bison"
    head = re.compile(rf"\s*({_NAME})\s*(?:\[.*?\]\s*)?:")
    word = re.compile(rf"(?<![%\w]){_NAME}")

    def refusal(self, text: str) -> Refusal | None:
        has_parts = "%%" in text
        for tool, mark, needs_parts in _LOOKALIKES:
            if has_parts == needs_parts and mark in text:
                return Refusal(
                    "unsupported-notation", f"This is a grammar for {tool}, which cfgls does not read"
                )
        if not has_parts and text.lstrip("\ufeff \t\r\n").startswith("{"):
            # As GameMaker's .yy files are.
            return Refusal("not-a-grammar", "This looks like JSON, not a grammar")
        return None

    def split(self, text: str, position: int) -> Iterator[int]:
        done, in_rule = position, False
        for kind, start, _ in scan(_STARTS, text, position):
            if kind in ("", "code", "unclosed") or (
                in_rule
                and text.startswith(_WITHIN_RULES, start)
                and not text.startswith("%precedence", start)
            ):
                continue
            at = line_start(text, start, done)
            yield from [at] * (at > done)
            done, in_rule = at, kind == "head"
            if kind == "part" and self.section_at(text, start):
                break
        yield from [len(text)] * (len(text) > done)

    def section_at(self, text: str, position: int) -> int:
        """After the first `%%`, another one ends the grammar."""
        return int(_first_mark(text) < position)

    def pieces(self, text: str) -> Iterator[tuple[str, int, int]]:
        return scan(_PIECES, text)

    def read(self, text: str) -> Syntax:
        code = text.lstrip(" \t\ufeff")
        if not code.startswith(("%%", "%{")):
            return super().read(text)
        start = len(text) - len(code)
        return Syntax(Tokens(), declarations=(Declaration(code[1], (), Span(start, start + 2)),))

    def symbol(self, node: Node, text: str) -> str | None:
        return None if text == "%empty" else _symbol(text)

    def block(self, node: Node, builder: Builder) -> Syntax:
        return self._rule(node, builder) if node.data == "rule" else _declaration(node, builder.tokens)

    def _rule(self, node: Node, builder: Builder) -> Syntax:
        alternatives = list(node.find_data("alternative"))
        mentions = [mention for own in alternatives for mention in _references(node, own, builder.text)]
        for own in alternatives:
            parts = [
                part for part in own.children if isinstance(part, Tree) and part.data in ("symbol", "action")
            ]
            for part in (part for part in parts[:-1] if part.data == "action"):
                part.data = "mid_rule"
        shape = self.statement(node, builder)
        precs = [(index, note.children[-1]) for index, note in builder.notes if note.data == "prec"]
        mentions += [Mention(_symbol(str(token)), span_of(token), False) for _, token in precs]
        has_actions = any(note.data != "prec" for _, note in builder.notes)
        marks = tuple((0, index, _symbol(str(token))) for index, token in precs)
        return Syntax(
            builder.tokens,
            (shape,),
            has_actions="actions" * has_actions,
            marks=marks,
            mentions=tuple(mentions),
        )

    def links(self, outline: Outline, blocks: Sequence[Block]) -> Links:
        declared = {name for _, names, _ in outline.declarations("token", *_LEVELS) for name in names}
        declared |= {mark for block in blocks for *_, mark in block.marks}
        aliases = {alias: name for _, (name, alias), _ in outline.declarations("alias")}
        typed = (
            name for _, names, _ in outline.declarations("type") for name in names if name in outline.homes
        )
        return Links(
            Vocabulary(declared | _BUILT_IN, aliases),
            held={name: f"the type of {as_code(name)}'s value could not be kept right" for name in typed},
        )

    def style(self, document: Document) -> Style:
        from cfgls.syntax.bison.style import BisonStyle

        return BisonStyle(document, self.habits)

    @property
    def habits(self) -> Habits:
        from cfgls.syntax.exact.style import Habits

        return Habits(
            "%empty", r"[A-Za-z_.][A-Za-z0-9_.-]*", r"(?!)", "", allows_groups=False, reserved=_BUILT_IN
        )


@lru_cache(2)
def _first_mark(text: str) -> int:
    return next((start for kind, start, _ in scan(_STARTS, text) if kind == "part"), len(text))


def _symbol(text: str) -> str:
    if text[0] not in "'\"":
        return text
    # The string "+" is another token than the character '+'.
    value = unescaped(text[1:-1])
    return Distinct(value, text) if text[0] == '"' and len(value) == 1 else Quoted(value, text)


def _declaration(node: Node, tokens: Tokens) -> Syntax:
    directive, *arguments = leaves(node)
    key, span = directive[1:].replace("_", "-"), span_of(node)
    if key not in _WITH_SYMBOLS:
        own = Declaration(key, tuple(map(str, arguments)), span)
        return Syntax(tokens, declarations=(own,) * (key in _SETTINGS))
    named = [token for token in arguments if token.type in ("NAME", "STRING", "CHARACTER")]
    symbols = tuple(_symbol(str(token)) for token in named)
    mentions = tuple(
        Mention(own, span_of(token), key in _TOKENS[:2]) for own, token in zip(symbols, named, strict=True)
    )
    if key == "start":
        return Syntax(tokens, start=(symbols[0], span_of(named[0])) if named else None, mentions=mentions[1:])
    kind = "token" if key in _TOKENS[:2] else _LEVELS.get(key, "type")
    found = [Declaration(kind, symbols, span)]
    if kind == "token":
        pairs = zip(zip(named, symbols, strict=True), zip(named[1:], symbols[1:], strict=True), strict=False)
        found += [
            Declaration("alias", (name, alias), span)
            for (one, name), (other, alias) in pairs
            if one.type != "STRING" == other.type
        ]
    return Syntax(tokens, declarations=tuple(found), mentions=mentions)


def _references(rule: Node, alternative: Node, text: str) -> Iterator[Mention]:
    """Where an alternative's actions call a symbol by its name, as `$sum` and `@[sum]` do."""
    parts = [part for part in alternative.children if isinstance(part, Tree)]
    names = {str(rule.children[0]), *(str(part.children[0]) for part in parts if part.data == "symbol")}
    names -= {
        str(part.children[1])
        for part in [*parts, *rule.children]
        if isinstance(part, Tree) and part.data == "reference"
    }
    for action in (part.children[-1] for part in parts if part.data == "action"):
        assert isinstance(action, Token)
        pattern = re.compile(rf"{COMMENTS}|{STRINGS}|[$@](?:<[^<>]*>)?(?:\[({_NAME})\]|([A-Za-z_]\w*))")
        for found in pattern.finditer(text, *span_of(action)):
            if found.lastindex and found[found.lastindex] in names:
                yield Mention(found[found.lastindex], Span(*found.span(found.lastindex)), False)
