"""Real grammars, and generated ones built to explode."""

from random import Random

import nltk
import pytest

from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.forest import parse
from cfgls.syntax.reader import read, read_file
from cfgls.workspace.settings import Settings
from cfgls.workspace.snapshot import Snapshot
from tests import judges
from tests.corpus import CORPUS, cases, needs_corpus
from tests.judges import at_most_full, language, left_recursive, productions, size
from tests.support import LEFT_RECURSION, findings, fix_all, fixed


@needs_corpus
@pytest.mark.parametrize(("name", "recursive", "growth"), [("atis", 9, 1.0), ("commandtalk", 535, 1.05)])
def test_nltks_large_grammars(name, recursive, growth):
    old, encoding = read_file(CORPUS / "nltk" / f"{name}.cfg")
    taken = Snapshot(old, Settings().updated({"select": LEFT_RECURSION}), encoding)
    assert len({finding.rule for finding in taken.findings()}) == recursive
    new = fix_all(taken).document
    theirs = nltk.CFG.fromstring(new.text)
    rules = [(p.lhs(), p.rhs()) for p in theirs.productions()]
    assert size(rules) <= growth * size(old.grammar.productions)
    assert not left_recursive(rules)
    lines = (CORPUS / "nltk" / f"{name}_sentences.txt").read_text(encoding="latin-1").splitlines()
    counted = [line.partition(" : ") for line in lines if line[:1].isdigit()]
    for count, _, sentence in counted[: at_most_full(len(counted))]:
        assert parse(new.grammar, sentence.split(), Budget(60), 0).accepted == (count != "0"), sentence


@pytest.mark.parametrize(("path", "label"), cases("ambiguity"))
def test_programming_languages_come_out_free_of_left_recursion(path, label):
    assert not left_recursive(productions(fixed(read_file(path).document.text, LEFT_RECURSION))[1])


@needs_corpus
@pytest.mark.parametrize("name", ["38.txt", "45.cfg", "36.cfg"])
def test_real_dangling_elses(name):
    text = read_file(CORPUS / "wild" / name).document.text
    (found,) = findings(text, "dangling-else")
    assert "else" in found.note
    new = fixed(text, "dangling-else")
    assert not [f for f in findings(new.text, "dangling-else,ambiguity") if "else" in f.message]
    grammars = productions(read(text)), productions(new)
    start = {"38.txt": "<statement>"}.get(name, "statement")
    for source, judge in zip(grammars, reversed(grammars), strict=True):
        earley = judges.Earley((start, judge[1]))
        assert all(map(earley.accepts, judges.sample((start, source[1]), Random(0), at_most_full(15), 8)))


@pytest.mark.parametrize("all_used", [False, True])
def test_a_ring_of_forty_does_not_explode(all_used):
    text = "".join(f"r{n} -> r{(n + 1) % 40} x | r{(n + 1) % 40} y | z\n" for n in range(40))
    text = f"s -> {' | '.join(f'k{n} r{n}' for n in range(40))}\n" * all_used + text
    old, new = productions(read(text)), productions(fixed(text, LEFT_RECURSION))
    assert not left_recursive(new[1])
    assert size(new[1]) <= 3 * size(old[1])
    assert language(new, 4) == language(old, 4)


def test_a_fix_changes_nothing_outside_its_component():
    text = "S -> O S x | y | T\nO -> O o | ε\nT -> T t | +\n"
    new = fixed(text, "hidden-left-recursion")
    assert set(text.splitlines()[1:]) < set(new.text.splitlines())
    assert left_recursive(productions(new)[1]) == {"O", "T"}
