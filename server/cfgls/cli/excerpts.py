"""A finding in the terminal, with the lines that it points at."""

from __future__ import annotations

from cfgls.cli.terminal import painter, printable
from cfgls.features.reports import Report
from cfgls.syntax.text.lines import Lines
from cfgls.syntax.text.width import width

# One finding should fit on one screen.
_MOST_COLUMNS = 140
_MOST_RELATED = 8


class Excerpts:
    def __init__(self, path: str, lines: Lines) -> None:
        self.path, self.lines = path, lines
        self.paint = painter()

    def render(self, report: Report) -> str:
        paint, lines = self.paint, self.lines
        line, column = lines.position(report.span.start)
        label = paint(report.severity, f"{report.severity}[{report.code}]")
        rows = [
            f"{paint('bold', f'{self.path}:{line + 1}:{column + 1}')}: {label}: {printable(report.message)}"
        ]
        # A finding about the whole file has no place to show.
        places = [(report.span, "")] * (report.span.end > 0) + list(report.related[:_MOST_RELATED])
        marks = [(lines.line_of(span.start), span, message) for span, message in places]
        marks.sort(key=lambda mark: (mark[0], bool(mark[2])))
        digits = len(str(marks[-1][0] + 1)) if marks else 1
        shown, margin = None, paint("frame", " " * digits + " |")
        for number, span, message in marks:
            start, end = lines.starts[number], lines.end_of(number)
            first, last = window = _window(start, end, span.start)
            lead = "… " * (first > start)
            if shown != window:
                shown, text = window, lead + lines.text[first:last] + " …" * (last < end)
                rows.append(f"  {paint('frame', f'{number + 1:>{digits}} |')} {printable(text).rstrip()}")
            indent = " " * width(printable(lead + lines.text[first : span.start]))
            length = max(1, width(lines.text[span.start : min(span.end, last)]))
            mark = (
                paint("frame", f"{'-' * length} {message}")
                if message
                else paint(report.severity, "^" * length)
            )
            rows.append(f"  {margin} {indent}{mark}")
        if len(report.related) > _MOST_RELATED:
            rows.append(f"  … and {len(report.related) - _MOST_RELATED:,} more")
        rows += [f"  {line}" for line in printable(report.note).splitlines()]
        return "\n".join(rows + [f"  {paint('fix', 'fix:')} {printable(title)}" for title in report.fixes])


def _window(start: int, end: int, at: int) -> tuple[int, int]:
    """As much of a line as fits, with an offset in view."""
    if end - start > _MOST_COLUMNS and at - start > _MOST_COLUMNS - 40:
        start = at - 30
    return start, min(end, start + _MOST_COLUMNS)
