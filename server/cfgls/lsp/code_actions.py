"""Handlers for code actions: as literals, resolved late or not, or as commands for clients with neither."""

from __future__ import annotations

from threading import Event
from typing import Any

from lsprotocol import types

from cfgls.analysis.budget import Budget
from cfgls.features.code_actions import (
    FIX_ALL,
    TOWARDS,
    Action,
    Outcome,
    actions_at,
    fix_all_action,
    goal_action,
)
from cfgls.features.reports import Report, reports
from cfgls.fixing.withheld import Withheld
from cfgls.grammar.wording import as_code
from cfgls.lsp.editing import workspace_edit
from cfgls.lsp.explanations import steps_uri
from cfgls.lsp.files import OpenFile
from cfgls.lsp.positions import Json, Positions
from cfgls.lsp.server import Server
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.lines import Span
from cfgls.workspace.snapshot import Snapshot

_KINDS = ["quickfix", "refactor.extract", "refactor.inline", "refactor.rewrite", TOWARDS, FIX_ALL]
_COMMAND, _STEPS = "cfgls.applyAction", "cfgls.showSteps"
# It edits nothing, so it is of none of LSP's kinds.
_STEPS_KIND = "cfgls.steps"
# More entries for steps would crowd out the fixes.
_MOST_WORKED = 3
# Up to this many characters, the reading is chosen again even for the menu.
_MOST_SETTLED = 5000
# Seconds of search for a client that wants the edit with the menu, before anybody has picked it.
_UNASKED = 0.5


def _offered(
    snapshot: Snapshot, span: Span, only: list[str], shown: list[Report], ended: Event, is_lazy: bool = True
) -> list[Action]:
    def wanted(kind: str) -> bool:
        return not only or any(f"{kind}.".startswith(f"{asked}." if asked else "") for asked in only)

    budget = Budget(snapshot.settings.budget if is_lazy or only else _UNASKED, ended.is_set)
    found = actions_at(snapshot, span, shown, budget) if any(map(wanted, _KINDS[:-2])) else []
    if only and wanted(TOWARDS):
        found += filter(None, (goal_action(snapshot, goal, budget) for goal in ("ll1", "lalr1")))
    # Unasked, fix-all is offered only beside a quick fix.
    if wanted(FIX_ALL) and (only or any(action.findings for action in found)):
        found += filter(None, [fix_all_action(snapshot, ended.is_set)])
    return [action for action in found if wanted(action.kind)]


def _outcome(action: Action) -> Outcome:
    try:
        return action.run()
    except Declined as error:
        return Outcome([], f"{action.title}: {error}")
    except Withheld as error:
        return Outcome([], f"{action.title}: the edit was withheld, since {error}. This is a fault of cfgls.")


async def _shown(server: Server, file: OpenFile) -> list[Report]:
    """For the latest text."""
    await server.current(file)
    return file.published[0]


