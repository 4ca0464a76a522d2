"""From the first proposals, one aspect at a time, to the reading that costs least."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from cfgls.syntax.cfg.choice import configuration, foreign
from cfgls.syntax.cfg.choice.proposals import proposals
from cfgls.syntax.cfg.choice.score import Score, rarity
from cfgls.syntax.cfg.choice.surface import Surface
from cfgls.syntax.cfg.choice.trial import Trial, differing_rules
from cfgls.syntax.cfg.choice.variations import follow_ups, variations
from cfgls.syntax.cfg.choice.weights import CLOSE, DECISIVE, SIGN, STRONG
from cfgls.syntax.cfg.format import CfgFormat
from cfgls.syntax.cfg.notation import Notation
from cfgls.syntax.cfg.pins import ASPECTS, differing, value_of, with_pins
from cfgls.syntax.document import Document
from cfgls.syntax.limits import TooLarge
from cfgls.syntax.outline import Source
from cfgls.syntax.reading import Reading, Refusal

# A file gets between so few and so many trials, for so many characters in all: about a second's work.
_FEWEST_TRIALS, _MOST_TRIALS, _MOST_TEXT = 8, 60, 300_000
# Some readings are two steps away, and the first makes things worse. So while the best one is poor, this many
# runners-up are varied too, unless they are far behind.
_DETOURS, _POOR, _FAR_BEHIND = 3, STRONG + SIGN, DECISIVE + STRONG


class Choice(NamedTuple):
    notation: Notation
    refusal: Refusal | None = None
    # The best first.
    scores: tuple[Score, ...] = ()


@lru_cache(maxsize=4)
def choose(surface: Surface, pins: tuple[tuple[str, Any], ...], declared: bool) -> Choice:
    """`declared` says that the file has a `cfgls:` comment, and so is meant as a grammar."""
    refusal = configuration.binary(surface) or foreign.with_program_code(surface)
    if not declared:
        refusal = refusal or configuration.with_sections(surface) or foreign.by_signature(surface)
    if refusal:
        return Choice(Notation(), refusal)
    scores = _Search(surface, dict(pins), declared).run()
    best = scores[0]
    if not declared:
        refusal = foreign.by_reading(surface, best.trial) or configuration.by_score(surface, best)
        refusal = refusal or foreign.with_ordered_choice(best.trial)
    return Choice(best.notation, refusal, tuple(scores))


def most_trials(sample: str) -> int:
    return min(_MOST_TRIALS, max(_FEWEST_TRIALS, _MOST_TEXT // (len(sample) + 1)))


class _Search:
    def __init__(self, surface: Surface, pins: dict[str, Any], declared: bool) -> None:
        self.surface, self.pins, self.declared = surface, pins, declared
        self.scores: dict[Notation, Score] = {}
        self._tried: set[Notation] = set()
        self._varied: set[Notation] = set()
        self._detours = _DETOURS
        self._most = most_trials(surface.text)

    def run(self) -> list[Score]:
        self._try(proposals(self.surface))
        # A proposal that finds more rules than the best may only lack another step.
        first, *others = self._ranked()
        for score in others:
            if len(score.trial.statements) > len(first.trial.statements):
                self._try(variations(score, self.surface))
        if not self.declared and configuration.is_hopeless(self._ranked()[0].trial):
            return self._ranked()
        origin = self._ranked()[0].notation
        while current := self._next_to_vary():
            self._varied.add(current.notation)
            self._try(variations(current, self.surface))
            self._try(_steps_back(current.notation, origin))
        return self._ranked()

    def _next_to_vary(self) -> Score | None:
        best, *others = self._ranked()
        if best.notation not in self._varied:
            return best
        for score in others if self._detours and best.total >= _POOR else ():
            is_open = score.notation not in self._varied and score.total < best.total + _FAR_BEHIND
            if is_open and differing_rules(best.trial.document, score.trial.document):
                self._detours -= 1
                return score
        return None

    def _ranked(self) -> list[Score]:
        """One with no rules goes last. Of two that cost the same, the one tried first is the more usual."""
        return sorted(self.scores.values(), key=lambda s: (not s.trial.statements, round(s.settled, 6)))

    def _has_a_chance(self, notation: Notation) -> bool:
        """Its rarity alone can put a notation too far behind. So a file with nothing amiss is read once."""
        best = self._ranked()[:1]
        return not best or rarity(notation, bool(self.surface.quotes)) < best[0].total + CLOSE

    def _try(self, notations: Iterable[Notation]) -> None:
        for notation in (with_pins(notation, self.pins) for notation in notations):
            if notation not in self._tried and len(self._tried) < self._most and self._has_a_chance(notation):
                self._tried.add(notation)
                try:
                    document = Document(Source(self.surface.text), Reading(CfgFormat(notation)))
                except TooLarge:
                    # Only the usual reading decides that a file is too large.
                    if not self.scores:
                        raise
                    continue
                self.scores[notation] = score = Score(Trial(document, self.surface.markers))
                self._try(follow_ups(score))


def _steps_back(notation: Notation, origin: Notation) -> Iterator[Notation]:
    """A step that was right when it was taken may not be needed after later ones."""
    for key in differing(notation, origin):
        if key == "bar":
            yield notation._replace(bars=origin.bars, joiners=origin.joiners)
        elif key != "comments":
            yield notation._replace(**{ASPECTS[key].field: value_of(origin, key)})
