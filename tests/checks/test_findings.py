"""Each code: where it points, and where it stays quiet."""

import pytest

from cfgls.checks.catalog import CODES
from tests.support import LEFT_RECURSION, findings, marked


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A -> A x | y", [("left-recursion", "A")]),
        ("A -> B x | z\nB -> A y", [("indirect-left-recursion", "B"), ("indirect-left-recursion", "A")]),
        ("A -> B A x | y\nB -> b | ε", [("hidden-left-recursion", "A")]),
        ("a -> b? a '+' | 'y'", [("hidden-left-recursion", "a")]),
        ("a -> ( a '+' | 'b' )+ 'y'", [("left-recursion", "a")]),
        (
            "A -> O B x | y\nB -> A z\nO -> o | ε",
            [("hidden-left-recursion", "B"), ("hidden-left-recursion", "A")],
        ),
        ("A -> B | a\nB -> A", [("cycle", "B"), ("cycle", "A")]),
        ("A -> A | a", [("cycle", "A")]),
        ("A -> x A | y", []),
    ],
)
def test_left_recursion(text, expected):
    assert marked(text, LEFT_RECURSION) == expected


def test_the_loop_is_shown_step_by_step():
    text = "A -> B x | a\nB -> C y\nC -> A z"
    found = findings(text, LEFT_RECURSION)[0]
    assert found.message == "`A` can start with itself: `A ⇒ B x ⇒ C y x ⇒ A z y x`"
    assert [span for span, _ in found.related] == [(18, 19), (27, 28)]


def test_no_base_case_means_no_fix():
    (found,) = findings("L -> L x | L y", LEFT_RECURSION)
    assert found.fixes == ()
    assert found.note == "No fix is offered while `L` derives no sentence."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A -> a b c | x | a b d", [("common-prefix", "a b")]),
        ("a -> '(' ( 'x' 'y' | 'x' )", [("common-prefix", "'x'")]),
        ("P -> x | Q\nQ -> x y", [("common-prefix", "x")]),
        ("A -> B | C\nB -> a B | b\nC -> a C | c", [("ll1-conflict", "C")]),
        ("E -> E + x | E - x | x", [("left-recursion", "E")]),
        ("S -> p S | p S q S | x", [("common-prefix", "p S"), ("dangling-else", "q S")]),
        ("S -> p S T | x\nT -> q S | ε", [("dangling-else", "T")]),
        ("s -> 'p' s ( 'q' s )? | '('", [("dangling-else", "( 'q' s )?")]),
        ("S -> p S e | p S q S e | x", [("common-prefix", "p S")]),
        ("E -> id T\nT -> + E T | ε", [("ambiguity", "+ E T")]),
        ("S -> a | b | a", [("duplicate-alternative", "a")]),
        ("A -> B | ε\nB -> b | ε", [("ambiguous-empty", "ε")]),
        ("a -> ( '('? )* 'x'", [("ambiguous-empty", "( '('? )*")]),
        ("S -> a\nT -> b", [("unreachable-rule", "T")]),
        ("S -> a | T\nT -> b T", [("unproductive-rule", "T")]),
        ("S -> a S b S | b S a S | ε", [("ambiguity", "a S b S")]),
        ("S -> X a\nX -> a | ε", [("ll1-conflict", "ε")]),
        ("S -> a S b | ε", []),
    ],
)
def test_one_cause_gets_one_finding(text, expected):
    assert marked(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("E -> E + E | x", [("ambiguous-operators", "E + E")]),
        ("E -> B | x\nB -> E + E", [("ambiguous-operators", "B")]),
        ("e -> e ( '+' e | '-' e ) | 'x'", [("ambiguous-operators", "e ( '+' e | '-' e )")]),
        ("S -> S S | x", [("ambiguous-recursion", "S S")]),
        ("S -> a S | S b | x", [("ambiguous-recursion", "a S")]),
        ("E -> E + x | x", []),
        # Neither of these makes any sentence ambiguous.
        ("S -> x\nE -> E + E | x", []),
        ("E -> E U E | x\nU -> u U", []),
    ],
)
def test_recursion_at_both_ends(text, expected):
    assert marked(text, "ambiguous-operators,ambiguous-recursion,ambiguity") == expected


def test_a_general_code_speaks_when_the_specific_one_is_not_selected():
    assert marked("E -> E + E | id", "ambiguity") == [("ambiguity", "E + E")]
    assert marked("# cfgls: parser=general ignore=ambiguous-operators\nE -> E + E | id") == []


def test_a_pattern_carries_a_witness():
    (found,) = findings("E -> E + E | id", "ambiguous-operators")
    assert "[id + id] + id" in found.note
    assert "id + [id + id]" in found.note


def test_independent_ambiguities_each_get_a_finding():
    text = "S -> p A | q B\nA -> X X\nX -> x | x x\nB -> Y Y\nY -> y | y y"
    assert [f.message[:3] for f in findings(text, "ambiguity")] == ["`A`", "`B`"]


def test_a_conflict_names_the_token_the_choices_and_an_input():
    (found,) = findings("S -> b c X a\nX -> a | ε")
    assert (
        found.text
        == "With `a` next, `X` cannot choose between `a` and `ε`. That happens after reading: `b c`"
    )


def test_no_finding_names_a_made_up_rule():
    found = findings("s -> ( 'a' | 'a' 'b'? )* 'b'? ( '(' s )? '('?")
    assert found
    assert not any("__" in report.text for report in found)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("<s> ::= <t> x <t>", ["<t>"]),
        ("s -> 'if' cond IDENT", ["cond"]),
        ("S -> 'the' NP", ["NP"]),
        ("e -> e '+' id | id", []),
        ("S -> A b", []),
        ("program -> statment +\nstatement -> x", ["statment"]),
        ("digits -> digit digits | number +\nnumber -> NUMBER | then\nterm -> term1", []),
    ],
)
def test_a_bare_name_is_undefined_only_on_evidence(text, names):
    assert marked(text, "undefined-symbol") == [("undefined-symbol", name) for name in names]


def test_every_code_has_a_page():
    assert len(CODES) == 30
    assert all(code.doc.splitlines()[0].endswith(".") for code in CODES.values())
