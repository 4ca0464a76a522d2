"""Grammars typed key by key, with a pause after each word."""

import pytest

from benchmarks.client import Client
from cfgls.analysis.budget import Budget
from cfgls.features.diagnosis import diagnose
from cfgls.features.reports import reports
from cfgls.syntax.reader import read
from cfgls.workspace.snapshot import Snapshot
from tests.corpus import ROOT
from tests.judges import at_most_full
from tests.support import DATA

URI = "untitled:g.cfg"
DOCUMENT = {"textDocument": {"uri": URI}}
INFORMATION = 3
FILES = sorted([*(DATA / "textbook").glob("*.cfg"), *(ROOT / "grammars").iterdir()])


class Typist:
    def __init__(self, client, text="", uri=URI):
        self.client, self.text, self.uri = client, text, uri
        client.open(uri, text)

    def keys(self, keys):
        """Gives the first publication after the last key."""
        for key in keys:
            lines = self.text.split("\n")
            self.client.change(self.uri, len(lines) - 1, len(lines[-1]), len(lines[-1]), key)
            self.text += key
        return self.client.diagnostics(self.uri)

    def pause(self, shown):
        """What is on the screen once the search has ended."""
        version = {"uri": self.uri, "version": self.client.versions[self.uri]}
        publications = [shown]

        def has_ended(message):
            if message.get("method") == "textDocument/publishDiagnostics":
                publications.append(message["params"]["diagnostics"])
            return message.get("method") == "cfgls/analyzed" and message["params"] == version

        self.client.wait(has_ended)
        return publications[-1]

    def type(self, keys):
        return self.pause(self.keys(keys))

    def colours(self, lines):
        """The place and the kind of each token in the first lines, but for rule or terminal."""
        answer = self.client.request("textDocument/semanticTokens/full", {"textDocument": {"uri": self.uri}})
        data = answer["result"]["data"] if answer["result"] else []
        legend = self.client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
        tokens, line, column = [], 0, 0
        for down, right, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, right + (0 if down else column)
            is_notation = legend[kind] in ("operator", "comment", "keyword")
            tokens.append((line, column, length, legend[kind] if is_notation else "symbol"))
        return [token for token in tokens if token[0] < lines]


@pytest.fixture
def client():
    with Client(options={"notifyAnalyzed": True}) as started:
        yield started


def summary(shown):
    return sorted((found["range"]["start"]["line"], found["code"]) for found in shown)


def words_of(text):
    word = ""
    for key in text:
        if key.isspace() and word.strip():
            yield word
            word = ""
        word += key
        if key == "\n":
            yield word
            word = ""


def claims(text, name):
    """What is true of a text: (line, code) of each finding of `cfgls check`."""
    taken = Snapshot(read(text, path=name))
    shown = reports(taken, diagnose(taken, Budget(5)).findings, titles=False)
    return {(text.count("\n", 0, report.span.start), report.code) for report in shown}


@pytest.mark.parametrize("path", FILES[:: len(FILES) // at_most_full(len(FILES))], ids=lambda path: path.name)
def test_no_finished_line_changes_its_reading_and_no_finding_on_it_is_false(client, path):
    text = path.read_text(encoding="utf-8")
    typist, readings = Typist(client, uri=f"untitled:{path.name}"), []
    # The author's own notation, so that the judge cannot share a misreading.
    pins = " ".join(map("=".join, read(text, path=path.name).format.pins().items()))
    for word in words_of(text):
        shown = typist.type(word)
        finished = typist.text.count("\n")
        readings.append((finished, typist.colours(finished)))
        true = claims(
            f"{typist.text}\n\n# cfgls: {pins}\n" if path.suffix == ".cfg" else typist.text, path.name
        )
        assert {claim for claim in summary(shown) if claim[0] < finished} <= true, typist.text
    assert set(summary(shown)) == claims(text, path.name)
    for finished, colours in readings:
        assert colours == typist.colours(finished)


def test_an_unfinished_rule_gets_one_note_and_those_that_lead_to_it_none(client):
    typist = Typist(client)
    assert summary(typist.type("E -> E + T | T\n")) == [(0, "left-recursion")]
    for keys, line in [("T -> T * F", 1), (" | F\nF -> ( E", 2)]:
        shown = typist.type(keys)
        (note,) = (found for found in shown if found["range"]["start"]["line"] == line)
        assert (note["code"], note["severity"]) == ("unproductive-rule", INFORMATION)
        assert {found["code"] for found in shown if found is not note} == {"left-recursion"}
    assert summary(typist.type(" ) | id")) == [(0, "left-recursion"), (1, "left-recursion")]


def test_a_rule_that_ends_in_its_arrow_is_not_yet_empty(client):
    typist = Typist(client)
    assert typist.type("S -> A S b | c\n") == []
    assert typist.type("A ->") == []
    assert (0, "hidden-left-recursion") in summary(typist.type(" ε"))


def test_saving_finishes_the_rule(client):
    typist = Typist(client)
    typist.type("S -> a T | b\n")
    assert [found["severity"] for found in typist.type("T -> c T")] == [INFORMATION]
    client.notify("textDocument/didSave", DOCUMENT)
    assert [found["severity"] for found in typist.pause([])] == [2]


def test_the_rule_being_typed_does_not_change_how_the_others_are_read(client):
    typist = Typist(client, "s : a t | b ;\n")
    typist.pause([])
    before = typist.colours(1)
    for keys in ["t : c", "\n", "  | d", " ;"]:
        typist.type(keys)
        assert typist.colours(1) == before
    assert read("s : a t | b ;\nt : c").rules.rules["s"].alternatives[-1] == ("b", ";")


def test_findings_of_the_search_stay_up_while_another_rule_is_edited(client):
    typist = Typist(client, "# cfgls: parser=general\nS -> A B | T\nA -> a | a b\nB -> c | b c\nT -> x")
    searched = typist.pause([])
    assert summary(searched) == [(2, "ambiguity")]
    assert typist.keys(" y") == searched
    client.change(URI, 1, 0, 0, "\n")
    assert summary(client.diagnostics(URI)) == [(3, "ambiguity")]
    client.change(URI, 3, 8, 8, " z")
    assert client.diagnostics(URI) == []
