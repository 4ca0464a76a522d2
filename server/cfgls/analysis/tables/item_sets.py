"""An LR table as a textbook sets it out: with `S' -> S`, whole item sets, and its numbers for the states."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.analysis.sets import END, END_BIT, members
from cfgls.analysis.tables.actions import Action, Table
from cfgls.analysis.tables.lalr import Automaton, Item
from cfgls.analysis.tables.lr1 import AUGMENTED, Closures, merged_lookaheads

DOT = "•"


class Row(NamedTuple):
    number: int
    # The kernel first. Those of LALR(1) and LR(1) end in their lookaheads.
    items: list[str]
    kernel: int
    # For each token its actions, of which a conflict has several.
    actions: dict[str, list[Action]]
    gotos: dict[str, int]
    moves: dict[str, int]


class ItemSets:
    def __init__(self, table: Table, budget: Budget) -> None:
        self.table, self.budget, self.closures = table, budget, Closures(table.grammar)
        whole = table.whole
        self.start = next(name for n in range(1, 99) if (name := whole.start + "'" * n) not in whole.rules)
        # The automaton's states, in the textbook's order.
        self.states, self.numbers = [0], {0: 0}
        for state in self.states:
            budget.check()
            for symbol in self.closures.successors(self.closures.of(dict.fromkeys(self._kernel(state), 0))):
                if (target := table.moves[state][symbol]) not in self.numbers:
                    self.numbers[target] = len(self.states)
                    self.states.append(target)

    def _kernel(self, state: int) -> list[Item]:
        automaton = self.table.automaton
        own = sorted(automaton.kernels[state], key=lambda item: (-item[1], item[0]))
        return [(AUGMENTED, 0)] if not state else [(AUGMENTED, 1)] * (state == automaton.accept) + own

    @cached_property
    def _lookaheads(self) -> list[dict[Item, int]] | None:
        automaton = self.table.automaton
        if isinstance(automaton, Automaton):
            return merged_lookaheads(automaton, self.budget) if self.table.kind == "lalr1" else None
        return automaton.lookaheads

    def symbol(self, symbol: str) -> str:
        return self.table.whole.show([symbol])

    def production(self, index: int, dot: int | None = None) -> str:
        lhs = self.start if index == AUGMENTED else self.symbol(self.table.grammar.productions[index].lhs)
        rhs = list(map(self.symbol, self.closures.rhs(index)))
        return f"{lhs} -> {' '.join(rhs if dot is None else [*rhs[:dot], DOT, *rhs[dot:]]) or 'ε'}"

    def action(self, action: Action) -> str:
        if action.kind == "reduce":
            return f"reduce {self.production(action.target)}"
        return f"shift {self.numbers[action.target]}" if action.kind == "shift" else "accept"

    def brief(self, action: Action) -> str:
        """`s5`, `r2` or `acc`. Productions count from 1."""
        return {"shift": f"s{self.numbers.get(action.target)}", "reduce": f"r{action.target + 1}"}.get(
            action.kind, "acc"
        )

    def rows(self) -> Iterator[Row]:
        table, grammar = self.table, self.table.grammar
        for number, state in enumerate(self.states):
            self.budget.check()
            known = self._lookaheads[state] if self._lookaheads else {}
            kernel = {item: known.get(item, 0) for item in self._kernel(state)}
            items = [
                self.production(*item) + (f", {'/'.join(members(grammar, mask))}" if known else "")
                for item, mask in self.closures.of(kernel).items()
            ]
            tokens = table.shifts[state]
            for mask in table.reductions[state].values():
                tokens |= mask
            actions = {token: table.actions(state, token) for token in members(grammar, tokens & ~END_BIT)}
            # A terminal `$` shares the end's column.
            actions[END] = actions.get(END, []) + table.actions(state, None)
            moves = {symbol: self.numbers[target] for symbol, target in table.moves[state].items()}
            gotos = {symbol: target for symbol, target in moves.items() if symbol in grammar.rules}
            yield Row(
                number,
                items,
                len(kernel),
                {token: own for token, own in actions.items() if own},
                gotos,
                moves,
            )
