"""Whether a grammar is in a parser's class, what is in the way if not, and the rewrite that heads there."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.tables import ll1
from cfgls.analysis.tables.actions import lalr_table
from cfgls.checks import catalog
from cfgls.checks.ambiguity.ambiguous_lists import DANGLING_LIST
from cfgls.checks.ambiguity.dangling_else import DANGLING_ELSE
from cfgls.checks.conflicts.candidate_rewrites import PARSERS, Goal
from cfgls.checks.conflicts.lr_conflicts import counted
from cfgls.features.reports import Report, reports
from cfgls.fixing.apply import Applied, commit
from cfgls.fixing.class_search import Records, route_to
from cfgls.grammar.wording import listed
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.lines import difference
from cfgls.workspace.search import search
from cfgls.workspace.snapshot import Snapshot

CLASSES: dict[Goal, str] = {"ll1": "LL(1)", "lalr1": "LALR(1)"}
_ADVICE = {
    "ll1": "Leave it so. The usual way out is a parser that takes the tail whenever it can.",
    "lalr1": "A parser generator shifts here, which gives the tail to the nearest.",
}


def goal_of(snapshot: Snapshot) -> Goal:
    return "lalr1" if snapshot.settings.parser == "bottom-up" else "ll1"


class Standing(NamedTuple):
    # None if that is not known.
    fits: bool | None
    text: str


def standing(snapshot: Snapshot, goal: Goal, budget: Budget) -> Standing:
    facts, name, guard = snapshot.facts, CLASSES[goal], snapshot.guard
    recursive = facts.in_order(facts.left.component.keys() - facts.unproductive)
    if goal == "ll1" and recursive:
        return Standing(False, f"not {name}: left recursion remains in {listed(recursive)}")
    try:
        if not facts.masks_fit:
            raise OutOfBudget
        remaining, rules, given = (
            _ll1_conflicts(snapshot) if goal == "ll1" else _lalr_conflicts(snapshot, budget)
        )
    except OutOfBudget:
        return Standing(None, f"too large to tell within the budget whether it is {name}")
    but = f", but {guard.caveat}" * bool(guard.caveat)
    if not rules:
        return Standing(None if guard.unsure or guard.derives_nothing else True, f"{name}{given}{but}")
    return Standing(False, f"not {name}: it has {remaining}, in {listed(facts.in_order(rules))}{but}")


def _ll1_conflicts(snapshot: Snapshot) -> tuple[str, set[str], str]:
    """Their number in words, their rules, and what it takes for there to be none."""
    grammar = snapshot.document.grammar
    rules = [grammar.origins[index].rule for _, index in ll1.clashes(grammar)]
    return f"{len(rules):,} conflict{'s' * (len(rules) != 1)}", set(rules), ""


def _lalr_conflicts(snapshot: Snapshot, budget: Budget) -> tuple[str, set[str], str]:
    grammar = snapshot.document.grammar
    table = lalr_table(grammar, budget)
    if not table:
        return "", set(), ""
    if table.conflicts and table.counts == snapshot.document.rules.precedence.expected:
        return "", set(), f" but for the {counted(*table.counts)} that %expect accepts"
    rules = {grammar.origins[table.indexes[conflict.production]].rule for conflict in table.conflicts}
    return counted(*table.counts), rules, " with its precedence declarations" * bool(table.settled)


def obstacles(snapshot: Snapshot, goal: Goal, budget: Budget) -> list[Report]:
    """The findings that keep a grammar out of a class, the gravest first, whatever the file ignores."""
    unfiltered = snapshot.reporting_all(PARSERS[goal])
    kinds = [code for code in catalog.CODES.values() if code in catalog.OBSTACLES]
    found = [finding for finding in search(unfiltered, budget).findings if finding.code in kinds]
    shown = sorted(reports(unfiltered, found, titles=False), key=lambda r: kinds.index(catalog.CODES[r.code]))
    dangling = (DANGLING_ELSE.name, DANGLING_LIST.name)
    return [report._replace(note=_ADVICE[goal] * (report.code in dangling)) for report in shown]


class Approach(NamedTuple):
    applied: Applied
    steps: tuple[str, ...] = ()
    records: Records = ()
    is_cut_short: bool = False


def approach(snapshot: Snapshot, goal: Goal, budget: Budget, rules: Collection[str] = ()) -> Approach:
    """Raises `Declined` if the file may not be rewritten, and `Withheld` if the edit fails the safety net."""
    document = snapshot.document
    if standing(snapshot, goal, budget.share(0.5)).fits:
        return Approach(Applied([], snapshot))
    if document.ban or document.rules.weighted:
        raise Declined(document.ban or "the probabilities could not be kept right")
    declared, titles = snapshot, list[str]()
    if snapshot.tool.declares_precedence and goal == "lalr1" and not rules:
        from cfgls.checks.conflicts.declarations import declare_all

        declared, titles = declare_all(snapshot, budget)
    is_done = bool(titles) and standing(declared, goal, budget.share(0.5)).fits
    route = None if is_done else route_to(declared, goal, budget, rules)
    edits, after = commit(declared, [route.draft]) if route and route.draft.changed else ([], declared)
    if titles:
        edits = [difference(document.text, after.document.text)]
    _, steps, records, is_cut_short = route or (None, (), (), False)
    return Approach(Applied(edits, after), (*titles, *steps), records, is_cut_short)
