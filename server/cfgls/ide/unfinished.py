"""Text that is no error while it is being typed."""

from __future__ import annotations

import re

from cfgls.checks.reading import SYNTAX_ERROR
from cfgls.ide.reports import Report

# A name, and perhaps the start of an arrow.
_HEAD = re.compile(r"(?:[<⟨][\w -]*[>⟩]?|\w[\w-]*)['′]*[ \t]*[-–:=]{0,2}")


def awaits_its_arrow(text: str, report: Report, caret: int | None) -> bool:
    """Whether a report is about a line with just a name, at which the last edit ended."""
    if caret is None or report.code != SYNTAX_ERROR.name:
        return False
    start, end = report.span
    is_near = start <= caret and not text[end:caret].strip()
    before = text[max(0, start - 80) : start].rstrip(" \t")
    has_its_line = before[-1:] in ("", "\n", "\r") and text[end : end + 80].lstrip(" \t")[:1] in (
        "",
        "\n",
        "\r",
    )
    return is_near and has_its_line and _HEAD.fullmatch(text, start, end) is not None
