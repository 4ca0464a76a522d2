"""Real files, read and fixed."""

from collections import Counter
from random import Random

import nltk
import pytest

from cfgls.ide.snapshot import Snapshot
from cfgls.syntax.cfg.formatter import format_edits
from cfgls.syntax.cfg.lexer import COMMENT
from cfgls.syntax.document import Document
from cfgls.syntax.locate import statements_of
from cfgls.syntax.text.files import read_file
from cfgls.syntax.text.lines import apply_edits
from tests import judges
from tests.corpus import CORPUS, cases, needs_corpus
from tests.support import LEFT_RECURSION, fix_all, snapshot

LABELLED = cases("wild", lambda label: label["kind"] == "grammar")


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
    assert (document.problems, document.refusal, document.doubts) == ([], None, ())
    assert len(document.rules.rules) == label["rules"]
    assert label.get("productions") in (None, len(document.grammar.productions))
    assert taken.facts.nullable == set(label["nullable"])
    assert {finding.rule for finding in taken.findings()} == set(label["left_recursive"])


@pytest.mark.parametrize(
    ("path", "label"), cases("wild", lambda label: label["kind"] != "grammar") + cases("not-grammars")
)
def test_other_files_get_what_their_kind_calls_for(path, label):
    taken = Snapshot(read_file(path).document)
    codes = [finding.code.name for finding in taken.findings()]
    if label["kind"] == "untidy":
        assert taken.document.rules.rules
        assert not fix_all(taken).document.refusal
    else:
        assert codes in (
            [["not-a-grammar"]] + [["unsupported-notation"]] * (label["kind"] == "other-notation")
        )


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
    new = Document(fix_all(Snapshot(old, encoding=encoding)).document.text)
    assert (new.problems, new.doubts) == ([], ())
    assert new.notation == old.notation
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
                map(judge.accepts, (s for s in judges.sample(source, Random(0), 8, 25) if len(s) < 40))
            )


@pytest.mark.parametrize(("path", "label"), cases("wild", lambda label: label["kind"] != "other-notation"))
def test_formatting_real_files(path, label):
    old = read_file(path).document
    new = Document(apply_edits(old.text, format_edits(old)))
    assert new.grammar.productions == old.grammar.productions
    assert comments(new) == comments(old)
    assert [new.text[slice(*p.span)] for p in new.problems] == [
        old.text[slice(*p.span)] for p in old.problems
    ]
    assert format_edits(new) == []
    assert bool(nltk_grammar(new.text)) >= bool(nltk_grammar(old.text))
