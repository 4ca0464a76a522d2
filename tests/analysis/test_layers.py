import random
from itertools import pairwise, product

import nltk
import pytest

from cfgls.analysis.precedence.ladders import describe, describe_rule, operator_levels
from cfgls.syntax.reader import read
from tests.analysis.grammars import SCALE, bnf

CLASSIC = "A -> A '$' B | B\nB -> B '#' C | C\nC -> C '@' D | D\nD -> 'x'\n"


def summary(grammar):
    return [
        " < ".join(", ".join(f"{text} {kind}" for text, kind in level.operators) for level in ladder)
        for ladder in operator_levels(grammar)
    ]


def test_sentences():
    grammar = read(CLASSIC).grammar
    (ladder,) = operator_levels(grammar)
    assert describe(ladder) == [
        "`'@'` binds tightest, then `'#'`, then `'$'`.",
        "`'@'`, `'#'` and `'$'` are left associative.",
    ]
    assert describe_rule(grammar, "B") == [
        "`'#'` is left associative.",
        "Precedence level 2 of 3: tighter than `'$'`, looser than `'@'`.",
    ]
    assert describe_rule(grammar, "D") == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("E -> T = E | T; T -> F == F | F; F -> ( E ) | id", "= right < == none"),
        (
            "E -> E Op T | T; Op -> + | -; T -> - T | P; P -> P ! | id",
            "+ left, - left < - prefix < ! postfix",
        ),
        ("E -> T X; X -> + T X | ε; T -> F Y; Y -> * F Y | ε; F -> ( E ) | id", "+ open < * open"),
        ("E -> T X; X -> ^ E | ε; T -> F Y; Y -> = F | ε; F -> id", "^ right < = none"),
        ("E -> T ? E : E | T; T -> T [ E ] | T ( ) | id", "? … : right < [ … ] postfix, ( ) postfix"),
        ("E -> E * U | U; U -> - U | P; P -> id ** U | id", "* left < - prefix < ** right"),
        ("E -> E + E | T; T -> T * id | id", "+ both < * left"),
        ("E -> E + T | T + E | T; T -> id", "+ both"),
        ("E -> E + T | M; M -> T; T -> T * id | id", "+ left < * left"),
        ("E -> E < T | E is Ty | T; T -> id; Ty -> id | Ty [ ]", "< left, is … postfix"),
        # An operand that holds the level or its operator, with no brackets, spoils the claim.
        ("E -> E + T | T; T -> T * F | F; F -> - E | id", None),
        ("E -> E + T | T; T -> id + id | id", "+ none"),
        ("E -> E + T | T; T -> E | id", None),
        ("E -> E + T | T; T -> id | ε", None),
        ("E -> E + T | T; T -> F ^ E | F; F -> id", None),
        ("S -> a S | B; B -> b", None),
        ("P -> as soon as | as", None),
    ],
)
def test_shapes(text, expected):
    assert summary(bnf(text)) == ([expected] if expected else [])


def test_prefix_operators_have_no_order_among_themselves():
    (ladder,) = operator_levels(bnf("E -> E * U | U; U -> - V | V; V -> + U | id"))
    assert describe(ladder) == ["prefix `-` and `+` bind tightest, then `*`.", "`*` is left associative."]


def test_ebnf():
    text = """
        test -> sum ( "<" sum )?
        sum -> term ( ( "+" | "-" ) term )*
        term -> unary ( "*" unary | "/" unary )*
        unary -> "-"* power
        power -> call ( "^" power )?
        call -> atom ( "(" test ")" )*
        atom -> "n" | "(" test ")"
    """
    assert summary(read(text.replace("        ", "")).grammar) == [
        '"<" none < "+" open, "-" open < "*" open, "/" open < "-" prefix < "^" right < "(" … ")" postfix'
    ]


def random_layers(rng):
    """Mostly well layered, with a slip now and then: any rule as an operand, or a sign used twice."""
    names = ["A", "B", "C", "D"]
    rules = []
    for index, (name, below) in enumerate(pairwise(names)):
        left, right = (rng.choice([name, name, below, below, below, below, rng.choice(names)]) for _ in "lr")
        sign = rng.choice("+*^"[index] * 6 + "+*^")
        rules.append(f"{name} -> {left} '{sign}' {right} | {below}")
    return "\n".join([*rules, "D -> 'n' | '(' A ')'\n"])


def groupings(parser, first, second):
    """Which of the two operators is applied first, in each of NLTK's trees."""
    found = set()
    for tree in parser.parse(["n", first, "n", second, "n"]):
        top = next(node for node in tree.subtrees() if len(node) == 3)
        found.add("first" if len(top[0].leaves()) == 3 else "second")
    return found


def test_claims_hold_in_nltk_trees():
    rng = random.Random(5)
    due = {"left": {"first"}, "right": {"second"}, "none": set(), "both": {"first", "second"}}
    claims = 0
    for _ in range(round(200 * SCALE)):
        text = random_layers(rng)
        productions = nltk.CFG.fromstring(text).productions()
        for ladder in operator_levels(read(text).grammar):
            for (i, outer), (j, inner) in product(enumerate(ladder), repeat=2):
                parser = nltk.ChartParser(nltk.CFG(nltk.Nonterminal(outer.rule), productions))
                (one, kind), (other, _) = outer.operators[0], inner.operators[0]
                claims += 1
                if i == j and kind in due:
                    assert groupings(parser, one[1], one[1]) == due[kind], text
                elif i < j:
                    assert groupings(parser, one[1], other[1]) <= {"second"}, text
                    assert groupings(parser, other[1], one[1]) <= {"first"}, text
    assert claims
