"""The findings that keep a grammar out of a parser's class."""

from __future__ import annotations

from cfgls.analysis.budget import Budget
from cfgls.checks import catalog
from cfgls.checks.ambiguity.ambiguous_lists import DANGLING
from cfgls.checks.conflicts.candidate_rewrites import PARSERS, Goal
from cfgls.features.reports import Report, reports
from cfgls.workspace.search import search
from cfgls.workspace.snapshot import Snapshot

_ADVICE = {
    "ll1": "Leave it so. The usual way out is a parser that takes the tail whenever it can.",
    "lalr1": "A parser generator shifts here, which gives the tail to the nearest.",
}


def obstacles(snapshot: Snapshot, goal: Goal, budget: Budget) -> list[Report]:
    """The findings that keep a grammar out of a class, the gravest first, whatever the file ignores."""
    unfiltered = snapshot.reporting_all(PARSERS[goal])
    kinds = [code for code in catalog.CODES.values() if code in catalog.OBSTACLES]
    found = [finding for finding in search(unfiltered, budget).findings if finding.code in kinds]
    shown = sorted(reports(unfiltered, found, titles=False), key=lambda r: kinds.index(catalog.CODES[r.code]))
    dangling = {code.name for code in DANGLING}
    return [report._replace(note=_ADVICE[goal] * (report.code in dangling)) for report in shown]
