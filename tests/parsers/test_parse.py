"""`parse` and `generate --text` on real text."""

import json
from concurrent.futures import ThreadPoolExecutor

import lark
import pytest

from cfgls.analysis.budget import Budget
from cfgls.cli.main import run
from cfgls.features.parse_trees import sentence_view
from cfgls.parsers.parsing import MOST_CHARACTERS, Request
from tests.formats.offers import opened, shown
from tests.outcomes import outcome
from tests.tools import antlr_outcomes, by_antlr, needs_java

SUMS = """grammar G;
s : e EOF ;
e : <assoc=right> e '^' e # Power | '-' e # Minus | e '*' e # Times | e '+' e # Plus | N # Number ;
N : [0-9]+ ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
SPACE : [ \\n]+ -> skip ;
"""
PAIRS = 'start: pair+\npair: NAME "=" [NUMBER]\nNAME: /[a-z]+/\nNUMBER: /[0-9]+/\n%ignore /[ \\n]+/\n'
RUNAWAY = "start: A\nA: /(a|aa)+b/\n"


@pytest.fixture
def cfgls(tmp_path, capsys):
    def call(command, name, grammar, *options):
        (tmp_path / name).write_text(grammar)
        status = run([command, str(tmp_path / name), *map(str, options)])
        return status, *capsys.readouterr()

    return call


def test_a_file_is_parsed_with_its_tokens_and_the_tools_tree(cfgls, tmp_path):
    (text := tmp_path / "in").write_text("1 /* + */ *\n 22")
    status, out, _ = cfgls("parse", "G.g4", SUMS, "--file", text, "--tokens", "--format", "json")
    record = json.loads(out)
    assert (status, record["parser"], record["count"]) == (0, "ANTLR", 1)
    assert record["tokens"][1:] == [
        {"type": "'*'", "text": "*", "line": 1, "column": 11},
        {"type": "N", "text": "22", "line": 2, "column": 2},
    ]
    assert record["tree"]["children"][0]["label"] == "Times"


def test_the_first_tree_is_the_tools_and_the_others_follow(cfgls):
    trees = json.loads(cfgls("parse", "G.g4", SUMS, "1*2+3", "--format", "json")[1])["trees"]
    assert [tree["children"][0]["children"][1] for tree in trees] == ["'+'", "'*'"]


@pytest.mark.parametrize(
    ("name", "grammar", "text", "summary"),
    [
        ("G.g4", SUMS, "1 +\n * 2", "Rejected by ANTLR at line 2, column 2, `*`: expected `'-'` or `N`"),
        (
            "G.g4",
            SUMS,
            "1 ? 2",
            "Rejected by ANTLR at line 1, column 3, `?`: no rule of the lexer matches it",
        ),
        (
            "g.lark",
            PAIRS,
            "a = 1\nb 2",
            'Rejected by Lark (LALR) at line 2, column 3, `2` (`NUMBER`): expected `"="`',
        ),
        (
            "g.y",
            "%token N\n%nonassoc '<'\n%%\ne: e '<' e | N;",
            "N < N\n< N",
            "Rejected by Bison at line 2, column 1",
        ),
        ("g.gbnf", 'root ::= "a\\n" [0-9]', "a\nb", "Rejected at line 2, column 1, `b`: expected `[0-9]`"),
        ("g.cfg", "S -> a b c", "a b\n a", "Rejected at line 2, column 2, `a`: expected `c`"),
    ],
)
def test_a_rejection_says_where_and_what_was_expected(cfgls, tmp_path, name, grammar, text, summary):
    (tmp_path / "in").write_text(text)
    status, out, _ = cfgls("parse", name, grammar, "--file", tmp_path / "in")
    assert status == 1
    assert out.startswith(summary)


def test_names_of_tokens_are_taken_in_a_sentence_but_not_in_a_file(cfgls, tmp_path):
    assert (
        cfgls("parse", "G.g4", SUMS, "N + N")[0] == cfgls("parse", "g.lark", PAIRS, "NAME = NUMBER")[0] == 0
    )
    (tmp_path / "in").write_text("N + N")
    assert cfgls("parse", "G.g4", SUMS, "--file", tmp_path / "in")[0] == 1


