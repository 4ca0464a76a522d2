"""Costs of a terminal that is read as ε, and of an ε that is read as a terminal."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, partial

from cfgls.grammar.symbols import symbols_in, text_of
from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, WORD, Cost, Oddity, Token, Trial
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, EMPTY_MARKS, EMPTY_WORDS
from cfgls.syntax.cfg.pins import can_be_empty
from cfgls.syntax.tokens import BAR, COMMENT, EMPTY, END, WEIGHT

# These also occur as terminals, unlike ∈ or λ on their own.
_TWO_FACED = frozenset({"#", "$", "~", "empty", "eps", "lambda"})
_EXOTIC = frozenset("@#$&_\\`'\"?.")
# These make whole phrases: an empty statement, the end of a list, SQL's "all", a sign.
_LONE_TERMINALS = frozenset(";,)]}*+")


def lone_spellings(trial: Trial) -> dict[str, list[tuple[str, Token]]]:
    """What stands alone as an alternative and could be ε, with each place, whether it is read so or not."""
    found: dict[str, list[tuple[str, Token]]] = {}
    for name, tokens in trial.alternatives:
        if len(tokens) == 1 or (len(tokens) == 2 and tokens[1].role == WEIGHT):
            token, word = tokens[0], tokens[0].text.lower()
            if token.role in (EMPTY, WORD, MARK) and word not in ALWAYS_EMPTY and can_be_empty(word):
                found.setdefault(word, []).append((name, token))
    return found


def is_usual(word: str) -> bool:
    return word in EMPTY_WORDS or word in EMPTY_MARKS


def _uses(trial: Trial, word: str) -> int:
    return sum(n for symbol, n in trial.uses.items() if symbol.lower() == word and symbol not in trial.names)


def _stands_alone(uses: int, alone: int) -> bool:
    """Among several uses as a whole alternative, one with a remark after it changes nothing."""
    return uses - alone <= alone // 3


def as_terminal(trial: Trial, word: str, places: list[tuple[str, Token]]) -> list[float]:
    """The cost of each place. What is rarely ε can only be so if it is used for nothing else."""
    if is_usual(word):
        return [2.5 + _as_base_case(trial, name) for name, _ in places]
    if not _stands_alone(_uses(trial, word), len(places)):
        return [0] * len(places)
    # A bare word stands out among quoted terminals, and `e` is the nearest key to ε.
    among_quoted = word.isalpha() and len(trial.distinct(WORD)) <= min(3, len(trial.quoted))
    conspicuous = 2.5 * among_quoted + (word == "e")
    return [_as_base_case(trial, name) + conspicuous for name, _ in places]


def _lone(trial: Trial) -> Iterator[Cost]:
    spellings = {t.text.lower() for _, tokens in trial.alternatives for t in tokens if t.role == EMPTY}
    for word, places in lone_spellings(trial).items():
        if word not in trial.notation.empty:
            yield from map(Cost, as_terminal(trial, word, places), (name for name, _ in places))
            continue
        also_a_terminal = word in _TWO_FACED or not is_usual(word)
        has_rivals = also_a_terminal and bool(spellings - {word})
        yield Cost(_rarity(trial, places[0][1].text) + 3 * has_rivals + min(6, 2.5 * _uses(trial, word)))
        for name, token in places:
            listed = (also_a_terminal or word in "∈€") and _lists_terminals(trial, name)
            # `~` is a common operator, and `#` and `$` are not.
            yield Cost(listed * (5 if token.text == "~" else 2.5), name)


def _rarity(trial: Trial, word: str) -> float:
    if word == "E":
        # It is no letter of the alphabet, but its rule may be yet to come.
        return 2
    if word == "e":
        # Among `c`, `d` and `f` it is one more letter, and among `id` and `+` it stands out.
        letters = {symbol for symbol in trial.distinct(WORD) if len(symbol) == 1 and symbol.islower()}
        return 7 if letters & {"d", "f"} else 2 if letters - {"x", "y", "z", "i", "n"} else 0
    return 0 if is_usual(word.lower()) else 2.5


def _lists_terminals(trial: Trial, name: str) -> bool:
    """As a list of operators or of words does. With one other terminal, an option is as likely."""
    rule = trial.rules[name]
    alternatives = rule.alternatives
    mostly_single = sum(len(items) <= 1 for items in alternatives) * 3 > len(alternatives) * 2
    has_marks = any(not text_of(symbol)[:1].isalnum() for symbol in rule.symbols)
    return mostly_single and trial.names.isdisjoint(rule.symbols) and (len(alternatives) > 2 or has_marks)


def _as_base_case(trial: Trial, name: str) -> float:
    """How much the rule's other alternatives call for an ε: `L -> x L | ?` does, and `V -> x | y | ?` not."""
    alternatives = trial.rules[name].alternatives
    plain = [items for items in alternatives if name not in symbols_in([items])]
    if len(plain) == 1 < len(alternatives):
        return 3
    is_option = sum(len(items) > 1 for items in alternatives) == len(alternatives) - 1 > 0
    is_list = len(plain) == 2 and any(
        items[:1] != (name,) and items[-1:] == (name,) for items in alternatives
    )
    return 1.5 * (is_option or is_list)


