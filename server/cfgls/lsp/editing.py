"""Handlers for rename and formatting."""

from __future__ import annotations

from lsprotocol import types

from cfgls.features.formatting import format_edits
from cfgls.features.rename import rename
from cfgls.lsp.messages import failure
from cfgls.lsp.positions import Json, Positions
from cfgls.lsp.server import Server
from cfgls.rewrites.draft import Declined
from cfgls.syntax.locate import occurrence_at
from cfgls.syntax.text.lines import Edit
from cfgls.workspace.snapshot import Snapshot


def workspace_edit(server: Server, uri: str, version: int, positions: Positions, edits: list[Edit]) -> Json:
    if server.can("workspace.workspace_edit.document_changes"):
        document = {"uri": uri, "version": version}
        return {"documentChanges": [{"textDocument": document, "edits": positions.edits(edits)}]}
    return {"changes": {uri: positions.edits(edits)}}


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    async def prepare_rename(params: types.PrepareRenameParams) -> Json | None:
        def compute(snapshot: Snapshot, positions: Positions) -> Json | None:
            at = occurrence_at(snapshot.document, positions.offset(params.position))
            return at and {
                "range": positions.range(at.span),
                "placeholder": snapshot.document.text[slice(*at.span)],
            }

        return await server.answer(params.text_document.uri, compute)

    @server.feature(types.TEXT_DOCUMENT_RENAME, types.RenameOptions(prepare_provider=True))
    async def rename_symbol(params: types.RenameParams) -> Json | None:
        uri = params.text_document.uri
        version = server.files[uri].version if uri in server.files else 0

        def compute(snapshot: Snapshot, positions: Positions) -> Json | None:
            at = occurrence_at(snapshot.document, positions.offset(params.position))
            try:
                return at and workspace_edit(
                    server, uri, version, positions, rename(snapshot, at.symbol, params.new_name)
                )
            except Declined as error:
                raise failure(str(error)) from error

        return await server.answer(uri, compute, settled=True)

    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    async def formatting(params: types.DocumentFormattingParams) -> list[Json] | None:
        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            try:
                return positions.edits(format_edits(snapshot))
            except Declined as error:
                raise failure(str(error)) from error

        return await server.answer(params.text_document.uri, compute, settled=True)
