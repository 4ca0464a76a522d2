"""Colour, progress and complaints."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TextIO

_COLOURS = {
    "error": "1;31",
    "warning": "1;33",
    "information": "1;36",
    "fix": "32",
    "frame": "34",
    "bold": "1",
}
# A grammar's control characters must not steer the terminal.
_CONTROLS = {code: "\ufffd" for code in [*range(32), *range(127, 160)] if code != 10} | {9: " "}
# Progress that is shown for less would only flicker.
_QUIET_SECONDS = 0.5
_VIRTUAL_TERMINAL_PROCESSING = 4


class Unusable(Exception):
    """The call or a file is unusable: one line on standard error, and exit status 2."""


def printable(text: str) -> str:
    return text if text.isprintable() else text.translate(_CONTROLS)


def say(text: str = "") -> None:
    print(printable(text))


def complain(message: str) -> None:
    print(f"cfgls: {printable(message)}", file=sys.stderr)


def takes_escapes(stream: TextIO) -> bool:
    """Whether it is a terminal that takes ANSI codes. A Windows console must be asked to, and may refuse."""
    if not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        kernel = ctypes.windll.kernel32
        is_console = kernel.GetConsoleMode(console, ctypes.byref(mode))
        return bool(is_console and kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL_PROCESSING))
    return True


def painter() -> Callable[[str, str], str]:
    """`paint(role, text)`, which colours only on a terminal."""
    wanted = takes_escapes(sys.stdout) or os.environ.get("FORCE_COLOR")
    if wanted and not os.environ.get("NO_COLOR"):
        return lambda role, text: f"\x1b[{_COLOURS[role]}m{printable(text)}\x1b[0m"
    return lambda role, text: printable(text)


@contextmanager
def progress(subject: str) -> Iterator[Callable[[str], None]]:
    """On a terminal, work that takes a while gets a line with its stage and its time, erased at the end."""
    if not takes_escapes(sys.stderr):
        yield lambda stage: None
        return
    from threading import Event, Thread

    stages, start, ended = ["working"], monotonic(), Event()

    def tick() -> None:
        if not ended.wait(_QUIET_SECONDS):
            while not ended.is_set():
                line = printable(f"{subject}: {stages[-1]} ({monotonic() - start:.0f} s)")
                columns = os.get_terminal_size(2).columns or 80
                print(f"\r\x1b[K{line[-columns + 1 :]}", end="", file=sys.stderr, flush=True)
                ended.wait(0.25)
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    ticker = Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield stages.append
    finally:
        ended.set()
        ticker.join()
