"""How rules and alternatives end, and whether a bar before the first alternative is ε."""

from __future__ import annotations

import re
from itertools import pairwise

from cfgls.syntax.cfg.inference.evidence import Evidence
from cfgls.syntax.cfg.inference.survey import Piece


def infer_terminator(evidence: Evidence) -> None:
    used = {piece.text for piece in evidence.pieces}
    quoting = any(piece.kind == "quoted" for piece in evidence.pieces)
    found = ""
    for mark in ";.":
        ends = [body[-1] for body in evidence.bodies if body and body[-1].text == mark]
        if not ends or found:
            continue
        # A rule that nothing uses yet is likely still being typed.
        lacking = sum(
            1
            for index, (rule, body) in enumerate(zip(evidence.survey.rules, evidence.bodies, strict=True))
            if body and body[-1].text != mark and (index == 0 or rule.name in used)
        )
        inner = sum(
            a.text == mark and b.text == "|" and b.kind == "mark"
            for body in evidence.bodies
            for a, b in pairwise(body)
        )
        alone = any(
            [p.text for p in line] == [mark] for rule in evidence.survey.rules for line in rule.lines[1:]
        )
        # Names, not lines: three statements that end in `;` are one rule's terminals.
        ended = {
            r.name
            for r, body in zip(evidence.survey.rules, evidence.bodies, strict=True)
            if body and body[-1].text == mark
        }
        if quoting or alone:
            found = mark if len(ends) >= lacking else ""
        elif len(ended) >= 3 * (lacking + inner) and (len(ends) > 1 or not inner):
            found = mark
            if len(ends) == 1 or lacking:
                message = f"The final {mark} is read as the end of the rule, not as a terminal"
                evidence.doubt("terminator", mark, "", ends[0], message)
        elif len(ended) > lacking + inner:
            message = f"The final {mark} is read as a terminal, since not every rule ends with one"
            evidence.doubt("terminator", "", mark, ends[0], message)
    evidence.settle("terminator", found)
    if mark := evidence.notation.terminator:
        if "comments" not in evidence.pins:
            evidence.settle("comments", evidence.notation.comments - {mark})
        for body in evidence.bodies:
            ending = [i for i, p in enumerate(body) if p.text == mark and _text_at(body, i + 1) in "|"]
            for index in reversed(ending):
                del body[index]
        evidence.set_bodies(evidence.bodies)


def infer_leading_bar(evidence: Evidence) -> None:
    rules = [
        (r, b, a)
        for r, b, a in zip(evidence.survey.rules, evidence.bodies, evidence.alternatives, strict=True)
        if b
    ]
    leading = [(rule, body) for rule, body, _ in rules if body[0].text == "|"]
    several = sum(len(alternatives) > 1 for _, body, alternatives in rules if body[0].text != "|")
    stacked = all(not rule.lines[0] for rule, _ in leading)
    if len(leading) == len(rules):
        layout = len(leading) > 1 or (len(leading) == 1 and stacked)
    else:
        layout = len(leading) >= 4 * (len(rules) - len(leading)) or (
            stacked and len(leading) > len(rules) / 2 and several <= 1
        )
        if layout:
            message = "A bar before a rule's first alternative is read as layout, not as ε"
            evidence.doubt("leading-bar", True, False, leading[0][1][0], message)
    evidence.settle("leading-bar", layout)


def _text_at(pieces: list[Piece], index: int) -> str:
    return pieces[index].text if index < len(pieces) else ""


def infer_weights(evidence: Evidence) -> None:
    """A bare decimal is a weight where most alternatives end in one. In `rate -> 0.1 | 0.2` it is not."""
    alternatives = [alternative for rule in evidence.alternatives for alternative in rule if alternative]
    bare = sum(len(a) > 1 and bool(re.fullmatch(r"[01]\.\d+", a[-1].text)) for a in alternatives)
    evidence.settle(
        "weights", bare * 2 > len(alternatives) or any(a[-1].kind == "weight" for a in alternatives)
    )
