"""From a fix to a change of the text, which then goes through the safety net."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from cfgls.analysis.budget import Cancelled, never
from cfgls.checks.finding import Finding, Fix, TextChange
from cfgls.fixing.guard import conventions_of, guard_of
from cfgls.fixing.safety_net import Applied, apply_change
from cfgls.grammar.rules import Change
from cfgls.rewrites.draft import Declined, Draft, Made
from cfgls.rewrites.tidying import tidy
from cfgls.syntax.edits import edits_for
from cfgls.syntax.style import Unwritable
from cfgls.workspace.snapshot import Snapshot


class Task(NamedTuple):
    fix: Fix
    # The findings that it is to remove.
    findings: Sequence[Finding] = ()


def apply_fix(snapshot: Snapshot, task: Task, cancelled: Cancelled = never) -> Applied:
    """Raises `Declined` if the fix does not apply, and `Withheld` if its edit fails the safety net."""
    if task.fix.rewrite:
        is_refactoring = task.fix.safety == "manual" and not task.findings
        return apply_drafts(
            snapshot, [draft_of(snapshot, task.fix)], task.findings, cancelled, is_refactoring
        )
    assert task.fix.edits
    with _declining():
        change = task.fix.edits(snapshot.style)
    return apply_change(snapshot, change, task.findings, (), cancelled)


def apply_drafts(
    snapshot: Snapshot,
    drafts: Sequence[Draft],
    fixed: Sequence[Finding] = (),
    cancelled: Cancelled = never,
    is_refactoring: bool = False,
) -> Applied:
    """For independent drafts, which are to remove some findings."""
    for draft in drafts:
        if held := sorted(draft.conventions.held.keys() & (draft.read | draft.changed.keys())):
            raise Declined(draft.conventions.held[held[0]])
    change = Change(
        {name: alternatives for draft in drafts for name, alternatives in draft.changed.items()},
        {name: made.source for draft in drafts for name, made in draft.made.items()},
    )
    with _declining():
        edits = edits_for(snapshot.style, change)
    return apply_change(
        snapshot, TextChange(edits, change.rules, is_refactoring=is_refactoring), fixed, drafts, cancelled
    )


@contextmanager
def _declining() -> Iterator[None]:
    try:
        yield
    except Unwritable as error:
        raise Declined(str(error)) from error


def draft_of(
    snapshot: Snapshot,
    fix: Fix,
    taken: Container[str] = (),
    made: Mapping[str, Made] | None = None,
    *,
    logged: bool = False,
) -> Draft:
    assert fix.rewrite
    draft = Draft(
        snapshot.facts, conventions_of(snapshot, fix)._replace(made=made or {}, logged=logged), taken
    )
    fix.rewrite(draft)
    # A refactoring makes just the rule that was asked for.
    (Draft.prune if fix.safety == "manual" else tidy)(draft)
    old = snapshot.facts.rules
    if all(
        name in old and Counter(new) == Counter(old[name].alternatives) for name, new in draft.changed.items()
    ):
        raise Declined("the rules would come out as they are")
    return draft


def tasks(snapshot: Snapshot, findings: Sequence[Finding]) -> list[Task]:
    """Each fix once, with all the findings that share it."""
    found: dict[int, tuple[Fix, list[Finding]]] = {}
    for finding in findings:
        for fix in guard_of(snapshot).fixes(finding):
            found.setdefault(id(fix), (fix, []))[1].append(finding)
    return [Task(*task) for task in found.values()]
