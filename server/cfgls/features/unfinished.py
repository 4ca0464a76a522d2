"""The rule that is being typed: what it lacks so far is no fault, and no fault of other rules."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from cfgls.checks.reading.notation import NOTATION, SYNTAX_ERROR
from cfgls.checks.recursion.left_recursion import CYCLE
from cfgls.checks.symbols.useless_rules import UNPRODUCTIVE
from cfgls.features.reports import Report
from cfgls.syntax.blocks import Block
from cfgls.syntax.document import Document
from cfgls.syntax.locate import block_at
from cfgls.syntax.text.lines import NEWLINE, Span
from cfgls.syntax.tokens import ARROW, BAR, CLOSERS, END, OPENERS, SYMBOL
from cfgls.workspace.snapshot import Snapshot

# Looking no further than this for the ends of the line keeps a huge one cheap.
_INDENT = 80
# A name, and perhaps the start of an arrow.
_HEAD = re.compile(r"(?:[<⟨][\w -]*[>⟩]?|\w[\w-]*)['′]*[ \t]*[-–:=]{0,2}")
# What an unfinished rule may get, the most telling first.
_SYMPTOMS = (SYNTAX_ERROR.name, UNPRODUCTIVE.name, CYCLE.name, NOTATION.name)
_LONGEST_BLOCK = 20_000


class OpenRule(NamedTuple):
    """The block that the caret is in."""

    block: Block
    span: Span
    is_unfinished: bool


def open_rule(snapshot: Snapshot, caret: int | None) -> OpenRule | None:
    """None once the caret has left the line of a rule that needs no more."""
    document = snapshot.document
    block = None if caret is None else block_at(document, max(0, caret - 1))
    if caret is None or not block or len(block.text) > _LONGEST_BLOCK or not block.syntax.tokens.kinds:
        return None
    offset, tokens = document.offset(block), block.syntax.tokens
    span, end = Span(offset, offset + len(block.text)), offset + tokens.spans[-1][1]
    awaits_more = tokens.kinds[-1] == ARROW or _lacks_terminator(document, block)
    if NEWLINE.search(document.text, end, caret):
        return OpenRule(block, span, tokens.kinds[-1] == ARROW) if awaits_more else None
    is_unfinished = tokens.kinds[-1] in (ARROW, BAR) or bool(block.problems) or _has_open_bracket(block)
    for name, alternatives in block.statements[-1:]:
        is_unfinished = (
            is_unfinished or name in snapshot.facts.unproductive or alternatives[-1:] == ((name,),)
        )
    # A rule that is edited in the middle, or has its terminator, is as its author left it.
    return OpenRule(block, span, is_unfinished and caret >= end and tokens.kinds[-1] != END)


def _lacks_terminator(document: Document, block: Block) -> bool:
    above = document.blocks[max(0, document.index(block) - 1)]
    return above.syntax.tokens.kinds[-1:] == [END] != block.syntax.tokens.kinds[-1:]


def _has_open_bracket(block: Block) -> bool:
    """Among the terminals of the last alternative."""
    tokens, depth = block.syntax.tokens, 0
    for kind, value in zip(tokens.kinds, tokens.values, strict=True):
        if kind == SYMBOL and len(value) == 1:
            depth += (value in OPENERS) - (value in CLOSERS)
        elif kind == BAR:
            depth = 0
    return depth > 0


def quieted(
    snapshot: Snapshot, caret: int | None, reports: list[Report], before: Sequence[Report]
) -> list[Report]:
    """An unfinished rule gets one note at most, and brings no finding that was not shown `before`."""
    rule = open_rule(snapshot, caret)
    if not rule or not rule.is_unfinished:
        return reports

    def is_on_it(report: Report) -> bool:
        return rule.span.start <= report.span.start < rule.span.end

    symptoms = [
        report for code in _SYMPTOMS for report in reports if report.code == code and is_on_it(report)
    ]
    known = {(report.code, report.rule) for report in before}
    others = [
        report
        for report in reports
        if (report.code, report.rule) in known and not (symptoms and is_on_it(report))
    ]
    return others + [symptom._replace(severity="information") for symptom in symptoms[:1]]


def awaits_its_arrow(text: str, report: Report, caret: int | None) -> bool:
    """Whether a report is about a line with just a name, at which the last edit ended."""
    if caret is None or report.code != SYNTAX_ERROR.name:
        return False
    start, end = report.span
    is_near = start <= caret and not text[end:caret].strip()
    before, after = text[max(0, start - _INDENT) : start], text[end : end + _INDENT]
    neighbours = before.rstrip(" \t")[-1:] + after.lstrip(" \t")[:1]
    has_its_line = not neighbours.strip("\r\n")
    return is_near and has_its_line and _HEAD.fullmatch(text, start, end) is not None
