"""A rewrite's working copy of the rules."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from cfgls.analysis.graphs import reachable
from cfgls.analysis.structure.corners import is_nullable
from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.symbols import Alternative, Item, symbols_in

Fixity = Literal["left", "right", "prefix", "postfix"]
# From `# cfgls: left + -` comments: an operator's text, with its level (loosest first) and associativity.
Declared = Mapping[str, tuple[int, Fixity]]


class Declined(Exception):
    """The rewrite does not apply here. The message says why."""


class Conventions(NamedTuple):
    """What a rewrite needs to know about the file that it is for."""

    # Endless candidates for the name of a rule made from another, for a role such as "tail".
    names: Callable[[str, str], Iterator[str]]
    # The file uses groups and repetition, so the result may too.
    ebnf: bool
    declared: Declared
    # Rules that stay even if unused: a comment that silences one would pass to its neighbour.
    keep: Container[object] = ()
    # Rules that may be neither changed nor copied from, each with the reason.
    held: Mapping[str, str] = {}


class Draft:
    """Every rewrite keeps the language of each rule that survives, so the facts about them stay true."""

    def __init__(self, facts: Facts, conventions: Conventions, taken: Container[str] = ()) -> None:
        self.facts, self.conventions = facts, conventions
        self.changed: dict[str, tuple[Alternative, ...]] = {}
        self.sources: dict[str, str] = {}
        # The old rules whose alternatives the result depends on.
        self.read: set[str] = set()
        # Old rules that the rewrite may leave unused, and then removes.
        self.loosened: set[str] = set()
        self._taken = taken
        self._nullable: set[str] = set()
        self._candidates: dict[tuple[str, str], Iterator[str]] = {}

    def __contains__(self, item: object) -> bool:
        return item in self.sources or item in self.facts.rules

    def __getitem__(self, name: str) -> tuple[Alternative, ...]:
        if name in self.changed:
            return self.changed[name]
        if name in self.conventions.held:
            raise Declined(self.conventions.held[name])
        self.read.add(name)
        return self.facts.rules[name].alternatives

    def __setitem__(self, name: str, alternatives: Iterable[Alternative]) -> None:
        """Duplicates are dropped."""
        distinct = tuple(dict.fromkeys(alternatives))
        if name in self.sources or distinct != self[name]:
            self.changed[name] = distinct

    def add(
        self, source: str, role: str, alternatives: Iterable[Alternative] = (), nullable: bool = False
    ) -> str:
        """A new rule. The caller knows whether it is nullable, often before it knows the alternatives."""
        facts = self.facts
        candidates = self._candidates.setdefault((source, role), self.conventions.names(source, role))
        name = next(n for n in candidates if n not in self and n not in facts.users and self._is_free(n))
        self.sources[name] = self.sources.get(source, source)
        self[name] = alternatives
        if nullable:
            self._nullable.add(name)
        return name

    def _is_free(self, name: str) -> bool:
        rules = self.facts.rule_set
        return name not in self._taken and name not in rules.incomplete and name not in rules.mentioned

    @property
    def nullable(self) -> Either:
        return Either(self.facts.nullable, self._nullable)

    def is_nullable(self, items: Iterable[Item]) -> bool:
        return is_nullable(items, self.nullable)

    def fork(self) -> Draft:
        """A copy to try something on. `adopt` keeps the outcome."""
        fork = Draft(self.facts, self.conventions, self._taken)
        fork.changed, fork.sources, fork._nullable = (
            dict(self.changed),
            dict(self.sources),
            set(self._nullable),
        )
        fork.read, fork.loosened = self.read, self.loosened
        return fork

    def adopt(self, fork: Draft) -> None:
        self.changed, self.sources, self._nullable = fork.changed, fork.sources, fork._nullable

    def discard(self, name: str) -> None:
        """Forget a new rule."""
        del self.changed[name], self.sources[name]

    def prune(self) -> None:
        """Remove the new and the loosened rules that nothing uses any more."""
        facts, changed = self.facts, self.changed
        doubtful = self.sources.keys() | self.loosened
        graph: Mapping[str, set[str]] = {
            name: set(symbols_in(changed[name] if name in changed else facts.rules[name].alternatives))
            for name in doubtful | changed.keys()
        }
        roots = [
            name for name in graph if name not in doubtful or (name in self.loosened and self.is_needed(name))
        ]
        for name in doubtful - reachable(graph, roots):
            if name in self.sources:
                self.discard(name)
            else:
                changed[name] = ()

    def is_needed(self, name: str) -> bool:
        """Whether an old rule stays whatever the rewritten rules use. One that was unreachable does."""
        facts = self.facts
        return (
            name == facts.rule_set.start
            or name in facts.rule_set.mentioned
            or name in self.conventions.keep
            or name not in facts.reachable
            or any(
                user not in self.changed and user not in self.loosened for user in facts.users.get(name, ())
            )
        )


class Either:
    """The union of two sets, without copying the large one."""

    def __init__(self, old: Container[object], new: Container[object]) -> None:
        self._old, self._new = old, new

    def __contains__(self, name: object) -> bool:
        return name in self._old or name in self._new


Rewrite = Callable[[Draft], None]
