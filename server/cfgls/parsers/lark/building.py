"""Having Lark build a parser that gives the whole derivation beside its own tree."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from typing import Any, TypeAlias

import lark
from lark.grammar import Rule
from lark.load_grammar import Grammar, load_grammar

from cfgls.parsers.run import Node, Token
from cfgls.syntax.document import Document

# A node of the derivation, and what Lark would have passed up. A `?rule` can make that a token or nothing.
Built: TypeAlias = tuple[Node, Node | Token | None]


class DerivingLark(lark.Lark):
    def _prepare_callbacks(self) -> None:
        super()._prepare_callbacks()
        self.kinds = {terminal.name: _kind(terminal) for terminal in self.terminals}
        self._callbacks = {rule: self._deriving(rule, build) for rule, build in self._callbacks.items()}

    def token(self, token: lark.Token) -> Token:
        return Token(self.kinds[token.type], token.value, token.start_pos or 0)

    def _deriving(self, rule: Rule, build: Callable[[list[Any]], Any]) -> Callable[[list[Any]], Built]:
        name = str(rule.origin.name)
        # Lark writes a repetition as a rule whose name begins so. The author's rules have no such node.
        are_helpers = [not symbol.is_term and symbol.name.startswith("__") for symbol in rule.expansion]
        # LALR uses each node once, so a long repetition can grow in place.
        may_reuse = self.options.parser == "lalr"

        def derive(parts: list[Built | lark.Token]) -> Built:
            children: list[Node | Token | None] = []
            values: list[Node | Token | None] = []
            for part, is_helper in zip(parts, are_helpers, strict=True):
                if not isinstance(part, tuple):
                    children.append(token := self.token(part))
                    values.append(token)
                    continue
                node, value = part
                values.append(value)
                if not is_helper:
                    children.append(node)
                elif children or not may_reuse:
                    children += node.children
                else:
                    children = node.children
            return Node(name, children), build(values)

        return derive


def _kind(terminal: Any) -> str:
    """The numbers in Lark's names for anonymous terminals change with any edit."""
    is_numbered = terminal.name.startswith("__ANON")
    return str(terminal.pattern.raw or terminal.pattern.value if is_numbered else terminal.name)


def declared_tokens(document: Document) -> list[str]:
    """Those of `%declare`, which a post-lexer makes."""
    return [name for _, names, _ in document.declarations("token") for name in names if name.isupper()]


def loaded(document: Document) -> Grammar:
    """Each token of `%declare` gets its own name as its text. Raises whatever Lark does."""
    text = document.text
    for _, names, span in reversed(list(document.declarations("token"))):
        if all(name.isupper() for name in names):
            rules = "\n".join(f"{name}.9: {json.dumps(name)}" for name in names)
            text = text[: span.start] + rules + text[span.end :]
    path = os.path.abspath(document.source.path or "grammar.lark")
    # Python code may name other folders. That of the file is the likeliest.
    text = text.removeprefix("\ufeff").replace("\r\n", "\n")
    grammar: Grammar = load_grammar(text, path, [_beside(path)], False)[0]  # type: ignore[no-untyped-call]
    return grammar


def _beside(path: str) -> Callable[[object, str], tuple[str, str]]:
    def load(base: object, name: str) -> tuple[str, str]:
        if base is not None or os.path.exists(os.path.join(os.path.dirname(lark.__file__), "grammars", name)):
            raise FileNotFoundError(name)
        beside = os.path.join(os.path.dirname(path), name)
        with open(beside, encoding="utf-8") as file:
            return beside, file.read()

    return load


def built(grammar: Grammar, algorithm: str, start: str) -> DerivingLark:
    return DerivingLark(
        grammar, parser=algorithm, start=start, tree_class=lambda name, children: Node(str(name), children)
    )
