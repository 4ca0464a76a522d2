import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from cfgls.export.bison import to_bison
from cfgls.export.errors import ExportError
from cfgls.syntax.reader import read, read_file
from tests.analysis.grammars import bnf
from tests.corpus import CORPUS, needs_corpus
from tests.export.samples import BOTH_QUOTES, QUOTED, awkward

needs_bison = pytest.mark.skipif(not shutil.which("bison"), reason="needs Bison on PATH")


def assert_same_but_for_names(grammar, folder):
    """By the rules in Bison's own report."""
    (folder / "g.y").write_text(to_bison(grammar), encoding="utf-8")
    run = subprocess.run(
        ["bison", "--xml=g.xml", "g.y"], cwd=folder, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stderr
    accept, *rules = ElementTree.parse(folder / "g.xml").findall("grammar/rules/rule")
    pairs = {(grammar.start, accept.findtext("rhs/symbol"))}
    for index, rule in zip((i for own in grammar.rules.values() for i in own), rules, strict=True):
        lhs, rhs = grammar.productions[index]
        pairs.add((lhs, rule.findtext("lhs")))
        pairs.update(zip(rhs, (symbol.text for symbol in rule.findall("rhs/symbol")), strict=True))
    assert len(pairs) == len(grammar.rules) + len(grammar.terminals) == len({name for _, name in pairs})


@needs_bison
def test_awkward_symbols(tmp_path):
    assert_same_but_for_names(awkward(QUOTED + BOTH_QUOTES), tmp_path)


@needs_bison
@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_parser_compiles(tmp_path):
    assert_same_but_for_names(awkward(QUOTED + BOTH_QUOTES), tmp_path)
    (tmp_path / "main.c").write_text('int yylex(void); void yyerror(const char *);\n#include "g.tab.c"\n')
    assert subprocess.run(["cc", "-fsyntax-only", "main.c"], cwd=tmp_path, check=False).returncode == 0


@needs_bison
def test_cycles_duplicates_and_empty_alternatives(tmp_path):
    assert_same_but_for_names(bnf("S -> S | a | a | S S | ε"), tmp_path)


@needs_bison
@needs_corpus
def test_a_real_grammar(tmp_path):
    assert_same_but_for_names(read_file(CORPUS / "ambiguity" / "cfga-c.cfg").document.grammar, tmp_path)


def test_a_start_symbol_that_derives_nothing():
    with pytest.raises(ExportError, match="S derives no sentence"):
        to_bison(bnf("S -> a S"))


@needs_bison
def test_escapes_and_the_error_token_are_bisons_own(tmp_path):
    grammar = read(r"""line : 'x' '\n' | error '\t' | 'error' '\\' '\x41' 'A' '\0' ;""").grammar
    assert_same_but_for_names(grammar, tmp_path)
    report = ElementTree.parse(tmp_path / "g.xml")
    numbers = {
        t.get("name"): int(t.get("token-number")) for t in report.findall("grammar/terminals/terminal")
    }
    rules = report.findall("grammar/rules/rule")[1:]
    first, second, third = ([numbers[s.text] for s in rule.findall("rhs/symbol")] for rule in rules)
    assert (first, second, third[1:3]) == ([ord("x"), 10], [256, 9], [ord("\\"), 65])
