"""A rewrite's working copy of the rules."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Literal, NamedTuple

from cfgls.analysis.graphs import reachable
from cfgls.analysis.structure.corners import is_nullable
from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.rules import Rule, RuleSet
from cfgls.grammar.symbols import Alternative, Item, show, symbols_in

Fixity = Literal["left", "right", "prefix", "postfix"]
# From `# cfgls: left + -` comments: an operator's text, with its level (loosest first) and associativity.
Declared = Mapping[str, tuple[int, Fixity]]
# New rules of these roles have others named after them. There is an `E1_tail`, but no `E_tail_tail`.
NAMESAKES = ("level", "form", "matched", "unmatched")


class Declined(Exception):
    """The rewrite does not apply here. The message says why."""


class Made(NamedTuple):
    """Where a new rule comes from."""

    # The old rule that it is written after.
    source: str
    # The rule that it is named after, and what it is to that rule: a "tail", a "level", and so on.
    namesake: str
    role: str


class Step(NamedTuple):
    """What a rewrite did, in a textbook's words, and the draft after it."""

    text: str
    changed: Mapping[str, Sequence[Alternative]]
    made: Mapping[str, Made]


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
    # New rules get primes, as in a course.
    textbook: bool = False
    # The rules that earlier rewrites of the same run made.
    made: Mapping[str, Made] = {}
    # Rules whose alternatives must keep their form, so that tidying inlines nothing into them.
    shaped: Container[str] = ()
    # Somebody wants to see the steps.
    logged: bool = False
    # The file's parser settles a conflict by the shift, and so groups an unknown operator to the right.
    shifts: bool = False
    # Each whole alternative makes a node of the user's tree, so tidying may not dissolve one.
    keeps_nodes: bool = False
    # Rules whose alternatives have notes that could not follow them into another rule, each with the reason.
    noted: Mapping[str, str] = {}


