"""`cfgls parse`: what the parser of a file makes of a sentence, or of another file's text."""

from __future__ import annotations

import sys
from argparse import Namespace
from typing import Any, NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.sentences.derivations import derivation
from cfgls.analysis.tables.actions import NAMES
from cfgls.cli.inputs import STDIN, load_grammar
from cfgls.cli.tables import show_trace
from cfgls.cli.terminal import Unusable, complain, progress, say
from cfgls.export.json import json_text
from cfgls.export.trees import drawings_svg, drawn_text
from cfgls.features.lr_tables import Unavailable, trace_of
from cfgls.features.parse_trees import drawings, parse_summary, place_at, terminals_in, token_kinds
from cfgls.grammar.symbols import EPSILON
from cfgls.grammar.wording import printable
from cfgls.parsers.engine import Unrunnable
from cfgls.parsers.parser import Parser
from cfgls.parsers.parsing import MOST_CHARACTERS, Parsed, Request, parse_text
from cfgls.parsers.stopping import stoppable
from cfgls.syntax.text.encodings import decode
from cfgls.syntax.text.lines import Lines

_USUAL_TREES = 10


class _Answer(NamedTuple):
    accepted: bool
    output: str
    moves: list[Any]


def run_parse(arguments: Namespace) -> int:
    if (arguments.sentence is None) == (arguments.text_file is None):
        raise Unusable("parse takes either a SENTENCE or --file PATH")
    if arguments.file == arguments.text_file == STDIN:
        raise Unusable("the grammar and the text cannot both come from standard input")
    snapshot = load_grammar(arguments.file, arguments)
    is_typed = arguments.text_file is None
    request = Request(
        arguments.sentence if is_typed else _read(arguments.text_file),
        arguments.start or "",
        is_typed,
        _USUAL_TREES if arguments.trees is None else max(0, arguments.trees),
    )
    is_json = arguments.format == "json"
    # Another start symbol than the file's is no reason for doubt.
    caveat = snapshot.caveats.text if is_json and not request.start else snapshot.caveats.unsure
    try:
        with progress(arguments.file) as stage:
            stage("parsing")
            budget = Budget(snapshot.given.budget)
            answer = stoppable(_answer, [snapshot.parser], request, arguments, caveat, budget=budget)
    except OutOfBudget:
        raise Unusable(
            "too-large: the sentence needs more time (see --budget) or memory than parsing may take"
        ) from None
    except (Unavailable, Unrunnable) as error:
        raise Unusable(f"{arguments.file}: {error}") from error
    if arguments.format == "text":
        say(answer.output)
        if answer.moves:
            show_trace(NAMES[arguments.trace], answer.moves)
    elif is_json or answer.accepted:
        print(answer.output)
    else:
        complain(answer.output)
    return 0 if answer.accepted else 1


def _read(path: str) -> str:
    # Enough bytes to be past the limit in any encoding.
    most = 4 * (MOST_CHARACTERS + 2)
    try:
        if path == STDIN:
            return decode(sys.stdin.buffer.read(most))[0].removeprefix("\ufeff")
        with open(path, "rb") as stream:
            return decode(stream.read(most))[0].removeprefix("\ufeff")
    except OSError as error:
        raise Unusable(f"{path}: {error.strerror}") from error


def _answer(parser: Parser, request: Request, arguments: Namespace, caveat: str, budget: Budget) -> _Answer:
    """It may run in another process, and trees are too deep to send back. So it gives the output."""
    parsed = parse_text(parser, request, budget)
    grammar, accepted = parsed.grammar, parsed.run.accepted
    moves = list(trace_of(grammar, terminals_in(parsed), arguments.trace, budget)) if arguments.trace else []
    caveat = ", and ".join(filter(None, [caveat, *parsed.run.caveats]))
    if arguments.format == "json":
        record = _record(parsed, request, arguments) | ({"caveat": caveat} if caveat else {})
        return _Answer(accepted, json_text(record | ({"trace": moves} if moves else {})), [])
    # A tool builds one tree, so the others that the rules allow are shown only on request.
    shown = drawings(parsed, 1 if parsed.engine and arguments.trees is None else request.most_trees)
    if arguments.format == "svg" and accepted:
        return _Answer(accepted, drawings_svg(shown), [])
    summary = parse_summary(parsed, with_place=not request.is_typed)
    if accepted and not parsed.engine and parsed.count != len(shown):
        summary += f"; showing {len(shown)}"
    parts = [f"{summary}; but {caveat}" if caveat else summary]
    if arguments.tokens and parsed.run.tokens:
        parts.append(_token_table(parsed))
    derivations = _derivations(parsed, arguments.derivation)
    for index, nodes in enumerate(shown):
        heading = (
            f"Another tree, which {parsed.engine.name} does not build:\n" if index and parsed.engine else ""
        )
        parts.append(heading + drawn_text(nodes))
        if index < len(derivations):
            parts.append("  " + "\n⇒ ".join(" ".join(form) or EPSILON for form in derivations[index]))
    return _Answer(accepted, "\n\n".join(parts), moves)


def _derivations(parsed: Parsed, order: Any) -> list[list[tuple[str, ...]]]:
    return [list(derivation(parsed.grammar, tree, order)) for tree in parsed.trees()] if order else []


def _tokens(parsed: Parsed) -> list[dict[str, Any]]:
    lines = Lines(parsed.run.text)
    return [
        {"type": kind, "text": token.text, **place_at(lines, token.start)._asdict()}
        for token, kind in zip(parsed.run.tokens, token_kinds(parsed), strict=True)
    ]


def _token_table(parsed: Parsed) -> str:
    rows = [
        (f"{row['line']}:{row['column']}", printable(row["type"]), row["text"]) for row in _tokens(parsed)
    ]
    place_width, kind_width = (max(len(row[column]) for row in rows) for column in (0, 1))
    return "\n".join(
        f"{place:{place_width}}  {kind:{kind_width}}  {printable(text)}" for place, kind, text in rows
    )


def _record(parsed: Parsed, request: Request, arguments: Namespace) -> dict[str, Any]:
    run, most = parsed.run, request.most_trees
    record: dict[str, Any] = {"accepted": run.accepted, "count": parsed.count}
    record["trees"] = parsed.trees()[:most] if most else []
    if parsed.engine:
        record["parser"] = parsed.engine.name
    if run.tree and most:
        record["tree"] = run.result
    if run.rejection:
        record |= {"position": parsed.position + 1, "expected": list(parsed.expected)}
        record |= place_at(Lines(run.text), run.rejection.offset)._asdict()
        record |= {"cause": run.rejection.cause} if run.rejection.cause else {}
    if arguments.tokens:
        record["tokens"] = _tokens(parsed)
    if arguments.derivation:
        record["derivations"] = _derivations(parsed, arguments.derivation)[:most]
    return record
