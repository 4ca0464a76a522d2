"""`cfgls analyze`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from cfgls.analysis import sets
from cfgls.analysis.ambiguity import decide
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.lexical.token_rules import lexical_rules
from cfgls.analysis.precedence.ladders import describe as describe_ladder
from cfgls.analysis.precedence.ladders import operator_levels
from cfgls.analysis.tables import ll1
from cfgls.analysis.tables.actions import NAMES, Counts, classes, lalr_table
from cfgls.checks.conflicts.lr_conflicts import counted
from cfgls.cli.inputs import caveat_record, load_grammar
from cfgls.cli.tables import aligned, fits, section, show_lr_table
from cfgls.cli.terminal import Unusable, progress, say
from cfgls.export.json import json_text
from cfgls.features.hover import terminal_set
from cfgls.features.ll1_table import table_view
from cfgls.features.lr_tables import Unavailable, item_sets
from cfgls.features.lr_tables import table_view as lr_table_view
from cfgls.features.parse_trees import notation_name
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.wording import clipped, plural
from cfgls.workspace.snapshot import Snapshot

# More would fill the screen.
_MOST_TERMINALS = 60
_ANSWERS = {True: "yes", False: "no", None: "not decided within the budget"}


def run_analyze(arguments: Namespace) -> int:
    snapshot = load_grammar(arguments.file, arguments)
    if arguments.why:
        from cfgls.cli.why import show_why, why_record

        if arguments.format == "json":
            print(
                json_text({"notation": snapshot.document.format.pins(), "why": why_record(snapshot.document)})
            )
        else:
            show_why(snapshot.document, notation_name(snapshot.document))
        return 0
    if not snapshot.facts.masks_fit:
        raise Unusable(
            f"{arguments.file}: too-large: FIRST and FOLLOW of so many terminals do not fit in memory"
        )
    grammar, budget, kind = snapshot.document.grammar, Budget(snapshot.settings.budget), arguments.table
    with progress(arguments.file) as stage:
        stage("building the automata")
        try:
            view = lr_table_view(item_sets(grammar, kind, budget)) if kind not in (None, "ll1") else None
        except Unavailable as error:
            raise Unusable(f"{arguments.file}: {error}") from error
        found = (
            _classes(snapshot, Budget(snapshot.settings.budget))
            if arguments.format == "json" or not kind
            else {}
        )
    if arguments.format == "json":
        tables = {"states": view["states"], "productions": view["productions"]} if view else {}
        tables |= {"table": table_view(grammar)} if kind == "ll1" else {}
        print(json_text(_record(snapshot) | found | tables))
    elif view:
        show_lr_table(view)
    elif kind:
        say(f"LL(1): {_ANSWERS[ll1.is_ll1(grammar)]}")
        _show_ll1_table(grammar)
    else:
        _show(snapshot, found)
    if kind and snapshot.caveats.text and arguments.format == "text":
        say(f"\nTake care: {snapshot.caveats.text}.")
    return 0


def _classes(snapshot: Snapshot, budget: Budget) -> dict[str, Any]:
    grammar = snapshot.document.grammar
    found: dict[str, Any] = {str(kind): fits for kind, fits in classes(grammar, budget.share(0.7)).items()}
    # No ambiguous grammar is LR(1), and a witness can be had where the automaton cannot.
    if None in found.values() and decide(grammar, budget).witnesses:
        found = dict.fromkeys(found, False)
    try:
        table = lalr_table(grammar, Budget(0))
    except OutOfBudget:
        return found | {"conflicts": None}
    return found | {"conflicts": (table.counts if table else Counts(0, 0))._asdict()}


def _precedence(snapshot: Snapshot) -> list[str]:
    ladders = operator_levels(snapshot.document.grammar)
    # Each ladder has a tightest level of its own, so with several it matters which one is meant.
    return [
        f"In {ladder[0].rule}: " * (len(ladders) > 1) + line
        for ladder in ladders
        for line in describe_ladder(ladder)
    ]


def _record(snapshot: Snapshot) -> dict[str, Any]:
    grammar, facts = snapshot.document.grammar, snapshot.facts
    first, follow = sets.first(grammar), sets.follow(grammar)
    return {
        "start": grammar.start or None,
        "nullable": facts.in_order(facts.nullable),
        "left_recursive": facts.in_order(facts.left.component),
        "first": {name: sorted(sets.members(grammar, first[name])) for name in facts.rules},
        "follow": {name: sorted(set(sets.members(grammar, follow[name]))) for name in facts.rules},
        "ll1": ll1.is_ll1(grammar),
        "notation": dict(snapshot.document.format.pins()),
        "precedence": _precedence(snapshot),
        "lexical": dict(lexical_rules(grammar)),
    } | caveat_record(snapshot)


def _show(snapshot: Snapshot, found: dict[str, Any]) -> None:
    grammar, facts = snapshot.document.grammar, snapshot.facts
    counts = f"{plural(len(facts.rules), 'rule')}, {plural(len(grammar.terminals), 'terminal')}"
    say(f"{counts}, start symbol {grammar.start or 'none'}, read as {notation_name(snapshot.document)}")
    but = f", but {snapshot.caveats.text}" * bool(snapshot.caveats.text)
    for kind, fit in ((kind, found.get(kind, ll1.is_ll1(grammar))) for kind in NAMES):
        say(f"{NAMES[kind]}: {_ANSWERS[fit]}{but}")
    if found["conflicts"] and not found["lalr1"]:
        say(f"LALR(1) has {counted(**found['conflicts'])}{', after precedence' * bool(grammar.levels)}")
    say(f"Left-recursive: {clipped(' '.join(facts.in_order(facts.left.component)), 1000) or 'none'}")
    rows = [
        [name, _ANSWERS[name in facts.nullable]]
        + [
            terminal_set(grammar, masks[name], _MOST_TERMINALS)
            for masks in (sets.first(grammar), sets.follow(grammar))
        ]
        for name in facts.rules
    ]
    section("Sets", aligned([["rule", "nullable", "FIRST", "FOLLOW"], *rows]))
    _show_ll1_table(grammar)
    section("Precedence", aligned([[line] for line in _precedence(snapshot)]))
    section(
        "Lexical rules, and the regular expression that could replace each",
        aligned(list(lexical_rules(grammar).items())),
    )


def _show_ll1_table(grammar: Grammar) -> None:
    table = table_view(grammar)
    section("LL(1) table (! marks a conflict)", aligned(_table_rows(table)))
    if table["omitted"]:
        say(f"  {table['omitted']}")


def _table_rows(table: dict[str, Any]) -> list[list[str]]:
    """A grid if it fits, else a line for each cell."""

    def cell(choices: list[str]) -> str:
        return "! " * (len(choices) > 1) + " | ".join(choices)

    tokens = table["terminals"]
    grid = [
        ["", *tokens],
        *([row["rule"], *(cell(row["cells"].get(t, [])) for t in tokens)] for row in table["rows"]),
    ]
    if fits(aligned(grid)):
        return grid
    lines = []
    for row in table["rows"]:
        by_choice: dict[str, list[str]] = {}
        for token, choices in row["cells"].items():
            by_choice.setdefault(cell(choices), []).append(token)
        lines += [
            [row["rule"], f"on {' '.join(found)}", f"→ {choice}"] for choice, found in by_choice.items()
        ]
    return lines
