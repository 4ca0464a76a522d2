"""A terminal that is read as ε, and an ε that is read as a terminal."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from cfgls.grammar.symbols import symbols_in, text_of
from cfgls.syntax.cfg.choice.trial import MARK, NOWHERE, WORD, Token, Trial
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, EMPTY_MARKS, EMPTY_WORDS
from cfgls.syntax.cfg.pins import can_be_empty
from cfgls.syntax.tokens import EMPTY, WEIGHT

USUAL = EMPTY_WORDS | EMPTY_MARKS
# These also occur as terminals, unlike ∈ or λ on their own.
_TWO_FACED = frozenset({"#", "$", "~", "empty", "eps", "lambda"})
# More uses as a terminal than this say nothing more.
_MOST_USES = 3


def says_empty(comment: str) -> bool:
    return bool(re.search(r"(?i)empty|eps|nothing|null|none|lambda|[ελ]|^#\s*$", comment))


def lone_spellings(trial: Trial) -> Iterator[Token]:
    """What stands alone as an alternative and could be ε, whether it is read so or not."""
    for token, *rest in trial.alternatives:
        if (not rest or rest[0].role == WEIGHT) and token.role in (EMPTY, WORD, MARK):
            word = token.text.lower()
            if word not in ALWAYS_EMPTY and can_be_empty(word):
                yield token


def stands_alone(uses: int, alone: int) -> bool:
    """Among several uses as a whole alternative, one with a remark after it changes nothing."""
    return uses - alone <= alone // 3


def _uses(trial: Trial, word: str) -> int:
    return sum(n for symbol, n in trial.uses.items() if symbol.lower() == word and symbol not in trial.names)


def lone_terminals(trial: Trial) -> Iterator[Token]:
    """Those that are read as terminals. What is rarely ε can only be so if it is used for nothing else."""
    places = [token for token in lone_spellings(trial) if token.role != EMPTY]
    counts = Counter(token.text.lower() for token in places)
    likely = {
        word for word, count in counts.items() if word in USUAL or stands_alone(_uses(trial, word), count)
    }
    return (token for token in places if token.text.lower() in likely)


def _lone_empties(trial: Trial) -> dict[str, Token]:
    return {token.text.lower(): token for token in lone_spellings(trial) if token.role == EMPTY}


def lists_terminals(trial: Trial, name: str) -> bool:
    """As a list of operators or of words does. With one other terminal, an option is as likely."""
    rule = trial.rules[name]
    alternatives = rule.alternatives
    mostly_single = sum(len(items) <= 1 for items in alternatives) * 3 > len(alternatives) * 2
    has_marks = any(not text_of(symbol)[:1].isalnum() for symbol in rule.symbols)
    return mostly_single and trial.names.isdisjoint(rule.symbols) and (len(alternatives) > 2 or has_marks)


def _base_cases(trial: Trial, name: str) -> int:
    return sum(name not in symbols_in([items]) for items in trial.rules[name].alternatives)


def empty_as_terminal(trial: Trial) -> Iterator[Token]:
    """A usual spelling of ε, or the one bare word among quoted ones, is read as a terminal.

    S -> A b                        is read with empty=$
    A -> a | $
    """
    among_quoted = len(trial.distinct(WORD)) <= min(3, len(trial.quoted))
    for token in lone_terminals(trial):
        if token.text.lower() in USUAL or (token.text.isalpha() and among_quoted):
            yield token


def base_case_as_terminal(trial: Trial) -> Iterator[Token]:
    """What may be ε is the only way out of a recursive rule, and is read as a terminal.

    list -> item list | null        is read with empty=null
    """
    for token in lone_terminals(trial):
        if _base_cases(trial, token.rule) == 1 < len(trial.rules[token.rule].alternatives):
            yield token


def option_as_terminal(trial: Trial) -> Iterator[Token]:
    """What may be ε would make a phrase or a list optional, or is the `e` that is nearest to ε.

    S -> id Rest                    is read with empty=e
    Rest -> + id | e
    """
    for token in lone_terminals(trial):
        name, alternatives = token.rule, trial.rules[token.rule].alternatives
        bases = _base_cases(trial, name)
        is_option = sum(len(items) > 1 for items in alternatives) == len(alternatives) - 1 > 0
        is_list = bases == 2 and any(items[:1] != (name,) == items[-1:] for items in alternatives)
        if bases > 1 and (is_option or is_list):
            yield token
        if token.text.lower() == "e":
            yield token


def _other_letters(trial: Trial) -> set[str]:
    """The terminals of one letter, but for those that stand for names and numbers."""
    return {word for word in trial.distinct(WORD) if len(word) == 1 and word.islower()} - set("xyzin")


def rare_empty(trial: Trial) -> Iterator[Token]:
    """Something is read as ε that is more often a terminal.

    value -> [ value ] | name value | str | null    is read with empty=none
    """
    for word, token in _lone_empties(trial).items():
        # Among `id` and `+`, an `e` stands out.
        if word not in USUAL and (token.text != "e" or _other_letters(trial)):
            yield token._replace(rule="")


def next_letter_as_empty(trial: Trial) -> Iterator[Token]:
    """An `e` is read as ε, though the terminals run through the alphabet.

    A -> A c | A a d | e            is read with empty=none
    """
    token = _lone_empties(trial).get("e", NOWHERE)
    if token.text == "e" and not _other_letters(trial).isdisjoint("df"):
        yield token._replace(rule="")


def two_faced_empty(trial: Trial) -> Iterator[Token]:
    """What is read as ε is also a terminal in the file, or ε has another spelling there.

    S -> A | ε                      is read with empty=none
    A -> full | empty
    """
    spellings = {token.text.lower() for token in trial.tokens(EMPTY)}
    for word, token in _lone_empties(trial).items():
        has_rival = (word in _TWO_FACED or word not in USUAL) and len(spellings) > 1
        yield from [token._replace(rule="")] * (has_rival + min(_MOST_USES, _uses(trial, word)))


def empty_in_list(trial: Trial) -> Iterator[Token]:
    """One entry in a list of terminals is read as ε.

    op -> + | - | ~                 is read with empty=none
    """
    for token in lone_spellings(trial):
        word = token.text.lower()
        could_be_listed = word in _TWO_FACED or word not in USUAL or word in "∈€"
        if token.role == EMPTY and could_be_listed and lists_terminals(trial, token.rule):
            yield token
            # `~` is a common operator, and `#` and `$` are not.
            if word == "~":
                yield token


def mark_beside_empty(trial: Trial) -> Iterator[Token]:
    """A terminal stands beside an ε, as only a bar would.

    S -> x | + y / ε                is read with bar=/
    """
    for before, token, after in trial.punctuation:
        if token.role == EMPTY:
            yield from (mark for mark in (before, after) if mark.role == MARK and mark.text not in "()[]{}")
