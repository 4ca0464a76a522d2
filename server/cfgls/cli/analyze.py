"""`cfgls analyze`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable, Sequence
from typing import Any

from cfgls.analysis.ambiguity import decide
from cfgls.analysis.budget import Budget
from cfgls.analysis.lexical.token_rules import lexical_rules
from cfgls.analysis.precedence.ladders import describe as describe_ladder
from cfgls.analysis.precedence.ladders import operator_levels
from cfgls.analysis.tables import ll1, sets
from cfgls.analysis.tables.lalr import is_lalr1
from cfgls.checks.finding import clipped
from cfgls.cli.inputs import caveat_record, load_grammar
from cfgls.cli.terminal import Unusable, painter, plural, progress, say
from cfgls.export.json import json_text
from cfgls.ide.hover import terminal_set
from cfgls.ide.lookahead import table_view
from cfgls.ide.snapshot import Snapshot
from cfgls.ide.views import notation_name
from cfgls.syntax.text.width import width

_MOST_TERMINALS = 60
_WIDEST_GRID = 120
_ANSWERS = {True: "yes", False: "no", None: "not decided within the budget"}


def run_analyze(arguments: Namespace) -> int:
    snapshot = load_grammar(arguments.file, arguments)
    if not snapshot.facts.masks_fit:
        raise Unusable(
            f"{arguments.file}: too-large: FIRST and FOLLOW of so many terminals do not fit in memory"
        )
    with progress(arguments.file) as stage:
        stage("building the LALR(1) automaton")
        grammar, budget = snapshot.document.grammar, Budget(snapshot.settings.budget)
        lalr1 = is_lalr1(grammar, budget.share(0.7))
        # No ambiguous grammar is LALR(1), and a witness can be had where the automaton cannot.
        if lalr1 is None and decide(grammar, budget).witnesses:
            lalr1 = False
    if arguments.format == "json":
        print(json_text(_record(snapshot, lalr1)))
    else:
        _show(snapshot, lalr1)
    return 0


def _precedence(snapshot: Snapshot) -> list[str]:
    ladders = operator_levels(snapshot.document.grammar)
    # Each ladder has a tightest level of its own, so with several it matters which one is meant.
    return [
        f"In {ladder[0].rule}: " * (len(ladders) > 1) + line
        for ladder in ladders
        for line in describe_ladder(ladder)
    ]


def _record(snapshot: Snapshot, lalr1: bool | None) -> dict[str, Any]:
    grammar, facts = snapshot.document.grammar, snapshot.facts
    first, follow = sets.first(grammar), sets.follow(grammar)
    return {
        "start": grammar.start or None,
        "nullable": facts.in_order(facts.nullable),
        "left_recursive": facts.in_order(facts.left.component),
        "first": {name: sorted(sets.members(grammar, first[name])) for name in facts.rules},
        "follow": {name: sorted(set(sets.members(grammar, follow[name]))) for name in facts.rules},
        "ll1": ll1.is_ll1(grammar),
        "lalr1": lalr1,
        "notation": dict(snapshot.document.format.pins()),
        "precedence": _precedence(snapshot),
        "lexical": dict(lexical_rules(grammar)),
    } | caveat_record(snapshot)


def _show(snapshot: Snapshot, lalr1: bool | None) -> None:
    grammar, facts, paint = snapshot.document.grammar, snapshot.facts, painter()

    def section(title: str, rows: Sequence[Sequence[str]]) -> None:
        if rows:
            print(f"\n{paint('bold', title)}")
            say("\n".join(_aligned(rows)))

    counts = f"{plural(len(facts.rules), 'rule')}, {plural(len(grammar.terminals), 'terminal')}"
    say(f"{counts}, start symbol {grammar.start or 'none'}, read as {notation_name(snapshot.document)}")
    but = f", but {snapshot.guard.caveat}" * bool(snapshot.guard.caveat)
    say(f"LL(1): {_ANSWERS[ll1.is_ll1(grammar)]}{but}\nLALR(1): {_ANSWERS[lalr1]}{but}")
    say(f"Left-recursive: {clipped(' '.join(facts.in_order(facts.left.component)), 1000) or 'none'}")
    rows = [
        [name, _ANSWERS[name in facts.nullable]]
        + [
            terminal_set(grammar, masks[name], _MOST_TERMINALS)
            for masks in (sets.first(grammar), sets.follow(grammar))
        ]
        for name in facts.rules
    ]
    section("Sets", [["rule", "nullable", "FIRST", "FOLLOW"], *rows])
    table = table_view(grammar)
    assert table
    section("LL(1) table (! marks a conflict)", _table_rows(table))
    if table["omitted"]:
        say(f"  {table['omitted']}")
    section("Precedence", [[line] for line in _precedence(snapshot)])
    section(
        "Lexical rules, and the regular expression that could replace each",
        list(lexical_rules(grammar).items()),
    )


def _table_rows(table: dict[str, Any]) -> list[list[str]]:
    """A grid if it fits, else a line for each cell."""

    def cell(choices: list[str]) -> str:
        return "! " * (len(choices) > 1) + " | ".join(choices)

    tokens = table["terminals"]
    grid = [
        ["", *tokens],
        *([row["rule"], *(cell(row["cells"].get(t, [])) for t in tokens)] for row in table["rows"]),
    ]
    if max(map(len, _aligned(grid))) <= _WIDEST_GRID:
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


def _aligned(rows: Sequence[Sequence[str]]) -> Iterable[str]:
    widths = [min(40, max(map(width, column))) for column in zip(*rows, strict=True)]
    for row in rows:
        yield (
            "  "
            + "   ".join(
                text + " " * (most - width(text)) for text, most in zip(row, widths, strict=True)
            ).rstrip()
        )
