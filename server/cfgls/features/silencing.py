"""The quick fixes that say a finding does not matter here. Each writes a `cfgls:` comment."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from cfgls.checks.catalog import CODES
from cfgls.checks.reading.notation import NOTATION
from cfgls.features.reports import Report
from cfgls.rewrites.draft import Declined
from cfgls.syntax.edits import comment_above, pin_edit
from cfgls.syntax.locate import statement_at, statements_of
from cfgls.syntax.text.lines import Edit, apply_edits
from cfgls.workspace.snapshot import Snapshot


def silencers(
    snapshot: Snapshot, reports: Sequence[Report]
) -> Iterator[tuple[str, list[Report], Callable[[], list[Edit]]]]:
    """Each one's title, the reports that it silences, and its edits. Those may raise `Declined`."""
    if snapshot.document.ban:
        return
    for report in reports:
        # Ignoring an error or a doubt would not make the text readable.
        if report.severity != "error" and report.code != NOTATION.name:
            yield f"Ignore here: {report.code}", [report], partial(_ignore, snapshot, report)
    top_down = [report for report in reports if CODES[report.code].parser == "top-down"]
    # A tool's own file has that tool's parser.
    if top_down and not snapshot.tool.name:
        for parser in ("bottom-up", "general"):
            yield f"My parser is {parser}", top_down, partial(_declare, snapshot, parser)


def _ignore(snapshot: Snapshot, report: Report) -> list[Edit]:
    document = snapshot.document
    near = statement_at(document, report.span.start)
    name = report.rule or (near.name if near else "")
    # A comment is about the first rule of the line below it.
    statements = [*filter(None, [near]), *statements_of(document, name)]
    statement = next((s for s in statements if s.name == name and not s.number), None)
    if not statement:
        raise Declined("the rule needs a line of its own")
    return _checked(snapshot, comment_above(document, statement.offset, f"ignore={report.code}"))


def _declare(snapshot: Snapshot, parser: str) -> list[Edit]:
    document, setting = snapshot.document, f"parser={parser}"
    # The last one counts.
    for key, _, (start, end) in reversed(list(document.directives)):
        if key == "parser":
            return _checked(
                snapshot, Edit(start, start + len(document.text[start:end].rstrip(", \t")), setting)
            )
    return _checked(snapshot, pin_edit(document, setting))


def _checked(snapshot: Snapshot, edit: Edit) -> list[Edit]:
    old = snapshot.document
    new = snapshot.edited(apply_edits(old.text, [edit])).document
    if not new.rules.says_the_same(old.rules):
        raise Declined("a comment there would change how the file is read")
    return [edit]
