"""`cfgls check`."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter
from typing import Any

from cfgls.analysis.budget import Budget
from cfgls.cli.excerpts import Excerpts
from cfgls.cli.inputs import Inputs
from cfgls.cli.terminal import printable, progress
from cfgls.features.diagnosis import diagnose
from cfgls.features.reports import Report, reports
from cfgls.grammar.wording import listed, plural
from cfgls.syntax.text.lines import Lines

_GITHUB_LEVELS = {"error": "error", "warning": "warning", "information": "notice"}
_MOST_OF_A_CODE = 10


def run_check(arguments: Namespace) -> int:
    inputs, records = Inputs(arguments), []
    counts: Counter[str] = Counter()
    files = 0
    for path, snapshot in inputs:
        with progress(path) as stage:
            findings, verdict = diagnose(snapshot, Budget(snapshot.settings.budget, progress=stage))
            found = reports(snapshot, findings)
        inputs.note(snapshot, findings)
        counts.update(report.severity for report in found)
        files += 1
        lines = snapshot.document.lines
        if arguments.format == "json":
            records += [_record(path, lines, report) for report in found]
        elif arguments.format == "github":
            print(*(_annotation(_record(path, lines, report)) + "\n" for report in found), sep="", end="")
        else:
            _show(path, lines, found, None if arguments.all else _MOST_OF_A_CODE)
            if verdict and verdict.verdict == "undecided" and not snapshot.caveats.text:
                print(printable(f"{path}: ambiguity is undecided: {verdict.reason}\n"))
    if arguments.format == "json":
        import json

        print("[" + ",\n ".join(json.dumps(record, ensure_ascii=False) for record in records) + "]")
    elif arguments.format == "text" and (files or not inputs.status):
        nouns = {"error": "error", "warning": "warning", "information": "note"}
        summary = ", ".join(
            plural(counts[severity], noun) for severity, noun in nouns.items() if counts[severity]
        )
        print(f"{summary or 'No findings'} in {plural(files, 'file')}.")
    return inputs.status


def _show(path: str, lines: Lines, reports: list[Report], most: int | None) -> None:
    """The first few of each code, and a count of the rest."""
    excerpts, seen = Excerpts(path, lines), Counter[str]()
    for report in reports:
        seen[report.code] += 1
        if most is None or seen[report.code] <= most:
            print(excerpts.render(report), end="\n\n")
    if hidden := [f"{count - most:,} more {name}" for name, count in seen.items() if most and count > most]:
        print(printable(f"{path}: not shown: {listed(hidden, len(hidden))}. `--all` shows them.") + "\n")


def _record(path: str, lines: Lines, report: Report) -> dict[str, Any]:
    (line, column), (end_line, end_column) = map(lines.position, report.span)
    return {
        "path": path,
        "code": report.code,
        "severity": report.severity,
        "message": report.text,
        "rule": report.rule,
        "line": line + 1,
        "column": column + 1,
        "end_line": end_line + 1,
        "end_column": end_column + 1,
        "fixes": list(report.fixes),
    }


def _annotation(record: dict[str, Any]) -> str:
    """A GitHub Actions workflow command."""

    def escaped(value: object, special: str) -> str:
        return "".join(f"%{ord(c):02X}" if c in special else c for c in str(value))

    names = {
        "file": "path",
        "line": "line",
        "col": "column",
        "endLine": "end_line",
        "endColumn": "end_column",
        "title": "code",
    }
    properties = ",".join(name + "=" + escaped(record[key], "%\r\n:,") for name, key in names.items())
    return f"::{_GITHUB_LEVELS[record['severity']]} {properties}::" + escaped(record["message"], "%\r\n")
