"""Handlers for what an editor draws on the text: hovers, hints, the lens and semantic tokens."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import suppress
from threading import Event

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from cfgls.analysis.tables import ll1
from cfgls.features import highlighting
from cfgls.features.hover import Description, describe, lookahead_hints
from cfgls.features.parse_trees import notation_name
from cfgls.grammar.rules import Place
from cfgls.grammar.wording import fence_for
from cfgls.lsp.positions import Json, Positions
from cfgls.lsp.server import Server
from cfgls.syntax.locate import Locator, occurrence_at
from cfgls.syntax.text.lines import Span
from cfgls.workspace.snapshot import Snapshot

_TOKEN_TYPES = {
    "definition": "function",
    "rule": "function",
    "terminal": "string",
    "empty": "keyword",
    "pattern": "regexp",
    "weight": "number",
    "punctuation": "operator",
    "comment": "comment",
}
_LEGEND = types.SemanticTokensLegend(list(dict.fromkeys(_TOKEN_TYPES.values())), ["definition"])
_TOKEN_NUMBERS = {role: _LEGEND.token_types.index(name) for role, name in _TOKEN_TYPES.items()}
# Above this, work on the whole file would compete with each keystroke, so it waits for a pause of so long.
_LARGE, _PAUSE = 300_000, 1.0
# How long a lens waits for the search: that spares a flicker, and not every client can be told to ask again.
_LENS_PATIENCE = 1.0


def _markdown(description: Description) -> str:
    """All of the grammar's text goes in code spans, where it cannot be taken for markup."""
    fence = fence_for(description.definition, 3)
    lines = [f"{fence}cfgrammar\n{description.definition}\n{fence}"]
    lines += (f"- **{label}:** {value}" for label, value in description.facts)
    return "\n".join(lines)


def _tokens(
    snapshot: Snapshot, positions: Positions, span: Span, is_wanted: Callable[[], bool] = lambda: True
) -> Json:
    if snapshot.document.format.tool:
        # The colours of another tool's files are left to whatever else the editor has for them.
        return {"data": []}
    lines, data = positions.lines, list[int]()
    line = column = 0
    for start, end, role in highlighting.roles(snapshot.document, span):
        if not is_wanted():
            raise JsonRpcException("The text has changed", types.LSPErrorCodes.ContentModified.value)
        # Few clients take a token of several lines.
        for number in range(lines.line_of(start), lines.line_of(end) + 1):
            first, last = max(start, lines.starts[number]), min(end, lines.end_of(number))
            if first < last:
                at = positions.position(first)["character"]
                length = positions.units(lines.text[first:last])
                data += [
                    number - line,
                    at - column * (number == line),
                    length,
                    _TOKEN_NUMBERS[role],
                    int(role == "definition"),
                ]
                line, column = number, at
    return {"data": data}


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover(params: types.HoverParams) -> Json | None:
        def compute(snapshot: Snapshot, positions: Positions) -> Json | None:
            at = occurrence_at(snapshot.document, positions.offset(params.position))
            if at is None:
                return None
            found = describe(snapshot, at.symbol)
            if types.MarkupKind.Markdown in server.can("text_document.hover.content_format", []):
                contents = {"kind": "markdown", "value": _markdown(found)}
            else:
                facts = (f"{label}: {value}" for label, value in found.facts)
                contents = {"kind": "plaintext", "value": "\n".join([found.definition, "", *facts])}
            return {"contents": contents, "range": positions.range(at.span)}

        return await server.answer(params.text_document.uri, compute)

    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def inlay_hints(params: types.InlayHintParams) -> list[Json] | None:
        server.outdatable.add("inlay_hint")

        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            wanted = server.shows_hints(snapshot.settings)
            hints = lookahead_hints(snapshot, positions.span(params.range)) if wanted else []
            return [
                {"position": positions.position(at), "label": label, "paddingLeft": True}
                for at, label in hints
            ]

        return await server.answer(params.text_document.uri, compute)

    @server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    async def code_lens(params: types.CodeLensParams) -> list[Json] | None:
        file = server.files.get(params.text_document.uri)
        if file:
            with suppress(TimeoutError):
                await asyncio.wait_for(file.searched.wait(), _LENS_PATIENCE)
        result, ended = (file.result, file.searched.is_set()) if file else (None, True)
        if not ended:
            server.outdatable.add("code_lens")

        def compute(snapshot: Snapshot, positions: Positions) -> list[Json]:
            document = snapshot.document
            if not document.rules.rules:
                return []
            parts = [notation_name(document)]
            if document.format.tool or snapshot.settings.parser == "bottom-up":
                parts += filter(None, [result and result.conflicts])
            elif result.ll1 is not None if result else len(document.text) < _LARGE:
                fits = result.ll1 if result else ll1.is_ll1(document.grammar)
                parts.append("LL(1)" if fits else "not LL(1)")
            verdict = (
                result.verdict["verdict"] if result else "undecided" if ended else "searching for ambiguity…"
            )
            parts.append("ambiguity undecided" if verdict == "undecided" else verdict)
            parts[-1] += " as tokens" * bool(result and result.verdict.get("about"))
            if snapshot.caveats.derives_nothing:
                del parts[1:]
            parts += [f"{'but ' * (len(parts) > 1)}{snapshot.caveats.text}"] * bool(snapshot.caveats.text)
            command = {"title": " · ".join(parts), "command": str(server.options.get("lensCommand") or "")}
            where = positions.range(Locator(document).span(Place(document.rules.start)))
            return [{"range": where, "command": command}]

        return await server.answer(params.text_document.uri, compute)

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
    async def all_tokens(params: types.SemanticTokensParams) -> Json | None:
        server.outdatable.add("semantic_tokens")
        file = server.files.get(params.text_document.uri)
        if file is None:
            return None
        lines, ended = file.lines, Event()
        is_large = len(lines.text) > _LARGE
        if is_large:
            await asyncio.sleep(_PAUSE)

        def is_wanted() -> bool:
            return not is_large or (file.lines is lines and not ended.is_set())

        return await server.answer(
            file.uri,
            lambda snapshot, positions: _tokens(snapshot, positions, Span(0, len(lines.text)), is_wanted),
            ended=ended,
        )

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
    async def some_tokens(params: types.SemanticTokensRangeParams) -> Json | None:
        server.outdatable.add("semantic_tokens")
        return await server.answer(
            params.text_document.uri,
            lambda snapshot, positions: _tokens(snapshot, positions, positions.span(params.range)),
        )
