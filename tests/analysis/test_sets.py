import pytest

from cfgls.analysis import sets
from cfgls.analysis.shortest import contexts, lengths, nonempty_trees, shortest_sentence
from cfgls.analysis.trim import trim
from cfgls.syntax.reader import read_file
from tests.analysis.grammars import bnf, derivation, describe, phrases_of, random_grammars
from tests.corpus import cases


@pytest.mark.parametrize(("path", "label"), cases("grammophone"))
def test_sets_agree_with_grammophone(path, label):
    grammar = read_file(path).document.grammar
    assert sets.nullable(grammar) == set(label["nullable"])
    for kind, masks in ("first", sets.first(grammar)), ("follow", sets.follow(grammar)):
        found = {name: set(sets.members(grammar, masks[name])) for name in grammar.rules}
        assert found == {name: set(terminals) for name, terminals in label[kind].items()}


def test_shortest_sentences_agree_with_brute_force():
    for grammar in random_grammars(300, "shortest"):
        counts = phrases_of(grammar, 5)
        for name, phrases in counts.items():
            sentence = shortest_sentence(grammar, name, limit=5)
            assert (() in phrases) == (name in sets.nullable(grammar))
            assert (name in lengths(grammar)) == (name in sets.productive(grammar))
            if phrases:
                assert sentence in phrases, describe(grammar)
                assert len(sentence) == lengths(grammar)[name] == min(map(len, phrases))
            else:
                assert sentence is None
        if nonempty := [phrase for phrase in counts["S"] if phrase]:
            assert len(derivation(grammar, nonempty_trees(grammar)["S"])[1]) == min(map(len, nonempty))


def doubling(leaf):
    return bnf("; ".join(f"A{i} -> A{i + 1} A{i + 1}" for i in range(200)) + f"; A200 -> {leaf}")


def test_exponential_yields_are_measured_but_not_written():
    assert lengths(doubling("a"))["A0"] == 2**200
    assert shortest_sentence(doubling("a"), "A0") is None
    assert shortest_sentence(doubling("a"), "A197") == ("a",) * 8
    assert shortest_sentence(doubling("ε"), "A0") == ()


def test_a_context_has_the_fewest_terminals():
    assert contexts(bnf("S -> a a A a | b B; B -> A b; A -> x"))["A"] == (2, 2, 0)


def test_trimming_drops_what_only_an_unproductive_alternative_reaches():
    assert trim(bnf("S -> A B | c; A -> a; B -> B b; C -> c")).indexes == [1]
