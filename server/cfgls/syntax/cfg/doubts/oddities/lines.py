"""Lines and bars that may not be what they are read as."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from cfgls.syntax.cfg.choice.evidence.comments import after_marks
from cfgls.syntax.cfg.choice.evidence.empties import says_empty
from cfgls.syntax.cfg.choice.evidence.layout import bare_breaks
from cfgls.syntax.cfg.choice.evidence.lookalikes import is_sigil
from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, RULE, WORD, Token, Trial
from cfgls.syntax.cfg.doubts.oddities.habits import HABIT
from cfgls.syntax.cfg.strays import look
from cfgls.syntax.tokens import BAR, COMMENT, EMPTY, END, OPENERS

# A line that ends past this column had no room for more.
_FULL = 72
# Few sequences take more line breaks than this.
_MOST_WRAPS = 5
# The start symbol, the names, the terminals and a title.
_MOST_HEADERS = 4


def wrapped_line(trial: Trial) -> Iterator[Token]:
    """A sequence of very many lines, or one that goes on after a short row of alternatives."""
    lines = trial.document.lines
    for written in trial.statements if not trial.notation.terminator else ():
        breaks = list(bare_breaks(written))
        if len(breaks) > _MOST_WRAPS * len(written.alternatives):
            yield breaks[0][1]
        for last, token in breaks:
            line, column = lines.position(last.span.end)
            ends = lines.start_of(line), last.span.end
            first, stop = (bisect_left(written.body, at, key=lambda t: t.span.start) for at in ends)
            roles = {earlier.role for earlier in written.body[first + 1 : stop]}
            if column < _FULL and BAR in roles and roles.isdisjoint(OPENERS):
                yield token


def no_way_out(trial: Trial) -> Iterator[Token]:
    """One rule can lack its base case. Where several do and none has a choice, bars are missing."""
    heads = [each.head for each in trial.statements if any(token.text == each.name for token in each.body)]
    if not trial.has_choices and not trial.document.problems and len(heads) > 1:
        yield from heads


def heading(trial: Trial) -> Iterator[Token]:
    """`input: aabc` among rules such as `S : AB`. With no arrows, also a title or a list of symbols."""
    looks = Counter(look(name) for name in trial.names)
    for written in trial.statements if len(trial.names) > HABIT else ():
        is_label = written.arrow.text in (":", "=") and looks[look(written.name)] == 1
        stands_alone = not trial.uses[written.name] and all(token.role != RULE for token in written.body)
        if is_label and stands_alone and len(written.alternatives) == 1:
            yield written.head
    if not (trial.notation.arrowless and trial.statements):
        return
    ((usual, _),) = Counter(look(written.name) for written in trial.statements).most_common(1)
    names = {name for name in trial.names if look(name) == usual}
    for index, written in enumerate(trial.statements[:_MOST_HEADERS]):
        symbols = [written.name, *(token.text for token in written.body if token.text != ",")]
        is_list = len(set(symbols)) == len(symbols) > max(2, len(names) * 3 / 4) and names >= set(symbols)
        # `S NP VP` is a rule in a grammar of just these three, unless another line gives S one.
        is_spare = len(trial.document.homes[written.name]) > 1
        if written.name not in names or not (index or written.body) or (is_list and is_spare):
            yield written.head


def bar_as_operator(trial: Trial) -> Iterator[Token]:
    """A rule makes no sense if its bar parts alternatives."""
    has_operators = bool(trial.marks - set("()"))
    for written in trial.statements:
        bars = [token for token in written.body if token.role == BAR and token.text == "|"]
        blank = written.alternatives.count([])
        is_listed = blank > 1 and (has_operators or blank == len(written.alternatives))
        # As in `E -> E | E` and `E -> E | T | T`.
        alone = [t[0].text if len(t) == 1 and t[0].role == RULE else "" for t in written.alternatives]
        is_infix = written.name in alone and any(one == other != "" for one, other in pairwise(alone))
        is_one_of_many = alone == [written.name] * 2 and len(trial.document.homes[written.name]) > 1
        if bars and (is_listed or (is_infix and has_operators) or is_one_of_many):
            yield bars[0]


def final_bar(trial: Trial) -> Iterator[Token]:
    """In a file that writes its ε out, a bar with nothing after it is likely a slip."""
    for written in trial.statements if trial.tokens(EMPTY) else ():
        is_explained = any(token.role == COMMENT and says_empty(token.text) for token in written.trivia)
        if len(written.alternatives) > 1 and not written.alternatives[-1] and not is_explained:
            yield next(token for token in reversed(written.body) if token.role == BAR)


def only_a_comment(trial: Trial) -> Iterator[Token]:
    """`name = # any letters` is not meant as ε."""
    for written in trial.statements:
        for token in written.trivia[:1] if not written.body or written.body[0].role == END else ():
            is_meant = token.opens_line or says_empty(token.text) or "cfgls:" in token.text
            if token.role == COMMENT and not is_meant:
                yield token


def hash_as_terminal(trial: Trial) -> Iterator[Token]:
    """`B -> B # C`"""
    for token, rest in after_marks(trial) if not trial.quoted else ():
        if token.text == "#" and not (is_sigil(trial, token) and rest[0].glued):
            yield token


def remark(trial: Trial) -> Iterator[Token]:
    """`S -> a ! ends the list`. The words count whether they are symbols or cut into letters."""
    for token, rest in after_marks(trial):
        words = "".join(later.gap + later.text for later in rest if later.role in (WORD, MARK)).split()
        prose = sum(len(word) > 1 and word.isalpha() and word[1:].islower() for word in words)
        is_prose = prose >= 3 and prose * 3 >= len(words) * 2
        # Any number of terminals can follow an operator or a bracket.
        if is_prose and token.role == MARK and token.text not in "+*/=<>,([{":
            is_first = any(written.body[:1] == [token] for written in trial.statements)
            if not is_first and not any(later.role in (BAR, QUOTED, RULE) for later in rest):
                yield token
