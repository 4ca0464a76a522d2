"""A `.g4` file with all that ANTLR reads in it, joined with its imports and its lexer."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from lark import Token

from cfgls.syntax.document import Document
from cfgls.syntax.exact.building import Node, leaves, span_of, subtrees
from cfgls.syntax.exact.code import COMMENTS
from cfgls.syntax.exact.format import ExactFormat
from cfgls.syntax.exact.imports import imported
from cfgls.syntax.text.lines import Span

DEFAULT_MODE = "DEFAULT_MODE"
Kind = Literal["name", "literal", "range", "set", "not", "any", "block", "action", "predicate"]


class Element(NamedTuple):
    kind: Kind
    # As it is written, less its label, options and spaces. Empty for a block.
    text: str
    # Within the text of its rule.
    span: Span
    # What a `~` excludes, or the two ends of a range.
    members: tuple[Element, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    operator: str = ""
    is_greedy: bool = True
    # With its `=` or `+=`.
    label: str = ""

    @property
    def is_code(self) -> bool:
        return self.kind in ("action", "predicate")

    @property
    def is_rule(self) -> bool:
        return self.kind == "name" and not self.text[0].isupper()


class Command(NamedTuple):
    name: str
    argument: str
    span: Span


class Alternative(NamedTuple):
    elements: tuple[Element, ...]
    label: str = ""
    commands: tuple[Command, ...] = ()
    is_right_associative: bool = False


class Rule(NamedTuple):
    name: str
    alternatives: tuple[Alternative, ...]
    name_span: Span
    is_fragment: bool
    # Its own `caseInsensitive` option, if it has one.
    ignores_case: bool | None
    mode: str = DEFAULT_MODE
    # Where its text starts in the file. None if it is in another file.
    offset: int | None = None

    @property
    def is_of_lexer(self) -> bool:
        return self.name[0].isupper()

    def place(self, span: Span) -> Span | None:
        return None if self.offset is None else span.shifted(self.offset)


def elements_in(alternatives: Iterable[Alternative]) -> Iterator[Element]:
    """At any depth, in the order of the text."""
    for alternative in alternatives:
        for element in alternative.elements:
            yield element
            if element.kind == "not":
                yield from element.members
            yield from elements_in(element.alternatives)


def set_members(alternatives: Sequence[Alternative]) -> list[Element]:
    """The tokens, if each alternative is one plain token."""
    members = [each.elements[0] for each in alternatives if len(each.elements) == 1]
    are_plain = all(m.kind in ("name", "literal") and not m.is_rule and not m.label for m in members)
    return members if are_plain and len(members) == len(alternatives) else []


class Source:
    def __init__(self, document: Document) -> None:
        # "lexer" or "parser", or "grammar" for one that is both.
        self.kind = "grammar"
        self.options: dict[str, str] = {}
        # Those of the file itself, even where two have one name.
        self.written: list[Rule] = []
        self.rules: dict[str, Rule] = {}
        # The tokens of `tokens { … }`.
        self.declared: list[str] = []
        self.modes = [DEFAULT_MODE]
        # The files that it names but that cannot be read.
        self.missing: list[str] = []
        self._add(document, is_root=True, seen=set())
        # Where the lexer's rules are. None if that is not known.
        self.lexer: Source | None = None if self.kind == "parser" else self
        if self.kind == "parser" and (name := self.options.get("tokenVocab")):
            # ANTLR calls the lexer of a combined grammar after it.
            other = _beside(document, name) or _beside(document, name.removesuffix("Lexer"))
            if other and not other.problems and other.source.path != os.path.abspath(document.source.path):
                self.lexer = _lexer_source(other)

    def _add(self, document: Document, is_root: bool, seen: set[str]) -> None:
        """A file's own rules win over those that it imports, and an earlier import over a later one."""
        mode, imports = DEFAULT_MODE, list[str]()
        for block in document.blocks:
            statement = _statement(document.format, block.text)
            if isinstance(statement, Rule):
                rule = statement._replace(mode=mode, offset=document.offset(block) if is_root else None)
                self.rules.setdefault(rule.name, rule)
                if is_root:
                    self.written.append(rule)
                continue
            key, values = statement
            if key == "mode":
                mode = values[0]
                if mode not in self.modes:
                    self.modes.append(mode)
            elif key == "import":
                imports += values
            elif key == "tokens":
                self.declared += values
            elif key == "header" and is_root:
                self.kind = values[0]
            elif key == "options" and is_root:
                self.options.update(zip(values[::2], values[1::2], strict=True))
        for name in imports:
            if name not in seen:
                seen.add(name)
                other = _beside(document, name)
                if other and not other.problems:
                    self._add(other, is_root=False, seen=seen)
                else:
                    self.missing.append(f"{name}.g4")

    @property
    def parser_rules(self) -> list[Rule]:
        return [rule for rule in self.rules.values() if not rule.is_of_lexer]

    @property
    def lexer_rules(self) -> list[Rule]:
        return [rule for rule in self.rules.values() if rule.is_of_lexer]


