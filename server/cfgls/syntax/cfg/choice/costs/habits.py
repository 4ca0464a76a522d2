"""Terminals that are too regular to be part of the language: notation shows in what a whole file does.

Most cost nothing, and only raise a doubt. With a cost, a reading that broke the pattern would win.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from cfgls.syntax.cfg.choice.costs.bars import OPERATORS
from cfgls.syntax.cfg.choice.trial import (
    MARK,
    QUOTED,
    RULE,
    WORD,
    Cost,
    Oddity,
    Token,
    Trial,
    Written,
    as_terminal,
)
from cfgls.syntax.cfg.strays import look
from cfgls.syntax.tokens import CLOSERS, END, OPENERS

# Twice is chance.
_HABIT = 3
# The start symbol, the names, the terminals and a title.
_MOST_HEADERS = 4

Places = list[tuple[str, Token]]


def _doubted(places: Places, though: str) -> Iterator[Cost]:
    return (Cost(0, name, as_terminal(token, though)) for name, token in places)


def _commonest(places: Places, share: float) -> Places:
    """The places of the text that has such a share of them, in several rules. Of a few it must have all."""
    for text, times in Counter(token.text for _, token in places).most_common(1):
        found = [(name, token) for name, token in places if token.text == text]
        most = times == len(places) or (times > _HABIT + 1 and times >= share * len(places))
        if most and len({name for name, _ in found}) > 1:
            return found
    return []


def _bodies(trial: Trial) -> list[tuple[str, list[Token]]]:
    """Each statement's tokens without its terminator, unless one has none."""
    bodies = [(w.name, [t for t in w.body if t.role != END]) for w in trial.statements if w.alternatives]
    return bodies if all(body for _, body in bodies) else []


def _before_every_rule(trial: Trial) -> Iterator[Cost]:
    """The rest of an unknown arrow, be it a mark or a word."""
    bodies = _bodies(trial)
    found = _commonest([(name, body[0]) for name, body in bodies], 0.9)
    for _, token in found[:1]:
        # One keyword can begin a few rules.
        is_odd_word = token.role == WORD and len(found) > _HABIT and all(len(body) > 1 for _, body in bodies)
        if is_odd_word or (token.role == MARK and token.text not in OPENERS):
            yield from _doubted(found, "it begins the rules")


def _after_every_rule(trial: Trial) -> Iterator[Cost]:
    """An unknown terminator, or counts."""
    bodies = _bodies(trial)
    ends = [(name, body[-1]) for name, body in bodies]
    is_number = (token.role == WORD and token.text.isdigit() and not token.glued for _, token in ends)
    if len(ends) > _HABIT and all(is_number) and all(len(body) > 1 for _, body in bodies):
        yield from _doubted(ends, "it ends the rules")
    # A single `;` or `.` is weighed as the terminator.
    doubled = any(len(body) > 1 and body[-2].text == body[-1].text for _, body in bodies)
    weighed = CLOSERS if trial.notation.terminator or doubled else CLOSERS + ";."
    found = _commonest(ends, 0.9)
    if found and found[0][1].role == MARK and found[0][1].text not in weighed:
        yield from _doubted(found, "it ends the rules")


def _after_every_alternative(trial: Trial) -> Iterator[Cost]:
    found = _commonest([(name, tokens[-1]) for name, tokens in trial.alternatives if tokens], 0.8)
    if len(found) > _HABIT + 1 and found[0][1].role == MARK and found[0][1].text not in CLOSERS:
        yield from _doubted(found, "it ends most alternatives")


def _between_all_symbols(trial: Trial) -> Iterator[Cost]:
    """As a mark for concatenation would be."""
    sequences = [tokens for _, tokens in trial.alternatives if tokens]
    if not all(len(tokens) % 2 and all(t.role != MARK for t in tokens[::2]) for tokens in sequences):
        return
    found = _commonest([(name, token) for name, tokens in trial.alternatives for token in tokens[1::2]], 1)
    if found and found[0][1].role == MARK:
        # A small grammar can have one operator in a few rules.
        is_operator = found[0][1].text in OPERATORS - set(",;.&·•∘")
        if len(found) > (_HABIT if is_operator else 1) and not _only_separates(trial, found):
            yield from _doubted(found, "it stands between all symbols")


