"""A real server process, ill-treated."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from benchmarks.client import Client
from tests.judges import at_most_full
from tests.support import CFGLS

URI = "untitled:g.cfg"
DOCUMENT = {"textDocument": {"uri": URI}}
TEXT = "E -> E + T | T\nT -> id\n"
needs_proc = pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="reads Linux's /proc")


def codes(client):
    return [found["code"] for found in client.diagnostics(URI)]


@pytest.fixture
def client():
    with Client() as started:
        started.open(URI, TEXT)
        assert codes(started) == ["left-recursion"]
        yield started


def children(process):
    tasks = Path(f"/proc/{process.pid}/task").iterdir()
    return [int(child) for task in tasks for child in (task / "children").read_text().split()]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def eventually(condition):
    for _ in range(600):
        if result := condition():
            return result
        time.sleep(0.1)
    pytest.fail("it never happened")


@pytest.mark.parametrize(
    ("message", "code"),
    [
        (b"{not json", -32700),
        (b"\xff\xfe", -32700),
        (b"[1]", -32600),
        ({"id": 7}, -32600),
        ({"id": 7, "method": "no/such"}, -32601),
        ({"id": 7, "method": "textDocument/hover", "params": {"position": 3}}, -32602),
        ({"id": 7, "method": "cfgls/parse", "params": []}, -32602),
    ],
)
def test_a_malformed_request_gets_an_error(client, message, code):
    client.send(message)
    assert client.wait(lambda answer: "error" in answer)["error"]["code"] == code
    assert client.request("textDocument/documentSymbol", DOCUMENT)["result"]


@pytest.mark.parametrize("uri", [URI, "file:///never/opened.cfg"])
def test_unknown_documents_and_positions_out_of_range(client, uri):
    far = {"line": 900, "character": 900}
    params = {
        "textDocument": {"uri": uri},
        "position": far,
        "range": {"start": far, "end": {"line": 0, "character": 99}},
    }
    params |= {"context": {"diagnostics": [], "includeDeclaration": True, "triggerKind": 1}, "newName": "X"}
    params |= {"options": {"tabSize": 2, "insertSpaces": True}, "sentence": "id"}
    methods = (
        "hover definition references documentHighlight completion prepareRename rename codeAction codeLens"
    )
    methods += " inlayHint formatting foldingRange documentSymbol semanticTokens/full semanticTokens/range"
    own = [f"cfgls/{name}" for name in ("ruleDiagram", "ll1Table", "parse", "ambiguity")]
    for method in [f"textDocument/{name}" for name in methods.split()] + own:
        assert "result" in client.request(method, params), method
    client.notify(
        "textDocument/didChange", {"textDocument": {"uri": "file:///no", "version": 2}, "contentChanges": []}
    )
    client.notify("textDocument/didChange", {"nonsense": True})
    client.change(URI, 900, 5, 900, "U -> u")
    assert codes(client) == ["left-recursion", "unreachable-rule"]


def test_a_cancelled_request_gets_one_answer(client):
    client.change(URI, 0, 0, 0, "S -> S S | E | ε\n")
    client.send({"id": "slow", "method": "cfgls/parse", "params": DOCUMENT | {"sentence": "id " * 400}})
    client.notify("$/cancelRequest", {"id": "slow"})
    client.notify("$/cancelRequest", {"id": "never sent"})
    assert client.wait(lambda answer: answer.get("id") == "slow")["error"]["code"] == -32800
    assert client.request("textDocument/documentSymbol", DOCUMENT)["result"]


def test_a_burst_of_edits(client):
    for number in range(1000):
        client.change(URI, 1, 7, 7, f" | t{number}")
    client.change(URI, 0, 5, 6, "T")
    assert codes(client) == ["common-prefix"]
    assert len(client.request("textDocument/semanticTokens/full", DOCUMENT)["result"]["data"]) == 5 * 2010


def test_a_failing_check_is_logged_and_the_others_arrive():
    program = (
        "from cfgls.checks import catalog; from cfgls.lsp.main import serve;"
        "catalog.STRUCTURAL[lambda context: print('noise') or 1 / 0] = (catalog.CODES['cycle'],); serve()"
    )
    with Client([sys.executable, "-c", program], stderr=subprocess.DEVNULL) as client:
        client.open(URI, TEXT)
        assert codes(client) == ["left-recursion"]
        assert any("ZeroDivisionError" in message["params"].get("message", "") for message in client.skipped)


@needs_proc
def test_memory_is_flat_over_ten_thousand_edits(client):
    def megabytes_after(edits):
        for number in range(edits // 2):
            client.change(URI, 1, 7, 7, f" | T x{number:05}")
            client.diagnostics(URI)
            client.change(URI, 1, 7, 18, "")
            client.diagnostics(URI)
        return (
            int(Path(f"/proc/{client.process.pid}/statm").read_text().split()[1])
            * os.sysconf("SC_PAGE_SIZE")
            / 2**20
        )

    warm = megabytes_after(2000)
    assert megabytes_after(at_most_full(10_000)) - warm < 4


@needs_proc
def test_a_dead_search_process_is_replaced(client):
    (worker,) = eventually(lambda: children(client.process))
    os.kill(worker, signal.SIGKILL)
    eventually(lambda: not is_running(worker))
    client.change(URI, 1, 7, 7, " | id")
    client.diagnostics(URI)
    assert any("For example" in found["message"] for found in client.diagnostics(URI))


@needs_proc
@pytest.mark.parametrize(("ending", "status"), [("exit", 0), ("end of input", 1), ("kill", -signal.SIGKILL)])
def test_no_process_is_left_behind(client, ending, status):
    (worker,) = eventually(lambda: children(client.process))
    if ending == "exit":
        client.request("shutdown", None)
        client.notify("exit", None)
    elif ending == "kill":
        client.process.kill()
    else:
        client.process.stdin.close()
    assert client.process.wait(60) == status
    eventually(lambda: not is_running(worker))


def test_the_server_ends_when_the_editor_dies():
    editor = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    with Client([*CFGLS, "serve"], process_id=editor.pid) as client:
        editor.kill()
        editor.wait()
        assert client.process.wait(60) == 1


def test_a_fix_writes_nothing_that_the_files_encoding_lacks(client, tmp_path):
    path = tmp_path / "g.cfg"
    path.write_bytes("E -> E + é | é\n".encode("cp1252"))
    client.open(path.as_uri(), "E -> E + é | é\n")
    start = {"line": 0, "character": 5}
    params = {
        "textDocument": {"uri": path.as_uri()},
        "range": {"start": start, "end": start},
        "context": {"diagnostics": []},
    }
    (edit,) = client.request("textDocument/codeAction", params)["result"][0]["edit"]["changes"][path.as_uri()]
    assert edit["newText"] == "E -> é E'\nE' -> + é E' | epsilon"


def test_the_panels_requests():
    with Client(options={"notifyAnalyzed": True}) as client:
        client.open(URI, "E -> E '<b>' E | 'id'\n")
        client.wait(lambda message: message.get("method") == "cfgls/analyzed")
        params = DOCUMENT | {
            "position": {"line": 0, "character": 0},
            "sentence": "id <b> id",
            "text": "[a]\nb = 1\n",
        }
        verdict, diagram, table, parsed, kind = (
            client.request(f"cfgls/{name}", params)["result"]
            for name in ("ambiguity", "ruleDiagram", "ll1Table", "parse", "classify")
        )
    assert (verdict["verdict"], parsed["summary"], kind) == (
        "ambiguous",
        "Accepted, with 1 parse tree",
        {"grammar": False},
    )
    assert table["rows"] == [{"rule": "E", "cells": {"'id'": ["E '<b>' E", "'id'"]}}]
    for svg in [*verdict["trees"], diagram["svg"], *parsed["trees"]]:
        assert "&lt;b" in svg
        assert "<b>" not in svg
