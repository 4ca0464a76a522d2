"""The safety net: no edit is handed out before it has been read back and checked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cfgls.analysis.budget import Budget, Cancelled, never
from cfgls.checks.conflicts.lr_conflicts import counted
from cfgls.checks.finding import Finding, TextChange
from cfgls.checks.reading.notation import NOTATION
from cfgls.fixing.language_check import check_language
from cfgls.fixing.parser_check import Intent, check_parser
from cfgls.fixing.read_back import read_back
from cfgls.fixing.withheld import Withheld
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.syntax.document import Document
from cfgls.syntax.text.lines import Edit
from cfgls.syntax.tokens import COMMENT
from cfgls.workspace.snapshot import Snapshot

# Seconds for comparing sentences: for one fix, and for all the fixes of a round.
_ONE_CHECK, _ALL_CHECKS = 0.1, 1.0
# The tool's parser is tried on a fixed set of texts, and may take this many times the budget for them.
_PARSER_CHECK = 6


class Applied(NamedTuple):
    edits: list[Edit]
    snapshot: Snapshot
    # How the file's own parser comes to treat some text, which the user must be told beforehand.
    notice: str = ""


def apply_change(
    snapshot: Snapshot,
    change: TextChange,
    fixed: Sequence[Finding] = (),
    drafts: Sequence[Draft] = (),
    cancelled: Cancelled = never,
) -> Applied:
    """The one way for every edit. `fixed` are the findings that it is to remove, and `drafts` its rewrites.

    Raises `Declined` if the edit would do harm here, and `Withheld` if it is not what it was meant to be.
    """
    assert not snapshot.document.provisional
    edits, after = read_back(snapshot, change)
    _check_doubts_gone(after, fixed if change.pins == "same" else ())
    _check_findings_gone(snapshot, after, fixed if change.rules else ())
    _check_no_new_conflicts(snapshot, after)
    if change.is_refactoring or (fixed and all(finding.code.parser == "top-down" for finding in fixed)):
        _check_conflicts_untouched(after, change)
    budget = Budget(min(_ALL_CHECKS, _ONE_CHECK * len(drafts)))
    for done, draft in enumerate(drafts):
        check_language(draft, budget.share(1 / (len(drafts) - done)))
    return Applied(edits, after, _check_parser(snapshot, after, change, fixed, cancelled))


def _check_parser(
    before: Snapshot, after: Snapshot, change: TextChange, fixed: Sequence[Finding], cancelled: Cancelled
) -> str:
    if not before.parser.tool or _code(before.document, after.document) == _code(
        after.document, before.document
    ):
        return ""
    changed = frozenset(change.rules).union(place.rule for finding in fixed for place in finding.causes)
    intent = Intent(changed, renamed=change.renamed)
    if change.is_correction:
        intent = intent._replace(kind="correction")
    elif any(finding.code.name in before.parser.fatal_codes for finding in fixed):
        intent = intent._replace(kind="repair")
    elif change.is_refactoring:
        intent = intent._replace(kind="refactoring")
    # The same edit is tried when it is listed, when it is picked, and on the way to a goal.
    known, key = before.derived(_verdicts), (after.document.text, intent.kind)
    if key not in known:
        budget = Budget(_PARSER_CHECK * before.settings.budget, cancelled)
        try:
            known[key] = check_parser(before.parser, after.parser, intent, budget), ""
        except Declined as error:
            if cancelled():
                raise
            known[key] = "", str(error)
    notice, objection = known[key]
    if objection:
        raise Declined(objection)
    return notice


def _verdicts(snapshot: Snapshot) -> dict[tuple[str, str], tuple[str, str]]:
    return {}


def _code(document: Document, other: Document) -> list[str]:
    """The words outside comments, in the blocks that another version does not share."""
    words, shared = [], set(other.blocks)
    for block in (block for block in document.blocks if block not in shared):
        text = block.text
        for kind, start, end in reversed(block.syntax.tokens.trivia):
            text = f"{text[:start]} {text[end:]}" if kind == COMMENT else text
        words += text.split()
    return words


def _check_doubts_gone(after: Snapshot, fixed: Sequence[Finding]) -> None:
    """A doubt's key is the pin that confirms it."""
    for doubt in after.document.doubts:
        if any(finding.code is NOTATION and finding.key == doubt.kept.pins for finding in fixed):
            raise Withheld("the doubt would remain")


def _check_findings_gone(before: Snapshot, after: Snapshot, fixed: Sequence[Finding]) -> None:
    """A rule can have the same finding several times, and then it must have fewer."""
    codes = {finding.code.name for finding in fixed}
    rules = {finding.rule for finding in fixed if finding.rule in after.facts.rules}

    def counts(snapshot: Snapshot) -> Counter[object]:
        return Counter((own.code, own.rule, own.key) for own in snapshot.found_in(codes, rules))

    left = counts(after)
    remaining = [own for own in fixed if (own.code, own.rule, own.key) in left]
    had = counts(before) if remaining else left
    for own in remaining:
        if left[own.code, own.rule, own.key] >= had[own.code, own.rule, own.key]:
            raise Withheld(f"{as_code(str(own.rule))} would still have its {own.code.name}")


def _check_conflicts_untouched(after: Snapshot, change: TextChange) -> None:
    """How a parser settles an open conflict depends on the order and the form of its rules.

    No set of texts is sure to show that, so an edit that is not aimed at conflicts keeps away from them.
    """
    if not (after.parser.shifts_by_default or after.parser.names_nodes):
        return
    from cfgls.analysis.conflicts.causes import Causes
    from cfgls.checks.conflicts.precedence import table_of

    budget = Budget(after.settings.budget)
    if not (table := table_of(after.document, budget)):
        raise Declined(f"{after.parser.tool}'s conflicts could not be found within the budget")
    causes = Causes(table, budget)
    for conflict in table.conflicts:
        rivals = causes.shifted(conflict) if conflict.rival is None else [conflict.rival]
        for index in (conflict.production, *rivals):
            if (rule := table.whole.origins[table.indexes[index]].rule) in change.rules:
                raise Declined(
                    f"{as_code(rule)} would have a conflict, "
                    f"which {after.parser.tool} might settle another way"
                )


def _check_no_new_conflicts(before: Snapshot, after: Snapshot) -> None:
    """The file's own tool must not get a kind of conflict that it did not have."""
    tool = before.parser.tool
    if tool and before.settings.parser == "bottom-up":
        from cfgls.checks.conflicts.precedence import is_as_expected, table_of

        old, new = (table_of(own.document, Budget(before.settings.budget)) for own in (before, after))
        if old and new and is_as_expected(before.document, old) and not is_as_expected(after.document, new):
            raise Declined(f"{tool} would find {counted(*new.counts)} in the result")
        if old and new and new.counts.reduce_reduce > old.counts.reduce_reduce == 0:
            raise Declined(f"{tool} would find a reduce/reduce conflict in the result")
