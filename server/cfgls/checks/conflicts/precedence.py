"""The findings of a grammar for a bottom-up parser, where precedence has its say."""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.conflicts.causes import Causes
from cfgls.analysis.tables.actions import Table, lalr_table
from cfgls.checks.ambiguity.witnesses import AMBIGUITY, Productions
from cfgls.checks.conflicts import lr_conflicts
from cfgls.checks.conflicts.lr_conflicts import LR_CONFLICT, counted
from cfgls.checks.finding import Finding, Fix
from cfgls.grammar.rules import Place
from cfgls.grammar.wording import clipped
from cfgls.workspace.snapshot import Snapshot

# Each fix takes a search of its own.
_MOST_CURED = 8


def table_of(snapshot: Snapshot, budget: Budget) -> Table | None:
    try:
        return lalr_table(snapshot.document.grammar, budget)
    except OutOfBudget:
        return None


def is_as_expected(snapshot: Snapshot, table: Table) -> bool:
    return table.counts == (snapshot.document.rules.precedence.expected or (0, 0))


def unsettled(snapshot: Snapshot, findings: Sequence[Finding], budget: Budget) -> list[Finding]:
    """The ambiguous patterns that precedence leaves wholly open.

    Of one that it settles in part, the conflicts tell.
    """
    table = table_of(snapshot, budget) if findings else None
    if not table or is_as_expected(snapshot, table):
        return []
    productions, causes = Productions(snapshot.document.grammar), Causes(table, budget)
    settled = {table.indexes[conflict.production] for conflict in table.settled}
    involved = {
        table.indexes[index]
        for own in table.conflicts
        for index in (own.production, own.rival, *causes.shifted(own))
        if index is not None
    }
    owned = ((finding, productions.of(finding.causes)) for finding in findings)
    found = [finding for finding, own in owned if own & involved and not own & settled]
    if not snapshot.tool.declares_precedence:
        return found
    from cfgls.checks.conflicts.declarations import with_declarations

    return [
        own if any(fix.edits for fix in own.fixes) else with_declarations(snapshot, own, table)
        for own in found
    ]


def conflicts(
    snapshot: Snapshot, productions: Productions, explained: set[int], is_unambiguous: bool, budget: Budget
) -> list[Finding]:
    start = Place(snapshot.document.rules.start)
    try:
        table = lalr_table(snapshot.document.grammar, budget)
    except OutOfBudget:
        message = (
            "The LALR(1) automaton is too large to build within the budget, so its conflicts are not known"
        )
        return [] if explained or budget.cancelled() else [Finding(LR_CONFLICT, start, message)]
    if not table or is_as_expected(snapshot, table):
        return []
    found = list(
        lr_conflicts.findings(
            table, productions, explained, is_unambiguous, snapshot.tool.name, budget.share(0.7)
        )
    )
    if any(
        words[:1] == ("lr.type",) and "lalr" not in "".join(words)
        for _, words, _ in snapshot.document.declarations("define")
    ):
        # IELR and canonical LR do not merge states where that matters.
        found = [
            finding
            for finding in found
            if not (isinstance(finding.key, tuple) and finding.key[1] == "merging")
        ]
    found[:_MOST_CURED] = [
        _with_cure(snapshot, finding, budget.share(0.5)) for finding in found[:_MOST_CURED]
    ]
    if expected := snapshot.document.rules.precedence.expected:
        message = f"%expect accepts {counted(*expected)}, but the grammar has {counted(*table.counts)}"
        found.append(
            Finding(LR_CONFLICT, next(snapshot.document.declarations("expect", "expect-rr")).span, message)
        )
    if LR_CONFLICT.name in snapshot.context.active:
        return found
    return [
        finding._replace(code=AMBIGUITY)
        for finding in found
        if isinstance(finding.key, tuple) and finding.key[1] == "ambiguous"
    ]


def _with_cure(snapshot: Snapshot, finding: Finding, budget: Budget) -> Finding:
    from cfgls.fixing.class_search import route_to

    assert isinstance(finding.key, tuple)
    rules = snapshot.facts.in_order(finding.key[0])
    if reason := snapshot.guard.reason(rules):
        return finding._replace(note=f"{finding.note}\nNo fix is offered, since {reason}.")
    is_free = not (snapshot.document.ban or snapshot.document.rules.weighted)
    steps = route_to(snapshot, "lalr1", budget, rules).steps if is_free else ()
    title = ", then ".join([*steps[:1], *(step[0].lower() + step[1:] for step in steps[1:])])
    return finding._replace(fixes=[Fix(clipped(title, 200), "manual", searched=rules)]) if steps else finding
