"""A sample as one notation reads it, laid open for weighing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from cfgls.grammar.productivity import is_productive, unproductive_among
from cfgls.grammar.symbols import Pattern, Quoted, in_quotes, text_of
from cfgls.syntax.blocks import Block
from cfgls.syntax.cfg.format import notation_of
from cfgls.syntax.cfg.pins import can_be_empty
from cfgls.syntax.document import Document
from cfgls.syntax.locate import Located, statements_in
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import BAR, END, SYMBOL

# What a symbol is to the grammar. Other tokens keep the lexer's kind.
RULE, QUOTED, PATTERN, WORD, MARK = "rule", "quoted", "pattern", "word", "mark"
OPERANDS = (RULE, QUOTED, PATTERN, WORD)


class Token(NamedTuple):
    role: str
    text: str
    span: Span
    # The white space and comments before it.
    gap: str
    # The rule that it stands in.
    rule: str

    @property
    def is_symbol(self) -> bool:
        return self.role in OPERANDS or self.role == MARK

    @property
    def glued(self) -> bool:
        return not self.gap

    @property
    def opens_line(self) -> bool:
        return "\n" in self.gap or "\r" in self.gap

    def part(self, text: str, start: int) -> Token:
        """Other text in the same rule, where the lexer cut it another way."""
        return self._replace(text=text, span=Span(start, start + len(text)))


# Stands for the file as a whole, and for the neighbour that the first and the last token lack.
NOWHERE = Token("", "", Span(0, 0), " ", "")


class Written(NamedTuple):
    """A statement with its tokens."""

    name: str
    head: Token
    arrow: Token
    # All after the arrow, bars too.
    body: list[Token]
    # The readable ones, each with its own tokens.
    alternatives: list[list[Token]]
    trivia: list[Token]

    @property
    def right_side(self) -> list[Token]:
        """The body without its terminator."""
        return [token for token in self.body if token.role != END]


class Trial:
    def __init__(
        self, document: Document, markers: Iterable[str], blocks: Iterable[Block] | None = None
    ) -> None:
        """`markers` start comment lines in the file. With `blocks`, only those are looked at."""
        self.document, self.notation, self.markers = document, notation_of(document), frozenset(markers)
        self.rules, self.names = document.rules.rules, document.homes.keys()
        self._roles: dict[str, str] = {}
        self.statements = [
            self._written(located)
            for block in (document.blocks if blocks is None else blocks)
            for located in statements_in(document, block)
        ]
        # Those that have any tokens.
        self.alternatives = [tokens for each in self.statements for tokens in each.alternatives if tokens]
        self._by_role: dict[str, list[Token]] = {}
        for written in self.statements:
            for token in written.body:
                self._by_role.setdefault(token.role, []).append(token)

    def role(self, symbol: str) -> str:
        if symbol not in self._roles:
            is_unreadable_rule = symbol in self.document.rules.incomplete and not can_be_empty(symbol)
            if symbol in self.names or is_unreadable_rule:
                role = RULE
            elif isinstance(symbol, Quoted | Pattern):
                role = QUOTED if isinstance(symbol, Quoted) else PATTERN
            else:
                role = WORD if any(c.isalnum() or c == "_" for c in symbol) else MARK
            self._roles[symbol] = role
        return self._roles[symbol]

    def _written(self, located: Located) -> Written:
        tokens, shape, text, offset = located.tokens, located.shape, located.block.text, located.offset
        name, first = located.name, tokens.spans[shape.name][0]
        line, before = [], first
        for index in range(shape.name, shape.stop):
            kind, value, (start, end) = tokens.kinds[index], tokens.values[index], tokens.spans[index]
            role = self.role(value) if kind == SYMBOL else kind
            line.append(Token(role, value, Span(start + offset, end + offset), text[before:start], name))
            before = end
        last = tokens.spans[shape.stop][0] if shape.stop < len(tokens.spans) else len(text)
        trivia = [
            Token(kind, text[a:b], Span(a + offset, b + offset), text[len(text[:a].rstrip()) : a], name)
            for kind, a, b in tokens.trivia
            if first <= a < last
        ]
        alternatives = [line[a.first - shape.name : a.stop - shape.name] for a in shape.alternatives]
        return Written(name, line[0], line[1], line[2:], alternatives, trivia)

    def tokens(self, role: str) -> list[Token]:
        return self._by_role.get(role, [])

    def distinct(self, role: str) -> set[str]:
        return {symbol for symbol in self.uses if self.role(symbol) == role}

    @cached_property
    def heads(self) -> dict[str, Token]:
        return {written.name: written.head for written in reversed(self.statements)}

    @cached_property
    def uses(self) -> Counter[str]:
        """How often each symbol stands on a right side."""
        return Counter(token.text for role in (*OPERANDS, MARK) for token in self.tokens(role))

    @cached_property
    def marks(self) -> set[str]:
        """The bare punctuation that is read as terminals."""
        return self.distinct(MARK)

    @cached_property
    def quoted(self) -> set[str]:
        """The texts of the quoted terminals."""
        return {text_of(symbol) for symbol in self.uses if in_quotes(symbol)}

    @cached_property
    def quoted_marks(self) -> set[str]:
        """The quoted punctuation, less what a file of bare terminals must quote too."""
        needed = {"|", "||", "'", '"', *self.notation.arrows}
        return {text for text in self.quoted - needed if text.strip() and not any(map(str.isalnum, text))}

    @cached_property
    def has_plain_bars(self) -> bool:
        others = ("", *self.notation.bars, *self.notation.arrows)
        return any(bar.text not in others for bar in self.tokens(BAR))

    @cached_property
    def has_choices(self) -> bool:
        return any(len(rule.alternatives) > 1 or rule.has_groups for rule in self.rules.values())

    @cached_property
    def unused(self) -> set[str]:
        """The rules that no other uses, but for the start."""
        used = {symbol for name, rule in self.rules.items() for symbol in rule.symbols if symbol != name}
        return self.names - used - self.document.rules.mentioned - {self.document.rules.start}

    @cached_property
    def barren(self) -> set[str]:
        """The rules that derive nothing. The last may be unfinished, which is not the others' fault."""
        # Brackets that are only taken for EBNF excuse nothing, or any such reading would cure a barren rule.
        excused = () if self.notation.ebnf and not self.quoted else self.document.rules.incomplete
        last = self.statements[-1].name if self.statements else ""
        barren = unproductive_among(self.names - {*excused, last}, self.rules)
        if last in self.rules and last not in excused:
            with_last = {last, *barren}
            if not any(is_productive(items, with_last) for items in self.rules[last].alternatives):
                return with_last
        return barren

    @cached_property
    def punctuation(self) -> list[tuple[Token, Token, Token]]:
        """Each token that is no word, name or quoted terminal, between its neighbours in the alternative."""
        return [
            (before, token, after)
            for tokens in self.alternatives
            for (before, token), (_, after) in pairwise(pairwise([NOWHERE, *tokens, NOWHERE]))
            if token.role not in OPERANDS
        ]


# Looks for one thing in a trial, and gives each place where it is.
Finder = Callable[[Trial], Iterable[Token]]


def differing_rules(one: Document, other: Document) -> set[str]:
    """The rules of one reading that another reads otherwise."""
    ours, theirs = one.rules.rules, other.rules.rules
    return {
        name
        for name in one.homes
        if (name in ours and ours[name].alternatives) != (name in theirs and theirs[name].alternatives)
    }
