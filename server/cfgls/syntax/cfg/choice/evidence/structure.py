"""A grammar that nobody would write: unreadable text, and rules that lead nowhere."""

from __future__ import annotations

from collections.abc import Iterator

from cfgls.syntax.cfg.choice.trial import NOWHERE, Token, Trial
from cfgls.syntax.cfg.notation import CLEAR_ARROWS
from cfgls.syntax.text.lines import Span

# In place of a rule's name, for the one short line that is no rule yet.
STRAY = "\n"
_MOST_DUPLICATES = 3


def unreadable_rule(trial: Trial) -> Iterator[Token]:
    """Part of a rule cannot be read.

    char -> " c                     is read with quotes=off
    c -> a | b
    """
    for block in trial.document.blocks:
        for _ in block.problems if block.statements else ():
            yield trial.heads[block.statements[0].name]


def _stray_words(trial: Trial) -> Iterator[Token]:
    document = trial.document
    strays = [block for block in document.blocks if block.is_stray and block not in document.strays.asides]
    for block in strays:
        tokens = block.syntax.tokens
        rule = STRAY if len(strays) == 1 and len(tokens.kinds) <= 3 else ""
        for start, end in tokens.spans:
            yield Token("", block.text[start:end], Span(start, end).shifted(document.offset(block)), "", rule)


def stray_line(trial: Trial) -> Iterator[Token]:
    """A line belongs to no rule.

    S -> a T | b                    is read with arrow=->,=
    T = c T
    """
    line_of = trial.document.lines.line_of
    yield from {line_of(word.span.start): word for word in reversed(list(_stray_words(trial)))}.values()


def unread_word(trial: Trial) -> Iterator[Token]:
    """A word is left unread, and so escapes all that could speak against it.

    S -> a T | b                    is read with arrow=->,=
    T = c T d
    """
    yield from _stray_words(trial)
    yield from (NOWHERE for _ in trial.document.strays.asides)


def barren_rule(trial: Trial) -> Iterator[Token]:
    """A rule derives nothing.

    S -> A | b                      is read with bar=/
    A -> - A / n
    """
    return (trial.heads[name] for name in trial.barren)


def barren_start(trial: Trial) -> Iterator[Token]:
    """The grammar has no sentence.

    S -> - S / A                    is read with bar=/
    A -> a | b
    """
    if trial.document.rules.start in trial.barren:
        yield trial.heads[trial.document.rules.start]


def unused_rule(trial: Trial) -> Iterator[Token]:
    """No other rule uses a rule.

    S -> a S | BB                   is read with symbols=compact
    B -> b
    """
    return (trial.heads[name] for name in trial.unused)


def borrowed_arrow(trial: Trial) -> Iterator[Token]:
    """A line with another arrow than the file's is taken for a rule, though it is indented or not used.

    S -> a S | b                    is read with arrow=->
    input: a a b
    """
    for written in trial.statements:
        arrow, column = written.arrow.text, trial.document.lines.position(written.head.span.start)[1]
        if arrow in trial.notation.arrows[1:] and arrow not in CLEAR_ARROWS:
            if column:
                yield written.arrow._replace(rule="")
            if not trial.uses[written.name]:
                yield written.arrow._replace(rule="")


def no_choice(trial: Trial) -> Iterator[Token]:
    """No rule has a second alternative.

    S -> A / B + B                  is read with bar=/
    A -> a
    B -> b
    """
    if not trial.has_choices:
        yield from [NOWHERE] * min(2, len(trial.rules))


def cycle(trial: Trial) -> Iterator[Token]:
    """A rule has itself for an alternative.

    E -> E / T                      is read with bar=|
    """
    return (trial.heads[name] for name, rule in trial.rules.items() if (name,) in rule.alternatives)


def cut_at_operator(trial: Trial) -> Iterator[Token]:
    """An unusual bar leaves a rule with itself for an alternative.

    E -> E / T                      is read with bar=|
    T -> id
    """
    if trial.notation.bars:
        yield from cycle(trial)


def duplicate_alternative(trial: Trial) -> Iterator[Token]:
    """A rule has an alternative twice.

    ratio -> num / num              is read with bar=|
    """
    for name, rule in trial.rules.items():
        duplicates = len(rule.alternatives) - len(set(rule.alternatives))
        yield from [trial.heads[name]] * min(duplicates, _MOST_DUPLICATES)
