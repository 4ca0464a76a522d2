"""Nothing in doubt is rewritten, and every verdict says what it rests on."""

import pytest

from cfgls.features.code_actions import actions_at
from cfgls.features.formatting import format_edits
from cfgls.features.rename import rename
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.lines import Span, apply_edits
from tests.support import cfgls, cfgls_json, findings, fixed, snapshot

# A is in doubt and S leads to it, but B has nothing to do with it.
DOUBTFUL = "S -> S 'a' | A | B\nA   ->   A 'x' | 'y' % ','\nB -> B 'b' | 'c'\n"


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        ("l -> l 'x' | 'y' % ','\n", "%"),
        ("l -> l 'x' | 'y' - 'z' | '+'\n", "-"),
        ("l -> l x | a \\ b\n", "\\"),
        ("l -> l x | a m -> b\n", "->"),
        ("l -> l x | ( a\n", "("),
        ("l -> l x | a , ... , b\n", "..."),
        ("l -> l x | a l^+ | y\n", "^+"),
        ("l -> l x | a *l b | y\n", "*"),
        ("l -> l x | a l_opt\n", "l_opt"),
        ("l -> l x | « a b »\n", "«"),
        ("l -> l x | a <0.5>\n", "0.5"),
        ("l -> l x | cat, dog, fish\n", ","),
        ("l -> l x | a   ! this ends the list\n", "!"),
        ("l -> l x | m $\nm -> y $\n", "$"),
        ("l -> l . x | m . x\nm -> y . z\n", "."),
        ("l -> l x | a ! ε\n", "!"),
        ("l -> l 'x' | '(' sep(l) ')' | 'y'\n", "sep"),
        ("l -> l 'x' | '(' any old letter ')'+\n", "any"),
        ("l -> l m | x\nm -> + | | | -\n", "|"),
        ("l -> l x | :a | :b | :c\n", ":"),
        ("l -> l;x | m\nm -> y;z\n", ";"),
        ("l -> l x | m\nm -> &\n", "&"),
        ("l -> l 'x' | 'y' m\nm -> 'y' m | '#'\n// Not for NLTK\n", "'#'"),
        ("l -> l x | 0\n", "0"),
        ("l -> l x | m\nm -> ε | n\nn -> y |\n", "|"),
        ("l ::= l 'x' | 1*2'y'\n", "*"),
        ("list -> list x | Verb item ?\nitem -> y\n", "?"),
        ("list ::= list '(' | <item>\nitem ::= 'y'\n", "<item>"),
        ("l ::= l '(' | {0-9}\n", "0-9"),
        ('l ::= l \'(\' | """ x """\n', '" x "'),
        ("E -> EorT | T\nT -> aT | b\n", "EorT"),
        ("l -> l x | m (done)\nm -> n (done)\nn -> y (to do)\n", "("),
        ("S A B\nS S A\nS B\nA a\nB b\n", "S"),
        ("<l> ::= <l> <x> | <(> <x> <)>\n", "<"),
        ("l -> l x | y _ z:_:\n", "_"),
        ("num -> num x | 0num | y\n", "0num"),
        ("S->SoA\nS->c'o':A\nA->a\n", "'o'"),
    ],
)
def test_notation_that_is_not_known_is_a_doubt(text, mark):
    (doubt,) = findings(text, "notation")
    assert text[slice(*doubt.span)] == mark
    assert fixed(text).text == text
    settled = fixed(text, "notation").text
    assert findings(settled, "notation") == []
    assert findings(fixed(settled).text, "left-recursion") == []


def test_a_labelled_line_among_rules_is_a_doubt():
    (doubt,) = findings("input:aabc\nS : SA | B\nA : aA | b\nB : c\n", "notation")
    assert doubt.message.startswith("`input` is read as the name of a rule")


def test_only_what_leads_to_a_doubt_is_held_back():
    assert fixed(DOUBTFUL).text == DOUBTFUL.replace("B 'b' | 'c'", "'c' B_tail\nB_tail -> 'b' B_tail | ε")
    held = {found.rule: found.note for found in findings(DOUBTFUL, "left-recursion") if not found.fixes}
    assert held.keys() == {"S", "A"}
    assert all("# cfgls: terminals=%" in note for note in held.values())


def test_fix_says_which_pin_even_if_the_finding_is_ignored():
    done = cfgls("fix", "-", "--ignore", "notation", stdin=DOUBTFUL)
    assert "not rewritten: `A`, and what depends on that" in done.stderr
    assert "pin `# cfgls: terminals=%`" in done.stderr
    assert done.returncode == 1


def test_a_rule_that_is_held_back_offers_the_pin_and_no_rewrite():
    assert [action.title for action in actions_at(snapshot(DOUBTFUL), Span(5, 6))] == [
        "Keep this reading: `%` is a terminal"
    ]


def test_a_rule_in_doubt_is_not_reformatted_or_renamed():
    taken = snapshot(DOUBTFUL.replace("B ->", "B    ->"))
    assert apply_edits(taken.document.text, format_edits(taken)) == DOUBTFUL
    with pytest.raises(Declined, match="terminals=%"):
        rename(taken, "A", "Z")
    assert apply_edits(DOUBTFUL, rename(snapshot(DOUBTFUL), "B", "Z")) == DOUBTFUL.replace("B", "Z")


def test_no_rule_is_removed_while_another_reading_may_use_it():
    text = "S -> a S | b / Tx\nT -> c\n"
    assert fixed(text, "unreachable-rule").text == text


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (
            "E -> E + T | T\nT = x\nU = y z\n\nV = w\n\n) y\n\n] z\n\n} q\n",
            "too much of the file cannot be read",
        ),
        ("2\nE -> E + x\nE -> x\n", "counts its own"),
        ("2\n+\nx\n1\nE\nE\n2\nE E + x\nE x\n", "counts its own"),
        ("E -> E + x { E.v = E.v + 1 } | x { E.v = 1 }\n", "actions of `E`"),
        ("E -> E + x | x\n- x\n", "part of `E` cannot be read"),
        ("E -> N E 'x' | '('\nN -> ε\n   | ( 'n'\n", "part of `N` cannot be read"),
    ],
)
def test_what_else_is_not_rewritten(text, why):
    (found,) = findings(text, "left-recursion,hidden-left-recursion")
    assert (found.fixes, why in found.note) == ((), True)
    assert fixed(text).text == text


@pytest.mark.parametrize(
    ("text", "caveat"),
    [
        ("S -> 'a' % ','\n", "the reading of `S` is in doubt"),
        ("S -> 'a' T\nT -> 'b\n", "part of the file cannot be read"),
        ("S -> a S\n", "the grammar derives no sentence"),
    ],
)
def test_every_verdict_says_what_it_rests_on(tmp_path, text, caveat):
    path = tmp_path / "g.cfg"
    path.write_text(text)
    verdict = cfgls_json("ambiguity", path)
    assert (verdict["verdict"], caveat in verdict["reason"]) == ("undecided", True)
    assert cfgls_json("analyze", path)["caveat"] == cfgls_json("parse", path, "a")["caveat"] == caveat
    assert f"LL(1): yes, but {caveat}" in cfgls("analyze", path).stdout
    for command in (["parse", path, "a"], ["compare", path, path], ["export", path, "--to", "html"]):
        assert caveat in cfgls(*command).stdout
