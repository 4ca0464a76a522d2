"""Findings with their places in the text, as both the terminal and the editor show them."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import nsmallest
from typing import NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.checks.catalog import CODES
from cfgls.checks.finding import Finding, Severity
from cfgls.checks.reading.notation import SYNTAX_ERROR
from cfgls.fixing.guard import guard_of
from cfgls.grammar.rules import Place
from cfgls.syntax.locate import Locator
from cfgls.syntax.text.lines import Span
from cfgls.workspace.snapshot import Snapshot

_EIGHT_BITS = ("cp1252", "latin-1")
_IMPORTANCE = {code: index for index, code in enumerate(CODES)}


class Report(NamedTuple):
    span: Span
    code: str
    severity: Severity
    message: str
    note: str
    rule: str | None
    related: tuple[tuple[Span, str], ...]
    fixes: tuple[str, ...]
    # The title and the rules of a fix that took a search, which an editor's menu cannot make again.
    searched: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        """The message and the note together."""
        stop = "" if self.message.endswith("?") else "."
        return f"{self.message}{stop} {self.note}" if self.note else self.message


def span_of(locator: Locator, where: Place | Span) -> Span:
    return where if isinstance(where, Span) else locator.span(where)


def _reservation(snapshot: Snapshot, finding: Finding) -> str:
    """Why a finding has no fix here, or may not be the whole truth."""
    guard, where = guard_of(snapshot), finding.where
    obstacles = list(map(guard.obstacle, finding.fixes))
    if obstacles and all(obstacles):
        return f"No fix is offered, since {obstacles[0]}."
    if snapshot.rests_on_a_doubt(finding):
        return "This rests on a reading that is in doubt."
    if finding.code is SYNTAX_ERROR and isinstance(where, Span) and snapshot.encoding.codec in _EIGHT_BITS:
        legible = snapshot.document.text[slice(*where)].isascii()
        return "" if legible else "The file is read as Windows-1252. If that is wrong, save it as UTF-8."
    return ""


def _joined(note: str, more: str) -> str:
    """A note of several lines may end in a reading, which must keep its line to itself."""
    return ("\n" if "\n" in note else " ").join(filter(None, (note, more)))


def _titles(snapshot: Snapshot, finding: Finding, budget: Budget) -> tuple[tuple[str, ...], str]:
    """Of the fixes on offer. If the file's own parser rules them all out, also a sentence that says why."""
    titles, obstacles = list[str](), list[str]()
    for fix in guard_of(snapshot).fixes(finding):
        if not snapshot.parser.tool or fix.searched:
            titles.append(fix.title_in(snapshot.context))
        elif budget.spent():
            obstacles.append("the budget ran out before it was tried on the parser")
        else:
            from cfgls.fixing.apply import Task
            from cfgls.fixing.offers import offer

            tried = offer(snapshot, Task(fix, [finding]))
            (obstacles if tried.obstacle else titles).append(tried.obstacle or tried.title)
    return tuple(titles), f"No fix is offered, since {obstacles[0]}." if obstacles and not titles else ""


def reports(snapshot: Snapshot, findings: Iterable[Finding], *, titles: bool = True) -> list[Report]:
    """In the order of the text."""
    locator, spoken = Locator(snapshot.document), snapshot.document.links.spoken
    found, budget = [], Budget(snapshot.settings.budget)
    for finding in findings:
        offered, obstacle = _titles(snapshot, finding, budget) if titles else ((), "")
        found.append(
            Report(
                span_of(locator, finding.where),
                finding.code.name,
                finding.code.severity,
                spoken(finding.message),
                spoken(_joined(finding.note, obstacle or _reservation(snapshot, finding))),
                finding.rule,
                tuple([(span_of(locator, where), spoken(message)) for where, message in finding.related]),
                offered,
                next(((str(fix.title), *fix.searched) for fix in finding.fixes if fix.searched), ()),
            )
        )
    return sorted(found, key=lambda report: (report.span.start, _IMPORTANCE[report.code], report))


def most_important(snapshot: Snapshot, findings: list[Finding]) -> tuple[list[Report], int]:
    """As many as an editor should get, the most important first, and how many are left out."""
    limit, order = snapshot.settings.max_findings, snapshot.facts.order

    def rank(finding: Finding) -> tuple[int, tuple[int, ...]]:
        where = finding.where
        return (-1, tuple(where)) if isinstance(where, Span) else (order[where.rule], where.path)

    by_code: dict[str, list[Finding]] = {code: [] for code in CODES}
    for finding in findings:
        by_code[finding.code.name].append(finding)
    chosen: list[Finding] = []
    for found in by_code.values():
        chosen += nsmallest(limit - len(chosen), found, key=rank)
    shown = sorted(reports(snapshot, chosen, titles=False), key=lambda report: _IMPORTANCE[report.code])
    return shown, len(findings) - len(chosen)
