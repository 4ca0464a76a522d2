"""What each tool's users are told, and what is done for them."""

import pytest

from cfgls.features.navigation import completions
from cfgls.features.rename import rename
from cfgls.fixing.fix_all import FixAll
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.lines import apply_edits
from tests.corpus import ROOT
from tests.formats.offers import offered, opened, shown
from tests.formats.samples import SAMPLES
from tests.judges import bison_conflicts, needs_bison
from tests.support import cfgls, cfgls_json
from tests.tools import JUDGES, NEEDS, REFUSED, by_lark

EXAMPLES = {".y": "calculator.y", ".g4": "Calls.g4", ".lark": "path.lark", ".gbnf": "sum.gbnf"}
FORMATS = [pytest.param(suffix, marks=marks) for suffix, marks in NEEDS.items()]
G4 = "grammar G;\nN: [0-9]+;\n"
ELSE = "%token IF ELSE X\n%%\ns: IF s { a(); } | IF s ELSE s { b($2, $4); } | X ;\n"


def codes(text, suffix):
    return [report.code for report in shown(opened(text, f"G{suffix}"))]


@pytest.mark.parametrize(
    ("suffix", "text", "expected"),
    [
        (".y", "%token N\n%%\ne: e '+' N | e '+' '!' | N ;", []),
        (".y", "%token N\n%left '+'\n%%\ne: e '+' e | N ;", []),
        (".y", "%token N\n%%\ne: e '+' e | N ;", ["ambiguous-operators"]),
        (".y", "%token N\n%left '+'\n%%\ne: e op e | N ;\nop: '+' ;", ["ambiguous-operators"]),
        (".y", "%%\ns: { a(); } 'x' 'y' | 'x' 'z' ;", ["lr-conflict"]),
        (".y", f"%expect 1\n{ELSE}", []),
        (".y", "%%\ns: N ;", ["undefined-symbol"]),
        (".g4", f"{G4}e: <assoc=right> e '^' e | e '+' e | '-' e | N ;\nother: N N | N '!' ;", []),
        (".g4", f"{G4}e: (e '+')? N ;", ["hidden-left-recursion"]),
        (".g4", f"{G4}e: f | N ;\nf: e '!' ;", ["indirect-left-recursion"]),
        (".g4", f"{G4}e: (N?)* ;", ["ambiguous-empty"]),
        (".g4", f"{G4}e: N | f ;\nf: N | '!' ;", ["ambiguity"]),
        (".g4", f"{G4}e: {{a}}? N | f ;\nf: N | '!' ;", []),
        (".g4", "parser grammar G;\noptions { tokenVocab = Missing; }\ne: N ;", []),
        (".g4", f"{G4}import Missing;\ne: N other ;", []),
        (".lark", 'start: start "x" | "y"', []),
        (".lark", 'start: a "x"\na: "y" | "y" "x"', ["lr-conflict"]),
        (".lark", 'start: a "x" | b "x" "x"\na.2: "y"\nb: "y"', []),
        (".lark", "start: other\n%import .missing.other", []),
        (".gbnf", 'root ::= "a" "b" | "a" "c" | root2\nroot2 ::= "a" "b"', []),
        (".gbnf", 'root ::= "a"\nlost ::= lost "a" | "b"', ["left-recursion"]),
        (".gbnf", 'root ::= ("a"?)*', ["ambiguous-empty"]),
        (".gbnf", 'root ::= a b\na ::= "x"\na ::= "y"', ["undefined-symbol", "replaced-rule"]),
    ],
)
def test_findings_are_those_that_matter_to_the_tool(suffix, text, expected):
    assert codes(text + "\n", suffix) == expected


def test_the_sentence_that_a_silent_shift_loses_is_lost():
    text = 'start: a "x"\na: "y" | "y" "x"\n'
    (report,) = shown(opened(text, "g.lark"))
    assert 'Lark shifts at such a conflict, and so rejects: `"y" "x"`\n' in report.note + "\n"
    assert (by_lark([(text, ["yx"])], parser="lalr"), by_lark([(text, ["yx"])])) == (["0"], ["1"])