class Draft:
    """While a rewrite works, each old rule keeps its language, so the facts about them stay true."""

    def __init__(self, facts: Facts, conventions: Conventions, taken: Container[str] = ()) -> None:
        self.facts, self.conventions = facts, conventions
        self.changed: dict[str, tuple[Alternative, ...]] = {}
        self.made: dict[str, Made] = {}
        # New rules, each with an old one whose name it should take if that is removed.
        self.heirs: dict[str, str] = {}
        # Old names that now stand for another language. Only rules of this draft use them.
        self.repurposed: set[str] = set()
        # The old rules whose alternatives the result depends on.
        self.read: set[str] = set()
        # Old rules that the rewrite may leave unused, and then removes.
        self.loosened: set[str] = set()
        self.log: list[Step] | None = [] if conventions.logged else None
        self.taken = taken
        self._nullable: set[str] = set()
        self._candidates: dict[tuple[str, str], Iterator[str]] = {}

    def __contains__(self, item: object) -> bool:
        return item in self.made or item in self.facts.rules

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
        if name in self.made or distinct != self[name]:
            self.changed[name] = distinct

    def add(
        self, source: str, role: str, alternatives: Iterable[Alternative] = (), nullable: bool = False
    ) -> str:
        """A new rule. The caller knows whether it is nullable, often before it knows the alternatives."""
        facts = self.facts
        parent = self.made.get(source) or self.conventions.made.get(source)
        namesake = parent.namesake if parent and parent.role not in NAMESAKES else source
        candidates = self._candidates.setdefault((namesake, role), self.conventions.names(namesake, role))
        name = next(n for n in candidates if n not in self and n not in facts.users and self._is_free(n))
        self.made[name] = Made(self.made[source].source if source in self.made else source, namesake, role)
        self[name] = alternatives
        if nullable:
            self._nullable.add(name)
        return name

    def note(
        self,
        text: str,
        *parts: str | Iterable[Alternative],
        meanwhile: Mapping[str, Sequence[Alternative]] = {},
    ) -> None:
        """Logs a step, if there is a log. The parts, words or alternatives, fill the `{}` of its text.

        `meanwhile` are rules as they are now, which the rewrite has not yet written to the draft.
        """
        if self.log is not None:
            shown = (part if isinstance(part, str) else " | ".join(map(show, part)) for part in parts)
            self.log.append(Step(text.format(*shown), {**self.changed, **meanwhile}, dict(self.made)))

    def _is_free(self, name: str) -> bool:
        rules = self.facts.rule_set
        return name not in self.taken and name not in rules.incomplete and name not in rules.mentioned

    @property
    def nullable(self) -> Either:
        return Either(self.facts.nullable, self._nullable)

    def is_nullable(self, items: Iterable[Item]) -> bool:
        return is_nullable(items, self.nullable)

    def fork(self) -> Draft:
        """A copy to try something on. `adopt` keeps the outcome."""
        fork = Draft(self.facts, self.conventions, self.taken)
        fork.changed, fork.made, fork.heirs = dict(self.changed), dict(self.made), dict(self.heirs)
        fork._nullable, fork.repurposed = set(self._nullable), set(self.repurposed)
        fork.log = None if self.log is None else list(self.log)
        fork.read, fork.loosened = self.read, self.loosened
        return fork

    def adopt(self, fork: Draft) -> None:
        self.changed, self.made, self.heirs = fork.changed, fork.made, fork.heirs
        self._nullable, self.repurposed, self.log = fork._nullable, fork.repurposed, fork.log

    def rule_set(self) -> RuleSet:
        """The rules as they are now. A rule that did not change is the same object."""
        rules = dict(self.facts.rules)
        for name, alternatives in self.changed.items():
            if alternatives:
                rules[name] = Rule(name, alternatives)
            else:
                del rules[name]
        return self.facts.rule_set._replace(rules=rules)

    def discard(self, name: str) -> None:
        """Forget a new rule."""
        del self.changed[name], self.made[name]

    def prune(self) -> None:
        """Remove the new and the loosened rules that nothing uses any more."""
        facts, changed = self.facts, self.changed
        doubtful = self.made.keys() | self.loosened
        graph: Mapping[str, set[str]] = {
            name: set(symbols_in(changed[name] if name in changed else facts.rules[name].alternatives))
            for name in doubtful | changed.keys()
        }
        roots = [
            name for name in graph if name not in doubtful or (name in self.loosened and self.is_needed(name))
        ]
        for name in doubtful - reachable(graph, roots):
            if name in self.made:
                self.discard(name)
            else:
                changed[name] = ()

    def is_fixed(self, name: str) -> bool:
        """Whether an old rule must keep its name and language, whoever uses it.

        One that was unreachable must.
        """
        facts = self.facts
        return (
            name == facts.rule_set.start
            or name in facts.rule_set.mentioned
            or name in self.conventions.keep
            or (name not in facts.reachable and name not in self.conventions.made)
        )

    def is_needed(self, name: str) -> bool:
        """Whether an old rule stays whatever the rewritten rules use."""
        users = self.facts.users.get(name, ())
        return self.is_fixed(name) or any(
            user not in self.changed and user not in self.loosened for user in users
        )


class Either:
    """The union of two sets, without copying the large one."""

    def __init__(self, old: Container[object], new: Container[object]) -> None:
        self._old, self._new = old, new

    def __contains__(self, name: object) -> bool:
        return name in self._old or name in self._new


Rewrite = Callable[[Draft], None]


def changed_by(facts: Facts, rewrite: Rewrite) -> list[str]:
    """The old rules that a rewrite would change, in whatever file they stand. None if it does not apply."""
    draft = Draft(facts, Conventions(lambda name, role: (f"{name} {role} {n}" for n in count()), False, {}))
    try:
        rewrite(draft)
    except Declined:
        return []
    return [name for name in draft.changed if name in facts.rules]
