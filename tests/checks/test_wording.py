"""The grammar's text is set off from the English, and no name that cfgls made up shows."""

import re
from random import Random

import pytest

from cfgls.analysis.budget import Budget
from cfgls.features.code_actions import actions_at
from cfgls.features.diagnosis import diagnose
from cfgls.features.hover import describe
from cfgls.features.reports import reports
from cfgls.grammar.wording import as_code
from cfgls.syntax.reader import read, read_file
from cfgls.syntax.text.lines import Span
from cfgls.workspace.settings import Settings
from cfgls.workspace.snapshot import Snapshot
from tests import generators
from tests.judges import seeds
from tests.support import DATA, cfgls

# A code span, or an example on a line of its own.
SET_OFF = re.compile(r"(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)|\n    .*")


def sayings(text, parser):
    taken = Snapshot(read(text), Settings(parser=parser))
    searched = diagnose(taken, Budget(1), want_verdict=True)
    shown = reports(taken, searched.findings)
    yield searched.verdict.reason if searched.verdict else ""
    for report in shown:
        yield from (report.text, *report.fixes, *(message for _, message in report.related))
    yield from (action.title for action in actions_at(taken, Span(0, len(text)), shown))
    for name in taken.facts.rules:
        yield from (value for _, value in describe(taken, name).facts)


def assert_set_off(text):
    marked = re.sub(r"(?<![\w\\%])(?=[A-Za-z])", "zq", text)
    for parser in ("top-down", "bottom-up"):
        for saying in sayings(marked, parser):
            assert "zq" not in SET_OFF.sub("", saying), marked
            assert "__" not in saying, marked


@pytest.mark.parametrize("path", sorted(DATA.glob("re[pt]*/*.cfg")), ids=lambda path: path.name)
def test_in_the_examples(path):
    assert_set_off(re.sub(r"(?m)^#.*", "", path.read_text(encoding="utf-8")))


def test_in_random_grammars():
    for seed in seeds(60):
        rng = Random(seed)
        for generator in (generators.bnf, generators.ebnf, generators.operators, generators.statements):
            assert_set_off(generator(rng))


def test_what_an_import_brings_along_is_named_by_its_module(tmp_path):
    (tmp_path / "m.lark").write_text('a: b "x"\nb: b b | C\nC: "c"\n')
    (tmp_path / "g.lark").write_text("start: a\n%import .m.a\n")
    shown = cfgls("check", "g.lark", cwd=tmp_path).stdout + cfgls("ambiguity", "g.lark", cwd=tmp_path).stdout
    assert "`m.b -> m.b m.b` can split" in shown
    assert "__" not in shown
    (_, facts) = describe(Snapshot(read_file(tmp_path / "g.lark").document), "start")
    assert ("FIRST", "`m.C`") in facts


@pytest.mark.parametrize(
    ("text", "span"),
    [("a b", "`a b`"), ("'`'", "``'`'``"), ("`x`", "`` `x` ``"), ("a\n\n# b", "`a\\n\\n# b`")],
)
def test_no_text_ends_its_code_span(text, span):
    assert as_code(text) == span
