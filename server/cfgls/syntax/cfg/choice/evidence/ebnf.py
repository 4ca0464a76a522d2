"""EBNF that is read as terminals, and terminals that are read as EBNF."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cfgls.syntax.cfg.choice.trial import MARK, NOWHERE, OPERANDS, PATTERN, RULE, WORD, Token, Trial
from cfgls.syntax.cfg.patterns import PRIMES
from cfgls.syntax.tokens import BAR, CLOSERS, COUNT, OPENERS, REPEATS

MARKS = frozenset(OPENERS + CLOSERS + REPEATS)
_PARTNERS = dict(zip(OPENERS, CLOSERS, strict=True))
# More bare marks than this say nothing more.
_MOST_MARKS = 3


def bracketed(trial: Trial) -> Iterator[tuple[Token, list[Token], Token]]:
    """Each pair of brackets with what it holds, between its neighbours, whether it is EBNF or not."""
    for written in trial.statements:
        body, opened = [NOWHERE, *written.body, NOWHERE], list[int]()
        for index, token in enumerate(body):
            if token.text in _PARTNERS:
                opened.append(index)
            elif opened and token.text == _PARTNERS[body[opened[-1]].text]:
                first = opened.pop()
                yield body[first - 1], body[first : index + 1], body[index + 1]


def starts_operand(token: Token) -> bool:
    return token.role in OPERANDS or token.text in _PARTNERS


def ends_operand(token: Token) -> bool:
    return token.role in OPERANDS or token.text in _PARTNERS.values()


def _looks_like_a_group(before: Token, pair: Sequence[Token], after: Token) -> bool:
    opener, *inside, closer = pair
    if any(token.role == BAR for token in inside):
        # `a -> ( | )` only lists two terminals.
        return BAR not in (inside[0].role, inside[-1].role)
    if not inside or opener.text == "(":
        return False
    first, last, is_long = inside[0], inside[-1], len(inside) > 1
    goes_on_with_list = is_long and first.role == MARK and first.text not in OPENERS
    repeats_last = before.role == RULE and before.text == last.text and (is_long or opener.text == "{")
    # `a [b] c`, where the other symbols have spaces between them.
    is_hugged = first.glued and closer.glued and not opener.glued and not after.glued
    is_set_off = is_hugged and (before.role in OPERANDS or after.role in OPERANDS)
    is_keyword = first.role == WORD and first.text.isalpha()
    is_optional_tail = opener.text == "[" and is_long and is_keyword and last.role == RULE
    # `[ sign ] digits`. But `tail -> [ index ] tail` is what is left of an array's index after a fix.
    leads = (
        opener.text == "[" and before.role in ("", BAR) and after.role == RULE and after.text != after.rule
    )
    return goes_on_with_list or repeats_last or is_set_off or is_optional_tail or leads


def group_as_terminals(trial: Trial) -> Iterator[Token]:
    """Brackets that make little sense as terminals are read as terminals.

    <list> ::= <item> { , <item> }    is read with ebnf=on
    """
    for before, pair, after in bracketed(trial) if not trial.marks.isdisjoint(OPENERS) else ():
        if pair[0].role == MARK and _looks_like_a_group(before, pair, after):
            yield pair[0]


def _clings(trial: Trial, tokens: Sequence[Token], before: Token, mark: Token, after: Token) -> bool:
    """Whether a mark belongs to what stands before it. Some write `( , item ) *`, `Object ?` or `Line +`."""
    if mark.glued or (before.text in CLOSERS and not starts_operand(after)):
        return True
    is_option = mark.text == "?" and ":" not in trial.marks and len(tokens) > 2
    is_list = mark.text == "+" and len(tokens) == 2
    return before.role == RULE and len(before.text) > 2 and (is_option or is_list)


def repetition_as_terminal(trial: Trial) -> Iterator[Token]:
    """A `*`, `+`, `?` or `{2}` that clings to a symbol is read as a terminal.

    program -> stmt* end?           is read with ebnf=on
    stmt -> a | b
    """
    for tokens in trial.alternatives if not MARKS.isdisjoint(trial.marks) else ():
        # `R -> R* | (R)*` describes regular expressions.
        is_about_itself = {token.text for token in tokens if token.role in OPERANDS} == {tokens[0].rule}
        for before, mark, after in zip(tokens, tokens[1:], [*tokens[2:], NOWHERE], strict=False):
            if (
                mark.role != MARK
                or not ends_operand(before)
                or not _clings(trial, tokens, before, mark, after)
            ):
                continue
            is_infix = after.glued and starts_operand(after)
            of_letters = trial.notation.compact and (before.role != WORD or mark.text != "*")
            is_count = re.compile(r"\{ ?\d+ ?(?:, ?\d*)? ?\}").match(trial.document.text, mark.span.start)
            if is_count or (mark.text in REPEATS and not (is_infix or of_letters or is_about_itself)):
                yield mark


def bare_beside_quoted(trial: Trial) -> Iterator[Token]:
    """A bare mark of EBNF is a terminal, though the file quotes such terminals.

    call -> '(' ( 'a' 'b'           is read with ebnf=on
    """
    for before, token, after in trial.punctuation if not MARKS.isdisjoint(trial.quoted) else ():
        if (
            token.role == MARK
            and token.text in MARKS
            and (before is not NOWHERE or token.text not in REPEATS)
        ):
            is_infix = token.text in REPEATS and ends_operand(before) and starts_operand(after)
            is_parenthesis = token.text in "()" and trial.quoted.isdisjoint("()")
            if token.text in trial.quoted or not (is_infix or is_parenthesis):
                yield token


def bare_marks_beside_ebnf(trial: Trial) -> Iterator[Token]:
    """Some marks are EBNF, in a file where others are bare terminals and nothing is quoted.

    set -> id = { - num }           is read with ebnf=off
    """
    if trial.notation.ebnf and not trial.quoted:
        yield from [NOWHERE] * min(_MOST_MARKS, len(trial.marks))


def operator_as_repetition(trial: Trial) -> Iterator[Token]:
    """A `+`, `*` or `?` is read as EBNF, though it is spaced as an operator, or the file is a textbook's.

    E -> E + T | T                  is read with ebnf=off
    T -> T * F
    """
    of_letters = all(len(name.rstrip(PRIMES)) == 1 for name in trial.names)
    for before, token, after in trial.punctuation:
        if token.role != token.text or token.text not in REPEATS:
            continue
        is_infix = ends_operand(before) and starts_operand(after) and after.glued >= token.glued
        if not trial.quoted:
            if is_infix or of_letters or not token.glued:
                yield token
            continue
        # Where it is also quoted, the bare one is surely notation, and so is `a*b` among quoted marks.
        is_notation = token.text in trial.quoted or before.text.isdigit()
        is_notation = is_notation or bool(token.glued and trial.quoted_marks)
        is_option = token.text == "?" and after.glued == token.glued and ":" not in trial.marks
        if is_infix and not is_notation and not is_option:
            yield token


def pointless_group(trial: Trial) -> Iterator[Token]:
    """Brackets group nothing, in a file that never quotes one.

    call -> id ( args ) ptr*        is read with ebnf=off
    """
    for _, pair, after in bracketed(trial) if trial.notation.ebnf else ():
        opener = pair[0]
        is_plain = after.role not in (*REPEATS, COUNT) and all(token.role != BAR for token in pair)
        is_pointless = len(pair) == 2 or (opener.text == "(" and is_plain)
        if opener.role != MARK and opener.text not in trial.quoted and is_pointless:
            yield opener


def _words_in_brackets(trial: Trial) -> Iterator[Token]:
    """Those that stand alone in square brackets, and have no letter twice."""
    for _, pair, _ in bracketed(trial) if "[" in trial.document.text else ():
        opener, word, closer = pair[0], pair[1], pair[-1]
        is_alone = opener.text == "[" and len(pair) == 3 and word.role == WORD and word.glued and closer.glued
        if is_alone and re.fullmatch(r"\w\w+", word.text) and len(set(word.text)) == len(word.text):
            yield word


def class_as_word(trial: Trial) -> Iterator[Token]:
    """Letters in brackets are read as a word, though they come in both cases or cannot be spoken.

    exponent ::= [eE] '-'? digit+    is read with classes=eE
    """
    for word in _words_in_brackets(trial):
        text = word.text
        has_both_cases = set(text) == set(text.swapcase()) and not text.isdigit()
        is_unspeakable = not re.search("[aeiou]", text) or not re.search("[^aeiouy]", text)
        if has_both_cases or (trial.notation.ebnf and not text.isupper() and is_unspeakable):
            yield word


def word_among_classes(trial: Trial) -> Iterator[Token]:
    """A word in brackets stands nowhere else, in a file that has character classes.

    word ::= [0-9] [abc] | '-'      is read with classes=abc
    """
    if trial.notation.ebnf and any(symbol.startswith("[") for symbol in trial.distinct(PATTERN)):
        for word in _words_in_brackets(trial):
            if not word.text.isupper() and trial.uses[word.text] == 1:
                yield word
