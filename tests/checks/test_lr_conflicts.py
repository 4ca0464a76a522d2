"""`lr-conflict`, and what precedence settles."""

import pytest

from cfgls.features.code_actions import actions_at
from cfgls.syntax.text.lines import apply_edits
from tests.support import DATA, cfgls, findings, fixed, marked, snapshot

BOTTOM_UP = "# cfgls: parser=bottom-up\n"
SUMS = "e : e '+' e | e '*' e | '-' e %prec SIGN | 'x' ;\n"


def test_it_stands_at_both_places_with_a_way_on_for_each():
    text = BOTTOM_UP + (DATA / "repairs" / "trailing-separator.cfg").read_text("utf-8")
    (found,) = findings(text)
    assert (found.code, text[slice(*found.span)], text[slice(*found.related[0][0])]) == (
        "lr-conflict",
        "sep",
        "n",
    )
    assert found.message.startswith("After `open n`, with `sep` next")
    assert "shift:  open n • sep n close\n    reduce: open n • sep close" in found.note
    assert "a second token would decide" in found.note
    (action,) = [
        action for action in actions_at(snapshot(text), found.span, [found]) if action.title == found.fixes[0]
    ]
    assert findings(apply_edits(text, action.run().edits)) == []
    assert cfgls("fix", "-", "--select", "lr-conflict", stdin=text).returncode == 0


@pytest.mark.parametrize(
    ("text", "nature"),
    [
        ("S -> A x y p | B x y q\nA -> c\nB -> c\n", "a third token would decide"),
        ("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c\n", "only from merging states"),
        ("S -> a S a | b S b | ε\n", "no ambiguity, but"),
        ("%left '+'\ne : e '+' e | e '*' e | 'x' ;\n", "a real ambiguity"),
    ],
)
def test_it_says_which_kind_it_is(text, nature):
    (found,) = findings(BOTTOM_UP + text)
    assert (found.code, nature in found.note) == ("lr-conflict", True)


@pytest.mark.parametrize(
    "text",
    [
        "%left '+'\n%left '*'\n%precedence SIGN\n" + SUMS,
        "%nonassoc '+' '*'\n%right SIGN\n" + SUMS,
        "%expect 1\ns : IF s | IF s ELSE s | X ;\n",
        "%nonassoc IF\n%nonassoc ELSE\ns : IF s | IF s ELSE s | X ;\n",
        "%left +\nE -> E + E | x\n",
    ],
)
def test_what_declarations_settle_is_not_reported(text):
    codes = "lr-conflict,ambiguity,ambiguous-operators,dangling-else"
    assert marked(BOTTOM_UP + text, codes) == []
    assert fixed(BOTTOM_UP + text, codes).text == BOTTOM_UP + text
    assert marked(text, codes)


def test_a_wrong_expect_is_reported_with_the_conflicts():
    found = marked(BOTTOM_UP + "%expect 2\ns : IF s | IF s ELSE s | X ;\n", "lr-conflict,dangling-else")
    assert found == [("lr-conflict", "%expect 2"), ("dangling-else", "ELSE s")]


def test_another_code_that_explains_a_conflict_has_the_word():
    assert [code for code, _ in marked(BOTTOM_UP + "E -> E + E | E * E | x\n")] == ["ambiguous-operators"]
    assert [code for code, _ in marked(BOTTOM_UP + "E -> E + E | E * E | x\n", "lr-conflict")] == [
        "lr-conflict"
    ]


def test_prec_orders_the_levels():
    (found,) = findings("%left '+'\n%right SIGN\n%left '*'\n" + SUMS, "ambiguous-operators")
    assert found.fixes[0].endswith("`'+'` (left), then `'-'` (prefix), then `'*'` (left)")
    text = "%left '+'\n%left '*'\n%right SIGN\n" + SUMS
    assert "%prec" not in fixed(text, "ambiguous-operators").text
    assert fixed(text, "left-recursion").text == text