@pytest.mark.parametrize(
    ("name", "grammar", "rule", "text"),
    [
        ("G.g4", SUMS, "e", "1+2"),
        ("g.lark", PAIRS, "pair", "a="),
        ("g.y", "%%\ns: t ';'; t: 'a';", "t", "a"),
        ("g.cfg", "S -> T b\nT -> a", "T", "a"),
    ],
)
def test_another_rule_can_be_the_start(cfgls, name, grammar, rule, text):
    status, out, _ = cfgls("parse", name, grammar, "--start", rule, text)
    assert (status, out.splitlines()[2].split()[0]) == (0, rule)
    assert cfgls("parse", name, grammar, text, "--start", "lost")[::2][1].endswith(
        "no rule `lost` to start from\n"
    )


@pytest.mark.parametrize(
    ("name", "grammar", "text", "caveat"),
    [
        ("G.g4", "grammar G; s : {ok()}? 'a' EOF ;", "a", "the predicates in `s` were taken as true"),
        ("G.g4", "grammar G; s : A EOF ; A : 'a' {mode();} ;", "a", "the actions in `A` were not run"),
        ("G.g4", "grammar G; s : A EOF ; A : [\\p{GCB=CR}a] ;", "a", "knows `\\p{GCB=CR}` only roughly"),
        ("G.g4", "grammar G; s : 'a' ;", "aa", "`s` does not end in EOF"),
        ("G.g4", "grammar G; s : t EOF ; t : s 'b' | 'a' ;", "a", "its tool refuses the file"),
        ("G.g4", "parser grammar G; options { tokenVocab=L; } s : A EOF ;", "A", "no lexer is at hand"),
        (
            "g.lark",
            'start: "a" _INDENT\n%declare _INDENT',
            "a",
            "the post-lexer that makes `_INDENT` was not run",
        ),
        ("g.lark", 'start: a "x"\na: "y" | "y" "x"', "yx", "Lark (LALR) rejects it"),
        ("g.y", "%%\ns: 'a' { YYERROR; };", "a", "an action that can steer the parser"),
    ],
)
def test_what_cannot_be_known_is_said(cfgls, name, grammar, text, caveat):
    assert caveat in json.loads(cfgls("parse", name, grammar + "\n", text, "--format", "json")[1])["caveat"]


@pytest.mark.parametrize(("marks", "status"), [(("", ""), 1), (("%dprec 1", "%dprec 2"), 0)])
def test_glr_follows_every_stack_and_needs_a_choice(cfgls, marks, status):
    grammar = "%glr-parser\n%%\ns: a 'x' 'y' | b 'x' 'z' | a {} | b {};\na: 'n';\nb: 'n';\n".format(*marks)
    assert cfgls("parse", "g.y", grammar, "n x z")[0] == 0
    assert cfgls("parse", "g.y", grammar, "n")[0] == status


def test_a_text_past_the_limit_is_refused(cfgls, tmp_path):
    (tmp_path / "in").write_text("1" * (MOST_CHARACTERS + 1))
    status, _, err = cfgls("parse", "G.g4", SUMS, "--file", tmp_path / "in")
    assert (status, "more than 2,000,000 characters" in err) == (2, True)


@pytest.mark.parametrize(("name", "grammar"), [("g.lark", RUNAWAY), ("g.cfg", "S -> /(a|aa)+b/\n")])
def test_a_runaway_regular_expression_is_stopped(cfgls, name, grammar):
    status, _, err = cfgls("parse", name, grammar, "a" * 80)
    assert (status, "runs away" in err) == (2, True)


def test_a_thread_stops_one_too_and_goes_on():
    parser = opened(RUNAWAY, "g.lark").parser
    with ThreadPoolExecutor(1) as pool:
        views = [
            pool.submit(sentence_view, parser, Request(text), "leftmost", Budget(60))
            for text in ("a" * 80, "ab")
        ]
    assert "runs away" in views[0].result()["summary"]
    assert views[1].result()["accepted"]


