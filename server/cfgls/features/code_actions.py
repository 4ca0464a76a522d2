"""The quick fixes and refactorings on offer at a place in the text."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import partial
from typing import NamedTuple

from cfgls.analysis.budget import Budget, never
from cfgls.checks.catalog import CODES, GLOBAL, OBSTACLES, PATTERNS
from cfgls.checks.conflicts.candidate_rewrites import Goal
from cfgls.checks.conflicts.common_prefix import COMMON_PREFIX
from cfgls.checks.finding import Finding, Fix
from cfgls.checks.reading.notation import NOTATION
from cfgls.checks.reading.replaced_rule import REPLACED
from cfgls.checks.symbols import undefined
from cfgls.checks.symbols.undefined import UNDEFINED
from cfgls.features.reports import Report, span_of
from cfgls.features.silencing import silencers
from cfgls.fixing.apply import Task, apply_fix, draft_of, tasks
from cfgls.fixing.fix_all import FixAll, is_automatic
from cfgls.fixing.guard import guard_of
from cfgls.fixing.offers import offer
from cfgls.grammar.wording import as_code
from cfgls.rewrites import refactorings
from cfgls.rewrites.draft import Declined
from cfgls.rewrites.normal_forms import repetition
from cfgls.syntax.locate import Locator, occurrence_at, statement_at
from cfgls.syntax.text.lines import Edit, Lines, Span, difference
from cfgls.workspace.snapshot import Snapshot

FIX_ALL = "source.fixAll.cfgls"
TOWARDS = "source.rewrite.cfgls"
# Seconds for saying how far that got.
_TELLING = 2
# The menu must open at once, even if the whole of a large file is selected.
_MOST_BLOCKS = 50
_MOST_PASSED, _MOST_TRIED = 50_000, 5_000
_GLOBAL = {code.name for codes in GLOBAL.values() for code in codes} - {COMMON_PREFIX.name}
# difflib can take quadratic time.
_MOST_DIFFED_LINES = 3000


class Outcome(NamedTuple):
    edits: list[Edit]
    # What the user should be told besides.
    warning: str = ""


class Action(NamedTuple):
    title: str
    kind: str
    # Raises `Declined` or `Withheld`.
    run: Callable[[], Outcome]
    findings: tuple[Finding, ...] = ()
    preferred: bool = False
    # What it is about besides, such as what it silences.
    silenced: tuple[Report, ...] = ()
    # Its worked solution, if it has one. That may raise `Declined` too.
    steps: Callable[[], str] | None = None


def actions_at(
    snapshot: Snapshot, span: Span, shown: Sequence[Report] = (), budget: Budget | None = None
) -> list[Action]:
    """The fixes for the findings at the span come first, and then those for the rest of its rules.

    `shown` is what the editor shows, which includes the findings of the searches. `budget` is for `--for`.
    """
    document = snapshot.document
    if document.refusal or not document.blocks:
        return []
    first, last = (
        min(bisect_right(document.offsets, at), len(document.blocks)) - 1
        for at in (span.start, max(span.start, span.end - 1))
    )
    blocks = document.blocks[first : last + 1][:_MOST_BLOCKS]
    rules = {
        statement.name for block in blocks for statement in block.statements
    } & snapshot.facts.rules.keys()
    near = Span(document.offsets[first], document.offsets[last + 1])
    locator = Locator(document)

    def distance(finding: Finding) -> tuple[int, int]:
        start, end = span_of(locator, finding.where)
        # Precedence comes before left recursion, whose fix would hide the operators for good.
        rank = -1 if finding.fixes[0].safety == "disambiguating" else list(CODES).index(finding.code.name)
        return max(0, start - span.end, span.start - end), rank

    # A doubt can be settled from any rule that it holds back.
    holding = {snapshot.caveats.doubtful[name][1].span for name in rules & snapshot.caveats.doubtful.keys()}
    doubts = [
        finding
        for finding in snapshot.found({NOTATION.name})
        if finding.where in holding or near.start <= span_of(locator, finding.where).start < near.end
    ]
    here = [report for report in shown if report.span.start < near.end and near.start < report.span.end]
    # In a large file, a pass over all rules is made only for a finding that is known to be here.
    is_large = len(document.text) > _MOST_PASSED
    spared = _GLOBAL - {report.code for report in here} if is_large else set()
    findings = [*doubts, *snapshot.found_in(CODES.keys() - spared, rules), *_undefined_at(snapshot, span)]
    findings += [
        f for f in snapshot.found({REPLACED.name}) if near.start <= span_of(locator, f.where).start < near.end
    ]
    may_be_open = not is_large or any(CODES[own.code] in PATTERNS for own in here)
    if snapshot.parser.takes_direct_left_recursion or (snapshot.parser.declares_precedence and may_be_open):
        # With the fixes that declare precedence. What that or the order settles already needs none.
        findings = snapshot.unsettled(findings, Budget(snapshot.settings.budget))
    found: dict[str, Action] = {}
    for task in tasks(snapshot, sorted((f for f in findings if f.fixes), key=distance)):
        # In a large file, whether precedence settles a finding is taken from what the editor shows.
        is_shown = any(report.code == task.findings[0].code.name for report in here)
        reported = tuple(snapshot.reported(task.findings, at_once=is_large and not is_shown))
        # The rewrite for a silenced finding is still a refactoring.
        if reported or (task.fix.rewrite and task.findings[0].code.name not in snapshot.parser.quiet_codes):
            title, kind = task.fix.title_in(snapshot.context), "quickfix" if reported else "refactor.rewrite"
            preferred = (
                bool(reported) and not found and task.fix.safety in ("safe", "disambiguating", "reshaping")
            )
            steps = partial(_steps, snapshot, task.fix) if task.fix.rewrite and reported else None
            action = Action(title, kind, partial(_run, snapshot, task), reported, preferred, steps=steps)
            if title not in found and (offered := _vouched(snapshot, task, action, budget)):
                found[title] = offered
    here.sort(key=lambda report: max(0, report.span.start - span.end, span.start - report.span.end))
    for report in (report for report in here if report.searched):
        title, *names = report.searched
        run = partial(_cure, snapshot, names, budget or Budget(snapshot.settings.budget))
        found.setdefault(title, Action(title, "quickfix", run, silenced=(report,)))
    if obstacles := [report for report in here if CODES[report.code] in OBSTACLES]:
        towards = goal_action(snapshot, "lalr1" if snapshot.settings.parser == "bottom-up" else "ll1", budget)
        if (
            towards
            and snapshot.settings.parser != "general"
            and "ll1-conflict" not in snapshot.parser.quiet_codes
        ):
            found[towards.title] = towards._replace(kind="quickfix", silenced=tuple(obstacles))
    for fix, silenced in silencers(snapshot, here):
        title, run = fix.title_in(snapshot.context), partial(_run, snapshot, Task(fix))
        found.setdefault(title, Action(title, "quickfix", run, silenced=tuple(silenced)))
    for kind, fix in _refactorings(snapshot, span):
        if not guard_of(snapshot).obstacle(fix):
            title = fix.title_in(snapshot.context)
            action = Action(title, kind, partial(_refactor, snapshot, fix))
            # They are on offer wherever the cursor is, so in a large file one is tried only if picked.
            is_small = len(document.text) <= _MOST_TRIED
            if offered := _vouched(snapshot, Task(fix), action, budget) if is_small else action:
                found[title] = offered
    return sorted(found.values(), key=lambda action: action.kind != "quickfix")


def _vouched(snapshot: Snapshot, task: Task, action: Action, budget: Budget | None) -> Action | None:
    """In a tool's file, an edit is offered only once its parser has been tried, and says what that showed."""
    if not snapshot.parser.tool:
        return action
    cancelled = budget.cancelled if budget else never
    if cancelled():
        return None
    tried = offer(snapshot, task, cancelled)
    if tried.obstacle:
        return None
    preferred = action.preferred and not tried.changes_parses
    return action._replace(title=tried.title, run=partial(Outcome, tried.edits), preferred=preferred)


