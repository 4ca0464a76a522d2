"""A tool's own parser behind the panel and the menu, in a real server."""

import pytest

from benchmarks.client import Client

LARK = 'start: e\ne: e "+" e | N\nN: /[0-9]+/\n%ignore /\\s+/\n'
ANTLR = "grammar G;\ns: e EOF;\ne: e '+' e | N;\nN: [0-9]+;\nSPACE: [ \\n] -> skip;\n"
# Past this size a parser is built in the helper process.
PADDING = "// " + "x" * 6000 + "\n"


def ask(client, method, uri, **params):
    return client.request(method, {"textDocument": {"uri": uri}, **params})["result"]


@pytest.mark.parametrize(("name", "text"), [("g.lark", LARK), ("G.g4", ANTLR), ("G.g4", ANTLR + PADDING)])
def test_the_box_takes_real_text_and_the_examples_are_such(tmp_path, name, text):
    with Client() as client:
        client.open(uri := (tmp_path / name).as_uri(), text)
        accepted = ask(client, "cfgls/parse", uri, sentence="12 +\n3+4")
        assert (accepted["accepted"], len(accepted["trees"]), len(accepted["derivations"])) == (True, 1, 1)
        rejected = ask(client, "cfgls/parse", uri, sentence="12 +\n+")
        assert (rejected["accepted"], rejected["line"], rejected["column"]) == (False, 2, 1)
        assert (
            ask(client, "cfgls/trace", uri, sentence="12+3", kind="lalr1")["moves"][-1]["action"] == "accept"
        )
        assert ask(client, "cfgls/sentences", uri)["sentences"][1].count("+") == 1


@pytest.mark.parametrize("padding", ["", PADDING])
@pytest.mark.parametrize(("name", "text"), [("g.lark", LARK), ("g.y", "%%\ne: e '+' e | 'n';\n")])
def test_the_menu_says_what_a_fix_regroups(tmp_path, name, text, padding):
    with Client() as client:
        client.open(uri := (tmp_path / name).as_uri(), text + padding)
        at = {"line": 1, "character": 4}
        menu = ask(
            client,
            "textDocument/codeAction",
            uri,
            range={"start": at, "end": at},
            context={"diagnostics": []},
        )
        assert " becomes `[" in menu[0]["title"]
        assert not menu[0]["isPreferred"]
