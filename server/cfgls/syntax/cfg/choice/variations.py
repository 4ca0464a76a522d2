"""The notations worth trying next: those that differ from a trial's in one aspect that its text bears on."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from cfgls.grammar.symbols import text_of
from cfgls.syntax.cfg.choice.evidence import bars, comments, ebnf, empties, layout, words
from cfgls.syntax.cfg.choice.evidence.lookalikes import FOREIGN_QUOTES
from cfgls.syntax.cfg.choice.score import Score
from cfgls.syntax.cfg.choice.surface import Surface
from cfgls.syntax.cfg.choice.trial import MARK, PATTERN, QUOTED, WORD, Finder
from cfgls.syntax.cfg.notation import BAR_WORDS, CLEAR_ARROWS, EMPTY_MARKS, EMPTY_WORDS, KNOWN_BARS, Notation
from cfgls.syntax.cfg.pins import can_be_bar
from cfgls.syntax.tokens import BAR, EMPTY

# These are too common as operators ever to be taken for a bar.
_NO_BARS = frozenset("+-*=<>.:?")
_EBNF_MISFITS = (ebnf.operator_as_repetition, ebnf.pointless_group)


def variations(score: Score, surface: Surface) -> Iterator[Notation]:
    notation = score.notation
    others = Counter(arrow for _, arrow in surface.heads if arrow not in (*notation.arrows, *CLEAR_ARROWS))
    for arrow, _ in others.most_common(2) if not notation.arrowless else ():
        yield notation._replace(arrows=(*notation.arrows, arrow))
    for propose in (_bars, _ends, _symbols, _brackets, _comments_and_empties):
        yield from propose(score, notation, surface)


def follow_ups(score: Score) -> Iterator[Notation]:
    """What a reading must be judged with: a new bar can leave an ε on its own, and EBNF can take too much."""
    notation = score.notation
    if marks := EMPTY_MARKS.intersection(token.text for token in empties.lone_spellings(score.trial)):
        yield notation._replace(empty=notation.empty | marks)
    # A mark is only taken for a terminal if it is out of place as EBNF wherever it stands.
    misfits = Counter(token.text for finder in _EBNF_MISFITS for token in score.evidence.get(finder, ()))
    if terminals := {mark for mark, count in misfits.items() if count == len(score.trial.tokens(mark))}:
        yield notation._replace(terminals=notation.terminals | terminals)


def _texts(score: Score, *finders: Finder) -> set[str]:
    return {token.text for finder in finders for token in score.evidence.get(finder, ())}


def _bars(score: Score, notation: Notation, surface: Surface) -> Iterator[Notation]:
    trial = score.trial
    inner = Counter(
        t.text for tokens in trial.alternatives if len(tokens) > 1 for t in tokens if t.role == MARK
    )
    # The lexer may also have taken a slash for part of a name, or for a regular expression.
    glued = [symbol for symbol in trial.distinct(WORD) | trial.distinct(PATTERN) if symbol[0] not in "[?<r"]
    doubled = _texts(score, bars.doubled_bar)
    marks = [bar for bar in KNOWN_BARS if any(bar in symbol for symbol in [*inner, *glued, *doubled])]
    if not trial.has_plain_bars and not notation.bars:
        inner.update(word for line in surface.lines for word in line.split()[:-1] if word in BAR_WORDS)
        # Who gives many alternatives a line each has no use for an operator as a bar.
        others = FOREIGN_QUOTES | (
            bars.OPERATORS if len(trial.statements) - len(trial.names) > 3 else _NO_BARS
        )
        marks += [m for m, _ in inner.most_common() if can_be_bar(m) and not others.issuperset(m)][:3]
    firsts = [written.body[0] for written in trial.statements if written.body]
    for bar in (mark for mark in marks if mark not in (*notation.bars, notation.terminator)):
        yield notation.with_bars((*notation.bars, bar))
        if any(first.text == bar for first in firsts):
            yield notation.with_bars((*notation.bars, bar))._replace(leading_bar=True)
    if notation.arrowless and trial.has_plain_bars:
        yield notation._replace(terminals=notation.terminals | {"|"})
    if doubled:
        yield notation._replace(terminals=notation.terminals | doubled)
    seconds = [b for w in trial.statements for a, b in pairwise(w.body) if a.role == BAR and b.opens_line]
    if any(token.role == BAR and token.text not in notation.arrows for token in firsts + seconds):
        yield notation._replace(leading_bar=True)
    if any(next(layout.bare_breaks(written), None) for written in trial.statements):
        yield notation._replace(line_alternatives=True)


def _ends(score: Score, notation: Notation, surface: Surface) -> Iterator[Notation]:
    trial = score.trial
    ends = {written.body[-1].text for written in trial.statements if written.body}
    ends |= {line[-1] for line in surface.lines if trial.document.problems}
    for mark in sorted(ends & {";", "."}):
        yield notation._replace(
            terminator=mark,
            comments=notation.comments - {mark},
            trailing_comments=notation.trailing_comments - {mark},
        )
    lasts = (tokens[-1].text for tokens in trial.alternatives if len(tokens) > 1)
    if comments.colon_weights(trial) or any(re.fullmatch(r"[01]\.\d+", last) for last in lasts):
        yield notation._replace(weights=True)
    if comments.LABEL.search("\n".join(surface.lines)):
        yield notation._replace(labels=True)


def _symbols(score: Score, notation: Notation, surface: Surface) -> Iterator[Notation]:
    trial = score.trial
    if _texts(score, words.names_among_letters, words.name_in_word, words.letters_as_word):
        yield notation._replace(compact=True)
        yield notation._replace(compact=True, ebnf=False)
    for mark in "-/":
        joined = (words.joined_parts(word) for word in _texts(score, words.operator_in_name) if mark in word)
        if any(trial.names & parts for parts in joined) and not any(mark in name for name in trial.names):
            yield notation._replace(joiners=notation.joiners.replace(mark, ""))
    if words.mark_glued_to_name in score.evidence:
        yield notation._replace(sigils=False)
    is_unclosed = any("closing quote" in problem.message for problem in trial.document.problems)
    if is_unclosed or any(" " in text_of(symbol) for symbol in trial.distinct(QUOTED)):
        yield notation._replace(
            quotes=False, ebnf=False, primes=True, joiners=notation.joiners[:2].strip("<>^")
        )
        if re.search(r"\\['\"]", surface.text):
            yield notation._replace(escapes=False)
    if is_unclosed:
        yield notation._replace(primes=not notation.primes)


def _brackets(score: Score, notation: Notation, surface: Surface) -> Iterator[Notation]:
    trial = score.trial
    has_marks = any(map(trial.tokens, ebnf.MARKS)) or any(mark[0] in ebnf.MARKS for mark in trial.marks)
    # Terminals that give no cause for complaint are not tried as EBNF.
    signs = _texts(score, ebnf.group_as_terminals, ebnf.repetition_as_terminal)
    if has_marks and (signs or notation.ebnf or trial.quoted or trial.barren or not trial.has_choices):
        terminals = notation.terminals - ebnf.MARKS
        yield notation._replace(ebnf=not notation.ebnf, commas=notation.spaced_names, terminals=terminals)
    if "," in trial.marks and ((notation.ebnf and trial.quoted) or notation.terminator):
        yield notation._replace(commas=True)
    if "{" in surface.text and comments.CODE.search(surface.text):
        yield notation._replace(actions=True)
    if classes := _texts(score, ebnf.class_as_word, ebnf.word_among_classes):
        yield notation._replace(classes=notation.classes | classes)


def _comments_and_empties(score: Score, notation: Notation, surface: Surface) -> Iterator[Notation]:
    trial = score.trial
    tokens = [token for written in trial.statements for token in written.body[:-1]]
    tokens += score.evidence.get(comments.symbols_as_comment, ())
    markers = set(map(comments.marker_of, tokens)) & {"#", "//", "--", *surface.markers}
    for marker in sorted(markers - {notation.terminator}):
        yield notation._replace(trailing_comments=notation.trailing_comments ^ {marker})
    spellings = _texts(
        score, empties.empty_as_terminal, empties.base_case_as_terminal, empties.option_as_terminal
    )
    spellings |= {token.text for token in empties.lone_spellings(trial) if token.role == EMPTY}
    for word in sorted({spelling.lower() for spelling in spellings}):
        # No pin can tell `empty` from `<empty>`.
        forms = (
            {form for form in EMPTY_WORDS if form.strip("<>\\") == word.strip("<>\\")}
            if word in EMPTY_WORDS
            else {word}
        )
        yield notation._replace(empty=notation.empty ^ forms)
