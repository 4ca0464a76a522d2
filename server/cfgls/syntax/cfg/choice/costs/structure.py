"""Costs of a grammar that nobody would write: unreadable text, and rules that lead nowhere."""

from __future__ import annotations

from collections.abc import Iterator

from cfgls.syntax.cfg.choice.trial import STRAY, Cost, Trial
from cfgls.syntax.cfg.notation import CLEAR_ARROWS


def _unreadable(trial: Trial) -> Iterator[Cost]:
    document = trial.document
    # Where nothing is quoted, a bracket that does not parse is far more likely a terminal.
    each = 10 if trial.notation.ebnf and not trial.quoted else 6
    for block in document.blocks:
        if block.statements:
            yield Cost(each * len(block.problems), block.statements[0].name)
        elif block.problems:
            # By the line and the token, or leaving text unread would be a way to be rid of its costs.
            spans = block.syntax.tokens.spans
            lines = {document.lines.line_of(document.offset(block) + start) for start, _ in spans}
            yield Cost(
                1 if block in document.strays.asides else 5 * len(lines) + len(spans),
                STRAY * (block is trial.lone_stray),
            )


def _loose_ends(trial: Trial) -> Iterator[Cost]:
    start = trial.document.rules.start
    for name in trial.barren:
        yield Cost(8 if name == start else 3, name)
    for name in trial.unused:
        yield Cost(2.5, name)
    # `Note: see below` is no rule, in a file whose own arrow is another.
    for written in trial.statements:
        borrowed = written.arrow.text not in (trial.notation.arrows[0], *CLEAR_ARROWS)
        indented = trial.document.lines.position(written.head.span.start)[1] > 0
        if (
            borrowed
            and written.arrow.text in trial.notation.arrows
            and (indented or not trial.uses[written.name])
        ):
            yield Cost(12)


def _no_choice(trial: Trial) -> Iterator[Cost]:
    """Such a grammar has one sentence at most."""
    if not trial.has_choices:
        yield Cost(min(4, 1 + len(trial.rules)))


def _repeats(trial: Trial) -> Iterator[Cost]:
    # With an unusual bar, `E -> E / T` is a cycle only because it was cut at its operator.
    cycle = 12 if trial.notation.bars else 3
    for name, rule in trial.rules.items():
        if (name,) in rule.alternatives:
            yield Cost(cycle, name)
        if duplicates := len(rule.alternatives) - len(set(rule.alternatives)):
            yield Cost(2 * min(duplicates, 3), name)


COSTS = (_unreadable, _loose_ends, _no_choice, _repeats)
