"""Operators whose operand is on a looser level than they are.

sum    -> sum + factor | factor
factor -> - sum | id                `- a + b` is both `- [a + b]` and `[- a] + b`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from cfgls.analysis.graphs import components, reachable
from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Group, Path

# No language has a ladder this large. It is a grammar of another kind.
_MOST_RULES, _MOST_FORMS, _MOST_BELOW = 80, 200, 300


class Part(NamedTuple):
    symbol: str
    place: Place
    # It stands in a repetition.
    repeats: bool = False


Form = tuple[Part, ...]
"""An alternative with its groups and its optional tail spelled out, each at most once."""


class Misplaced(NamedTuple):
    rule: str
    form: Form
    # The operand that is too loose: 0 for the left one, -1 for the right one.
    edge: int
    # The operators that can take it apart, each with its rule.
    rivals: Sequence[tuple[str, Form]]

    @property
    def operand(self) -> Part:
        return self.form[self.edge]


class _TooMany(Exception):
    pass


class Ladder:
    """Rules that all start or end with each other."""

    def __init__(self, facts: Facts, members: Sequence[str]) -> None:
        self.facts, self.members = facts, members
        self.forms = {name: self._forms(name) for name in members if name not in facts.nullable}
        self.units = {
            name: [form[0].symbol for form in forms if len(form) == 1] for name, forms in self.forms.items()
        }

    def _forms(self, name: str) -> list[Form]:
        forms = self._spelled(self.facts.alternatives(name), name, (), False, (name,))
        return [form for form in forms if all(part.symbol not in self.facts.unproductive for part in form)]

    def _spelled(
        self,
        alternatives: Sequence[Alternative],
        rule: str,
        path: Path,
        repeats: bool,
        entered: tuple[str, ...],
    ) -> list[Form]:
        facts, found = self.facts, list[Form]()
        for i, items in enumerate(alternatives):
            forms: list[Form] = [()]
            for j, item in enumerate(items):
                options: list[Form]
                if isinstance(item, Group):
                    options = self._spelled(
                        item.alternatives, rule, (*path, i, j), repeats or item.repeats, entered
                    )
                    options += [()] * item.optional
                elif item in facts.nullable and item in entered:
                    options = [()]
                elif item in facts.nullable and j == len(items) - 1:
                    is_loop = item in facts.rules[item].symbols
                    options = self._spelled(facts.alternatives(item), item, (), is_loop, (*entered, item))
                else:
                    options = [(Part(item, Place(rule, (*path, i, j)), repeats),)]
                forms = [form + option for form in forms for option in options]
                if len(found) + len(forms) > _MOST_FORMS:
                    raise _TooMany
            found += forms
        return found

    @cached_property
    def below(self) -> Mapping[str, set[str]]:
        """What each rule can be with no operator applied, itself included."""
        return {name: reachable(self.units, [name]) for name in self.forms}

    def misplaced(self) -> Iterator[Misplaced]:
        below = self.below
        for name, forms in self.forms.items():
            for form, edge in ((form, edge) for form in forms if len(form) > 1 for edge in (0, -1)):
                loose = form[edge].symbol
                if loose == name or name not in below.get(loose, ()):
                    continue
                rivals = [
                    (level, other)
                    for level in self.forms
                    if level in below[loose] and name in below[level]
                    for other in self.forms[level]
                    if len(other) > 1 and name in below.get(other[~edge].symbol, ())
                ]
                if rivals:
                    yield Misplaced(name, form, edge, rivals)

    @property
    def is_layered(self) -> bool:
        """No rule is below itself, and none has itself for both operands."""
        return not any(
            name in self.below.get(unit, ()) for name, units in self.units.items() for unit in units
        ) and not any(
            len(f) > 1 and f[0].symbol == f[-1].symbol == name
            for name, own in self.forms.items()
            for f in own
        )


def ladder_of(facts: Facts, name: str) -> Ladder | None:
    """The one that a rule is on, unless that is the rule alone or far too large."""
    left, right = facts.left, facts.right
    if max(len(cycles.component.get(name, ())) for cycles in (left, right)) > _MOST_RULES:
        return None
    edges: dict[str, frozenset[str]] = {}
    work = [name]
    for rule in work:
        if rule in facts.rules and rule not in edges:
            edges[rule] = left.graph[rule] | right.graph[rule]
            work += edges[rule]
            if len(edges) > _MOST_BELOW:
                return None
    *_, members = components(edges, [name])
    try:
        return Ladder(facts, facts.in_order(members)) if 1 < len(members) <= _MOST_RULES else None
    except _TooMany:
        return None
