import re
import shutil
import subprocess

import pytest

from cfgls.export import antlr
from cfgls.export.antlr import grammar_name, to_antlr
from cfgls.export.errors import ExportError, NeedsNoLeftRecursion
from cfgls.syntax.reader import read
from tests.analysis.grammars import bnf, describe, random_grammars
from tests.export.samples import BOTH_QUOTES, QUOTED, awkward, awkward_trials, trials
from tests.tools import CLASSPATH, JARS, by_antlr, needs_java

needs_antlr = pytest.mark.skipif(not shutil.which("antlr4"), reason="needs antlr4 on PATH")
CLASSES = r"""
S -> [a-z] [a-z0-9]* "=" [0-9]+ | "e" [0-9] | "<" [^>\]] ">" | "!" [+\-\]]
"""


def run(folder, *command):
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result


def judge(cases):
    """For each (grammar, trials), what ANTLR's interpreter accepts."""
    return by_antlr([(to_antlr(grammar, "G"), [" ".join(s) for s, _ in tried]) for grammar, tried in cases])


def outcome(grammar):
    try:
        to_antlr(grammar, "G")
    except ExportError as error:
        return type(error)
    return None


@needs_antlr
def test_the_tool_takes_awkward_symbols_with_no_warning(tmp_path):
    files = []
    patterns = read('S -> /a+/ "b" | [a-z]\n').grammar
    for name, grammar in (("2 my-file", awkward(QUOTED + BOTH_QUOTES)), ("grammar", patterns)):
        files.append(tmp_path / f"{grammar_name(name)}.g4")
        files[-1].write_text(to_antlr(grammar, name), encoding="utf-8")
    assert run(tmp_path, "antlr4", "-Werror", *files).stderr == ""
    if shutil.which("javac") and JARS[1].exists():
        run(tmp_path, "javac", "-encoding", "UTF-8", "-cp", CLASSPATH, *tmp_path.glob("*.java"))


@needs_java
def test_the_language_is_the_same(tmp_path):
    symbols = awkward(QUOTED + BOTH_QUOTES)
    good, bad = ["ee1=10", "e1", "<e>", "<😀>", "!]", "!-"], ["1=1", "a1", "<>>", "<]>", "!,", "a=e"]
    cases = [
        (symbols, awkward_trials(symbols)),
        (read(CLASSES).grammar, [((text,), text in good) for text in good + bad]),
        *((g, trials(g, 3)) for g in random_grammars(200, "antlr") if outcome(g) is None),
    ]
    for (grammar, tried), row in zip(cases, judge(cases), strict=True):
        assert row == "".join(str(int(due)) for _, due in tried), describe(grammar)


@needs_java
def test_only_what_antlr_refuses_is_refused(tmp_path, monkeypatch):
    cases = [(g, []) for g in random_grammars(200, "antlr") if outcome(g) is NeedsNoLeftRecursion]
    monkeypatch.setattr(antlr, "_check_left_recursion", lambda grammar: None)
    for (grammar, _), row in zip(cases, judge(cases), strict=True):
        assert row == "refused", describe(grammar)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("E -> E + E | E ! | - E | id", None),
        ("S -> a | B; B -> B b", None),
        ("S -> A a | b; A -> S c", NeedsNoLeftRecursion),
        ("S -> N S a | b; N -> n | ε", NeedsNoLeftRecursion),
        ("S -> S N | b; N -> n | ε", NeedsNoLeftRecursion),
        ("S -> S a", ExportError),
    ],
)
def test_refusals(text, expected):
    assert outcome(bnf(text)) is expected


@needs_antlr
@needs_java
def test_rules_named_as_members_of_the_runtime_compile(tmp_path):
    classes = (
        f"org.antlr.v4.runtime.{name}"
        for name in ("Parser", "Recognizer", "ParserRuleContext", "RuleContext")
    )
    members = run(tmp_path, "javap", "-protected", "-cp", CLASSPATH, "java.lang.Object", *classes).stdout
    names = sorted({"tree", "makeRuleNames", *re.findall(r" ([a-z]\w*)\(", members)})
    # A rule that is used twice, or is left-recursive, also gets a method with an int.
    text = f"s -> {' '.join(names)} t\nt -> {' '.join(names * 2)}\n"
    text += "".join(f"{name} -> {name} 'b' | 'a'\n" for name in names)
    (tmp_path / "G.g4").write_text(to_antlr(read(text).grammar, "G"), encoding="utf-8")
    assert run(tmp_path, "antlr4", "-Werror", "G.g4").stderr == ""
    run(tmp_path, "javac", "-cp", CLASSPATH, *tmp_path.glob("*.java"))
