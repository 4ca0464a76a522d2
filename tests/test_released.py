"""The interface as released in commit 99b6f71, from its docs and code. It may grow, but none of this may go.

This file also passes on that commit, so it uses nothing of the project's that is not public, but the client.
"""

import gc
import io
import json
import re
import sys
from itertools import count
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import pytest

import cfgls
from benchmarks.client import Client
from cfgls.cli.main import main

ROOT = Path(__file__).parents[1]
RECURSIVE = "S -> S a | b\n"
FIXED = "S -> b S'\nS' -> a S' | ε\n"
OPERATORS = "E -> E + E | E * E | id\n"
FILES = {
    "clean.cfg": "S -> a S | b\n",
    "recursive.cfg": RECURSIVE,
    "fixed.cfg": FIXED,
    "operators.cfg": OPERATORS,
    "prefix.cfg": "S -> a b | a c\n",
    "unused.cfg": RECURSIVE + "U -> c\n",
    "cycle.cfg": "A -> B | a\nB -> A | b\n",
    "ragged.cfg": "S -> a Rest\nRest -> b\n",
    "broken.cfg": "S -> a T\nT -> b\nU V W\n",
    "other.txt": RECURSIVE,
    "setup.cfg": "[metadata]\nname = demo\n",
    "folder/below/clean.cfg": "S -> a\n",
    "folder/setup.cfg": "[metadata]\nname = demo\n",
    "folder/other.txt": RECURSIVE,
    "folder/.hidden/recursive.cfg": RECURSIVE,
    "folder/node_modules/recursive.cfg": RECURSIVE,
    "folder/site-packages/recursive.cfg": RECURSIVE,
}


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def codes(self):
        return {finding["code"] for finding in self.json}


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The command in this process, in a folder with FILES."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    # `main` tunes the collector for a process that is about to end.
    for name in ("freeze", "set_threshold"):
        monkeypatch.setattr(gc, name, lambda *_: None)
    write(FILES)

    def call(line, stdin=""):
        monkeypatch.setattr(sys, "argv", ["cfgls", *line.split()])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()), "utf-8"))
        with pytest.raises(SystemExit) as end:
            main()
        return Run(end.value.code, *capsys.readouterr())

    return call


def only(actual, released):
    """`actual` less the keys that were added since."""
    if isinstance(actual, dict) and isinstance(released, dict):
        return {key: only(actual[key], value) for key, value in released.items() if key in actual}
    if isinstance(actual, list) and isinstance(released, list) and len(actual) == len(released):
        return list(map(only, actual, released))
    # A type stands for wording, which is free to change.
    return released if isinstance(released, type) and isinstance(actual, released) else actual


def assert_holds(actual, released):
    assert only(actual, released) == released


