"""LR tables, traces, example sentences, steps and whole rewrites, over the protocol."""

from pathlib import Path
from stat import S_IWRITE

import pytest
from pygls.uris import to_fs_path

from benchmarks.client import LITERALS, Client
from cfgls.syntax.text.lines import Lines

URI = "untitled:g.cfg"
DOCUMENT = {"textDocument": {"uri": URI}}
INVALID_PARAMS = -32602
BOTTOM_UP = "# cfgls: parser=bottom-up\n"
EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
DANGLING = "S -> if c S | if c S else S | x\n"
SUMS = "E -> E + T | T\nT -> id\n"
ROWS = BOTTOM_UP + (Path(__file__).parents[1] / "data/repairs/trailing-separator.cfg").read_text("utf-8")
REQUESTS = ["lrTable", "trace", "sentences", "parser"]


@pytest.fixture(scope="module")
def server():
    with Client(capabilities=LITERALS | {"window": {"showDocument": {"support": True}}}) as started:
        yield started


@pytest.fixture
def client(server):
    yield server
    server.notify("textDocument/didClose", DOCUMENT)
    # Whatever was still on its way is not the next test's.
    ask(server, "parser")
    server.skipped.clear()


def ask(client, name, **params):
    return client.request(f"cfgls/{name}", DOCUMENT | params)["result"]


def finding(client, code):
    while True:
        for found in client.diagnostics(URI):
            if found["code"] == code:
                return found


def actions(client, found, **context):
    params = DOCUMENT | {"range": found["range"], "context": {"diagnostics": [found], **context}}
    return {action["title"]: action for action in client.request("textDocument/codeAction", params)["result"]}


def applied(text, action):
    starts = Lines(text).start_of
    spans = [
        ([starts(at["line"]) + at["character"] for at in (own["range"]["start"], own["range"]["end"])], own)
        for own in action["edit"]["changes"][URI]
    ]
    for (start, end), edit in sorted(spans, key=lambda span: span[0], reverse=True):
        text = text[:start] + edit["newText"] + text[end:]
    return text


def sent(client, method):
    ask(client, "parser")
    return [message["params"] for message in client.skipped if message.get("method") == method]


def test_the_table_is_the_textbooks(client):
    client.open(URI, EXPRESSIONS)
    table = ask(client, "lrTable", kind="slr1")
    assert (table["name"], len(table["states"]), table["moreStates"]) == ("SLR(1)", 12, 0)
    assert (table["terminals"], table["nonterminals"]) == (["+", "*", "(", ")", "id", "$"], ["E", "T", "F"])
    assert table["productions"][1] == "E -> T"
    assert table["states"][2]["brief"] == {"+": ["r2"], "*": ["s7"], ")": ["r2"], "$": ["r2"]}
    opened = table["states"][4]
    assert (opened["items"][: opened["kernel"]], len(opened["items"])) == (["F -> ( • E )"], 7)
    assert opened["gotos"] == {"E": 8, "T": 2, "F": 3}
    assert table["svg"].startswith("<svg")


@pytest.mark.parametrize(
    ("kind", "states", "conflicts"), [("lr0", 12, 2), ("lalr1", 12, 0), ("lr1", 22, 0), (None, 12, 0)]
)
def test_each_kind_has_its_own_table(client, kind, states, conflicts):
    client.open(URI, EXPRESSIONS)
    table = ask(client, "lrTable", kind=kind)
    assert (table["kind"], len(table["states"])) == (kind or "lalr1", states)
    assert table["conflicts"] == {"shift_reduce": conflicts, "reduce_reduce": 0}


def test_a_conflict_has_both_actions(client):
    client.open(URI, DANGLING)
    assert ask(client, "lrTable")["states"][5]["actions"]["else"] == ["shift 6", "reduce S -> if c S"]


def test_a_large_table_is_cut_and_not_drawn(client):
    client.open(URI, f"S -> {' | '.join(f'word{n} S S S' for n in range(40))} | x\n")
    table = ask(client, "lrTable")
    assert (len(table["states"]), table["moreStates"], table["svg"]) == (150, 13, None)


def test_a_missing_table_says_why(client):
    client.open(URI, "S -> a S\n")
    assert ask(client, "lrTable")["unavailable"] == "the grammar derives no sentence, so it has no LR table"


def test_the_drawing_escapes_the_grammar(client):
    client.open(URI, 'S -> "<b>"\n')
    assert "&lt;b&gt;" in ask(client, "lrTable")["svg"]


@pytest.mark.parametrize("name", ["lrTable", "trace", "sentences"])
def test_an_answer_says_what_it_rests_on(client, name):
    client.open(URI, "S -> 'a' % ','\n")
    assert ask(client, name, sentence="a")["caveat"] == "the reading of `S` is in doubt"


@pytest.mark.parametrize(
    ("comment", "parser", "kind"),
    [
        ("", "top-down", "ll1"),
        (BOTTOM_UP, "bottom-up", "lalr1"),
        ("# cfgls: parser=general\n", "general", "ll1"),
    ],
)
def test_the_trace_follows_the_parser(client, comment, parser, kind):
    client.open(URI, comment + "S -> a S | b\n")
    assert ask(client, "parser") == {"parser": parser}
    trace = ask(client, "trace", sentence="a b")
    assert (trace["kind"], trace["moves"][-1]["action"], trace["isCut"]) == (kind, "accept", False)


