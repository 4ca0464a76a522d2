"""Terminals that are too regular to be part of the language: notation shows in what a whole file does."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from cfgls.syntax.cfg.choice.evidence.bars import OPERATORS
from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, RULE, WORD, Token, Trial
from cfgls.syntax.tokens import CLOSERS, OPENERS

# Twice is chance.
HABIT = 3


def _commonest(tokens: list[Token], share: float) -> list[Token]:
    """Those with the text that has such a share of them, in several rules. Of a few it must have all."""
    for text, times in Counter(token.text for token in tokens).most_common(1):
        alike = [token for token in tokens if token.text == text]
        is_most = times == len(tokens) or (times > HABIT + 1 and times >= share * len(tokens))
        if is_most and len({token.rule for token in alike}) > 1:
            return alike
    return []


def _bodies(trial: Trial) -> list[list[Token]]:
    """Each statement's tokens without its terminator, unless one has none."""
    bodies = [each.right_side for each in trial.statements if each.alternatives]
    return bodies if all(bodies) else []


def before_every_rule(trial: Trial) -> Iterator[Token]:
    """The rest of an unknown arrow, be it a mark or a word. One keyword can begin a few rules."""
    bodies = _bodies(trial)
    firsts = _commonest([body[0] for body in bodies], 0.9)
    is_habit = len(firsts) > HABIT and all(len(body) > 1 for body in bodies)
    return (t for t in firsts if (t.role == WORD and is_habit) or (t.role == MARK and t.text not in OPENERS))


def after_every_rule(trial: Trial) -> Iterator[Token]:
    """An unknown terminator, of rules or of alternatives, or counts."""
    bodies = _bodies(trial)
    ends = [body[-1] for body in bodies]
    are_counts = all(len(body) > 1 and body[-1].text.isdigit() and not body[-1].glued for body in bodies)
    if len(ends) > HABIT and are_counts:
        yield from ends
    # A single `;` or `.` is weighed as the terminator.
    is_doubled = any(len(body) > 1 and body[-2].text == body[-1].text for body in bodies)
    weighed = CLOSERS if trial.notation.terminator or is_doubled else CLOSERS + ";."
    yield from (token for token in _commonest(ends, 0.9) if token.role == MARK and token.text not in weighed)
    lasts = _commonest([tokens[-1] for tokens in trial.alternatives], 0.8)
    if len(lasts) > HABIT + 1:
        yield from (token for token in lasts if token.role == MARK and token.text not in CLOSERS)


def between_all_symbols(trial: Trial) -> Iterator[Token]:
    """As a mark for concatenation would be."""
    sequences = [tokens for tokens in trial.alternatives if len(tokens) > 1]
    if not all(len(tokens) % 2 and all(t.role != MARK for t in tokens[::2]) for tokens in trial.alternatives):
        return
    marks = _commonest([token for tokens in sequences for token in tokens[1::2]], 1)
    if not marks or marks[0].role != MARK:
        return
    # A small grammar can have one operator in a few rules, or be all lists: `args -> arg | args , arg`.
    is_operator = marks[0].text in OPERATORS - set(",;.&·•∘")
    lists = sum(tokens[0].rule in (tokens[0].text, tokens[-1].text) for tokens in sequences)
    stands_apart = not trial.quoted and all(mark.text in ",;." and not mark.glued for mark in marks)
    is_all_lists = stands_apart and len(marks) == len(sequences) <= 2 * lists
    if len(marks) > (HABIT if is_operator else 1) and not is_all_lists:
        yield from marks


def sigil(trial: Trial) -> Iterator[Token]:
    """`:sharp | :flat`: a mark that only ever begins words."""
    places: dict[str, list[Token]] = {}
    for before, token, after in trial.punctuation if not trial.notation.compact else ():
        begins_word = after.glued and after.role == WORD and not (before.role and token.glued)
        if token.role == MARK and begins_word and token.text not in OPENERS:
            places.setdefault(token.text, []).append(token)
    for mark, tokens in places.items():
        if len(tokens) == trial.uses[mark] >= HABIT:
            yield from tokens


def note(trial: Trial) -> Iterator[Token]:
    """`(done)` after most rules: brackets that stand apart and hold words, but no rule's name."""
    openers = []
    for body in (written.body for written in trial.statements if written.body):
        if body[-1].text in tuple(CLOSERS):
            opener = OPENERS[CLOSERS.index(body[-1].text)]
            at = next((index for index in reversed(range(len(body))) if body[index].text == opener), 0)
            inside = {token.role for token in body[at + 1 : -1]}
            if at and not body[at].glued and WORD in inside and inside.isdisjoint((RULE, QUOTED)):
                openers.append(body[at])
    if len(openers) >= HABIT and len(openers) * 2 > len(trial.statements):
        yield from openers
