"""Costs of prose and program code that is read as symbols, and of symbols that are read as a comment."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cfgls.syntax.cfg import patterns
from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, RULE, WORD, Cost, Oddity, Token, Trial, Written
from cfgls.syntax.cfg.notation import LINE_COMMENTS
from cfgls.syntax.tokens import ACTION, BAR, COMMENT, END

# Any number of terminals can follow these.
_ORDINARY = frozenset("+*/=<>,([{")
_WORD = re.compile(r"<[^<>]+>|\w+(?:-\w+)*'*")
_LABEL = re.compile(rf"(?<=\s)(?:{patterns.LABEL})(?={patterns.SPACE}*(?:[\r\n#]|//|\Z))")
_BRACES = re.compile(r"(?<!['\"])\{[^{}]*\}")
# An attribute, `$1`, a call or a `new`, none of which a right side holds.
_CODE = re.compile(
    r"\w\.[a-zA-Z]\w*\s*[:+]?=|=\s*\w+\.[a-zA-Z]|\$[$\d]|(?:print|emit|write|push)\w*\s*\(|\bnew \w+\("
)


def marker_of(token: Token) -> str:
    """The comment marker that a terminal begins with, if it could start a comment."""
    if token.role not in (MARK, WORD) or token.glued:
        return ""
    return next((marker for marker in LINE_COMMENTS if token.text.startswith(marker)), "")


def _rest_of_line(body: Sequence[Token], index: int) -> Sequence[Token]:
    stop = next((i for i in range(index + 1, min(len(body), index + 40)) if body[i].opens_line), index + 40)
    return body[index + 1 : stop]


def _is_strange(word: str, trial: Trial) -> bool:
    """Whether a word of a comment is no symbol of the grammar."""
    return len(word) > 1 and word not in trial.names and not trial.uses[word] and word[0] != "<"


def _prose_as_symbols(trial: Trial) -> Iterator[Cost]:
    for written in trial.statements:
        for index, token in enumerate(written.body):
            if token.role == MARK or (token.role == WORD and not token.text[0].isalnum()):
                yield from _after_marker(trial, written, index, token)


def _after_marker(trial: Trial, written: Written, index: int, token: Token) -> Iterator[Cost]:
    marker = marker_of(token)
    if token.glued or not (rest := _rest_of_line(written.body, index)) or rest[0].role == BAR:
        return
    words = [t.text for t in rest if t.role in (WORD, RULE) and t.text[0].isalpha()]
    # Comments repeat each other's words, so only rules, and capitals as tokens have, count as symbols.
    prose = sum(len(word) > 1 and word not in trial.names and not word.isupper() for word in words)
    is_prose = prose * 2 >= len(rest) and not any(t.role in (BAR, QUOTED) for t in rest)
    # In `#save Statement else` the word is an action's name.
    is_prose = is_prose and (token.role == MARK or prose == len(words))
    usual = marker in trial.markers or marker in ("#", "//")
    # One word is enough after a usual marker that stands apart.
    is_enough = prose > 1 or (usual and token.role == MARK)
    if marker and is_prose and is_enough:
        yield Cost(min(8, (3 if usual else 1) + 1.5 * (prose - 1)), written.name)
    if marker == token.text == "#" and not trial.quoted:
        other = trial.notation.trailing_comments | {"#"}
        yield Cost(
            0,
            written.name,
            Oddity(token, "is read as a terminal, not as a comment", "trailing-comments", other),
        )
    elif token.role == MARK and index and token.text not in _ORDINARY and _is_a_remark(rest):
        though = "is read as a terminal, though what follows it looks like a comment"
        yield Cost(0, written.name, Oddity(token, though))


def _is_a_remark(tokens: Sequence[Token]) -> bool:
    """Words, be they symbols or cut into letters."""
    words = "".join(token.gap + token.text for token in tokens if token.role in (WORD, MARK)).split()
    prose = sum(len(word) > 1 and word.isalpha() and word[1:].islower() for word in words)
    return (
        prose >= 3
        and prose * 3 >= len(words) * 2
        and not any(token.role in (BAR, QUOTED, RULE) for token in tokens)
    )


def trailing(trial: Trial) -> Iterator[tuple[str, str, float]]:
    """Each comment that ends a line of code: its rule, its marker, and how much it looks like symbols."""
    for written in trial.statements:
        for token in written.trivia:
            marker = next((m for m in LINE_COMMENTS if token.text.startswith(m)), "")
            if token.role == COMMENT and marker and not token.opens_line and "cfgls:" not in token.text:
                yield written.name, marker, _as_comment(trial, marker, token.text[len(marker) :])


def _symbols_as_comments(trial: Trial) -> Iterator[Cost]:
    return (Cost(amount, name) for name, _, amount in trailing(trial))


def _as_comment(trial: Trial, marker: str, text: str) -> float:
    usual = marker in trial.markers or marker in ("#", "//")
    if trial.quoted and usual:
        return 0
    words = _WORD.findall(text)
    strange = sum(_is_strange(word, trial) for word in words)
    # `#act` is how some courses mark a semantic action.
    if marker == "#" and text[:1].isalpha() and marker not in trial.markers and strange < 3:
        return 4
    has_bar = " | " in text or text.rstrip().endswith(" |")
    if marker in trial.markers and marker not in ";%":
        return 3 * (has_bar and not strange)
    return 3 * has_bar + (0 if strange * 2 >= len(words) > 0 else 3 if usual else 5) + 1.5 * (not usual)


def _labels_and_actions(trial: Trial) -> Iterator[Cost]:
    """`(1)` after a rule and `{ E.v = T.v }` in one, where they are read as symbols."""
    text = trial.document.text
    for written in trial.statements:
        if written.body:
            start = written.arrow.span.end
            end = next(
                (t.span.start for t in reversed(written.body) if t.role == END), written.body[-1].span.end
            )
            starts = {token.span.start for token in written.body if token.text in "([{"}
            labels = sum(
                match.start() in starts for match in _LABEL.finditer(text, start, written.body[-1].span.end)
            )
            actions = sum(
                m.start() in starts and bool(_CODE.search(m[0])) for m in _BRACES.finditer(text, start, end)
            )
            yield Cost(4 * labels + 6 * actions, written.name)
        yield Cost(
            3 * sum(t.role == ACTION and not _CODE.search(t.text) for t in written.trivia), written.name
        )


def has_labels(text: str) -> bool:
    return bool(_LABEL.search(text))


def has_actions(text: str) -> bool:
    return any(_CODE.search(braces) for braces in _BRACES.findall(text))


COSTS = (_prose_as_symbols, _symbols_as_comments, _labels_and_actions)
