"""Terminals that do not belong among the file's others."""

from __future__ import annotations

from collections.abc import Iterator

from cfgls.syntax.cfg.choice.evidence import brackets, lookalikes
from cfgls.syntax.cfg.choice.trial import NOWHERE, Token, Trial


def mark_among_quoted(trial: Trial) -> Iterator[Token]:
    """A terminal is a bare mark, or begins with one, in a file that has quoted terminals.

    s = 'a', s, 'b' | 'c', 'd'      is read with commas=separate
    """
    for token in lookalikes.unlisted_marks(trial) if trial.quoted else ():
        yield token
        if trial.quoted_marks:
            yield token
    yield from lookalikes.marked_word(trial)


def notation_as_terminal(trial: Trial) -> Iterator[Token]:
    """A terminal looks like notation where it stands, and so is in doubt.

    S -> S a 0.4                    is read with weights=on
    S -> b 0.6
    """
    for finder in lookalikes.ANYWHERE:
        yield from finder(trial)


def unmatched_bracket(trial: Trial) -> Iterator[Token]:
    """A bracket is a terminal, and no sentence closes it.

    sum -> id ( plus | minus ) id    is read with ebnf=on
    """
    return brackets.unmatched(trial)


def unused_terminal(trial: Trial) -> Iterator[Token]:
    """A mark is said to be a terminal, but the rules have none such.

    # cfgls: terminals=;            is read with terminator=none
    S -> a T ;
    T -> b | c ;
    """
    return (NOWHERE for mark in trial.notation.terminals if not trial.uses[mark])
