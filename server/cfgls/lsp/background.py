"""The server's side of the search process: one job at a time, and only ever for the latest text."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from cfgls.lsp.worker import Job, Result
from cfgls.parsers.process import FAILURES, Process
from cfgls.syntax.reading import Reading

logger = logging.getLogger(__name__)
# A search starts once typing has paused this long.
_PAUSE = 0.15
# A process that overruns its budget by this much is replaced.
_GRACE = 60

Done = Callable[[Result | Reading | None], None]


class Background:
    def __init__(self) -> None:
        self._waiting: dict[str, tuple[Job, Done, float]] = {}
        self._running: str | None = None
        self._process = Process(Job.__module__)
        self._task: asyncio.Task[None] | None = None
        # Pipes block, so they are written and read off the event loop.
        self._writer, self._reader = ThreadPoolExecutor(1), ThreadPoolExecutor(1)

    def submit(self, uri: str, job: Job, done: Done, paused: bool = False) -> None:
        """`done` gets None if the search failed, and is not called if it was dropped."""
        self.drop(uri)
        self._waiting[uri] = job, done, asyncio.get_running_loop().time() + (0 if paused else _PAUSE)
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._work())

    def drop(self, uri: str) -> None:
        self._waiting.pop(uri, None)
        if self._running == uri:
            self._running = None
            self._writer.submit(self._process.send, None)

    def start(self) -> None:
        self._writer.submit(self._process.start)

    def stop(self) -> None:
        self._process.stop()

    async def _work(self) -> None:
        loop = asyncio.get_running_loop()
        while self._waiting:
            uri, (job, done, due) = next(iter(self._waiting.items()))
            if due > loop.time():
                await asyncio.sleep(due - loop.time())
                continue
            del self._waiting[uri]
            self._running, result = uri, None
            try:
                await loop.run_in_executor(self._writer, self._process.send, job)
                result = await asyncio.wait_for(
                    loop.run_in_executor(self._reader, self._process.receive), job.settings.budget + _GRACE
                )
            except (*FAILURES, TimeoutError) as error:
                logger.error("The search process failed: %r", error)
                self.stop()
            if self._running == uri:
                self._running = None
                done(result)
