"""The process that runs slow searches. In a thread they would share the interpreter with typing."""

from __future__ import annotations

import os
import pickle
import queue
import threading
import traceback
from typing import Any, NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.analysis.tables import ll1
from cfgls.checks.conflicts.lr_conflicts import counted
from cfgls.checks.conflicts.precedence import table_of
from cfgls.features.diagnosis import diagnose
from cfgls.features.examples import texts_for
from cfgls.features.parse_trees import verdict_view
from cfgls.features.reports import Report, most_important
from cfgls.features.steadiness import keeps_its_reading
from cfgls.parsers.process import pipes
from cfgls.syntax.document import Document
from cfgls.syntax.reader import read
from cfgls.syntax.reading import Reading
from cfgls.workspace.settings import Settings
from cfgls.workspace.snapshot import Snapshot


class Job(NamedTuple):
    text: str
    path: str
    settings: Settings
    # The reading that was kept through the last keystrokes, if it is yet to be reconsidered.
    kept: Reading | None = None
    # Where the typing has got to.
    caret: int | None = None


class Result(NamedTuple):
    reports: list[Report]
    left_out: int
    # None for a grammar too large to tell.
    ll1: bool | None
    verdict: dict[str, Any]
    failures: list[str]
    # For a bottom-up parser, their number in words.
    conflicts: str = ""
    # It is of the reading that was kept, which holds only until the rule at the caret is finished.
    is_provisional: bool = False


def analyze(snapshot: Snapshot, budget: Budget) -> Result:
    findings, verdict = diagnose(snapshot, budget, want_verdict=True)
    grammar = snapshot.document.grammar
    view = (
        verdict_view(grammar, verdict) if verdict else {"verdict": "undecided", "reason": "the search failed"}
    )
    if verdict and verdict.witnesses and snapshot.parser.has_lexer:
        (text,) = texts_for(snapshot.parser, [verdict.witnesses[0].sentence], Budget(1, budget.cancelled))
        view |= {"text": text} if text else {}
    fits = ll1.is_ll1(grammar) if snapshot.facts.masks_fit else None
    table = table_of(snapshot.document, Budget(0)) if snapshot.settings.parser == "bottom-up" else None
    conflicts = counted(*table.counts) if table else ""
    return Result(*most_important(snapshot, findings), fits, view, snapshot.failures, conflicts)


def _held(job: Job, afresh: Document, previous: Snapshot) -> Snapshot | None:
    """The text under the reading that was kept, if that is to stay for now."""
    if not job.kept or job.kept == afresh.reading or job.caret is None:
        return None
    kept = Snapshot(Document(afresh.source, job.kept, previous.document), job.settings, previous=previous)
    return kept if keeps_its_reading(kept, afresh, job.caret) else None


def serve() -> None:
    """Answers each job with a result, with a reading that is better than the one kept, or with None.

    A None in place of a job cancels the current one.
    """
    source, sink = pipes()
    if hasattr(os, "nice"):
        os.nice(10)
    jobs: queue.SimpleQueue[tuple[Job, threading.Event]] = queue.SimpleQueue()

    def listen() -> None:
        cancelled = threading.Event()
        try:
            while True:
                job = pickle.load(source)
                cancelled.set()
                if job:
                    cancelled = threading.Event()
                    jobs.put((job, cancelled))
        finally:
            # The server is gone, however it went.
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    snapshot = Snapshot(read(""))
    while True:
        job, cancelled = jobs.get()
        result: Result | Reading | None = None
        try:
            document = read(job.text, snapshot.document, job.path, job.settings.read_as)
            held = _held(job, document, snapshot)
            snapshot = held or Snapshot(document, job.settings, previous=snapshot)
            if job.kept and job.kept != snapshot.document.reading:
                result = document.reading
            elif not cancelled.is_set():
                result = analyze(snapshot, Budget(snapshot.settings.budget, cancelled.is_set))
                result = result._replace(is_provisional=bool(held))
        except Exception:
            traceback.print_exc()
        pickle.dump(None if cancelled.is_set() else result, sink)
        sink.flush()
