"""Each piece of evidence decides the example in its docstring."""

import inspect

import pytest

from cfgls.syntax.cfg.choice import search, weights
from cfgls.syntax.cfg.doubts.meanings import MEANINGS
from cfgls.syntax.cfg.pins import ASPECTS
from cfgls.syntax.reader import read
from tests.support import cfgls, cfgls_json


def example_of(finder):
    first, *rest = inspect.getdoc(finder).split("\n\n")[1].splitlines()
    first, pin = first.split("    is read with ")
    return "".join(f"{line.rstrip()}\n" for line in [first, *rest]), pin


@pytest.fixture
def outcome():
    def afresh(text):
        search.choose.cache_clear()
        document = read(text)
        rules = {name: rule.alternatives for name, rule in document.rules.rules.items()}
        return rules, len(document.problems), bool(document.doubts)

    yield afresh
    search.choose.cache_clear()


@pytest.mark.parametrize("finder", weights.EVIDENCE, ids=lambda finder: finder.__name__)
def test_evidence_decides_its_example(finder, outcome, monkeypatch):
    text, pin = example_of(finder)
    *reading, is_doubted = outcome(text)
    assert reading[0] or reading[1]
    assert reading == list(outcome(f"# cfgls: {pin}\n{text}")[:2])
    monkeypatch.setitem(weights.EVIDENCE, finder, 0)
    *unweighed, is_doubted_then = outcome(text)
    assert unweighed != reading or is_doubted_then > is_doubted


def test_every_weight_is_one_of_the_four_steps():
    tables = (weights.EVIDENCE, weights.RARITY, weights.KIND_OF_FILE)
    steps = {weights.HINT, weights.SIGN, weights.STRONG, weights.DECISIVE}
    assert {weight for table in tables for weight in table.values()} == steps


def test_every_aspect_can_be_put_in_the_authors_terms():
    assert MEANINGS.keys() == ASPECTS.keys()


def test_why_names_the_evidence_against_the_reading_and_its_rival():
    text = "E -> E + T | T\nT -> T * F\n"
    shown = cfgls("analyze", "-", "--why", stdin=text).stdout
    taken, rival = shown.split("Nearest rival")
    assert "barren-rule" in taken
    assert "`ebnf=on`" in rival
    assert "operator-as-repetition" in rival
    assert "`+` on line 1, `*` on line 2" in rival
    why = cfgls_json("analyze", "-", "--why", stdin=text)["why"]
    for reading in (why["taken"], why["rival"]):
        assert reading["weight"] == sum(piece["weight"] for piece in reading["evidence"])
    assert why["taken"]["weight"] + weights.CLOSE <= why["rival"]["weight"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S -> 'a' S | 'b'\n", "NLTK loads"),
        ("S -> a S | b\n", "No other notation"),
        ("# cfgls: read-as=lark\nstart: A\n", "Lark"),
        ("host: localhost\nport: 8080\n", "settings"),
    ],
)
def test_why_where_there_is_no_rival(text, expected):
    done = cfgls("analyze", "-", "--why", stdin=text)
    assert expected in done.stdout + done.stderr