def test_a_deep_text_is_parsed_or_refused_in_words(cfgls):
    status, out, err = cfgls(
        "parse", "G.g4", "grammar G; s : e EOF ; e : '(' e ')' | 'x' ;", "(" * 3000 + "x" + ")" * 3000
    )
    assert (status, out[:8], err) == (0, "Accepted", "")


LEXER = r"""lexer grammar L;
IF : 'if' ;
NAME : [a-z\p{Greek}] [\p{L}0-9]* ;
EXACT : '#X' ;
NESTED : '(*' (NESTED | .)*? '*)' -> skip ;
OPEN : '"' -> more, pushMode(QUOTED) ;
ALSO : '@' ~[ @]+ -> type(NAME) ;
LAST : '!' EOF ;
SPACE : ' ' -> channel(HIDDEN) ;
mode QUOTED;
STRING : '"' -> popMode ;
INSIDE : . -> more ;
"""


@needs_java
def test_the_lexer_is_antlrs(tmp_path):
    (tmp_path / "L.g4").write_text(LEXER)
    grammar = "parser grammar G; options { tokenVocab=L; } s : ('if' NAME | STRING | EXACT)* LAST? EOF ;"
    texts = [
        "if iff",
        "if if",
        'if λx "a if" #X',
        "(* a (* b *) c *) if @1",
        '"open',
        "if x!",
        "! ",
        "#x",
        "(* a",
        "",
    ]
    (row,) = antlr_outcomes([(grammar, texts)], [tmp_path / "L.g4"])
    assert [outcome(opened(grammar, tmp_path / "G.g4"), text) for text in texts] == row
    assert {type(each) for each in row} == {int, list}


def test_a_command_may_have_a_capital(cfgls):
    assert cfgls("parse", "G.g4", "grammar G; s : 'a' EOF ; C : '#' -> Channel(HIDDEN) ;", "a#")[0] == 0


def test_case_is_ignored_where_the_options_say(cfgls, tmp_path):
    lexer = LEXER.replace("IF :", "options { caseInsensitive = true; }\nIF :")
    (tmp_path / "L.g4").write_text(lexer.replace("EXACT :", "EXACT options { caseInsensitive = false; } :"))
    grammar = "parser grammar G; options { tokenVocab=L; } s : 'if' NAME EXACT EOF ;"
    assert [cfgls("parse", "G.g4", grammar, text)[0] for text in ("IF Ab #X", "if a #x")] == [0, 1]


@needs_java
def test_generated_texts_are_accepted_by_antlr(cfgls, tmp_path):
    (tmp_path / "L.g4").write_text(LEXER)
    grammar = "parser grammar G; options { tokenVocab=L; } s : ('if' NAME | STRING | NAME NAME)+ EOF ;"
    texts = json.loads(cfgls("generate", "G.g4", grammar, "--text", "--count", 12, "--format", "json")[1])[
        "texts"
    ]
    assert by_antlr([(grammar, texts)], [tmp_path / "L.g4"]) == ["1" * 12]


def test_generated_texts_are_accepted_by_lark(cfgls):
    grammar = 'start: ("if" NAME | NAME STRING | FLOAT)+\n%import common (CNAME, FLOAT, ESCAPED_STRING)\n'
    grammar += 'NAME: CNAME\nSTRING: ESCAPED_STRING\n%ignore " "\n'
    texts = cfgls("generate", "g.lark", grammar, "--text")[1].splitlines()
    assert len({lark.Lark(grammar, parser="lalr").parse(text) for text in texts}) == 20


def test_a_witness_is_given_as_text():
    grammar = 'start: e\ne: e "+" e | NUMBER\nNUMBER: /[0-9]+/\n'
    (report,) = shown(opened(grammar, "g.lark"))
    text = report.note.partition("A text to try: ")[2].strip("`")
    assert lark.Lark(grammar, ambiguity="explicit").parse(text).children[0].data == "_ambig"
