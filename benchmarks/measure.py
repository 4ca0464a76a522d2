"""Timing whole processes."""

import os
import statistics
import subprocess
import sys
from pathlib import Path

CFGLS = [sys.executable, "-m", "cfgls"]
LEFT_RECURSION = "left-recursion,indirect-left-recursion,hidden-left-recursion,cycle"
READ_WITH_NLTK = "import sys, nltk; nltk.CFG.fromstring(open(sys.argv[1], encoding='latin-1').read())"
# A process inherits its parent's peak memory, so a small one starts it.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def once(command):
    """Seconds and peak megabytes."""
    printed = subprocess.check_output([sys.executable, "-c", _LAUNCHER, *command])
    status, seconds, kilobytes = map(float, printed.split())
    assert status in (0, 1), command
    return seconds, kilobytes / 1024


def medians(commands, runs):
    """The commands take turns, so that a busy spell slows them alike."""
    rounds = [[once(command) for command in commands] for _ in range(runs)]
    return [tuple(map(statistics.median, zip(*own, strict=True))) for own in zip(*rounds, strict=True)]


def nltk_read(corpus, runs=5):
    """The median seconds of `nltk.CFG.fromstring` on CommandTalk, in a process that has imported NLTK."""
    program = (
        "import statistics, sys, timeit, nltk; text = open(sys.argv[1], encoding='latin-1').read();"
        f"print(statistics.median(timeit.repeat(lambda: nltk.CFG.fromstring(text), 'import gc; gc.enable()',"
        f" number=1, repeat={runs})))"
    )
    return float(
        subprocess.check_output([sys.executable, "-c", program, corpus / "nltk" / "commandtalk.cfg"])
    )


def in_formats(corpus):
    """Other tools' files. `CFGLS_LISTED` names a folder with those that the corpus only lists."""
    return list(Path(os.environ.get("CFGLS_LISTED", corpus / "formats")).glob("*"))


def largest(corpus, suffix):
    own = (path for path in in_formats(corpus) if path.suffix == suffix)
    return max(own, key=lambda path: path.stat().st_size, default=None)


def row(what, ours, peer, target, unit="s"):
    ratio = ours / peer
    verdict = "" if target is None else f"  target {target:g}: {'met' if ratio <= target else 'MISSED'}"
    print(f"  {what:<52}{ours:9.3f} {unit:<2} /{peer:9.3f} {unit:<2} = {ratio:6.3f}{verdict}", flush=True)