def _only_separates(trial: Trial, found: Places) -> bool:
    """`args -> arg | args , arg`: a small grammar can be all lists.

    A mark for concatenation makes longer chains.
    """
    long = [(name, tokens) for name, tokens in trial.alternatives if len(tokens) > 1]
    lists = sum(name in (tokens[0].text, tokens[-1].text) for name, tokens in long)
    stands_apart = all(token.text in ",;." and not token.glued for _, token in found)
    return (
        stands_apart
        and not trial.quoted
        and all(len(tokens) == 3 for _, tokens in long)
        and 2 * lists >= len(long)
    )


def _no_way_out(trial: Trial) -> Iterator[Cost]:
    """One rule can lack its base case. Where several do and none has a choice, bars are missing."""
    recursive = [w for w in trial.statements if any(token.text == w.name for token in w.body)]
    if not trial.has_choices and not trial.document.problems and len(recursive) > 1:
        message = "is read as having one alternative, as every rule is, though then it derives nothing"
        yield from (Cost(0, written.name, Oddity(written.head, message, "bar")) for written in recursive)


def _sigils(trial: Trial) -> Iterator[Cost]:
    """`:sharp | :flat`: a mark that only ever begins words."""
    places: dict[str, Places] = {}
    for name, before, token, after in trial.neighbours() if not trial.notation.compact else ():
        begins_word = after and after.glued and after.role == WORD and not (before and token.glued)
        if token.role == MARK and begins_word and token.text not in OPENERS:
            places.setdefault(token.text, []).append((name, token))
    for mark, found in places.items():
        if len(found) == trial.uses[mark] >= _HABIT:
            yield from _doubted(found, "it may be part of the word after it")


def _note(written: Written) -> Token | None:
    """The opener of final brackets that stand apart and hold words, but no rule's name."""
    body = written.body
    if not body or body[-1].text not in CLOSERS or body[-1].role not in (MARK, *CLOSERS):
        return None
    opener = OPENERS[CLOSERS.index(body[-1].text)]
    at = next((index for index in reversed(range(len(body))) if body[index].text == opener), 0)
    inside = {token.role for token in body[at + 1 : -1]}
    is_note = at and not body[at].glued and WORD in inside and inside.isdisjoint((RULE, QUOTED))
    return body[at] if is_note else None


def _notes(trial: Trial) -> Iterator[Cost]:
    """`(done)` after most rules."""
    found = [(written.name, token) for written in trial.statements if (token := _note(written))]
    if len(found) >= _HABIT and len(found) * 2 > len(trial.statements):
        message = "is read as part of the rule, though it may begin a note on it"
        yield from (Cost(0, name, Oddity(token, message)) for name, token in found)


def _headers(trial: Trial) -> Iterator[Cost]:
    """With no arrows any line passes for a rule, so a title or a list of symbols above the rules does too."""
    if not trial.notation.arrowless:
        return
    looks = Counter(look(written.name) for written in trial.statements)
    usual = max(looks, key=looks.__getitem__, default=None)
    names = {name for name in trial.names if look(name) == usual}
    for index, written in enumerate(trial.statements[:_MOST_HEADERS]):
        symbols = [written.name, *(token.text for token in written.body if token.text != ",")]
        lists_names = len(set(symbols)) == len(symbols) > max(2, len(names) * 3 / 4) and names.issuperset(
            symbols
        )
        # `S NP VP` is a rule in a grammar of just these three, unless another line gives S one.
        is_spare = len(trial.document.homes[written.name]) > 1
        names_start = not index and not written.body
        if written.name not in names or names_start or (lists_names and is_spare):
            message = "is read as the name of a rule, though the line may be a title or a list of symbols"
            yield Cost(0, written.name, Oddity(written.head, message, "arrow"))


def _labelled_lines(trial: Trial) -> Iterator[Cost]:
    """`input: aabc` among rules such as `S : AB`. It uses no rule, none uses it, and it looks different."""
    looks = Counter(look(name) for name in trial.names)
    for written in trial.statements if len(trial.names) > _HABIT else ():
        is_label = written.arrow.text in (":", "=") and looks[look(written.name)] == 1
        stands_alone = not trial.uses[written.name] and all(token.role != RULE for token in written.body)
        if is_label and stands_alone and len(written.alternatives) == 1:
            message = "is read as the name of a rule, though it may label a line that is none"
            yield Cost(0, written.name, Oddity(written.head, message, "arrow"))


COSTS = (
    _before_every_rule,
    _after_every_rule,
    _after_every_alternative,
    _between_all_symbols,
    _no_way_out,
    _sigils,
    _notes,
    _headers,
    _labelled_lines,
)
