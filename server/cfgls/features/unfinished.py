"""Text that is no error while it is being typed."""

from __future__ import annotations

import re

from cfgls.checks.reading.notation import SYNTAX_ERROR
from cfgls.features.reports import Report

# Looking no further than this for the ends of the line keeps a huge one cheap.
_INDENT = 80
# A name, and perhaps the start of an arrow.
_HEAD = re.compile(r"(?:[<⟨][\w -]*[>⟩]?|\w[\w-]*)['′]*[ \t]*[-–:=]{0,2}")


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
