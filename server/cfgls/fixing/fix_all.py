"""All fixes, until none is left: what `cfgls fix` and `source.fixAll.cfgls` do."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import islice
from math import inf
from typing import NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.checks import catalog
from cfgls.checks.ambiguity.ambiguous_operators import OPERATORS, RECURSION
from cfgls.checks.ambiguity.dangling_else import DANGLING_ELSE, DANGLING_TAIL
from cfgls.checks.ambiguity.duplicate_alternatives import DUPLICATE
from cfgls.checks.finding import Check, Finding, Fix, Safety
from cfgls.fixing.apply import Task, apply_drafts, apply_fix, draft_of, tasks
from cfgls.fixing.guard import conventions_of, guard_of
from cfgls.fixing.offers import titled
from cfgls.fixing.withheld import Withheld
from cfgls.grammar.rules import size
from cfgls.grammar.symbols import symbols_in
from cfgls.rewrites.draft import Declined, Draft, Either, Step
from cfgls.rewrites.history import History, tidying_record
from cfgls.rewrites.tidying import tidy
from cfgls.workspace.snapshot import Snapshot

# Only a guard against fixes that undo each other: a round applies all that are independent.
_MOST_ROUNDS = 200
# One fix can give rise to another's finding, and so on without end. This many passes may choose parses.
_MOST_PASSES = 3
# Unless its code was selected, a fix may leave the grammar this many times its first size, and this much
# more.
_GROWTH, _ROOM = 3, 60
# One that is selected, or that the file's tool needs, gets this many times that room besides.
_MORE = 5
# Up to this size, the text is written once more at the end, for the sake of its layout.
_MOST_REWRITTEN = 50_000


class Deferred(NamedTuple):
    """A fix that is left to the user, with its finding's code and the better fix that it would take away."""

    code: str
    better: str


def is_automatic(snapshot: Snapshot, finding: Finding, fix: Fix) -> bool:
    """Whether plain `fix` and Fix All apply a fix."""
    if finding.code.name in snapshot.parser.fatal_codes:
        # The tool refuses the file, so no program can depend on its trees yet.
        return fix.safety in ("safe", "disambiguating")
    return fix.safety == "safe" and (not snapshot.parser.has_trees or finding.code is DUPLICATE)


