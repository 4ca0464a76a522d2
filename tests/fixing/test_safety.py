"""The safety net catches each kind of faulty rewrite."""

import pytest

from cfgls.checks.finding import Fix
from cfgls.checks.recursion import left_recursion
from cfgls.fixing.fix_all import FixAll, Task, apply_fix
from cfgls.fixing.withheld import Withheld
from cfgls.syntax import edits
from tests.support import snapshot

TEXT = "E -> E + T  # add\n   | T\nT -> T * x | x\n"


def apply(alternatives):
    taken = snapshot(TEXT)
    fix = Fix("faulty", "safe", lambda draft: draft.__setitem__("E", alternatives))
    return apply_fix(taken, Task(fix, [f for f in taken.findings() if f.rule == "E"]))


@pytest.mark.parametrize(
    ("alternatives", "why"),
    [
        ([("T",), ("T", "+", "T")], "lose"),
        ([("T",), ("T", "+", "E"), ("+",)], "add"),
        ([("T",), ("E", "+", "T"), ("T", "+", "T")], "still have its left-recursion"),
        ([("T",), ("T", "|", "E")], "read back"),
    ],
)
def test_a_faulty_rewrite_is_withheld(alternatives, why):
    with pytest.raises(Withheld, match=why):
        apply(alternatives)


def test_a_sound_one_is_not():
    assert apply([("T", "+", "E"), ("T",)]).snapshot.document.text.startswith("E -> T + E  # add\n   | T\n")


def test_an_edit_that_loses_a_comment_is_withheld(monkeypatch):
    monkeypatch.setattr(edits._Rewriter, "comments", lambda self, statement: [])
    with pytest.raises(Withheld, match="comment"):
        apply([("T", "+", "E"), ("T",)])


def test_fix_all_withholds_only_the_fix_at_fault(monkeypatch):
    sound = left_recursion._eliminate

    def faulty(members, draft):
        sound(members, draft)
        if "E" in members:
            draft["E"] = [("T",)]

    monkeypatch.setattr(left_recursion, "_eliminate", faulty)
    done = FixAll(snapshot(TEXT)).run()
    assert (list(done.withheld), done.applied) == (
        ["Eliminate left recursion in `E`"],
        ["Eliminate left recursion in `T`"],
    )
    assert done.snapshot.document.text.startswith("E -> E + T  # add\n")
