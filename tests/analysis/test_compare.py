import random

import pytest

from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.compare import Comparison, compare
from cfgls.grammar.bnf import Grammar, Production
from cfgls.syntax.reader import read, read_file
from tests.analysis.grammars import bnf, describe, phrases_of, random_grammars
from tests.corpus import CORPUS, needs_corpus

LAYERED = "E -> E + T | T; T -> T * F | F; F -> ( E ) | id"
TAILS = "E -> T X; X -> + T X | ε; T -> F Y; Y -> * F Y | ε; F -> ( E ) | id"


def run(old, new, **options):
    old, new = (bnf(side) if isinstance(side, str) else side for side in (old, new))
    return compare(old, new, Budget(600), **options)


def mutated(grammar, rng):
    productions = list(grammar.productions)
    index = rng.randrange(len(productions))
    lhs, rhs = productions[index]
    changed = Production(lhs, rng.choice([rhs[::-1], rhs[1:], rhs + rhs, rng.choice(productions).rhs]))
    productions[index : index + rng.randint(0, 1)] = [changed]
    return Grammar(grammar.start, productions)


def test_no_claim_contradicts_brute_force():
    rng = random.Random(1)
    for old in random_grammars(400, "compare"):
        new = mutated(old, rng)
        both = describe(old), describe(new)
        ours, theirs = (set(phrases_of(grammar, 5)["S"]) for grammar in (old, new))
        shortest = min(map(len, ours ^ theirs), default=None)
        result = run(old, new, max_length=3, samples=10)
        if shortest is not None:
            assert not result.complete and result.checked_length < shortest, both
            assert shortest > 3 or result.shortest, both
        if result.sentence is None:
            assert result.complete or result.checked_length == 3, both
        elif len(result.sentence) <= 5:
            assert result.sentence in (ours - theirs if result.only_in == "old" else theirs - ours), both
            assert not result.shortest or len(result.sentence) == shortest, both


def test_equal_infinite_languages_are_not_called_complete():
    assert run(LAYERED, TAILS, max_length=6, samples=20) == Comparison(checked_length=6, sampled=20)


def test_stops_on_its_own():
    result = run(LAYERED, TAILS, samples=10)
    assert result.sentence is None and result.checked_length > 12


def test_samples_find_what_is_longer_than_the_listing():
    result = run("S -> a S | b", "S -> a S | b | c c c c c c c c c", max_length=4)
    assert (result.sentence, result.only_in) == (("c",) * 9, "new")
    assert (result.checked_length, result.shortest) == (4, False)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (LAYERED, LAYERED + "; Unused -> x"),
        ("S -> A A; A -> a | b", "S -> a a | a b | b a | b b"),
        ("S -> S | A; A -> S E | a; E -> E E | ε", "T -> a"),
        ("S -> a S", Grammar("S", [])),
    ],
)
def test_complete(old, new):
    result = run(old, new)
    assert result.complete and result.sentence is None


def test_the_empty_sentence_is_a_difference():
    assert run(Grammar("S", []), "S -> ε") == Comparison((), "new", -1, shortest=True)


def test_terminals_match_by_their_text():
    quoted = read("S -> 'a' S | \"S\" | 'b'\n").grammar
    assert run(quoted, "T -> a T | S | b", samples=10).sentence is None
    assert run(quoted, "T -> a T | S").sentence == ("'b'",)


def test_a_large_alphabet():
    words = " | ".join(f"w{i}" for i in range(3000))
    old, new = f"S -> W S | ε; W -> {words}", f"S -> S W | ε; W -> {words}"
    assert run(old, new, samples=5).checked_length == 20
    assert run(old, new.replace("w1234 |", "")).sentence == ("w1234",)


def test_exponentially_long_sentences_are_not_built():
    chain = "; ".join(f"A{i} -> A{i + 1} A{i + 1}" for i in range(60))
    result = run(f"{chain}; A60 -> a", f"{chain}; A60 -> b", samples=2)
    assert result.sentence is None and not result.complete


@pytest.mark.parametrize("polls", [0, 10, 100, 1000])
def test_cancelling_keeps_what_was_checked(polls):
    left = iter(range(polls))
    result = compare(bnf(LAYERED), bnf(TAILS), Budget(600, lambda: next(left, None) is None))
    assert result.sentence is None and not result.complete and result.checked_length < 20


@needs_corpus
def test_a_change_deep_in_a_large_grammar_is_found():
    old = read_file(CORPUS / "nltk" / "atis.cfg").document.grammar
    longest = max(old.productions, key=lambda production: len(production.rhs))
    new = Grammar(
        old.start, [*old.productions, Production(longest.lhs, (*longest.rhs, "zzz"))], texts=old.texts
    )
    result = run(old, new, max_length=2, samples=6)
    assert result.only_in == "new" and "zzz" in result.sentence and result.checked_length == 2
