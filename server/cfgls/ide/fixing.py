"""Fixes to checked edits: one at a time, or all until none is left."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.analysis.structure.facts import Facts
from cfgls.checks import catalog
from cfgls.checks.dangling_else import DANGLING_ELSE
from cfgls.checks.finding import Check, Finding, Fix, Safety
from cfgls.checks.operators import OPERATORS, RECURSION
from cfgls.checks.repeats import DUPLICATE
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.lowering import lower
from cfgls.grammar.rules import Change, Rule, RuleSet
from cfgls.grammar.symbols import symbols_in
from cfgls.ide import safety
from cfgls.ide.safety import Withheld
from cfgls.ide.snapshot import Snapshot
from cfgls.rewrites.draft import Conventions, Declined, Draft, Either
from cfgls.rewrites.left_recursion import eliminate_left_recursion
from cfgls.syntax.edits import edits_for
from cfgls.syntax.text.lines import Edit, apply_edits

# Seconds for comparing sentences: for one fix, and for all the fixes of a round.
_ONE_CHECK, _ALL_CHECKS = 0.1, 1.0
_MOST_ROUNDS = 200
# One fix can give rise to another's finding, and so on without end. This many passes may choose parses.
_MOST_PASSES = 3


class Task(NamedTuple):
    fix: Fix
    # The findings that it is to remove.
    findings: Sequence[Finding] = ()


class Applied(NamedTuple):
    edits: list[Edit]
    snapshot: Snapshot


class Deferred(NamedTuple):
    """A fix that is left to the user, with its finding's code and the better fix that it would take away."""

    code: str
    better: str


def apply_fix(snapshot: Snapshot, task: Task) -> Applied:
    """Raises `Declined` if the rewrite does not apply, and `Withheld` if its edit fails the safety net."""
    assert not snapshot.document.provisional
    if task.fix.edits:
        edits = task.fix.edits(snapshot.style)
        if not all(snapshot.encoding.has(edit.text) for edit in edits):
            raise Declined("The file's encoding lacks a character that the fix needs")
        after = snapshot.edited(apply_edits(snapshot.document.text, edits))
        safety.check_settled(after, task.findings)
        return Applied(edits, after)
    return _commit(snapshot, [(task, _draft(snapshot, task.fix))])


def _draft(snapshot: Snapshot, fix: Fix, taken: Collection[str] = ()) -> Draft:
    assert fix.rewrite
    style, guard = snapshot.style, snapshot.guard
    keep = Either(snapshot.comments.silenced, guard)
    conventions = Conventions(style.names, guard.has_groups, snapshot.context.declared, keep, guard.held)
    draft = Draft(snapshot.facts, conventions, taken)
    fix.rewrite(draft)
    draft.prune()
    return draft


def _commit(snapshot: Snapshot, drafts: Sequence[tuple[Task, Draft]]) -> Applied:
    change = Change(
        {name: alternatives for _, draft in drafts for name, alternatives in draft.changed.items()},
        {name: source for _, draft in drafts for name, source in draft.sources.items()},
    )
    edits = edits_for(snapshot.style, change)
    edits, after = safety.read_back(snapshot, edits, change.rules, snapshot.document.rules.start)
    safety.check_gone(after, [finding for task, _ in drafts for finding in task.findings])
    budget = Budget(min(_ALL_CHECKS, _ONE_CHECK * len(drafts)))
    for done, (_, draft) in enumerate(drafts):
        safety.check_language(draft, budget.share(1 / (len(drafts) - done)))
    return Applied(edits, after)


def tasks(snapshot: Snapshot, findings: Sequence[Finding]) -> list[Task]:
    """Each fix once, with all the findings that share it."""
    found: dict[int, tuple[Fix, list[Finding]]] = {}
    for finding in findings:
        for fix in snapshot.fixes(finding):
            found.setdefault(id(fix), (fix, []))[1].append(finding)
    return [Task(*task) for task in found.values()]


