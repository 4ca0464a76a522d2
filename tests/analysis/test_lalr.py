import shutil
import subprocess

import pytest

from cfgls.analysis.budget import Budget
from cfgls.analysis.tables import lalr
from cfgls.analysis.trim import trim
from cfgls.export.bison import to_bison
from cfgls.syntax.reader import read_file
from tests.analysis.grammars import bnf, describe, is_lalr1, random_grammars
from tests.corpus import cases


@pytest.mark.parametrize(("path", "label"), cases("grammophone"))
def test_agrees_with_grammophone(path, label):
    assert is_lalr1(read_file(path).document.grammar, Budget(60)) == label["lalr1"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("S -> L = R | R; L -> * R | id; R -> L", True, id="not SLR(1)"),
        pytest.param("S -> a A d | b B d | a B e | b A e; A -> c; B -> c", False, id="only LR(1)"),
        pytest.param("S -> S | a", False, id="accept or reduce"),
        pytest.param("S -> S $ | ε", True, id="a terminal dollar"),
        pytest.param("S -> a; U -> U U | u", True, id="useless conflict"),
        pytest.param("S -> S S", True, id="empty language"),
    ],
)
def test_classes(text, expected):
    assert is_lalr1(bnf(text), Budget(60)) is expected


def test_no_answer_past_a_limit(monkeypatch):
    text = "S -> " + " | ".join(f"a t{i}" for i in range(2000))
    assert is_lalr1(bnf(text), Budget(60)) is True
    assert is_lalr1(bnf(text), Budget(0)) is None
    monkeypatch.setattr(lalr, "MAX_SIZE", 1000)
    assert is_lalr1(bnf(text), Budget(60)) is None


@pytest.mark.skipif(not shutil.which("bison"), reason="needs GNU Bison")
def test_agrees_with_bison(tmp_path):
    answers = set()
    for grammar in random_grammars(150, "lalr"):
        if trim(grammar).grammar.productions:
            (tmp_path / "g.y").write_text(to_bison(grammar), encoding="utf-8")
            command = ["bison", "-fsyntax-only", "g.y"]
            report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
            answers.add(answer := is_lalr1(grammar, Budget(60)))
            assert answer == ("[-Wconflicts-" not in report), describe(grammar)
    assert answers == {True, False}
