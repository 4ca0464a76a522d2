"""Costs of where rules and alternatives are taken to begin and end."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from cfgls.syntax.cfg.choice.costs.empties import says_empty
from cfgls.syntax.cfg.choice.trial import MARK, Cost, Oddity, Token, Trial, Written, is_operand
from cfgls.syntax.tokens import BAR, CLOSERS, COMMENT, EMPTY, END, LAYOUT, OPENERS

# A line that ends before the first column had room for more, and one past the second had none.
_ROOMY, _FULL = 50, 72
# Few sequences take more line breaks than this.
_MOST_WRAPS = 5
_TERMINATORS = (";", ".")


def _leading_bar(written: Written) -> Token | None:
    """The bar before the first alternative, whether it is read as layout or not."""
    first = written.body[0] if written.body else None
    for token in written.trivia:
        if token.role == LAYOUT and token.text not in "\\,;." and not (first and first.span < token.span):
            return token
    return first if first and first.role == BAR else None


def _says_empty(written: Written, bar: Token) -> bool:
    """As `/* empty */` before it does."""
    before = (token.text for token in written.trivia if token.role == COMMENT and token.span < bar.span)
    return any(map(says_empty, before))


def _leading_bars_as_layout(trial: Trial) -> Iterator[Cost]:
    if not trial.notation.leading_bar:
        return
    bars = [_leading_bar(written) for written in trial.statements]
    hanging = {bar.opens_line for bar in bars if bar}
    # yacc's users, and those who write a rule on one line, mean ε unless every rule has such a bar.
    must_all_have_one = trial.notation.terminator or False in hanging
    for written, bar in zip(trial.statements, bars, strict=True) if hanging else ():
        if bar:
            yield Cost(
                4 * _says_empty(written, bar) + 3 * (True in hanging and not bar.opens_line), written.name
            )
        elif written.body and (
            must_all_have_one or any(t.role == BAR and t.opens_line for t in written.body)
        ):
            yield Cost(3, written.name)


def _leading_bars_as_empty(trial: Trial) -> Iterator[Cost]:
    if trial.notation.leading_bar:
        return
    spelt_elsewhere = any(token.role == EMPTY for _, tokens in trial.alternatives for token in tokens)
    for written in trial.statements:
        if (bar := _leading_bar(written)) and not _says_empty(written, bar):
            hanging = 1.5 if trial.notation.terminator else 4
            yield Cost((hanging if bar.opens_line else 0.5) + 3 * spelt_elsewhere, written.name)
        # One line ends with a bar, and the next begins with one.
        for one, other in pairwise(written.body):
            if one.role == other.role == BAR and other.opens_line and not one.opens_line:
                yield Cost(2, written.name)


def bare_breaks(written: Written) -> Iterator[tuple[Token, Token]]:
    """The tokens around each line break that no bar, group, comma or backslash explains."""
    depth = 0
    for before, token in pairwise(written.body):
        depth += (before.role in OPENERS) - (before.role in CLOSERS)
        if token.opens_line and not depth and before.role != BAR and token.role not in (BAR, END):
            yield from [(before, token)] * (before.text != "," and not re.search(r"[\\,]", token.gap))


def _line_breaks(trial: Trial) -> Iterator[Cost]:
    """Whether an indented line goes on with a sequence, or is an alternative."""
    lines, notation = trial.document.lines, trial.notation
    for written in trial.statements:
        if notation.line_alternatives:
            bars = [bool(token.text) for token in written.body if token.role == BAR]
            each = trial.has_plain_bars + any(bars) + 0.5 * bool(notation.terminator)
            first = next(
                (after for bar, after in pairwise(written.body) if bar.role == BAR and not bar.text), None
            )
            message = "is read as beginning an alternative, though this file has bars for that"
            oddity = Oddity(first, message, "lines", False) if first and trial.has_plain_bars else None
            yield Cost(each * bars.count(False), written.name, oddity)
        breaks = list(bare_breaks(written))
        if not notation.terminator and len(breaks) > _MOST_WRAPS * len(written.alternatives):
            message = "is read as going on with the line above, though these lines may be a list or a table"
            yield Cost(0, written.name, Oddity(breaks[0][1], message, "lines", True))
        for before, token in breaks:
            roomy = lines.position(before.span.end)[1] + len(token.text) < _ROOMY
            first = written.body[0]
            if not notation.terminator and _ends_a_row_of_choices(trial, written, before):
                message = "is read as going on with the line above, not as beginning an alternative"
                yield Cost(0, written.name, Oddity(token, message, "lines", True))
            yield Cost(roomy * (1 + first.opens_line) + (token.text == first.text), written.name)


def _ends_a_row_of_choices(trial: Trial, written: Written, last: Token) -> bool:
    """A line that holds several alternatives is broken at a bar, unless it is full."""
    line, column = trial.document.lines.position(last.span.end)
    start = trial.document.lines.start_of(line)
    first, stop = (bisect_left(written.body, at, key=lambda t: t.span.start) for at in (start, last.span.end))
    own = written.body[first + 1 : stop]
    return column < _FULL and any(t.role == BAR for t in own) and not any(t.role in OPENERS for t in own)


def _terminators(trial: Trial) -> Iterator[Cost]:
    terminator = trial.notation.terminator
    ended = [
        w for w in trial.statements if w.body and w.body[-1].role == MARK and w.body[-1].text in _TERMINATORS
    ]
    if not terminator:
        # Names, not lines: three statements that end in `;` are one rule's terminals.
        is_yacc = trial.notation.arrows[0] == ":" and bool(trial.document.rules.precedence.levels)
        yield from (Cost(6 if is_yacc else 2, name) for name in {written.name for written in ended})
        yield from (Cost(4, written.name) for written in ended if written.body[-1].opens_line)
        return
    for written in trial.statements:
        if written.body and written.body[-1].role != END:
            yield Cost(1.5 if trial.quoted else 4, written.name)
        ends = (tokens[-1] for tokens in written.alternatives[:-1] if tokens)
        yield Cost(4 * sum(token.role == MARK and token.text == terminator for token in ends), written.name)


def _commas(trial: Trial) -> Iterator[Cost]:
    """Where commas separate items they are between nearly all."""
    for name, tokens in trial.alternatives if trial.notation.commas else ():
        followers = [after for before, after in pairwise(tokens) if is_operand(before) and is_operand(after)]
        yield Cost(1.5 * sum("," not in token.gap for token in followers), name)


COSTS = (
    _leading_bars_as_layout,
    _leading_bars_as_empty,
    _line_breaks,
    _terminators,
    _commas,
)
