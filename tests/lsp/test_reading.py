"""A keystroke keeps the reading, and a pause reconsiders it."""

import pytest

from benchmarks.client import Client

URI = "untitled:g.cfg"
DOCUMENT = {"textDocument": {"uri": URI}}
START = {"start": {"line": 0, "character": 5}, "end": {"line": 0, "character": 5}}


@pytest.fixture
def client():
    with Client(options={"notifyAnalyzed": True}) as started:
        yield started


def codes(client):
    return sorted(found["code"] for found in client.diagnostics(URI))


def analyzed(client):
    version = {"uri": URI, "version": client.versions[URI]}
    client.wait(lambda message: message.get("method") == "cfgls/analyzed" and message["params"] == version)


def test_the_reading_changes_only_after_the_pause(client):
    client.open(URI, "E -> E + x\n")
    analyzed(client)
    client.change(URI, 0, 10, 10, " / x")
    assert codes(client) == ["unproductive-rule"]
    assert codes(client) == ["left-recursion"]


def test_a_doubt_follows_the_pause_and_moves_with_the_text(client):
    client.open(URI, "E -> E '+' | 'x'\n")
    analyzed(client)
    client.change(URI, 0, 16, 16, " % ','")
    assert codes(client) == ["left-recursion"]
    assert codes(client) == ["left-recursion", "notation"]
    client.change(URI, 0, 4, 4, "  ")
    (doubt,) = (found for found in client.diagnostics(URI) if found["code"] == "notation")
    assert doubt["range"]["start"]["character"] == 19


def test_no_edit_goes_by_a_reading_that_was_only_kept(client):
    client.open(URI, "E -> E '+' | 'x'\n")
    analyzed(client)
    client.change(URI, 0, 16, 16, " % ','")
    params = DOCUMENT | {"range": START, "context": {"diagnostics": []}}
    titles = [action["title"] for action in client.request("textDocument/codeAction", params)["result"]]
    titles = [title for title in titles if not title.startswith(("Ignore here", "My parser"))]
    assert titles == ["Keep this reading: `%` is a terminal"]


@pytest.mark.parametrize(
    ("text", "caveat"),
    [
        ("S -> 'a' % ','\n", "the reading of `S` is in doubt"),
        ("S -> a S\n", "the grammar derives no sentence"),
    ],
)
def test_the_lens_and_the_panel_say_what_they_rest_on(client, text, caveat):
    client.open(URI, text)
    analyzed(client)
    (lens,) = client.request("textDocument/codeLens", DOCUMENT)["result"]
    assert caveat in lens["command"]["title"]
    assert "unambiguous" not in lens["command"]["title"]
    assert client.request("cfgls/ll1Table", DOCUMENT)["result"]["caveat"] == caveat
    assert caveat in client.request("cfgls/ambiguity", DOCUMENT)["result"]["reason"]