def _refactor(snapshot: Snapshot, fix: Fix) -> Outcome:
    applied = apply_fix(snapshot, Task(fix))
    if applied.notice:
        raise Declined(f"it would change what the parser does: {applied.notice}")
    return Outcome(applied.edits)


def _undefined_at(snapshot: Snapshot, span: Span) -> list[Finding]:
    """An undefined name is reported at its first use, but can be fixed from any."""
    at = occurrence_at(snapshot.document, span.start)
    if not at or at.symbol not in snapshot.facts.terminals:
        return []
    return snapshot.guarded(UNDEFINED.name, lambda: undefined.findings_for(snapshot.facts, at.symbol))


def _run(snapshot: Snapshot, task: Task) -> Outcome:
    return Outcome(apply_fix(snapshot, task).edits)


def _steps(snapshot: Snapshot, fix: Fix) -> str:
    from cfgls.fixing.steps import worked_solution

    return worked_solution(
        [(fix.title_in(snapshot.context), draft_of(snapshot, fix, logged=True))],
        snapshot.document.format.arrow,
    )


def _refactorings(snapshot: Snapshot, span: Span) -> Iterator[tuple[str, Fix]]:
    document, facts = snapshot.document, snapshot.facts
    statement, at = statement_at(document, span.start), occurrence_at(document, span.start)
    rule = facts.rules.get(statement.name) if statement else None
    if not rule:
        return
    name = rule.name
    if span.start < span.end and (place := Locator(document).selection(span)):
        yield (
            "refactor.extract",
            Fix("Extract a rule", "manual", partial(refactorings.extract, place=place), [name], place=place),
        )
    if at and at.symbol in facts.rules and at.symbol not in facts.rules[at.symbol].symbols:
        users = facts.in_order(facts.users.get(at.symbol, ())) if at.defines else [name]
        if users:
            title = f"Inline {as_code(at.symbol)} " + ("everywhere" if at.defines else f"in {as_code(name)}")
            rewrite = partial(refactorings.inline, name=at.symbol, users=users)
            yield "refactor.inline", Fix(title, "manual", rewrite, [at.symbol, *users])
    if rule.has_groups and snapshot.style.writes_groups(True):
        yield (
            "refactor.rewrite",
            Fix(
                f"Convert {as_code(name)} from EBNF to BNF",
                "manual",
                partial(repetition.to_bnf, name=name),
                [name],
            ),
        )
    if repetition.as_repetition(name, rule.alternatives) and snapshot.style.allows_groups:
        rewrite = partial(repetition.to_repetition, name=name)
        yield (
            "refactor.rewrite",
            Fix(f"Convert {as_code(name)} to EBNF repetition", "manual", rewrite, [name]),
        )


