"""The quick fixes that say a finding does not matter here. Each writes a `cfgls:` comment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from cfgls.checks.catalog import CODES
from cfgls.checks.finding import Fix, TextChange
from cfgls.checks.reading.notation import NOTATION
from cfgls.features.reports import Report
from cfgls.rewrites.draft import Declined
from cfgls.syntax.edits import comment_above, pin_edit
from cfgls.syntax.locate import statement_at, statements_of
from cfgls.syntax.style import Style
from cfgls.syntax.text.lines import Edit
from cfgls.workspace.snapshot import Snapshot


def silencers(snapshot: Snapshot, reports: Sequence[Report]) -> Iterator[tuple[Fix, list[Report]]]:
    """Each with the reports that it silences."""
    if snapshot.document.ban:
        return
    for report in reports:
        # Ignoring an error or a doubt would not make the text readable.
        if report.severity != "error" and report.code != NOTATION.name:
            yield Fix(f"Ignore here: {report.code}", "manual", edits=partial(_ignore, report)), [report]
    top_down = [report for report in reports if CODES[report.code].parser == "top-down"]
    # A tool's own file has that tool's parser.
    if top_down and not snapshot.parser.tool:
        for parser in ("bottom-up", "general"):
            yield Fix(f"My parser is {parser}", "manual", edits=partial(_declare, parser)), top_down


def _ignore(report: Report, style: Style) -> TextChange:
    document = style.document
    near = statement_at(document, report.span.start)
    name = report.rule or (near.name if near else "")
    # A comment is about the first rule of the line below it.
    statements = [*filter(None, [near]), *statements_of(document, name)]
    statement = next((s for s in statements if s.name == name and not s.number), None)
    if not statement:
        raise Declined("the rule needs a line of its own")
    return TextChange([comment_above(document, statement.offset, f"ignore={report.code}")])


def _declare(parser: str, style: Style) -> TextChange:
    document, setting = style.document, f"parser={parser}"
    # The last one counts.
    for key, _, (start, end) in reversed(list(document.directives)):
        if key == "parser":
            end = start + len(document.text[start:end].rstrip(", \t"))
            return TextChange([Edit(start, end, setting)], sets_option=True)
    return TextChange([pin_edit(document, setting)])
