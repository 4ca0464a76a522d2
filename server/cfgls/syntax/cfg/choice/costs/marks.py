"""Terminals that look like notation where they stand. None of these needs to know what the notation means."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from cfgls.syntax.cfg.choice.trial import (
    MARK,
    QUOTED,
    RULE,
    WORD,
    Cost,
    Token,
    Trial,
    as_terminal,
    is_operand,
)
from cfgls.syntax.cfg.notation import CLEAR_ARROWS, ELLIPSES
from cfgls.syntax.cfg.spelled import Spelled
from cfgls.syntax.tokens import REPEATS

_ORDINARY = frozenset("+-*/=<>,;:.()[]{}")
_AFFIXES = frozenset("*+?^~%@&!⁺∗⋆°†")
_FOREIGN_QUOTES = frozenset("«»‹›「」『』⟦⟧⌜⌝´`")
_QUOTING = "this file quotes its terminals"


def _quotes_all(trial: Trial) -> bool:
    """Some quote their words and leave their operators bare."""
    quoted, bare = len(trial.quoted), len(trial.marks)
    return quoted >= max(bare, 1) and (bool(trial.quoted_marks) or quoted > 2 * bare + 1)


def _marks_among_quoted(trial: Trial) -> Iterator[Cost]:
    """`item % ','`"""
    if not trial.quoted:
        return
    quotes_all, outnumbered = _quotes_all(trial), len(trial.quoted) >= len(trial.marks)
    for name, _, token, _ in trial.neighbours():
        if token.role == MARK:
            odd = quotes_all or (outnumbered and not _ORDINARY.issuperset(token.text))
            yield Cost(2 if trial.quoted_marks else 1, name, as_terminal(token, _QUOTING) if odd else None)


def _words_among_quoted(trial: Trial) -> Iterator[Cost]:
    """`@skip`, and `any letter`: words that have no rules and stand nowhere else."""

    def is_prose(token: Token) -> bool:
        return (
            token.role == WORD
            and token.text[0].islower()
            and token.text.islower()
            and trial.uses[token.text] == 1
        )

    for name, tokens in trial.alternatives if _quotes_all(trial) else ():
        for token in tokens:
            if token.role == WORD and re.search(r"^[@$%#]|^\w+[-/^<]$", token.text):
                yield Cost(2, name, as_terminal(token, _QUOTING))
        for one, other in pairwise(tokens):
            if is_prose(one) and is_prose(other):
                yield Cost(0, name, as_terminal(one, "it may be part of a description"))


def _suspect_symbols(trial: Trial) -> Iterator[Cost]:
    for name, tokens in trial.alternatives:
        for index, token in enumerate(tokens):
            plain_word = token.text.isalpha() and token.text != "etc"
            if token.role in (MARK, WORD) and not plain_word and (though := _suspicion(trial, tokens, index)):
                yield Cost(3, name, as_terminal(token, though))


def _suspicion(trial: Trial, tokens: Sequence[Token], index: int) -> str:
    """What speaks against a terminal in any file. One that is a whole alternative is mostly just listed."""
    text, alone = tokens[index].text, len(tokens) == 1
    is_pascal_range = text == ".." and 0 < index < len(tokens) - 1 and len(tokens) > 3
    if text in (*ELLIPSES, "etc") and not is_pascal_range:
        return "it may stand for what is left out"
    if text == "\ufffd":
        return "it stands for a character that was lost"
    if text in _FOREIGN_QUOTES and not alone:
        return "it may be a quote mark"
    if trial.notation.latex:
        is_escaped = isinstance(text, Spelled)
        return "it may be part of the LaTeX" * (text in ("{", "}", "^", "_") and not is_escaped)
    is_character = text in ("\\n", "\\r", "\\t") or (alone and text == "\\")
    if "\\" in text and text[0] != "<" and not is_character:
        return "a backslash is usually notation"
    if not alone and (
        text in CLEAR_ARROWS or (text in trial.notation.arrows and _is_head(trial, tokens, index - 1))
    ):
        return "it may be the arrow of another rule"
    return "it may be a probability" * bool(not alone and re.fullmatch(r"0\.\d+|1\.0+", text))


def _is_head(trial: Trial, tokens: Sequence[Token], index: int) -> bool:
    """`id = expr` is ordinary where the arrow is `=`, but a much-used word further in may want a rule."""
    if index < 1 or tokens[index].role != WORD or tokens[index].text[0] == "<":
        return False
    return trial.uses[tokens[index].text] > 1 and is_operand(tokens[index - 1])


def _wrapped(trial: Trial) -> Iterator[Cost]:
    """`*if*` and `%a%`: the same mark on both sides of a word, as quotes would be."""
    for name, tokens in trial.alternatives if not trial.notation.compact else ():
        for index, (before, word, after) in enumerate(zip(tokens, tokens[1:], tokens[2:], strict=False)):
            same_mark = before.role == MARK and before.text == after.text and before.text not in "'\""
            if same_mark and word.role == WORD and word.glued and after.glued:
                touched = (index and before.glued) or any(t.glued for t in tokens[index + 3 : index + 4])
                yield from [Cost(3, name, as_terminal(before, "it may be a quote mark"))] * (not touched)


def _in_angle_brackets(trial: Trial) -> Iterator[Cost]:
    """`<(>` beside `<atom>`: a mark in the brackets that the names have."""
    for name, tokens in trial.alternatives:
        for before, mark, after in (
            zip(tokens, tokens[1:], tokens[2:], strict=False) if name[0] == "<" else ()
        ):
            if (before.text, mark.role, after.text) == ("<", MARK, ">") and mark.glued and after.glued:
                yield Cost(0, name, as_terminal(before, "it may open a symbol in angle brackets"))


def _placeholders(trial: Trial) -> Iterator[Cost]:
    """`[_,_]`"""
    for name, before, token, _ in trial.neighbours():
        if before and before.text == "_" and before.role == WORD and before.glued and token.glued:
            yield Cost(0, name, as_terminal(before, "it may stand for what is left out"))


def _affixes(trial: Trial) -> Iterator[Cost]:
    """`item^*` and `a ?item`: a mark that clings to one side of a name, among symbols that stand apart."""
    for name, before, token, after in trial.neighbours() if not trial.notation.compact else ():
        if token.role != MARK or not _AFFIXES.issuperset(token.text):
            continue
        follows_name = before and before.role == RULE and token.glued
        ends_word = not after or not after.glued or after.role == MARK
        # EBNF's own marks are weighed elsewhere, and `x++` and `n!` are operators.
        if follows_name and ends_word and token.text not in ("++", "!", *REPEATS):
            yield Cost(3, name, as_terminal(token, "it may say how often the symbol before it comes"))
        # At the start of an alternative, `*x` is an operator too.
        begins_word = not token.glued if before else token.text == "?"
        if begins_word and after and after.role == RULE and after.glued:
            yield Cost(3, name, as_terminal(token, "it may say how often the symbol after it comes"))


def _lists(trial: Trial) -> Iterator[Cost]:
    """`cat, dog, fish`: three or more different terminals, with one mark between each two."""
    for name, tokens in trial.alternatives:
        words, marks = tokens[::2], {token.text for token in tokens[1::2]}
        alternates = len(words) > 2 and len(tokens) % 2 and len(marks) == 1 and tokens[1].role == MARK
        if alternates and len({t.text for t in words if t.role in (WORD, QUOTED)}) == len(words):
            yield Cost(3, name, as_terminal(tokens[1], "it may part alternatives"))


COSTS = (
    _suspect_symbols,
    _wrapped,
    _in_angle_brackets,
    _placeholders,
    _affixes,
    _lists,
    _marks_among_quoted,
    _words_among_quoted,
)
