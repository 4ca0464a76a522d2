"""Basten's grammars with seeded ambiguities, beside `bison -Wcounterexamples`.

Run as `python -m benchmarks.ambiguity CORPUS`. Each tool is a fresh process that reads the grammar's file.
"""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

from cfgls.export.bison import to_bison
from cfgls.syntax.reader import read_file

# Bison gives each conflict up to five seconds, and a grammar can have hundreds.
TIMEOUT = 120


class Outcome(NamedTuple):
    seconds: float
    convicted: bool
    stopped: bool


def _time(command: list[str], sign: bytes) -> Outcome:
    """Run a tool, and see whether its output has the sign of an ambiguous example."""
    start = perf_counter()
    environment = {**os.environ, "LC_ALL": "C"}
    try:
        done = subprocess.run(command, capture_output=True, check=True, timeout=TIMEOUT, env=environment)
    except subprocess.TimeoutExpired as stopped:
        return Outcome(TIMEOUT, sign in (stopped.stderr or b""), True)
    return Outcome(perf_counter() - start, sign in done.stdout + done.stderr, False)


def _cfgls(path: Path) -> Outcome:
    return _time([sys.executable, "-m", "cfgls", "ambiguity", str(path), "--format", "json"], b'"trees"')


def _bison(path: Path) -> Outcome:
    with TemporaryDirectory() as folder:
        source = Path(folder) / "grammar.y"
        source.write_text(to_bison(read_file(path).document.grammar), encoding="utf-8")
        # Two parses of one example are headed "Example"; a mere conflict gets a "First example".
        return _time(["bison", "-fsyntax-only", "-Wcounterexamples", str(source)], b"  Example: ")


def _cell(outcome: Outcome) -> str:
    note = ("witness" if outcome.convicted else "none") + (", stopped" if outcome.stopped else "")
    return f"{outcome.seconds:8.2f} s  {note:17}"


def run(corpus: Path) -> None:
    if not shutil.which("bison"):
        print("The ambiguity benchmark needs GNU Bison.")
        return
    folder = corpus / "ambiguity"
    labels = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    names = [name for name, label in labels.items() if label["set"] == "basten"]
    seeded = sum(labels[name]["verdict"] == "ambiguous" for name in names)
    outcomes: dict[str, list[Outcome]] = {"cfgls": [], "bison": []}
    print(f"{'grammar':16}{'cfgls':>10}{'bison':>29}")
    for name in names:
        ours, theirs = _cfgls(folder / name), _bison(folder / name)
        outcomes["cfgls"].append(ours)
        outcomes["bison"].append(theirs)
        print(f"{name:16}{_cell(ours)}{_cell(theirs)}".rstrip(), flush=True)
    totals = {}
    for tool, results in outcomes.items():
        seconds = [outcome.seconds for outcome in results]
        totals[tool] = sum(seconds)
        found = sum(outcome.convicted for outcome in results)
        print(
            f"{tool}: {found} of {seeded} found, total {sum(seconds):.2f} s, median {median(seconds):.2f} s"
        )
    print(f"cfgls / bison, total time: {totals['cfgls'] / totals['bison']:.3f} (target: at most 0.1)")
    print("Bison reports on every conflict; cfgls stops at the first witness.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python -m benchmarks.ambiguity CORPUS")
    run(Path(sys.argv[1]))
