"""Public grammars, labelled by their own tools.

Those that the corpus only lists are tried if `CFGLS_LISTED` names a folder that has them.
"""

import os
from pathlib import Path

import pytest

from cfgls.analysis.budget import Budget
from cfgls.analysis.tables.actions import lalr_table
from cfgls.fixing.fix_all import FixAll
from cfgls.syntax.reader import read_file
from cfgls.workspace.snapshot import Snapshot
from tests.corpus import CORPUS, cases, needs_corpus
from tests.tools import REFUSED, by_antlr, by_llama, needs_java, needs_llama


def document_of(path):
    listed = Path(os.environ.get("CFGLS_LISTED", path.parent), path.name)
    if not listed.exists():
        pytest.skip("the corpus only lists this file: see CFGLS_LISTED")
    return read_file(listed).document


@pytest.mark.parametrize(("path", "label"), cases("formats"))
def test_the_rules_and_the_conflicts_are_the_tool_s(path, label):
    document = document_of(path)
    if path.suffix == ".abnf":
        assert "ABNF" in document.refusal.message
        return
    grammar = document.grammar
    assert document.problems == []
    assert grammar.rules.keys() - grammar.helpers.keys() == {*label["rule_names"]} - {
        *label.get("templates", ())
    }
    assert document.links.has_any_entry or label.get("start") in (None, grammar.start)
    if "shift_reduce" in label:
        assert lalr_table(grammar, Budget(600)).counts == (label["shift_reduce"], label["reduce_reduce"])
    if label.get("lalr_loads"):
        assert lalr_table(grammar, Budget(600)).counts == (label["shift_reduce_resolved_as_shift"], 0)
    taken = Snapshot(document)
    is_refused = label.get("llama_cpp_left_recursion") or 119 in label.get("error_codes", ())
    # llama.cpp stops at its first complaint, which may be another.
    if is_refused or label.get("llama_cpp_loads", True):
        assert bool(taken.found(taken.parser.fatal_codes)) == bool(is_refused)


@needs_corpus
@pytest.mark.parametrize(
    ("name", "judge"),
    [
        pytest.param("algol60.g4", by_antlr, marks=needs_java),
        pytest.param("expert-sql.gbnf", by_llama, marks=needs_llama),
    ],
)
def test_the_tool_takes_what_it_refused(name, judge):
    document = read_file(CORPUS / "formats" / name).document
    fixed = FixAll(Snapshot(document)).run().snapshot.document
    assert judge([(own.text, [], Path(name).stem) for own in (document, fixed)]) == [REFUSED, ""]
