"""The findings that take a search: witnesses, ambiguities and LL(1) conflicts."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.checks import catalog
from cfgls.checks.ambiguity import witnesses
from cfgls.checks.ambiguity.witnesses import AMBIGUITY
from cfgls.checks.conflicts import ll1_conflicts
from cfgls.checks.conflicts.common_prefix import COMMON_PREFIX
from cfgls.checks.conflicts.list_separator import SEPARATOR
from cfgls.checks.conflicts.ll1_conflicts import LL1_CONFLICT
from cfgls.checks.conflicts.lr_conflicts import LR_CONFLICT
from cfgls.checks.finding import Finding
from cfgls.checks.productions import Productions
from cfgls.grammar.wording import as_code
from cfgls.workspace.snapshot import Snapshot

if TYPE_CHECKING:
    from cfgls.analysis.ambiguity import Verdict

_PATTERNS = frozenset(code.name for code in catalog.PATTERNS)
# A search needs the grammar several times over in memory.
_MOST_SYMBOLS = 800_000


class Searched(NamedTuple):
    # All that is reported, the structural findings too.
    findings: list[Finding]
    verdict: Verdict | None = None


def search(snapshot: Snapshot, budget: Budget, *, want_verdict: bool = False) -> Searched:
    """Witnesses for the patterns, then other ambiguities, then conflicts.

    Each stage leaves out what an earlier one explains, and leaves part of the budget to the later ones.
    """
    active, findings = snapshot.context.active, snapshot.findings()
    patterns = [finding for finding in findings if finding.code.name in _PATTERNS]
    general = want_verdict or not active.isdisjoint((AMBIGUITY.name, LL1_CONFLICT.name, LR_CONFLICT.name))
    if not snapshot.document.rules.rules or not (patterns or general):
        return Searched(findings)
    if sum(rule.size for rule in snapshot.facts.rules.values()) > _MOST_SYMBOLS:
        return Searched(findings, _too_large())
    productions = Productions(snapshot.document.grammar)
    order = snapshot.facts.order
    patterns.sort(key=lambda finding: (order[str(finding.rule)], finding.where))
    shown = snapshot.guarded(
        "for witnesses", lambda: witnesses.with_witnesses(productions, patterns, budget.share(0.3))
    )
    if shown:
        findings = [finding for finding in findings if finding.code.name not in _PATTERNS] + shown
    if not general:
        return Searched(findings)
    # What a specific code explains stays explained when that code is ignored, but not when it is unselected.
    selected = snapshot.settings.select or frozenset(catalog.CODES)
    known_patterns = (
        [] if snapshot.has_precedence and snapshot.is_settled else snapshot.found(_PATTERNS & selected)
    )
    if snapshot.has_precedence:
        known_patterns = snapshot.unsettled(known_patterns, budget)
    explained = productions.of([place for finding in known_patterns for place in finding.causes])
    verdicts: list[Verdict] = []

    is_lr = LR_CONFLICT.name in active or (AMBIGUITY.name in active and snapshot.has_precedence)

    def ambiguities() -> list[Finding]:
        share = budget.share(0.4 if is_lr else 0.9)
        verdicts.append(qualified(snapshot, witnesses.search(productions, explained, share)))
        # Where precedence settles some, the open conflicts tell of the others.
        return (
            []
            if snapshot.has_precedence
            else list(witnesses.ambiguities(productions, verdicts[0], explained))
        )

    is_searched = want_verdict or (AMBIGUITY.name in active and not snapshot.has_precedence)
    more = snapshot.guarded("ambiguity", ambiguities) if is_searched else []
    if is_lr and not budget.cancelled():
        from cfgls.checks.conflicts import precedence

        is_unambiguous = any(verdict.verdict == "unambiguous" for verdict in verdicts)
        known = explained | productions.of(
            [place for found in more for place in found.causes] * (AMBIGUITY.name in selected)
        )
        more += snapshot.guarded(
            "lr-conflict",
            lambda: precedence.conflicts(snapshot.context, productions, known, is_unambiguous, budget),
        )
    if LL1_CONFLICT.name in active and snapshot.facts.masks_fit and not budget.cancelled():
        causes = [
            place
            for finding in more + snapshot.found({COMMON_PREFIX.name, SEPARATOR.name} & selected)
            for place in finding.causes
        ]
        known = explained | productions.of(causes)
        more += snapshot.guarded(
            "ll1-conflict",
            lambda: ll1_conflicts.findings(snapshot.context, productions, known, selected, budget),
        )
    more = snapshot.agreed(
        snapshot.reported(more), lambda rival, _: search(rival, budget.share(0.5)).findings
    )
    if not snapshot.advice(findings):
        more += snapshot.advice(more)
    return Searched(findings + more, verdicts[0] if verdicts else None)


def _too_large() -> Verdict:
    from cfgls.analysis.ambiguity import Verdict

    return Verdict("undecided", f"no search was made, since the grammar has over {_MOST_SYMBOLS:,} symbols")


def qualified(snapshot: Snapshot, verdict: Verdict) -> Verdict:
    """With what it rests on. A proof about rules that may be misread, or that derive nothing, is none."""
    from cfgls.analysis.lexical.overlap import overlapping

    caveats = snapshot.caveats
    if verdict.verdict == "unambiguous" and caveats.derives_nothing:
        return verdict._replace(verdict="undecided", reason=f"{caveats.text}, so there is nothing to judge")
    if verdict.verdict == "unambiguous" and caveats.unsure:
        reason = f"{caveats.text}; as it is read it is unambiguous, since {verdict.reason}"
        return verdict._replace(verdict="undecided", reason=reason)
    grammar = snapshot.document.grammar
    if verdict.verdict == "unambiguous" and (pair := overlapping(grammar)):
        reason = (
            f"{verdict.reason}. This verdict is about tokens, not characters: "
            f"{as_code(pair[0])} and {as_code(pair[1])} may match the same text"
        )
        # With no lexer there are no tokens for it to hold of.
        verdict = (
            verdict._replace(reason=reason, is_about_tokens=True)
            if not grammar.vocabulary.is_scannerless
            else verdict._replace(verdict="undecided", reason=f"as tokens it is unambiguous, since {reason}")
        )
    return verdict._replace(reason=f"{verdict.reason}; but {caveats.text}") if caveats.text else verdict
