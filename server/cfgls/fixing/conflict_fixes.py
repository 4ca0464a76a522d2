"""The fixes of `lr-conflict`, each of which takes a search of its own."""

from __future__ import annotations

from functools import partial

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
    from cfgls.fixing.apply import apply_drafts
    from cfgls.fixing.class_search import route_to
    from cfgls.fixing.grammar_class import harm_of
    from cfgls.fixing.offers import titled

    assert isinstance(finding.key, ConflictKey)
    rules = snapshot.facts.in_order(finding.key.rules)
    if reason := guard_of(snapshot).reason(rules):
        return finding._replace(note=f"{finding.note}\nNo fix is offered, since {reason}.")
    if snapshot.document.ban or snapshot.document.rules.weighted:
        return finding
    route = route_to(snapshot, "lalr1", budget, rules, harm=partial(harm_of, snapshot, True, budget))
    if not (steps := route.steps):
        reason = next(iter(route.refused.values()), "")
        return (
            finding._replace(note=f"{finding.note}\nNo fix is offered, since {reason}.")
            if reason
            else finding
        )
    title = clipped(", then ".join([steps[0], *(step[0].lower() + step[1:] for step in steps[1:])]), 200)
    notice = apply_drafts(snapshot, [route.draft]).notice if snapshot.parser.has_trees else ""
    return finding._replace(fixes=[Fix(titled(title, notice), "manual", searched=rules)])
