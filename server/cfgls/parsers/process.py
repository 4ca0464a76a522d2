"""A second Python process of ours, to which work is sent in pickles."""

from __future__ import annotations

import json
import os
import pickle
import subprocess
import sys
from typing import Any, BinaryIO

# What `send` and `receive` raise if the process has died.
FAILURES = (OSError, EOFError, pickle.UnpicklingError)
# Isolated, with our own path, so that it imports nothing from the folder that is open.
_BOOT = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {} import serve; serve()"


class Process:
    """It runs a module's `serve`, and is started anew whenever something is sent and it is not running."""

    def __init__(self, module: str) -> None:
        self._module = module
        self._running: subprocess.Popen[bytes] | None = None

    def start(self) -> subprocess.Popen[bytes]:
        running = self._running
        if running is None or running.poll() is not None:
            command = [sys.executable, "-I", "-c", _BOOT.format(self._module), json.dumps(sys.path)]
            running = self._running = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        return running

    def send(self, message: object) -> None:
        pipe = self.start().stdin
        assert pipe
        pickle.dump(message, pipe)
        pipe.flush()

    def receive(self) -> Any:
        running = self._running
        if not (running and running.stdout):
            raise EOFError
        return pickle.load(running.stdout)

    def stop(self) -> None:
        running, self._running = self._running, None
        if running:
            running.kill()
            running.wait()


def pipes() -> tuple[BinaryIO, BinaryIO]:
    """The other side's input and output. What it prints from now on goes to the error stream."""
    source, sink = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return source, sink