# A call, its exit status, and a part of its output.
CALLS = [
    ("--version", 0, f"cfgls {cfgls.__version__}"),
    ("--help", 0, "check"),
    ("check clean.cfg", 0, ""),
    ("check prefix.cfg", 0, "[common-prefix]"),
    ("check clean.cfg recursive.cfg --format text", 1, "recursive.cfg:1:6: warning[left-recursion]"),
    (
        "check recursive.cfg --format github",
        1,
        "::warning file=recursive.cfg,line=1,col=6,endLine=1,endColumn=7,title=left-recursion::",
    ),
    ("check prefix.cfg --format github", 0, "::notice file=prefix.cfg,"),
    ("check broken.cfg --format github", 1, "::error file=broken.cfg,"),
    ("check other.txt", 1, "[left-recursion]"),
    ("check folder", 0, "1 file"),
    ("check setup.cfg clean.cfg --skip-other-files", 0, "1 file"),
    ("check unused.cfg --ignore left-recursion,unreachable-rule", 0, ""),
    ("check unused.cfg --ignore left-recursion --ignore unreachable-rule", 0, ""),
    ("check unused.cfg --select cycle --select unreachable-rule --budget 1.5", 1, "[unreachable-rule]"),
    ("check recursive.cfg --select cycle,dangling-else", 0, ""),
    ("check recursive.cfg --parser top-down", 1, "[left-recursion]"),
    ("check recursive.cfg --parser bottom-up", 0, ""),
    ("check recursive.cfg --parser general", 0, ""),
    ("check cycle.cfg --parser general", 1, "[cycle]"),
    ("fix recursive.cfg --stdout --budget 2", 0, FIXED),
    ("fix recursive.cfg --diff", 0, "-S -> S a | b\n+S -> b S'\n"),
    ("fix recursive.cfg --stdout --parser bottom-up", 0, RECURSIVE),
    ("fix recursive.cfg --stdout --ignore left-recursion", 0, RECURSIVE),
    ("fix unused.cfg --stdout", 1, "U -> c"),
    ("fix unused.cfg --diff --select unreachable-rule", 0, "-U -> c"),
    ("fix operators.cfg --stdout --parser general", 1, OPERATORS),
    ("fix operators.cfg --diff --disambiguate", 0, "-E -> E + E"),
    ("fix operators.cfg --diff --select ambiguous-operators", 0, "-E -> E + E"),
    ("fix setup.cfg folder --skip-other-files", 0, ""),
    ("format clean.cfg --check", 0, ""),
    ("format ragged.cfg --check", 1, ""),
    ("format ragged.cfg --diff", 1, "+S    -> a Rest"),
    ("format setup.cfg folder --skip-other-files", 0, ""),
    ("analyze recursive.cfg --format text --budget 1", 0, "FOLLOW"),
    ("ambiguity operators.cfg --format text --budget 1", 0, "mbiguous"),
    ("parse clean.cfg ab --format text --budget 5", 0, "1 parse tree"),
    ("parse clean.cfg ab --format svg", 0, "<svg"),
    ("parse clean.cfg ba", 1, ""),
    ("parse clean.cfg -- -a", 1, ""),
    ("compare recursive.cfg fixed.cfg --budget 0.2", 0, ""),
    ("compare recursive.cfg clean.cfg", 1, ""),
    ("export clean.cfg --to nltk", 0, "S -> 'a' S"),
    ("export clean.cfg --to lark", 0, "start: s"),
    ("export clean.cfg --to bison", 0, "%%"),
    ("export clean.cfg --to antlr", 0, "EOF"),
    ("export operators.cfg --to html --budget 1", 0, "<svg"),
    ("explain", 0, "left-recursion"),
    ("explain --all", 0, "## dangling-else"),
]
UNUSABLE = [
    "check missing.cfg",
    "check clean.cfg --select nonsense",
    "check clean.cfg --parser nonsense",
    "check clean.cfg --budget 0",
    "fix clean.cfg recursive.cfg --stdout",
    "analyze setup.cfg",
    "compare clean.cfg missing.cfg",
    "explain nonsense",
]
MISSPOKEN = [
    "",
    "nonsense",
    "export clean.cfg",
    "fix clean.cfg --diff --stdout",
    "format clean.cfg --check --diff",
]


@pytest.mark.parametrize(("line", "status", "part"), CALLS, ids=[call[0] for call in CALLS])
def test_a_call_that_writes_no_file(run, line, status, part):
    done = run(line)
    assert done.status == status
    assert part in done.out
    assert {name: Path(name).read_text("utf-8") for name in FILES} == FILES


@pytest.mark.parametrize("line", UNUSABLE + MISSPOKEN)
def test_an_unusable_call(run, line):
    done = run(line)
    assert (done.status, done.out) == (2, "")
    assert done.err.count("\n") == 1 or (line in MISSPOKEN and done.err)


def test_files_are_rewritten_in_place(run):
    assert (run("fix recursive.cfg").status, run("format ragged.cfg").status) == (0, 0)
    assert Path("recursive.cfg").read_text("utf-8") == FIXED
    assert Path("ragged.cfg").read_text("utf-8") == "S    -> a Rest\nRest -> b\n"


def test_standard_input(run):
    assert run("check - --format json", RECURSIVE).codes == {"left-recursion"}
    assert run("fix -", RECURSIVE).out == FIXED
    assert run("format -", "S  ->  a\n").out == "S -> a\n"


def test_an_answer_about_a_broken_file_says_so(run):
    done = run("export broken.cfg --to json")
    assert (done.status, done.json["start"], bool(done.err)) == (0, "S", True)


def test_the_hooks_run(run):
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8")
    entries = dict(re.findall(r"(?s)id: (\S+).*?entry: cfgls ([^\n]+)", hooks))
    for hook, name, status in [("cfgls-check", "recursive.cfg", 1), ("cfgls-format", "ragged.cfg", 0)]:
        assert [run(f"{entries[hook]} {file}").status for file in ("setup.cfg", name)] == [0, status]


