"""A real server process, as VS Code, Neovim and a client that can do little see it."""

import asyncio
import re
import shutil
import tempfile
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from tests.support import CFGLS
from tests.textbook import TEXTBOOK, assert_expected

pytestmark = pytest.mark.asyncio(loop_scope="module")
EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
TITLES = (
    "Eliminate left recursion",
    "Left-factor",
    "Resolve dangling else",
    "Add precedence levels",
    "Rewrite",
)


class Editor:
    """Keeps its own copy of the text, and converts positions without the server's code."""

    def __init__(self, client, encoding, folder):
        self.client, self.folder = client, folder
        self.codec, self.unit = {
            "utf-8": ("utf-8", 1),
            "utf-16": ("utf-16-le", 2),
            "utf-32": ("utf-32-le", 4),
        }[encoding]
        self.uri = (folder / "g.cfg").as_uri()
        self.document = types.TextDocumentIdentifier(self.uri)
        self.text, self.version = "", 0

    def position(self, offset):
        lines = re.split(r"\r\n|\r|\n", self.text[:offset])
        return types.Position(len(lines) - 1, len(lines[-1].encode(self.codec)) // self.unit)

    def offset(self, position):
        return max(offset for offset in range(len(self.text) + 1) if self.position(offset) == position)

    def at(self, needle):
        return {"text_document": self.document, "position": self.position(self.text.index(needle))}

    def covered(self, where):
        return self.text[self.offset(where.start) : self.offset(where.end)]

    async def published(self, wanted=lambda found: True):
        async with asyncio.timeout(60):
            while True:
                params = await self.client.publications.get()
                if (params.uri, params.version) == (self.uri, self.version) and wanted(params.diagnostics):
                    return list(params.diagnostics)

    async def open(self, text):
        self.text, self.version = text, self.version + 1
        item = types.TextDocumentItem(self.uri, "cfgrammar", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return await self.published()

    async def change(self, edits):
        changes = []
        for edit in reversed(edits):
            changes.append(types.TextDocumentContentChangePartial(edit.range, edit.new_text))
            self.text = (
                self.text[: self.offset(edit.range.start)]
                + edit.new_text
                + self.text[self.offset(edit.range.end) :]
            )
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, changes))
        return await self.published()

    async def type(self, offset, text):
        return await self.change(
            [types.TextEdit(types.Range(self.position(offset), self.position(offset)), text)]
        )

    async def actions(self, where, only=None):
        params = types.CodeActionParams(self.document, where, types.CodeActionContext([], only))
        return await self.client.text_document_code_action_async(params)

    async def apply(self, edit):
        if edit.changes:
            return await self.change(edit.changes[self.uri])
        (change,) = edit.document_changes
        assert change.text_document.version == self.version
        return await self.change(change.edits)

    async def run(self, action):
        return await self.apply(
            (action if action.edit else await self.client.code_action_resolve_async(action)).edit
        )


def recording_client():
    client = LanguageClient()
    client.publications = asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(
        lambda params: client.publications.put_nowait(params)
    )
    client.feature(types.WINDOW_SHOW_MESSAGE)(lambda params: client.messages.append(params))
    client.feature(types.WORKSPACE_CONFIGURATION)(lambda params: [None])
    client.feature(types.WORKSPACE_CODE_LENS_REFRESH)(lambda *params: None)
    client.feature(types.WORKSPACE_INLAY_HINT_REFRESH)(lambda *params: None)
    return client


@pytest_lsp.fixture(
    config=ClientServerConfig([*CFGLS, "serve", "--stdio"], client_factory=recording_client),
    params=["visual-studio-code", "neovim", "minimal"],
    # Starting a server takes longer than most of these tests.
    scope="module",
    loop_scope="module",
)
async def client(request, lsp_client: LanguageClient, tmp_path_factory):
    literals = types.ClientCodeActionLiteralOptions(types.ClientCodeActionKindOptions([]))
    few = types.ClientCapabilities(
        general=types.GeneralClientCapabilities(position_encodings=["utf-32"]),
        text_document=types.TextDocumentClientCapabilities(
            code_action=types.CodeActionClientCapabilities(code_action_literal_support=literals)
        ),
    )
    capabilities = few if request.param == "minimal" else client_capabilities(request.param)
    lsp_client.root = tmp_path_factory.mktemp("workspace")
    answer = await lsp_client.initialize_session(
        types.InitializeParams(capabilities, root_uri=lsp_client.root.as_uri())
    )
    assert answer.capabilities.code_action_provider.resolve_provider
    lsp_client.encoding = answer.capabilities.position_encoding
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def editor(client):
    folder = Path(tempfile.mkdtemp(dir=client.root))
    opened = Editor(client, client.encoding, folder)
    yield opened
    client.text_document_did_close(types.DidCloseTextDocumentParams(opened.document))
    client.messages.clear()
    # The next test has the same workspace.
    shutil.rmtree(folder)


