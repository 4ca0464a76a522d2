"""A file's notation, from general evidence. Majorities decide, so a half-typed line flips nothing."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any, NamedTuple

from cfgls.syntax.cfg.inference.comments import infer_trailing_comments
from cfgls.syntax.cfg.inference.ebnf import infer_ebnf
from cfgls.syntax.cfg.inference.empty import infer_empty
from cfgls.syntax.cfg.inference.ends import infer_leading_bar, infer_terminator, infer_weights
from cfgls.syntax.cfg.inference.evidence import Doubt, Evidence
from cfgls.syntax.cfg.inference.kinds import Refusal, refusal
from cfgls.syntax.cfg.inference.survey import Piece, Survey
from cfgls.syntax.cfg.inference.symbols import infer_compact, infer_names, infer_quotes
from cfgls.syntax.cfg.notation import Notation
from cfgls.syntax.cfg.patterns import masked

# Only this much of a file is evidence, so that inference costs a keystroke the same in any file.
SAMPLE = 32_000
_QUOTED_WORD = re.compile(r"""(?:->|::=|\|) *("\w+"|'\w+')""")
# Each settles some aspects, and may rely on those before it.
_STEPS = (
    infer_trailing_comments,
    infer_terminator,
    infer_quotes,
    infer_leading_bar,
    infer_compact,
    infer_ebnf,
    infer_names,
    infer_empty,
    infer_weights,
)


class Reading(NamedTuple):
    notation: Notation
    doubts: tuple[Doubt, ...] = ()
    refusal: Refusal | None = None


def infer(text: str, pins: tuple[tuple[str, Any], ...], declared: bool) -> Reading:
    """`declared` says that the file has a `cfgls:` comment, and so is meant as a grammar."""
    size = SAMPLE
    while True:
        # A large grammar often keeps its words for the end.
        later = _QUOTED_WORD.search(text, size) if not _QUOTED_WORD.search(text, 0, size) else None
        reading = _infer(text[:size], len(text) > size, later[1] if later else "", pins, declared)
        if reading:
            return reading
        size *= 4


@lru_cache(maxsize=8)
def _infer(
    sample: str, cut: bool, quoted: str, pins: tuple[tuple[str, Any], ...], declared: bool
) -> Reading | None:
    pinned = dict(pins)
    survey = Survey(masked(sample), pinned.get("comments"), pinned.get("arrow"))
    if cut and len(survey.lines) < 20 and sum(len(line.text) for line in survey.lines) < SAMPLE // 4:
        return None
    if cut and len(survey.rules) > 1:
        survey.rules.pop()
    evidence = Evidence(survey, pinned)
    evidence.quoted = [Piece("quoted", quoted, 0, False)] if quoted else []
    for step in _STEPS:
        step(evidence)
    refused = refusal(sample, survey, declared)
    return Reading(evidence.notation, () if refused else tuple(evidence.doubts), refused)
