"""The comments of old rules, put back beside the new ones."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from cfgls.grammar.symbols import Alternative, symbols_in
from cfgls.syntax.style import Comment

# Each comment is compared with each alternative, which is quadratic.
_MOST_COMPARED = 200


class Printed(NamedTuple):
    """A new alternative."""

    symbols: Alternative
    # The index of its text among the parts.
    part: int
    # The old line that it continues, in a rule that has several alternatives a line.
    row: int | None = None


def commented(parts: list[str], printed: list[Printed], comments: Sequence[Comment], width: int) -> list[str]:
    """Each line of the parts, together with the comments that go above it or at its end."""
    lines = "".join(parts).split("\n")
    if not comments:
        return lines
    starts = [0, *accumulate(len(line) + 1 for line in lines)]
    offsets = [0, *accumulate(map(len, parts))]
    exact = {new.symbols: new.part for new in reversed(printed)}
    by_row = {new.row: new.part for new in reversed(printed) if new.row is not None}
    above: dict[int, list[str]] = {}
    ended: set[int] = set()
    for comment in comments:
        line = 0
        if comment.about is not None:
            about = tuple(symbols_in([comment.about]))
            part = by_row.get(-1 if comment.row is None else comment.row) or exact.get(about)
            part = part or printed[most_like(about, [new.symbols for new in printed[:_MOST_COMPARED]])].part
            line = bisect_right(starts, offsets[part]) - 1
        gap = comment.gap or " "
        if by_row and "\t" not in gap:
            # It stays in line with its neighbours.
            gap = " " * max(1, comment.column - len(lines[line]))
        is_taken = line in ended or lines[line].endswith("\\")
        if (
            comment.gap is None
            or is_taken
            or len(lines[line] + gap + comment.text.partition("\n")[0]) > width
        ):
            indent = lines[line][: len(lines[line]) - len(lines[line].lstrip())]
            above.setdefault(line, []).append(indent + comment.text)
        else:
            lines[line] += gap + comment.text
            ended.add(line)
    return ["\n".join([*above.get(number, ()), line]) for number, line in enumerate(lines)]


def most_like(items: Alternative, others: Sequence[Alternative]) -> int:
    """The index of the first of those that share the most with an alternative. A rare symbol says more."""
    wanted, bags = Counter(symbols_in([items])), [Counter(symbols_in([o])) for o in others[:_MOST_COMPARED]]
    spread = Counter(symbol for bag in bags for symbol in bag)

    def likeness(index: int) -> float:
        shared = sum(times / spread[symbol] for symbol, times in (bags[index] & wanted).items())
        return shared / ((bags[index] | wanted).total() or 1)

    return max(range(len(bags)), key=likeness)
