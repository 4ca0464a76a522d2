"""How a rule is laid out, copied from the text between its symbols."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from cfgls.syntax.cfg.format import notation_of
from cfgls.syntax.document import Document
from cfgls.syntax.locate import Located, statements_of
from cfgls.syntax.text.lines import NEWLINE, Span
from cfgls.syntax.tokens import END, FRAME, LAYOUT


class Layout(NamedTuple):
    """A rule is `indent name gap arrow opening alternative separator alternative ending`. Breaks are LF."""

    indent: str
    width: int
    gap: str
    arrow: str
    opening: str
    # None for one production a line.
    separator: str | None
    ending: str
    # In place of the last rule's ending, where that is special: the end of a LaTeX formula of many lines.
    closing: str | None = None
    # Where a rule has several lines of several alternatives: the separator within a line, and between lines.
    inline: str = ""
    stacked: str = ""
    # Between two productions, where each repeats the rule's name.
    joint: str = "\n"

    def fitted(self, name: str) -> Layout:
        """The layout for another name, with arrows and bars still in line."""
        if "\n" in self.gap or self.gap.strip():
            return self
        padded = len(self.gap) > 1 and "\t" not in self.gap
        gap = " " * max(1, self.width + len(self.gap) - len(name)) if padded else self.gap
        arrow = len(self.indent) + self.width + len(self.gap)
        shift = len(self.indent) + len(name) + len(gap) - arrow

        def shifted(text: str) -> str:
            before, newline, last = text.rpartition("\n")
            spaces = len(last) - len(last.lstrip(" "))
            if not newline or "\n" in self.opening or spaces < max(1, arrow - 1):
                return text
            return f"{before}\n{' ' * max(1, spaces + shift)}{last[spaces:]}"

        separator = self.separator and shifted(self.separator)
        return self._replace(
            width=len(name),
            gap=gap,
            separator=separator,
            ending=shifted(self.ending),
            stacked=shifted(self.stacked),
        )


def _between(document: Document, statement: Located, start: int, end: int) -> str:
    """The text in a gap, without its comments and blank lines."""
    parts = []
    for comment in statement.comments():
        if start <= comment.start < end:
            parts.append(document.text[start : comment.start].rstrip(" \t"))
            start = comment.end
    return re.sub(r"\s*[\r\n]", "\n", "".join([*parts, document.text[start:end]]))


def _leading_bar(statement: Located) -> str:
    """The text of the bar before the first alternative, where that is layout."""
    spans, arrow = statement.tokens.spans, statement.shape.name + 1
    end = spans[arrow + 1][0] if arrow + 1 < len(spans) else len(statement.block.text)
    bars = (
        statement.block.text[a:b]
        for kind, a, b in statement.tokens.trivia
        if kind == LAYOUT and spans[arrow][1] <= a < end
    )
    return next((bar for bar in bars if bar not in "\\;.,"), "")


def _separator(document: Document, statements: list[Located]) -> tuple[Located, str] | None:
    for statement in statements:
        pairs = list(pairwise(statement.shape.alternatives[:20]))
        # An alternative with no text says nothing about the space beside it.
        for left, right in sorted(pairs, key=lambda pair: any(a.first == a.stop for a in pair))[:1]:
            text = _between(document, statement, statement.span_of(left).end, statement.span_of(right).start)
            if left.first == left.stop and (bar := _leading_bar(statement)):
                text = text.partition(bar)[2]
            text = text.replace("\n>", "\n") + " " * (right.first == right.stop)
            return statement, text
    return None


def layout_of(document: Document, name: str) -> Layout:
    statements = statements_of(document, name)
    own = _separator(document, statements)
    if own:
        return _with_rows(document, own[0], _layout(document, *own))
    if len(statements) > 1:
        return _layout(document, statements[0], None)
    # One alternative shows no separator, so the first rule that has several is the model.
    notation, statement = notation_of(document), statements[0]
    bar = "\\mid" if notation.latex else (*notation.bars, "|")[0]
    spaced = notation.latex or bar.isalpha() or document.text[statement.name_span.end :][:1].isspace()
    layout = _layout(document, statement, None if notation.arrowless else f" {bar} " if spaced else bar)
    rules = document.rules.rules
    model = next((other for other, rule in rules.items() if len(rule.alternatives) > 1), name)
    if model == name:
        return layout._replace(separator=layout.opening) if _leading_bar(statement) else layout
    theirs = layout_of(document, model)
    arrow = layout.width + len(layout.gap) - len(theirs.gap)
    theirs = theirs.fitted("x" * arrow)
    return layout._replace(separator=theirs.separator, stacked=theirs.stacked)


def _with_rows(document: Document, statement: Located, layout: Layout) -> Layout:
    if not NEWLINE.search(document.text, *statement.span):
        return layout
    gaps: dict[bool, str] = {}
    for left, right in pairwise(statement.shape.alternatives):
        if left.first < left.stop and right.first < right.stop and len(gaps) < 2:
            text = _between(document, statement, statement.span_of(left).end, statement.span_of(right).start)
            gaps.setdefault("\n" in text, text.replace("\n>", "\n"))
    return layout._replace(inline=gaps[False], stacked=gaps[True]) if len(gaps) == 2 else layout


def _layout(document: Document, statement: Located, separator: str | None) -> Layout:
    shape, lines = statement.shape, document.lines
    name, arrow = statement.name_span, statement.span_of(shape.name + 1)
    before = document.text[lines.start_of(lines.line_of(name.start)) : name.start]
    first = shape.alternatives[0]
    opening = _between(document, statement, arrow.end, statement.span_of(first).start)
    if first.first == first.stop:
        gap = _between(document, statement, arrow.end, statement.span.end)
        opening = "".join(gap.partition(bar)[:2]) + " " if (bar := _leading_bar(statement)) else " "
    # A lone name at the margin, with a repeated arrow below it, would start a rule.
    opening += "    " * opening.endswith("\n")
    notation = notation_of(document)
    # A rule that lacks the terminator gets none: the mark may be a terminal where it does stand.
    ending = ""
    if statement.tokens.kinds[shape.stop - 1] == END:
        last = Span(statement.span_of(shape.stop - 2).end, statement.span.end)
        ending = _between(document, statement, *last)
    indent, closing = before if before.isspace() else "", None
    if notation.latex:
        indent, frame, closing = _formula(before, _trailing_frames(statement), statement)
        closing = None if closing is None else ending + closing
        ending += frame
    return Layout(
        indent=indent,
        width=len(statement.name),
        gap=_between(document, statement, name.end, arrow.start),
        arrow=document.text[arrow.start : arrow.end],
        opening=opening,
        separator=separator,
        ending=ending,
        closing=closing,
        joint=f"{document.text[slice(*statement.joints[0])]} " if statement.joints else "\n",
    )


def _trailing_frames(statement: Located) -> str:
    text, start = statement.block.text, statement.span.end - statement.offset
    frames = (b for kind, a, b in statement.tokens.trivia if kind == FRAME and a >= start)
    return text[start : max((end for end in frames if not NEWLINE.search(text, start, end)), default=start)]


def _formula(before: str, after: str, statement: Located) -> tuple[str, str, str | None]:
    """What each new line of LaTeX starts and ends with, and what ends only the last."""
    own = statement.block.text[slice(*statement.span.shifted(-statement.offset))]
    delimiters = re.findall(r"(?<!\\)(?:\$\$?|\\[()\[\]]|\\begin|\\end)", before + own + after)
    if len(delimiters) % 2 == 0 and (delimiters or "\\\\" in after):
        return before, after, None
    # The formula runs over several lines, which a double backslash parts.
    breaks = "&" in before + own or "\\\\" in after or bool(delimiters)
    return "" if re.search(r"[$\\]", before) else before, " \\\\" * breaks, after
