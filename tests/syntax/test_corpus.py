"""Real files, read and fixed."""

import re
from collections import Counter
from random import Random

import nltk
import pytest

from cfgls.features.formatting import format_edits
from cfgls.fixing.fix_all import FixAll
from cfgls.syntax.locate import statements_of
from cfgls.syntax.reader import read, read_file
from cfgls.syntax.text.lines import apply_edits
from cfgls.syntax.tokens import COMMENT
from cfgls.workspace.snapshot import Snapshot
from tests import judges
from tests.corpus import CORPUS, cases, needs_corpus
from tests.support import LEFT_RECURSION, snapshot


def wild(where):
    return cases("wild", where) + cases("wild-more", where)


LABELLED = wild(lambda label: label["kind"] == "grammar")
# Each has text that looks like notation: a bare `=` among quoted terminals, `...`, a `1` after every rule.
DOUBTED = {"05.txt", "18.txt", "21.cfg"}


def comments(document):
    return Counter(
        b.text[i:j].strip() for b in document.blocks for k, i, j in b.syntax.tokens.trivia if k == COMMENT
    )


def nltk_grammar(text):
    for reader in (nltk.CFG, nltk.PCFG):
        try:
            return reader.fromstring(text)
        except ValueError:
            continue
    return None


@pytest.mark.parametrize(("path", "label"), LABELLED)
def test_labelled_grammars(path, label):
    taken = snapshot(read_file(path).document.text, LEFT_RECURSION)
    document = taken.document
    assert (document.problems, document.refusal, bool(document.doubts)) == ([], None, path.name in DOUBTED)
    assert len(document.rules.rules) == label["rules"]
    assert label.get("productions") in (None, len(document.grammar.productions))
    assert taken.facts.nullable == set(label["nullable"])
    assert {finding.rule for finding in taken.findings()} == set(label["left_recursive"])


@pytest.mark.parametrize(
    ("path", "label"), wild(lambda label: label["kind"] != "grammar") + cases("not-grammars")
)
def test_other_files_get_what_their_kind_calls_for(path, label):
    taken = Snapshot(read_file(path).document)
    codes = [finding.code.name for finding in taken.findings()]
    if label["kind"] == "untidy":
        assert taken.document.rules.rules
        assert not FixAll(taken).run().withheld
    elif label["kind"] == "other-notation" and not taken.document.refusal:
        assert (taken.document.problems, taken.document.doubts) == ([], ())
        assert len(taken.document.rules.rules) == len(heads(taken.document.text))
        assert not taken.facts.unproductive
    else:
        assert codes == ["unsupported-notation" if label["kind"] == "other-notation" else "not-a-grammar"]


def heads(text):
    """The first words of the lines at the margin that have more."""
    return set(re.findall(r"(?m)^([^\W\d][\w']*)(?:[ \t]+\S|-|:\s*$)", text))


@pytest.mark.parametrize(("path", "label"), cases("ambiguity"))
def test_the_ambiguity_benchmarks_are_read(path, label):
    document = read_file(path).document
    assert (document.problems, document.refusal, document.doubts) == ([], None, ())


@needs_corpus
def test_nltks_reader_agrees():
    for path in sorted((CORPUS / "nltk").glob("*cfg")):
        document = read_file(path).document
        theirs, ours = nltk_grammar(document.text), document.grammar
        assert not document.problems
        assert ours.start == str(theirs.start())
        assert [(lhs, [(s in ours.texts, ours.text(s)) for s in rhs]) for lhs, rhs in ours.productions] == [
            (str(p.lhs()), [(isinstance(s, str), str(s)) for s in p.rhs()]) for p in theirs.productions()
        ]


@pytest.mark.parametrize(("path", "label"), LABELLED)
def test_a_fix_writes_back_in_the_files_own_notation(path, label):
    old, encoding = read_file(path)
    done = FixAll(Snapshot(old, encoding=encoding)).run()
    assert not done.withheld
    assert not done.declined or path.name in DOUBTED
    new = read(done.snapshot.document.text)
    assert (new.problems, new.in_doubt.keys()) == ([], old.in_doubt.keys())
    assert new.format == old.format
    assert comments(new) == comments(old)
    for name, rule in old.rules.rules.items():
        if name in new.rules.rules and new.rules.rules[name].alternatives == rule.alternatives:
            before, after = ([d.text[slice(*s.span)] for s in statements_of(d, name)] for d in (old, new))
            assert before == after
    if nltk_grammar(old.text):
        assert nltk_grammar(new.text)
    if new.text != old.text and len(old.text) < 20_000:
        grammars = judges.productions(old), judges.productions(new)
        for source, judge in zip(grammars, map(judges.Earley, reversed(grammars)), strict=True):
            assert all(
                map(
                    judge.accepts,
                    (s for s in judges.sample(source, Random(0), judges.at_most_full(8), 25) if len(s) < 40),
                )
            )


@pytest.mark.parametrize(("path", "label"), wild(lambda label: label["kind"] != "other-notation"))
def test_formatting_real_files(path, label):
    old = read_file(path).document
    new = read(apply_edits(old.text, format_edits(Snapshot(old))))
    assert new.grammar.productions == old.grammar.productions
    assert comments(new) == comments(old)
    assert [new.text[slice(*p.span)] for p in new.problems] == [
        old.text[slice(*p.span)] for p in old.problems
    ]
    assert format_edits(Snapshot(new)) == []
    assert bool(nltk_grammar(new.text)) >= bool(nltk_grammar(old.text))
