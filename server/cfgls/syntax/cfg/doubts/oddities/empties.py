"""People write nearly anything for ε."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

from cfgls.grammar.symbols import text_of
from cfgls.syntax.cfg.choice.evidence.empties import USUAL, lists_terminals, lone_terminals, stands_alone
from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, WORD, Token, Trial
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY
from cfgls.syntax.cfg.pins import can_be_empty
from cfgls.syntax.tokens import EMPTY

_EXOTIC = frozenset("@#$&_\\`'\"?.")
# These make whole phrases: an empty statement, the end of a list, SQL's "all", a sign.
LONE_TERMINALS = frozenset(";,)]}*+")


def empty_before_remark(trial: Trial) -> Iterator[Token]:
    """`null (no arguments)`, where `null` on its own is ε."""
    spellings = {token.text for token in trial.tokens(EMPTY) if len(token.text) > 1}
    return (first for first, *_ in trial.alternatives if first.role == WORD and first.text in spellings)


def unknown_empty(trial: Trial) -> Iterator[Token]:
    """A word such as `empty` that only stands alone. In a file with no ε, any terminal that does."""
    words = [token for token in lone_terminals(trial) if token.role == WORD and token.text.lower() in USUAL]
    yield from (word for word in words if trial.uses[word.text] == sum(w.text == word.text for w in words))
    if any(() in rule.alternatives for rule in trial.rules.values()):
        return
    places: dict[str, list[Token]] = {}
    for first, *rest in trial.alternatives:
        if not rest and first.role in (WORD, MARK, QUOTED):
            places.setdefault(first.text, []).append(first)
    # A word list asks the same of its rule for each word.
    is_mixed = cache(
        lambda name: len(trial.rules[name].alternatives) > 1 and not lists_terminals(trial, name)
    )
    is_list = cache(partial(_ends_a_list, trial))
    for word, tokens in places.items():
        rules = [token.rule for token in tokens]
        if _may_be_empty(trial, word, rules, any(map(is_mixed, rules)), sum(map(is_list, rules))):
            yield from tokens


def _may_be_empty(trial: Trial, word: str, rules: list[str], beside_more: bool, lists: int) -> bool:
    """`rules` are those that have the terminal as an alternative.

    With `beside_more`, one of them is more than a list of terminals. So many `lists` end in it.
    """
    role, text = trial.role(word), text_of(word).lower()
    if word == "0":
        is_only_digit = sum(text_of(symbol).isdigit() for symbol in trial.uses) == 1
        return (
            is_only_digit
            and beside_more
            and len(rules) * 2 >= trial.uses[word]
            and not trial.notation.compact
        )
    if not stands_alone(trial.uses[word], len(rules)):
        return False
    if role == MARK:
        is_only_mark = trial.marks == {word} and len(word) == 1 and not trial.quoted_marks
        # In a list of operators, an unusual one is suspect if the list is short or it is in several.
        is_short = any(len(trial.rules[name].alternatives) == 2 for name in rules)
        is_exotic = word in _EXOTIC and (len(rules) > 1 or is_short)
        return word not in LONE_TERMINALS and (beside_more or is_only_mark or is_exotic)
    if role == WORD and _is_out_of_place(trial, word):
        return beside_more
    # One list can well end in a keyword, and textbooks end theirs with any letter but the l of lambda.
    if role == QUOTED:
        return beside_more and (text in ALWAYS_EMPTY | USUAL or (lists > 1 and can_be_empty(text)))
    return not can_be_empty(word) and (lists > 0 if word == "l" else lists > 1 and len(word) > 1)


def _is_out_of_place(trial: Trial, word: str) -> bool:
    """The one letter of another script, or the one capital, among a grammar's terminals."""
    if len(word) > 1 or can_be_empty(word) or not (others := trial.distinct(WORD) - {word}):
        return False
    if not word.isascii():
        return all(other.isascii() for other in others)
    return word in "LZ" and not any(other[0].isupper() for other in others)


def _ends_a_list(trial: Trial, name: str) -> bool:
    """Whether all of a rule's alternatives but one add an item to it, at one end only."""
    longer = [items for items in trial.rules[name].alternatives if len(items) > 1]
    adding = [items for items in longer if items.count(name) == 1 and name in (items[0], items[-1])]
    return len(adding) == len(trial.rules[name].alternatives) - 1 > 0
