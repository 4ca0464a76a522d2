"""The fixes of `lr-conflict`, each of which takes a search of its own."""

from __future__ import annotations

from cfgls.analysis.budget import Budget
from cfgls.checks.conflicts.lr_conflicts import ConflictKey
from cfgls.checks.finding import Finding, Fix
from cfgls.fixing.guard import guard_of
from cfgls.grammar.wording import clipped
from cfgls.workspace.snapshot import Snapshot

_MOST_SEARCHES = 8


def with_conflict_fixes(snapshot: Snapshot, findings: list[Finding], budget: Budget) -> list[Finding]:
    findings = list(findings)
    conflicts = [index for index, finding in enumerate(findings) if isinstance(finding.key, ConflictKey)]
    for index in conflicts[:_MOST_SEARCHES]:
        finding, share = findings[index], budget.share(0.5)
        fixed = snapshot.guarded("lr-conflict", lambda: [_with_fix(snapshot, finding, share)])  # noqa: B023
        findings[index] = fixed[0] if fixed else finding
    return findings


def _with_fix(snapshot: Snapshot, finding: Finding, budget: Budget) -> Finding:
    from cfgls.fixing.class_search import route_to

    assert isinstance(finding.key, ConflictKey)
    rules = snapshot.facts.in_order(finding.key.rules)
    if reason := guard_of(snapshot).reason(rules):
        return finding._replace(note=f"{finding.note}\nNo fix is offered, since {reason}.")
    if snapshot.document.ban or snapshot.document.rules.weighted:
        return finding
    if not (steps := route_to(snapshot, "lalr1", budget, rules).steps):
        return finding
    title = ", then ".join([steps[0], *(step[0].lower() + step[1:] for step in steps[1:])])
    return finding._replace(fixes=[Fix(clipped(title, 200), "manual", searched=rules)])
