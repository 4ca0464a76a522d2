"""Cold runs of the command line."""

import re
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import CFGLS, LEFT_RECURSION, READ_WITH_NLTK, medians, nltk_read, row

FIVE_LINES = "S -> id = E ;\nE -> E + T | T\nT -> T * F | F\nF -> ( E ) | id | id ( L )\nL -> L , E | E\n"


def tenfold(text):
    """Ten copies with names of their own, under one start rule."""
    start = re.search(r"(?m)^%start (\S+)", text)[1]
    body = re.sub(r"(?m)^%.*", "", text)
    copies = (
        re.sub(r'#.*|"[^"]*"|(\w+)', lambda match, n=n: f"{match[1]}{n}" if match[1] else match[0], body)
        for n in range(10)
    )
    return f"ALL -> {' | '.join(f'{start}{n}' for n in range(10))}\n" + "".join(copies)


def run(corpus):
    large = corpus / "nltk" / "commandtalk.cfg"
    check = [*CFGLS, "check", "--select", f"{LEFT_RECURSION},common-prefix"]
    with tempfile.TemporaryDirectory() as folder:
        small, huge = Path(folder, "small.cfg"), Path(folder, "huge.cfg")
        small.write_text(FIVE_LINES)
        huge.write_text(tenfold(large.read_text(encoding="latin-1")), encoding="latin-1")
        print("Cold check")
        ours, peer = medians([[*check, large], [sys.executable, "-c", READ_WITH_NLTK, large]], 7)
        row("CommandTalk / importing NLTK and reading it", ours[0], peer[0], 0.8)
        row("CommandTalk, memory / 400 MB", ours[1], 400, 1, "MB")
        ours, peer = medians([[*CFGLS, "check", small], [sys.executable, "-c", "import nltk"]], 21)
        row("five lines, every code / importing NLTK", ours[0], peer[0], 0.5)
        ours, peer = medians([[*check, huge], [*check, large]], 3)
        row("ten times CommandTalk / CommandTalk", ours[0], peer[0], 12)
        row("the same, memory", ours[1], peer[1], 12, "MB")
        for path, count in ((small, 5000), (huge, 50_000)):
            path.write_text("S -> " + " | ".join(f"w{n % 250} v{n}" for n in range(count)) + "\n")
        ours, peer = medians([[*CFGLS, "check", huge], [*CFGLS, "check", small]], 3)
        row("one rule of 50,000 alternatives, memory / 5,000", ours[1], peer[1], 10, "MB")
        row("the same / 200 MB", ours[1], 200, 1, "MB")
    print("Eliminating left recursion / nltk.CFG.fromstring on CommandTalk")
    read = nltk_read(corpus)
    for name in ("atis.cfg", "commandtalk.cfg"):
        (ours,) = medians(
            [[*CFGLS, "fix", "--stdout", "--select", LEFT_RECURSION, corpus / "nltk" / name]], 3
        )
        row(name, ours[0], read, 10)