async def test_textbook(editor):
    for path, label in (case.values for case in TEXTBOOK):
        codes, before = label["codes"].split(","), path.read_text(encoding="utf-8")
        found = await editor.open(before)
        if codes == ["ambiguity"]:
            found = await editor.published()
        assert {d.code for d in found} >= set(codes)
        assert {d.source for d in found} == {"cfgls"}
        while due := [d for d in found if d.code in codes and d.code != "ambiguity"]:
            offered = await editor.actions(due[0].range, ["quickfix"])
            action = next(a for a in offered if due[0].code in [d.code for d in a.diagnostics])
            assert action.title.startswith(TITLES)
            found = await editor.run(action)
        assert_expected(label, before, editor.text)


async def test_positions_with_emoji_form_feeds_and_crlf(editor):
    await editor.open("# \f😀\u2028\r\nS -> 😀 é | x\rT -> é")
    found = await editor.type(editor.text.index("x"), "😀 | S ")
    assert [(d.code, editor.covered(d.range)) for d in found] == [
        ("left-recursion", "S"),
        ("unreachable-rule", "T"),
        ("common-prefix", "😀"),
    ]
    assert found[0].range.start == editor.position(editor.text.index("S x"))
    assert list(found[1].tags) == [types.DiagnosticTag.Unnecessary]
    (action,) = await editor.actions(found[0].range, ["source.fixAll"])
    await editor.run(action)
    assert editor.text == "# \f😀\u2028\r\nS -> 😀 S''\r\nS' -> x S' | ε\r\nS'' -> é S' | S'\rT -> é"


async def test_an_outdated_action_never_edits_the_new_text(editor):
    found = await editor.open(EXPRESSIONS)
    action, *_ = await editor.actions(found[0].range)
    await editor.type(0, "\n")
    if action.edit is None:
        assert (await editor.client.code_action_resolve_async(action)).edit is None
        assert "changed" in editor.client.messages[-1].message
    else:
        assert editor.client.capabilities.text_document.code_action.resolve_support is None


async def test_a_witness_follows_in_a_second_publication(editor):
    first = await editor.open("# cfgls: parser=general\nE -> E + E | id\n")
    second = await editor.published()
    assert ["[id + id] + id" in d.message for d in first + second] == [False, True]
    (lens,) = await editor.client.text_document_code_lens_async(types.CodeLensParams(editor.document))
    assert (lens.command.title, editor.covered(lens.range)) == ("BNF with -> · not LL(1) · ambiguous", "E")


async def test_configuration_gets_no_findings_and_closing_clears_them(editor):
    assert await editor.open("[metadata]\nname = name x\n") == []
    assert await editor.open(EXPRESSIONS)
    editor.client.text_document_did_close(types.DidCloseTextDocumentParams(editor.document))
    editor.version = None
    assert await editor.published() == []


async def test_settings_take_effect_without_a_restart(editor):
    def configure(**settings):
        editor.client.workspace_did_change_configuration(
            types.DidChangeConfigurationParams({"cfgls": settings})
        )

    await editor.open("S -> S a | b | T\nT -> T c | d\n")
    hints = types.InlayHintParams(editor.document, types.Range(types.Position(0, 0), types.Position(1, 0)))
    assert await editor.client.text_document_inlay_hint_async(hints)
    configure(inlayHints=False)
    assert not await editor.client.text_document_inlay_hint_async(hints)
    configure(hintsOptIn=True)
    assert not await editor.client.text_document_inlay_hint_async(hints)
    configure(parser="general", inlayHints=True, hintsOptIn=True)
    await editor.published(lambda found: not found)
    configure(parser="bottom-up", inlayHints=True, hintsOptIn=True)
    assert await editor.published() == []
    assert [h.label for h in await editor.client.text_document_inlay_hint_async(hints)] == [
        "{ b d }",
        "{ b }",
        "{ d }",
    ]
    configure(maxFindings=1, parser="sideways")
    found = await editor.published()
    assert [d.code for d in found] == ["left-recursion", "more-findings"]
    assert "sideways" in editor.client.messages[-1].message
    (editor.folder / "cfgls.toml").write_text('ignore = ["left-recursion"]')
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([]))
    assert await editor.published() == []


