"""`parse --file` against ANTLR itself, on the examples of antlr/grammars-v4 and on damaged copies.

    ANTLR_JAR=antlr-4.13.2-complete.jar python -m benchmarks.antlr_agreement GRAMMARS_V4 [--development]

A quarter of the grammars, chosen by a hash of their folder, is for development. The rest is for the figure.
"""

import re
import sys
from collections import Counter
from pathlib import Path
from random import Random
from zlib import crc32

from cfgls.parsers.antlr.source import Source, elements_in
from cfgls.syntax.reader import read_file
from cfgls.workspace.snapshot import Snapshot
from tests.outcomes import outcome
from tests.tools import antlr_outcomes

MOST_EXAMPLES, LONGEST_EXAMPLE = 5, 10_000


def parser_grammar(folder):
    """The one that no other imports, if it and its lexer have no predicates or actions."""
    documents = {path: read_file(str(path))[0] for path in sorted(folder.glob("*.g4"))}
    imported = {
        n for each in documents.values() for _, names, _ in each.declarations("import") for n in names
    }
    roots = [path for path, each in documents.items() if each.rules.rules and path.stem not in imported]
    if len(roots) != 1:
        return None
    source = Source(documents[roots[0]])
    rules = [*source.rules.values(), *(source.lexer.rules.values() if source.lexer else ())]
    has_code = any(element.is_code for rule in rules for element in elements_in(rule.alternatives))
    return None if has_code else (roots[0], Snapshot(documents[roots[0]]))


def start_rule(folder, rules):
    described = "".join(path.read_text("utf-8", "replace") for path in sorted(folder.glob("*.xml")))
    named = re.findall(r"<entry-?[pP]oint>\s*(\w+)", described)
    return next(
        name for name in [*named, *(n for n in rules if "EOF" in rules[n].symbols), *rules] if name in rules
    )


def examples(folder, random):
    paths = [
        p
        for p in sorted(folder.glob("examples/**/*"))
        if p.is_file() and p.suffix not in (".tree", ".errors")
    ]
    texts = [path.read_bytes().decode("utf-8-sig", "replace") for path in paths]
    texts = [text for text in texts if 0 < len(text) <= LONGEST_EXAMPLE and "\0" not in text]
    return random.sample(texts, min(MOST_EXAMPLES, len(texts)))


def damaged(text, random):
    """One copy lacks a word or a mark. In the other, one is replaced by another of the same text."""
    pieces = list(re.finditer(r"\w+|\S", text))
    for is_replaced in (False, True) if pieces else ():
        piece = random.choice(pieces)
        yield text[: piece.start()] + (random.choice(pieces)[0] if is_replaced else "") + text[piece.end() :]


def difference(snapshot, text, start, theirs):
    try:
        ours = outcome(snapshot, text, start)
    except Exception as error:
        return f"no answer: {error!r}"
    if ours == theirs:
        return ""
    if type(ours) is not type(theirs):
        return "verdict"
    return "tree" if isinstance(ours, list) else "place of the error"


def main(root, is_development):
    sys.setrecursionlimit(10_000)
    counts = Counter()
    for folder in sorted(path.parent for path in Path(root).rglob("desc.xml")):
        name = folder.relative_to(root).as_posix()
        random = Random(name)
        if (crc32(name.encode()) % 4 == 0) != is_development or not (texts := examples(folder, random)):
            continue
        if not (found := parser_grammar(folder)):
            continue
        path, snapshot = found
        texts += [copy for text in texts for copy in damaged(text, random)]
        start = start_rule(folder, snapshot.facts.rules)
        case = path.read_text("utf-8-sig"), texts, path.stem
        (row,) = antlr_outcomes([case], list(folder.glob("*.g4")), start)
        if row is None:
            print(
                f"{name}: ANTLR refuses it. cfgls: {snapshot.parser.build.absence or 'takes it'}", flush=True
            )
            continue
        counts["grammars"] += 1
        for index, (text, theirs) in enumerate(zip(texts, row, strict=True)):
            counts["accepted by ANTLR" if isinstance(theirs, list) else "rejected by ANTLR"] += 1
            if cause := difference(snapshot, text, start, theirs):
                counts[f"differ in {cause.partition(':')[0]}"] += 1
                print(f"{name}, text {index}: {cause}", flush=True)
    print(dict(counts))


if __name__ == "__main__":
    main(sys.argv[1], "--development" in sys.argv)