LEAF = {"production": 1, "children": ["b"]}
# A call, its standard input, and its JSON.
ANSWERS = [
    (
        "check recursive.cfg --format json",
        "",
        [
            {
                "path": "recursive.cfg",
                "code": "left-recursion",
                "severity": "warning",
                "message": str,
                "rule": "S",
                "line": 1,
                "column": 6,
                "end_line": 1,
                "end_column": 7,
                "fixes": [str],
            }
        ],
    ),
    ("check - --format json", "𝔸 -> 𝔸 a | b\n", [{"column": 6, "end_column": 7}]),
    ("check setup.cfg --format json", "", [{"rule": None, "fixes": []}]),
    ("check clean.cfg --format json", "", []),
    (
        "export - --to json",
        '<s> ::= "a" <s> | ""\n',
        {"start": "<s>", "productions": [["<s>", ['"a"', "<s>"]], ["<s>", []]], "helpers": []},
    ),
    ("export - --to json", 's -> "a" "b"*\n', {"helpers": ["s__1"]}),
    (
        "analyze - --format json",
        "S -> S a | ε\n",
        {
            "start": "S",
            "nullable": ["S"],
            "left_recursive": ["S"],
            "first": {"S": ["a"]},
            "follow": {"S": ["$", "a"]},
            "ll1": False,
            "lalr1": True,
            "notation": {"arrow": "->"},
            "precedence": [],
            "lexical": dict,
        },
    ),
    ("analyze - --format json", "E -> E + T | T\nT -> id\n", {"precedence": [str]}),
    ("analyze - --format json", 'n -> d n | d\nd -> "0" | "1"\n', {"lexical": {"n": str}}),
    ("ambiguity clean.cfg --format json", "", {"verdict": "unambiguous", "reason": str}),
    (
        "ambiguity - --format json",
        "S -> S S | b\n",
        {
            "verdict": "ambiguous",
            "reason": str,
            "sentence": ["b", "b", "b"],
            "trees": [{"production": 0, "children": [dict, dict]}] * 2,
        },
    ),
    (
        "parse clean.cfg ab --format json",
        "",
        {"accepted": True, "count": 1, "trees": [{"production": 0, "children": ["a", LEAF]}]},
    ),
    (
        "parse clean.cfg a --format json",
        "",
        {"accepted": False, "count": 0, "trees": [], "position": 2, "expected": ["a", "b"]},
    ),
    ("parse cycle.cfg a --format json", "", {"count": "infinite", "trees": [dict] * 10}),
    ("parse operators.cfg id+id+id --trees 1 --format json", "", {"count": 2, "trees": [dict]}),
    *(
        (
            f"parse - ab --derivation {order} --format json",
            "S -> A B\nA -> a\nB -> b\n",
            {"derivations": [[["S"], ["A", "B"], form, ["a", "b"]]]},
        )
        for order, form in [("leftmost", ["a", "B"]), ("rightmost", ["A", "b"])]
    ),
]


@pytest.mark.parametrize(("line", "stdin", "released"), ANSWERS, ids=[answer[0] for answer in ANSWERS])
def test_json(run, line, stdin, released):
    assert_holds(run(line, stdin).json, released)


