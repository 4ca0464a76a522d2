"""The exact readers: what they read, what they refuse, and that an edit reads as the whole text does."""

from random import Random

import pytest

from cfgls.syntax.reader import read
from tests.formats.samples import MARKS, SAMPLES
from tests.formats.writers import written
from tests.judges import seeds
from tests.tools import JUDGES, NEEDS, REFUSED

FORMATS = [pytest.param(suffix, marks=marks) for suffix, marks in NEEDS.items()]
RULES = {
    ".lark": ["start", "item", "sum", "_atom", "loud"],
    ".g4": ["file", "item", "sum", "call"],
    ".gbnf": ["root", "item", "word-2", "nothing"],
    ".y": ["input", "line", "sum"],
}
# A rule that the tool refuses, with what is said of it. It goes between two good ones.
BROKEN = [
    (".lark", 'b: ("x"', "Expected ) after this"),
    (".lark", 'b: "x', 'Expected " to close'),
    (".lark", 'b: ("x" -> y)', "alias only on a rule's own alternative"),
    (".lark", 'b: ""', "does not allow an empty string"),
    (".g4", "b: 'x'", "Expected ; after this"),
    (".g4", "b: ( 'x' ;", "ANTLR does not allow ;"),
    (".g4", 'b: "x" ;', 'ANTLR does not allow "'),
    (".gbnf", "b ::= my_word", "only letters, digits and hyphens"),
    (".gbnf", 'b ::= "x"\n  | "y"', "a rule ends with its line"),
    (".gbnf", 'b ::= "\\q"', "does not know the escape"),
    (".y", "b: 'x' ( 'y' ;", "Bison does not allow ("),
    (".y", "b: 'x' %prec ;", "Bison does not allow ;"),
]
AROUND = {
    ".lark": 'start: b c\n{}\nc: "z"\n',
    ".g4": "grammar G;\nstart: b c;\n{}\nc: 'z';\n",
    ".gbnf": 'root ::= b c\n{}\nc ::= "z"\n',
    ".y": "%%\nstart: b c;\n{}\nc: 'z';\n",
}


def state(document):
    grammar = document.grammar
    return grammar.start, grammar.productions, document.problems, document.offsets, dict(grammar.levels)


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_whole_syntax_is_read(suffix):
    document = read(SAMPLES[suffix], path=f"G{suffix}")
    assert (document.problems, list(document.own_rules)) == ([], RULES[suffix])
    assert JUDGES[suffix]([(SAMPLES[suffix], [])]) == [""]


@pytest.mark.parametrize(("suffix", "rule", "message"), BROKEN)
def test_a_broken_rule_spoils_no_other(suffix, rule, message):
    document = read(AROUND[suffix].format(rule), path=f"G{suffix}")
    (problem,) = document.problems
    assert message.replace("`", "") in problem.message.replace("`", "")
    assert (len(document.own_rules), "c" in document.own_rules) == (2, True)


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_tool_refuses_those_too(suffix):
    cases = [(AROUND[suffix].format(rule), []) for own, rule, _ in BROKEN if own == suffix]
    assert set(JUDGES[suffix](cases)) == {REFUSED}


@pytest.mark.parametrize("suffix", SAMPLES)
def test_an_edit_reads_as_the_whole_text_does(suffix):
    for seed in seeds(25):
        rng = Random(seed)
        text = SAMPLES[suffix] if seed % 2 else written(suffix, rng).text
        document = read(text, path=f"G{suffix}")
        for _ in range(12):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice([*MARKS, ""]) + text[at + rng.choice([0, 0, 1, 3]) :]
            document = read(text, document)
            assert state(document) == state(read(text, path=f"G{suffix}")), text


def test_an_edit_reads_only_its_own_rule_again():
    before = read(SAMPLES[".y"], path="g.y")
    after = read(SAMPLES[".y"].replace("| NUMBER", "| NUMBER '!'"), before)
    assert len(set(after.blocks) - set(before.blocks)) == 1


@pytest.mark.parametrize(
    ("path", "text", "code", "name"),
    [
        ("g.abnf", 'a = "x"\n', "unsupported-notation", "ABNF"),
        ("g.y", "{\nmodule P where\n}\n%tokentype { T }\n%%\nE : x { 1 }\n", "unsupported-notation", "Happy"),
        ("g.y", "class P\nrule\n  e: X\nend\n", "unsupported-notation", "Racc"),
        ("g.y", "%name P\ne ::= X.\n", "unsupported-notation", "Lemon"),
        ("sprite.yy", '{\n  "name": "sprite",\n}\n', "not-a-grammar", "JSON"),
    ],
)
def test_lookalikes_are_declined_by_name(path, text, code, name):
    refusal = read(text, path=path).refusal
    assert refusal.code == code
    assert name in refusal.message


def test_a_setting_or_a_comment_overrides_the_extension():
    text = 'start: start "a" | "b"\n'
    assert read(text, path="g.txt", read_as="lark").format.tool == "Lark"
    assert read(f"// cfgls: read-as=lark\n{text}", path="g.cfg").format.tool == "Lark"
    assert read(text, path="g.lark", read_as="cfg").format.tool == ""