def _beside(document: Document, name: str) -> Document | None:
    return imported(os.path.join(os.path.dirname(document.source.path), f"{name}.g4"), document.format)


def _lexer_source(document: Document) -> Source | None:
    is_parser = any(words == ("parser",) for _, words, _ in document.declarations("grammar"))
    return None if is_parser else Source(document)


@lru_cache(8192)
def _statement(format: ExactFormat, text: str) -> Rule | tuple[str, tuple[str, ...]]:
    """An edit leaves most blocks as they were, so each is read once."""
    node = format.tree(text)
    if node is None:
        return "", ()
    if node.data == "rule":
        return _rule(node, text)
    words = [str(token) for token in leaves(node)]
    if node.data == "header":
        return "header", (words[0],)
    if node.data == "mode":
        return "mode", (words[1],)
    if node.data == "import":
        pairs = pairwise(words[1:])
        return "import", tuple(word for word, after in pairs if after in ",;")
    code = _code(node, text)
    if words[0] == "options":
        return "options", tuple(word for pair in _options(code).items() for word in pair)
    return words[0], tuple(re.findall(r"[^\W\d]\w*", code))


def _code(node: Node, text: str) -> str:
    braces = next(token for token in leaves(node) if token.type == "CODE")
    return re.sub(COMMENTS, " ", text[slice(*span_of(braces))])


def _options(code: str) -> dict[str, str]:
    return dict(re.findall(r"(\w+)\s*=\s*'?([\w./]+)", code))


def _rule(node: Node, text: str) -> Rule:
    name = next(part for part in node.children if isinstance(part, Token) and part.type == "NAME")
    options: dict[str, str] = {}
    for part in subtrees(node):
        if part.data == "prequel" and part.children[0] == "options":
            options |= _options(_code(part, text))
    body = next(part for part in subtrees(node) if part.data == "alternatives")
    ignores_case = options["caseInsensitive"] == "true" if "caseInsensitive" in options else None
    return Rule(
        str(name), _alternatives(body, text), span_of(name), "fragment" in node.children, ignores_case
    )


def _alternatives(node: Node, text: str) -> tuple[Alternative, ...]:
    return tuple(_alternative(part, text) for part in subtrees(node))


def _alternative(node: Node, text: str) -> Alternative:
    alternative, elements, label = Alternative(()), list[Element](), ""
    for part in subtrees(node):
        if part.data == "label":
            alternative = alternative._replace(label=str(part.children[1]))
        elif part.data == "commands":
            alternative = alternative._replace(commands=tuple(_commands(part)))
        elif part.data == "options":
            if not elements and re.search(r"assoc\s*=\s*right", str(part.children[0])):
                alternative = alternative._replace(is_right_associative=True)
        elif part.data == "assignment":
            label = "".join(str(part.children[0]).split())
        else:
            elements.append(_element(part, text, label))
            label = ""
    return alternative._replace(elements=tuple(elements))


def _commands(node: Node) -> Iterator[Command]:
    words = [token for token in leaves(node) if token not in ("->", ")")]
    while words:
        name, *words = words
        # ANTLR looks a command up with a capital first, so it takes `Channel` too.
        command = name[0].lower() + name[1:]
        if words[:1] == ["("]:
            yield Command(command, str(words[1]), span_of(words[1]))
            words = words[3:]
        else:
            yield Command(command, "", span_of(name))
            words = words[1:]


def _element(node: Node, text: str, label: str) -> Element:
    span = span_of(node)
    if node.data == "action":
        return Element("predicate" if len(node.children) > 1 else "action", text[slice(*span)], span)
    if node.data == "group":
        return Element("block", "", span, alternatives=_alternatives(subtrees(node)[-1], text), label=label)
    if node.data == "repeat":
        atom, *lazy = subtrees(node)
        block = _element(atom, text, label)
        if block.kind != "block" or label:
            block = Element("block", "", span, alternatives=(Alternative((block,)),))
        return block._replace(operator=str(node.children[1]), is_greedy=not lazy, span=span)
    tokens = [token for token in leaves(node) if token.type != "OPTIONS"]
    written = "".join(text[slice(*span_of(token))] for token in tokens)
    if tokens[0] == "~":
        return Element("not", written, span, tuple(_atoms(tokens[1:], text)), label=label)
    if tokens[0] == ".":
        return Element("any", written, span, label=label)
    return _atoms(tokens, text)[0]._replace(label=label)


def _atoms(tokens: list[Token], text: str) -> list[Element]:
    atoms: list[Element] = []
    in_range = False
    for token in tokens:
        span = span_of(token)
        if token.type in ("NAME", "CALL"):
            atoms.append(Element("name", str(token).partition("[")[0].strip(), span))
        elif token.type == "SQUARE":
            atoms.append(Element("set", text[slice(*span)], span))
        elif token.type == "STRING" and in_range:
            low, high = atoms.pop(), Element("literal", str(token), span)
            whole = Span(low.span.start, span.end)
            atoms.append(Element("range", f"{low.text}..{high.text}", whole, (low, high)))
        elif token.type == "STRING":
            atoms.append(Element("literal", str(token), span))
        in_range = token == ".."
    return atoms