# Each code's severity, and a text that has it. `more-findings` is for editors alone.
CODES = {
    "unsupported-notation": ("error", "S -> NP[NUM=?n] VP[NUM=?n]\nNP[NUM=sg] -> 'it'\nVP[NUM=sg] -> 'is'\n"),
    "not-a-grammar": ("error", FILES["setup.cfg"]),
    "too-large": ("error", f'# cfgls: ebnf=on\ns -> {"( " * 60}"a"{" )*" * 60}\n'),
    "syntax-error": ("error", FILES["broken.cfg"]),
    "notation": ("warning", "B -> C # C | C\nC -> c | d # the last\n"),
    "undefined-symbol": ("warning", '<s> ::= "a" <missing>\n'),
    "left-recursion": ("warning", RECURSIVE),
    "indirect-left-recursion": ("warning", "A -> B x | a\nB -> A y | b\n"),
    "hidden-left-recursion": ("warning", "A -> B A x | a\nB -> b | ε\n"),
    "cycle": ("warning", FILES["cycle.cfg"]),
    "unproductive-rule": ("warning", "S -> a | L\nL -> x L\n"),
    "ambiguous-operators": ("warning", OPERATORS),
    "ambiguous-recursion": ("warning", "S -> S S | x\n"),
    "dangling-else": ("warning", "s -> if c then s | if c then s else s | x\n"),
    "ambiguous-empty": ("warning", "A -> B | ε\nB -> b | ε\n"),
    "duplicate-alternative": ("warning", "S -> a | b | a\n"),
    "unreachable-rule": ("warning", FILES["unused.cfg"]),
    "ambiguity": ("warning", "S -> A c | a B\nA -> a b\nB -> b c\n"),
    "common-prefix": ("information", FILES["prefix.cfg"]),
    "ll1-conflict": ("information", "S -> a S a | b S b | ε\n"),
}


@pytest.mark.parametrize("code", CODES)
def test_a_code_is_reported_selected_and_ignored(run, code):
    severity, text = CODES[code]
    found = run("check - --format json", text).json
    assert (code, severity) in {(finding["code"], finding["severity"]) for finding in found}
    assert run(f"check - --format json --select {code}", text).codes == {code}
    # A file that is not read says so, whatever is ignored.
    is_refused = code in ("unsupported-notation", "not-a-grammar", "too-large")
    assert is_refused or code not in run(f"check - --format json --ignore {code}", text).codes


@pytest.mark.parametrize("code", [*CODES, "more-findings"])
def test_a_code_is_explained(run, code):
    done = run(f"explain {code}")
    assert (done.status, code in done.out) == (0, True)


BOTH, LEFT, UNUSED = {"left-recursion", "unreachable-rule"}, {"left-recursion"}, {"unreachable-rule"}
# Settings files, flags, a comment, and what is then reported in FILES["unused.cfg"].
SETTINGS = [
    ({}, "", "", BOTH),
    ({"cfgls.toml": 'parser = "bottom-up"'}, "", "", UNUSED),
    ({"cfgls.toml": 'parser = "general"'}, "", "", UNUSED),
    ({"cfgls.toml": 'select = ["left-recursion"]'}, "", "", LEFT),
    ({"cfgls.toml": "budget = 1.5\ninlay-hints = true\nmax-findings = 1"}, "", "", BOTH),
    ({"pyproject.toml": '[tool.cfgls]\nignore = ["unreachable-rule"]'}, "", "", LEFT),
    ({"cfgls.toml": 'parser = "general"', "below/pyproject.toml": "[project]"}, "", "", UNUSED),
    ({"cfgls.toml": 'parser = "general"', "below/cfgls.toml": "budget = 1"}, "", "", BOTH),
    ({"cfgls.toml": 'parser = "general"'}, "--parser top-down", "", BOTH),
    ({"cfgls.toml": 'ignore = ["left-recursion"]'}, "--ignore unreachable-rule", "", LEFT),
    ({}, "--parser top-down", "# cfgls: parser=general\n", UNUSED),
    ({}, "", "# cfgls: select=left-recursion,cycle\n\n", LEFT),
    ({}, "", "# cfgls: budget=2 inlay-hints=true max-findings=1\n", BOTH),
    ({}, "", "# cfgls: ignore=left-recursion,unreachable-rule\n", UNUSED),
    ({}, "", "# cfgls: ignore=left-recursion,unreachable-rule\n\n", set()),
    *(
        ({}, "", form.format("cfgls: parser=general") + "\n", UNUSED)
        for form in ("// {}", "-- {}", "; {}", "/* {} */", "(* {} *)")
    ),
]


@pytest.mark.parametrize(("files", "flags", "comment", "codes"), SETTINGS)
def test_settings(run, files, flags, comment, codes):
    write({**files, "below/g.cfg": comment + FILES["unused.cfg"]})
    assert run(f"check below/g.cfg --format json {flags}").codes == codes


def test_ignoring_on_a_rule_and_after_the_last(run):
    comment = "# cfgls: ignore=left-recursion"
    on_a_rule = run("check - --format json", f"S -> S a | T  {comment}\nT -> T b | c\n")
    assert [finding["rule"] for finding in on_a_rule.json] == ["T"]
    assert run("check - --format json", f"S -> S a | T\nT -> T b | c\n\n{comment}\n").json == []


