from itertools import product
from math import comb

import nltk
import pytest

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.lexical.tokens import tokenize
from cfgls.analysis.sentences.forest import parse
from cfgls.grammar.bnf import Grammar, Production
from cfgls.syntax.reader import read_file
from tests.analysis.grammars import bnf, derivation, describe, phrases_of, random_grammars
from tests.corpus import CORPUS, needs_corpus


def run(grammar, tokens, max_trees=10):
    return parse(bnf(grammar) if isinstance(grammar, str) else grammar, tokens, Budget(600), max_trees)


def strings(grammar, length):
    return (s for n in range(length + 1) for s in product(grammar.terminals, repeat=n))


def derivations_up_to(grammar, sentence, steps):
    """Brute force: every leftmost derivation of the sentence with at most so many steps."""
    found, work = [], [((), (grammar.start,), sentence)]
    while work:
        done, form, rest = work.pop()
        if not form:
            found += [] if rest else [list(done)]
        elif form[0] not in grammar.rules:
            work += [(done, form[1:], rest[1:])] if form[:1] == rest[:1] else []
        elif len(done) + sum(symbol in grammar.rules for symbol in form) <= steps:
            work += [
                ((*done, i), grammar.productions[i].rhs + form[1:], rest) for i in grammar.rules[form[0]]
            ]
    return found


def test_trees_are_the_smallest_that_brute_force_finds():
    for grammar in random_grammars(200, "trees"):
        counts = phrases_of(grammar, 3)["S"]
        for sentence in strings(grammar, 3):
            result, where = run(grammar, sentence, 6), (describe(grammar), sentence)
            total = float("inf") if result.count == "infinite" else result.count
            assert min(total, 2) == counts.get(sentence, 0), where
            assert result.accepted == (sentence in counts) and len(result.trees) == min(total, 6), where
            if result.accepted:
                ours = [derivation(grammar, tree) for tree in result.trees]
                assert {leaves for _, leaves in ours} == {sentence}, where
                assert len({tuple(steps) for steps, _ in ours}) == len(ours), where
                sizes = sorted(map(len, derivations_up_to(grammar, sentence, 7)))
                assert [len(steps) for steps, _ in ours if len(steps) <= 7] == sizes[:6], where


def test_counts_agree_with_nltk():
    for grammar in random_grammars(150, "counts"):
        grammar = Grammar("S", dict.fromkeys(grammar.productions))
        symbol = {name: nltk.Nonterminal(name) for name in grammar.rules}
        rules = [
            nltk.Production(symbol[lhs], [symbol.get(s, s) for s in rhs]) for lhs, rhs in grammar.productions
        ]
        judge = nltk.EarleyChartParser(nltk.CFG(symbol["S"], rules))
        for sentence in list(phrases_of(grammar, 4)["S"])[-3:]:
            count = run(grammar, sentence, 0).count
            if count != "infinite" and count < 200:
                assert count == len(list(judge.parse(sentence))), (describe(grammar), sentence)


def prefix_grammar(grammar):
    """Derives the prefixes of the sentences: `A.` is A cut short."""
    productions = [*grammar.productions]
    for lhs, rhs in grammar.productions:
        for cut in range(len(rhs) + 1):
            # What is cut off must be able to derive something: `A?` derives ε if A does.
            rest = [f"{s}?" for s in rhs[cut:] if s in grammar.rules]
            productions.append(Production(f"{lhs}.", (*rhs[:cut], *rest)))
            if cut < len(rhs) and rhs[cut] in grammar.rules:
                productions.append(Production(f"{lhs}.", (*rhs[:cut], f"{rhs[cut]}.", *rest)))
        productions.append(Production(f"{lhs}?", tuple(f"{s}?" for s in rhs if s in grammar.rules)))
    return Grammar("S.", productions)


def test_a_rejection_names_exactly_what_could_continue():
    for grammar in random_grammars(150, "expected"):
        counts = phrases_of(prefix_grammar(grammar), 3)
        for sentence in strings(grammar, 2):
            result, where = run(grammar, (*sentence, "?")), (describe(grammar), sentence)
            fits = max((n for n in range(len(sentence) + 1) if sentence[:n] in counts["S."]), default=0)
            due = [t for t in grammar.terminals if (*sentence[:fits], t) in counts["S."]]
            due += ["$"] if sentence[:fits] in counts["S"] else []
            assert (result.accepted, result.position, list(result.expected)) == (False, fits, due), where


def test_input_that_ends_too_soon():
    assert run("S -> a B; B -> b | c | d D; D -> D", "a")[3:] == (1, ("b", "c"))


def test_a_start_symbol_with_no_rule():
    assert run(Grammar("S", []), []) == (False, 0, (), 0, ())


def test_counts_without_listing():
    assert run("S -> S S | a", "a" * 41).count == comb(80, 40) // 41


@pytest.mark.parametrize(
    ("text", "count"), [("S -> a | a", 2), ("S -> S | a", "infinite"), ("S -> a | B; B -> B | b", 1)]
)
def test_duplicates_and_cycles(text, count):
    assert run(text, "a").count == count


@pytest.mark.parametrize("text", ["S -> a S | a B; B -> b B | b", "S -> S a | S b | a", "S -> a S b | ε"])
def test_a_long_sentence(text):
    sentence = ("a",) * 1000 + ("b",) * 1000
    result = run(text, sentence)
    assert result.count == 1 and derivation(bnf(text), result.trees[0])[1] == sentence


def test_a_long_cycle():
    result = run("; ".join(f"A{i} -> A{i + 1}" for i in range(3000)) + "; A3000 -> A0 | a", "a", 2)
    assert result.count == "infinite" and len(result.trees) == 2


def test_an_exponential_tree_is_counted_but_not_built():
    result = run("; ".join(f"A{i} -> A{i + 1} A{i + 1}" for i in range(50)) + "; A50 -> ε", "")
    assert result[:3] == (True, 1, ())


def test_a_spent_budget():
    with pytest.raises(OutOfBudget):
        parse(bnf("S -> a"), "a", Budget(0))


@needs_corpus
@pytest.mark.parametrize("name", ["atis", "commandtalk"])
def test_published_counts(name):
    grammar = read_file(CORPUS / "nltk" / f"{name}.cfg").document.grammar
    lines = (CORPUS / "nltk" / f"{name}_sentences.txt").read_text(encoding="latin-1").splitlines()
    cases = [line.split(":", 1) for line in lines if line[:1].isdigit()]
    assert len(cases) > 90
    for count, sentence in cases:
        assert run(grammar, tokenize(grammar, sentence), 0).count == int(count), sentence
