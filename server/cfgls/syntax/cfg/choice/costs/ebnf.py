"""Costs of EBNF that is read as terminals, and of terminals that are read as EBNF."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cfgls.syntax.cfg.choice.trial import (
    MARK,
    PATTERN,
    RULE,
    WORD,
    Cost,
    Oddity,
    Token,
    Trial,
    Written,
    as_terminal,
    is_operand,
)
from cfgls.syntax.cfg.patterns import PRIMES
from cfgls.syntax.tokens import BAR, CLOSERS, COUNT, OPENERS, REPEATS

MARKS = frozenset(OPENERS + CLOSERS + REPEATS)


def _as_terminal(token: Token) -> Oddity:
    return Oddity(token, "is read as a terminal, not as EBNF", "ebnf", True)


def _as_ebnf(token: Token) -> Oddity:
    return Oddity(token, "is read as EBNF, not as a terminal", "ebnf", False)


def _pairs(tokens: Sequence[Token]) -> Iterator[tuple[int, int]]:
    """Brackets that match, whether they are terminals or not."""
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.role == MARK or token.role in MARKS:
            if token.text in OPENERS:
                opened.append(index)
            elif opened and token.text == CLOSERS[OPENERS.index(tokens[opened[-1]].text)]:
                yield opened.pop(), index


def _starts_operand(token: Token | None) -> bool:
    return token is not None and (is_operand(token) or token.text in OPENERS)


def _ends_operand(token: Token | None) -> bool:
    return token is not None and (is_operand(token) or token.text in CLOSERS)


def _suggests_ebnf(body: Sequence[Token], first: int, last: int) -> bool:
    """Whether a pair of brackets makes little sense as terminals."""
    opener, inside = body[first].text, body[first + 1 : last]
    before, after = body[first - 1] if first else None, body[last + 1] if last + 1 < len(body) else None
    if not inside:
        return False
    if any(token.role == BAR for token in inside):
        # `a -> ( | )` only lists two terminals.
        return BAR not in (inside[0].role, inside[-1].role)
    if opener == "(":
        return False
    goes_on_with_list = len(inside) > 1 and inside[0].role == MARK and inside[0].text not in OPENERS
    repeats_last = before is not None and before.role == RULE and before.text == inside[-1].text
    # `a [b] c`, where the other symbols have spaces between them.
    hugged = inside[0].glued and body[last].glued and not body[first].glued
    set_off = hugged and any(is_operand(t) for t in (before, after)) and not (after and after.glued)
    if opener == "{":
        return goes_on_with_list or repeats_last or set_off
    optional_tail = (
        len(inside) > 1 and inside[0].role == WORD and inside[0].text.isalpha() and inside[-1].role == RULE
    )
    return goes_on_with_list or optional_tail or set_off or (repeats_last and len(inside) > 1)


def _leads_alternative(written: Written, first: int, last: int) -> bool:
    """`[ sign ] digits`. But `tail -> [ index ] tail` is what is left of an array's index after a fix."""
    body = written.body
    leads = body[first].text == "[" and last > first + 1 and (not first or body[first - 1].role == BAR)
    return (
        leads and last + 1 < len(body) and body[last + 1].role == RULE and body[last + 1].text != written.name
    )


def _clings(trial: Trial, tokens: Sequence[Token], index: int) -> bool:
    """Whether a mark belongs to what stands before it. Some write `( , item ) *`, `Object ?` or `Line +`."""
    before, token, rest = tokens[index - 1], tokens[index], tokens[index + 1 : index + 2]
    if token.glued or (before.text in CLOSERS and not any(map(_starts_operand, rest))):
        return True
    is_option = token.text == "?" and ":" not in trial.marks and len(tokens) > 2
    is_list = token.text == "+" and len(tokens) == 2
    return before.role == RULE and len(before.text) > 2 and (is_option or is_list)


def _postfix_marks(trial: Trial) -> Iterator[tuple[str, Token]]:
    """A glued `term*` or `x{2}`. In `E+T` the mark is infix, and `R -> R* | (R)*` describes regexes."""
    for name, tokens in trial.alternatives:
        symbols = {token.text for token in tokens if is_operand(token)}
        for index, token in enumerate(tokens[1:], 1):
            before, after = tokens[index - 1], tokens[index + 1] if index + 1 < len(tokens) else None
            if token.role != MARK or not _ends_operand(before) or not _clings(trial, tokens, index):
                continue
            if token.text in REPEATS and not (after and after.glued and _starts_operand(after)):
                of_letters = trial.notation.compact and (before.role != WORD or token.text != "*")
                if not of_letters and symbols != {name}:
                    yield name, token
            elif re.match(r"\{\d+(,\d*)?}", "".join(t.text for t in tokens[index : index + 5])):
                yield name, token


