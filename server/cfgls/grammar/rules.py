"""Rules as their author wrote them, EBNF included."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

from cfgls.grammar.precedence import Precedence
from cfgls.grammar.symbols import Alternative, Group, Path, symbols_in
from cfgls.grammar.vocabulary import Vocabulary

T = TypeVar("T")


class Rule:
    """A name with all its alternatives.

    A rule that an edit leaves alone stays the same object, and so keeps what is known about it.
    """

    __slots__ = ("_memo", "alternatives", "has_groups", "name", "size", "symbols")

    def __init__(self, name: str, alternatives: tuple[Alternative, ...]) -> None:
        self.name = name
        self.alternatives = alternatives
        items: frozenset[Any] = frozenset().union(*alternatives)
        self.has_groups = Group in map(type, items)
        self.symbols: frozenset[str] = frozenset(symbols_in(alternatives)) if self.has_groups else items
        self.size = size(alternatives) if self.has_groups else 1 + sum(map(len, alternatives))
        self._memo: dict[object, tuple[Hashable, Any]] = {}

    def derived(self, compute: Callable[..., T], *context: Hashable) -> T:
        """`compute(self, *context)`, remembered for the latest context."""
        known = self._memo.get(compute)
        if known is None or known[0] != context:
            known = self._memo[compute] = (context, compute(self, *context))
        result: T = known[1]
        return result

    def __repr__(self) -> str:
        return f"Rule({self.name!r}, {self.alternatives!r})"


class RuleSet(NamedTuple):
    """A file's rules by name, in file order. A symbol with no rule is a terminal."""

    rules: Mapping[str, Rule]
    start: str
    # Names that head unreadable text: they may have more alternatives than `rules` shows.
    incomplete: frozenset[str] = frozenset()
    # Symbols that unreadable text mentions.
    mentioned: frozenset[str] = frozenset()
    weighted: bool = False
    precedence: Precedence = Precedence()
    vocabulary: Vocabulary = Vocabulary()

    def says_the_same(self, other: RuleSet) -> bool:
        return self.rules.keys() == other.rules.keys() and all(
            rule.alternatives == other.rules[name].alternatives for name, rule in self.rules.items()
        )


class Place(NamedTuple):
    """A part of a rule: its name (empty path), an alternative (odd path), or `length` items (even path)."""

    rule: str
    path: Path = ()
    length: int = 1


class Change(NamedTuple):
    """What a rewrite does."""

    # The new alternatives of each rule that it touches. None at all removes the rule.
    rules: Mapping[str, tuple[Alternative, ...]]
    # For each new rule, in order, the old one that it comes from.
    sources: Mapping[str, str]


def size(alternatives: Iterable[Alternative]) -> int:
    """The measure of Moore (2000): one for the rule, and one for each right-side symbol."""
    return 1 + sum(1 for _ in symbols_in(alternatives))
