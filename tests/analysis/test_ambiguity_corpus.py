import pytest

from cfgls.analysis.ambiguity import decide
from cfgls.analysis.budget import Budget
from cfgls.syntax.reader import read_file
from tests.analysis.grammars import assert_valid
from tests.corpus import CORPUS, cases, needs_corpus


def check(path, expected):
    grammar = read_file(path).document.grammar
    result = decide(grammar, Budget(60), limit=3)
    assert result.verdict == expected
    for witness in result.witnesses:
        assert_valid(grammar, witness)


@pytest.mark.parametrize(
    ("path", "label"), cases("ambiguity") + cases("reports", lambda label: "verdict" in label)
)
def test_labelled_verdict(path, label):
    check(path, label["verdict"])


@needs_corpus
@pytest.mark.parametrize("name", ["textbook/equal-counts.cfg", "nltk/atis.cfg", "nltk/commandtalk.cfg"])
def test_convicted(name):
    check(CORPUS / name, "ambiguous")
