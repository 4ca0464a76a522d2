"""Running a parser so that it can be stopped, even within a regular expression.

Python's `re` yields only to a signal, and only the main thread gets those. Other threads use a process.
"""

from __future__ import annotations

import atexit
import pickle
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import lru_cache
from itertools import count
from types import FrameType
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.structure.facts import Facts
from cfgls.parsers.engine import Unrunnable
from cfgls.parsers.parser import Parser
from cfgls.parsers.process import FAILURES, Process, pipes
from cfgls.syntax.document import Document
from cfgls.syntax.reading import Reading

T = TypeVar("T")
_TICK = 0.05
_MOST_IN_THREAD = 5000
# One match that takes this many ticks has run away.
_RUNAWAY_TICKS = 30
_MATCHING = frozenset(["match", "fullmatch", "search"])
# A process that overruns its budget by this many seconds is ended.
_GRACE = 2.0


class _Interrupted(BaseException):
    """No `except Exception` in a library can swallow it."""

    def __init__(self, error: Exception) -> None:
        self.error = error


def stoppable(work: Callable[..., T], parsers: Sequence[Parser], *arguments: object, budget: Budget) -> T:
    """`work(*parsers, *arguments, budget)`. Raises `OutOfBudget` or `Unrunnable`.

    The function, its arguments and its result must be fit to pickle.
    """
    runs_regexes = any(parser.runs_regexes for parser in parsers)
    # A thread shares the interpreter with typing, and a large parser takes seconds to build.
    is_large = any(parser.has_trees and len(parser.document.text) > _MOST_IN_THREAD for parser in parsers)
    if not runs_regexes and (not is_large or threading.current_thread() is threading.main_thread()):
        return _guarded(work, [*parsers, *arguments], budget)
    if _gets_signals():
        return _timed(work, [*parsers, *arguments], budget)
    result: T = _HELPER.call(work, parsers, arguments, budget)
    return result


def within(budget: Budget, work: Callable[..., T], *arguments: object) -> T:
    """`work(*arguments, budget)`, for a part of what is under `stoppable` that gets less of its time."""
    return (_timed if _gets_signals() else _guarded)(work, arguments, budget)


def _gets_signals() -> bool:
    return hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()


def _guarded(work: Callable[..., T], arguments: Sequence[object], budget: Budget) -> T:
    try:
        return work(*arguments, budget)
    except RecursionError:
        raise Unrunnable("the text or the grammar is nested too deeply") from None


def _timed(work: Callable[..., T], arguments: Sequence[object], budget: Budget) -> T:
    try:
        with _ticking(budget):
            return _guarded(work, arguments, budget)
    except _Interrupted as interrupted:
        raise interrupted.error from None


@contextmanager
def _ticking(budget: Budget) -> Iterator[None]:
    last_place: object = None
    ticks_there = 0

    def tick(number: int, frame: FrameType | None) -> None:
        nonlocal last_place, ticks_there
        # To raise while the timer is put back would leave it running. A weak reference would swallow it.
        if frame and frame.f_globals.get("__name__") in (__name__, "contextlib", "weakref"):
            return
        may_match = frame and not _MATCHING.isdisjoint(frame.f_code.co_names)
        place = (frame, frame.f_lasti) if frame and may_match else None
        ticks_there = ticks_there + 1 if place and place == last_place else 0
        last_place = place
        if ticks_there >= _RUNAWAY_TICKS:
            raise _Interrupted(Unrunnable("a regular expression of the grammar runs away on this text"))
        if budget.spent():
            raise _Interrupted(OutOfBudget())

    # The timer counts this process's own time, so a busy machine makes no match look endless.
    handler = signal.signal(signal.SIGVTALRM, tick)
    timer = signal.setitimer(signal.ITIMER_VIRTUAL, _TICK, _TICK)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
        signal.signal(signal.SIGVTALRM, handler)


class _Helper:
    """A process that does one piece of work at a time, and keeps the last parsers that it built."""

    def __init__(self) -> None:
        self._process = Process(__name__)
        self._lock, self._pipes = threading.Lock(), ThreadPoolExecutor(1)
        # Equal texts can have other imports by now, so each parser has a number of its own.
        self._numbers: WeakKeyDictionary[Parser, int] = WeakKeyDictionary()
        self._counter = count()
        atexit.register(self._process.stop)

    def call(
        self, work: object, parsers: Sequence[Parser], arguments: Sequence[object], budget: Budget
    ) -> Any:
        while not self._lock.acquire(timeout=_TICK):
            budget.check()
        try:
            budget.check()
            recipes = [self._recipe(parser) for parser in parsers]
            answer = self._pipes.submit(self._exchange, (work, recipes, arguments, budget.remaining))
            patience = Budget(budget.remaining + _GRACE, budget.cancelled)
            while not wait([answer], _TICK).done:
                if patience.spent():
                    self._process.stop()
                    raise OutOfBudget
            result, error = answer.result()
        except FAILURES as failure:
            self._process.stop()
            raise Unrunnable(f"the process that runs the parser failed: {failure!r}") from failure
        finally:
            self._lock.release()
        if error:
            raise error
        return result

    def _recipe(self, parser: Parser) -> tuple[int, bytes]:
        document = parser.document
        parts = (
            type(parser),
            document.source._replace(lines=None),
            Reading(document.format),
            parser.stated_kind,
        )
        return self._numbers.setdefault(parser, next(self._counter)), pickle.dumps(parts)

    def _exchange(self, job: object) -> Any:
        self._process.send(job)
        return self._process.receive()


_HELPER = _Helper()


@lru_cache(4)
def _rebuilt(number: int, recipe: bytes) -> Parser:
    kind, source, reading, stated_kind = pickle.loads(recipe)
    document = Document(source, reading)
    parser: Parser = kind(document, Facts(document.rules), stated_kind)
    return parser


def serve() -> None:
    """The helper's side. It ends when its input does."""
    source, sink = pipes()
    while True:
        try:
            work, recipes, arguments, seconds = pickle.load(source)
        except EOFError:
            return
        try:
            parsers = [_rebuilt(*recipe) for recipe in recipes]
            answer = pickle.dumps((within(Budget(seconds), work, *parsers, *arguments), None))
        except Exception as error:
            answer = pickle.dumps((None, error))
        sink.write(answer)
        sink.flush()
