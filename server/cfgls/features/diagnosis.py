"""All that `check` and an editor's second publication report."""

from __future__ import annotations

from cfgls.analysis.budget import Budget
from cfgls.fixing.conflict_fixes import with_conflict_fixes
from cfgls.workspace.search import Searched, search
from cfgls.workspace.snapshot import Snapshot

# Seconds for writing the witnesses as text, which a search that has used up its budget still gets.
_FOR_TEXTS = 2


def diagnose(snapshot: Snapshot, budget: Budget, *, want_verdict: bool = False) -> Searched:
    """The findings of the searches, with the fixes that take a search too."""
    findings, verdict = search(snapshot, budget, want_verdict=want_verdict)
    if snapshot.parser.has_lexer:
        from cfgls.features.examples import with_texts

        findings = with_texts(snapshot.parser, findings, Budget(_FOR_TEXTS, budget.cancelled))
    return Searched(with_conflict_fixes(snapshot, findings, budget), verdict)
