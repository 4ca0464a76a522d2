"""Handlers for moving round a grammar, and for completion."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Iterator
from itertools import chain, islice, takewhile
from threading import Event

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path

from cfgls.features import navigation
from cfgls.grammar.symbols import EPSILON
from cfgls.lsp.positions import Json, Positions
from cfgls.lsp.server import Server
from cfgls.syntax.document import Document
from cfgls.syntax.locate import Occurrence, occurrence_at, occurrences, statements_of
from cfgls.syntax.reader import EXTENSIONS, read_file
from cfgls.syntax.text.files import grammar_files
from cfgls.workspace.snapshot import Snapshot

_RULE = types.SymbolKind.Function.value
_COMPLETION_KINDS = {
    "rule": types.CompletionItemKind.Function.value,
    "terminal": types.CompletionItemKind.Constant.value,
    "empty": types.CompletionItemKind.Keyword.value,
}
# The editor asks again at each key of the query.
_MOST_SYMBOLS, _MOST_FILES = 1000, 500


def _same_symbol(document: Document, offset: int) -> list[Occurrence]:
    at = occurrence_at(document, offset)
    return list(occurrences(document, at.symbol)) if at else []


def _symbols(uri: str, document: Document, positions: Positions, query: str) -> Iterator[Json]:
    for name in document.homes:
        if navigation.matches(query, name):
            where = positions.range(statements_of(document, name)[0].name_span)
            yield {"name": name, "kind": _RULE, "location": {"uri": uri, "range": where}}


def register(server: Server) -> None:
    # Grammars that are not open, by path, with the time at which each was written.
    on_disk: dict[str, tuple[int, Document]] = {}

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    async def definition(params: types.DefinitionParams) -> list[Json] | None:
        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            at = occurrence_at(snapshot.document, positions.offset(params.position))
            entries = navigation.definitions(snapshot.document, at.symbol) if at else []
            return [{"uri": params.text_document.uri, "range": positions.range(span)} for span in entries]

        return await server.answer(params.text_document.uri, compute) or None

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    async def references(params: types.ReferenceParams) -> list[Json] | None:
        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            return [
                {"uri": params.text_document.uri, "range": positions.range(found.span)}
                for found in _same_symbol(snapshot.document, positions.offset(params.position))
                if params.context.include_declaration or not found.defines
            ]

        return await server.answer(params.text_document.uri, compute)

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    async def highlights(params: types.DocumentHighlightParams) -> list[Json] | None:
        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            kinds = types.DocumentHighlightKind
            return [
                {
                    "range": positions.range(found.span),
                    "kind": (kinds.Write if found.defines else kinds.Read).value,
                }
                for found in _same_symbol(snapshot.document, positions.offset(params.position))
            ]

        return await server.answer(params.text_document.uri, compute)

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def document_symbols(params: types.DocumentSymbolParams) -> list[Json] | None:
        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            if not server.can("text_document.document_symbol.hierarchical_document_symbol_support"):
                return list(_symbols(params.text_document.uri, snapshot.document, positions, ""))
            return [
                {
                    "name": name,
                    "detail": detail,
                    "kind": _RULE,
                    "range": positions.range(span),
                    "selectionRange": positions.range(name_span),
                }
                for name, span, name_span, detail in navigation.outline(snapshot.document)
            ]

        return await server.answer(params.text_document.uri, compute)

    def closed_documents(open_paths: set[str | None]) -> Iterator[tuple[str, Document]]:
        # The keys are unquoted already, so a `#` in one would start a fragment.
        folders = server.workspace.folders.values()
        roots = [to_fs_path(folder.uri) for folder in folders] or [server.workspace.root_path]
        for path in islice(
            (path for root in roots if root for path in grammar_files(root, (".cfg", *EXTENSIONS))),
            _MOST_FILES,
        ):
            try:
                written = os.stat(path).st_mtime_ns
                if path not in open_paths:
                    if path not in on_disk or on_disk[path][0] != written:
                        on_disk[path] = written, read_file(path).document
                    yield from_fs_path(path) or path, on_disk[path][1]
            except OSError:
                continue

    @server.feature(types.WORKSPACE_SYMBOL)
    async def workspace_symbols(params: types.WorkspaceSymbolParams) -> list[Json]:
        documents = [(uri, (await server.current(file)).document) for uri, file in list(server.files.items())]
        open_paths = {file.path for file in server.files.values()}

        ended = Event()

        def compute() -> list[Json]:
            closed = takewhile(lambda _: not ended.is_set(), closed_documents(open_paths))
            found = (
                symbol
                for uri, document in chain(documents, closed)
                for symbol in _symbols(uri, document, server.positions(document.lines), params.query)
            )
            return list(islice(found, _MOST_SYMBOLS))

        try:
            return await asyncio.to_thread(compute)
        finally:
            ended.set()

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def folding(params: types.FoldingRangeParams) -> list[Json] | None:
        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            return [
                {"startLine": first, "endLine": last} | ({"kind": "comment"} if is_comment else {})
                for first, last, is_comment in navigation.folds(snapshot.document)
            ]

        return await server.answer(params.text_document.uri, compute)

    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["<"]))
    async def completion(params: types.CompletionParams) -> Json | None:
        def compute(snapshot: Snapshot, positions: Positions) -> Json:
            typed, found, complete = navigation.completions(snapshot, positions.offset(params.position))
            items = [
                {
                    "label": text,
                    "kind": _COMPLETION_KINDS[kind],
                    "detail": detail,
                    "filterText": "epsilon" if text == EPSILON else text,
                    "textEdit": {"range": positions.range(typed), "newText": text},
                }
                for text, kind, detail in found
            ]
            return {"isIncomplete": not complete, "items": items}

        return await server.answer(params.text_document.uri, compute)
