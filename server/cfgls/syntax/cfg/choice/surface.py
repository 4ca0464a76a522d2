"""What a sample of a file shows before its notation is known: its comments, heads and quote marks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Set
from functools import cached_property, lru_cache
from typing import Any

from cfgls.syntax.cfg import patterns
from cfgls.syntax.cfg.notation import CLEAR_ARROWS, Notation
from cfgls.syntax.cfg.splitting import DIRECTIVE, is_ruler
from cfgls.syntax.directives import BLOCK_COMMENTS

# Only this much of a file is tried in several notations, so that choosing costs the same in any file.
SAMPLE = 32_000
# A sample that is nearly all comments grows until it has this many lines of code, or a quarter of code.
_FEWEST_LINES = 20
_LONGEST_NAME = 200
_HEAD = re.compile(
    rf"\s*(?:{patterns.NUMBERING})?({patterns.NAME})\s*({patterns.arrow()})([-=>:]{{1,3}}(?!\S))?"
)
_COMMENT_LINE = re.compile(
    r"\s*(#|//|--(?!>)|(?<![ \t])%(?![a-z]|\s*start\b|%\s*$)|;(?=;)|(?<![ \t]);(?=\s*\w))"
)
_WEIGHT = re.compile(rf"(?:{patterns.WEIGHT})\s*(?:[|#]|$)")
_QUOTED_WORD = re.compile(r"""(?:->|::=|\|) *(?:"\w+"|'\w+')""")
_QUOTED = re.compile(r"""(?<![\w'′’`])(?:'[^'\n]+'|[‘’][^‘’\n]+[‘’]|`[^`\s]+[`'])|"[^"\n]+"|“[^“”\n]+”""")


def sample_of(text: str, pins: dict[str, Any]) -> Surface:
    size = SAMPLE
    while True:
        cut = len(text) > size
        # A large grammar often keeps its words for the end.
        later = cut and not _QUOTED_WORD.search(text, 0, size) and _QUOTED_WORD.search(text, size)
        sample = (
            text[: max(text.rfind("\n", 0, size), text.rfind("\r", 0, size)) + 1 or size] if cut else text
        )
        surface = _surface(sample, later[0] if later else "", pins.get("comments"))
        if not cut or len(surface.lines) >= _FEWEST_LINES or sum(map(len, surface.lines)) >= SAMPLE // 4:
            return surface
        size *= 4


class Surface:
    def __init__(self, text: str, later: str, comments: frozenset[str] | None) -> None:
        """`later` is a quoted word from past the sample, and `comments` are given where they are pinned."""
        self.text = text
        code = patterns.masked(text)
        openers = _block_comment_openers(code) if comments is None else comments & BLOCK_COMMENTS.keys()
        # The markers that really start a comment line in this file.
        self.markers: set[str] = set()
        # The lines of code, masked.
        self.lines: list[str] = []
        for line in (_without_block_comments(code, openers) if openers else code).split("\n"):
            comment = _COMMENT_LINE.match(line)
            if comment and (comments is None or comment[1] in comments or "cfgls:" in line):
                self.markers.update([comment[1]] * ("cfgls:" not in line))
            elif line.strip() and not is_ruler(line) and not DIRECTIVE.match(line.lstrip()):
                self.lines.append(line.rstrip())
        self.comments = Notation().comments | self.markers | openers
        uncommented = (re.split(r"\s(?:#|//)\s", line, maxsplit=1)[0] for line in [*self.lines, later])
        # The marks that open quoted terminals.
        self.quotes = {text[0] for line in uncommented for text in _QUOTED.findall(line)}
        heads = list(self._heads())
        # Where every `:` has the same `-` after it, the arrow is `:-`.
        tails = {(arrow, tail) for _, arrow, tail in heads}
        alike = Counter(arrow for arrow, _ in tails)
        self.heads = [(n, arrow + tail * (alike[arrow] == 1 < len(heads))) for n, arrow, tail in heads]

    def _heads(self) -> Iterator[tuple[str, str, str]]:
        """Each name with its arrow, which may be on the next line, and any more of an arrow after that."""
        for line, following in zip(self.lines, [*self.lines[1:], ""], strict=False):
            match = _HEAD.match(line)
            is_lone_name = not match and not line[0].isspace() and len(line) < _LONGEST_NAME
            if is_lone_name and not following.lstrip()[:1].isalnum():
                match = _HEAD.match(f"{line} {following.lstrip().removeprefix('>')}")
            if match:
                yield match[1], match[2], match[3] or ""

    @cached_property
    def plain(self) -> Notation:
        counts = Counter(arrow for _, arrow in self.heads)
        clear = [arrow for arrow, _ in counts.most_common() if arrow in CLEAR_ARROWS]
        arrow = (*clear, *(arrow for arrow, _ in counts.most_common(1)), "->")[0]
        return self.usual(arrow, [name for name, _ in self.heads])

    def usual(self, arrow: str, names: list[str]) -> Notation:
        """The notation that mostly goes with such an arrow, such names, and these quotes."""
        angles = any(name[0] in patterns.ANGLE_OPENERS for name in names)
        return Notation(
            arrows=(arrow,),
            ebnf=bool(self.quotes),
            primes=self.quotes.isdisjoint("'‘’`") or any(name[-1] in "'’`" for name in names),
            angles=angles,
            joiners="-/<>^" if self.quotes and not angles else "-/",
            comments=self.comments,
            trailing_comments=Notation().trailing_comments | self.markers & {"--"},
            weights=any(_WEIGHT.search(line) for line in self.lines if "." in line),
        )

    def for_nltk(self, text: str) -> Notation:
        """For a whole text that NLTK loads. Where it can be, it is the plain notation, which typing keeps."""
        return self.plain._replace(
            primes=False,
            escapes="\\'" not in text and '\\"' not in text and "\\\\" not in text,
            weights=any(re.search(r"\[[\d.]+\](?![^\s|])", line) for line in self.lines),
        )


_surface = lru_cache(maxsize=8)(Surface)


def _block_comment_openers(text: str) -> set[str]:
    """`/*` and `(*` can also be terminals, so they count where they start a line or hold words."""
    found = set()
    for opener, closer in BLOCK_COMMENTS.items():
        if opener in text:
            begin, end = re.escape(opener), re.escape(closer)
            inline = rf"(?<![^\s;]){begin}[\s*]*[\w<\"'](?:(?!{end})[^|]){{0,2000}}{end}"
            if re.search(rf"(?m)^\s*{begin}|{inline}|\s{begin}\s.*\s{end}", text):
                found.add(opener)
    return found


def _without_block_comments(text: str, openers: Set[str]) -> str:
    kept = rf"(?m:^[ \t]*(?:#|//).*)|\w+'*|{patterns.quoted(escapes=True)}"
    return re.sub(
        rf"{kept}|({patterns.block_comment(openers)})",
        lambda match: re.sub(".", " ", match[0]) if match[1] else match[0],
        text,
    )
