"""From a fix to checked edits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.analysis.structure.facts import Facts
from cfgls.checks.finding import Finding, Fix
from cfgls.fixing import safety_net
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.lowering import lower
from cfgls.grammar.rules import Change, Rule, RuleSet
from cfgls.rewrites.draft import Conventions, Declined, Draft, Made
from cfgls.rewrites.left_recursion import eliminate_left_recursion
from cfgls.rewrites.tidying import tidy
from cfgls.syntax.edits import edits_for
from cfgls.syntax.format import Unwritable
from cfgls.syntax.text.lines import Edit, apply_edits
from cfgls.workspace.snapshot import Snapshot

# Seconds for comparing sentences: for one fix, and for all the fixes of a round.
_ONE_CHECK, _ALL_CHECKS = 0.1, 1.0


class Task(NamedTuple):
    fix: Fix
    # The findings that it is to remove.
    findings: Sequence[Finding] = ()


class Applied(NamedTuple):
    edits: list[Edit]
    snapshot: Snapshot


def apply_fix(snapshot: Snapshot, task: Task) -> Applied:
    """Raises `Declined` if the rewrite does not apply, and `Withheld` if its edit fails the safety net."""
    assert not snapshot.document.provisional
    if task.fix.edits:
        with _declining():
            edits = task.fix.edits(snapshot.style)
        if not all(snapshot.encoding.has(edit.text) for edit in edits):
            raise Declined("The file's encoding lacks a character that the fix needs")
        after = snapshot.edited(apply_edits(snapshot.document.text, edits))
        safety_net.check_settled(after, task.findings)
        return Applied(edits, after)
    return commit(snapshot, [draft_of(snapshot, task.fix)], task.findings)


@contextmanager
def _declining() -> Iterator[None]:
    try:
        yield
    except Unwritable as error:
        raise Declined(str(error)) from error


def draft_of(
    snapshot: Snapshot, fix: Fix, taken: Container[str] = (), made: Mapping[str, Made] | None = None
) -> Draft:
    assert fix.rewrite
    draft = Draft(snapshot.facts, snapshot.conventions_for(fix)._replace(made=made or {}), taken)
    fix.rewrite(draft)
    # A refactoring makes just the rule that was asked for.
    (Draft.prune if fix.safety == "manual" else tidy)(draft)
    old = snapshot.facts.rules
    if all(
        name in old and Counter(new) == Counter(old[name].alternatives) for name, new in draft.changed.items()
    ):
        raise Declined("the rules would come out as they are")
    return draft


def commit(snapshot: Snapshot, drafts: Sequence[Draft], fixed: Sequence[Finding] = ()) -> Applied:
    """The checked edits of independent drafts, which are to remove some findings."""
    for draft in drafts:
        if held := sorted(draft.conventions.held.keys() & (draft.read | draft.changed.keys())):
            raise Declined(draft.conventions.held[held[0]])
    change = Change(
        {name: alternatives for draft in drafts for name, alternatives in draft.changed.items()},
        {name: made.source for draft in drafts for name, made in draft.made.items()},
    )
    with _declining():
        edits = edits_for(snapshot.style, change)
    edits, after = safety_net.read_back(snapshot, edits, change.rules, snapshot.document.rules.start)
    safety_net.check_gone(snapshot, after, fixed)
    safety_net.check_tool(snapshot, after)
    budget = Budget(min(_ALL_CHECKS, _ONE_CHECK * len(drafts)))
    for done, draft in enumerate(drafts):
        safety_net.check_language(draft, budget.share(1 / (len(drafts) - done)))
    return Applied(edits, after)


def tasks(snapshot: Snapshot, findings: Sequence[Finding]) -> list[Task]:
    """Each fix once, with all the findings that share it."""
    found: dict[int, tuple[Fix, list[Finding]]] = {}
    for finding in findings:
        for fix in snapshot.fixes(finding):
            found.setdefault(id(fix), (fix, []))[1].append(finding)
    return [Task(*task) for task in found.values()]


def without_left_recursion(snapshot: Snapshot) -> Grammar:
    """For an export, so whatever the file's settings and weights say."""
    rules = snapshot.document.rules._replace(incomplete=frozenset())
    facts = Facts(rules)
    draft = Draft(facts, Conventions(snapshot.style.names, False, {}))
    for component in sorted(map(facts.in_order, set(facts.left.component.values()))):
        eliminate_left_recursion(draft, component)
    draft.prune()
    merged = {name: rule.alternatives for name, rule in rules.rules.items()} | draft.changed
    kept = {name: Rule(name, found) for name, found in merged.items() if found}
    # Lark's way of lowering would bring left recursion back.
    return lower(RuleSet(kept, rules.start, vocabulary=rules.vocabulary._replace(spells_out=False)))
