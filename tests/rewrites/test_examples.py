"""What each fix writes: a text before, and the text after."""

import re

import pytest

from cfgls.features.code_actions import actions_at
from cfgls.syntax.text.lines import Span, apply_edits
from tests.support import LEFT_RECURSION, findings, fixed, snapshot, tidy


def check(before, after, select=None):
    assert fixed(tidy(before), select).text == tidy(after)


def act(text, title):
    """Applies an action at the ‹selection›."""
    start, end = text.index("‹"), text.index("›") - 1
    text = text.replace("‹", "").replace("›", "")
    (action,) = (
        a
        for a in actions_at(snapshot(text), Span(start, end))
        if a.title.replace("`", "").startswith(title.replace("`", ""))
    )
    return apply_edits(text, action.run().edits)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("1. E -> E + x\n2. E -> x\n3. T -> E\n", "1. E -> x E'\nE' -> + x E'\nE' -> ε\n3. T -> E\n"),
        ("E -> E + x\n# base\nE -> y\nT -> E\n", "# base\nE -> y E'\nE' -> + x E'\nE' -> ε\nT -> E\n"),
        ("E→E+T|T\n", "E→T E'\nE'→+ T E'|ε\n"),
        ("S → Sab | c\nT → aS", "S → cS'\nS' → abS' | ε\nT → aS"),
        ("S → Si d | c\nT → aS", "S → cS'\nS' → i d S' | ε\nT → aS"),
        ("<e> ::= <e> + x | x", "<e> ::= x <e-tail>\n<e-tail> ::= + x <e-tail> | ε"),
        ("E -> E '+' \"x\" | 'x'\n", "E -> 'x' E_tail\nE_tail -> '+' \"x\" E_tail |\n"),
        ("E -> E x\nE -> y\nT -> lambda\n", "E -> y E'\nE' -> x E'\nE' -> lambda\nT -> lambda\n"),
        ("E -> E E' | x\nE' -> +\n", "E -> x E''\nE'' -> E' E'' | ε\nE' -> +\n"),
        (
            "e\n\t: e '+'\n\t| 'x'\n\t;\n\nf\n\t: e\n\t;\n",
            "e\n\t: 'x' e_tail\n\t;\n\ne_tail\n\t: '+' e_tail\n\t|\n\t;\n\nf\n\t: e\n\t;\n",
        ),
        ('S : S "a" ;\n: "b" ;\n', 'S : "b" S_tail ;\nS_tail : "a" S_tail ;\n: ;\n'),
        ("e:\n  | e '+'\n  | 'x'\n", "e:\n  | 'x' e_tail\ne_tail:\n  | '+' e_tail\n  | ε\n"),
        ("E    -> E + x\n      | x\nlong -> E\n", "E    -> x E'\nE'   -> + x E'\n      | ε\nlong -> E\n"),
        ("A -> A 'x' | 'y'; B -> A;\n", "A -> 'y' A_tail;\nA_tail -> 'x' A_tail | ε;\n B -> A;\n"),
        ('e = e "+" t | t ;\nt = "x"+ ;\n', 'e = t ( "+" t )* ;\nt = "x"+ ;\n'),
        (
            'e = e "+" t | e "-" t | t | "(" ;\nt = {"x"} "y" ;\n',
            'e = ( t | "(" ) { ( "+" | "-" ) t } ;\nt = {"x"} "y" ;\n',
        ),
        ('a -> b? a "+" | "y"\n', 'a -> ( b a "+" | "y" ) "+"*\n'),
    ],
)
def test_new_text_follows_the_file(before, after):
    assert fixed(before, LEFT_RECURSION).text == after


def test_comments_stay_with_their_alternatives():
    check(
        """
        # sums
        E -> E + T  # add
           # the base case
           | T      # one term
        # terms
        T -> id
        """,
        """
        # sums
        # the base case
        E -> T E'      # one term
        E' -> + T E'  # add
            | ε
        # terms
        T -> id
        """,
    )


def test_only_the_lines_involved_are_touched():
    check(
        "S -> x   y\nS -> a b\nT ->   t\nS -> a c  # last\nS -> T +\n",
        "S -> x   y\nS -> a S'\nT ->   t\nS -> T +\nS' -> b\nS' -> c  # last\n",
    )