@pytest.mark.parametrize(
    ("kind", "sentence", "last"),
    [
        ("slr1", "id * id", {"stack": [0, 1], "symbols": ["E"], "input": ["$"], "action": "accept"}),
        (
            "slr1",
            "",
            {"stack": [0], "symbols": [], "input": ["$"], "action": "error: no action on $, only on ( id"},
        ),
        (
            "ll1",
            "id",
            {
                "stack": ["$", "E"],
                "input": ["id", "$"],
                "action": "error: conflict between E -> E + T and E -> T",
            },
        ),
    ],
)
def test_a_trace_ends_with_its_outcome(client, kind, sentence, last):
    client.open(URI, EXPRESSIONS)
    assert ask(client, "trace", sentence=sentence, kind=kind)["moves"][-1] == last


def test_a_long_trace_is_cut(client):
    client.open(URI, "S -> a S | b\n")
    trace = ask(client, "trace", sentence="a " * 200 + "b")
    assert (len(trace["moves"]), trace["isCut"]) == (300, True)


def test_a_finite_language_is_listed_whole(client):
    client.open(URI, "S -> 'a' 'b' | ε\n")
    examples = ask(client, "sentences")
    assert (examples["sentences"], examples["complete"]) == (["ε", "a b"], True)


@pytest.mark.parametrize("text", [EXPRESSIONS, "S -> '(' S ')' S | ε\n", "S -> 'a b' S | [0-9]\n"])
def test_each_example_is_accepted_as_it_is_written(client, text):
    client.open(URI, text)
    examples = ask(client, "sentences")
    assert (len(examples["sentences"]), examples["complete"]) == (20, False)
    assert all(ask(client, "parse", sentence=sentence)["accepted"] for sentence in examples["sentences"])


@pytest.mark.parametrize("name", REQUESTS)
def test_a_file_that_is_not_open_gets_null(client, name):
    assert ask(client, name, sentence="a") is None


@pytest.mark.parametrize(
    ("name", "params"),
    [
        ("lrTable", DOCUMENT | {"kind": "ll1"}),
        ("trace", DOCUMENT | {"sentence": "a", "kind": ["lr0"]}),
        ("trace", DOCUMENT),
        *[(name, {"sentence": "a"}) for name in REQUESTS],
    ],
)
def test_bad_parameters_are_refused(client, name, params):
    client.open(URI, SUMS)
    assert client.request(f"cfgls/{name}", params)["error"]["code"] == INVALID_PARAMS


def steps_command(client):
    client.open(URI, SUMS)
    action = actions(client, finding(client, "left-recursion"))["Show the steps for left-recursion in `E`"]
    assert (action["kind"], action["command"]["command"]) == ("cfgls.steps", "cfgls.showSteps")
    return {key: action["command"][key] for key in ("command", "arguments")}


def test_the_steps_are_shown_as_a_read_only_file(client):
    client.request("workspace/executeCommand", steps_command(client))
    (shown,) = sent(client, "window/showDocument")
    path = Path(to_fs_path(shown["uri"]))
    # Both editors know the page by this.
    assert path.match("cfgls/steps/steps-*.txt")
    assert "1. Eliminate left recursion" in path.read_text("utf-8")
    assert not path.stat().st_mode & S_IWRITE


def test_no_steps_are_shown_for_a_text_that_has_changed(client):
    command = steps_command(client)
    client.change(URI, 1, 7, 7, " | n")
    client.request("workspace/executeCommand", command)
    assert not sent(client, "window/showDocument")
    assert "The text has changed" in sent(client, "window/showMessage")[-1]["message"]


def test_no_steps_are_offered_to_a_client_that_cannot_show_them():
    with Client() as client:
        client.open(URI, SUMS)
        assert not [title for title in actions(client, finding(client, "left-recursion")) if "steps" in title]


@pytest.mark.parametrize(("only", "kind"), [([], "quickfix"), (["source"], "source.rewrite.cfgls")])
def test_the_rewrite_towards_ll1(client, only, kind):
    client.open(URI, SUMS)
    action = actions(client, finding(client, "left-recursion"), only=only)[
        "Rewrite the grammar towards LL(1)"
    ]
    assert (action["kind"], applied(SUMS, action)) == (kind, "E -> T E'\nE' -> + T E' | ε\nT -> id\n")


@pytest.mark.parametrize(
    ("title", "only"),
    [
        ("Move the `sep` after `some` into the list", []),
        ("Rewrite the grammar towards LALR(1)", []),
        ("Rewrite the grammar towards LALR(1)", ["source.rewrite.cfgls"]),
    ],
)
def test_an_lr_conflict_is_cured(client, title, only):
    client.open(URI, ROWS)
    # Asked for by its kind, a fix gets the whole budget.
    action = actions(client, finding(client, "lr-conflict"), only=only or ["quickfix"])[title]
    client.open(URI, applied(ROWS, action))
    assert ask(client, "lrTable")["conflicts"] == {"shift_reduce": 0, "reduce_reduce": 0}
