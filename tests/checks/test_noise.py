"""One cause gets one finding."""

import pytest

from cfgls.features.code_actions import actions_at
from cfgls.syntax.reader import read
from cfgls.syntax.text.lines import Span, apply_edits
from tests.support import findings, fixed, snapshot

TOKENS_FIRST = """# Tokens
digit -> 0 | 1
num -> digit num | digit ;
term -> num | ( sum )
sum -> term + sum | x
all -> sum !
spare -> y
"""


def applied(text, at, title):
    (action,) = (a for a in actions_at(snapshot(text), Span(*at)) if a.title == title)
    return apply_edits(text, action.run().edits)


def test_a_file_that_defines_its_tokens_first_is_offered_a_start_symbol():
    found = findings(TOKENS_FIRST, "unreachable-rule")
    assert [(f.rule, f.fixes) for f in found] == [
        ("all", ("Make all the start symbol",)),
        ("spare", ("Remove the unreachable rule spare",)),
    ]
    new = applied(TOKENS_FIRST, found[0].span, "Make all the start symbol")
    assert new == "%start all\n" + TOKENS_FIRST
    assert fixed(TOKENS_FIRST, "unreachable-rule").text == TOKENS_FIRST.replace("spare -> y\n", "")
    assert "all may be meant" in snapshot(TOKENS_FIRST).caveats.text


def test_a_declared_start_symbol_is_changed_in_place():
    text = "%start digit\n" + TOKENS_FIRST
    new = applied(text, findings(text, "unreachable-rule")[0].span, "Make all the start symbol")
    assert (new, read(new).rules.start) == ("%start all\n" + TOKENS_FIRST, "all")


def test_a_word_list_with_many_duplicates_gets_one_finding():
    text = "N -> " + " | ".join(f"'w{n % 4}'" for n in range(100)) + "\n"
    (found,) = findings(text)
    assert "95 more" in found.message
    assert fixed(text).text == "N -> 'w0' | 'w1' | 'w2' | 'w3'\n"


@pytest.mark.parametrize(
    ("text", "fixes"),
    [
        ("<s> ::= <definition>\n<defintion> ::= x\n", ["Rename the rule <defintion> to <definition>"]),
        ("<s> ::= <defintion>\n<definition> ::= x\n", ["Change <defintion> to <definition>"]),
        ("<s> ::= <widget> , <widget>\n<wigdet> ::= x\n", ["Rename the rule <wigdet> to <widget>"]),
        ("<s> ::= <wigdet> , <widget>\n<widget> ::= x\n", ["Change <wigdet> to <widget>"]),
        (
            "<s> ::= <levl2> <level1> <level2>\n<level1> ::= x\n<level2> ::= y\n",
            ["Change <levl2> to <level2>"],
        ),
        (
            "<s> ::= <widget>\n<wigdet> ::= x\n",
            ["Change <widget> to <wigdet>", "Rename the rule <wigdet> to <widget>"],
        ),
    ],
)
def test_a_suggestion_does_not_turn_the_right_name_into_the_typo(text, fixes):
    (found,) = findings(text, "undefined-symbol")
    assert list(found.fixes[:-1]) == fixes
    assert findings(applied(text, found.span, fixes[0])) == []


def test_tags_with_no_rules_are_one_finding():
    text = "S -> NP VP '.' | WHADJP\nNP -> DT NN | NNS | NNPS | PRP\nVP -> VBZ NP | WHADVP\nWHADVP -> WRB\n"
    (found,) = findings(text, "undefined-symbol")
    assert (
        found.message == "WHADJP, DT, NN, NNS, NNPS and 3 more have no rules, so they are taken for terminals"
    )
    at = text.index("VBZ")
    assert "Create a rule for VBZ" in [action.title for action in actions_at(snapshot(text), Span(at, at))]


def test_names_that_differ_in_a_number_are_no_slips_for_each_other():
    (found,) = findings("<s> ::= <radix r> <radix r>\n<radix 10> ::= x\n", "undefined-symbol")
    assert list(found.fixes) == ["Create a rule for <radix r>"]
