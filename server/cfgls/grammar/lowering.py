"""EBNF to BNF, with a way back to the author's text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

from cfgls.grammar.bnf import Grammar, Helper, Origin, Production
from cfgls.grammar.rules import RuleSet
from cfgls.grammar.symbols import Alternative, Group, Path, Pattern, Quoted, show


def lower(rules: RuleSet, order: Iterable[tuple[str, int]] | None = None) -> Grammar:
    """The rules as BNF. `order` lists each (rule, alternative index) as the file has them.

    Repetition becomes right recursion, so a grammar that is LL(1) as EBNF stays LL(1).
    """
    if order is None:
        order = ((r.name, i) for r in rules.rules.values() for i in range(len(r.alternatives)))
    lowering = _Lowering(rules)
    for name, index in order:
        alternative = rules.rules[name].alternatives[index]
        lowering.add(name, Origin(name, (index,)), alternative)
    grammar = Grammar(
        rules.start,
        lowering.productions,
        helpers=lowering.helpers,
        origins=lowering.origins,
        texts={spelled: quoted.text for quoted, spelled in lowering.spellings.items()},
        patterns=lowering.patterns,
    )
    if rules.precedence.levels:
        _rank(grammar, rules, {spelled: quoted for quoted, spelled in lowering.spellings.items()})
    return grammar


def _rank(grammar: Grammar, rules: RuleSet, quoted: Mapping[str, str]) -> None:
    """A production has the level of its `%prec`, or else of its last terminal."""
    precedence, ranks, seen = rules.precedence, {}, Counter[object]()
    found = ((terminal, precedence.level(quoted.get(terminal, terminal))) for terminal in grammar.terminals)
    grammar.levels = {terminal: level for terminal, level in found if level}
    for index, ((_, rhs), (rule, path)) in enumerate(zip(grammar.productions, grammar.origins, strict=True)):
        items = rules.rules[rule].alternatives[path[0]]
        mark = precedence.marks.get((rule, items, seen[rule, items])) if len(path) == 1 else None
        seen[rule, items] += len(path) == 1
        last = (
            next((symbol for symbol in reversed(rhs) if symbol not in grammar.rules), "")
            * precedence.by_default
        )
        if level := precedence.level(mark) if mark else grammar.levels.get(last):
            ranks[index] = level
    grammar.ranks = ranks


class _Lowering:
    def __init__(self, rules: RuleSet) -> None:
        self.productions: list[Production] = []
        self.origins: list[Origin] = []
        self.helpers: dict[str, Helper] = {}
        self.spellings: dict[Quoted, str] = {}
        self.patterns: set[str] = set()
        self._taken = set(rules.rules).union(*(rule.symbols for rule in rules.rules.values()))
        self._count: dict[str, int] = {}

    def add(self, lhs: str, origin: Origin, alternative: Alternative, *then: str) -> tuple[str, ...]:
        # The slot is held first, so that a production comes before those of its groups.
        slot = len(self.productions)
        self.productions.append(Production(lhs, ()))
        self.origins.append(origin)
        rhs: list[str] = []
        for position, item in enumerate(alternative):
            if isinstance(item, Group):
                rhs.append(self._group(origin.rule, (*origin.path, position), item))
            elif isinstance(item, Quoted):
                rhs.append(self.spellings.setdefault(item, item.spelling))
            else:
                if isinstance(item, Pattern):
                    self.patterns.add(item)
                rhs.append(item)
        self.productions[slot] = Production(lhs, (*rhs, *then))
        return tuple(rhs)

    def _group(self, rule: str, path: Path, group: Group) -> str:
        whole = Origin(rule, path)
        name = self._helper(whole, group)
        more = self._helper(whole, Group(group.alternatives, "*")) if group.operator == "+" else name
        then = (more,) if group.repeats else ()
        bodies = [
            self.add(name, Origin(rule, (*path, index)), alternative, *then)
            for index, alternative in enumerate(group.alternatives)
        ]
        if group.operator == "+":
            for index, body in enumerate(bodies):
                self.productions.append(Production(more, (*body, more)))
                self.origins.append(Origin(rule, (*path, index)))
        if group.operator:
            self.add(more, whole, ())
        return name

    def _helper(self, origin: Origin, group: Group) -> str:
        stem = origin.rule.strip("<>")
        while True:
            count = self._count[stem] = self._count.get(stem, 0) + 1
            name = f"{stem}__{count}"
            if name not in self._taken:
                self.helpers[name] = Helper(origin, show([group]))
                return name