async def test_navigation_in_a_half_typed_file(editor):
    client = editor.client
    (editor.folder / "other.cfg").write_text("Factor -> x\n")
    await editor.open("# one\n# two\nE -> E + T\n   | T\nT -> T * F | F\nG  T\nF -> ( E ) | id | ε")
    (definition,) = await client.text_document_definition_async(types.DefinitionParams(**editor.at("F |")))
    assert definition.range.start == editor.position(editor.text.index("F ->"))
    uses = types.ReferenceParams(types.ReferenceContext(False), **editor.at("T ->"))
    assert [editor.covered(use.range) for use in await client.text_document_references_async(uses)] == [
        "T"
    ] * 4
    highlights = await client.text_document_document_highlight_async(
        types.DocumentHighlightParams(**editor.at("E +"))
    )
    assert [h.kind.name for h in highlights] == ["Write", "Read", "Read"]
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(editor.document))
    assert [symbol.name for symbol in symbols] == ["E", "T", "F"]
    assert [s.name for s in await client.workspace_symbol_async(types.WorkspaceSymbolParams("f"))] == [
        "F",
        "Factor",
    ]
    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(editor.document))
    assert [(fold.start_line, fold.end_line) for fold in folds] == [(0, 1), (2, 3)]
    await editor.type(len(editor.text), " | ")
    completion = types.CompletionParams(editor.document, editor.position(len(editor.text)))
    assert {"E", "T", "F", "id", "ε"} < {
        i.label for i in (await client.text_document_completion_async(completion)).items
    }


async def test_semantic_tokens_tell_rules_terminals_and_empty_apart(editor):
    await editor.open("/* a\nb */\nS -> '😀' S | ε")
    data = (
        await editor.client.text_document_semantic_tokens_full_async(
            types.SemanticTokensParams(editor.document)
        )
    ).data
    line = column = 0
    found = []
    for index in range(0, len(data), 5):
        down, right, length, kind, _ = data[index : index + 5]
        line, column = line + down, right + (0 if down else column)
        found.append(
            (
                editor.covered(
                    types.Range(types.Position(line, column), types.Position(line, column + length))
                ),
                kind,
            )
        )
    assert found == [("/* a", 6), ("b */", 6), ("S", 0), ("->", 5), ("'😀'", 1), ("S", 0), ("|", 5), ("ε", 2)]


async def test_hover(editor):
    async def hover(needle):
        answer = await editor.client.text_document_hover_async(types.HoverParams(**editor.at(needle)))
        return re.sub(r"\*\*|`", "", answer.contents.value), answer.contents

    await editor.open(EXPRESSIONS.replace("id", "N") + "N -> N 0 | 1\nX -> ` <b>\n")
    text, _ = await hover("T ->")
    for part in (
        "T -> T * F",
        "Nullable: no",
        "FIRST: ( 1",
        "FOLLOW: + * ) $",
        "Shortest sentence: 1",
        "left associative",
    ):
        assert part in text
    assert "Regular expression: 10*" in (await hover("N ->"))[0]
    _, contents = await hover("X ->")
    assert contents.kind == "plaintext" or "`` ` <b> ``" in contents.value


async def test_rename_and_format(editor):
    client = editor.client
    await editor.open("E->E + T|T\nT -> id\n")
    with pytest.raises(JsonRpcException, match="already a rule"):
        await client.text_document_rename_async(types.RenameParams(new_name="T", **editor.at("E")))
    await editor.apply(
        await client.text_document_rename_async(types.RenameParams(new_name="Sum", **editor.at("E")))
    )
    options = types.DocumentFormattingParams(editor.document, types.FormattingOptions(4, True))
    await editor.change(await client.text_document_formatting_async(options))
    assert editor.text == "Sum -> Sum + T | T\nT   -> id\n"
