import nltk
import pytest

from cfgls.export.errors import ExportError
from cfgls.export.nltk import to_nltk
from cfgls.grammar.bnf import Grammar
from cfgls.syntax.reader import read_file
from tests.analysis.grammars import random_grammars
from tests.corpus import CORPUS, needs_corpus
from tests.export.samples import BOTH_QUOTES, awkward


def assert_same_but_for_names(grammar):
    theirs = nltk.CFG.fromstring(to_nltk(grammar))
    pairs = {(grammar.start, theirs.start().symbol())}
    for (lhs, rhs), production in zip(grammar.productions, theirs.productions(), strict=True):
        for ours, symbol in zip((lhs, *rhs), (production.lhs(), *production.rhs()), strict=True):
            if ours in grammar.rules:
                pairs.add((ours, symbol.symbol()))
            else:
                assert symbol == grammar.text(ours)
    assert len(pairs) == len(grammar.rules) == len({symbol for _, symbol in pairs})


def test_awkward_symbols():
    assert_same_but_for_names(awkward())


def test_random_grammars():
    for grammar in random_grammars(100, "nltk"):
        assert_same_but_for_names(grammar)


@needs_corpus
def test_an_nltk_grammar_comes_back_as_it_was():
    path = CORPUS / "nltk" / "atis.cfg"
    original = nltk.CFG.fromstring(path.read_text(encoding="latin-1"))
    exported = nltk.CFG.fromstring(to_nltk(read_file(path).document.grammar))
    assert (exported.start(), exported.productions()) == (original.start(), original.productions())


@pytest.mark.parametrize(
    ("grammar", "cause"), [(awkward(BOTH_QUOTES), "both kinds"), (Grammar("S", []), "no rules")]
)
def test_refusals(grammar, cause):
    with pytest.raises(ExportError, match=cause):
        to_nltk(grammar)
