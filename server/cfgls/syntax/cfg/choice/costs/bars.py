"""Costs of a bar that is read as a terminal, and of a terminal that is read as a bar."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, RULE, WORD, Cost, Oddity, Trial, Written, is_operand
from cfgls.syntax.cfg.notation import BAR_WORDS, KNOWN_BARS
from cfgls.syntax.cfg.patterns import masked
from cfgls.syntax.cfg.pins import can_be_bar
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import BAR, CLOSERS, EMPTY, END, OPENERS

# Programming languages have these between operands, so there they are no sign of a bar.
OPERATORS = frozenset("+-*/%^&=<>.,:;?×÷·∧∨∪∩¬≤≥≠⊕⊗∘•−–")
_UNESCAPED = "is read as a bar, though this rule may use it as a terminal, which is written \\|"


def _as_terminal(trial: Trial) -> Iterator[Cost]:
    """`c / d` and `a ! b`: a mark that stands where a bar would."""
    arithmetic = not {"*", "×", "+", "-"}.isdisjoint(trial.marks | trial.quoted)
    for name, before, token, after in trial.neighbours():
        if token.role != MARK or not (before and after) or token.text[0] in OPENERS + CLOSERS:
            continue
        between_terminals = {before.role, after.role} <= {WORD, QUOTED, EMPTY} and before.text != after.text
        if token.text in KNOWN_BARS:
            yield Cost(2.5 * (between_terminals + (token.text == "/" and not arithmetic)), name)
        elif not trial.has_plain_bars and is_operand(before) and (is_operand(after) or after.role == EMPTY):
            # Cut there, `E -> E # T` would be a cycle.
            exotic = not OPERATORS.issuperset(token.text) and token.text != "!=" and before.text != name
            if exotic and can_be_bar(token.text):
                though = "is read as a terminal, though it may part alternatives"
                yield Cost(2.5, name, Oddity(token, though, "terminals", ("bar", (token.text,))))
            else:
                yield Cost(between_terminals and token.text in ",;&", name)
    for name, tokens in trial.alternatives if not trial.has_plain_bars else ():
        yield Cost(1.5 * sum(t.role == WORD and t.text in BAR_WORDS for t in tokens[1:-1]), name)


def _line_openers(trial: Trial) -> Iterator[Cost]:
    """In a file without bars, a mark that opens every further line of the rules stands for one."""
    if trial.has_plain_bars or trial.notation.bars:
        return
    text, openers = trial.document.text, []
    for written in trial.statements:
        for token in (token for token in written.body if token.opens_line and token.role != END):
            # From the text, since a comma that separates items is no token.
            start = token.span.start - len(re.split("[\r\n]", token.gap)[-1].lstrip())
            word = "".join(masked(text[start : start + 20]).split()[:1])
            openers.append((written.name, token._replace(text=word, span=Span(start, start + len(word)))))
    words = {token.text for _, token in openers} - {*trial.notation.arrows, "|"}
    if len(words) == 1 and all(token.text in words and can_be_bar(token.text) for _, token in openers):
        for name, token in openers:
            yield Cost(4, name, Oddity(token, "is read as a terminal, though it may part alternatives"))


def _unusual_bars(trial: Trial) -> Iterator[Cost]:
    notation, bodies = trial.notation, (written.body for written in trial.statements)
    repeats_arrow = any(
        token.role == BAR and token.text in notation.arrows for body in bodies for token in body
    )
    gives_lines = repeats_arrow or len(trial.statements) > len(trial.names)
    # Few authors have two ways to give alternatives.
    yield Cost(4 * (notation.arrowless and gives_lines and trial.has_plain_bars))
    if not notation.bars:
        return
    is_known = set(notation.bars) <= set(KNOWN_BARS)
    yield Cost((2 if is_known else 12) * (gives_lines or trial.has_plain_bars))
    # Cutting at any mark that ends a rule would leave an ε, and so cure one that derives nothing.
    blank = 4 if is_known else 12
    for written in trial.statements:
        if any(token.role == BAR and token.text in trial.notation.bars for token in written.body):
            # `a * / b` lists operators.
            cut_short = any(
                len(t) > 1 and t[-1].role == MARK and t[-1].text in "+-*" for t in written.alternatives[:-1]
            )
            yield Cost(blank * written.alternatives.count([]) + cut_short, written.name)


def _bars_in_a_row(trial: Trial) -> Iterator[Cost]:
    """`a||b` and `op -> + | | | -`, where a bar may be a terminal."""
    has_operators = bool(trial.marks - set("()"))
    for written in trial.statements:
        bars = [token for token in written.body if token.role == BAR and token.text == "|"]
        for one, other in pairwise(bars):
            if one.span.end == other.span.start:
                both = one._replace(text="||", span=Span(one.span.start, other.span.end))
                as_operator = "terminals", trial.notation.terminals | {"||"}
                yield Cost(
                    3,
                    written.name,
                    Oddity(both, "is read as two bars with ε between them", "bar", as_operator),
                )
        blank = written.alternatives.count([])
        if bars and blank > 1 and (has_operators or blank == len(written.alternatives)):
            yield Cost(3, written.name, Oddity(bars[0], _UNESCAPED, "bar"))
        elif bars and has_operators and _parts_operands(written):
            yield Cost(0, written.name, Oddity(bars[0], _UNESCAPED, "bar"))


def _parts_operands(written: Written) -> bool:
    """`E -> E | E` and `E -> E | T | T` make no sense as alternatives."""
    alone = [t[0].text if len(t) == 1 and t[0].role == RULE else "" for t in written.alternatives]
    return written.name in alone and any(one == other != "" for one, other in pairwise(alone))


COSTS = (_as_terminal, _line_openers, _unusual_bars, _bars_in_a_row)
