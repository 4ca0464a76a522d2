"""The first notations to try, from the heads of the lines. Most files get one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from cfgls.syntax.cfg import latex, patterns
from cfgls.syntax.cfg.choice.surface import Surface
from cfgls.syntax.cfg.notation import ARROWS, CLEAR_ARROWS, NO_ARROW, Notation

_NAME = rf"{patterns.ANGLE_NAME}|[A-Z]'*(?=-)|[^\W\d]\w*(?:-\w\w+)*['′]*"


def proposals(surface: Surface) -> Iterator[Notation]:
    plain, code = surface.plain, "\n".join(surface.lines)
    yield plain
    counts = Counter(arrow for _, arrow in surface.heads)
    # Beside clear arrows, another is only the file's own if it is used more.
    clear = sum(counts[arrow] for arrow in CLEAR_ARROWS)
    yield from (plain._replace(arrows=(arrow,)) for arrow, count in counts.most_common(3) if count > clear)
    if clear == len(surface.lines):
        return
    if "_{" in code or ("\\" in code and re.search(latex.ARROW, code)):
        yield plain._replace(arrows=("→",), latex=True, ebnf=False, primes=True, angles="\\langle" in code)
    for arrow, _ in Counter(re.findall(r"(?m)^[^\W\d]\w*(?: \w+)+ *(=|::=) ", code)).most_common(1):
        yield plain._replace(arrows=(arrow,), spaced_names=True, commas=True, ebnf=True)
    numbers, lines = _without_numbers(surface.lines)
    counting = len(numbers) > 1 and any(numbers == list(map(str, range(n, n + len(numbers)))) for n in (0, 1))
    weighted = not counting and len(numbers) * 2 > len(lines)
    for notation in (plain, *_with_other_arrows(surface, lines)):
        yield notation._replace(labels=counting, leading_weights=weighted)


def _without_numbers(lines: list[str]) -> tuple[list[str], list[str]]:
    """The numbers that stand before names, and the lines without them."""
    number = re.compile(rf"\s*{patterns.LEADING_WEIGHT}(?=[^\W\d]|<)")
    matches = [number.match(line) for line in lines]
    rests = [line[match.end() :] if match else line for line, match in zip(lines, matches, strict=True)]
    return [match[0].strip() for match in matches if match], rests


def _with_other_arrows(surface: Surface, lines: list[str]) -> Iterator[Notation]:
    """Whatever follows most names, be it a mark or only a space."""
    # Indented lines may be alternatives.
    margin = [line for line in lines if not line[:1].isspace()] or lines
    opening = re.compile(rf"\s*({_NAME})\s*({patterns.ARROW_LIKE})?")
    heads = [match for match in map(opening.match, margin) if match]
    marks = Counter(head[2] for head in heads if head[2])
    for mark, count in marks.most_common(1):
        is_new = mark not in ARROWS or all(arrow != mark for _, arrow in surface.heads)
        is_rule = count > 1 or any("|" in line for line in lines)
        if is_new and is_rule and count * 2 > len(heads):
            yield surface.usual(mark, [head[1] for head in heads if head[2]])
    rows = [row for row in map(str.split, margin) if len(row) > 1 and row[0][0] != "|"]
    # Some right sides begin with `=` or `:`, but not a third of them.
    has_arrows = max(marks.values(), default=0) * 3 >= len(rows)
    opens_with_arrow = any(arrow in CLEAR_ARROWS for _, arrow in surface.heads[:1])
    if len(rows) > 1 and not has_arrows and not opens_with_arrow and _uses_own_names(rows):
        yield surface.usual(NO_ARROW, [row[0] for row in rows])


def _uses_own_names(rows: list[list[str]]) -> bool:
    """Whether half of the words that begin lines come again further in. A capital may be glued to others."""
    names, words = {row[0] for row in rows}, {word for row in rows for word in row[1:]}
    used = names & (words | {letter for word in words for letter in word if letter.isupper()})
    return len(used) * 2 >= len(names)