@pytest.mark.parametrize("mark", ["# cfgls: ", "%"])
def test_operators_are_ordered_as_declared(run, mark):
    text = f"{mark}right *\n{mark}left +\n{OPERATORS}"
    done = run("fix - --disambiguate --parser general", text)
    productions = run("export - --to json", done.out).json["productions"]
    assert ["E", [productions[0][1][0], "*", "E"]] in productions
    assert [right[0] == left != right[2] for left, right in productions if "+" in right] == [True]


def test_a_comment_that_makes_no_sense_is_reported(run):
    assert run("check - --format json", "# cfgls: ebnf=perhaps\nS -> a\n").codes == {"notation"}


def test_the_start_can_be_named(run):
    assert run("export - --to json", "%start T\nS -> a\nT -> S b\n").json["start"] == "T"


ARROWS = ["->", "-->", "::=", ":==", "–>", "=>", "==>", ":=", *"→⟶⩴⇒⟹:=>~"]
# A pin, a text, and the right sides of its first rule under that pin.
READINGS = [
    *((f"arrow={arrow}", f"S {arrow} a b", ["a b"]) for arrow in ARROWS),
    ("arrow=:,=", "S : a\nS = b", ["a", "b"]),
    ("terminator=;", "S -> a ;", ["a"]),
    ("terminator=.", "S -> a .", ["a"]),
    ("terminator=none", "S -> a ;", ["a ;"]),
    ("symbols=compact", "S -> aSb | c", ["a S b", "c"]),
    ("symbols=words", "S -> aSb | c", ["aSb", "c"]),
    ("ebnf=on", "S -> a b *", ["a S__1"]),
    ("ebnf=off", 'S -> "a" "b" *', ['"a" "b" *']),
    ("commas=separate", "S -> a , b", ["a b"]),
    ("commas=terminal", "S -> a , b", ["a , b"]),
    ("quotes=on", 'S -> "a|b"', ['"a|b"']),
    ("quotes=off", 'S -> " a | b "', ['" a', 'b "']),
    ("primes=on", "S -> a' b", ["a' b"]),
    ("primes=off", "S -> a'b'", ["a 'b'"]),
    ("angles=on", "S -> <a b>", ["<a b>"]),
    ("angles=off", "S -> <a b>", ["< a b >"]),
    *((f"joiners={mark}", f"S -> ab{mark}cd", [f"ab{mark}cd"]) for mark in "-/^<>"),
    ("joiners=-,/", "S -> ab-cd/ef", ["ab-cd/ef"]),
    ("joiners=none symbols=words", "S -> ab-cd/ef", ["ab - cd / ef"]),
    *((f"comments=#,{mark}", f"S -> a\n  {mark} b", ["a"]) for mark in ("//", "--", ";", "%")),
    ("comments=#,/*", "S -> a /* b */", ["a"]),
    ("comments=#,(*", "S -> a (* b *)", ["a"]),
    ("comments=#", "S -> a\n  % b", ["a % b"]),
    ("comments=none", "S -> a\n  % b", ["a % b"]),
    *((f"trailing-comments={mark}", f"S -> a {mark} b", ["a"]) for mark in ("#", "//", "--", ";", "%")),
    ("trailing-comments=none", "S -> a # b", ["a # b"]),
    *(
        (f"empty={word}", f"S -> a S | {word}", ["a S", ""])
        for word in ("ε", "epsilon", "eps", "lambda", "empty", "<empty>", "null", "nil", *"λe#$~∈€є@!^&")
    ),
    ("empty=none", "S -> a S | eps", ["a S", "eps"]),
    ("leading-bar=layout", "S ->\n  | a\n  | b", ["a", "b"]),
    ("leading-bar=empty", "S ->\n  | a\n  | b", ["", "a", "b"]),
    ("weights=on", "S -> a [1]", ["a"]),
    ("weights=off", "S -> a 5", ["a 5"]),
    ("weights=off ebnf=off", "S -> a [1]", ["a [ 1 ]"]),
]


