"""Where rules and alternatives are taken to begin and end."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from cfgls.syntax.cfg.choice.evidence.empties import says_empty
from cfgls.syntax.cfg.choice.trial import MARK, OPERANDS, Token, Trial, Written
from cfgls.syntax.tokens import BAR, CLOSERS, COMMENT, EMPTY, END, LAYOUT, OPENERS

# A line that ends before this column had room for more.
_ROOMY = 50


def _leading_bar(written: Written) -> Token | None:
    """The bar before the first alternative, whether it is read as layout or not."""
    first = written.body[0] if written.body else None
    for token in written.trivia:
        if token.role == LAYOUT and token.text not in "\\,;." and not (first and first.span < token.span):
            return token
    return first if first and first.role == BAR else None


def _says_empty(written: Written, bar: Token) -> bool:
    """As `/* empty */` before it does."""
    comments = (token for token in written.trivia if token.role == COMMENT and token.span < bar.span)
    return any(says_empty(comment.text) for comment in comments)


def _bars_after_empty(trial: Trial) -> Iterator[Token]:
    for written in trial.statements if not trial.notation.leading_bar else ():
        if (bar := _leading_bar(written)) and not _says_empty(written, bar):
            yield bar


def uneven_leading_bars(trial: Trial) -> Iterator[Token]:
    """A bar before the first alternative is taken for layout, though not all rules are laid out so.

    s : a t                         is read with leading-bar=empty
      | b ;
    t :
      | c ;
    """
    bars = list(map(_leading_bar, trial.statements)) if trial.notation.leading_bar else []
    hanging = {bar.opens_line for bar in bars if bar}
    # yacc's users, and those who write a rule on one line, mean ε unless every rule has such a bar.
    must_all_have_one = trial.notation.terminator or False in hanging
    for written, bar in zip(trial.statements, bars, strict=True) if hanging else ():
        if bar and (_says_empty(written, bar) or (True in hanging and not bar.opens_line)):
            yield bar
        is_stacked = any(token.role == BAR and token.opens_line for token in written.body)
        if not bar and written.body and (must_all_have_one or is_stacked):
            yield written.head


def empty_before_bar(trial: Trial) -> Iterator[Token]:
    """There is an unwritten ε before a bar that opens a line.

    s :                             is read with leading-bar=layout
      | a s
      | b ;
    """
    yield from (bar for bar in _bars_after_empty(trial) if bar.opens_line)
    for written in trial.statements if not trial.notation.leading_bar else ():
        for one, other in pairwise(written.body):
            if one.role == other.role == BAR and other.opens_line and not one.opens_line:
                yield other


def unusual_first_empty(trial: Trial) -> Iterator[Token]:
    """A rule begins with an unwritten ε, though the file spells ε out, or is not in yacc's style.

    s -> | a s | ε                  is read with leading-bar=layout
    """
    for bar in _bars_after_empty(trial):
        if trial.tokens(EMPTY):
            yield bar
        if bar.opens_line and not trial.notation.terminator:
            yield bar


def bare_breaks(written: Written) -> Iterator[tuple[Token, Token]]:
    """The tokens around each line break that no bar, group, comma or backslash explains."""
    depth = 0
    for before, token in pairwise(written.body):
        depth += (before.role in OPENERS) - (before.role in CLOSERS)
        is_bridged = before.role == BAR or token.role in (BAR, END) or before.text == ","
        if token.opens_line and not depth and not is_bridged and not re.search(r"[\\,]", token.gap):
            yield before, token


def needless_break(trial: Trial) -> Iterator[Token]:
    """A sequence goes on in a new line, though there was room, or the lines look alike.

    <stmt> ::=                      is read with lines=alternatives
      go on
      go back
    """
    for written in trial.statements:
        for before, token in bare_breaks(written):
            if trial.document.lines.position(before.span.end)[1] + len(token.text) < _ROOMY:
                yield token
                if written.body[0].opens_line:
                    yield token
            if token.text == written.body[0].text:
                yield token


def break_at_margin(trial: Trial) -> Iterator[Token]:
    """A sequence goes on in a line that is not indented.

    <bit> ::= 0 | 1                 is read with terminator=none
    <byte> ::= <bit> <bit>
    See below.
    """
    for written in trial.statements:
        yield from (token for _, token in bare_breaks(written) if token.gap.endswith(("\n", "\r")))


def line_beside_bars(trial: Trial) -> Iterator[Token]:
    """A line is taken for an alternative, though the file has bars for that.

    s:                              is read with lines=sequence
      a s
      a b
      | c
    """
    for written in trial.statements if trial.has_plain_bars else ():
        has_bars = any(token.role == BAR and token.text for token in written.body)
        for bar, token in pairwise(written.body):
            if bar.role == BAR and not bar.text:
                yield token
                if has_bars:
                    yield token


def terminator_as_terminal(trial: Trial) -> Iterator[Token]:
    """A rule ends with a `;` or a `.` that is read as a terminal.

    S -> a T | c ;                  is read with terminator=;
    T -> b ;
    """
    ends = [
        written.body[-1] for written in trial.statements if written.body and not trial.notation.terminator
    ]
    marks = [end for end in ends if end.role == MARK and end.text in (";", ".")]
    # Three statements that end in `;` are one rule's terminals, so each name counts once.
    yield from {mark.rule: mark for mark in marks}.values()
    is_yacc = trial.notation.arrows[0] == ":" and trial.document.rules.precedence.levels
    yield from (mark for mark in marks if mark.opens_line or is_yacc)


def missing_terminator(trial: Trial) -> Iterator[Token]:
    """A rule lacks the terminator.

    S -> id = E ;                   is read with terminator=none
    E -> id | num
    """
    for written in trial.statements if trial.notation.terminator else ():
        if written.body and written.body[-1].role != END:
            yield written.body[-1]
            # Where terminals are bare, the mark is as likely one of them.
            if not trial.quoted:
                yield written.body[-1]


def terminator_within_rule(trial: Trial) -> Iterator[Token]:
    """The terminator also ends alternatives that are not the last.

    S -> go home . | stay here .    is read with terminator=none
    """
    for written in trial.statements if trial.notation.terminator else ():
        for before, bar in pairwise(written.body):
            ends_alternative = before.text == trial.notation.terminator and before.role == MARK
            is_in_line = bar.gap.strip() == trial.notation.terminator and not bar.opens_line
            if bar.role == BAR and bar.text not in trial.notation.arrows and (ends_alternative or is_in_line):
                yield bar


def missing_comma(trial: Trial) -> Iterator[Token]:
    """Commas are taken to separate items, but two have none between them.

    s = 'f' '(' s , s ')' | 'x' ;    is read with commas=terminal
    """
    for tokens in trial.alternatives if trial.notation.commas else ():
        for before, after in pairwise(tokens):
            if before.role in OPERANDS and after.role in OPERANDS and "," not in after.gap:
                yield after
