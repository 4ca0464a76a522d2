"""What stays as it was while someone types: the reading of the finished rules, and the findings on them."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from cfgls.features.reports import Report
from cfgls.features.unfinished import open_rule
from cfgls.syntax.document import Document
from cfgls.syntax.reader import read
from cfgls.syntax.text.lines import Edit, Span, difference
from cfgls.workspace.snapshot import Snapshot


def keeps_its_reading(kept: Snapshot, afresh: Document, caret: int | None) -> bool:
    """Whether only the rule that is being typed speaks for reading the others in a new way."""
    document, rule = kept.document, open_rule(kept, caret)
    if not rule:
        return False
    finished = document.homes.keys() - {statement.name for statement in rule.block.statements}
    if _reads_alike(document, afresh, finished):
        return False
    rest = read(document.text[: rule.span.start] + document.text[rule.span.end :], document)
    return _reads_alike(document, rest, finished)


def _reads_alike(kept: Document, other: Document, names: set[str]) -> bool:
    """With the same rules, and no new doubt about them."""
    return _agree(kept, other, names) and names.isdisjoint(other.in_doubt.keys() - kept.in_doubt.keys())


def _agree(one: Document, other: Document, names: Collection[str]) -> bool:
    ours, theirs = one.rules.rules, other.rules.rules
    return all(
        name in theirs and ours[name].alternatives == theirs[name].alternatives
        for name in names
        if name in ours
    )


def untouched(old: Document, reports: Sequence[Report], new: Document) -> list[Report]:
    """The reports on rules that an edit left alone, at their new places."""
    if not reports or old.reading.format != new.reading.format:
        return []
    edit, rules = difference(old.text, new.text), new.rules.rules
    moved = filter(None, (_moved(report, edit) for report in reports))
    return [report for report in moved if report.rule in rules and _agree(old, new, [str(report.rule)])]


def merged(fresh: Sequence[Report], searched: Sequence[Report]) -> list[Report]:
    """Of a finding that is in both, the search's version has the example."""
    older = {(report.code, report.span, report.message): report for report in searched}
    reports = [older.pop((report.code, report.span, report.message), report) for report in fresh]
    return [*reports, *older.values()]


def _moved(report: Report, edit: Edit) -> Report | None:
    def moved(span: Span) -> Span | None:
        if edit.end <= span.start:
            return span.shifted(len(edit.text) - (edit.end - edit.start))
        return span if span.end <= edit.start else None

    related = tuple((place, message) for span, message in report.related if (place := moved(span)))
    span = moved(report.span)
    return report._replace(span=span, related=related) if span else None