def test_what_is_imported_is_read_if_it_is_there(tmp_path):
    (tmp_path / "L.g4").write_text("lexer grammar L;\nN: [0-9]+;\n")
    (tmp_path / "B.g4").write_text("parser grammar B;\nf: e '!' ;\n")
    (tmp_path / "P.g4").write_text("parser grammar P;\noptions { tokenVocab=L; }\nimport B;\ne: f | N M ;\n")
    found = cfgls_json("check", tmp_path / "P.g4")
    assert [own["code"] for own in found] == ["indirect-left-recursion", "undefined-symbol"]
    assert found[1]["message"].startswith("`M` is")


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_examples_are_put_right(suffix, tmp_path):
    path = tmp_path / EXAMPLES[suffix]
    path.write_text(before := (ROOT / "grammars" / path.name).read_text())
    is_taken = suffix in (".y", ".lark")
    assert len(cfgls_json("check", path)) == 1
    # Code may depend on the trees of a grammar that its tool takes, so plain `fix` leaves it.
    cfgls("fix", path)
    assert (path.read_text() == before) == is_taken
    assert not is_taken or cfgls("fix", path, "--for", "lalr1").returncode == 0
    assert cfgls_json("check", path) == []
    texts = [before, path.read_text(), *offered(opened(path.read_text(), path)).values()]
    first, *others = JUDGES[suffix]([(text, [], "Calls") for text in texts])
    assert (first, set(others)) == (REFUSED * (not is_taken), {""})


@needs_bison
@pytest.mark.parametrize("text", [ELSE, (ROOT / "grammars" / "calculator.y").read_text()])
def test_declarations_settle_the_conflicts_and_leave_the_actions(text):
    result = FixAll(opened(text, "g.y"), ["disambiguating"]).run().snapshot.document.text
    assert bison_conflicts(text) != bison_conflicts(result) == (0, 0)
    assert result.replace(" %prec NO_ELSE", "").partition("%%")[2] == text.partition("%%")[2]


@pytest.mark.parametrize(
    ("suffix", "text", "why"),
    [
        (".g4", f"{G4}e: f # One | N # Two ;\nf: e '!' ;", "the labels of `e`"),
        (".g4", f"{G4}e: f | N ;\nf: e '!' {{ act(); }} ;", "the actions and predicates of `f`"),
        (".lark", 'start: e\ne.3: e "+" e | "x"', "the priority of `e`"),
        (".y", "%%\ns: a 'x' { f($1); } ;\na: 'y' | 'y' 'x' ;", "actions may use the value of `a`"),
    ],
)
def test_where_no_fix_can_be_right_the_finding_says_why(suffix, text, why):
    report = shown(opened(text + "\n", f"G{suffix}"))[0]
    assert not report.fixes
    assert why in report.note


def test_an_alias_is_not_lost_by_inlining():
    text = 'start: "a" | one | two\none: "c" start -> kept\ntwo: "c" start "d"\n'
    assert all("-> kept" in result for result in offered(opened(text, "g.lark")).values())


def test_no_edit_gives_a_tool_a_conflict_that_it_did_not_have():
    text = "%token N\n%left '+'\n%%\ne: e '+' e | N ;\n"
    for result in offered(opened(text, "g.y")).values():
        assert codes(result, ".y") == []


@pytest.mark.parametrize(
    ("suffix", "old", "new", "count"),
    [
        (".y", "sum", "total", 7),
        (".y", "NUMBER", "INTEGER", 2),
        (".y", "NEGATION", "MINUS", 2),
        (".g4", "NAME", "WORD", 6),
        (".g4", "call", "use", 2),
        (".lark", "NAME", "KEY", 3),
        (".gbnf", "word-2", "pair", 2),
    ],
)
def test_rename_covers_declarations_and_references(suffix, old, new, count):
    text = SAMPLES[suffix]
    result = apply_edits(text, rename(opened(text, f"G{suffix}"), old, new))
    assert (result, text.count(old)) == (text.replace(old, new), count)


@pytest.mark.parametrize(
    ("suffix", "old", "new"),
    [
        (".gbnf", "item", "my_item"),
        (".gbnf", "root", "top"),
        (".g4", "item", "Item"),
        (".y", "error", "oops"),
    ],
)
def test_a_rename_that_the_tool_would_mind_is_declined(suffix, old, new):
    with pytest.raises(Declined):
        rename(opened(SAMPLES[suffix], f"G{suffix}"), old, new)


def test_nothing_is_completed_in_program_code():
    taken, text = opened(SAMPLES[".y"], "g.y"), SAMPLES[".y"]
    places = [text.index(word) + 1 for word in ("puts", "label", "stdio", "line\n")]
    assert [bool(completions(taken, at).items) for at in places] == [False, False, False, True]


