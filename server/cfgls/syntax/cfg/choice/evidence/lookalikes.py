"""Terminals that look like notation where they stand."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from cfgls.syntax.cfg.choice.trial import MARK, NOWHERE, OPERANDS, QUOTED, RULE, WORD, Token, Trial
from cfgls.syntax.cfg.notation import CLEAR_ARROWS, ELLIPSES, SIGILS
from cfgls.syntax.cfg.spelled import Spelled
from cfgls.syntax.tokens import REPEATS

_ORDINARY = frozenset("+-*/=<>,;:.()[]{}")
_AFFIXES = frozenset("*+?^~%@&!⁺∗⋆°†")
FOREIGN_QUOTES = frozenset("«»‹›「」『』⟦⟧⌜⌝´`")


def _quotes_all(trial: Trial) -> bool:
    """Some quote their words and leave their operators bare."""
    quoted, bare = len(trial.quoted), len(trial.marks)
    return quoted >= max(bare, 1) and (bool(trial.quoted_marks) or quoted > 2 * bare + 1)


def unlisted_marks(trial: Trial) -> Iterator[Token]:
    """The bare marks, less the entries of a list such as `op -> + | - | *`."""
    for written in trial.statements:
        alone = [tokens[0] for tokens in written.alternatives if len(tokens) == 1 and tokens[0].role == MARK]
        listed = {token for token in alone if len(alone) > 1 and _ORDINARY.issuperset(token.text)}
        yield from (token for token in written.body if token.role == MARK and token not in listed)


def bare_mark(trial: Trial) -> Iterator[Token]:
    """`item % ','`"""
    quotes_all, is_outnumbered = _quotes_all(trial), len(trial.quoted) >= len(trial.marks)
    for token in unlisted_marks(trial) if trial.quoted else ():
        if quotes_all or (is_outnumbered and not _ORDINARY.issuperset(token.text)):
            yield token


def marked_word(trial: Trial) -> Iterator[Token]:
    """`'a' @skip`"""
    words = trial.tokens(WORD) if _quotes_all(trial) else ()
    return (token for token in words if re.search(r"^[@$%#]|^\w+[-/^<]$", token.text))


def description(trial: Trial) -> Iterator[Token]:
    """`'"' any letter '"'`: words that have no rules and stand nowhere else."""

    def is_prose(token: Token) -> bool:
        return (
            token.role == WORD
            and token.text[0].islower()
            and token.text.islower()
            and trial.uses[token.text] == 1
        )

    for tokens in trial.alternatives if _quotes_all(trial) else ():
        yield from (one for one, other in pairwise(tokens) if is_prose(one) and is_prose(other))


def ellipsis(trial: Trial) -> Iterator[Token]:
    """`a | b | ...`, and the `_` of `[_,_]`. Pascal's ranges are none."""
    for tokens in trial.alternatives:
        for index, token in enumerate(tokens):
            is_range = token.text == ".." and 0 < index < len(tokens) - 1 and len(tokens) > 3
            if token.role in (MARK, WORD) and token.text in (*ELLIPSES, "etc") and not is_range:
                yield token
    for before, token, _ in trial.punctuation:
        if before.text == "_" and before.role == WORD and before.glued and token.glued:
            yield before


def lost_character(trial: Trial) -> Iterator[Token]:
    return (token for token in trial.tokens(MARK) if token.text == "\ufffd")


def quote_mark(trial: Trial) -> Iterator[Token]:
    """`«if»`, `*if*`, and `<(>` beside `<atom>`."""
    for tokens in trial.alternatives:
        if len(tokens) > 1:
            yield from (token for token in tokens if token.text in FOREIGN_QUOTES)
        for index, (opener, inside, closer) in enumerate(zip(tokens, tokens[1:], tokens[2:], strict=False)):
            if not (opener.role in (MARK, "*") and inside.glued and closer.glued):
                continue
            is_touched = (index and opener.glued) or any(t.glued for t in tokens[index + 3 : index + 4])
            is_wrapped = opener.text == closer.text not in "'\"" and inside.role == WORD and not is_touched
            in_angles = (opener.rule[0], opener.text, inside.role, closer.text) == ("<", "<", MARK, ">")
            if in_angles or (is_wrapped and not trial.notation.compact):
                yield opener


