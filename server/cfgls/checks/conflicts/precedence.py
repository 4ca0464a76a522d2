"""The findings of a grammar for a bottom-up parser, where precedence has its say."""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.conflicts.causes import Causes
from cfgls.analysis.tables.actions import Table, lalr_table
from cfgls.checks.ambiguity.witnesses import AMBIGUITY
from cfgls.checks.conflicts import lr_conflicts
from cfgls.checks.conflicts.lr_conflicts import LR_CONFLICT, ConflictKey, counted
from cfgls.checks.finding import Context, Finding
from cfgls.checks.productions import Productions
from cfgls.grammar.rules import Place
from cfgls.syntax.document import Document


def table_of(document: Document, budget: Budget) -> Table | None:
    try:
        return lalr_table(document.grammar, budget)
    except OutOfBudget:
        return None


def is_as_expected(document: Document, table: Table) -> bool:
    return table.counts == (document.rules.precedence.expected or (0, 0))


def unsettled(context: Context, findings: Sequence[Finding], budget: Budget) -> list[Finding]:
    """The ambiguous patterns that precedence leaves wholly open.

    Of one that it settles in part, the conflicts tell.
    """
    table = table_of(context.document, budget) if findings else None
    if not table or is_as_expected(context.document, table):
        return []
    productions, causes = Productions(context.document.grammar), Causes(table, budget)
    settled = {table.indexes[conflict.production] for conflict in table.settled}
    involved = {
        table.indexes[index]
        for own in table.conflicts
        for index in (own.production, own.rival, *causes.shifted(own))
        if index is not None
    }
    owned = ((finding, productions.of(finding.causes)) for finding in findings)
    found = [finding for finding, own in owned if own & involved and not own & settled]
    if not context.parser.declares_precedence:
        return found
    from cfgls.checks.conflicts.declarations import with_declarations

    return [
        own if any(fix.edits for fix in own.fixes) else with_declarations(context, own, table)
        for own in found
    ]


def conflicts(
    context: Context, productions: Productions, explained: set[int], is_unambiguous: bool, budget: Budget
) -> list[Finding]:
    start = Place(context.document.rules.start)
    try:
        table = lalr_table(context.document.grammar, budget)
    except OutOfBudget:
        message = (
            "The LALR(1) automaton is too large to build within the budget, so its conflicts are not known"
        )
        return [] if explained or budget.cancelled() else [Finding(LR_CONFLICT, start, message)]
    if not table or is_as_expected(context.document, table):
        return []
    found = list(
        lr_conflicts.findings(
            table, productions, explained, is_unambiguous, context.parser.tool, budget.share(0.7)
        )
    )
    if not context.parser.merges_states:
        found = [finding for finding in found if not _has_nature(finding, "merging")]
    if expected := context.document.rules.precedence.expected:
        message = f"%expect accepts {counted(*expected)}, but the grammar has {counted(*table.counts)}"
        found.append(
            Finding(LR_CONFLICT, next(context.document.declarations("expect", "expect-rr")).span, message)
        )
    if LR_CONFLICT.name in context.active:
        return found
    return [finding._replace(code=AMBIGUITY) for finding in found if _has_nature(finding, "ambiguous")]


def _has_nature(finding: Finding, nature: str) -> bool:
    return isinstance(finding.key, ConflictKey) and finding.key.nature == nature