def _read_as_terminals(trial: Trial) -> Iterator[Cost]:
    if trial.notation.ebnf or not any(mark[0] in MARKS for mark in trial.marks):
        return
    for name, token in _postfix_marks(trial):
        yield Cost(3.5, name, _as_terminal(token))
    for written in trial.statements:
        for first, last in _pairs(written.body):
            if _suggests_ebnf(written.body, first, last):
                yield Cost(3.5, written.name, _as_terminal(written.body[first]))
            elif _leads_alternative(written, first, last):
                yield Cost(2.5, written.name)
    quotes_ebnf_marks = not MARKS.isdisjoint(trial.quoted)
    for name, before, token, after in trial.neighbours() if trial.quoted else ():
        if token.role == MARK and token.text in MARKS:
            infix = token.text in REPEATS and _ends_operand(before) and _starts_operand(after)
            parenthesis = token.text in "()" and trial.quoted.isdisjoint("()")
            if token.text in trial.quoted or (quotes_ebnf_marks and not infix and not parenthesis):
                yield Cost(8, name)
            else:
                yield Cost(2 * (token.text in REPEATS and not infix), name)


def has_signs(trial: Trial) -> bool:
    return any(cost.amount for cost in _read_as_terminals(trial))


def _operators_as_ebnf(trial: Trial) -> Iterator[Cost]:
    """`E + T` and `a *b`, and any repetition in a textbook's notation, of letters and no quotes."""
    if not trial.notation.ebnf:
        return
    # In a file of bare terminals, these marks are likely more of them.
    yield Cost(0 if trial.quoted else min(3, len(trial.marks)))
    of_letters = all(len(name.rstrip(PRIMES)) == 1 for name in trial.names)
    for name, before, token, after in trial.neighbours():
        if token.role not in REPEATS:
            continue
        is_infix = _ends_operand(before) and after is not None and _starts_operand(after)
        is_count = before is not None and before.role == WORD and before.text.isdigit() and bool(trial.quoted)
        is_prefix = after is not None and is_infix and after.glued and not token.glued
        if is_count or is_prefix:
            # ABNF's `1*2 x` is a doubt, but no reason to take the `*` for a terminal.
            oddity = Oddity(token, "is read as repeating what stands before it", "ebnf")
            yield Cost(3 * is_prefix, name, oddity)
        elif after and is_infix and token.glued == after.glued:
            # Where it is also quoted, the bare one is surely notation, and so is `a*b` among quoted marks.
            if not trial.quoted or token.text not in ("?", *trial.quoted):
                yield Cost(3, name, None if token.glued and trial.quoted_marks else _as_ebnf(token))
        elif not trial.quoted and (of_letters or not token.glued):
            yield Cost(3, name, _as_ebnf(token))


def _groups(trial: Trial) -> Iterator[tuple[Written, int, int]]:
    for written in trial.statements if trial.notation.ebnf else ():
        yield from ((written, first, last) for first, last in _pairs(written.body))


def _brackets_as_ebnf(trial: Trial) -> Iterator[Cost]:
    """Parentheses that group nothing, in a file that never quotes one, are likely meant as terminals."""
    for written, first, last in _groups(trial):
        name, body, opener = written.name, written.body, written.body[first]
        if opener.text in trial.quoted:
            continue
        repeated = any(token.role in (*REPEATS, COUNT) for token in body[last + 1 : last + 2])
        has_bar = any(token.role == BAR for token in body[first:last])
        if last == first + 1 or (opener.text == "(" and not repeated and not has_bar):
            yield Cost(3, name, _as_ebnf(opener))
        elif opener.text != "(" and not trial.quoted and not _suggests_ebnf(body, first, last):
            yield Cost(1, name)


def _other_uses_of_brackets(trial: Trial) -> Iterator[Cost]:
    """`list(item)` and `{0-9}`"""
    for written, first, last in _groups(trial):
        before = written.body[first - 1] if first else written.arrow
        opener, *inside = written.body[first : min(last, first + 3)]
        if opener.text == "(" and opener.glued and before.role == WORD:
            yield Cost(0, written.name, as_terminal(before, "with its brackets it may be a macro"))
        elif len(inside) == 1 and inside[0].role == WORD and re.fullmatch(r"(?:\w-\w)+\w?", inside[0].text):
            yield Cost(
                0, written.name, as_terminal(inside[0], "with its brackets it may be a character class")
            )


def likely_classes(trial: Trial) -> Iterator[tuple[str, str, float]]:
    """Words with no rule that stand alone in brackets, as in `[eE]`: (rule, word, cost as a word)."""
    # A file that has character classes is likely to have more.
    has_classes = any(symbol.startswith("[") for symbol in trial.distinct(PATTERN))
    for written in trial.statements:
        for opener, word, closer in zip(written.body, written.body[1:], written.body[2:], strict=False):
            text = word.text
            if not (
                opener.text == "["
                and closer.text == "]"
                and word.role == WORD
                and word.glued
                and closer.glued
            ):
                continue
            if not re.fullmatch(r"\w\w+", text) or len(set(text)) < len(text):
                continue
            both_cases = set(text) == set(text.swapcase()) and not text.isdigit()
            unpronounceable = not re.search("[aeiou]", text) or not re.search("[^aeiouy]", text)
            may_be_class = trial.notation.ebnf and not text.isupper()
            if both_cases or (may_be_class and unpronounceable):
                yield written.name, text, 4
            elif may_be_class and has_classes and trial.uses[text] == 1:
                yield written.name, text, 1.5


def _classes(trial: Trial) -> Iterator[Cost]:
    return (Cost(amount, name) for name, _, amount in likely_classes(trial))


COSTS = (_read_as_terminals, _operators_as_ebnf, _brackets_as_ebnf, _other_uses_of_brackets, _classes)