def register(server: Server) -> None:
    @server.feature(
        types.TEXT_DOCUMENT_CODE_ACTION,
        types.CodeActionOptions(code_action_kinds=_KINDS, resolve_provider=True),
    )
    async def code_action(params: types.CodeActionParams) -> list[Json] | None:
        uri = params.text_document.uri
        if not (file := server.files.get(uri)):
            return None
        takes_literals = bool(server.can("text_document.code_action.code_action_literal_support"))
        if not takes_literals and not server.can("workspace.apply_edit"):
            return []
        resolves = "edit" in server.can("text_document.code_action.resolve_support.properties", [])
        shows_pages = server.can("window.show_document.support")
        is_lazy = resolves or not takes_literals
        version, serial, shown, ended = file.version, file.serial, await _shown(server, file), Event()
        only = [getattr(kind, "value", kind) for kind in params.context.only or ()]
        # Fixing on save must not say the same at each save.
        unbidden = params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
        warnings: list[str] = []

        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            span, found = positions.span(params.range), list[Json]()
            data = {"uri": uri, "serial": serial, "span": list(span), "unbidden": unbidden}
            offered = _offered(snapshot, span, only, shown, ended, is_lazy)
            for action in offered:
                item: Json = {"title": action.title, "kind": action.kind, "isPreferred": action.preferred}
                if about := [*reports(snapshot, action.findings, titles=False), *action.silenced]:
                    item["diagnostics"] = server.diagnostics(uri, positions.lines, about)
                if not takes_literals:
                    arguments = [action.title, action.kind, data]
                    found.append({"title": action.title, "command": _COMMAND, "arguments": arguments})
                elif resolves:
                    found.append(item | {"data": data})
                else:
                    edits, warning = _outcome(action)
                    # Nobody has asked for it yet, unless by its kind.
                    warnings.extend(
                        [warning]
                        * bool(warning and (only or (action.kind != FIX_ALL and not action.silenced)))
                    )
                    if edits:
                        found.append(item | {"edit": workspace_edit(server, uri, version, positions, edits)})
            worked = (
                [action for action in offered if action.steps][:_MOST_WORKED]
                if shows_pages and not only
                else []
            )
            for action in worked:
                title = (
                    f"Show the steps for {action.findings[0].code.name} in "
                    f"{as_code(str(action.findings[0].rule))}"
                )
                command = {"title": title, "command": _STEPS, "arguments": [action.title, data]}
                found.append(
                    {"title": title, "kind": _STEPS_KIND, "command": command} if takes_literals else command
                )
            return found

        # Editors ask at every pause. In a large file, only an action that is picked is worth settling for.
        settled = not is_lazy or len(file.lines.text) <= _MOST_SETTLED
        actions = await server.answer(uri, compute, settled, ended)
        for warning in warnings:
            server.complain(warning)
        return actions if file.serial == serial else []

    async def edit_for(title: str, kind: str, data: Any) -> Json | None:
        """The edit of an action that was offered earlier, if the text is still the same."""
        data = data if isinstance(data, dict) else {}
        file, outcome = server.files.get(str(data.get("uri"))), None
        if file and file.serial == data.get("serial"):
            shown, ended = await _shown(server, file), Event()

            def compute(snapshot: Snapshot, positions: Positions) -> Outcome | None:
                offered = _offered(snapshot, Span(*data["span"]), [kind], shown, ended)
                return next((_outcome(action) for action in offered if action.title == title), None)

            outcome = await server.answer(file.uri, compute, settled=True, ended=ended)
        if not (file and outcome and file.serial == data.get("serial")):
            server.warn("The text has changed since this action was offered. Ask for it again.")
            return None
        if outcome.warning:
            (server.complain if data.get("unbidden") and kind == FIX_ALL else server.warn)(outcome.warning)
        edit = workspace_edit(server, file.uri, file.version, server.positions(file.lines), outcome.edits)
        return edit if outcome.edits else None

    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(item: types.CodeAction) -> Any:
        kind = getattr(item.kind, "value", item.kind) or ""
        edit = None if item.edit or item.command else await edit_for(item.title, kind, item.data)
        return server.protocol.to_json(item) | ({"edit": edit} if edit else {})

    @server.command(_COMMAND)
    async def apply_action(*arguments: Any) -> None:
        title, kind, data = arguments
        if edit := await edit_for(str(title), str(kind), data):
            params = server.protocol.from_json({"label": title, "edit": edit}, types.ApplyWorkspaceEditParams)
            server.workspace_apply_edit(params)

    @server.command(_STEPS)
    async def show_steps(*arguments: Any) -> None:
        title, data = arguments
        file = server.files.get(str(data.get("uri"))) if isinstance(data, dict) else None
        if not file or file.serial != data.get("serial"):
            server.warn("The text has changed since this action was offered. Ask for it again.")
            return
        shown = await _shown(server, file)

        def compute(snapshot: Snapshot, positions: Positions) -> str:
            offered = actions_at(snapshot, Span(*data["span"]), shown)
            try:
                return next(
                    (action.steps() for action in offered if action.title == title and action.steps), ""
                )
            except Declined as error:
                return f"{title} does not apply: {error}\n"

        text = await server.answer(file.uri, compute, settled=True)
        if page := steps_uri(text or "There are no steps to show.\n"):
            server.window_show_document(types.ShowDocumentParams(page, take_focus=True))
        else:
            server.warn(
                "The steps cannot be shown, since the cache folder cannot be written. `cfgls fix --steps` "
                "prints them."
            )
