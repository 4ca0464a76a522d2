"""Handlers for the `cfgls/` requests behind the side panel. Their parameters are plain JSON."""

from __future__ import annotations

import asyncio
from threading import Event
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from cfgls.analysis.budget import Budget
from cfgls.ide import views
from cfgls.ide.lookahead import ll1_view
from cfgls.ide.snapshot import Snapshot
from cfgls.lsp.positions import Json, Positions
from cfgls.lsp.server import Server
from cfgls.syntax.locate import Locator
from cfgls.syntax.reader import read

T = TypeVar("T")
_SECONDS_TO_PARSE = 3.0
# The start of a file tells whether it is a grammar.
_MOST_CLASSIFIED = 64_000


def _field(params: Any, path: str, kind: type[T]) -> T:
    for key in path.split("."):
        params = params.get(key) if isinstance(params, dict) else None
    if not isinstance(params, kind) or (isinstance(params, int) and not 0 <= params < 2**31):
        raise JsonRpcInvalidParams(f"Expected a valid {kind.__name__} at {path}")
    return params


def _uri(params: Any) -> str:
    return _field(params, "textDocument.uri", str)


def _with_caveat(view: Json | None, caveat: str) -> Json | None:
    return view | {"caveat": caveat} if view and caveat else view


def register(server: Server) -> None:
    @server.feature("cfgls/classify")
    async def classify(params: Any) -> Json:
        document = await asyncio.to_thread(read, _field(params, "text", str)[:_MOST_CLASSIFIED])
        return {"grammar": not document.refusal or document.refusal.code != "not-a-grammar"}

    @server.feature("cfgls/ruleDiagram")
    async def rule_diagram(params: Any) -> Json | None:
        at = types.Position(_field(params, "position.line", int), _field(params, "position.character", int))
        return await server.answer(
            _uri(params),
            lambda snapshot, positions: views.rule_diagram(snapshot.document, positions.offset(at)),
        )

    @server.feature("cfgls/ll1Table")
    async def ll1_table(params: Any) -> Json | None:
        file = server.files.get(_uri(params))
        is_ambiguous = bool(file and file.result and file.result.verdict["verdict"] == "ambiguous")

        def compute(snapshot: Snapshot, positions: Positions) -> Json | None:
            locator = Locator(snapshot.document)
            view = ll1_view(snapshot, is_ambiguous, lambda place: positions.range(locator.span(place)))
            return _with_caveat(view, snapshot.guard.caveat)

        return await server.answer(_uri(params), compute)

    @server.feature("cfgls/parse")
    async def parse(params: Any) -> Json | None:
        sentence, ended = _field(params, "sentence", str), Event()
        budget = Budget(_SECONDS_TO_PARSE, ended.is_set)
        order: views.Order = "rightmost" if params.get("derivation") == "rightmost" else "leftmost"
        return await server.answer(
            _uri(params),
            lambda snapshot, _: _with_caveat(
                views.sentence_view(snapshot.document.grammar, sentence, order, budget), snapshot.guard.unsure
            ),
            ended=ended,
        )

    @server.feature("cfgls/ambiguity")
    def ambiguity(params: Any) -> Json | None:
        file = server.files.get(_uri(params))
        if not file or not server.current(file).document.rules.rules:
            return None
        if file.searched.is_set():
            return (
                file.result.verdict
                if file.result
                else {"verdict": "undecided", "reason": "the search failed"}
            )
        return {"verdict": "pending", "reason": "the search is running"}
