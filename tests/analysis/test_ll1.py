import pytest

from cfgls.analysis.sets import END_BIT, bits, first_of
from cfgls.analysis.tables.ll1 import Conflict, conflicts, example, is_ll1, table
from cfgls.analysis.trim import trim
from cfgls.syntax.reader import read_file
from tests.analysis.grammars import bnf, describe, leftmost_forms, random_grammars
from tests.corpus import cases


@pytest.mark.parametrize(("path", "label"), cases("grammophone"))
def test_agrees_with_grammophone(path, label):
    grammar = read_file(path).document.grammar
    assert is_ll1(grammar) == label["ll1"]
    assert all(len(cell) == 1 for row in table(grammar).values() for cell in row.values()) == label["ll1"]


def test_table():
    assert table(bnf("S -> a S b | ε")) == {"S": {"a": [0], "b": [1], "$": [1]}}


def test_a_terminal_dollar_is_not_the_end_of_input():
    assert is_ll1(bnf("S -> $ | ε"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S -> x A; A -> a b | c | a c", [(Conflict(1, 3, "a", False), ("x",))]),
        ("S -> A b | y y A a; A -> a | ε", [(Conflict(2, 3, "a", True), ("y", "y"))]),
        ("S -> A z | y A; A -> B | ε; B -> ε", [(Conflict(2, 3, "z", True), ())]),
        ("S -> x A | y y A $; A -> $ | ε", [(Conflict(2, 3, "$", True), ("y", "y"))]),
        ("S -> if S T | x; T -> else S | ε", [(Conflict(2, 3, "else", True), ("if", "if", "x"))]),
        ("S -> a | a U; U -> U b; V -> v | v", []),
    ],
)
def test_conflicts_and_their_examples(text, expected):
    grammar = bnf(text)
    assert [(conflict, example(grammar, conflict)) for conflict in conflicts(grammar)] == expected


def fits(grammar, symbols, token):
    mask, empty = first_of(grammar, symbols)
    return (mask | END_BIT * empty) & (bits(grammar).get(token, 0) | END_BIT * (token == "$"))


def test_every_example_leads_to_its_conflict():
    checked = 0
    for whole in random_grammars(400, "ll1"):
        grammar = trim(whole).grammar
        assert is_ll1(grammar) == (not list(conflicts(whole)))
        for conflict in conflicts(whole):
            prefix = example(whole, conflict)
            (rule, one), (_, other) = whole.productions[conflict.first], whole.productions[conflict.second]
            # A form on the way may be longer than the one sought, so the bound grows until it shows.
            assert any(
                read == prefix
                and rest[:1] == (rule,)
                and fits(grammar, one + rest[1:], conflict.token)
                and fits(grammar, other + rest[1:], conflict.token)
                for size in range(len(prefix) + 1, len(prefix) + 20)
                for read, rest in leftmost_forms(grammar, prefix, size)
            ), describe(whole)
            checked += 1
    assert checked
