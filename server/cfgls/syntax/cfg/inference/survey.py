"""A rough reading of a file, made before its notation is known, as evidence for inference."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Set
from typing import NamedTuple

from cfgls.syntax.cfg import patterns
from cfgls.syntax.cfg.notation import BLOCK_COMMENTS, CLEAR_ARROWS, Notation
from cfgls.syntax.cfg.splitting import DIRECTIVE, is_ruler
from cfgls.syntax.text.lines import Span

_HEAD = re.compile(rf"\s*{patterns.NUMBERING}({patterns.NAME})\s*({patterns.ARROW})")
_AGAIN = re.compile(rf"\s*>?({patterns.ARROW})")
_PIECE = re.compile(
    rf"(?P<word>\d+\.\d+|\w+(?:[-/]\w+)*(?:['′’]+(?![^\s|'′’]+['’](?:[\s|]|$))|['′’]+(?=\w+['′’]))?)"
    rf"|(?P<quoted>{patterns.RANGE}|{patterns.QUOTED})|(?P<angle>{patterns.ANGLE_NAME})"
    rf"|(?P<weight>{patterns.WEIGHT})|(?P<pattern>{patterns.CHARACTER_CLASS})|(?P<mark>//|--|\S)"
)
_COMMENT_LINE = re.compile(
    r"\s*(#|//|--(?!>)|(?<![ \t])%(?![a-z]|\s*start\b|%\s*$)|;(?=;)|(?<![ \t]);(?=\s*\w))"
)


class Piece(NamedTuple):
    """Roughly a token. Its kind is word, quoted, angle, weight, pattern or mark."""

    kind: str
    text: str
    start: int
    # No white space before it.
    glued: bool

    @property
    def span(self) -> Span:
        return Span(self.start, self.start + len(self.text))


class Line(NamedTuple):
    text: str
    start: int


class RoughRule(NamedTuple):
    name: str
    # The pieces of each line, the first after the arrow. A repeated arrow stands as a bar.
    lines: list[list[Piece]]


def pieces(line: Line, position: int = 0) -> list[Piece]:
    found, end = [], -1
    for match in _PIECE.finditer(line.text, position):
        found.append(Piece(match.lastgroup or "", match[0], line.start + match.start(), match.start() == end))
        end = match.end()
    return found


def block_comment_openers(text: str) -> set[str]:
    """`/*` and `(*` can also be terminals, so they count where they start a line or hold words."""
    found = set()
    for opener, closer in BLOCK_COMMENTS.items():
        if opener in text:
            begin, end = re.escape(opener), re.escape(closer)
            inline = rf"(?<![^\s;]){begin}[\s*]*[\w<\"'](?:(?!{end})[^|]){{0,2000}}{end}"
            if re.search(rf"(?m)^\s*{begin}|{inline}|\s{begin}\s.*\s{end}", text):
                found.add(opener)
    return found


class Survey:
    def __init__(self, text: str, comments: frozenset[str] | None, arrows: tuple[str, ...] | None) -> None:
        """`text` is masked. `comments` and `arrows` are given where the file pins them."""
        openers = block_comment_openers(text) if comments is None else comments & BLOCK_COMMENTS.keys()
        if openers:
            text = _without_block_comments(text, openers)
        # The markers that really start a comment line in this file.
        self.markers: set[str] = set()
        self.lines: list[Line] = []
        start = 0
        for line in text.split("\n"):
            comment = _COMMENT_LINE.match(line)
            if comment and (comments is None or comment[1] in comments or "cfgls:" in line):
                if "cfgls:" not in line:
                    self.markers.add(comment[1])
            elif line.strip() and not is_ruler(line) and not DIRECTIVE.match(line.lstrip()):
                self.lines.append(Line(line.rstrip(), start))
            start += len(line) + 1
        self.comments = comments if comments is not None else Notation().comments | self.markers | openers
        self._heads = [self._head(index) for index in range(len(self.lines))]
        self.arrows = arrows or self._choose_arrows()
        self.rules: list[RoughRule] = []
        # Lines that belong to no rule.
        self.strays: list[Line] = []
        self._gather()
        self.names = {rule.name for rule in self.rules}

    def _head(self, index: int) -> tuple[str, str, int] | None:
        """The name and arrow that a line starts, and where its right side begins."""
        text = self.lines[index].text
        if match := _HEAD.match(text):
            return match[1], match[2], match.end()
        again = index + 1 < len(self.lines) and _AGAIN.match(self.lines[index + 1].text)
        if again and not text[0].isspace() and (match := _HEAD.fullmatch(f"{text} {again[1]}")):
            return match[1], match[2], -1
        return None

    def _choose_arrows(self) -> tuple[str, ...]:
        heads = [(head, line) for head, line in zip(self._heads, self.lines, strict=True) if head]
        counts = Counter(head[1] for head, _ in heads)
        if len(counts) < 2:
            return tuple(counts) or ("->",)
        # A weak arrow beside others counts only where it defines names that the rules use: this leaves
        # out notes such as `Terminals: a b`, and `x = y` on a continuation line.
        margin = min(len(line.text) - len(line.text.lstrip()) for _, line in heads)
        used: dict[str, set[str]] = {arrow: set() for arrow in counts}
        arrow = heads[0][0][1]
        for head, line in zip(self._heads, self.lines, strict=True):
            arrow = head[1] if head else arrow
            used[arrow].update(piece.text for piece in pieces(line, max(0, head[2]) if head else 0))
        anywhere = set().union(*used.values())
        # `G = (V, T, P, S)` and `V = {S, A}` use each other, but the rules below them use neither.
        clear = set().union(*(used[arrow] for arrow in counts if arrow in CLEAR_ARROWS))
        clear -= {name for (name, arrow, _), _ in heads if arrow in CLEAR_ARROWS}
        connected = {
            a for (name, a, _), _ in heads if name in clear or counts.keys().isdisjoint(CLEAR_ARROWS)
        }
        scores = Counter(
            arrow
            for (name, arrow, _), line in heads
            if arrow in CLEAR_ARROWS
            or (arrow in connected and name in anywhere and not line.text[: margin + 1].isspace())
        )
        ranked = sorted(counts, key=lambda a: (scores[a], a in CLEAR_ARROWS, counts[a]), reverse=True)
        return ranked[0], *(a for a in ranked[1:] if a not in CLEAR_ARROWS and scores[a] * 2 >= counts[a] > 0)

    def _gather(self) -> None:
        rule: RoughRule | None = None
        margin, arrow_due = 0, False
        for line, head in zip(self.lines, self._heads, strict=True):
            indent = len(line.text) - len(line.text.lstrip())
            if head and (head[1] in self.arrows or head[1] in CLEAR_ARROWS):
                arrow_due, margin = head[2] < 0, indent
                rule = RoughRule(head[0], [] if arrow_due else [pieces(line, head[2])])
                self.rules.append(rule)
                continue
            again = _AGAIN.match(line.text)
            if rule and again and again[1] in self.arrows:
                bar = [] if arrow_due else [Piece("mark", "|", line.start + again.start(1), False)]
                rule.lines.append(bar + pieces(line, again.end()))
                arrow_due = False
            elif rule and (indent > margin or line.text[indent] in "|;." or _asks_for_more(rule)):
                rule.lines.append(pieces(line))
            else:
                self.strays.append(line)
                rule = None


def _asks_for_more(rule: RoughRule) -> bool:
    return not rule.lines or not rule.lines[-1] or rule.lines[-1][-1].text in "|\\"


def _without_block_comments(text: str, openers: Set[str]) -> str:
    kept = rf"(?m:^[ \t]*(?:#|//).*)|\w+'*|{patterns.QUOTED}"
    return re.sub(
        rf"{kept}|({patterns.block_comment(openers)})",
        lambda match: re.sub(".", " ", match[0]) if match[1] else match[0],
        text,
    )