@pytest.mark.parametrize(("pin", "text", "sides"), READINGS, ids=[reading[0] for reading in READINGS])
def test_a_pin_decides_the_reading(run, pin, text, sides):
    done = run("export - --to json", f"# cfgls: {pin}\n{text}\n")
    assert [" ".join(right) for left, right in done.json["productions"] if left == "S"] == sides


def test_the_notation_is_given_as_pins(run):
    pins = {
        "arrow": "::=",
        "terminator": ";",
        "symbols": "words",
        "ebnf": "on",
        "commas": "separate",
        "quotes": "on",
        "primes": "off",
        "angles": "off",
        "joiners": "-",
        "comments": "#",
        "trailing-comments": "none",
        "empty": "nil",
        "leading-bar": "layout",
        "weights": "off",
    }
    text = "# cfgls: " + " ".join(map("=".join, pins.items())) + '\ns ::= "a", s | "b" ;\n'
    assert_holds(run("analyze - --format json", text).json["notation"], pins)
    assert run("check - --format json", text).json == []


def test_the_extension_keeps_its_names():
    manifest = json.loads((ROOT / "editors/vscode/package.json").read_text("utf-8"))["contributes"]
    settings = ["parser", "ignore", "select", "budget", "inlayHints", "maxFindings"]
    settings += ["python.path", "server.command", "trace.server"]
    assert {f"cfgls.{key}" for key in settings} <= manifest["configuration"]["properties"].keys()
    commands = {command["command"] for command in manifest["commands"]}
    assert {"cfgls.fixAll", "cfgls.showPanel", "cfgls.restart"} <= commands
    assert "cfgrammar" in [language["id"] for language in manifest["languages"]]


KINDS = ["quickfix", "refactor.extract", "refactor.inline", "refactor.rewrite", "source.fixAll.cfgls"]
PROVIDERS = [
    *("completion", "hover", "definition", "references", "documentHighlight", "documentSymbol", "codeAction"),
    *("codeLens", "workspaceSymbol", "documentFormatting", "rename", "foldingRange", "semanticTokens"),
    "inlayHint",
]
CAPABILITIES = {
    "textDocument": {
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": KINDS}},
            "resolveSupport": {"properties": ["edit"]},
        },
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "rename": {"prepareSupport": True},
    }
}
OPTIONS = {"lensCommand": "own.command", "notifyAnalyzed": True}
SUMS = "Sum -> Sum + T\n     | T\nT -> id\n"


class Editor(Client):
    def __init__(self, folder):
        command = [sys.executable, "-m", "cfgls", "serve", "--stdio", "--clientProcessId=1"]
        super().__init__(command, CAPABILITIES, OPTIONS)
        self.uris = ((folder / f"{number}.cfg").as_uri() for number in count())

    def show(self, text, **settings):
        """Opens a new file alone, and gives its findings once the search has ended."""
        for uri in self.versions:
            self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
        self.versions, self.uri = {}, next(self.uris)
        self.notify("workspace/didChangeConfiguration", {"settings": {"cfgls": settings}})
        self.open(self.uri, text)
        return self.settled()

    def settled(self):
        version = {"uri": self.uri, "version": self.versions[self.uri]}
        self.wait(lambda m: m.get("method") == "cfgls/analyzed" and only(m["params"], version) == version, 20)
        published = [m["params"] for m in self.skipped if m.get("method", "").endswith("publishDiagnostics")]
        return [params["diagnostics"] for params in published if params["uri"] == self.uri][-1]

    def ask(self, method, **params):
        return self.request(method, {"textDocument": {"uri": self.uri}, **params})["result"]


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    with Editor(tmp_path_factory.mktemp("editor")) as client:
        yield client
        assert client.request("shutdown", None)["result"] is None
        client.notify("exit", None)
        assert client.process.wait(20) == 0


def at(line, character):
    return {"line": line, "character": character}


def span(line, start, end):
    return {"start": at(line, start), "end": at(line, end)}


def edited(text, edits):
    starts = [0, *(match.end() for match in re.finditer("\n", text))]

    def offsets(edit):
        return [
            starts[edit["range"][end]["line"]] + edit["range"][end]["character"] for end in ("start", "end")
        ]

    for edit in sorted(edits, key=offsets)[::-1]:
        start, end = offsets(edit)
        text = text[:start] + edit["newText"] + text[end:]
    return text


