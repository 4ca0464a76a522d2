"""What the editor offers besides the fixes themselves."""

import pytest

from cfgls.features.code_actions import actions_at, fix_all_action
from cfgls.features.navigation import completions
from cfgls.fixing.fix_all import FixAll
from cfgls.syntax.text.lines import Edit, apply_edits
from tests.support import cfgls, findings, snapshot


def menu(text, code):
    shown = findings(text)
    span = next(report.span for report in shown if report.code == code)
    return {action.title: action for action in actions_at(snapshot(text), span, shown)}


def picked(text, code, title):
    return apply_edits(text, menu(text, code)[title].run().edits)


@pytest.mark.parametrize(
    ("text", "code", "line", "comment"),
    [
        ("S -> S a | T\nT -> T b | c\n", "left-recursion", 0, "#"),
        ("# Title\n\nS -> a T\r\n# Lists\r\nT -> c\r\n   | T b\r\n", "left-recursion", 4, "#"),
        ("// Sums\ns : t ;\nt : t 'b' | 'c' ;\n", "left-recursion", 2, "//"),
        ("S -> A | B\nA -> a b\nB -> C b\nC -> a\n", "ambiguity", 0, "#"),
        ("S -> a\nU -> b\n", "unreachable-rule", 1, "#"),
    ],
)
def test_ignore_here_silences_that_finding_alone(text, code, line, comment):
    after = picked(text, code, f"Ignore here: {code}")
    lines = after.splitlines()
    assert lines.pop(line) == f"{comment} cfgls: ignore={code}"
    assert lines == text.splitlines()
    was, now = ([r.rule for r in findings(t) if r.code == code] for t in (text, after))
    assert now == was[1:]


@pytest.mark.parametrize("parser", ["bottom-up", "general"])
@pytest.mark.parametrize("top", ["", "# cfgls: parser=top-down\n"])
def test_the_kind_of_parser_can_be_said_at_a_top_down_finding(top, parser):
    after = picked(f"{top}S -> S a | b\n", "left-recursion", f"My parser is {parser}")
    assert after == f"# cfgls: parser={parser}\nS -> S a | b\n"
    assert findings(after) == []


def test_other_findings_do_not_ask_about_the_parser_and_errors_cannot_be_ignored():
    assert not [title for title in menu("S -> a\nU -> b\n", "unreachable-rule") if "parser" in title]
    assert not [
        title for title in menu("S -> a T\nT -> b\n-> -> x\nU V\n", "syntax-error") if "syntax" in title
    ]


@pytest.mark.parametrize(
    "rule", ["E -> E + E | id", "E -> E + E | E * E | id", "E -> E E | id", "E -> - E | E ! | id"]
)
def test_fix_all_leaves_a_rule_whose_better_fix_it_would_take_away(rule):
    done = FixAll(snapshot(f"L -> L ; E | E\n{rule}\n")).run()
    assert done.snapshot.document.text == f"L -> E L'\nL' -> ; E L' | ε\n{rule}\n"
    assert list(done.deferred) == ["Eliminate left recursion in `E`"]


def test_fix_all_still_factors_a_dangling_else_which_keeps_its_fix():
    done = FixAll(snapshot("S -> if c then S | if c then S else S | x\n")).run()
    assert (done.applied, done.deferred) == (["Left-factor `S`"], {})


def test_fix_says_what_it_left_and_that_nothing_changed():
    text = "E -> E + E | id\n"
    plain = cfgls("fix", "-", stdin=text)
    assert plain.stdout == text
    for part in ("nothing changed", "Add precedence levels to `E`", "--select left-recursion"):
        assert part in plain.stderr
    assert "E'" in cfgls("fix", "-", "--select", "left-recursion", stdin=text).stdout
    edits, warning = fix_all_action(snapshot(text)).run()
    assert (edits, "changed nothing" in warning, "Add precedence levels" in warning) == ([], True, True)


@pytest.mark.parametrize(
    ("typed", "label", "expected"),
    [
        ('"wh¦"', '"while"', '"while"'),
        ('"¦" <item>', '"while"', '"while" <item>'),
        ('"wh¦ "x"', '"while"', '"while" "x"'),
        ('"w¦ile"', '"while"', '"while"'),
        ("<it¦>", "<item>", "<item>"),
    ],
)
def test_completing_leaves_no_extra_closing_mark(typed, label, expected):
    top = '<item> ::= "while" <list>\n<list> ::= "x" | '
    text = top + typed.replace("¦", "")
    span, items, _ = completions(snapshot(text), len(top) + typed.index("¦"))
    assert label in [item.text for item in items]
    assert apply_edits(text, [Edit(*span, label)]) == top + expected
