"""From a keystroke to its structural findings, at the client of a real server process."""

import statistics
import time
from random import Random

from benchmarks.client import Client
from benchmarks.measure import nltk_read, row

URI = "untitled:grammar.cfg"
# A name that is typed and then erased, at the end of one rule after another.
WORD = " expr"


def latencies(text, pause, words):
    rng, lines, found = Random(1), text.split("\n"), []
    rules = [number for number, line in enumerate(lines) if "->" in line]
    with Client() as client:
        client.open(URI, text)
        client.diagnostics(URI)
        for number in rng.sample(rules, words):
            end = len(lines[number])
            typed = [(end + at, end + at, letter) for at, letter in enumerate(WORD)]
            for change in [*typed, (end, end + len(WORD), "")]:
                time.sleep(pause)
                start = time.perf_counter()
                client.change(URI, number, *change)
                client.diagnostics(URI)
                found.append(time.perf_counter() - start)
    return statistics.median(found), statistics.quantiles(found, n=20)[-1]


def run(corpus):
    peer = nltk_read(corpus)
    print("Keystroke to findings / nltk.CFG.fromstring on CommandTalk")
    # A search starts after a pause of 0.15 s. The second pause of each pair ends while it runs.
    for name, path, pause in (
        ("CommandTalk", "nltk/commandtalk.cfg", 0.5),
        ("Java", "ambiguity/java-131.cfg", 0.18),
    ):
        text = (corpus / path).read_text(encoding="latin-1")
        for label, timing in ((name, (0.02, 40)), (f"{name}, during a search", (pause, 12))):
            median, slow = latencies(text, *timing)
            row(f"{label}: median", median, peer, 0.1 if name == "CommandTalk" else None)
            row(f"{label}: 95th percentile", slow, peer, None)
