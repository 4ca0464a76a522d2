"""`cfgls fix` and `cfgls format`: the commands that change files."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from cfgls.analysis.budget import Budget
from cfgls.checks.conflicts.candidate_rewrites import PARSERS
from cfgls.checks.conflicts.ll1_conflicts import LL1_CONFLICT
from cfgls.checks.conflicts.lr_conflicts import LR_CONFLICT
from cfgls.checks.finding import Finding, Safety
from cfgls.cli.diffs import print_diff
from cfgls.cli.inputs import STDIN, Inputs
from cfgls.cli.terminal import Unusable, complain, printable, progress, say
from cfgls.features.formatting import format_edits
from cfgls.features.obstacles import obstacles
from cfgls.fixing.fix_all import FixAll
from cfgls.fixing.grammar_class import Approach, approach, goal_of, membership
from cfgls.fixing.guard import guard_of
from cfgls.fixing.safety_net import Applied
from cfgls.fixing.steps import worked_solution
from cfgls.fixing.withheld import Withheld
from cfgls.grammar.wording import listed_code, plural
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.files import write_file
from cfgls.syntax.text.lines import apply_edits
from cfgls.workspace.caveats import settling
from cfgls.workspace.search import search
from cfgls.workspace.snapshot import Snapshot

# The summary should fit on one screen.
_MOST_TITLES, _MOST_OBSTACLES = 20, 5


def run_fix(arguments: Namespace) -> int:
    if arguments.goal and (arguments.select or arguments.ignore):
        raise Unusable("--for chooses its own fixes, so it takes no --select or --ignore")
    if arguments.goal:
        arguments.is_parser_a_goal = not arguments.parser
        arguments.parser = arguments.parser or PARSERS[arguments.goal]
    inputs = Inputs(arguments)
    if (arguments.stdout or arguments.steps) and (len(inputs.paths) > 1 or os.path.isdir(inputs.paths[0])):
        raise Unusable(f"--{'steps' if arguments.steps else 'stdout'} takes one file")
    for path, snapshot in inputs:
        if not _refused(inputs, path, snapshot):
            rows = (_fix_for if arguments.goal else _fix_all)(inputs, path, snapshot, arguments)
            print(printable("\n".join(rows)), file=sys.stderr, end="\n" * bool(rows))
    return inputs.status


def _listing(path: str, titles: Sequence[str]) -> list[str]:
    rows = [f"{path}: {plural(len(titles), 'fix') if titles else 'nothing changed'}"]
    rows += [f"  {title}" for title in titles[:_MOST_TITLES]]
    return rows + [f"  … and {len(titles) - _MOST_TITLES:,} more"] * (len(titles) > _MOST_TITLES)


def _fix_all(inputs: Inputs, path: str, snapshot: Snapshot, arguments: Namespace) -> list[str]:
    also: list[Safety] = ["disambiguating"] if arguments.disambiguate else []
    also += ["disambiguating", "selected"] if arguments.select else []
    with progress(path) as stage:
        done = FixAll(snapshot, also, stage, logged=arguments.steps).run()
        if LR_CONFLICT.name in done.snapshot.context.active and arguments.select:
            done.resolve_conflicts(Budget(snapshot.settings.budget, progress=stage))
        after, goal = done.snapshot, goal_of(done.snapshot)
        findings = _remaining(after, Budget(after.settings.budget, progress=stage))
        result = membership(after, goal, Budget(after.settings.budget, progress=stage))
    if arguments.steps:
        say(worked_solution(done.records, snapshot.document.format.arrow))
    elif not _deliver(inputs, path, snapshot, after.document.text, arguments.diff, arguments.stdout):
        return []
    inputs.note(after, () if arguments.steps else findings)
    _complain_of_failures(inputs, path, done)
    rows = _listing(path, done.applied)
    for title, (_, better) in islice(done.deferred.items(), _MOST_TITLES):
        rows += [f"  not applied: {title}", f"    It would take away a better fix: {better}"]
    for title in done.oversized[:_MOST_TITLES]:
        rows += [
            f"  not applied: {title}",
            "    It would make the grammar several times larger."
            + " --select allows more." * (not arguments.select),
        ]
    rows += (f"  {row}" for row in _held_back(after, "rewritten"))
    if left := Counter(finding.code.name for finding in findings):
        counts = ", ".join(f"{count:,} {code}" for code, count in sorted(left.items()))
        rows.append(f"  left: {counts} (see `cfgls check`)")
    if done.deferred:
        codes = ",".join(sorted({deferred.code for deferred in done.deferred.values()}))
        rows.append(f"  --disambiguate applies the better fix, and --select {codes} the other")
    elif not also and any(
        fix.safety == "disambiguating" for f in findings for fix in guard_of(after).fixes(f)
    ):
        rows.append("  --disambiguate would also apply the fixes that choose between parses")
    if after.parser.fatal_codes:
        # Such a tool has no use for LL(1).
        refused = ", ".join(sorted(after.parser.fatal_codes & left.keys()))
        what = f"{refused} remains, which" if refused else "no left recursion remains that"
        return [*rows, f"  {what} {after.parser.tool} cannot handle"]
    further = result.fits is False and after.settings.parser != "general" and not after.document.ban
    return [*rows, f"  the grammar is {result.text}" + f" (try --for {goal})" * further]


def _complain_of_failures(inputs: Inputs, path: str, done: FixAll) -> None:
    declined: dict[str, list[str]] = {}
    for title, why in done.declined.items():
        declined.setdefault(why, []).append(title)
    for why, (title, *others) in declined.items():
        complain(f"{path}: {title}{f' (and {len(others):,} more)' * bool(others)} does not apply: {why}")
    for title, why in done.withheld.items():
        complain(f"{path}: {title} was withheld, since {why}. This is a fault of cfgls.")
        inputs.status = max(inputs.status, 1)


def _fix_for(inputs: Inputs, path: str, snapshot: Snapshot, arguments: Namespace) -> list[str]:
    goal, seconds = arguments.goal, snapshot.settings.budget
    done = Approach(Applied([], snapshot))
    with progress(path) as stage:
        try:
            done = approach(snapshot, goal, Budget(seconds, progress=stage), logged=arguments.steps)
        except Declined as error:
            complain(f"{path}: the grammar is not rewritten, since {error}")
        except Withheld as error:
            complain(f"{path}: the rewrite was withheld, since {error}. This is a fault of cfgls.")
        after = done.applied.snapshot
        result = membership(after, goal, Budget(seconds, progress=stage))
        found = obstacles(after, goal, Budget(seconds, progress=stage)) if result.fits is False else []
    if arguments.steps:
        say(worked_solution(done.records, snapshot.document.format.arrow))
    elif not _deliver(inputs, path, snapshot, after.document.text, arguments.diff, arguments.stdout):
        return []
    inputs.note(after, [])
    inputs.status = max(inputs.status, int(not result.fits))
    rows = _listing(path, done.steps if done.applied.edits else ())
    rows += (f"  {row}" for row in _held_back(after, "rewritten") if not after.document.ban)
    rows += [
        f"  the {seconds:g} s of the budget ran out, and a larger --budget may get further"
    ] * done.is_cut_short
    for title, why in islice(done.refused.items(), 0 if result.fits else _MOST_OBSTACLES):
        rows += [f"  not applied: {title}", f"    {why[0].upper()}{why[1:]}"]
    for report in found[:_MOST_OBSTACLES]:
        line = after.document.lines.line_of(report.span.start) + 1
        rows.append(f"  in the way, on line {line}: {report.message} [{report.code}]")
        rows += [f"    {report.note}"] * bool(report.note)
    rows += [f"  … and {len(found) - _MOST_OBSTACLES:,} more (see `cfgls check`)"] * (
        len(found) > _MOST_OBSTACLES
    )
    return [*rows, f"  the grammar is {result.text}"]


def _held_back(snapshot: Snapshot, done: str) -> list[str]:
    """What the guard kept as it was, and how to lift that."""
    document = snapshot.document
    if document.ban:
        return [f"nothing is {done}, since {document.ban}"]
    rows = []
    for doubt in document.doubts:
        line = document.lines.line_of(doubt.span.start) + 1
        leading = done == "rewritten" and len(snapshot.caveats.doubtful) > len(document.in_doubt)
        rules = listed_code(doubt.rules) + (", and what depends on that" if leading else "")
        rows.append(f"not {done}: {rules}. On line {line}, {doubt.message}: {settling(doubt)}")
    return rows


def _remaining(snapshot: Snapshot, budget: Budget) -> list[Finding]:
    """Enough findings to decide the exit status: a search is spared if a warning is left anyway."""
    findings = snapshot.findings()
    if any(finding.code.severity != "information" for finding in findings):
        return findings
    settings = snapshot.given._replace(ignore=snapshot.given.ignore | {LL1_CONFLICT.name})
    return search(snapshot.edited(snapshot.document.lines, settings), budget).findings


def run_format(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    for path, snapshot in inputs:
        if _refused(inputs, path, snapshot):
            continue
        try:
            edits = format_edits(snapshot)
        except Declined as error:
            inputs.fail(f"{path}: {error}")
            continue
        for row in _held_back(snapshot, "reformatted"):
            complain(f"{path}: {row}")
        if edits and (arguments.check or arguments.diff):
            inputs.status = max(inputs.status, 1)
        if not arguments.check:
            _deliver(
                inputs, path, snapshot, apply_edits(snapshot.document.text, edits), arguments.diff, False
            )
        elif edits:
            print(printable(f"{path} would be reformatted"))
    return inputs.status


def _refused(inputs: Inputs, path: str, snapshot: Snapshot) -> bool:
    if refusal := snapshot.document.refusal:
        inputs.fail(f"{path}: {refusal.code}: {refusal.message}")
    return bool(refusal)


def _deliver(inputs: Inputs, path: str, snapshot: Snapshot, text: str, diff: bool, stdout: bool) -> bool:
    """Writes the new text where it is wanted, and says whether that went well."""
    if diff:
        print_diff(path, snapshot.document.text, text, snapshot.encoding)
    elif stdout or path == STDIN:
        sys.stdout.flush()
        sys.stdout.buffer.write(snapshot.encoding.encode(text))
    elif text != snapshot.document.text:
        try:
            write_file(path, snapshot.encoding.encode(text))
        except OSError as error:
            inputs.fail(f"{path}: cannot write the file, which is unchanged: {error.strerror}")
            return False
    sys.stdout.flush()
    return True
