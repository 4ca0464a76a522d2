"""What is amiss with the grammar that a notation gives. The cheapest reading is the likeliest.

Costs add up, so only the rules that two readings differ on tell them apart, however large the file. Their
scale is set by `CLOSE`: 1 is a hint, 2 or 3 settles the matter if nothing speaks against it, and from 6 up
a reading is all but ruled out.
"""

from __future__ import annotations

from collections.abc import Container, Iterator

from cfgls.syntax.cfg.choice.costs import (
    bars,
    brackets,
    comments,
    ebnf,
    empties,
    habits,
    layout,
    marks,
    structure,
    words,
)
from cfgls.syntax.cfg.choice.trial import STRAY, Trial
from cfgls.syntax.cfg.notation import ARROWS, KNOWN_BARS, Notation

# Readings whose costs differ by less are both plausible.
CLOSE = 2.0
# The say of a rule that nothing mentions yet: it is likely still being typed.
_UNFINISHED = 0.15
_COSTS = (
    *structure.COSTS,
    *layout.COSTS,
    *bars.COSTS,
    *comments.COSTS,
    *ebnf.COSTS,
    *empties.COSTS,
    *marks.COSTS,
    *habits.COSTS,
    *brackets.COSTS,
    *words.COSTS,
)


def rarity(notation: Notation, has_quotes: bool) -> float:
    """A rare notation needs more evidence than a common one."""
    unusual = (
        bool(notation.terminator),
        notation.leading_bar,
        notation.commas,
        notation.compact,
        bool(notation.classes),
    )
    rare = (
        notation.spaced_names,
        notation.labels,
        notation.actions,
        not notation.quotes,
        not notation.escapes,
    )
    very_rare = (notation.line_alternatives, notation.ebnf and not has_quotes)
    arrows = 4 if notation.arrowless else 2 * (notation.arrows[0] not in ARROWS) + len(notation.arrows) - 1
    separators = sum(2 if bar in KNOWN_BARS else 6 if bar in bars.OPERATORS else 4 for bar in notation.bars)
    return sum(unusual) + 2 * sum(rare) + 3 * sum(very_rare) + arrows + separators + len(notation.terminals)


class Score:
    def __init__(self, trial: Trial) -> None:
        self.trial, self.notation = trial, trial.notation
        costs = [cost for costs in _COSTS for cost in costs(trial)]
        # What no one rule incurs is under the empty name.
        self.by_rule = {"": rarity(trial.notation, bool(trial.quoted))}
        for amount, rule, _ in costs:
            self.by_rule[rule] = self.by_rule.get(rule, 0) + amount
        self._costs = costs
        self.oddities = [(rule, oddity) for _, rule, oddity in costs if oddity]
        # Every rule has its full say in whether there is a doubt, but not in which reading is taken.
        self.total = sum(self.by_rule.values())
        self.settled = self.total - (1 - _UNFINISHED) * sum(
            self.by_rule.get(n, 0) for n in _unfinished(trial)
        )

    def total_about(self, keys: Container[str]) -> float:
        """Less what speaks of other aspects: a terminator is no worse for baring an odd `+`."""
        unrelated = (
            c for c in self._costs if c.oddity and c.oddity.key != "terminals" and c.oddity.key not in keys
        )
        return self.total - sum(cost.amount for cost in unrelated)


def _unfinished(trial: Trial) -> Iterator[str]:
    """Found in the text, so that they are the same in every reading. Many at once are no work in progress."""
    document, found = trial.document, []
    first = next(iter(trial.names), "")
    for name in trial.unused - {first} if len(trial.unused) < 50 else ():
        if document.text.count(name) == sum(block.text.count(name) for block in document.homes[name]):
            found.append(name)
    return iter([STRAY, *found] if len(found) <= 2 else [STRAY])
