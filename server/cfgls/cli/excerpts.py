"""A finding in the terminal, with the lines that it points at."""

from __future__ import annotations

from cfgls.cli.terminal import painter, printable
from cfgls.ide.reports import Report
from cfgls.syntax.text.lines import Lines, Span
from cfgls.syntax.text.width import width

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
        marks = [(report.span, "")] * (report.span.end > 0) + list(report.related[:_MOST_RELATED])
        digits = len(str(max((lines.line_of(span.start) for span, _ in marks), default=0) + 1))
        shown = None
        for span, message in sorted(marks, key=lambda mark: (lines.line_of(mark[0].start), bool(mark[1]))):
            number, window = self._window(span)
            lead = "… " * (window.start > lines.starts[number])
            if shown != window:
                shown = window
                text = (
                    lead + lines.text[window.start : window.end] + " …" * (window.end < lines.end_of(number))
                )
                rows.append(f"  {paint('frame', f'{number + 1:>{digits}} |')} {printable(text).rstrip()}")
            indent = " " * width(printable(lead + lines.text[window.start : span.start]))
            length = max(1, width(lines.text[span.start : min(span.end, window.end)]))
            mark = (
                paint("frame", f"{'-' * length} {message}")
                if message
                else paint(report.severity, "^" * length)
            )
            rows.append(f"  {paint('frame', ' ' * digits + ' |')} {indent}{mark}")
        if len(report.related) > _MOST_RELATED:
            rows.append(f"  … and {len(report.related) - _MOST_RELATED:,} more")
        rows += [f"  {line}" for line in printable(report.note).splitlines()]
        return "\n".join(rows + [f"  {paint('fix', 'fix:')} {printable(title)}" for title in report.fixes])

    def _window(self, span: Span) -> tuple[int, Span]:
        """The span's first line, and as much of it as fits."""
        number = self.lines.line_of(span.start)
        start, end = self.lines.starts[number], self.lines.end_of(number)
        if end - start > _MOST_COLUMNS and span.start - start > _MOST_COLUMNS - 40:
            start = span.start - 30
        return number, Span(start, min(end, start + _MOST_COLUMNS))
