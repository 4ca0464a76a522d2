"""A sample as one notation reads it, laid open for scoring."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from cfgls.grammar.symbols import Alternative, Group, Pattern, Quoted, in_quotes, text_of
from cfgls.syntax.blocks import Block
from cfgls.syntax.cfg.format import notation_of
from cfgls.syntax.cfg.patterns import masked
from cfgls.syntax.cfg.pins import can_be_empty
from cfgls.syntax.document import Document
from cfgls.syntax.locate import Located, statements_in
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import BAR, SYMBOL

# What a symbol is to the grammar. Other tokens keep the lexer's kind.
RULE, QUOTED, PATTERN, WORD, MARK = "rule", "quoted", "pattern", "word", "mark"
TERMINALS = (QUOTED, PATTERN, WORD, MARK)
# In place of a rule's name, for the costs of the one line that is no rule yet.
STRAY = "\n"
# It is quoted within a message of one line.
_LONGEST_EXCERPT = 40
OPERANDS = (RULE, QUOTED, PATTERN, WORD)


class Token(NamedTuple):
    role: str
    text: str
    span: Span
    # The white space and comments before it.
    gap: str

    @property
    def is_symbol(self) -> bool:
        return self.role == RULE or self.role in TERMINALS

    @property
    def glued(self) -> bool:
        return not self.gap

    @property
    def opens_line(self) -> bool:
        return "\n" in self.gap or "\r" in self.gap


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


class Oddity(NamedTuple):
    """Text that looks like notation, which a doubt is raised about."""

    token: Token
    # What follows the token's text in the message.
    message: str
    # The aspect whose pin settles it, and the value that would give the other reading, if there is one.
    key: str = "terminals"
    other: object = None


class Cost(NamedTuple):
    amount: float
    # The rule that incurs it, if one does.
    rule: str = ""
    oddity: Oddity | None = None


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

    def role(self, symbol: str) -> str:
        if symbol not in self._roles:
            if symbol in self.names or (
                symbol in self.document.rules.incomplete and not can_be_empty(symbol)
            ):
                role = RULE
            elif isinstance(symbol, Quoted | Pattern):
                role = QUOTED if isinstance(symbol, Quoted) else PATTERN
            else:
                role = WORD if any(c.isalnum() or c == "_" for c in symbol) else MARK
            self._roles[symbol] = role
        return self._roles[symbol]

    def _written(self, located: Located) -> Written:
        tokens, shape, text, offset = located.tokens, located.shape, located.block.text, located.offset
        found, before = [], tokens.spans[shape.name][0]
        for index in range(shape.name, shape.stop):
            kind, value, (start, end) = tokens.kinds[index], tokens.values[index], tokens.spans[index]
            role = self.role(value) if kind == SYMBOL else kind
            found.append(Token(role, value, Span(start + offset, end + offset), text[before:start]))
            before = end
        first = tokens.spans[shape.name][0]
        last = tokens.spans[shape.stop][0] if shape.stop < len(tokens.spans) else len(text)
        trivia = [
            Token(kind, text[a:b], Span(a + offset, b + offset), text[len(text[:a].rstrip()) : a])
            for kind, a, b in tokens.trivia
            if first <= a < last
        ]
        alternatives = [found[a.first - shape.name : a.stop - shape.name] for a in shape.alternatives]
        return Written(located.name, found[0], found[1], found[2:], alternatives, trivia)

    @cached_property
    def alternatives(self) -> list[tuple[str, list[Token]]]:
        return [(written.name, tokens) for written in self.statements for tokens in written.alternatives]

    @cached_property
    def uses(self) -> Counter[str]:
        """How often each symbol stands on a right side."""
        roles = (RULE, *TERMINALS)
        return Counter(
            token.text for written in self.statements for token in written.body if token.role in roles
        )

    def distinct(self, role: str) -> set[str]:
        return {symbol for symbol in self.uses if self.role(symbol) == role}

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
        return any(
            t.role == BAR and masked(t.text) == "|" for written in self.statements for t in written.body
        )

    @cached_property
    def has_choices(self) -> bool:
        return any(len(rule.alternatives) > 1 or rule.has_groups for rule in self.rules.values())

    @cached_property
    def unused(self) -> set[str]:
        """The rules that no other uses, but for the start."""
        used = {symbol for name, rule in self.rules.items() for symbol in rule.symbols if symbol != name}
        return self.names - used - self.document.rules.mentioned - {self.document.rules.start}

    @cached_property
    def lone_stray(self) -> Block | None:
        """The only line that is no rule, if it is as short as the start of one."""
        strays = [b for b in self.document.blocks if b.is_stray and b not in self.document.strays.asides]
        return strays[0] if len(strays) == 1 and len(strays[0].syntax.tokens.kinds) <= 3 else None

    @cached_property
    def barren(self) -> set[str]:
        """The rules that derive nothing. One with unreadable text is given the benefit of the doubt."""
        # But not for brackets that are only taken for EBNF, or any such reading would cure a barren rule.
        excused = () if self.notation.ebnf and not self.quoted else self.document.rules.incomplete
        waiting = self.names - set(excused)
        users: dict[str, list[str]] = {}
        for name in waiting:
            for symbol in self.rules[name].symbols if name in self.rules else ():
                users.setdefault(symbol, []).append(name)
        work = list(waiting)
        while work:
            name = work.pop()
            if name in waiting and name in self.rules and _derives(self.rules[name].alternatives, waiting):
                waiting.remove(name)
                work += users.get(name, ())
        return waiting

    def neighbours(self) -> Iterator[tuple[str, Token | None, Token, Token | None]]:
        """Each token that is no word, name or quoted terminal: (rule, the one before, it, the one after)."""
        return iter(self._neighbours)

    @cached_property
    def _neighbours(self) -> list[tuple[str, Token | None, Token, Token | None]]:
        return [
            (name, tokens[i - 1] if i else None, token, tokens[i + 1] if i + 1 < len(tokens) else None)
            for name, tokens in self.alternatives
            for i, token in enumerate(tokens)
            if token.role not in OPERANDS
        ]


def _derives(alternatives: Iterable[Alternative], barren: set[str]) -> bool:
    return any(
        all(
            item.optional or _derives(item.alternatives, barren)
            if isinstance(item, Group)
            else item not in barren
            for item in items
        )
        for items in alternatives
    )


def is_operand(token: Token | None) -> bool:
    return token is not None and token.role in OPERANDS


def differing_rules(one: Document, other: Document) -> set[str]:
    """The rules of one reading that another reads otherwise."""
    ours, theirs = one.rules.rules, other.rules.rules
    return {
        n
        for n in one.homes
        if (n in ours and ours[n].alternatives) != (n in theirs and theirs[n].alternatives)
    }


def as_terminal(token: Token, though: str) -> Oddity:
    return Oddity(token, f"is read as a terminal, though {though}")


def excerpt(text: str) -> str:
    """For a message."""
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_EXCERPT else line[: _LONGEST_EXCERPT - 2] + " …"
