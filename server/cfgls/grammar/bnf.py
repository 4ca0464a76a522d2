"""A plain BNF grammar, for the analyses that need the whole of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar

from cfgls.grammar.precedence import Level
from cfgls.grammar.symbols import EPSILON, Path
from cfgls.grammar.vocabulary import Vocabulary

T = TypeVar("T")


class Production(NamedTuple):
    lhs: str
    rhs: tuple[str, ...]


class Origin(NamedTuple):
    """Where a production is written: an alternative (odd path), or the group it was made for (even path)."""

    rule: str
    path: Path


class Helper(NamedTuple):
    """A rule made up for an EBNF group. People are shown its `text`, never its name."""

    origin: Origin
    text: str


class Tree(NamedTuple):
    """A parse tree. It can be as deep as the grammar is large, so walk it without recursion."""

    production: int
    children: tuple[Tree | str, ...]


class Grammar:
    """Productions in file order, duplicates kept. A symbol is spelled as at its first appearance."""

    def __init__(
        self,
        start: str,
        productions: Iterable[Production],
        *,
        helpers: Mapping[str, Helper] | None = None,
        origins: Iterable[Origin] = (),
        texts: Mapping[str, str] | None = None,
        patterns: Iterable[str] = (),
    ) -> None:
        self.start = start
        self.productions = tuple(productions)
        self.helpers = helpers or {}
        # One for each production, where the grammar was lowered from rules.
        self.origins = tuple(origins)
        # The text of each quoted terminal, without its quotes.
        self.texts = texts or {}
        # The terminals that are character classes or regular expressions.
        self.patterns = frozenset(patterns)
        # The declared precedence of terminals, and by their indexes that of productions.
        self.levels: Mapping[str, Level] = {}
        self.ranks: Mapping[int, Level] = {}
        # Where groups are multiplied out, the path of each symbol of a production.
        self.positions: Mapping[int, tuple[Path, ...]] = {}
        self.vocabulary = Vocabulary()
        # Each character of a sentence is a token.
        self.is_of_characters = False
        self.memo: dict[object, Any] = {}

    @cached_property
    def rules(self) -> Mapping[str, list[int]]:
        """Each nonterminal, in file order, with the indexes of its productions."""
        rules: dict[str, list[int]] = {}
        for index, production in enumerate(self.productions):
            rules.setdefault(production.lhs, []).append(index)
        return rules

    @cached_property
    def terminals(self) -> tuple[str, ...]:
        """The symbols with no rule, in order of appearance."""
        rules = self.rules
        return tuple(dict.fromkeys(s for p in self.productions for s in p.rhs if s not in rules))

    def with_productions(self, productions: Iterable[Production]) -> Grammar:
        """The same symbols in other productions, which have no way back to the text."""
        other = Grammar(
            self.start, productions, helpers=self.helpers, texts=self.texts, patterns=self.patterns
        )
        other.vocabulary = self.vocabulary
        return other

    def starting_at(self, start: str) -> Grammar:
        """All else is the same, the indexes of productions too."""
        if start == self.start:
            return self
        if ("start", start) not in self.memo:
            other = self.memo["start", start] = copy(self)
            other.start, other.memo = start, {}
        started: Grammar = self.memo["start", start]
        return started

    def text(self, terminal: str) -> str:
        """The terminal as it stands in a sentence."""
        return self.texts.get(terminal, terminal)

    def show(self, symbols: Iterable[str]) -> str:
        """Symbols for a message, each helper as the EBNF that it stands for."""
        return " ".join(self.helpers[s].text if s in self.helpers else s for s in symbols) or EPSILON


def memoized(analysis: Callable[[Grammar], T]) -> Callable[[Grammar], T]:
    """Run an analysis once for each grammar."""

    @wraps(analysis)
    def cached(grammar: Grammar) -> T:
        if analysis not in grammar.memo:
            grammar.memo[analysis] = analysis(grammar)
        result: T = grammar.memo[analysis]
        return result

    return cached