class FixAll:
    """What `cfgls fix` and `source.fixAll.cfgls` do."""

    def __init__(
        self,
        snapshot: Snapshot,
        also: Collection[Safety] = (),
        progress: Callable[[str], None] = lambda stage: None,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> None:
        self.snapshot = snapshot
        self.applied: list[str] = []
        # Titles, with the reason. A withheld edit is a fault of cfgls, and a declined one a limit.
        self.withheld: dict[str, str] = {}
        self.declined: dict[str, str] = {}
        self.deferred: dict[str, Deferred] = {}
        self._allowed: set[Safety] = {"safe", *also}
        self._may_choose = "disambiguating" in also
        self._progress, self._cancelled = progress, cancelled

    def run(self) -> FixAll:
        for number in range(_MOST_PASSES + 2):
            if number == _MOST_PASSES:
                self._allowed.discard("disambiguating")
            before = len(self.applied)
            # After other fixes, one that was deferred may take nothing away.
            self.deferred.clear()
            for check in catalog.FIX_ORDER:
                for _ in range(_MOST_ROUNDS):
                    if self._cancelled() or not self._round(self.due(check)):
                        break
            if len(self.applied) == before:
                break
        return self

    def due(self, check: Check) -> list[Task]:
        snapshot = self.snapshot
        codes = (catalog.STRUCTURAL | catalog.GLOBAL)[check]
        if snapshot.document.refusal or not any(code.name in snapshot.context.active for code in codes):
            return []
        order = snapshot.facts.order
        findings = sorted(snapshot.reported(snapshot.run(check)), key=lambda f: order.get(f.rule or "", 0))
        given_up = self.withheld.keys() | self.declined.keys() | self.deferred.keys()
        allowed = (task for task in tasks(snapshot, findings) if task.fix.safety in self._allowed)
        return [task for task in allowed if not given_up or snapshot.title(task.fix) not in given_up]

    def _round(self, due: list[Task]) -> bool:
        """Applies independent fixes in one edit, since reading back is what takes the time."""
        if not due:
            return False
        self._progress(self.snapshot.title(due[0].fix))
        if due[0].fix.edits:
            self._settle([due[0]], lambda: apply_fix(self.snapshot, due[0]))
            return True
        batch = list(self._independent(due))
        # A batch that fails is halved until the fix at fault is alone. The rest wait for the next round.
        while batch and not self._settle([task for task, _ in batch], partial(_commit, self.snapshot, batch)):
            batch = batch[: len(batch) // 2]
        return True

    def _settle(self, batch: list[Task], apply: Callable[[], Applied]) -> bool:
        titles = [self.snapshot.title(task.fix) for task in batch]
        try:
            after = apply().snapshot
        except (Withheld, Declined) as error:
            if len(batch) == 1:
                (self.withheld if isinstance(error, Withheld) else self.declined)[titles[0]] = str(error)
            return False
        if lost := None if self._may_choose else _lost_choice(self.snapshot, after, batch):
            if len(batch) == 1:
                self.deferred[titles[0]] = Deferred(batch[0].findings[0].code.name, self.snapshot.title(lost))
            return False
        self.snapshot = after
        self.applied += titles
        return True

    def _independent(self, due: list[Task]) -> Iterator[tuple[Task, Draft]]:
        changed: set[str] = set()
        loosened: set[str] = set()
        used: set[str] = set()
        gone: set[str] = set()
        for task in due:
            if not changed.isdisjoint(task.fix.rules):
                continue
            try:
                draft = _draft(self.snapshot, task.fix, changed)
            except Declined as error:
                self.declined[self.snapshot.title(task.fix)] = str(error)
                continue
            uses = {symbol for alternatives in draft.changed.values() for symbol in symbols_in(alternatives)}
            removes = {name for name, alternatives in draft.changed.items() if not alternatives}
            clashes = (changed, draft.read), (loosened, draft.loosened), (used, removes), (gone, uses)
            if all(earlier.isdisjoint(own) for earlier, own in clashes):
                changed.update(draft.changed)
                loosened |= draft.loosened
                used |= uses
                gone |= removes
                yield task, draft


def _choices(snapshot: Snapshot, code: str) -> dict[str | None, Fix]:
    """By rule, the fixes on offer for a code."""
    findings = snapshot.reported(snapshot.found({code} & snapshot.context.active))
    return {finding.rule: fix for finding in findings for fix in snapshot.fixes(finding)}


def _lost_choice(before: Snapshot, after: Snapshot, batch: Sequence[Task]) -> Fix | None:
    """Without its left recursion `E -> E + E` is as ambiguous, but no longer has a fix for that."""
    if all(finding.code is DUPLICATE for task in batch for finding in task.findings):
        return None
    for code in (OPERATORS, RECURSION, DANGLING_ELSE):
        was, now = _choices(before, code.name), _choices(after, code.name)
        # A fix that only moves to a new rule is not lost.
        if len(now) < len(was):
            return was[min(was.keys() - now.keys(), key=str)]
    return None


def without_left_recursion(snapshot: Snapshot) -> Grammar:
    """For an export, so whatever the file's settings and weights say."""
    rules = snapshot.document.rules._replace(incomplete=frozenset())
    facts = Facts(rules)
    draft = Draft(facts, Conventions(snapshot.style.names, False, {}))
    for component in sorted(map(facts.in_order, set(facts.left.component.values()))):
        eliminate_left_recursion(draft, component)
    draft.prune()
    merged = {name: rule.alternatives for name, rule in rules.rules.items()} | draft.changed
    return lower(RuleSet({name: Rule(name, found) for name, found in merged.items() if found}, rules.start))
