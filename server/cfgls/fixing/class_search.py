"""`cfgls fix --for`: a search for rewrites that take a grammar into the class of a parser.

It works on rules, with no text. Each rewrite keeps the language, and is taken only if fewer conflicts are
left after it, or after it and one more. The result is one draft, which is checked like any other fix.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.structure.facts import Facts
from cfgls.checks import catalog
from cfgls.checks.ambiguity import duplicate_alternatives
from cfgls.checks.conflicts import common_prefix
from cfgls.checks.conflicts.candidate_rewrites import (
    PARSERS,
    ConflictGroup,
    Goal,
    lalr_conflict_groups,
    ll1_conflict_groups,
    settled_conflicts,
)
from cfgls.checks.finding import Check, Context, Fix
from cfgls.checks.recursion import left_recursion
from cfgls.fixing.guard import conventions_of, guard_of
from cfgls.rewrites.draft import Declined, Draft, Step
from cfgls.rewrites.history import History, tidying_record
from cfgls.rewrites.tidying import tidy
from cfgls.workspace.snapshot import Snapshot

# The result may be this many times the size, and this much more, which gives a tiny grammar room.
# Short of the goal, less is worth having.
_GROWTH, _GROWTH_SHORT, _ROOM = 3.0, 2.0, 30
# When no single rewrite helps, this many of the least harmful are each given a second.
_MOST_DETOURS = 12
# Only a guard: the budget ends a long search first.
_MOST_ROUNDS = 200

# Titles, each with its draft.
Records = tuple[tuple[str, Draft], ...]


class Stage:
    """The rules after some steps."""

    def __init__(self, search: _Search, facts: Facts, history: History, records: Records = ()) -> None:
        self.search, self.facts, self.history, self.records = search, facts, history, records
        self.size = sum(rule.size for rule in facts.rules.values())

    @cached_property
    def context(self) -> Context:
        return self.search.snapshot.context._replace(facts=self.facts, active=frozenset(catalog.CODES))

    @cached_property
    def groups(self) -> list[ConflictGroup]:
        search = self.search
        return (
            ll1_conflict_groups(self.context)
            if search.goal == "ll1"
            else lalr_conflict_groups(self.context, search.budget)
        )

    @cached_property
    def settled(self) -> set[tuple[str, str]]:
        return settled_conflicts(self.facts, self.search.budget)

    @cached_property
    def drafts(self) -> tuple[Draft, Step]:
        """All its steps as one, after and before tidying."""
        draft = self.history.as_draft(self.facts, conventions_of(self.search.snapshot))
        untidy = Step("", dict(draft.changed), dict(draft.made))
        tidy(draft)
        return draft, untidy

    @property
    def is_known(self) -> bool:
        """Whether its groups were found before the time ran out."""
        return "groups" in vars(self)

    @property
    def conflicts(self) -> int:
        return sum(group.conflicts for group in self.groups)

    def after(self, fix: Fix) -> Stage | None:
        """None if the fix does not apply, or the result is too large."""
        assert fix.rewrite
        search = self.search
        if guard_of(search.snapshot).obstacle(
            fix._replace(rules=[n for n in fix.rules if n in search.snapshot.facts.rules])
        ):
            return None
        conventions = conventions_of(search.snapshot, fix)._replace(
            made=self.history.made, logged=search.logged
        )
        draft = Draft(self.facts, conventions, search.snapshot.facts.rules)
        try:
            fix.rewrite(draft)
        except Declined:
            return None
        tidy(draft)
        if not draft.changed:
            return None
        title = fix.title_in(self.context)
        stage = Stage(
            search,
            Facts(draft.rule_set(), self.facts),
            self.history.after(draft),
            (*self.records, (title, draft)),
        )
        if stage.size > search.most_size:
            return None
        # A conflict that precedence comes to settle by chance would lose sentences in silence.
        is_ranked = search.goal == "lalr1" and self.facts.rule_set.precedence.levels
        return None if is_ranked and not stage.settled <= self.settled else stage


class Route(NamedTuple):
    draft: Draft
    steps: tuple[str, ...]
    records: Records
    # The time ran out before the rewrites did.
    is_cut_short: bool
    # The steps that would have helped but for the file's own parser, each with the reason.
    refused: Mapping[str, str]


def route_to(
    snapshot: Snapshot,
    goal: Goal,
    budget: Budget,
    rules: Collection[str] = (),
    *,
    logged: bool = False,
    harm: Callable[[Draft], str] = lambda draft: "",
) -> Route:
    """With `rules`, only for the conflicts of those. The route then has no steps unless it ends them.

    `harm` says why the steps up to some point may not be taken, if so.
    """
    search = _Search(snapshot.reporting_all(PARSERS[goal]), goal, budget, logged, harm)
    return search.cure(rules) if rules else search.run()


class _Search:
    def __init__(
        self, snapshot: Snapshot, goal: Goal, budget: Budget, logged: bool, harm: Callable[[Draft], str]
    ) -> None:
        self.snapshot, self.goal, self.budget, self.logged = snapshot, goal, budget, logged
        self._harm, self._refused = harm, dict[str, str]()
        first = Stage(self, snapshot.facts, History(snapshot.facts))
        self.most_size = _GROWTH * first.size + _ROOM
        # The stages that were taken. The goal needs those up to one in any case, and those up to
        # another cure causes that have a name.
        self.path, self.needed, self.named = [first], 0, 0

    @property
    def stage(self) -> Stage:
        return self.path[-1]

    def run(self) -> Route:
        is_cut_short = False
        try:
            self._apply_all(duplicate_alternatives.check)
            self._descend(_causes)
            self.named = len(self.path) - 1
            if self.goal == "ll1":
                self._apply_all(left_recursion.check)
                self._apply_all(common_prefix.check)
            self._descend(_all_rewrites, detours=True)
        except OutOfBudget:
            is_cut_short = True
        if is_cut_short or self.stage.groups:
            self._retreat()
        return self._route(is_cut_short)

    def cure(self, rules: Collection[str]) -> Route:
        def own(stage: Stage) -> list[tuple[object, Iterable[Fix]]]:
            return [(group.key, group.rewrites()) for group in stage.groups if group.key in rules]

        try:
            self._descend(own, detours=True)
            is_cured = not own(self.stage) and len(self.stage.groups) < len(self.path[0].groups)
        except OutOfBudget:
            is_cured = False
        del self.path[len(self.path) if is_cured else 1 :]
        return self._route(False)

    def _route(self, is_cut_short: bool) -> Route:
        draft, untidy = self.stage.drafts
        steps = tuple(title for title, _ in self.stage.records)
        return Route(
            draft, steps, (*self.stage.records, *tidying_record(draft, untidy)), is_cut_short, self._refused
        )

    def _take(self, stages: Iterable[Stage]) -> bool:
        """Goes on to the first of them that does the file's parser no harm."""
        for stage in stages:
            title = stage.records[-1][0]
            if title in self._refused:
                continue
            if self.snapshot.parser.has_trees and (harm := self._harm(stage.drafts[0])):
                # A trial that was cut short is no refusal.
                self.budget.check()
                self._refused[title] = harm
                continue
            self.path.append(stage)
            return True
        return False

    def _retreat(self) -> None:
        """Short of the goal, a step has helped only if some rule is rid of all its conflicts by it."""
        most = _GROWTH_SHORT * self.path[0].size + _ROOM
        start = max(self.needed, self.named)
        stages = [stage for stage in self.path[start:] if stage.size <= most and stage.is_known]
        best = min(
            stages,
            key=lambda stage: len(stage.groups),
            default=self.path[start if self.path[start].size <= most else self.needed],
        )
        del self.path[self.path.index(best) + 1 :]

    def _apply_all(self, check: Check) -> None:
        """The fixes that the goal needs in any case."""
        for _ in range(_MOST_ROUNDS):
            length, changed = len(self.path), self.stage.facts.rules
            for fix in _fixes(self.stage, check):
                self.budget.check()
                is_current = all(self.stage.facts.rules.get(name) is changed[name] for name in fix.rules)
                if is_current and self._take(filter(None, [self.stage.after(fix)])):
                    self.needed = len(self.path) - 1
            if len(self.path) == length:
                return

    def _descend(
        self, choices: Callable[[Stage], Iterable[tuple[object, Iterable[Fix]]]], detours: bool = False
    ) -> None:
        """`choices` gives each group's key with its rewrites.

        One that had no good rewrite waits for the next round.
        """
        for _ in range(_MOST_ROUNDS):
            length, tried, others = len(self.path), set[object](), list[Stage]()
            while self.stage.groups and (
                choice := next((c for c in choices(self.stage) if c[0] not in tried), None)
            ):
                stages = self._tried(self.stage, choice[1])
                if not self._take(self._better(stages)):
                    tried.add(choice[0])
                    others += stages
            if len(self.path) == length and not (detours and others and self._detour(others)):
                return

    def _tried(self, stage: Stage, fixes: Iterable[Fix]) -> list[Stage]:
        """The outcomes, the best first. Of two that are as good, an earlier one may be a little larger."""
        found: list[Stage] = []
        for fix in fixes:
            self.budget.check()
            self.budget.progress(f"{stage.conflicts:,} conflicts left")
            found += filter(None, [stage.after(fix)])
        return [
            s
            for _, s in sorted(
                enumerate(found), key=lambda each: (each[1].conflicts, each[1].size + 2 * each[0])
            )
        ]

    def _detour(self, others: list[Stage]) -> bool:
        known = {group.key for group in self.stage.groups}
        for between in sorted(others, key=lambda stage: (stage.conflicts, stage.size))[:_MOST_DETOURS]:
            # What the first rewrite has changed is where the second may help.
            groups = sorted(between.groups, key=lambda group: group.key in known)
            fixes = [
                *(fix for _, own in _causes(between) for fix in own),
                *(f for t in groups[:3] for f in t.rewrites()),
            ]
            if self._take(self._better(self._tried(between, islice(fixes, 4 * _MOST_DETOURS)))):
                return True
        return False

    def _better(self, stages: list[Stage]) -> list[Stage]:
        return [stage for stage in stages if stage.conflicts < self.stage.conflicts]


def _fixes(stage: Stage, check: Check) -> list[Fix]:
    order = stage.facts.order
    findings = sorted(check(stage.context), key=lambda finding: order[str(finding.rule)])
    return list({id(fix): fix for finding in findings for fix in finding.fixes}.values())


def _causes(stage: Stage) -> Iterator[tuple[object, Iterable[Fix]]]:
    """The fixes of the causes that have a name. They read best, so they go first."""
    for check in catalog.CAUSES[stage.search.goal]:
        for fix in _fixes(stage, check):
            if fix.safety != "safe":
                yield (check, *fix.rules), [fix]


def _all_rewrites(stage: Stage) -> Iterator[tuple[object, Iterable[Fix]]]:
    yield from ((group.key, group.rewrites()) for group in stage.groups)
    yield from _causes(stage)
