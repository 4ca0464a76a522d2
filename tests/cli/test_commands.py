"""Each command, as a process."""

import json
import os
import pty
import subprocess
import sys

import pytest

from cfgls import __version__
from cfgls.syntax.reader import read
from tests import judges
from tests.corpus import ROOT, cases
from tests.support import CFGLS, DATA, LEFT_RECURSION, cfgls, cfgls_json
from tests.textbook import TEXTBOOK, assert_expected

EXPRESSIONS = DATA / "textbook" / "expressions.cfg"
OPERATORS = DATA / "textbook" / "operators.cfg"


@pytest.mark.parametrize(("path", "label"), TEXTBOOK)
def test_textbook(path, label):
    assert {found["code"] for found in cfgls_json("check", path)} >= set(label["codes"].split(","))
    done = cfgls("fix", path, "--stdout", "--select", label["codes"])
    assert done.returncode == (label["codes"] == "ambiguity")
    assert_expected(label, path.read_text(encoding="utf-8"), done.stdout)


@pytest.mark.parametrize(("path", "label"), cases("reports", root=DATA))
def test_bug_reports_on_other_tools(path, label):
    found = cfgls_json("check", path, "--select", LEFT_RECURSION)
    assert {finding["rule"] for finding in found} == set(label["left_recursive"])
    # Plain `fix` leaves ambiguous operators to the user, and inlines no rule.
    is_plain = label.get("verdict") != "ambiguous" and label["left_recursive"]
    chosen = ["--select", f"{LEFT_RECURSION},common-prefix"] * (not is_plain)
    before, done = path.read_text(encoding="utf-8"), cfgls("fix", path, "--stdout", *chosen)
    old, new = (judges.productions(read(text)) for text in (before, done.stdout))
    assert "withheld" not in done.stderr
    assert judges.language(old, 4) == judges.language(new, 4)
    assert judges.size(new[1]) <= 5 * judges.size(old[1])
    if label.get("no_fix"):
        assert (done.stdout, [finding["fixes"] for finding in found]) == (before, [[]] * len(found))
    else:
        assert not judges.left_recursive(new[1])
        assert cfgls_json("ambiguity", path)["verdict"] == label["verdict"]
    if label.get("ll1_after_fix"):
        assert cfgls_json("analyze", "-", stdin=done.stdout)["ll1"]


def test_the_examples_come_out_clean():
    for path in sorted((ROOT / "grammars").glob("*.cfg")):
        done = cfgls("fix", path, "--stdout", "--disambiguate")
        assert done.returncode == (path.name == "english.cfg"), done.stderr


def test_a_finding_in_the_terminal():
    done = cfgls("check", "-", stdin="S -> A a | b\nA -> S d  # cfgls: ignore=indirect-left-recursion\n")
    assert done.returncode == 1
    assert done.stdout == (
        "-:1:6: warning[indirect-left-recursion]: `S` can start with itself: `S ⇒ A a ⇒ S d a`\n"
        "  1 | S -> A a | b\n"
        "    |      ^\n"
        "  2 | A -> S d  # cfgls: ignore=indirect-left-recursion\n"
        "    |      - leads back to `S`\n"
        "  A top-down parser would loop here.\n"
        "  fix: Eliminate left recursion in `S` and `A`\n\n"
        "1 warning in 1 file.\n"
    )


def test_colour_only_on_a_terminal():
    ours, theirs = pty.openpty()
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | {"TERM": "xterm"}
    subprocess.run([*CFGLS, "check", EXPRESSIONS], stdout=theirs, env=environment, timeout=60)
    assert b"\x1b[1;33mwarning" in os.read(ours, 10_000)
    assert "\x1b" not in cfgls("check", "-", stdin="S -> S '\x1b[31m' | 'a'").stdout


def test_json_counts_code_points_from_one():
    (found,) = cfgls_json("check", "-", stdin="S -> '😀' | S 'x'")
    assert found == {
        **{
            "path": "-",
            "code": "left-recursion",
            "severity": "warning",
            "rule": "S",
            "message": found["message"],
        },
        **{
            "line": 1,
            "column": 12,
            "end_line": 1,
            "end_column": 13,
            "fixes": ["Eliminate left recursion in `S`"],
        },
    }


def test_github_annotations(tmp_path):
    (tmp_path / "a,b.cfg").write_text("S -> S % | x")
    assert cfgls("check", "a,b.cfg", "--format", "github", cwd=tmp_path).stdout.startswith(
        "::warning file=a%2Cb.cfg,line=1,col=6,endLine=1,endColumn=7,title=left-recursion::"
        "`S` can start with itself: `S ⇒ S %25`"
    )


def test_information_alone_is_exit_status_0():
    assert cfgls("check", "-", stdin="S -> a b | a c").returncode == 0


def test_configuration_is_skipped_in_a_folder_and_reported_by_name(tmp_path):
    (tmp_path / "setup.cfg").write_text("[metadata]\nname = x\n")
    (tmp_path / "below").mkdir()
    (tmp_path / "below" / "g.cfg").write_text("S -> S a | b\n")
    assert [found["code"] for found in cfgls_json("check", tmp_path)] == ["left-recursion"]
    assert [found["code"] for found in cfgls_json("check", tmp_path / "setup.cfg")] == ["not-a-grammar"]
    assert cfgls("check", "--skip-other-files", tmp_path / "setup.cfg").returncode == 0
    assert cfgls("fix", tmp_path / "setup.cfg").returncode == 2


