"""The server's side of the search process: one job at a time, and only ever for the latest text."""

from __future__ import annotations

import asyncio
import json
import logging
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from cfgls.lsp.worker import Job, Result
from cfgls.syntax.reading import Reading

logger = logging.getLogger(__name__)
# A search starts once typing has paused this long.
_PAUSE = 0.15
# A process that overruns its budget by this much is replaced.
_GRACE = 60
# Isolated, with the server's own path, so that it imports nothing from the folder that is open.
_BOOT = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from cfgls.lsp.worker import main; main()"

Done = Callable[[Result | Reading | None], None]


class Background:
    def __init__(self) -> None:
        self._waiting: dict[str, tuple[Job, Done, float]] = {}
        self._running: str | None = None
        self._process: subprocess.Popen[bytes] | None = None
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
            self._writer.submit(self._send, None)

    def start(self) -> None:
        self._writer.submit(self._send, None)

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.wait()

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
                await loop.run_in_executor(self._writer, self._send, job)
                result = await asyncio.wait_for(
                    loop.run_in_executor(self._reader, self._receive), job.settings.budget + _GRACE
                )
            except (OSError, EOFError, pickle.UnpicklingError, TimeoutError) as error:
                logger.error("The search process failed: %r", error)
                self.stop()
            if self._running == uri:
                self._running = None
                done(result)

    def _send(self, job: Job | None) -> None:
        if self._process is None or self._process.poll() is not None:
            command = [sys.executable, "-I", "-c", _BOOT, json.dumps(sys.path)]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self._process.stdin
        pickle.dump(job, self._process.stdin)
        self._process.stdin.flush()

    def _receive(self) -> Result | Reading | None:
        if not (self._process and self._process.stdout):
            raise EOFError
        result: Result | Reading | None = pickle.load(self._process.stdout)
        return result
