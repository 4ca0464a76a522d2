import re

import lark
import pytest

from cfgls.export.errors import ExportError
from cfgls.export.lark import to_lark
from cfgls.grammar.bnf import Grammar, Production
from cfgls.syntax.reader import read
from tests.analysis.grammars import bnf, describe, random_grammars
from tests.export.samples import BOTH_QUOTES, QUOTED, awkward, awkward_trials, trials


def accepts(parser, text):
    try:
        parser.parse(text)
    except lark.UnexpectedInput:
        return False
    return True


def with_pattern(pattern):
    return Grammar("S", [Production("S", (pattern,))], patterns=[pattern])


def test_awkward_symbols():
    grammar = awkward(QUOTED + BOTH_QUOTES)
    parser = lark.Lark(to_lark(grammar), lexer="basic")
    for sentence, due in awkward_trials(grammar):
        assert accepts(parser, " ".join(sentence)) == due, sentence


def test_random_grammars():
    for grammar in random_grammars(60, "lark"):
        parser = lark.Lark(to_lark(grammar), ambiguity="forest")
        for sentence, due in trials(grammar, 3):
            assert accepts(parser, " ".join(sentence)) == due, (describe(grammar), sentence)


def test_layout():
    assert to_lark(read('Sum -> ID ( "+" ID )*\n').grammar).splitlines() == [
        "start: sum",
        "",
        "sum: ID sum__1",
        "",
        '// ( "+" ID )*',
        'sum__1: "+" ID sum__1',
        "    |",
        "",
        'ID: "ID"',
        r"%ignore /[ \t\r\n]+/",
    ]


@pytest.mark.parametrize(
    "pattern", ["[a/]", r"[\\\"]", r'/\\"/', r"/\x2e/", r"/\//", r"/\d'/", r"[^\n]", r"/\\n/"]
)
def test_patterns_mean_what_they_do_in_re(pattern):
    parser = lark.Lark(to_lark(with_pattern(pattern)))
    for text in ["a", "/", "\\", '"', '\\"', ".", "1'", "\\n", "x"]:
        assert accepts(parser, text) == bool(
            re.fullmatch(pattern.removeprefix("/").removesuffix("/"), text)
        ), text


def test_white_space_that_is_a_terminal_is_not_skipped():
    parser = lark.Lark(to_lark(Grammar("S", [Production("S", ("a", "\n"))])))
    assert [accepts(parser, text) for text in ("a \n", "a", "a\n\n")] == [True, False, False]


def test_a_start_rule_named_start():
    assert accepts(lark.Lark(to_lark(bnf("start -> a start | b"))), "a b")


def test_a_pattern_that_can_be_empty():
    with pytest.raises(ExportError, match="empty string"):
        to_lark(with_pattern("/a*/"))