def test_settings_weakest_first(tmp_path):
    (tmp_path / "cfgls.toml").write_text('parser = "general"\n')
    (tmp_path / "g.cfg").write_text("S -> S a | b\n")
    (tmp_path / "h.cfg").write_text("# cfgls: parser=bottom-up\nS -> S a | b\n")
    assert cfgls_json("check", tmp_path) == []
    assert [
        found["path"] for found in cfgls_json("check", "g.cfg", "h.cfg", "--parser", "top-down", cwd=tmp_path)
    ] == ["g.cfg"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "missing.cfg"], "missing.cfg: No such file"),
        (["analyze", ROOT], "Is a directory"),
        (["check", EXPRESSIONS, "--select", "left-recusion"], "did you mean left-recursion?"),
        (["ambiguity", EXPRESSIONS, "--budget", "soon"], "number above 0"),
        (["fix", "--stdout", EXPRESSIONS, OPERATORS], "one file"),
        (["explain", "nothing"], "Unknown code"),
    ],
)
def test_an_unusable_call_gets_one_line_and_status_2(arguments, cause):
    done = cfgls(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_fixes_that_choose_a_parse_need_asking_for():
    assert "E1" not in cfgls("fix", OPERATORS, "--stdout").stdout
    assert (
        cfgls_json("ambiguity", "-", stdin=cfgls("fix", OPERATORS, "--stdout", "--disambiguate").stdout)[
            "verdict"
        ]
        == "unambiguous"
    )


def test_diff_leaves_the_file_alone(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> S a | b\n")
    done = cfgls("fix", "g.cfg", "--diff", cwd=tmp_path)
    assert done.stdout == "--- g.cfg\n+++ g.cfg\n@@ -1 +1,2 @@\n-S -> S a | b\n+S -> b S'\n+S' -> a S' | ε\n"
    assert (tmp_path / "g.cfg").read_text() == "S -> S a | b\n"


def test_format(tmp_path):
    path = tmp_path / "g.cfg"
    path.write_text("E->E  +  T|T  # sums\n | x\nTerm -> (E)\nnot   a   rule\n\nF ->f")
    assert cfgls("format", path, "--check").returncode == 1
    assert cfgls("format", path).returncode == 0
    assert path.read_text() == "E    -> E + T | T  # sums\n      | x\nTerm -> (E)\nnot   a   rule\n\nF -> f"
    assert cfgls("format", path, "--check").returncode == 0


def test_analyze():
    found = cfgls_json("analyze", EXPRESSIONS)
    assert (found["start"], found["left_recursive"], found["ll1"], found["lalr1"]) == (
        "E",
        ["E", "T"],
        False,
        True,
    )
    assert (found["first"]["E"], found["follow"]["T"]) == (["(", "id"], ["$", ")", "*", "+"])
    text = cfgls(
        "analyze",
        "-",
        stdin="A -> A '$' B | B\nB -> B '#' C | C\nC -> C '@' D | D\nD -> D d | d\nd -> '0' | '1'",
    ).stdout
    assert text.index("'@'", text.index("Precedence")) < text.index("'#'", text.index("Precedence"))
    assert "left associative" in text
    assert "[01]+" in text
    assert "postfix" not in text


def test_an_unreadable_line_rules_out_a_proof():
    done = cfgls("ambiguity", "-", "--format", "json", stdin="S -> a T\nT  b | b\n")
    assert json.loads(done.stdout)["verdict"] == "undecided"
    assert "-:2: Expected `->`" in done.stderr


def test_parse():
    found = cfgls_json("parse", OPERATORS, "id + id * id + id")
    assert (found["accepted"], found["count"], len(found["trees"])) == (True, 5, 5)
    assert cfgls_json("parse", "-", "a", stdin="S -> S | a")["count"] == "infinite"
    assert "⇒ T * F\n⇒ T * id\n" in cfgls("parse", EXPRESSIONS, "id*id", "--derivation", "rightmost").stdout
    assert cfgls("parse", EXPRESSIONS, "id", "--format", "svg").stdout.count("<svg") == 1
    rejected = cfgls("parse", EXPRESSIONS, "id + )")
    assert (rejected.returncode, rejected.stdout) == (1, "Rejected at token 3, `)`: expected `(` or `id`\n")


def test_compare():
    same = cfgls("compare", EXPRESSIONS, "-", stdin="E -> E + E | E * E | ( E ) | id")
    assert (same.returncode, "no proof" in same.stdout) == (0, True)
    different = cfgls("compare", EXPRESSIONS, OPERATORS)
    assert (different.returncode, "derives: id ↑ id\n" in different.stdout) == (1, True)


def test_export():
    exported = json.loads(
        cfgls("export", "-", "--to", "json", stdin="s -> '(' t?\nt -> \"(\"\ns -> t").stdout
    )
    (helper,) = exported["helpers"]
    assert exported["productions"] == [
        ["s", ["'('", helper]],
        [helper, ["t"]],
        [helper, []],
        ["t", ["'('"]],
        ["s", ["t"]],
    ]
    for target in ("nltk", "lark", "bison", "antlr", "html"):
        done = cfgls("export", DATA / "textbook" / "indirect.cfg", "--to", target)
        assert (done.returncode, bool(done.stdout), "eliminated" in done.stderr) == (
            0,
            True,
            target == "antlr",
        )


def test_help_version_and_explain():
    assert cfgls("--version").stdout == f"cfgls {__version__}\n"
    assert "cfgls check grammars/" in cfgls("--help").stdout
    assert "Resolve dangling else" in cfgls("explain", "dangling-else").stdout


def test_check_does_not_import_the_protocol():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *CFGLS[1:], "check", EXPRESSIONS], capture_output=True, text=True
    )
    assert "cfgls.checks" in done.stderr
    assert "lsprotocol" not in done.stderr
