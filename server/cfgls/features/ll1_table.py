"""Nullable, FIRST, FOLLOW and the LL(1) table with its conflicts, as plain data for the side panel."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from cfgls.analysis import sets
from cfgls.analysis.tables import ll1
from cfgls.checks import catalog
from cfgls.features.hover import terminal_set
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.rules import Place
from cfgls.grammar.wording import clipped, listed_code
from cfgls.workspace.snapshot import Snapshot

# The panel draws these anew after each edit.
_MOST_ROWS, _MOST_COLUMNS, _MOST_IN_A_CELL = 200, 100, 6
_MOST_SETS, _MOST_CONFLICTS = 1000, 50
Json = dict[str, Any]


def ll1_view(snapshot: Snapshot, is_ambiguous: bool, locate: Callable[[Place], Json]) -> Json | None:
    """`is_ambiguous` is what the search has found so far."""
    grammar = snapshot.document.grammar
    if not sets.masks_fit(grammar):
        return None
    names = [name for name in grammar.rules if name not in grammar.helpers]
    view = table_view(grammar) | {
        "sets": [_sets(grammar, name) for name in names[:_MOST_SETS]],
        "moreSets": max(0, len(names) - _MOST_SETS),
    }
    if view["ll1"]:
        return view | {"conflicts": [], "moreConflicts": 0}
    clashing = list(dict.fromkeys(grammar.productions[index].lhs for _, index in ll1.clashes(grammar)))
    shown = clashing[:_MOST_CONFLICTS]
    return view | {
        "cause": _cause(snapshot, is_ambiguous),
        "conflicts": [conflict for name in shown for conflict in _conflicts(grammar, name, locate)],
        "moreConflicts": len(clashing) - len(shown),
    }


def table_view(grammar: Grammar) -> Json:
    """Its top left corner, if it is large."""
    terminals = [*grammar.terminals[:_MOST_COLUMNS], sets.END]
    visible = (2 << _MOST_COLUMNS) - 1
    rows, crowded = [], 0
    for name, indexes in islice(grammar.rules.items(), _MOST_ROWS):
        cells: dict[str, list[str]] = {}
        for index in indexes:
            for token in sets.members(grammar, ll1.lookahead(grammar, index) & visible):
                if len(cells.setdefault(token, [])) < _MOST_IN_A_CELL:
                    cells[token].append(clipped(grammar.show(grammar.productions[index].rhs)))
                else:
                    crowded += 1
        rows.append({"rule": grammar.show([name]), "cells": cells})
    left_out = {"rules": len(grammar.rules) - _MOST_ROWS, "terminals": len(grammar.terminals) - _MOST_COLUMNS}
    left_out["entries of full cells"] = crowded
    omitted = " and ".join(f"{count:,} more {what}" for what, count in left_out.items() if count > 0)
    return {
        "ll1": ll1.is_ll1(grammar),
        "terminals": list(dict.fromkeys(terminals)),
        "rows": rows,
        "omitted": f"Not shown: {omitted}." if omitted else None,
    }


def _sets(grammar: Grammar, name: str) -> Json:
    return {
        "rule": name,
        "nullable": name in sets.nullable(grammar),
        "first": terminal_set(grammar, sets.first(grammar)[name], _MOST_COLUMNS),
        "follow": terminal_set(grammar, sets.follow(grammar)[name], _MOST_COLUMNS),
    }


def _conflicts(grammar: Grammar, name: str, locate: Callable[[Place], Json]) -> Iterator[Json]:
    """One for each set of a rule's alternatives that the same tokens select."""
    shared = ll1.contested(grammar, name)
    for _ in range(_MOST_CONFLICTS):
        if not shared:
            return
        token, tokens, rivals = shared & -shared, shared, []
        for index in grammar.rules[name]:
            is_selected = bool(ll1.lookahead(grammar, index) & token)
            tokens &= ll1.lookahead(grammar, index) if is_selected else ~ll1.lookahead(grammar, index)
            rivals += [index] * is_selected
        shared &= ~tokens
        choices = [clipped(grammar.show(grammar.productions[i].rhs)) for i in rivals[:_MOST_IN_A_CELL]]
        hidden = len(rivals) - len(choices)
        origin = grammar.origins[rivals[0]]
        yield {
            "rule": origin.rule,
            "range": locate(Place(*origin)),
            "tokens": terminal_set(grammar, tokens, 8),
            "alternatives": choices + [f"… {hidden:,} more"] * bool(hidden),
        }


def _cause(snapshot: Snapshot, is_ambiguous: bool) -> str:
    facts = snapshot.facts
    causes = []
    if is_ambiguous or snapshot.found({code.name for code in catalog.PATTERNS}):
        causes.append("the grammar is ambiguous")
    if names := facts.in_order(facts.left.component.keys() & facts.useful):
        causes.append(f"{listed_code(names)} {'is' if len(names) == 1 else 'are'} left-recursive")
    if causes:
        return f"No amount of lookahead would help: {', and '.join(causes)}."
    return "One token of lookahead does not always pick the alternative."
