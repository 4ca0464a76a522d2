"""Where the lines of a printed rule break: as the author's did, and before they grow too long."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cfgls.syntax.cfg.habits import Habits
from cfgls.syntax.cfg.layout import Layout
from cfgls.syntax.cfg.lexer import lexer_for
from cfgls.syntax.tokens import BAR, CLOSERS, OPENERS

# Alternatives this short on average are a list of words, which fills its lines.
_WORD = 12
# Past this column, bars in line with the arrow would leave too little room.
_DEEPEST_INDENT = 40
_STEP = "    "


def separators(
    style: Habits, layout: Layout, head: str, texts: Sequence[str], rows: Sequence[int] = ()
) -> Iterator[str]:
    """What stands before each alternative but the first. Those of one of the `rows` share a line."""
    again = f"{layout.ending}{layout.joint}{head}"
    inline, stacked = layout.separator, layout.stacked
    if rows and layout.inline and stacked:
        inline = layout.inline
    elif not inline or "\n" in inline:
        yield from [inline or again] * (len(texts) - 1)
        return
    if not stacked:
        stacked = again if style.repeats_heads else f"\n{_indent(head)[:-2]}{inline.strip()} "
    column = end_column(head + texts[0])
    too_long = end_column(head) + len(inline.join(texts) + layout.ending) > style.width
    one_a_line = too_long and not rows and sum(map(len, texts)) > _WORD * len(texts)
    for index, text in enumerate(texts[1:], 1):
        is_full = column + len(inline + text + layout.ending) > style.width
        breaks = one_a_line or is_full or (rows and rows[index] > rows[index - 1])
        separator = stacked if breaks else inline
        column = end_column(separator + text) + (0 if "\n" in separator + text else column)
        yield separator


def end_column(text: str) -> int:
    return len(text.rpartition("\n")[2])


def _indent(before: str) -> str:
    """White space as wide as the last line of a text, if that is modest."""
    line = before.rpartition("\n")[2]
    if len(line) > _DEEPEST_INDENT:
        return line[: len(line) - len(line.lstrip())] + _STEP + "  "
    return re.sub(r"\S", " ", line).ljust(len(_STEP))


def wrapped(style: Habits, text: str, before: str, after: str) -> str:
    """One alternative, on several lines if it would not fit after the text `before` it."""
    notation, room = style.notation, style.width - len(after)
    is_by_line = notation.latex or notation.arrowless or notation.line_alternatives or notation.compact
    if end_column(before) + len(text) <= room or "\n" in text or is_by_line:
        return text
    joint, indent = " \\" * style.repeats_heads, _indent(before) + "  "
    lines, start, column = [], 0, end_column(before)
    places = list(_breaks(style, text))
    while column + len(text) - start > room:
        fitting = [(depth, -at) for at, depth in places if start < at <= start + room - len(joint) - column]
        # A short line would pass for a whole alternative, so only the later half counts.
        late = [place for place in fitting if column - place[1] - start > room // 2]
        if not fitting:
            break
        at = -min(late or fitting)[1]
        lines.append(text[start:at].rstrip() + joint)
        start, column = at, len(indent)
    return f"\n{indent}".join([*lines, text[start:]])


def _breaks(style: Habits, text: str) -> Iterator[tuple[int, float]]:
    """The offsets at which a line may begin, each with how deep in groups it is. A bar is a better place."""
    head = "S -> "
    tokens, depth = lexer_for(style.notation).tokenize(head + text), 0
    for index in range(2, len(tokens.kinds)):
        kind, at = tokens.kinds[index], tokens.spans[index][0] - len(head)
        is_head = any(arrow in style.notation.arrows for arrow in tokens.values[index + 1 : index + 2])
        if at and text[at - 1] == " " and kind not in CLOSERS and not is_head:
            yield from [(at, depth - (kind == BAR) / 2)] * (not text.startswith(style.line_openers, at))
        depth += (kind in OPENERS) - (kind in CLOSERS)
