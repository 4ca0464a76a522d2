"""All that `check` and an editor's second publication report."""

from __future__ import annotations

from cfgls.analysis.budget import Budget
from cfgls.fixing.conflict_fixes import with_conflict_fixes
from cfgls.workspace.search import Searched, search
from cfgls.workspace.snapshot import Snapshot


def diagnose(snapshot: Snapshot, budget: Budget, *, want_verdict: bool = False) -> Searched:
    """The findings of the searches, with the fixes that take a search too."""
    findings, verdict = search(snapshot, budget, want_verdict=want_verdict)
    return Searched(with_conflict_fixes(snapshot, findings, budget), verdict)
