"""Whether a grammar is in a parser's class, and the rewrite that heads there."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.tables import ll1
from cfgls.analysis.tables.actions import lalr_table
from cfgls.checks.conflicts.candidate_rewrites import Goal
from cfgls.checks.conflicts.declarations import DECLARABLE
from cfgls.checks.conflicts.lr_conflicts import counted
from cfgls.fixing.apply import Task, apply_drafts, apply_fix
from cfgls.fixing.class_search import Records, route_to
from cfgls.fixing.offers import titled
from cfgls.fixing.safety_net import Applied
from cfgls.fixing.withheld import Withheld
from cfgls.grammar.wording import listed_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.syntax.text.lines import difference
from cfgls.workspace.snapshot import Snapshot

CLASSES: dict[Goal, str] = {"ll1": "LL(1)", "lalr1": "LALR(1)"}


def goal_of(snapshot: Snapshot) -> Goal:
    return "lalr1" if snapshot.settings.parser == "bottom-up" else "ll1"


class Membership(NamedTuple):
    # None if that is not known.
    fits: bool | None
    text: str


def membership(snapshot: Snapshot, goal: Goal, budget: Budget) -> Membership:
    facts, name, caveats = snapshot.facts, CLASSES[goal], snapshot.caveats
    recursive = facts.in_order(facts.left.component.keys() - facts.unproductive)
    if goal == "ll1" and recursive:
        return Membership(False, f"not {name}: left recursion remains in {listed_code(recursive)}")
    try:
        if not facts.masks_fit:
            raise OutOfBudget
        remaining, rules, given = (
            _ll1_conflicts(snapshot) if goal == "ll1" else _lalr_conflicts(snapshot, budget)
        )
    except OutOfBudget:
        return Membership(None, f"too large to tell within the budget whether it is {name}")
    but = f", but {caveats.text}" * bool(caveats.text)
    if not rules:
        return Membership(None if caveats.unsure or caveats.derives_nothing else True, f"{name}{given}{but}")
    return Membership(False, f"not {name}: it has {remaining}, in {listed_code(facts.in_order(rules))}{but}")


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


class Approach(NamedTuple):
    applied: Applied
    steps: tuple[str, ...] = ()
    records: Records = ()
    is_cut_short: bool = False
    # The steps that would have helped but for the file's own parser, each with the reason.
    refused: Mapping[str, str] = {}


def approach(
    snapshot: Snapshot,
    goal: Goal,
    budget: Budget,
    rules: Collection[str] = (),
    *,
    logged: bool = False,
    may_regroup: bool = True,
) -> Approach:
    """Raises `Declined` if the file may not be rewritten, and `Withheld` if the edit fails the safety net.

    Without `may_regroup` it takes no step of which the user would have to be told beforehand.
    """
    document = snapshot.document
    if membership(snapshot, goal, budget.share(0.5)).fits:
        return Approach(Applied([], snapshot))
    if document.ban or document.rules.weighted:
        raise Declined(document.ban or "the probabilities could not be kept right")
    declared, titles = snapshot, list[str]()
    if snapshot.parser.declares_precedence and goal == "lalr1" and not rules:
        declared, titles = _declare_all(snapshot, budget, may_regroup)
    applied = Applied([difference(document.text, declared.document.text)] if titles else [], declared)
    if titles and membership(declared, goal, budget.share(0.5)).fits:
        return Approach(applied, tuple(titles))
    harm = partial(harm_of, declared, may_regroup, budget)
    route = route_to(declared, goal, budget, rules, logged=logged, harm=harm)
    steps = list(route.steps)
    if route.draft.changed:
        applied = apply_drafts(declared, [route.draft])
        steps[-1] = titled(steps[-1], applied.notice)
        if titles:
            applied = applied._replace(edits=[difference(document.text, applied.snapshot.document.text)])
    return Approach(applied, (*titles, *steps), route.records, route.is_cut_short, route.refused)


def harm_of(snapshot: Snapshot, may_regroup: bool, budget: Budget, draft: Draft) -> str:
    """Why a rewrite may not be applied to a tool's file, if so."""
    try:
        notice = apply_drafts(snapshot, [draft], (), budget.spent).notice
    except Declined as error:
        return str(error)
    except Withheld as error:
        return error.as_obstacle
    return f"it would change what the parser does: {notice}" if notice and not may_regroup else ""


def _declare_all(snapshot: Snapshot, budget: Budget, may_regroup: bool) -> tuple[Snapshot, list[str]]:
    """After each declaration of precedence that applies, with the titles."""
    titles: list[str] = []
    tried: set[str] = set()
    while not budget.spent():
        findings = snapshot.unsettled(snapshot.found([code.name for code in DECLARABLE]), budget)
        fixes = {
            fix.title_in(snapshot.context): Task(fix, [finding])
            for finding in findings
            for fix in finding.fixes
            if fix.edits
        }
        if not (title := next((title for title in fixes if title not in tried), None)):
            break
        tried.add(title)
        with suppress(Declined):
            applied = apply_fix(snapshot, fixes[title])
            if may_regroup or not applied.notice:
                snapshot = applied.snapshot
                titles.append(titled(title, applied.notice))
    return snapshot, titles
