"""From the command line's paths and options to snapshots."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from cfgls.checks.finding import Finding
from cfgls.cli.terminal import Unusable, complain
from cfgls.grammar.wording import plural
from cfgls.syntax.reader import read_file, read_stream
from cfgls.syntax.text.files import grammar_files
from cfgls.workspace.settings import SettingError, Settings, settings_for
from cfgls.workspace.snapshot import Snapshot

STDIN = "-"


def _options(arguments: Namespace) -> dict[str, str | None]:
    given = {
        key: getattr(arguments, key, None)
        for key in ("select", "ignore", "parser", "budget", "read_as", "extensions")
    }
    return {key: ",".join(value) if isinstance(value, list) else value for key, value in given.items()}


def _settings(base: Callable[[], Settings], arguments: Namespace) -> Settings:
    try:
        is_goal = getattr(arguments, "is_parser_a_goal", False)
        return base().updated(_options(arguments))._replace(is_parser_a_goal=is_goal)
    except SettingError as error:
        raise Unusable(str(error)) from error


def expanded(path: str) -> list[str]:
    """Windows's shells leave wildcards to the program. A pattern that matches nothing stays as it is."""
    if os.path.lexists(path) or not ("*" in path or "?" in path):
        return [path]
    from glob import glob

    # Brackets are common in names, and no wildcard on Windows.
    return sorted(glob(path.replace("[", "[[]"), recursive=True)) or [path]


def load(path: str, arguments: Namespace) -> Snapshot:
    settings = _settings(lambda: settings_for(os.path.dirname(path) or "."), arguments)
    try:
        document, encoding = (
            read_stream(sys.stdin.buffer, "", settings.read_as)
            if path == STDIN
            else read_file(path, settings.read_as)
        )
    except OSError as error:
        raise Unusable(f"{path}: {error.strerror}") from error
    return Snapshot(document, settings, encoding)


def require_grammar(path: str, snapshot: Snapshot) -> None:
    if refusal := snapshot.document.refusal:
        raise Unusable(f"{path}: {refusal.code}: {refusal.message}")


def load_grammar(path: str, arguments: Namespace) -> Snapshot:
    """For a command that answers a question about one grammar."""
    path, *others = expanded(path)
    if others:
        raise Unusable(f"this command takes one file, and the pattern matches {len(others) + 1:,}")
    snapshot = load(path, arguments)
    require_grammar(path, snapshot)
    document = snapshot.document
    if document.problems:
        line = document.lines.line_of(document.problems[0].span.start) + 1
        count = plural(len(document.problems), "syntax error")
        complain(f"{path}:{line}: {document.problems[0].message} ({count}; what cannot be read is left out)")
    for doubt in document.doubts:
        complain(
            f"{path}:{document.lines.line_of(doubt.span.start) + 1}: {doubt.message} (see `cfgls check`)"
        )
    return snapshot


def caveat_record(snapshot: Snapshot) -> dict[str, str]:
    """For the JSON of an answer, what it rests on."""
    return {"caveat": snapshot.caveats.text} if snapshot.caveats.text else {}


class Inputs:
    """The files of a command that takes many. One that is unusable is reported, and the rest go on."""

    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        self.paths = list(dict.fromkeys(path for given in arguments.paths for path in expanded(given)))
        self.status = 0
        _settings(Settings, arguments)

    def __iter__(self) -> Iterator[tuple[str, Snapshot]]:
        for given in self.paths:
            folder = given != STDIN and os.path.isdir(given)
            try:
                extensions = (
                    _settings(partial(settings_for, given), self.arguments).extensions if folder else ()
                )
            except Unusable as error:
                self.fail(str(error))
                continue
            for path in grammar_files(given, extensions) if folder else [given]:
                try:
                    snapshot = load(path, self.arguments)
                except Unusable as error:
                    self.fail(str(error))
                    continue
                refusal = snapshot.document.refusal
                skipped = folder or self.arguments.skip_other_files
                if not (skipped and refusal and refusal.code == "not-a-grammar"):
                    yield path, snapshot

    def fail(self, message: str) -> None:
        complain(message)
        self.status = 2

    def note(self, snapshot: Snapshot, findings: Iterable[Finding]) -> None:
        """Sets the exit status for what remains in a file."""
        for failure in snapshot.failures:
            self.fail(f"internal error: {failure.splitlines()[0]} {failure.splitlines()[-1]}")
        if any(finding.code.severity != "information" for finding in findings):
            self.status = max(self.status, 1)