@pytest.mark.parametrize(
    ("name", "text", "verdict", "about"),
    [
        ("g.gbnf", 'root ::= "if" | [a-z]+\n', "undecided", None),
        ("g.gbnf", 'root ::= "a" "b" | "ab"\n', "undecided", None),
        ("g.gbnf", 'root ::= "-" | [a-z]+\n', "unambiguous", None),
        ("g.lark", 'start: "if" | /[a-z]+/\n', "unambiguous", "tokens"),
        ("g.cfg", '# cfgls: ebnf=on\ns -> "if" | [a-z]+\n', "unambiguous", "tokens"),
    ],
)
def test_a_verdict_on_overlapping_terminals_is_about_tokens(name, text, verdict, about, tmp_path):
    (tmp_path / name).write_text(text)
    found = cfgls_json("ambiguity", tmp_path / name)
    assert (found["verdict"], found.get("about")) == (verdict, about)


@pytest.mark.parametrize(
    ("suffix", "good", "bad"),
    [
        (".y", "NUMBER+NUMBER", "+"),
        (".g4", "a.b(c)", "a."),
        (".lark", "a.b", "a"),
        (".gbnf", "12+3", "1 + 2"),
    ],
)
def test_the_commands_work(suffix, good, bad):
    path = ROOT / "grammars" / EXAMPLES[suffix]
    # The Lark example's fault is that its LALR parser rejects a sentence of the rules.
    statuses = [1, 1] if suffix == ".lark" else [0, 1]
    assert [cfgls("parse", path, sentence).returncode for sentence in (good, bad)] == statuses
    assert cfgls("compare", path, path).returncode == 0
    assert cfgls_json("analyze", path)["lalr1"] == (suffix in (".g4", ".gbnf"))
    assert by_lark([(cfgls("export", path, "--to", "lark").stdout, [good, bad])]) == ["10"]
    declined = cfgls("format", path)
    assert declined.returncode == 2
    assert "formats only its own notation" in declined.stderr


def test_a_folder_stands_for_these_only_if_a_setting_says_so():
    def suffixes(*options):
        return {own["path"].rpartition(".")[2] for own in cfgls_json("check", ROOT / "grammars", *options)}

    assert suffixes() == {"cfg"}
    assert suffixes("--extensions", ".y,.g4") == {"y", "g4"}


def test_a_rule_that_is_half_read_gets_no_trial_of_a_fix():
    text = 'oops{ start: a\na: a b "x"?\nb: a | a "y" | (b | ( | "x") a)? "x"*\n'
    assert "syntax-error" in codes(text, ".lark")


@pytest.mark.parametrize(
    ("suffix", "text", "reason"),
    [
        (".lark", '// CR\nstart: "a\rb" | "c" | "c"\n', "line break"),
        (".y", "%%\ns: \"a\rb\" | 'c' | 'c' ;\n", "line break"),
        (
            ".gbnf",
            'root ::= "a" (x | last)*\nx ::= ("a" | last)*\nlast ::= root last |\n',
            "would read on",
        ),
    ],
)
def test_what_cannot_be_written_is_declined_with_its_reason(suffix, text, reason):
    done = FixAll(opened(text, f"G{suffix}")).run()
    assert not done.withheld
    assert any(reason in own for own in done.declined.values())


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_regular_expression_over_several_lines_is_kept(newline):
    text = 'start: /a\n    b/x | "c" | "c"\n'.replace("\n", newline)
    assert FixAll(opened(text, "G.lark")).run().snapshot.document.text == text.replace(' | "c"', "", 1)


@needs_bison
def test_an_operator_beside_a_mid_rule_action():
    def declared(text):
        found = offered(opened(f"%%\ne: {text} | 'x' ;\n", "G.y"))
        return [after for title, after in found.items() if title.startswith("Declare")]

    assert declared("e { a(); } '+' e") == []
    (after,) = declared("e '+' { a(); } e")
    assert "%prec" not in after
    assert sum(bison_conflicts(after)) == 0


def test_a_line_break_that_needs_its_brackets_does_not_leave_them():
    done = FixAll(opened('root ::= (root "a" | "b"\n + "c") "d"\n', "G.gbnf")).run()
    assert (done.applied, done.withheld) == (["Eliminate left recursion in `root`"], {})
