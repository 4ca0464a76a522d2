"""LR tables, traces and example sentences as plain data, for the terminal and the side panel."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.sets import END, masks_fit
from cfgls.analysis.tables.actions import NAMES, Kind, Table
from cfgls.analysis.tables.item_sets import ItemSets
from cfgls.analysis.tables.lr1 import MAX_STATES
from cfgls.analysis.tables.traces import Move, ll1_trace, lr_trace
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar

Json = dict[str, Any]
KINDS: tuple[Kind, ...] = ("lr0", "slr1", "lalr1", "lr1")
# A parser for a grammar with a cycle of ε rules can go on for ever.
_MOST_MOVES = 100_000


class Unavailable(Exception):
    """The message says why, as a clause."""


def item_sets(grammar: Grammar, kind: str, budget: Budget) -> ItemSets:
    if not trim(grammar).grammar.productions:
        raise Unavailable("the grammar derives no sentence, so it has no LR table")
    try:
        return ItemSets(Table(grammar, next(known for known in KINDS if known == kind), budget), budget)
    except OutOfBudget:
        raise too_large(kind, budget) from None


def too_large(kind: str, budget: Budget) -> Unavailable:
    if budget.spent():
        return Unavailable(f"too-large: the {NAMES[kind]} automaton takes longer than the budget")
    limit = f"more than {MAX_STATES:,} states" if kind == "lr1" else "too many items"
    return Unavailable(f"too-large: the {NAMES[kind]} automaton has {limit}, the most that cfgls builds")


def table_view(sets: ItemSets, most: int | None = None) -> Json:
    """With the first so many states."""
    table, grammar = sets.table, sets.table.grammar
    try:
        rows = list(islice(sets.rows(), most))
    except OutOfBudget:
        raise too_large(table.kind, sets.budget) from None
    return {
        "kind": table.kind,
        "name": NAMES[table.kind],
        "conflicts": table.counts._asdict(),
        "remark": "Yet it is not LR(0): to accept or to shift, the parser must look ahead."
        if table.accepts_early and not table.conflicts
        else None,
        "settled": sum(conflict.tokens.bit_count() for conflict in table.settled),
        "productions": [sets.production(index) for index in range(len(grammar.productions))],
        "terminals": list(dict.fromkeys([*grammar.terminals, END])),
        "nonterminals": list(dict.fromkeys(map(sets.symbol, grammar.rules))),
        "states": [
            {
                "items": row.items,
                "kernel": row.kernel,
                "actions": {token: list(map(sets.action, own)) for token, own in row.actions.items()},
                "brief": {token: list(map(sets.brief, own)) for token, own in row.actions.items()},
                "gotos": {sets.symbol(name): target for name, target in row.gotos.items()},
            }
            for row in rows
        ],
        "moreStates": len(sets.states) - len(rows),
    }


def trace_of(grammar: Grammar, tokens: Sequence[str], kind: str, budget: Budget) -> Iterator[Json]:
    if kind == "ll1" and not (masks_fit(grammar) and grammar.start in grammar.rules):
        raise Unavailable("the grammar has no LL(1) table")
    moves = (
        ll1_trace(grammar, tokens) if kind == "ll1" else lr_trace(item_sets(grammar, kind, budget), tokens)
    )
    for number, move in enumerate(moves):
        is_endless = (
            number >= _MOST_MOVES or len(move.stack) > 4 * len(tokens) + 2 * len(grammar.productions) + 200
        )
        if is_endless or budget.spent():
            yield _move(
                move._replace(action="error: the parser does not come to an end within the limits"), tokens
            )
            return
        yield _move(move, tokens)


def _move(move: Move, tokens: Sequence[str]) -> Json:
    record = {"stack": list(move.stack), "input": [*tokens[move.position :], END], "action": move.action}
    return record | ({"symbols": list(move.symbols)} if isinstance(move.stack[0], int) else {})