class FixAll:
    def __init__(
        self,
        snapshot: Snapshot,
        also: Collection[Safety] = (),
        progress: Callable[[str], None] = lambda stage: None,
        cancelled: Callable[[], bool] = lambda: False,
        *,
        logged: bool = False,
    ) -> None:
        self.snapshot = snapshot
        self.applied: list[str] = []
        # Titles, with the reason. A withheld edit is a fault of cfgls, and a declined one a limit.
        self.withheld: dict[str, str] = {}
        self.declined: dict[str, str] = {}
        self.deferred: dict[str, Deferred] = {}
        self.oversized: list[str] = []
        # If `logged`, each fix's title and draft.
        self.records: list[tuple[str, Draft]] = []
        self._is_selected = "selected" in also
        self._allowed: set[Safety] = {"safe", *also}
        if self._is_selected:
            self._allowed.add("reshaping")
        self._most_size = _GROWTH * _size(snapshot) + _ROOM
        # The rewrites since the last plain edit, and the text that they started from.
        self._base, self._history, self._rounds = snapshot, History(snapshot.facts), 0
        self._may_choose = "disambiguating" in also
        self._progress, self._cancelled, self._logged = progress, cancelled, logged

    def run(self) -> FixAll:
        for number in range(_MOST_PASSES + 2):
            if number == _MOST_PASSES:
                self._allowed.discard("disambiguating")
            before = len(self.applied)
            # After other fixes, one that was deferred may take nothing away.
            self.deferred.clear()
            is_plain = self._allowed == {"safe"}
            for check in (own for own in catalog.FIX_ORDER if not is_plain or own in catalog.AUTOMATIC):
                for _ in range(_MOST_ROUNDS):
                    if self._cancelled() or not self._round(self.due(check)):
                        break
            if len(self.applied) == before or self._cancelled():
                break
            self._tidy()
        return self

    def resolve_conflicts(self, budget: Budget) -> None:
        """The fixes of `lr-conflict`, which take a search."""
        from cfgls.fixing.grammar_class import approach

        title = "Rewrite the grammar towards LALR(1)"
        try:
            done = approach(self.snapshot, "lalr1", budget, logged=self._logged)
        except (Withheld, Declined) as error:
            (self.withheld if isinstance(error, Withheld) else self.declined)[title] = str(error)
        else:
            self.snapshot = done.applied.snapshot
            self.applied += done.steps
            self.records += done.records

    def _tidy(self) -> None:
        """All the rewrites so far as one, since two of them may have made the same rule."""
        if self._rounds < 2 or not self._history.made:
            return
        draft = self._history.as_draft(self.snapshot.facts, conventions_of(self._base))
        untidy = Step("", dict(draft.changed), dict(draft.made))
        tidy(draft)
        if draft.changed != untidy.changed or len(self.snapshot.document.text) <= _MOST_REWRITTEN:
            try:
                self.snapshot = apply_drafts(self._base, [draft]).snapshot
            except (Withheld, Declined):
                # The text that the single steps gave has passed its checks.
                return
            self._history, self._rounds = History(self._base.facts).after(draft), 1
            self.records += tidying_record(draft, untidy) if self._logged else []

    def due(self, check: Check) -> list[Task]:
        snapshot = self.snapshot
        codes = (catalog.STRUCTURAL | catalog.GLOBAL)[check]
        if snapshot.document.refusal or not any(code.name in snapshot.context.active for code in codes):
            return []
        order = snapshot.facts.order
        findings = sorted(snapshot.reported(snapshot.run(check)), key=lambda f: order.get(f.rule or "", 0))
        given_up = self.withheld.keys() | self.declined.keys() | self.deferred.keys() | {*self.oversized}
        allowed = filter(self._allows, tasks(snapshot, findings))
        return [
            task for task in allowed if not given_up or task.fix.title_in(snapshot.context) not in given_up
        ]

    def _allows(self, task: Task) -> bool:
        if any(is_automatic(self.snapshot, finding, task.fix) for finding in task.findings):
            return True
        return self._is_selected if task.fix.safety == "safe" else task.fix.safety in self._allowed

    def _round(self, due: list[Task]) -> bool:
        """Applies independent fixes in one edit, since reading back is what takes the time."""
        if not due:
            return False
        self._progress(due[0].fix.title_in(self.snapshot.context))
        # A worked solution shows the grammar after each.
        most = 1 if self._logged else None
        batch = [(due[0], None)] if due[0].fix.edits else list(islice(self._independent(due), most))
        # A batch that fails is halved until the fix at fault is alone. The rest wait for the next round.
        while batch and not self._settle([task for task, _ in batch], [draft for _, draft in batch if draft]):
            batch = batch[: len(batch) // 2]
        return True

    def _settle(self, batch: list[Task], drafts: list[Draft]) -> bool:
        before = self.snapshot
        titles = [task.fix.title_in(before.context) for task in batch]
        try:
            fixed = [finding for task in batch for finding in task.findings]
            if drafts:
                _, after, notice = apply_drafts(before, drafts, fixed, self._cancelled)
            else:
                _, after, notice = apply_fix(before, batch[0], self._cancelled)
            # Each fix says for itself what it changes, and no such fix is applied unasked.
            if notice and (len(batch) > 1 or not self._may_choose):
                raise Declined(f"it would change what the parser does, so it is not automatic: {notice}")
        except (Withheld, Declined) as error:
            if len(batch) == 1:
                (self.withheld if isinstance(error, Withheld) else self.declined)[titles[0]] = str(error)
            return False
        if (
            lost := None
            if self._may_choose or before.parser.fatal_codes
            else _lost_choice(before, after, batch)
        ):
            if len(batch) == 1:
                self.deferred[titles[0]] = Deferred(
                    batch[0].findings[0].code.name, lost.title_in(before.context)
                )
            return False
        self.snapshot = after
        self.applied += [titled(title, notice) for title in titles]
        if self._logged:
            self.records += zip(titles, drafts, strict=False)
        if drafts:
            self._history, self._rounds = self._history.after(*drafts), self._rounds + len(drafts)
        else:
            self._base, self._history, self._rounds = after, History(after.facts), 0
        return True

    def _more_room(self, task: Task) -> float:
        """Choosing between parses can grow a grammar without end, so even `--select` sets that a limit."""
        if self._is_selected and task.fix.safety != "disambiguating":
            return inf
        is_wanted = self._is_selected or task.findings[0].code.name in self.snapshot.parser.fatal_codes
        return is_wanted * _MORE * self._most_size

    def _independent(self, due: list[Task]) -> Iterator[tuple[Task, Draft]]:
        changed: set[str] = set()
        loosened: set[str] = set()
        used: set[str] = set()
        gone: set[str] = set()
        room = self._most_size - _size(self.snapshot)
        for task in due:
            if not changed.isdisjoint(task.fix.rules):
                continue
            try:
                draft = draft_of(
                    self.snapshot,
                    task.fix,
                    Either(changed, self._base.facts.rules),
                    self._history.made,
                    logged=self._logged,
                )
            except Declined as error:
                self.declined[task.fix.title_in(self.snapshot.context)] = str(error)
                continue
            room -= (growth := _growth(draft))
            if room + self._more_room(task) < 0 < growth:
                room += growth
                self.oversized.append(task.fix.title_in(self.snapshot.context))
                continue
            uses = {symbol for alternatives in draft.changed.values() for symbol in symbols_in(alternatives)}
            removes = {
                name for name, alternatives in draft.changed.items() if not alternatives
            } | draft.repurposed
            clashes = (changed, draft.read), (loosened, draft.loosened), (used, removes), (gone, uses)
            if all(earlier.isdisjoint(own) for earlier, own in clashes):
                changed.update(draft.changed)
                loosened |= draft.loosened
                used |= uses
                gone |= removes
                yield task, draft


def _size(snapshot: Snapshot) -> int:
    return sum(rule.size for rule in snapshot.facts.rules.values())


def _growth(draft: Draft) -> int:
    old = draft.facts.rules
    return sum(
        (size(new) if new else 0) - (old[n].size if n in old else 0) for n, new in draft.changed.items()
    )


def _choices(snapshot: Snapshot, code: str) -> dict[str | None, Fix]:
    """By rule, the fixes on offer for a code."""
    findings = snapshot.reported(snapshot.found({code} & snapshot.context.active))
    return {finding.rule: fix for finding in findings for fix in guard_of(snapshot).fixes(finding)}


def _lost_choice(before: Snapshot, after: Snapshot, batch: Sequence[Task]) -> Fix | None:
    """Without its left recursion `E -> E + E` is as ambiguous, but no longer has a fix for that."""
    if all(finding.code is DUPLICATE for task in batch for finding in task.findings):
        return None
    if len(after.facts.rules) - len(after.facts.reachable) > len(before.facts.rules) - len(
        before.facts.reachable
    ):
        # Flattening a list would keep the rule for its elements in use.
        others = (
            fix for task in batch for found in task.findings for fix in found.fixes if fix is not task.fix
        )
        if better := next(others, None):
            return better
    for code in (OPERATORS, RECURSION, DANGLING_ELSE, DANGLING_TAIL):
        was, now = _choices(before, code.name), _choices(after, code.name)
        # A fix that only moves to a new rule is not lost.
        if len(now) < len(was):
            return was[min(was.keys() - now.keys(), key=str)]
    return None
