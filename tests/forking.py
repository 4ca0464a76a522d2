"""The command line in a process of its own, forked from one that has already imported cfgls.

Importing takes longer than most commands that the tests run.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from cfgls.cli.main import main

_CONTEXT = multiprocessing.get_context("forkserver")
_COMMANDS = ("analyze", "check", "export", "rewrite", "sentences")
_CONTEXT.set_forkserver_preload([__name__, "lark", *(f"cfgls.cli.{name}" for name in _COMMANDS)])


def _child(arguments, folder, cwd, environment):
    for number, mode in enumerate((os.O_RDONLY, os.O_WRONLY, os.O_WRONLY)):
        os.dup2(os.open(folder / str(number), mode), number)
    sys.stdin = os.fdopen(0, encoding="utf-8")
    sys.argv[1:] = arguments
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    main()


def run_forked(arguments, stdin, cwd, timeout):
    with tempfile.TemporaryDirectory() as name:
        streams = [Path(name, str(number)) for number in range(3)]
        for stream, text in zip(streams, (stdin, "", ""), strict=True):
            stream.write_bytes(text.encode())
        process = _CONTEXT.Process(target=_child, args=(arguments, Path(name), cwd, dict(os.environ)))
        process.start()
        process.join(timeout)
        if process.exitcode is None:
            process.kill()
            raise subprocess.TimeoutExpired(arguments, timeout)
        printed = (stream.read_text("utf-8") for stream in streams[1:])
        return subprocess.CompletedProcess(arguments, process.exitcode, *printed)
