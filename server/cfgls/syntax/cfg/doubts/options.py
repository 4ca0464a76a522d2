"""The other readings that a doubt offers.

S -> «a» S ¶        `¶` may end the rules, and `«` may be a quote mark. Each doubt offers its own change.
S -> «b» ¶          Both changes together leave nothing amiss, so that reading is offered too.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from heapq import nsmallest
from typing import Any, NamedTuple

from cfgls.grammar.wording import listed
from cfgls.syntax.cfg.choice.score import Score
from cfgls.syntax.cfg.choice.search import most_trials
from cfgls.syntax.cfg.choice.trial import Trial, differing_rules
from cfgls.syntax.cfg.choice.weights import SIGN
from cfgls.syntax.cfg.doubts.meanings import Step
from cfgls.syntax.cfg.doubts.suspects import Places, places_in, steps_for
from cfgls.syntax.cfg.format import CfgFormat
from cfgls.syntax.cfg.notation import Notation
from cfgls.syntax.cfg.pins import pins_of, telling_apart
from cfgls.syntax.document import Document
from cfgls.syntax.limits import TooLarge
from cfgls.syntax.reading import Option, Reading

_MOST_OFFERED = 3
# The search for a whole reading goes on from so many readings.
_MOST_ROUNDS = 6


class _Candidate(NamedTuple):
    # Its score, and a sign for each place that would still be in doubt.
    amiss: int
    trial: Trial
    places: Places
    # For each text that means something else than in the chosen reading, what it means.
    titles: Mapping[str, str]


class Options:
    def __init__(self, best: Score, pins: dict[str, Any]) -> None:
        self.pins = pins
        self.chosen = self._weighed(best, {})
        self._tried: dict[Notation, _Candidate | None] = {best.notation: self.chosen}
        self._most = most_trials(best.trial.document.text)

    def for_doubt(self, steps: Iterable[Step]) -> list[Option]:
        """The likeliest of those that give other rules, each another set of them."""
        offered = [self.chosen]
        candidates = filter(None, (self._after(self.chosen, step) for step in steps))
        for candidate in sorted(candidates, key=lambda candidate: candidate.amiss):
            if all(_differ(candidate, earlier) for earlier in offered):
                offered.append(candidate)
        return list(map(self._option, offered[1 : 1 + _MOST_OFFERED]))

    def whole(self) -> list[Option]:
        """The other reading with the least amiss, however many steps away. Call `for_doubt` first."""
        done = {self.chosen.trial.notation}
        for _ in range(_MOST_ROUNDS):
            waiting = [each for notation, each in self._tried.items() if each and notation not in done]
            if not waiting or not (candidate := min(waiting, key=lambda each: each.amiss)).places:
                break
            done.add(candidate.trial.notation)
            for step in steps_for(candidate.trial, candidate.places):
                self._after(candidate, step)
        others = (each for each in self._tried.values() if each and _differ(each, self.chosen))
        return [self._option(each) for each in nsmallest(1, others, key=lambda each: each.amiss)]

    def _after(self, before: _Candidate, step: Step) -> _Candidate | None:
        if step.notation not in self._tried and len(self._tried) < self._most:
            try:
                document = Document(before.trial.document.source, Reading(CfgFormat(step.notation)))
                score = Score(Trial(document, before.trial.markers))
                self._tried[step.notation] = self._weighed(score, {**before.titles, step.text: step.title})
            except TooLarge:
                self._tried[step.notation] = None
        return self._tried.get(step.notation)

    def _weighed(self, score: Score, titles: Mapping[str, str]) -> _Candidate:
        pins = {**self.pins, "terminals": score.notation.terminals} if titles else self.pins
        places = places_in(score.trial, pins)
        amiss = score.total + SIGN * len({token.span for _, token in places})
        return _Candidate(amiss, score.trial, places, titles)

    def _option(self, candidate: _Candidate) -> Option:
        notation, document = candidate.trial.notation, candidate.trial.document
        pins = pins_of(notation, telling_apart(self.chosen.trial.notation, notation), document.text)
        return Option(listed(list(candidate.titles.values()), _MOST_ROUNDS), pins, document.reading.format)


def _differ(one: _Candidate, other: _Candidate) -> bool:
    ours, theirs = one.trial.document, other.trial.document
    return bool(differing_rules(ours, theirs) or differing_rules(theirs, ours))
