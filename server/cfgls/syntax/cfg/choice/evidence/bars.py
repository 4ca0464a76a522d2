"""A bar that is read as a terminal, and a terminal that is read as a bar."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from cfgls.syntax.cfg.choice.evidence.lookalikes import FOREIGN_QUOTES
from cfgls.syntax.cfg.choice.trial import MARK, NOWHERE, OPERANDS, QUOTED, WORD, Token, Trial
from cfgls.syntax.cfg.notation import BAR_WORDS, KNOWN_BARS
from cfgls.syntax.cfg.patterns import masked
from cfgls.syntax.cfg.pins import can_be_bar
from cfgls.syntax.tokens import BAR, EMPTY, END

# Programming languages have these between operands, so there they are no sign of a bar.
OPERATORS = frozenset("+-*/%^&=<>.,:;?×÷·∧∨∪∩¬≤≥≠⊕⊗∘•−–")


def _are_different_terminals(one: Token, other: Token) -> bool:
    return {one.role, other.role} <= {WORD, QUOTED, EMPTY} and one.text != other.text


def slash_as_terminal(trial: Trial) -> Iterator[Token]:
    """A `/` or `||` is a terminal, though it stands between terminals, or the file has no arithmetic.

    S -> S x | y / z                is read with bar=/
    """
    has_arithmetic = not {"*", "×", "+", "-"}.isdisjoint(trial.marks | trial.quoted)
    for before, token, after in trial.punctuation:
        if token.role == MARK and token.text in KNOWN_BARS and NOWHERE not in (before, after):
            if _are_different_terminals(before, after):
                yield token
            if token.text == "/" and not has_arithmetic:
                yield token


def odd_mark_as_terminal(trial: Trial) -> Iterator[Token]:
    """In a file without bars, a mark that is no usual operator stands where a bar would.

    S -> a ! b ! c d                is read with bar=!
    """
    for before, token, after in trial.punctuation if not trial.has_plain_bars else ():
        is_between = token.role == MARK and before.role in OPERANDS and after.role in (*OPERANDS, EMPTY)
        is_odd = not OPERATORS.issuperset(token.text) and token.text not in (
            "!=",
            "|",
            *KNOWN_BARS,
            *FOREIGN_QUOTES,
        )
        # Cut there, `E -> E # T` would be a cycle.
        if is_between and is_odd and can_be_bar(token.text) and before.text != token.rule:
            yield token


def or_as_terminal(trial: Trial) -> Iterator[Token]:
    """In a file without bars, `or` or a comma stands where a bar would.

    S -> a or b or c or d           is read with bar=or
    """
    for tokens in trial.alternatives if not trial.has_plain_bars else ():
        for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
            is_comma = token.text in (",", ";", "&") and _are_different_terminals(before, after)
            if is_comma or (token.role == WORD and token.text in BAR_WORDS):
                yield token


def mark_opens_lines(trial: Trial) -> Iterator[Token]:
    """In a file without bars, one mark opens every further line of the rules.

    s -> a + b                      is read with bar=%
      % c
    """
    if trial.has_plain_bars or trial.notation.bars:
        return
    openers = []
    for written in trial.statements:
        for token in (token for token in written.body if token.opens_line and token.role != END):
            # From the text, since a comma that separates items is no token.
            start = token.span.start - len(re.split("[\r\n]", token.gap)[-1].lstrip())
            openers.append(
                token.part("".join(masked(trial.document.text[start : start + 20]).split()[:1]), start)
            )
    marks = {token.text for token in openers}
    if len(marks) == 1 and all(map(can_be_bar, marks - {*trial.notation.arrows, "|"} or [""])):
        yield from openers


def second_way_to_choose(trial: Trial) -> Iterator[Token]:
    """Alternatives are parted in two ways, one of them unusual.

    or atom | id                    is read with terminals=|
    or id
    atom not or
    """
    notation = trial.notation
    repeats_arrow = any(bar.text in notation.arrows for bar in trial.tokens(BAR))
    gives_lines = repeats_arrow or len(trial.statements) > len(trial.names)
    if notation.arrowless and gives_lines and trial.has_plain_bars:
        yield from (NOWHERE, NOWHERE)
    if notation.bars and (gives_lines or trial.has_plain_bars):
        yield NOWHERE


def blank_at_unusual_bar(trial: Trial) -> Iterator[Token]:
    """Cutting at a mark that begins or ends a rule leaves an unwritten ε.

    path -> usr / lib /             is read with bar=|
    """
    for written in trial.statements if trial.notation.bars else ():
        if any(token.role == BAR and token.text in trial.notation.bars for token in written.body):
            yield from (written.head for tokens in written.alternatives if not tokens)


def unlikely_bar(trial: Trial) -> Iterator[Token]:
    """That bar, or that second way, is not even `/` or `||`.

    S -> a ! b ! c ! d              is read with bar=|
    S -> e
    """
    if not set(trial.notation.bars) <= set(KNOWN_BARS):
        yield from second_way_to_choose(trial)
        yield from blank_at_unusual_bar(trial)


def doubled_bar(trial: Trial) -> Iterator[Token]:
    """`||` is read as two bars with ε between them.

    cond -> a||term | b             is read with terminals=||
    term -> c
    """
    for one, other in pairwise(trial.tokens(BAR)):
        if one.text == other.text == "|" and one.span.end == other.span.start:
            yield one.part("||", one.span.start)