def test_capabilities(editor):
    offered = editor.capabilities
    assert [name for name in PROVIDERS if not offered.get(f"{name}Provider")] == []
    assert set(KINDS) <= set(offered["codeActionProvider"]["codeActionKinds"])
    assert "<" in offered["completionProvider"]["triggerCharacters"]
    legend = offered["semanticTokensProvider"]["legend"]
    assert {"function", "string", "keyword", "regexp", "number", "operator", "comment"} <= {
        *legend["tokenTypes"]
    }
    assert "definition" in legend["tokenModifiers"]
    released = {
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": True, "change": 2},
        "codeActionProvider": {"resolveProvider": True},
        "renameProvider": {"prepareProvider": True},
        "semanticTokensProvider": {"range": True, "full": True},
    }
    assert_holds(offered, released)


def test_findings_follow_edits(editor):
    finding = {
        "code": "left-recursion",
        "source": "cfgls",
        "severity": 2,
        "range": span(0, 5, 6),
        "message": str,
    }
    assert_holds(editor.show(RECURSIVE), [finding])
    editor.change(editor.uri, 0, 5, 6, "c")
    assert editor.settled() == []


def test_configuration_gets_no_findings(editor):
    editor.open(uri := next(editor.uris), FILES["setup.cfg"])
    assert editor.diagnostics(uri) == []


USE = {"position": at(0, 13)}
ALL = {"range": {"start": at(0, 0), "end": at(3, 0)}}
T_USES = [{"range": where} for where in (span(0, 13, 14), span(1, 7, 8), span(2, 0, 1))]
# A request about SUMS, its parameters, and its result.
REQUESTS = [
    ("textDocument/definition", USE, [{"uri": str, "range": span(2, 0, 1)}]),
    ("textDocument/references", {**USE, "context": {"includeDeclaration": True}}, T_USES),
    ("textDocument/documentHighlight", USE, T_USES),
    ("textDocument/documentSymbol", {}, [{"name": "Sum", "range": dict}, {"name": "T", "range": dict}]),
    ("workspace/symbol", {"query": "Sum"}, [{"name": "Sum", "location": {"range": dict}}]),
    ("textDocument/foldingRange", {}, [{"startLine": 0, "endLine": 1}]),
    ("textDocument/hover", USE, {"contents": {"value": str}, "range": span(0, 13, 14)}),
    ("textDocument/prepareRename", USE, {"range": span(0, 13, 14), "placeholder": "T"}),
    (
        "textDocument/codeLens",
        {},
        [{"range": span(0, 0, 3), "command": {"title": str, "command": "own.command"}}],
    ),
    ("textDocument/inlayHint", ALL, [{"position": dict, "label": str}] * 3),
    ("cfgls/classify", {"text": SUMS}, {"grammar": True}),
    ("cfgls/classify", {"text": ""}, {"grammar": True}),
    ("cfgls/classify", {"text": "S -"}, {"grammar": True}),
    ("cfgls/classify", {"text": FILES["setup.cfg"]}, {"grammar": False}),
    ("cfgls/classify", {"text": "home = /usr/bin\nversion = 3.11\n"}, {"grammar": False}),
    ("cfgls/classify", {"text": "# cfgls: arrow==\nhome = /usr/bin\nversion = 3.11\n"}, {"grammar": True}),
    ("cfgls/ruleDiagram", {"position": at(2, 0)}, {"rule": "T", "svg": str}),
    (
        "cfgls/ll1Table",
        {},
        {
            "ll1": False,
            "terminals": list,
            "rows": [
                {"rule": "Sum", "cells": {"id": ["Sum + T", "T"]}},
                {"rule": "T", "cells": {"id": ["id"]}},
            ],
            "omitted": None,
        },
    ),
    ("cfgls/parse", {"sentence": "id +"}, {"accepted": False, "summary": str, "trees": []}),
    ("cfgls/ambiguity", {}, {"verdict": "unambiguous", "reason": str}),
]