def test_the_longest_prefix_is_factored_first():
    check("A -> a b c | a b d | a e\n", "A -> a A''\nA' -> c | d\nA'' -> b A' | e\n")


def test_factoring_in_ebnf():
    check('s = "a" t | "a" | "(" t* ;\n', 's = "a" t? | "(" t* ;\n')


def test_a_reading_that_the_new_text_would_tip_is_pinned():
    check("S -> a $ | a b | +\n", "# cfgls: empty=empty,eps,lambda,λ\nS -> a S' | +\nS' -> $ | b\n")


def test_a_loop_gets_a_matched_form():
    check(
        "s -> if c s | if c s else s | loop | x ;\nloop -> while c s\n",
        """
        s -> if c s | if c matched_s else s | loop | x ;
        matched_s -> if c matched_s else matched_s | matched_loop | x ;
        loop -> while c s
        matched_loop -> while c matched_s
        """,
        "dangling-else",
    )


def test_a_loose_prefix_operator_may_follow_a_tight_binary_one():
    check(
        "E -> E == E | not E | x\n",
        "E -> E1 == E2 | not E | x\nE1 -> E1 == x | x\nE2 -> not E | x\n",
        "ambiguous-operators",
    )


@pytest.mark.parametrize(
    ("text", "order"),
    [
        (
            "E -> E * E | E = E | E ** E | - E | E - E | E + E | x",
            "`=` (right), then `-` `+` (left), then `*` (left), then `-` (prefix), then `**` (right)",
        ),
        ("E -> E + E | id = E | id", "`id =` (prefix), then `+` (left)"),
        ("E -> E + T | E * E | T", "`+ T` (postfix), then `*` (left)"),
        (
            "# cfgls: left *\n# cfgls: left +\nE -> E + E | E - E | E * E | E / E | x",
            "`*` `/` (left), then `+` `-` (left)",
        ),
        ("%left '*'\n%right '+'\n%%\ne : e '+' e | e '*' e | N ;", "`'*'` (left), then `'+'` (right)"),
        ("E -> E @ E | E %% E | x", "`@` (left), then `%%` (left)"),
        ("E -> E op E | x\nop -> * | +", "`+` (left), then `*` (left)"),
        ("E -> E ( E ) | E ? E : E | E + E | x", "`?…:` (right), then `+` (left), then `(…)` (postfix)"),
        (
            "# cfgls: left *\n# cfgls: right + -\nE -> E + E | E - E | E * E | x",
            "`*` (left), then `+` `-` (right)",
        ),
        ("R -> R + R | R R | R * | a", "`+` (left), then juxtaposition (left), then `*` (postfix)"),
    ],
)
def test_the_title_shows_the_order(text, order):
    (found,) = findings(text, "ambiguous-operators")
    assert found.fixes[0].endswith(f"loosest first: {order}")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("A -> A A | a | b +\n", "A -> a A' | b + A'\nA' -> A | ε\n"),
        ("a -> a a | '('? 'x'\n", "a -> ( '('? 'x' )+\n"),
    ],
)
def test_lists(before, after):
    assert fixed(before, "ambiguous-recursion").text == after


def test_unreachable_rules_go_only_when_selected_and_leave_their_comments():
    text = "S -> a\nA -> B  # old\nB -> b\n"
    assert fixed(text).text == text
    assert fixed(text, "unreachable-rule").text == "S -> a\n# old\n"


def test_a_weighted_rule_is_not_rewritten_and_the_finding_says_why():
    text = "S -> S 'a' [0.5] | 'b' [0.5]\n"
    (found,) = findings(text)
    assert (fixed(text).text, found.fixes) == (text, ())
    assert "probabilities" in found.note


