"""Handlers that change the text: code actions, rename and formatting."""

from __future__ import annotations

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from cfgls.ide.actions import FIX_ALL, Action, Outcome, actions_at, fix_all_action
from cfgls.ide.rename import rename
from cfgls.ide.reports import reports
from cfgls.ide.safety import Withheld
from cfgls.ide.snapshot import Snapshot
from cfgls.lsp.positions import Json, Positions
from cfgls.lsp.server import Server
from cfgls.rewrites.draft import Declined
from cfgls.syntax.formatter import UNSTABLE, format_edits
from cfgls.syntax.locate import occurrence_at
from cfgls.syntax.text.lines import Edit, Span

_KINDS = ["quickfix", "refactor.extract", "refactor.inline", "refactor.rewrite", FIX_ALL]
_MOST_SETTLED = 5000


def _failure(message: str) -> JsonRpcException:
    return JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value)


def _offered(snapshot: Snapshot, span: Span, only: list[str] | None) -> list[Action]:
    def wanted(kind: str) -> bool:
        return not only or any(f"{kind}.".startswith(f"{asked}." if asked else "") for asked in only)

    found = actions_at(snapshot, span) if any(map(wanted, _KINDS[:-1])) else []
    # Unasked, fix-all is offered only beside a quick fix.
    if wanted(FIX_ALL) and (only or any(action.findings for action in found)):
        found += filter(None, [fix_all_action(snapshot)])
    return [action for action in found if wanted(action.kind)]


def _outcome(action: Action) -> Outcome:
    try:
        return action.run()
    except Declined as error:
        return Outcome([], f"{action.title}: {error}")
    except Withheld as error:
        return Outcome([], f"{action.title}: the edit was withheld, since {error}. This is a fault of cfgls.")


def register(server: Server) -> None:
    def workspace_edit(uri: str, version: int, positions: Positions, edits: list[Edit]) -> Json:
        if server.can("workspace.workspace_edit.document_changes"):
            return {
                "documentChanges": [
                    {"textDocument": {"uri": uri, "version": version}, "edits": positions.edits(edits)}
                ]
            }
        return {"changes": {uri: positions.edits(edits)}}

    @server.feature(
        types.TEXT_DOCUMENT_CODE_ACTION,
        types.CodeActionOptions(code_action_kinds=_KINDS, resolve_provider=True),
    )
    async def code_action(params: types.CodeActionParams) -> list[Json] | None:
        uri = params.text_document.uri
        if not (file := server.files.get(uri)):
            return None
        version, serial = file.version, file.serial
        resolves = "edit" in server.can("text_document.code_action.resolve_support.properties", [])
        only = [getattr(kind, "value", kind) for kind in params.context.only or ()]
        warnings: list[str] = []

        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            span, found = positions.span(params.range), []
            for action in _offered(snapshot, span, only):
                item: Json = {"title": action.title, "kind": action.kind, "isPreferred": action.preferred}
                if action.findings:
                    item["diagnostics"] = server.diagnostics(
                        uri, positions.lines, reports(snapshot, action.findings)
                    )
                if resolves:
                    item["data"] = {"uri": uri, "serial": serial, "span": list(span)}
                else:
                    edits, warning = _outcome(action)
                    warnings.extend(filter(None, [warning]))
                    if not edits:
                        continue
                    item["edit"] = workspace_edit(uri, version, positions, edits)
                found.append(item)
            return found

        # Editors ask at every pause. In a large file, only an action that is picked is worth settling for.
        actions = await server.answer(
            uri, compute, settled=not resolves or len(file.lines.text) <= _MOST_SETTLED
        )
        for warning in warnings:
            server.complain(warning)
        return actions if file.serial == serial else []

    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(item: types.CodeAction) -> Any:
        data = item.data if isinstance(item.data, dict) else {}
        file = server.files.get(str(data.get("uri")))

        def compute(snapshot: Snapshot, positions: Positions) -> Outcome | None:
            offered = _offered(snapshot, Span(*data["span"]), [getattr(item.kind, "value", item.kind) or ""])
            return next((_outcome(action) for action in offered if action.title == item.title), None)

        if item.edit:
            return item
        outcome = (
            await server.answer(file.uri, compute, settled=True)
            if file and file.serial == data.get("serial")
            else None
        )
        if not (file and outcome and file.serial == data.get("serial")):
            server.warn("The text has changed since this action was offered. Ask for it again.")
            return item
        if outcome.warning:
            server.warn(outcome.warning)
        edit = workspace_edit(file.uri, file.version, server.positions(file.lines), outcome.edits)
        return server.protocol.to_json(item) | ({"edit": edit} if outcome.edits else {})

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
                    uri, version, positions, rename(snapshot, at.symbol, params.new_name)
                )
            except Declined as error:
                raise _failure(str(error)) from error

        return await server.answer(uri, compute, settled=True)

    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    async def formatting(params: types.DocumentFormattingParams) -> list[Json] | None:
        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            edits = format_edits(snapshot.document)
            if edits is None:
                raise _failure(UNSTABLE)
            return positions.edits(edits)

        return await server.answer(params.text_document.uri, compute, settled=True)