class TestRequests:
    @pytest.fixture(scope="class")
    @staticmethod
    def ask(editor):
        editor.show(SUMS, inlayHints=True)
        return editor.ask

    @pytest.mark.parametrize(("method", "params", "released"), REQUESTS, ids=[r[0] for r in REQUESTS])
    def test_result(self, ask, method, params, released):
        assert_holds(ask(method, **params), released)

    @pytest.mark.parametrize(("order", "form"), [("leftmost", "T + T"), ("rightmost", "Sum + id")])
    def test_parse(self, ask, order, form):
        result = ask("cfgls/parse", sentence="id + id", derivation=order)
        assert_holds(result, {"accepted": True, "summary": str, "trees": [str], "derivation": list})
        assert form in result["derivation"]

    def test_pictures_keep_their_classes(self, ask):
        def classes(svg):
            return {
                name for node in ElementTree.fromstring(svg).iter() for name in node.get("class", "").split()
            }

        assert {"railroad", "rule", "terminal"} <= classes(ask("cfgls/ruleDiagram", position=at(0, 0))["svg"])
        assert {"tree", "rule", "terminal", "edge"} <= classes(ask("cfgls/parse", sentence="id")["trees"][0])

    def test_completion(self, ask):
        assert "Sum" in [item["label"] for item in ask("textDocument/completion", position=at(0, 9))["items"]]

    def test_semantic_tokens(self, ask):
        data = ask("textDocument/semanticTokens/full")["data"]
        assert data[:3] == [0, 0, 3]
        assert ask("textDocument/semanticTokens/range", **ALL)["data"] == data

    def test_rename(self, ask):
        [edits] = ask("textDocument/rename", **USE, newName="Term")["changes"].values()
        assert edited(SUMS, edits) == SUMS.replace("T", "Term")

    def test_formatting(self, ask):
        edits = ask("textDocument/formatting", options={"tabSize": 4, "insertSpaces": True})
        assert edited(SUMS, edits) == "Sum -> Sum + T\n     | T\nT   -> id\n"

    @pytest.mark.parametrize("method", ["ruleDiagram", "ll1Table", "parse", "ambiguity"])
    def test_a_file_that_is_not_open(self, ask, method):
        assert ask(f"cfgls/{method}", textDocument={"uri": "untitled:none"}, sentence="", **USE) is None


def test_an_ambiguity_comes_with_its_evidence(editor):
    editor.show(OPERATORS)
    released = {
        "verdict": "ambiguous",
        "reason": str,
        "sentence": str,
        "readings": [str] * 2,
        "trees": [str] * 2,
    }
    assert_holds(editor.ask("cfgls/ambiguity"), released)


@pytest.mark.parametrize(
    ("kind", "text", "where", "part"),
    [
        ("quickfix", RECURSIVE, span(0, 5, 5), FIXED),
        ("source.fixAll.cfgls", RECURSIVE, span(0, 0, 0), FIXED),
        ("refactor.inline", "S -> a T\nT -> b c\n", span(0, 7, 7), "S -> a b c\n"),
        ("refactor.extract", "S -> a b c\n", span(0, 7, 10), "-> b c\n"),
        ("refactor.rewrite", "# cfgls: parser=general\n" + RECURSIVE, span(1, 5, 5), FIXED),
    ],
)
def test_code_actions(editor, kind, text, where, part):
    editor.show(text)
    action, *_ = editor.ask(
        "textDocument/codeAction", range=where, context={"diagnostics": [], "only": [kind]}
    )
    resolved = editor.request("codeAction/resolve", action)["result"]
    assert action["kind"] == kind
    assert part in edited(text, resolved["edit"]["changes"][editor.uri])


@pytest.mark.parametrize(
    ("settings", "codes"),
    [
        (
            {"budget": 2, "python": {"path": ""}, "server": {"command": []}, "trace": {"server": "messages"}},
            BOTH,
        ),
        ({"parser": "bottom-up"}, UNUSED),
        ({"ignore": ["left-recursion"]}, UNUSED),
        ({"select": ["left-recursion"], "parser": None}, LEFT),
        ({"maxFindings": 1}, {"left-recursion", "more-findings"}),
    ],
)
def test_the_settings_of_an_editor(editor, settings, codes):
    editor.skipped = []
    assert {finding["code"] for finding in editor.show(FILES["unused.cfg"], **settings)} == codes
    assert [message for message in editor.skipped if message.get("method") == "window/showMessage"] == []


def test_inlay_hints_can_be_set_off(editor):
    """Unset, they follow the editor's own switch."""
    editor.show(SUMS, inlayHints=False)
    assert not editor.ask("textDocument/inlayHint", **ALL)
