"""Witnesses that people can read."""

from xml.etree import ElementTree

import pytest

from cfgls.analysis.ambiguity import decide
from cfgls.analysis.budget import Budget
from cfgls.export.rivals import rival_svgs
from cfgls.features.ll1_table import ll1_view
from cfgls.syntax.reader import read
from tests.support import findings, snapshot

ENGLISH = """S -> NP 'sail'
NP -> Det N | NP PP | 'we'
PP -> P NP
Det -> 'the' | 'a'
N -> 'harbour' | 'boat'
P -> 'in' | 'with'
"""


def witness(text):
    grammar = read(text).grammar
    return grammar, decide(grammar, Budget(60)).witnesses[0]


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        (ENGLISH, "we in the harbour with a boat"),
        ("E -> E + E | T\nT -> x | y | z", "x + y + z"),
        ("E -> E + E | - E ! | ( E ) | id", "id + id + id"),
    ],
)
def test_a_witness_has_different_words_where_the_grammar_does(text, phrase):
    grammar, found = witness(text)
    assert " ".join(map(grammar.text, found.phrase)) == phrase


def test_a_message_sets_the_readings_one_above_the_other():
    (found,) = findings(ENGLISH, "ambiguity")
    assert {"    [we [in the harbour]] with a boat", "    we [in [the harbour with a boat]]"} < set(
        found.note.splitlines()
    )


def test_the_drawings_show_only_the_phrase_and_mark_where_the_trees_part():
    text = "P -> begin S end\nS -> if C then S | if C then S else S | x\nC -> D\nD -> a < b"
    for picture in rival_svgs(*witness(text)):
        labels = {}
        for group in ElementTree.fromstring(picture).iterfind("{*}g"):
            labels.setdefault(group.get("class"), []).append(group.findtext("{*}text"))
        assert "stroke-dasharray" in picture
        assert " ".join(labels["terminal"]) == "if a < b then if a < b then x else x"
        assert (labels["rule parting"], sorted(labels["rule"])) == (["S", "S"], ["C", "C", "S", "S"])


@pytest.mark.parametrize(
    ("text", "searched", "cause"),
    [
        ("S -> S a | b", False, "No amount of lookahead would help: `S` is left-recursive."),
        ("S -> i S | i S e S | x", False, "No amount of lookahead would help: the grammar is ambiguous."),
        ("S -> A | x y\nA -> x y", True, "No amount of lookahead would help: the grammar is ambiguous."),
        ("S -> a b | a c", False, "One token of lookahead does not always pick the alternative."),
    ],
)
def test_the_cause_of_a_conflict(text, searched, cause):
    view = ll1_view(snapshot(text), searched, lambda place: place)
    assert (view["cause"], [conflict["rule"] for conflict in view["conflicts"]]) == (cause, ["S"])


def test_every_conflict_is_listed_with_all_its_alternatives():
    view = ll1_view(snapshot("S -> a S a | b S b | a | b | ε"), False, lambda place: place)
    assert [(conflict["tokens"], conflict["alternatives"]) for conflict in view["conflicts"]] == [
        ("a", ["a S a", "a", "ε"]),
        ("b", ["b S b", "b", "ε"]),
    ]