def _in_a_sequence(trial: Trial) -> Iterator[Cost]:
    """Nobody writes ε beside a mark, unless the mark parts alternatives."""
    for name, before, token, after in trial.neighbours():
        if token.role == EMPTY:
            if after and after.role == QUOTED and after.glued:
                yield Cost(
                    0, name, Oddity(after, "is read as a terminal after an ε, though a quote mark may be one")
                )
            for other in (before, after):
                if other and other.role == MARK and other.text not in "()[]{}":
                    yield Cost(3, name, Oddity(other, "is read as a terminal, though it stands beside an ε"))


def _before_a_remark(trial: Trial) -> Iterator[Cost]:
    """`null (no arguments)`, where `null` on its own is ε."""
    spellings = {t.text for _, tokens in trial.alternatives for t in tokens if t.role == EMPTY}
    for name, tokens in trial.alternatives:
        if tokens and tokens[0].role == WORD and len(tokens[0].text) > 1 and tokens[0].text in spellings:
            yield Cost(0, name, Oddity(tokens[0], "is read as a terminal here, though on its own it is ε"))


def _unknown_spellings(trial: Trial) -> Iterator[Cost]:
    """People write nearly anything for ε. In a file with none, a terminal that stands alone may be it."""
    if any(() in rule.alternatives for rule in trial.rules.values()):
        return
    lone: dict[str, list[tuple[str, Token]]] = {}
    for name, tokens in trial.alternatives:
        if len(tokens) == 1 and tokens[0].role in (WORD, MARK, QUOTED):
            lone.setdefault(tokens[0].text, []).append((name, tokens[0]))
    # A word list asks the same of its rule for each word.
    is_mixed = cache(
        lambda name: len(trial.rules[name].alternatives) > 1 and not _lists_terminals(trial, name)
    )
    is_list = cache(partial(_ends_a_list, trial))
    for word, places in lone.items():
        rules = [name for name, _ in places]
        if _may_be_empty(trial, word, rules, any(map(is_mixed, rules)), sum(map(is_list, rules))):
            other = None if trial.role(word) == QUOTED else ("empty", frozenset([word.lower()]))
            for name, token in places:
                yield Cost(
                    0, name, Oddity(token, "is read as a terminal, though it may stand for ε", other=other)
                )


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
    if not _stands_alone(trial.uses[word], len(rules)):
        return False
    if role == MARK:
        is_only_mark = trial.marks == {word} and len(word) == 1 and not trial.quoted_marks
        # In a list of operators, an unusual one is suspect if the list is short or it is in several.
        is_short = any(len(trial.rules[name].alternatives) == 2 for name in rules)
        is_exotic = word in _EXOTIC and (len(rules) > 1 or is_short)
        return word not in _LONE_TERMINALS and (beside_more or is_only_mark or is_exotic)
    if role == WORD and _is_out_of_place(trial, word):
        return beside_more
    # One list can well end in a keyword, and textbooks end theirs with any letter but the l of lambda.
    if role == QUOTED:
        return beside_more and (text in ALWAYS_EMPTY or is_usual(text) or (lists > 1 and can_be_empty(text)))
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


def _final_bars(trial: Trial) -> Iterator[Cost]:
    """In a file that writes its ε out, a bar with nothing after it is likely a slip."""
    if any(token.role == EMPTY for _, tokens in trial.alternatives for token in tokens):
        for written in (w for w in trial.statements if len(w.alternatives) > 1 and not w.alternatives[-1]):
            bar = next(token for token in reversed(written.body) if token.role == BAR)
            if not any(token.role == COMMENT and says_empty(token.text) for token in written.trivia):
                yield Cost(0, written.name, Oddity(bar, "is read as having an ε after it", "bar"))


def _only_a_comment(trial: Trial) -> Iterator[Cost]:
    """`name = # any letters` is not meant as ε."""
    for written in trial.statements:
        for token in written.trivia[:1] if not written.body or written.body[0].role == END else ():
            if (
                token.role == COMMENT
                and not token.opens_line
                and not says_empty(token.text)
                and "cfgls:" not in token.text
            ):
                message = "is read as a comment, which leaves the rule with ε alone"
                yield Cost(0, written.name, Oddity(token, message, "trailing-comments"))


def says_empty(comment: str) -> bool:
    return bool(re.search(r"(?i)empty|eps|nothing|null|none|lambda|[ελ]|^#\s*$", comment))


COSTS = (_lone, _in_a_sequence, _before_a_remark, _unknown_spellings, _final_bars, _only_a_comment)
