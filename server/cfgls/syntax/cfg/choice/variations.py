"""The notations worth trying next: those that differ from a trial's in one aspect that its text bears on."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from cfgls.grammar.symbols import text_of
from cfgls.syntax.cfg.choice.costs import comments, ebnf, empties, layout, words
from cfgls.syntax.cfg.choice.costs.bars import OPERATORS
from cfgls.syntax.cfg.choice.surface import Surface
from cfgls.syntax.cfg.choice.trial import MARK, PATTERN, QUOTED, WORD, Trial
from cfgls.syntax.cfg.notation import BAR_WORDS, CLEAR_ARROWS, KNOWN_BARS, Notation
from cfgls.syntax.cfg.pins import can_be_bar
from cfgls.syntax.tokens import BAR

# These are too common as operators ever to be taken for a bar.
_NO_BARS = frozenset("+-*=<>.:?")


def variations(trial: Trial, surface: Surface) -> Iterator[Notation]:
    for propose in (_arrows, _bars, _ends, _symbols, _quotes, _brackets, _comments, _empties):
        yield from propose(trial, trial.notation, surface)


def _arrows(trial: Trial, notation: Notation, surface: Surface) -> Iterator[Notation]:
    others = Counter(arrow for _, arrow in surface.heads if arrow not in (*notation.arrows, *CLEAR_ARROWS))
    for arrow, _ in others.most_common(2) if not notation.arrowless else ():
        yield notation._replace(arrows=(*notation.arrows, arrow))


def _bars(trial: Trial, notation: Notation, surface: Surface) -> Iterator[Notation]:
    inner = Counter(
        t.text for _, tokens in trial.alternatives if len(tokens) > 1 for t in tokens if t.role == MARK
    )
    # The lexer may also have taken a slash for part of a name, or for a regular expression.
    glued = [
        symbol for symbol in trial.uses if trial.role(symbol) in (WORD, PATTERN) and symbol[0] not in "[?<r"
    ]
    joints = [b for w in trial.statements for a, b in pairwise(w.body) if a.role == b.role == BAR]
    doubled = any(bar.glued and bar.text == "|" for bar in joints)
    bars = [bar for bar in KNOWN_BARS if any(bar in symbol for symbol in [*inner, *glued])] + ["||"] * doubled
    if not trial.has_plain_bars and not notation.bars:
        inner.update(word for line in surface.lines for word in line.split()[:-1] if word in BAR_WORDS)
        # Who gives many alternatives a line each has no use for an operator as a bar.
        operators = OPERATORS if len(trial.statements) - len(trial.names) > 3 else _NO_BARS
        bars += [m for m, _ in inner.most_common() if can_be_bar(m) and not operators.issuperset(m)][:3]
    for bar in bars:
        if bar not in (*notation.bars, notation.terminator):
            barred = notation.with_bars((*notation.bars, bar))
            yield barred
            if any(w.body and w.body[0].text == bar for w in trial.statements):
                yield barred._replace(leading_bar=True)
    if notation.arrowless and trial.has_plain_bars:
        yield notation._replace(terminals=notation.terminals | {"|"})
    if doubled:
        yield notation._replace(terminals=notation.terminals | {"||"})
    leads = any(
        w.body and w.body[0].role == BAR and w.body[0].text not in notation.arrows for w in trial.statements
    )
    if leads or any(bar.opens_line and bar.text not in notation.arrows for bar in joints):
        yield notation._replace(leading_bar=True)
    if any(next(layout.bare_breaks(written), None) for written in trial.statements):
        yield notation._replace(line_alternatives=True)


def _ends(trial: Trial, notation: Notation, surface: Surface) -> Iterator[Notation]:
    ends = {written.body[-1].text for written in trial.statements if written.body}
    ends |= {line[-1] for line in surface.lines if trial.document.problems}
    for mark in sorted(ends & {";", "."}):
        yield notation._replace(
            terminator=mark,
            comments=notation.comments - {mark},
            trailing_comments=notation.trailing_comments - {mark},
        )
    last = [tokens[-1] for _, tokens in trial.alternatives if len(tokens) > 1]
    if any(re.fullmatch(r"[01]\.\d+", token.text) for token in last):
        yield notation._replace(weights=True)
    if comments.has_labels("\n".join(surface.lines)):
        yield notation._replace(labels=True)


def _symbols(trial: Trial, notation: Notation, surface: Surface) -> Iterator[Notation]:
    terminals, letters = trial.distinct(WORD), words.letter_names(trial)
    initials = {name[0] for name in letters}
    if any(words.as_one_symbol(word, initials, len(letters) == len(trial.names)) for word in terminals):
        yield notation._replace(compact=True)
        yield notation._replace(compact=True, ebnf=False)
    for mark in "-/":
        joins_a_rule = any(
            mark in word and not trial.names.isdisjoint(words.joined_parts(word)) for word in terminals
        )
        if joins_a_rule and not any(mark in name for name in trial.names):
            yield notation._replace(joiners=notation.joiners.replace(mark, ""))


def _quotes(trial: Trial, notation: Notation, surface: Surface) -> Iterator[Notation]:
    unclosed = any("closing quote" in problem.message for problem in trial.document.problems)
    spaced = any(" " in text_of(symbol) for symbol in trial.distinct(QUOTED))
    if unclosed or spaced:
        yield notation._replace(
            quotes=False, ebnf=False, primes=True, joiners=notation.joiners[:2].strip("<>^")
        )
        if re.search(r"\\['\"]", surface.text):
            yield notation._replace(escapes=False)
    if unclosed:
        yield notation._replace(primes=not notation.primes)


def _brackets(trial: Trial, notation: Notation, surface: Surface) -> Iterator[Notation]:
    tokens = [token for written in trial.statements for token in written.body]
    has_marks = any(t.role in ebnf.MARKS or (t.role == MARK and t.text[0] in ebnf.MARKS) for t in tokens)
    # Terminals that give no cause for complaint are not tried as EBNF.
    amiss = notation.ebnf or trial.quoted or trial.barren or not trial.has_choices or ebnf.has_signs(trial)
    if has_marks and amiss:
        yield notation._replace(ebnf=not notation.ebnf, commas=notation.spaced_names)
    if "," in trial.marks and ((notation.ebnf and trial.quoted) or notation.terminator):
        yield notation._replace(commas=True)
    if "{" in surface.text and comments.has_actions(surface.text):
        yield notation._replace(actions=True)
    if likely := {text for _, text, _ in ebnf.likely_classes(trial)}:
        yield notation._replace(classes=notation.classes | likely)


def _comments(trial: Trial, notation: Notation, surface: Surface) -> Iterator[Notation]:
    found = {comments.marker_of(token) for written in trial.statements for token in written.body[:-1]}
    found.update(marker for _, marker, cost in comments.trailing(trial) if cost)
    for marker in sorted(found & {"#", "//", "--", *surface.markers} - {notation.terminator}):
        yield notation._replace(trailing_comments=notation.trailing_comments ^ {marker})


def _empties(trial: Trial, notation: Notation, surface: Surface) -> Iterator[Notation]:
    for word, places in empties.lone_spellings(trial).items():
        if word in notation.empty or any(empties.as_terminal(trial, word, places)):
            yield notation._replace(empty=notation.empty ^ {word})
