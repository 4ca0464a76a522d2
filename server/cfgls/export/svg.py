"""What the pictures share.

A picture has only presentation attributes, in `currentColor`. So it needs no stylesheet, takes the
colour of the text around it, and passes a strict content security policy.
"""

from __future__ import annotations

import re
from html import escape as _escape_markup
from math import ceil

from cfgls.syntax.text.width import width as columns

_FONT = 'font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14"'
# The pixels that a character of the monospace font takes.
_COLUMN = 8.5
_MAX_LABEL = 60
# XML cannot hold these, not even as references.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escape(text: str) -> str:
    return _escape_markup(_FORBIDDEN.sub("\ufffd", text))


def shortened(text: str, limit: int = _MAX_LABEL) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"


def text_width(text: str) -> float:
    return _COLUMN * columns(text)


def picture(kind: str, description: str, width: float, height: float, body: str) -> str:
    width, height = ceil(width), ceil(height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="{kind}" role="img"'
        f' aria-label="{escape(description)}" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" fill="currentColor" text-anchor="middle" {_FONT}>{body}</svg>'
    )


def edges(path: str, *, is_dashed: bool = False) -> str:
    dashes = ' stroke-dasharray="3 3"' * is_dashed
    return (
        f'<path class="edge" d="{path}" fill="none" stroke="currentColor" stroke-opacity=".55"'
        f' stroke-width="1.5"{dashes}/>'
    )


def caption(x: float, y: float, text: str) -> str:
    return f'<text x="{x:.1f}" y="{y + 4.5:.1f}">{escape(text)}</text>'


def node(kind: str, x: float, y: float, width: float, text: str) -> str:
    """Centred on a point. A rule is a box, a terminal is round and tinted, and `empty` is faint text."""
    if kind == "empty":
        return f'<g class="empty" font-style="italic" opacity=".7">{caption(x, y, text)}</g>'
    radius, tint = (11, ".13") if kind == "terminal" else (3, ".03")
    # Not by colour alone.
    heavy = ' stroke-width="2.5"' * kind.endswith("parting")
    return (
        f'<g class="{kind}"><rect x="{x - width / 2:.1f}" y="{y - 11:.1f}" width="{width:.1f}" height="22"'
        f' rx="{radius}" fill-opacity="{tint}" stroke="currentColor" stroke-opacity=".7"{heavy}/>'
        f"{caption(x, y, text)}</g>"
    )
