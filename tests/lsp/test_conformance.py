"""What the protocol and the editors rely on."""

from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from benchmarks.client import LITERALS, Client

URI = "untitled:g.cfg"
DOCUMENT = {"textDocument": {"uri": URI}}
TEXT = "E -> E + T | T\nT -> id\n"
START = {"line": 0, "character": 0}
AT_START = {"range": {"start": START, "end": START}, "context": {"diagnostics": []}}
LINK = "[x](command:workbench.action.quit)"


def sent(client, method):
    def wanted(message):
        return message.get("method") == method

    return next(filter(wanted, client.skipped), None) or client.wait(wanted, timeout=20)


def test_a_users_text_makes_no_link_in_a_notification(tmp_path):
    (tmp_path / "cfgls.toml").write_text(f'parser = "{LINK}"')
    uri = (tmp_path / "g.cfg").as_uri()
    with Client() as client:
        client.open(uri, TEXT)
        shown = sent(client, "window/showMessage")["params"]["message"]
        params = {"textDocument": {"uri": uri}, "position": START, "newName": LINK}
        refused = client.request("textDocument/rename", params)["error"]["message"]
    assert "command:workbench" in shown
    assert "](" not in shown + refused


@pytest.mark.parametrize("name", ["hw #2", "C#", "100%25", "why?"])
def test_workspace_symbols_in_folders_with_marks_in_their_names(tmp_path, name):
    (tmp_path / name).mkdir()
    (tmp_path / name / "g.cfg").write_text(TEXT)
    folders = [{"uri": (tmp_path / name).as_uri(), "name": name}]
    with Client(initialize=False) as client:
        client.request("initialize", {"processId": None, "capabilities": {}, "workspaceFolders": folders})
        found = client.request("workspace/symbol", {"query": "T"})["result"]
    assert [symbol["location"]["uri"] for symbol in found] == [(tmp_path / name / "g.cfg").as_uri()]


def test_a_large_file_gets_all_its_tokens_once_typing_pauses():
    count = 3000
    text = "".join(f"R{n} -> '{'x' * 100}' R{n + 1}\n" for n in range(count))
    with Client() as client:
        client.open(URI, text)
        client.send({"id": "early", "method": "textDocument/semanticTokens/full", "params": DOCUMENT})
        client.request("textDocument/hover", DOCUMENT | {"position": START})
        client.change(URI, 0, 0, 0, " ")
        assert client.wait(lambda message: message.get("id") == "early")["error"]["code"] == -32801
        assert (
            len(client.request("textDocument/semanticTokens/full", DOCUMENT)["result"]["data"]) == 20 * count
        )


def test_the_lens_is_refreshed_after_a_change_of_settings():
    with Client(
        capabilities={"workspace": {"codeLens": {"refreshSupport": True}}}, options={"notifyAnalyzed": True}
    ) as client:
        client.open(URI, TEXT)
        sent(client, "cfgls/analyzed")
        assert client.request("textDocument/codeLens", DOCUMENT)["result"]
        client.skipped = []
        client.notify("workspace/didChangeConfiguration", {"settings": {"cfgls": {"budget": 9}}})
        assert sent(client, "workspace/codeLens/refresh")


def test_unknown_values_of_enumerations_are_let_through():
    hover = {"contentFormat": ["asciidoc", "markdown"]}
    text = {"hover": hover, "documentSymbol": {"symbolKind": {"valueSet": [1, 99]}}}
    workspace = {"workspaceEdit": {"failureHandling": "retry", "resourceOperations": ["copy"]}}
    with Client(capabilities={"textDocument": text, "workspace": workspace}) as client:
        client.open(URI, TEXT)
        found = client.request("textDocument/hover", DOCUMENT | {"position": START})["result"]
    assert found["contents"]["value"].startswith("```cfgrammar\n")


def test_nothing_is_served_before_initialize_and_that_comes_once():
    params = {"processId": None, "capabilities": {}}
    with Client(initialize=False) as client:
        client.open(URI, TEXT)
        for method in ("textDocument/documentSymbol", "cfgls/ambiguity", "shutdown"):
            assert client.request(method, DOCUMENT)["error"]["code"] == -32002
        assert client.request("initialize", params)["result"]
        assert client.request("initialize", params)["error"]["code"] == -32600
        assert client.request("textDocument/documentSymbol", DOCUMENT)["result"] is None


def test_a_client_without_literals_gets_commands():
    with Client(capabilities={"workspace": {"applyEdit": True}}) as client:
        client.open(URI, TEXT)
        command, *_ = client.request("textDocument/codeAction", DOCUMENT | AT_START)["result"]
        assert command.keys() == {"title", "command", "arguments"}
        assert command["command"] in client.capabilities["executeCommandProvider"]["commands"]
        del command["title"]
        assert client.request("workspace/executeCommand", command)["result"] is None
        edits = sent(client, "workspace/applyEdit")["params"]["edit"]["changes"][URI]
    assert "E' -> + T E' | ε" in "".join(edit["newText"] for edit in edits)


def test_a_client_that_can_apply_nothing_is_offered_nothing():
    with Client(capabilities={}) as client:
        client.open(URI, TEXT)
        assert client.request("textDocument/codeAction", DOCUMENT | AT_START)["result"] == []


def test_a_code_links_to_its_page_on_disk():
    with Client(
        capabilities={"textDocument": {"publishDiagnostics": {"codeDescriptionSupport": True}}}
    ) as client:
        client.open(URI, TEXT)
        (found,) = client.diagnostics(URI)
    link = urlparse(found["codeDescription"]["href"])
    assert link.scheme == "file"
    assert Path(unquote(link.path)).read_text("utf-8").startswith("## left-recursion\n")


@pytest.mark.parametrize(("codec", "empty"), [("latin-1", "epsilon"), ("utf-8", "ε")])
def test_mixed_bytes_get_a_fix_in_the_encoding_that_the_editor_took(tmp_path, codec, empty):
    data = b"# caf\xe9\n" + "# → → é é\n".encode() + TEXT.encode()
    (tmp_path / "g.cfg").write_bytes(data)
    uri, at = (tmp_path / "g.cfg").as_uri(), {"line": 2, "character": 0}
    with Client(capabilities=LITERALS) as client:
        client.open(uri, data.decode(codec, "replace"))
        params = AT_START | {"textDocument": {"uri": uri}, "range": {"start": at, "end": at}}
        edits = client.request("textDocument/codeAction", params)["result"][0]["edit"]["changes"][uri]
    assert "".join(edit["newText"] for edit in edits).rstrip().endswith(f"| {empty}")


@pytest.mark.parametrize("head", ["Term", "T'", "<long name>"])
def test_a_name_is_no_error_until_typing_moves_on(head):
    def errors():
        return [found["code"] for found in client.diagnostics(URI) if found["severity"] == 1]

    with Client() as client:
        client.open(URI, "S -> a S | b\n")
        for column, key in enumerate(f"{head} -"):
            client.change(URI, 1, column, column, key)
            assert errors() == [], column
        client.change(URI, 0, 12, 12, " c")
        assert errors() == ["syntax-error"]
