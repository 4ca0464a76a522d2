"""From Lark's tree of a block to its tokens and shapes. The formats' grammars share these names:

rule            NAME, ARROW, alternatives and perhaps END. All else in it is a part of its head.
alternatives    alternative, with BAR between each two
group, option   brackets round alternatives
repeat, count   an item, then its OPERATOR or its COUNT
symbol          the tokens of one symbol
mid_rule        code that stands for an empty rule
any other       a note, such as an action or a label, which adds nothing to the language
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from lark import Token, Tree

from cfgls.grammar.symbols import Operator
from cfgls.syntax.shapes import AlternativeShape, GroupShape, StatementShape
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import ACTION, ARROW, BAR, COUNT, EMPTY, END, FRAME, NAME, SYMBOL, Tokens

Node = Tree[Token]
_OPERATORS: dict[str, Operator] = {"?": "?", "*": "*", "+": "+"}
_Items = list[int | GroupShape]


def leaves(node: Node | Token) -> Iterator[Token]:
    work = [node]
    while work:
        part = work.pop()
        if isinstance(part, Token):
            yield part
        else:
            work += reversed(part.children)


def subtrees(node: Node) -> list[Node]:
    return [part for part in node.children if isinstance(part, Tree)]


def span_of(node: Node | Token) -> Span:
    found = [node] if isinstance(node, Token) else list(leaves(node))
    return Span(found[0].start_pos or 0, found[-1].end_pos or 0)


class Builder:
    def __init__(self, text: str, tokens: Tokens, symbol: Callable[[Node, str], str | None]) -> None:
        """`symbol` gives the symbol for a node and its text, or None for the empty string."""
        self.text, self.tokens, self._symbol = text, tokens, symbol
        # Each note, with the index of the rule's own alternative that it is in. That of the head is -1.
        self.notes: list[tuple[int, Node]] = []
        self.symbols: list[Node] = []
        self._alternative = -1

    def _add(self, kind: str, node: Node | Token, value: str | None = None) -> int:
        span = span_of(node)
        self.tokens.add(kind, self.text[slice(*span)] if value is None else value, span)
        return len(self.tokens.kinds) - 1

    def rule(self, node: Node) -> StatementShape:
        name, alternatives = -1, tuple[AlternativeShape, ...]()
        for part in node.children:
            if isinstance(part, Token) and name < 0 and part.type.endswith("NAME"):
                name = self._add(NAME, part)
            elif isinstance(part, Token):
                if part.type in ("ARROW", "END"):
                    self._add(ARROW if part.type == "ARROW" else END, part)
                elif name < 0:
                    self.tokens.trivia.append((FRAME, *span_of(part)))
            elif part.data == "alternatives":
                alternatives = self._alternatives(part, is_own=True)
            else:
                self._alternative = -1
                self._note(part)
        return StatementShape(name, alternatives, len(self.tokens.kinds))

    def _note(self, node: Node) -> None:
        self.notes.append((self._alternative, node))
        self.tokens.trivia.append((ACTION, *span_of(node)))

    def _alternatives(self, node: Node, is_own: bool = False) -> tuple[AlternativeShape, ...]:
        found: list[AlternativeShape] = []
        for part in node.children:
            if isinstance(part, Token):
                self._add(BAR if part.type == "BAR" else END, part)
                continue
            self._alternative = len(found) if is_own else self._alternative
            first = len(self.tokens.kinds)
            items = [item for child in part.children for item in self._items(child)]
            found.append(AlternativeShape(tuple(items), first, len(self.tokens.kinds)))
        return tuple(found)

    def _items(self, node: Node | Token) -> _Items:
        assert isinstance(node, Tree)
        first, kind = len(self.tokens.kinds), node.data
        if kind == "symbol":
            self.symbols.append(node)
            value = self._symbol(node, self.text[slice(*span_of(node))])
            index = self._add(EMPTY if value is None else SYMBOL, node, value)
            return [index] * (value is not None)
        if kind in ("group", "option"):
            opener, *notes, body, closer = node.children
            self._add("(", opener)
            for note in notes:
                self._items(note)
            assert isinstance(body, Tree)
            alternatives = self._alternatives(body)
            return [
                GroupShape(alternatives, "?" if kind == "option" else "", first, self._add(")", closer) + 1)
            ]
        if kind in ("repeat", "count"):
            return self._repeated(node)
        self._note(node)
        if kind == "mid_rule":
            self._add(EMPTY, node)
            return [GroupShape((AlternativeShape((), first, first + 1),), "", first, first + 1)]
        return []

    def _repeated(self, node: Node) -> _Items:
        first, (atom, mark, *notes) = len(self.tokens.kinds), node.children
        items = self._items(atom)
        once = (AlternativeShape(tuple(items), first, len(self.tokens.kinds)),)
        if node.data == "count":
            # As `{2,3}`, whatever the format's own way.
            bounds = self.text[slice(*span_of(mark))].replace("..", ",")
            index = self._add(COUNT, mark, "".join(bounds.split()))
            return [GroupShape(once, "", first, index + 1, index)]
        only = items[0] if items else None
        is_plain = isinstance(only, GroupShape) and not only.operator and only.count_token is None
        index = self._add(str(mark), mark)
        for note in notes:
            self._items(note)
        body = only.alternatives if is_plain and isinstance(only, GroupShape) else once
        return [GroupShape(body, _OPERATORS[str(mark)], first, index + 1)]
