"""The real tools as judges. Each takes (text, sentences) pairs, and gives for each a row or `REFUSED`.

A row has a 1 for each sentence that the tool's parser accepts, and a 0 for each other.
"""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import lark
import pytest

from tests.judges import SCALE, language, needs_bison

REFUSED = "refused"
# Where Debian's antlr4 package has them.
JARS = [
    Path("/usr/share/java", f"{name}.jar")
    for name in ("antlr4", "antlr4-runtime", "antlr3-runtime", "stringtemplate4", "treelayout")
]
# `ANTLR_JAR` names the complete jar of a later ANTLR, to judge in their place.
CLASSPATH = os.environ.get("ANTLR_JAR") or os.pathsep.join(map(str, JARS))
LLAMA = Path(__file__).parent / "formats" / "llama"
needs_java = pytest.mark.skipif(
    not (shutil.which("javac") and all(jar.exists() for jar in JARS)),
    reason="needs Debian's antlr4 and a JDK",
)
needs_llama = pytest.mark.skipif(
    not (shutil.which("node") and (LLAMA / "node_modules").is_dir()),
    reason="needs llama.cpp's parser: run `make llama`",
)
NEEDS = {".lark": (), ".g4": needs_java, ".gbnf": needs_llama, ".y": needs_bison}


def run(*command, **options):
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", timeout=60 * max(1, SCALE / 4), **options
    )
    assert done.returncode == 0, done.stderr[-1000:]
    return done.stdout.splitlines()


def antlr_outcomes(cases, beside=(), start=""):
    """For each grammar None if it is refused, and else for each text a tree or the offset of an error.

    One JVM does them all. A grammar's name is G, unless its case has a third part that says otherwise.
    """
    with tempfile.TemporaryDirectory() as folder:
        names = []
        for index, (text, sentences, *name) in enumerate(cases):
            (own := Path(folder, str(index))).mkdir()
            for path in beside:
                shutil.copyfile(path, own / path.name)
            names.append(own / (name[0] if name else "G"))
            names[-1].with_suffix(".g4").write_text(text, "utf-8")
            names[-1].with_suffix(".txt").write_bytes("".join(f"{t}\0" for t in [start, *sentences]).encode())
        options = ["-Dfile.encoding=UTF-8", "-XX:TieredStopAtLevel=1", "-Xss200m", "-cp", CLASSPATH]
        return list(map(json.loads, run("java", *options, Path(__file__).with_name("Judge.java"), *names)))


def by_antlr(cases, beside=()):
    return [
        REFUSED if row is None else "".join(str(int(isinstance(outcome, list))) for outcome in row)
        for row in antlr_outcomes(cases, beside)
    ]


def by_llama(cases):
    return run("node", LLAMA / "judge.mjs", input=json.dumps([case[:2] for case in cases]))


def by_lark(cases, **options):
    def accepts(parser, sentence):
        try:
            parser.parse(sentence)
        except lark.UnexpectedInput:
            return False
        return True

    def row(text, sentences, *_):
        try:
            parser = lark.Lark(text, **(options or {"ambiguity": "forest"}))
        except lark.LarkError:
            return REFUSED
        return "".join(str(int(accepts(parser, sentence))) for sentence in sentences)

    return [row(*case) for case in cases]


def bison_grammar(text):
    """(start, [(lhs, rhs)]) as Bison reads a file, with a character for its token. None if it refuses."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text, "utf-8")
        command = ["bison", "-Wnone", "-d", "--xml=g.xml", "-o", "g.c", "g.y"]
        if subprocess.run(command, cwd=folder, capture_output=True).returncode:
            return None
        found = ElementTree.parse(Path(folder, "g.xml")).iterfind("grammar/rules/rule")
        first, *rules = (
            (r.findtext("lhs"), tuple(s.text.strip("'") for s in r.iter("symbol"))) for r in found
        )
    return first[1][0], rules


def by_bison(cases):
    """Bison reads the rules, and brute force finds their sentences."""

    def row(text, sentences, *_):
        if not (grammar := bison_grammar(text)):
            return REFUSED
        found = language(grammar, max(map(len, sentences))) if sentences else ()
        return "".join(str(int(tuple(sentence) in found)) for sentence in sentences)

    return [row(*case) for case in cases]


JUDGES = {".lark": by_lark, ".g4": by_antlr, ".gbnf": by_llama, ".y": by_bison}
