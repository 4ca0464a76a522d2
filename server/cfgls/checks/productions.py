"""Between the places in rules and the productions of plain BNF."""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.grammar.bnf import Grammar
from cfgls.grammar.rules import Place
from cfgls.grammar.wording import clipped


class Productions:
    """From places in rules to the productions that they were lowered to, and back."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._by_rule: dict[str, list[int]] = {}
        for index, origin in enumerate(grammar.origins):
            self._by_rule.setdefault(origin.rule, []).append(index)
        self._by_alternative: dict[str, dict[int, list[int]]] = {}

    def _of_alternative(self, rule: str, number: int) -> Sequence[int]:
        if rule not in self._by_alternative:
            own = self._by_alternative[rule] = {}
            for index in self._by_rule.get(rule, ()):
                own.setdefault(self.grammar.origins[index].path[0], []).append(index)
        return self._by_alternative[rule].get(number, ())

    def of(self, places: Sequence[Place]) -> set[int]:
        found: set[int] = set()
        for rule, path, _ in places:
            if path:
                near = self._of_alternative(rule, path[0])
                paths = ((i, self.grammar.origins[i].path) for i in near)
                # Where groups are multiplied out, a group's productions are those of its alternative.
                found.update(
                    i
                    for i, own in paths
                    if own[: len(path)] == path or (i in self.grammar.positions and path[: len(own)] == own)
                )
            else:
                found.update(self._by_rule[rule])
        return found

    def steps(self, places: Sequence[Place]) -> set[int]:
        """Those that add to a list. The others may be in any ambiguity that passes through its rule."""
        helpers, own = self.grammar.helpers, {i: self.grammar.productions[i] for i in self.of(places)}
        uses = {(lhs, symbol) for lhs, rhs in own.values() for symbol in rhs}
        return {
            index
            for index, (lhs, rhs) in own.items()
            if any(lhs in helpers or (symbol not in helpers and (symbol, lhs) in uses) for symbol in rhs)
        }

    def place(self, index: int, position: int | None = None) -> Place:
        """Of a production, or of one of its symbols."""
        rule, path = self.grammar.origins[index]
        _, rhs = self.grammar.productions[index]
        if position is not None and index in self.grammar.positions:
            return Place(rule, self.grammar.positions[index][position])
        # A repetition's production ends in a symbol that nobody wrote.
        is_written = (
            position is not None and len(path) % 2 and position < len(rhs) - (rhs[-1] in self.grammar.helpers)
        )
        return Place(rule, (*path, position or 0) if is_written else path)

    def named(self, index: int, dot: int | None = None) -> str:
        """A production with its rule's name, and with a dot if one is given."""
        lhs, rhs = self.grammar.productions[index]
        parts = [rhs] if dot is None else [rhs[:dot], ("•",), rhs[dot:]]
        body = " ".join(self.grammar.show(part) for part in parts if part or dot is None)
        return f"{clipped(self.grammar.show([lhs]), 40)} -> {clipped(body, 80)}"

    def show(self, index: int) -> str:
        return clipped(self.grammar.show(self.grammar.productions[index].rhs))
