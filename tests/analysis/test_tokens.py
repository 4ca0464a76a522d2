import pytest

from cfgls.analysis.budget import Budget
from cfgls.analysis.lexical.tokens import terminal_mask, tokenize
from cfgls.analysis.sentences.forest import parse
from cfgls.grammar.bnf import Grammar, Production
from cfgls.syntax.reader import read
from tests.analysis.grammars import bnf

SUMS = "E -> E + E | E * E | ( E ) | id"
CITIES = "S -> 'to' 'new york' | 'to' 'new' 'haven'"
PATTERNS = 'S -> "let" /[a-z]+/ "=" /"[^"]*"/ | "e" [a-z] [0-9]'


@pytest.mark.parametrize(
    ("text", "sentence", "tokens"),
    [
        (SUMS, " id  +\tid\n", ["id", "+", "id"]),
        (SUMS, "(id+id)*id", ["(", "id", "+", "id", ")", "*", "id"]),
        (SUMS, "id+idol*id", ["id", "+", "idol", "*", "id"]),
        (SUMS, "id + what?! id", ["id", "+", "what?!", "id"]),
        (SUMS, "", []),
        (SUMS, " ε ", []),
        ("S -> a S b | ε", "aabb", ["a", "a", "b", "b"]),
        ("S -> a S b | ε", "ab cab", ["a", "b", "cab"]),
        ("S -> 'ab' | 'a' | 'b'", "ab", ["ab"]),
        ("S -> 'ab' | 'a' | 'bc'", "abc", ["a", "bc"]),
        ("S -> 'a' '<' | '<=' '='", "a<=a", ["a", "<=", "a"]),
        (CITIES, "to new  york", ["to", "new york"]),
        (CITIES, "to new haven", ["to", "new", "haven"]),
        (CITIES, "'to' 'new york'", ["'to'", "'new york'"]),
        (PATTERNS, 'let name="a b"', ["let", "name", "=", '"a b"']),
    ],
)
def test_splitting(text, sentence, tokens):
    assert tokenize(read(text + "\n").grammar, sentence) == tokens


def test_an_unknown_word_of_a_lexicon_is_not_spelled_out():
    words = [a + b + "s" for a in "abcdefghijk" for b in "abcdefghijk"]
    grammar = bnf("S -> a | b | . | " + " | ".join(words))
    assert tokenize(grammar, "abba abs.") == ["abba", "abs", "."]


@pytest.mark.parametrize(
    ("sentence", "position"),
    [("e e 1", None), ('"e" [a-z] [0-9]', None), ('let let = ""', None), ("e e e", 2), ("let X", 1)],
)
def test_a_token_is_every_terminal_that_it_matches(sentence, position):
    grammar = read(PATTERNS + "\n").grammar
    assert parse(grammar, tokenize(grammar, sentence), Budget(600)).position == position


def test_a_pattern_that_does_not_compile_is_its_own_text():
    grammar = Grammar("S", [Production("S", ("/(/",))], patterns=["/(/"])
    assert parse(grammar, tokenize(grammar, "/(/"), Budget(600)).accepted


@pytest.mark.parametrize(
    ("pattern", "matching", "other"),
    [("/abc/i", "ABC", "abd"), ('r"\\d+"', "42", "r"), ("[#x41-#x43]", "B", "x"), ("[eE]", "E", "eE")],
)
def test_patterns_match_what_they_say(pattern, matching, other):
    grammar = read(f"w ::= '(' {pattern}\n").grammar
    assert terminal_mask(grammar, matching)
    assert not terminal_mask(grammar, other)