def fix_all_action(snapshot: Snapshot, cancelled: Callable[[], bool] = lambda: False) -> Action | None:
    findings = snapshot.findings(whole_grammar=False)
    due = any(
        is_automatic(snapshot, finding, fix)
        for finding in findings
        for fix in guard_of(snapshot).fixes(finding)
    )
    if not due:
        return None
    return Action(
        "Fix all: left recursion, common prefixes and duplicates",
        FIX_ALL,
        partial(_fix_all, snapshot, cancelled),
    )


def _fix_all(snapshot: Snapshot, cancelled: Callable[[], bool]) -> Outcome:
    done = FixAll(snapshot, cancelled=cancelled).run()
    edits = line_edits(snapshot.document.lines, done.snapshot.document.lines)
    warnings = ["Fix All changed nothing."] * (not edits)
    warnings += [
        f"{title} is left for you to choose, since it would take away a better fix: {better}."
        for title, (_, better) in done.deferred.items()
    ]
    warnings += [f"{title} was left out: {why}" for title, why in (done.withheld | done.declined).items()]
    return Outcome(edits, "\n".join(warnings[:5]))


def goal_action(snapshot: Snapshot, goal: Goal, budget: Budget | None = None) -> Action | None:
    """What `cfgls fix --for` does."""
    from cfgls.fixing.grammar_class import CLASSES

    document = snapshot.document
    if document.refusal or document.ban or document.rules.weighted or not document.rules.rules:
        return None
    budget = budget or Budget(snapshot.settings.budget)
    return Action(
        f"Rewrite the grammar towards {CLASSES[goal]}", TOWARDS, partial(_towards, snapshot, goal, budget)
    )


def _cure(snapshot: Snapshot, rules: Sequence[str], budget: Budget) -> Outcome:
    from cfgls.fixing.grammar_class import approach

    edits = approach(snapshot, "lalr1", budget, rules).applied.edits
    return Outcome(edits, "" if edits else "The time ran out before the fix was found again.")


def _towards(snapshot: Snapshot, goal: Goal, budget: Budget) -> Outcome:
    from cfgls.features.obstacles import obstacles
    from cfgls.fixing.grammar_class import approach, membership

    # Its title is shown before the search, and so could not say what a step regroups.
    edits, after, _ = approach(snapshot, goal, budget, may_regroup=False).applied
    afterwards = Budget(_TELLING, budget.cancelled)
    result = membership(after, goal, afterwards)
    if result.fits:
        return Outcome(edits, "" if edits else f"The grammar is {result.text} already.")
    lines = [f"{'The' if edits else 'Nothing changed. The'} grammar is {result.text}."]
    return Outcome(
        edits, "\n".join(lines + [report.text for report in obstacles(after, goal, afterwards)[:1]])
    )


def line_edits(old: Lines, new: Lines) -> list[Edit]:
    """Edits of whole lines that leave the unchanged ones alone, so that the editor keeps its marks."""
    if old.text == new.text:
        return []
    edit = difference(old.text, new.text)
    first, kept = max(0, old.line_of(edit.start) - 1), len(old.starts) - old.line_of(edit.end) - 1
    stops = len(old.starts) - kept, len(new.starts) - kept
    was, now = (
        [t.text[t.starts[n] : t.start_of(n + 1)] for n in range(first, stop)]
        for t, stop in zip((old, new), stops, strict=True)
    )
    if len(was) > _MOST_DIFFED_LINES:
        return [Edit(old.starts[first], old.start_of(stops[0]), "".join(now))]
    return [
        Edit(old.start_of(first + a), old.start_of(first + b), "".join(now[c:d]))
        for tag, a, b, c, d in SequenceMatcher(None, was, now).get_opcodes()
        if tag != "equal"
    ]
