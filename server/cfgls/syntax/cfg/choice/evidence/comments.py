"""Prose and program code that is read as symbols, and symbols that are read as a comment."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile

from cfgls.syntax.cfg import patterns
from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, RULE, WORD, Token, Trial
from cfgls.syntax.cfg.notation import LINE_COMMENTS
from cfgls.syntax.tokens import ACTION, BAR, COMMENT

# So much of a line tells whether it is prose.
_MOST_TOKENS, _MOST_WORDS = 40, 4
_WORD = re.compile(r"<[^<>]+>|\w+(?:-\w+)*'*")
LABEL = re.compile(rf"(?<=\s)(?:{patterns.LABEL})(?={patterns.SPACE}*(?:[\r\n#]|//|\Z))")
# Braces with an attribute, `$1`, a call or a `new`, none of which a right side holds.
_CODE = r"\w\.[a-zA-Z]\w*\s*[:+]?=|=\s*\w+\.[a-zA-Z]|\$[$\d]|(?:print|emit|write|push)\w*\s*\(|\bnew \w+\("
CODE = re.compile(rf"(?<!['\"])\{{(?=[^{{}}]*?(?:{_CODE}))[^{{}}]*\}}")


def marker_of(token: Token) -> str:
    """The comment marker that a token begins with, if it could start a comment."""
    if token.role != COMMENT and (token.role not in (MARK, WORD) or token.glued):
        return ""
    return next((marker for marker in LINE_COMMENTS if token.text.startswith(marker)), "")


def _is_usual(trial: Trial, marker: str) -> bool:
    return marker in trial.markers or marker in ("#", "//")


def after_marks(trial: Trial) -> Iterator[tuple[Token, list[Token]]]:
    """Each mark that stands apart from what is before it, with the rest of its line."""
    for written in trial.statements:
        for index, token in enumerate(written.body):
            is_mark = token.role == MARK or (token.role == WORD and not token.text[0].isalnum())
            if is_mark and not token.glued:
                following = written.body[index + 1 : index + _MOST_TOKENS]
                rest = list(takewhile(lambda later: not later.opens_line, following))
                if rest and rest[0].role != BAR:
                    yield token, rest


def prose_as_symbols(trial: Trial) -> Iterator[Token]:
    """Words after a comment's marker are read as terminals.

    S -> a S | b -- one more item    is read with trailing-comments=--
    """
    for token, rest in after_marks(trial):
        if not (marker := marker_of(token)) or any(later.role in (BAR, QUOTED) for later in rest):
            continue
        words = [later for later in rest if later.role in (WORD, RULE) and later.text[0].isalpha()]
        # Comments repeat each other's words, so only rules, and capitals as tokens have, count as symbols.
        prose = [
            word for word in words if len(word.text) > 1 and word.role == WORD and not word.text.isupper()
        ]
        # In `#save Statement else` the word is an action's name.
        if len(prose) * 2 >= len(rest) and (token.role == MARK or 1 < len(prose) == len(words)):
            yield from prose[1:_MOST_WORDS]
            if _is_usual(trial, marker):
                yield token


def _trailing(trial: Trial) -> Iterator[tuple[Token, str, str]]:
    """Each comment that ends a line of code, with its marker and its text, unless it is beyond doubt."""
    for written in trial.statements:
        for token in written.trivia:
            marker = marker_of(token)
            is_trailing = marker and not token.opens_line and "cfgls:" not in token.text
            if is_trailing and not (trial.quoted and _is_usual(trial, marker)):
                yield token, marker, token.text[len(marker) :]


def symbols_as_comment(trial: Trial) -> Iterator[Token]:
    """A comment after a rule consists of the grammar's symbols, or has a bar.

    S -> c | a #act b               is read with trailing-comments=//
    """
    for token, marker, text in _trailing(trial):
        words = _WORD.findall(text)
        strange = [
            w for w in words if len(w) > 1 and w not in trial.names and not trial.uses[w] and w[0] != "<"
        ]
        has_bar = " | " in text or text.rstrip().endswith(" |")
        if marker in trial.markers and marker not in ";%":
            if has_bar and not strange:
                yield token
            continue
        # `#act` is how some courses mark a semantic action.
        is_action = marker == "#" and text[:1].isalpha() and len(strange) < 3
        if is_action or not words or len(strange) * 2 < len(words):
            yield token
        if has_bar:
            yield token


def annotation_as_symbols(trial: Trial) -> Iterator[Token]:
    """A rule's number, a weight or an action is read as symbols.

    S -> a S (1)                    is read with labels=on
    S -> b (2)
    """
    for written in trial.statements:
        for token in written.right_side:
            if token.text in ("(", "[", "{"):
                pattern = CODE if token.text == "{" else LABEL
                if pattern.match(trial.document.text, token.span.start, written.body[-1].span.end):
                    yield token
    yield from colon_weights(trial)


def colon_weights(trial: Trial) -> list[Token]:
    """The `:` of `A B:1`, if every alternative ends that way."""
    colons = [
        tokens[-2]
        for tokens in trial.alternatives
        if len(tokens) > 2 and tokens[-2].text == ":" and tokens[-2].glued and tokens[-1].text.isdigit()
    ]
    return colons if 1 < len(colons) == len(trial.alternatives) else []


def symbols_as_action(trial: Trial) -> Iterator[Token]:
    """Braces that hold no program code are read as an action.

    S -> { S } | B                       is read with actions=off
    B -> { B } | print x { print(x) }
    """
    for written in trial.statements:
        yield from (
            token for token in written.trivia if token.role == ACTION and not re.search(_CODE, token.text)
        )