@pytest.mark.parametrize(
    ("before", "title", "after"),
    [
        ("S -> a B c | B\n‹›B -> x | ε\n", "Inline B everywhere", "S -> a x c | a c | x | ε\n"),
        ("S -> a ‹›B | T\nT -> B\nB -> x | y\n", "Inline B in S", "S -> a x | a y | T\nT -> B\nB -> x | y\n"),
        ("s -> '(' ‹›b 'c'*\nb -> 'x' | 'y'\n", "Inline b", "s -> '(' ( 'x' | 'y' ) 'c'*\n"),
        ("S -> a ‹b c› d | +\n", "Extract", "S -> a S_part d | +\nS_part -> b c\n"),
        ("S -> ‹a b | c› | +\n", "Extract", "S -> S_part | +\nS_part -> a b | c\n"),
        ("s -> '(' ‹›b 'c'*\nb -> ε | ε\n", "Inline b", "s -> '(' 'c'*\n"),
        ("s -> '(' ‹›b*\nb -> 'x' | 'y'\n", "Inline b", "s -> '(' ( 'x' | 'y' )*\n"),
        ("s -> '(' ( ‹'a' 'b'› | 'c' )*\n", "Extract", "s -> '(' ( s_part | 'c' )*\ns_part -> 'a' 'b'\n"),
        (
            "‹›s -> '(' 'a'* 'b'?\n",
            "Convert `s` from",
            "s -> '(' s_list s_opt\ns_list -> 'a' s_list | ε\ns_opt -> 'b' | ε\n",
        ),
        ("‹›l ::= x ',' l | x\n", "Convert l to", "l ::= x ( ',' x )*\n"),
        ("‹›l ::= l 'x' | 'x'\n", "Convert l to", "l ::= 'x'+\n"),
        ("S -> ‹›exrp + exrp\nexpr -> x\n", "Change exrp to expr", "S -> expr + expr\nexpr -> x\n"),
        ("<s> ::= ‹›<t> | x\n", "Create a rule", "<s> ::= <t> | x\n<t> ::= ε\n"),
        (
            "# cfgls: parser=general\nE -> ‹›E + | x\n",
            "Eliminate left",
            "# cfgls: parser=general\nE -> x E'\nE' -> + E' | ε\n",
        ),
    ],
)
def test_actions(before, title, after):
    assert act(before, title) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("S -> a \\ b | a \\ c | a +\n", "S -> a S''\nS' -> b | c\nS'' -> \\ S' | +\n"),
        ("e -> x |\n  a -- e |\n  a + |\n  a %\n", "e -> x |\n  a e'\ne' -> -- e |\n   + | %\n"),
        ("e -> x |\n  a + |\n  a %%\n", "e -> x |\n  a e'\ne' -> + | %%\n"),
        ("a:\n | b c\nb:\n | +\nc:\n |\n | x\n |\n", "a:\n | b c\nb:\n | +\nc:\n | ε\n | x\n"),
        ("r ::=\n+ t\n::= +\n", "r ::=\n    + r'\nr' ::=\n    t\n::= ε\n"),
        ("e -> x |\n  a + |\n  a -- e\n", "e -> x |\n  a e'\ne' -> + | -- e\n"),
        ("S -> x \\ | x + | y\n", "S -> x S' | y\nS' -> \\ epsilon | +\n"),
        ("S -> S a#bc | +\n", "S -> + S'\nS' -> a # bc S' | ε\n"),
        (
            "T -> S |\nS -> 'a' 'b' | 'a'\nsome stray words\n",
            "T -> S |\nS -> 'a' S_tail\nS_tail -> 'b' |\n\nsome stray words\n",
        ),
    ],
)
def test_new_text_does_not_run_into_what_follows(before, after):
    # Such marks are doubts, which have to be settled first.
    new = fixed(fixed(before, "notation").text).text
    assert re.sub("# cfgls: .*\n", "", new) == after


def test_comments_follow_their_operators_into_the_levels():
    check(
        "E -> E ^ E  # the power\n   | E + E  # the sum\n   | id\n",
        "E -> E + E1  # the sum\n   | E1\nE1 -> id ^ E1  # the power\n    | id\n",
        "ambiguous-operators",
    )


def test_a_rule_with_a_suppression_is_not_removed():
    text = "S -> A | x + B\n# cfgls: ignore=left-recursion\nA -> x y\nB -> b\n"
    assert fixed(text).text.endswith(text.partition("\n")[2])
