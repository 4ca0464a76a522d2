"""Tables, trees and verdicts as plain data, for the side panel and the terminal."""

from __future__ import annotations

from itertools import islice
from typing import Any, Literal

from cfgls.analysis import ll1, sets
from cfgls.analysis.ambiguity import Verdict
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.derivations import derivation
from cfgls.analysis.forest import Parse, parse
from cfgls.analysis.tokens import tokenize
from cfgls.checks.finding import clipped
from cfgls.export.json import digits
from cfgls.export.railroad import railroad_svg
from cfgls.export.trees import tree_svg
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.symbols import EPSILON
from cfgls.syntax.document import Document
from cfgls.syntax.locate import occurrence_at, statement_at

Order = Literal["leftmost", "rightmost"]
_MOST_ROWS, _MOST_COLUMNS, _MOST_IN_A_CELL = 200, 100, 6
_MOST_STEPS, _MOST_EXPECTED = 300, 30


def notation_name(document: Document) -> str:
    return document.format.summary(any(rule.has_groups for rule in document.rules.rules.values()))


def rule_diagram(document: Document, offset: int) -> dict[str, str] | None:
    rules = document.rules.rules
    at, statement = occurrence_at(document, offset), statement_at(document, offset)
    name = at.symbol if at and at.symbol in rules else statement.name if statement else document.rules.start
    return {"rule": name, "svg": railroad_svg(rules[name], rules)} if name in rules else None


def ll1_table(grammar: Grammar) -> dict[str, Any] | None:
    """The table's top left corner, if it is large."""
    if not sets.masks_fit(grammar):
        return None
    terminals = [*grammar.terminals[:_MOST_COLUMNS], sets.END]
    visible = (2 << _MOST_COLUMNS) - 1
    rows = []
    for name, indexes in islice(grammar.rules.items(), _MOST_ROWS):
        cells: dict[str, list[str]] = {}
        for index in indexes:
            for token in sets.members(grammar, ll1.lookaheads(grammar)[index] & visible):
                if len(cells.setdefault(token, [])) < _MOST_IN_A_CELL:
                    cells[token].append(clipped(grammar.show(grammar.productions[index].rhs)))
        rows.append({"rule": grammar.show([name]), "cells": cells})
    left_out = {"rules": len(grammar.rules) - _MOST_ROWS, "terminals": len(grammar.terminals) - _MOST_COLUMNS}
    omitted = " and ".join(f"{count:,} more {what}" for what, count in left_out.items() if count > 0)
    return {
        "ll1": ll1.is_ll1(grammar),
        "terminals": list(dict.fromkeys(terminals)),
        "rows": rows,
        "omitted": f"Not shown: {omitted}." if omitted else None,
    }


def parse_summary(grammar: Grammar, tokens: list[str], parsed: Parse) -> str:
    if parsed.accepted:
        count = "infinitely many" if parsed.count == "infinite" else digits(parsed.count)
        return f"Accepted, with {count} parse tree{'' if parsed.count == 1 else 's'}"
    position = parsed.position or 0
    where = f"token {position + 1}, {tokens[position]}" if position < len(tokens) else "the end of the input"
    names = ["(end of input)" if t == sets.END and t not in grammar.terminals else t for t in parsed.expected]
    more = f" and {len(names) - _MOST_EXPECTED:,} more" if len(names) > _MOST_EXPECTED else ""
    choices = " or ".join(names) if len(names) < 3 else "one of " + " ".join(names[:_MOST_EXPECTED])
    expected = f"expected {choices}{more}"
    return f"Rejected at {where}: {expected if names else 'the grammar derives no sentence'}"


def sentence_view(grammar: Grammar, sentence: str, order: Order, budget: Budget) -> dict[str, Any]:
    tokens = tokenize(grammar, sentence)
    try:
        parsed = parse(grammar, tokens, budget, max_trees=4)
    except OutOfBudget:
        return {
            "accepted": False,
            "summary": "Undecided: the sentence is too long to parse here",
            "trees": [],
            "derivation": [],
        }
    forms = islice(derivation(grammar, parsed.trees[0], order), _MOST_STEPS + 1) if parsed.trees else ()
    steps = [" ".join(form) or EPSILON for form in forms]
    return {
        "accepted": parsed.accepted,
        "summary": parse_summary(grammar, tokens, parsed),
        "trees": [tree_svg(grammar, tree, tokens) for tree in parsed.trees],
        "derivation": [*steps[:_MOST_STEPS], "…"] if len(steps) > _MOST_STEPS else steps,
    }


def verdict_view(grammar: Grammar, verdict: Verdict) -> dict[str, Any]:
    view: dict[str, Any] = {"verdict": verdict.verdict, "reason": verdict.reason}
    for witness in verdict.witnesses[:1]:
        view["sentence"] = " ".join(witness.sentence) or EPSILON
        view["readings"] = list(witness.readings)
        view["trees"] = [tree_svg(grammar, tree) for tree in witness.trees]
    return view
