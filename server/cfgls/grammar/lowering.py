"""EBNF to BNF, with a way back to the author's text.

a -> b? c*      ⇒       a -> a__1 a__2      a__1 -> b | ε       a__2 -> c a__2 | ε
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from cfgls.grammar.bnf import Grammar, Helper, Origin, Production
from cfgls.grammar.rules import RuleSet
from cfgls.grammar.spelling_out import MOST_FORMS, Spelled, forms, spelled_out
from cfgls.grammar.symbols import Alternative, Group, Path, Pattern, Quoted, show


def lower(rules: RuleSet, order: Iterable[tuple[str, int]] | None = None) -> Grammar:
    """The rules as BNF. `order` lists each (rule, alternative index) as the file has them.

    Repetition becomes right recursion, so a grammar that is LL(1) as EBNF stays LL(1).
    """
    if order is None:
        order = ((r.name, i) for r in rules.rules.values() for i in range(len(r.alternatives)))
    lowering, vocabulary = _Lowering(rules), rules.vocabulary
    for name, index in order:
        alternative, origin = rules.rules[name].alternatives[index], Origin(name, (index,))
        if vocabulary.spells_out and forms(alternative) <= MOST_FORMS:
            lowering.spell_out(name, origin, alternative)
        else:
            lowering.add(name, origin, alternative)
    grammar = Grammar(
        rules.start,
        lowering.productions,
        helpers=lowering.helpers
        | {name: Helper(Origin(name, ()), name) for name in sorted(vocabulary.instances)},
        origins=lowering.origins,
        texts=lowering.texts,
        patterns=lowering.patterns,
    )
    grammar.positions, grammar.vocabulary = lowering.positions, vocabulary
    if rules.precedence.levels:
        _rank(grammar, rules, lowering)
    return grammar


def _rank(grammar: Grammar, rules: RuleSet, lowering: _Lowering) -> None:
    """A production has the level of its `%prec`, or else of its last terminal."""
    precedence, ranks, seen = rules.precedence, {}, Counter[object]()
    aliases = rules.vocabulary.aliases
    precedence = precedence._replace(
        levels={aliases.get(s, s): level for s, level in precedence.levels.items()}
    )
    symbols = {spelled: symbol for symbol, spelled in lowering.spellings.items()}
    found = ((terminal, precedence.level(symbols.get(terminal, terminal))) for terminal in grammar.terminals)
    grammar.levels = {terminal: level for terminal, level in found if level}
    for index, ((_, rhs), (rule, path)) in enumerate(zip(grammar.productions, grammar.origins, strict=True)):
        items = rules.rules[rule].alternatives[path[0]]
        mark = precedence.marks.get((rule, items, seen[rule, items])) if len(path) == 1 else None
        seen[rule, items] += len(path) == 1
        last = (
            next((symbol for symbol in reversed(rhs) if symbol not in grammar.rules), "")
            * precedence.by_default
        )
        if level := precedence.level(aliases.get(mark, mark)) if mark else grammar.levels.get(last):
            ranks[index] = level
    grammar.ranks = ranks


class _Lowering:
    def __init__(self, rules: RuleSet) -> None:
        self.productions: list[Production] = []
        self.origins: list[Origin] = []
        self.helpers: dict[str, Helper] = {}
        self.positions: dict[int, tuple[Path, ...]] = {}
        # A terminal is spelled as where it first appears.
        self.spellings: dict[str, str] = {}
        self.texts: dict[str, str] = {}
        self.patterns: set[str] = set()
        self._aliases = rules.vocabulary.aliases
        self._literals = {name: alias for alias, name in self._aliases.items() if isinstance(alias, Quoted)}
        self._taken = set(rules.rules).union(*(rule.symbols for rule in rules.rules.values()))
        self._count: dict[str, int] = {}
        self._repetitions: dict[tuple[Alternative, ...], str] = {}
        self._spelled: set[Production] = set()

    def _symbol(self, symbol: str) -> str:
        if type(symbol) is str and symbol not in self._literals:
            return symbol
        name = self._aliases.get(symbol, symbol)
        if name not in self.spellings:
            # A name whose alias is a pattern must be spelled as itself, since it is passed as it is above.
            is_named = name is not symbol and name not in self._literals
            spelled = self.spellings[name] = (
                name if is_named else symbol.spelling if isinstance(symbol, Quoted) else symbol
            )
            if isinstance(literal := self._literals.get(name, symbol), Quoted):
                self.texts[spelled] = literal.text
            elif isinstance(spelled, Pattern):
                self.patterns.add(spelled)
        return self.spellings[name]

    def add(self, lhs: str, origin: Origin, alternative: Alternative, *then: str) -> tuple[str, ...]:
        # The slot is held first, so that a production comes before those of its groups.
        slot = len(self.productions)
        self.productions.append(Production(lhs, ()))
        self.origins.append(origin)
        rhs = tuple(
            [
                self._symbol(item)
                if isinstance(item, str)
                else self._group(origin.rule, (*origin.path, position), item)
                for position, item in enumerate(alternative)
            ]
        )
        self.productions[slot] = Production(lhs, (*rhs, *then))
        return rhs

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

    def spell_out(self, lhs: str, origin: Origin, alternative: Alternative, *, repeats: bool = False) -> None:
        pending: list[tuple[str, Group, Path]] = []

        def repetition(group: Group, path: Path) -> str:
            if group.alternatives not in self._repetitions:
                name = self._helper(Origin(origin.rule, path), group._replace(operator="+"))
                self._repetitions[group.alternatives] = name
                pending.append((name, group, path))
            return self._repetitions[group.alternatives]

        found = spelled_out(alternative, origin.path, repetition)
        again: list[Spelled] = [((lhs, origin.path[:-1]), *form) for form in found if form] * repeats
        for form in found + again:
            production = Production(lhs, tuple(self._symbol(symbol) for symbol, _ in form))
            # Lark keeps one of equal expansions, so they are no conflict.
            if production not in self._spelled:
                self._spelled.add(production)
                self.positions[len(self.productions)] = tuple(path for _, path in form)
                self.productions.append(production)
                self.origins.append(origin)
        for name, group, path in pending:
            for index, body in enumerate(group.alternatives):
                self.spell_out(name, Origin(origin.rule, (*path, index)), body, repeats=True)

    def _helper(self, origin: Origin, group: Group) -> str:
        stem = origin.rule.strip("<>")
        while True:
            count = self._count[stem] = self._count.get(stem, 0) + 1
            name = f"{stem}__{count}"
            if name not in self._taken:
                self.helpers[name] = Helper(origin, show([group]))
                return name
