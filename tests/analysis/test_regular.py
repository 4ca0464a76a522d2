import re
from itertools import product

import pytest

from cfgls.analysis.lexical.token_rules import lexical_rules, token_regex
from cfgls.grammar.bnf import Grammar, Production
from cfgls.syntax.reader import read
from tests.analysis.grammars import bnf, describe, phrases_of, random_grammars

LETTERS = "letter -> " + " | ".join(f'"{c}"' for c in "abcdefghijklmnopqrstuvwxyz")
DIGITS = "digit -> " + " | ".join(f'"{c}"' for c in "0123456789")


@pytest.mark.parametrize(
    ("text", "regex"),
    [
        ("r -> letter | r letter | r digit", "[a-z][0-9a-z]*"),
        ("r -> letter rest\nrest -> letter rest | digit rest | ε", "[a-z][0-9a-z]*"),
        ("r -> letter | letter rest\nrest -> digit | digit rest", "[a-z][0-9]*"),
        ("r -> digit r | digit", "[0-9]+"),
        ("r -> r r | digit", "[0-9]+"),
        ('r -> ( "+" | "-" )? digit+ ( "." digit+ )?', r"[+\-]?[0-9]+(?:\.[0-9]+)?"),
        ("r -> [a-zA-Z_] ( [a-zA-Z_] | digit )*", "[A-Z_a-z][0-9A-Z_a-z]*"),
        ('r -> "<" [^>]* ">"', "<[^>]*>"),
        ('r -> "a" s | ε\ns -> "b" r', "(?:ab)*"),
        ('r -> "(" r ")" | digit', None),
        ('r -> "if" digit', None),
        ("r -> /[a-z]+/ digit", None),
        ("r -> digit r", None),
    ],
)
def test_readable_results(text, regex):
    assert token_regex(read(f"{text}\n{LETTERS}\n{DIGITS}\n").grammar, "r") == regex


def test_regexes_match_what_brute_force_derives():
    for grammar in random_grammars(500, "regular"):
        found, phrases = lexical_rules(grammar), None
        for name in grammar.rules:
            assert token_regex(grammar, name) == found.get(name), describe(grammar)
            if name in found:
                phrases = phrases or phrases_of(grammar, 4)
                words = (word for n in range(5) for word in product(grammar.terminals, repeat=n))
                matched = set(filter(lambda w, r=found[name]: re.fullmatch(r, "".join(w)), words))
                assert matched == set(phrases[name]), (describe(grammar), name, found[name])


@pytest.mark.filterwarnings("error")
def test_special_characters_stay_literal():
    special = "\\]^-[.$|()*+?{}/&~ \n"
    for pair in product(special, repeat=2):
        grammar = Grammar("S", [*(Production("S", (c,)) for c in pair), Production("T", pair)])
        assert {c for c in special + "a" if re.fullmatch(token_regex(grammar, "S"), c)} == set(pair)
        assert re.fullmatch(token_regex(grammar, "T"), "".join(pair))


def test_size_is_bounded():
    doubling = bnf("; ".join(f"A{i} -> A{i + 1} A{i + 1}" for i in range(3000)) + "; A3000 -> a")
    assert token_regex(doubling, "A0") is None
    assert token_regex(doubling, "A2998") == "aaaa"
    assert token_regex(bnf("S -> " + "a " * 30_000), "S") is None


def test_lexical_rules_leave_out_helpers_and_syntax():
    grammar = read('call -> "call" name\nname -> ( "a" | "b" )+\n').grammar
    assert lexical_rules(grammar) == {"name": "[ab]+"}