def backslash(trial: Trial) -> Iterator[Token]:
    """`\\alpha`, or in LaTeX a brace, `^` or `_`."""
    for tokens in trial.alternatives:
        for token in (token for token in tokens if token.role in (MARK, WORD)):
            text = token.text
            is_character = text in ("\\n", "\\r", "\\t") or (len(tokens) == 1 and text == "\\")
            if trial.notation.latex:
                is_odd = text in ("{", "}", "^", "_") and not isinstance(text, Spelled)
            else:
                is_odd = "\\" in text and text[0] != "<" and not is_character
            if is_odd:
                yield token


def second_arrow(trial: Trial) -> Iterator[Token]:
    """`S -> a T -> b`. Where the arrow is `=`, only after a much-used word further in."""
    for tokens in trial.alternatives:
        for first, name, token in zip([NOWHERE, NOWHERE, *tokens], [NOWHERE, *tokens], tokens, strict=False):
            if token.role == MARK and len(tokens) > 1 and not trial.notation.latex:
                is_head = name.role == WORD and name.text[0] != "<" and first.role in OPERANDS
                is_own = token.text in trial.notation.arrows and is_head and trial.uses[name.text] > 1
                if is_own or token.text in CLEAR_ARROWS:
                    yield token


def probability(trial: Trial) -> Iterator[Token]:
    """`S -> a 0.5 b`"""
    for tokens in (tokens for tokens in trial.alternatives if len(tokens) > 1):
        yield from (t for t in tokens if t.role == WORD and re.fullmatch(r"0\.\d+|1\.0+", t.text))


def suffix(trial: Trial) -> Iterator[Token]:
    """`item^*` and `item...`, among symbols that stand apart. `x++` and `n!` are operators."""
    for before, token, after in trial.punctuation if not trial.notation.compact else ():
        if token.role == MARK and before.role == RULE and token.glued:
            text = token.text + after.text if after.glued and after.role in tuple(REPEATS) else token.text
            is_affix = text in ELLIPSES or (_AFFIXES.issuperset(text) and text not in ("++", "!", *REPEATS))
            if is_affix and not (after.glued and after.role in OPERANDS):
                yield token.part(text, token.span.start)


def is_sigil(trial: Trial, token: Token) -> bool:
    """Whether it is one of the marks that the file glues to names, as in `A -> A $B`."""
    return not trial.notation.sigils and token.text in SIGILS


def prefix(trial: Trial) -> Iterator[Token]:
    """`a ?item` and `a *item`. At the start of an alternative, `*x` is an operator."""
    for before, token, after in trial.punctuation if not trial.notation.compact else ():
        begins_word = token.text == "?" if before is NOWHERE else not token.glued
        is_affix = token.role == MARK and _AFFIXES.issuperset(token.text)
        if is_affix and begins_word and not is_sigil(trial, token) and after.role == RULE and after.glued:
            yield token


def listed_terminals(trial: Trial) -> Iterator[Token]:
    """`cat, dog, fish`: three or more different terminals, with one mark between each two."""
    for tokens in trial.alternatives:
        words, marks = tokens[::2], {token.text for token in tokens[1::2]}
        alternates = len(words) > 2 and len(tokens) % 2 and len(marks) == 1 and tokens[1].role == MARK
        if alternates and len({t.text for t in words if t.role in (WORD, QUOTED)}) == len(words):
            yield tokens[1]


# These do not depend on whether the file quotes its terminals.
ANYWHERE = (
    ellipsis,
    lost_character,
    quote_mark,
    backslash,
    second_arrow,
    probability,
    suffix,
    prefix,
    listed_terminals,
)
