"""Facts about rules as written. After an edit, only what the change can reach is computed again."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence, Set
from functools import cached_property
from itertools import chain, count
from typing import Any, TypeVar

from cfgls.analysis.graphs import propagate, reachable
from cfgls.analysis.masks import single_bits
from cfgls.analysis.sets import bits_fit
from cfgls.analysis.structure.corners import can_be_nonempty, edge_symbols, without_dead
from cfgls.analysis.structure.incremental import Cycles, Reach, prove
from cfgls.grammar.productivity import is_productive
from cfgls.grammar.rules import Rule, RuleSet
from cfgls.grammar.symbols import Alternative, Item, symbols_in

T = TypeVar("T")
_CARRIED = (
    "users",
    "_nullable_ranks",
    "_productive_ranks",
    "nullable",
    "unproductive",
    "left",
    "right",
    "_reach",
    "_by_rule",
    "_memo",
)


class Facts:
    """Each fact is computed when first asked for, so work that no check needs is not done."""

    def __init__(self, rule_set: RuleSet, previous: Facts | None = None) -> None:
        self.rule_set = rule_set
        self.rules = rules = rule_set.rules
        self._old_rules = old = previous.rules if previous else {}
        # Only values are carried over. Holding `previous` would keep every earlier version alive.
        known = dict(vars(previous)) if previous else {}
        self._before: dict[str, Any] = {key: known[key] for key in _CARRIED if key in known}
        self._changed = {name for name, _ in rules.items() ^ old.items()} if previous else set(rules)
        self._turned_incomplete = rule_set.incomplete ^ (previous or self).rule_set.incomplete

    def _to_update(self, fact: str) -> Iterable[str]:
        return self._changed if fact in self._before else self.rules

    @cached_property
    def order(self) -> Mapping[str, int]:
        return dict(zip(self.rules, count()))

    def alternatives(self, name: str) -> tuple[Alternative, ...]:
        return self.rules[name].alternatives

    def in_order(self, names: Iterable[str]) -> list[str]:
        return sorted(names, key=self.order.__getitem__)

    @cached_property
    def users(self) -> Mapping[str, Collection[str]]:
        """For each symbol, the rules that use it."""
        users: dict[str, Collection[str]] = dict(self._before.get("users", {}))
        old = self._old_rules if "users" in self._before else {}
        toggled: dict[str, list[str]] = {}
        for name in self._to_update("users"):
            now = self.rules[name].symbols if name in self.rules else frozenset()
            for symbol in now ^ old[name].symbols if name in old else now:
                toggled.setdefault(symbol, []).append(name)
        for symbol, names in toggled.items():
            users[symbol] = set(users[symbol]).symmetric_difference(names) if symbol in users else names
            if not users[symbol]:
                del users[symbol]
        return users

    @cached_property
    def _nullable_ranks(self) -> Mapping[str, int]:
        before = self._before.get("_nullable_ranks", {})
        names = self._to_update("_nullable_ranks")
        if not before:
            # A first proof starts from an empty alternative or an option, and large grammars often have none.
            names = [n for n in names if (r := self.rules.get(n)) and (r.has_groups or () in r.alternatives)]
            if not names:
                return {}
        return prove(self.rules, self.users, lambda symbol: False, before, names)

    @cached_property
    def nullable(self) -> frozenset[str]:
        return frozenset(self._nullable_ranks)

    @cached_property
    def _productive_ranks(self) -> Mapping[str, int]:
        rules, incomplete = self.rules, self.rule_set.incomplete
        before = self._before.get("_productive_ranks", {})
        changed = set(rules)
        if before:
            # A name that turns from or to a given symbol affects its users even if its rank stays.
            turned = (rules.keys() ^ self._old_rules.keys()) | self._turned_incomplete
            changed = self._changed.union(*(self.users.get(name, ()) for name in turned))
        return prove(rules, self.users, lambda s: s not in rules or s in incomplete, before, changed)

    @cached_property
    def unproductive(self) -> frozenset[str]:
        """The rules that derive nothing. One with unreadable text is given the benefit of the doubt."""
        return frozenset(self.rules.keys() - self._productive_ranks.keys() - self.rule_set.incomplete)

    @cached_property
    def _reach(self) -> Reach:
        roots = frozenset([self.rule_set.start, *self.rule_set.mentioned])
        before: Reach | None = self._before.get("_reach")
        repaired = (
            before
            and before.roots == roots
            and before.repaired(self.rules, self._old_rules, self.users, self._changed)
        )
        return repaired or Reach.of(self.rules, roots)

    @property
    def reachable(self) -> Set[str]:
        """The rules that the start symbol, or unreadable text, leads to."""
        return self._reach.depths.keys()

    @cached_property
    def useful(self) -> Set[str]:
        """The rules that take part in deriving some sentence."""
        if not self.unproductive and not self.rule_set.mentioned:
            return self.reachable
        dead = self.unproductive
        graph = {
            name: rule.symbols
            if dead.isdisjoint(rule.symbols)
            else set(symbols_in(without_dead(rule.alternatives, dead)))
            for name, rule in self.rules.items()
        }
        return reachable(graph, {self.rule_set.start} - dead)

    @cached_property
    def left(self) -> Cycles:
        """The left-corner graph. Its cycles are the left recursion."""
        return self._cycles("left", 1, frozenset())

    @cached_property
    def right(self) -> Cycles:
        """The right-corner graph, of productive alternatives only."""
        return self._cycles("right", -1, self.unproductive)

    def _cycles(self, fact: str, step: int, dead: frozenset[str]) -> Cycles:
        names, nullable = set(self._to_update(fact)), self.nullable
        if fact in self._before:
            flipped = nullable ^ self._before["nullable"]
            if step < 0:
                flipped |= dead ^ self._before["unproductive"]
            names = names.union(*(self.users.get(name, ()) for name in flipped))

        def edges(rule: Rule) -> frozenset[str]:
            living = (
                rule.alternatives if dead.isdisjoint(rule.symbols) else without_dead(rule.alternatives, dead)
            )
            return frozenset(edge_symbols(living, nullable, step))

        before: Cycles = self._before.get(fact) or Cycles({}, {})
        return before.updated(
            {name: edges(self.rules[name]) if name in self.rules else None for name in names}
        )

    @cached_property
    def terminals(self) -> set[str]:
        return self.users.keys() - self.rules.keys()

    @property
    def masks_fit(self) -> bool:
        return bits_fit(len(self.terminals), len(self.rules))

    @cached_property
    def first(self) -> Mapping[str, int]:
        """FIRST of every symbol that starts something, as bit masks. It takes a pass over all rules."""
        return propagate(self.left.graph, single_bits(self.terminals))

    def can_be_nonempty(self, items: Iterable[Item]) -> bool:
        """Whether nullable items derive anything but ε."""
        return can_be_nonempty([tuple(items)], self.alternatives, self.nullable, self.unproductive)

    def is_productive(self, items: Iterable[Item]) -> bool:
        return is_productive(items, self.unproductive)

    @cached_property
    def _derived(self) -> dict[object, Any]:
        return {}

    def derived(self, compute: Callable[[Facts], T]) -> T:
        """`compute(self)`, once for this version of the rules."""
        if compute not in self._derived:
            self._derived[compute] = compute(self)
        result: T = self._derived[compute]
        return result

    @cached_property
    def _by_rule(self) -> dict[tuple[object, ...], dict[str, list[Any]]]:
        return {}

    def per_rule(self, compute: Callable[..., list[T]], *context: Hashable) -> list[T]:
        """`compute(rule, *context)` for each rule, without so much as a look at those that did not change."""
        key = (compute, *context)
        if key not in self._by_rule:
            before = self._before.get("_by_rule", {}).get(key)
            results = dict(before or {})
            for name in self.rules if before is None else self._changed:
                results.pop(name, None)
                if name in self.rules and (found := compute(self.rules[name], *context)):
                    results[name] = found
            self._by_rule[key] = results
        return list(chain.from_iterable(self._by_rule[key].values()))

    @cached_property
    def _memo(self) -> dict[tuple[object, ...], Any]:
        return {}

    @cached_property
    def _still_valid(self) -> Mapping[tuple[object, ...], Any]:
        before = self._before
        same = (before.get("nullable"), before.get("unproductive")) == (self.nullable, self.unproductive)
        return before.get("_memo", {}) if same and self.nullable.isdisjoint(self._changed) else {}

    def per_component(self, compute: Callable[[Facts, Sequence[str]], list[T]], cycles: Cycles) -> list[T]:
        """`compute(self, members)` for each component, kept from before where the edit left it alone.

        It may depend on the members, on the nullable rules and on which rules are unproductive.
        """
        found: list[T] = []
        for component in set(cycles.component.values()):
            members = self.in_order(component)
            key = (compute, *members)
            if key not in self._memo:
                kept = key in self._still_valid and component.isdisjoint(self._changed)
                self._memo[key] = self._still_valid[key] if kept else compute(self, members)
            found += self._memo[key]
        return found
