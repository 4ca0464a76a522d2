"""From a keystroke to its structural findings, at the client of a real server process."""

import re
import statistics
import sys
import time
from random import Random

from benchmarks.client import Client
from benchmarks.measure import READ_WITH_NLTK, largest, medians, nltk_read, row

URI = "untitled:grammar.cfg"
# A name that is typed and then erased, at the end of one alternative after another.
WORD = " expr"
# By extension, a line that ends with an alternative.
_ENDS = {".cfg": r"->", ".gbnf": r"::= [^#]+$", **dict.fromkeys([".y", ".g4", ".lark"], r"^\s*\| [\w\s]+$")}


def keystroke(client, uri, *change):
    start = time.perf_counter()
    client.change(uri, *change)
    client.diagnostics(uri)
    return time.perf_counter() - start


def latencies(path, pause, words):
    text, uri = path.read_text(encoding="latin-1"), path.resolve().as_uri()
    rng, lines, found = Random(1), text.split("\n"), []
    rules = [number for number, line in enumerate(lines) if re.search(_ENDS[path.suffix], line)]
    with Client() as client:
        client.open(uri, text)
        client.diagnostics(uri)
        for number in rng.choices(rules, k=words):
            end = len(lines[number])
            typed = [(end + at, end + at, letter) for at, letter in enumerate(WORD)]
            for change in [*typed, (end, end + len(WORD), "")]:
                time.sleep(pause)
                found.append(keystroke(client, uri, number, *change))
    return statistics.median(found), statistics.quantiles(found, n=20)[-1]


def longest_waits(text):
    """Of a keystroke in a small file: while a large one opens, and while a change of its notation is read."""
    large = "untitled:large.cfg"

    def longest(client):
        found, is_read = [], False
        while not is_read:
            client.skipped.clear()
            found += [keystroke(client, URI, 0, 6, 6, "b"), keystroke(client, URI, 0, 6, 7, "")]
            versions = [(m["params"].get("uri"), m["params"].get("version")) for m in client.skipped]
            is_read = (large, client.versions[large]) in versions
        return max(found)

    with Client() as client:
        client.open(URI, "S -> a | S c\n")
        client.diagnostics(URI)
        client.open(large, text)
        opening = longest(client)
        client.change(large, 0, 0, 0, "# cfgls: ebnf=on\n")
        return opening, longest(client)


def run(corpus):
    peer, large = nltk_read(corpus), corpus / "nltk" / "commandtalk.cfg"
    print("Keystroke to findings / nltk.CFG.fromstring on CommandTalk")
    # A search starts after a pause of 0.15 s. A longer pause between keys ends while it runs.
    cases = [(large, "", 0.02, 40), (large, ", during a search", 0.5, 12)]
    cases += [
        (path, "", 0.02, 20) for suffix in _ENDS if suffix != ".cfg" and (path := largest(corpus, suffix))
    ]
    for path, label, *timing in cases:
        median, slow = latencies(path, *timing)
        row(f"{path.name}{label}: median", median, peer, 0.03)
        row(f"{path.name}{label}: 95th percentile", slow, peer, None)
    print("The longest wait of a keystroke in another file / importing NLTK and reading CommandTalk")
    ((process, _),) = medians([[sys.executable, "-c", READ_WITH_NLTK, large]], 5)
    waits = zip(*(longest_waits(large.read_text(encoding="latin-1")) for _ in range(5)), strict=True)
    for label, own in zip(("opens", "is read in another notation"), waits, strict=True):
        row(f"while CommandTalk {label}", statistics.median(own), process, 0.15)
