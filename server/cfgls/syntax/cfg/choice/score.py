"""The weight of all that speaks against a reading.

Weights add up, so only the rules that two readings differ on tell them apart, however large the file.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from cfgls.syntax.cfg.choice.evidence.bars import OPERATORS
from cfgls.syntax.cfg.choice.evidence.structure import STRAY
from cfgls.syntax.cfg.choice.trial import Trial
from cfgls.syntax.cfg.choice.weights import EVIDENCE, RARITY
from cfgls.syntax.cfg.notation import ARROWS, KNOWN_BARS, Notation
from cfgls.syntax.cfg.pins import differing

# The say of a rule that nothing mentions yet: it is likely still being typed.
_UNFINISHED = 0.15
# More unused rules than this are no work in progress.
_MOST_UNFINISHED, _MOST_UNUSED = 2, 50


def rarities(notation: Notation, has_quotes: bool) -> Iterator[str]:
    """The keys of `RARITY` that hold for a notation."""
    yield from (key for key in differing(notation, Notation()) if key in RARITY)
    if notation.ebnf and not has_quotes:
        yield "EBNF with no quotes"
    if notation.arrows[0] not in ARROWS:
        yield from ["an unknown arrow"] * (2 if notation.arrowless else 1)
    yield from ("a second arrow" for _ in notation.arrows[1:])
    for bar in notation.bars:
        yield "a bar other than |"
        if bar not in KNOWN_BARS:
            yield "an unknown bar"
        if bar in OPERATORS.difference(KNOWN_BARS):
            yield "an operator for a bar"


def rarity(notation: Notation, has_quotes: bool) -> int:
    return sum(RARITY[key] for key in rarities(notation, has_quotes))


class Score:
    def __init__(self, trial: Trial) -> None:
        self.trial, self.notation = trial, trial.notation
        self.evidence = {finder: places for finder in EVIDENCE if (places := list(finder(trial)))}
        # What no one rule incurs is under the empty name.
        self.by_rule = Counter({"": rarity(trial.notation, bool(trial.quoted))})
        for finder, places in self.evidence.items():
            for token in places:
                self.by_rule[token.rule] += EVIDENCE[finder]
        # Every rule has its full say in whether there is a doubt, but not in which reading is taken.
        self.total = self.by_rule.total()
        self.settled = self.total - (1 - _UNFINISHED) * sum(self.by_rule[name] for name in _unfinished(trial))


def _unfinished(trial: Trial) -> list[str]:
    """Found in the text, so that they are the same in every reading."""
    document, first = trial.document, next(iter(trial.names), "")
    unmentioned = [
        name
        for name in (trial.unused - {first} if len(trial.unused) < _MOST_UNUSED else ())
        if document.text.count(name) == sum(block.text.count(name) for block in document.homes[name])
    ]
    return [STRAY, *unmentioned] if len(unmentioned) <= _MOST_UNFINISHED else [STRAY]
