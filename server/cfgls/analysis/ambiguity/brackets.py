"""A grammar with its bracketed stretches set apart.

F -> ( E ) + x        `( E )` is one step, whose inside is looked at on its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cfgls.analysis.graphs import components
from cfgls.grammar.bnf import Grammar


class Bracketed(NamedTuple):
    """A pair of brackets, with a rule for what stands between them."""

    opener: str
    inside: int


# Rules are numbered. A string is a terminal.
Atom = int | str | Bracketed
# An alternative and a position in it.
Slot = tuple[int, int]


def brackets(grammar: Grammar) -> dict[str, str]:
    """Opening terminals with their closing ones, such that every production is well nested."""
    users: dict[str, list[int]] = {terminal: [] for terminal in grammar.terminals}
    for index, (_, rhs) in enumerate(grammar.productions):
        for symbol in rhs:
            if symbol in users:
                users[symbol].append(index)
    pairs: dict[str, str] = {}
    # Partners occur in the same productions, equally often.
    unpaired: dict[tuple[int, ...], list[str]] = {}
    for terminal, indexes in users.items():
        openers = unpaired.setdefault(tuple(indexes), [])
        if openers:
            trial = {**pairs, openers[-1]: terminal}
            if all(_well_nested(grammar.productions[index].rhs, trial) for index in set(indexes)):
                pairs = trial
                openers.pop()
                continue
        openers.append(terminal)
    return pairs


def _well_nested(symbols: Sequence[str], pairs: dict[str, str]) -> bool:
    closers = set(pairs.values())
    due: list[str] = []
    for symbol in symbols:
        if symbol in pairs:
            due.append(pairs[symbol])
        elif symbol in closers and (not due or due.pop() != symbol):
            return False
    return not due


class Flat:
    """The grammar with each bracketed stretch made one atom. Recursion through brackets is then gone."""

    def __init__(self, grammar: Grammar) -> None:
        numbers = {name: number for number, name in enumerate(grammar.rules)}
        pairs = brackets(grammar)
        closers = set(pairs.values())
        self.alternatives: list[tuple[int, tuple[Atom, ...]]] = []
        # Each rule's alternatives, and the name of the rule that it is or stands in.
        self.rules: list[list[int]] = [[] for _ in numbers]
        self.names = list(numbers)
        for lhs, rhs in grammar.productions:
            nest: list[tuple[str, list[Atom]]] = [("", [])]
            for symbol in rhs:
                if symbol in pairs:
                    nest.append((symbol, []))
                elif symbol in closers:
                    opener, inside = nest.pop()
                    nest[-1][1].append(Bracketed(opener, len(self.rules)))
                    self.rules.append([])
                    self.names.append(lhs)
                    self._add(len(self.rules) - 1, inside)
                else:
                    nest[-1][1].append(numbers.get(symbol, symbol))
            self._add(numbers[lhs], nest[0][1])
        calls = {
            rule: [atom for index in indexes for atom in self.alternatives[index][1] if isinstance(atom, int)]
            for rule, indexes in enumerate(self.rules)
        }
        self.component = {rule: n for n, rules in enumerate(components(calls)) for rule in rules}
        # For each rule, the slots after its recursive calls.
        self.returns: list[list[Slot]] = [[] for _ in self.rules]
        for index, (rule, atoms) in enumerate(self.alternatives):
            for position, atom in enumerate(atoms):
                if isinstance(atom, int) and self.component[atom] == self.component[rule]:
                    self.returns[atom].append((index, position + 1))

    def _add(self, rule: int, atoms: list[Atom]) -> None:
        self.rules[rule].append(len(self.alternatives))
        self.alternatives.append((rule, tuple(atoms)))
