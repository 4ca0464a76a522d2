"""Handlers for the `cfgls/` requests behind the side panel. Their parameters are plain JSON."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from itertools import islice
from threading import Event
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.generating import shortest_sentences
from cfgls.analysis.tables.actions import NAMES
from cfgls.checks.conflicts.ll1_conflicts import LL1_CONFLICT
from cfgls.export.automaton import automaton_svg
from cfgls.features import parse_trees
from cfgls.features.examples import example_texts
from cfgls.features.ll1_table import ll1_view
from cfgls.features.lr_tables import KINDS, Unavailable, item_sets, table_view, trace_of
from cfgls.grammar.symbols import EPSILON
from cfgls.lsp.positions import Json, Positions
from cfgls.lsp.server import Server
from cfgls.parsers.engine import Unrunnable
from cfgls.parsers.parsing import Request, as_read
from cfgls.syntax.locate import Locator
from cfgls.syntax.reader import read
from cfgls.workspace.snapshot import Snapshot

T = TypeVar("T")
# The panel asks again after each key, and draws all that it gets.
_SECONDS_TO_PARSE = 5.0
_MOST_STATES, _MOST_MOVES, _EXAMPLES, _TREES = 150, 300, 20, 4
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


def _kind(params: Any, kinds: Sequence[str]) -> str | None:
    kind = params.get("kind") if isinstance(params, dict) else None
    if kind is not None and kind not in kinds:
        raise JsonRpcInvalidParams(f"Expected one of {', '.join(kinds)} at kind")
    return kind


def _with_caveat(view: Json | None, caveat: str) -> Json | None:
    if not (view and caveat):
        return view
    return view | {"caveat": f"{caveat}, and {view['caveat']}" if "caveat" in view else caveat}


def _parser(snapshot: Snapshot) -> str:
    """ANTLR and llama.cpp work top-down, but with any lookahead, so no table is theirs."""
    parser = snapshot.settings.parser
    return "general" if parser == "top-down" and LL1_CONFLICT.name in snapshot.parser.quiet_codes else parser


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
            lambda snapshot, positions: parse_trees.rule_diagram(snapshot.document, positions.offset(at)),
        )

    @server.feature("cfgls/ll1Table")
    async def ll1_table(params: Any) -> Json | None:
        file = server.files.get(_uri(params))
        is_ambiguous = bool(file and file.result and file.result.verdict["verdict"] == "ambiguous")

        def compute(snapshot: Snapshot, positions: Positions) -> Json | None:
            locator = Locator(snapshot.document)
            view = ll1_view(snapshot, is_ambiguous, lambda place: positions.range(locator.span(place)))
            return _with_caveat(view, snapshot.caveats.text)

        return await server.answer(_uri(params), compute)

    @server.feature("cfgls/parse")
    async def parse(params: Any) -> Json | None:
        sentence, ended = _field(params, "sentence", str), Event()
        budget = Budget(_SECONDS_TO_PARSE, ended.is_set)
        order: parse_trees.Order = "rightmost" if params.get("derivation") == "rightmost" else "leftmost"
        return await server.answer(
            _uri(params),
            lambda snapshot, _: _with_caveat(
                parse_trees.sentence_view(
                    snapshot.parser, Request(sentence, most_trees=_TREES), order, budget
                ),
                snapshot.caveats.unsure,
            ),
            ended=ended,
        )

    def working(params: Any, compute: Callable[[Snapshot, Budget], Json]) -> Awaitable[Json | None]:
        """What is computed only while its section is open, and stops when the request is cancelled."""
        ended = Event()

        def answer(snapshot: Snapshot, _: Positions) -> Json | None:
            try:
                view = compute(snapshot, Budget(snapshot.settings.budget, ended.is_set))
            except Unavailable as error:
                view = {"unavailable": str(error).removeprefix("too-large: ")}
            return _with_caveat(view | {"parser": _parser(snapshot)}, snapshot.caveats.text)

        return server.answer(_uri(params), answer, ended=ended)

    @server.feature("cfgls/lrTable")
    async def lr_table(params: Any) -> Json | None:
        kind = _kind(params, KINDS) or "lalr1"

        def compute(snapshot: Snapshot, budget: Budget) -> Json:
            sets = item_sets(snapshot.document.grammar, kind, budget)
            return table_view(sets, _MOST_STATES) | {"svg": automaton_svg(sets)}

        return await working(params, compute)

    @server.feature("cfgls/trace")
    async def trace(params: Any) -> Json | None:
        sentence, asked = _field(params, "sentence", str), _kind(params, ("ll1", *KINDS))

        def compute(snapshot: Snapshot, budget: Budget) -> Json:
            kind = asked or ("lalr1" if snapshot.settings.parser == "bottom-up" else "ll1")
            grammar, tokens = (
                as_read(snapshot.document.grammar),
                parse_trees.typed_terminals(snapshot.parser, sentence, budget),
            )
            moves = list(islice(trace_of(grammar, tokens, kind, budget), _MOST_MOVES + 1))
            return {
                "kind": kind,
                "name": NAMES[kind],
                "moves": moves[:_MOST_MOVES],
                "isCut": len(moves) > _MOST_MOVES,
            }

        return await working(params, compute)

    @server.feature("cfgls/sentences")
    async def sentences(params: Any) -> Json | None:
        def compute(snapshot: Snapshot, budget: Budget) -> Json:
            if snapshot.parser.tool:
                with suppress(Unrunnable):
                    examples = example_texts(snapshot.parser, _EXAMPLES, budget)
                    if examples.texts:
                        return {
                            "sentences": [text or EPSILON for text in examples.texts],
                            "complete": examples.is_all,
                        }
            grammar = snapshot.document.grammar
            found, is_all = shortest_sentences(grammar, _EXAMPLES, budget)
            return {
                "sentences": [parse_trees.sentence_text(snapshot, own) for own in found],
                "complete": is_all,
            }

        return await working(params, compute)

    @server.feature("cfgls/parser")
    async def parser(params: Any) -> Json | None:
        file = server.files.get(_uri(params))
        return {"parser": _parser(await server.current(file))} if file else None

    @server.feature("cfgls/ambiguity")
    async def ambiguity(params: Any) -> Json | None:
        file = server.files.get(_uri(params))
        if not file or not (await server.current(file)).document.rules.rules:
            return None
        if file.searched.is_set():
            return (
                file.result.verdict
                if file.result
                else {"verdict": "undecided", "reason": "the search failed"}
            )
        return {"verdict": "pending", "reason": "the search is running"}
