"""What inference has to go on, and what it has settled so far."""

from __future__ import annotations

from typing import Any, NamedTuple

from cfgls.syntax.cfg.inference.survey import Piece, Survey
from cfgls.syntax.cfg.notation import ASPECTS, Notation, pin
from cfgls.syntax.text.lines import Span


class Doubt(NamedTuple):
    span: Span
    message: str
    # The pins of the reading taken, and of the other one.
    taken: str
    other: str


class Evidence:
    def __init__(self, survey: Survey, pins: dict[str, Any]) -> None:
        self.survey, self.pins, self.names = survey, pins, survey.names
        self.doubts: list[Doubt] = []
        self.notation = Notation(arrows=survey.arrows, comments=frozenset(survey.comments))
        # Each rule's right side, whole and by alternative, and all the pieces together.
        self.bodies: list[list[Piece]] = []
        self.alternatives: list[list[list[Piece]]] = []
        self.pieces: list[Piece] = []
        self.quoted: list[Piece] = []

    def set_bodies(self, bodies: list[list[Piece]]) -> None:
        self.bodies = bodies
        self.alternatives = [_alternatives(body) for body in bodies]
        self.pieces = [piece for body in bodies for piece in body]

    def settle(self, key: str, value: Any) -> None:
        self.notation = self.notation._replace(**{ASPECTS[key].field: self.pins.get(key, value)})

    def doubt(self, key: str, taken: Any, other: Any, piece: Piece, message: str) -> None:
        if key not in self.pins and not any(doubt.taken.startswith(key + "=") for doubt in self.doubts):
            self.doubts.append(Doubt(piece.span, message, pin(key, taken), pin(key, other)))


def _alternatives(body: list[Piece]) -> list[list[Piece]]:
    alternatives: list[list[Piece]] = [[]]
    for piece in body:
        if piece.text == "|":
            alternatives.append([])
        else:
            alternatives[-1].append(piece)
    return alternatives
