"""Whether brackets and postfix operators are EBNF or terminals."""

from __future__ import annotations

from itertools import pairwise

from cfgls.syntax.cfg.inference.evidence import Evidence
from cfgls.syntax.cfg.inference.survey import Piece
from cfgls.syntax.cfg.patterns import QUOTE_MARKS

_EBNF_MARKS = "()[]{}*+?"


def infer_ebnf(evidence: Evidence) -> None:
    quoted_marks = {p.text[1:-1] for p in evidence.quoted if not any(map(str.isalnum, p.text))}
    marks = [
        p for p in evidence.pieces if p.kind == "mark" and p.text not in "|,\\" and p.text not in QUOTE_MARKS
    ]
    meta = [p for p in marks if p.text in _EBNF_MARKS]
    telling = [p for body in evidence.bodies for p in _ebnf_signs(body)]
    infix = [
        b
        for body in evidence.bodies
        for a, b, c in zip(body, body[1:], body[2:], strict=False)
        if b.text in "+*" and not b.glued and a.kind != "mark" and c.kind != "mark"
    ]
    if evidence.notation.compact:
        ebnf, unsure = False, []
    elif not evidence.quoted:
        # `term ((PLUS | MINUS) term)*` has names for its punctuation, but `R -> (R)*` is about regexes.
        repeated = any(
            a.text in ")]" and b in telling
            for body in evidence.bodies
            for a, b in pairwise(body)
            if b.text in "*+?"
        )
        ebnf = repeated and len(marks) == len(meta) and not infix and any(len(n) > 2 for n in evidence.names)
        unsure = telling
    elif quoted_marks & set(_EBNF_MARKS):
        # Brackets that group nothing, in a file that never quotes one, are likely meant as terminals.
        idle = bool(meta) and not telling and all(p.text in "()" for p in meta) and "(" not in quoted_marks
        ebnf, unsure = not idle, meta if idle else []
    else:
        bare = len(marks) - len(meta) + len(infix)
        ebnf = bare <= len(telling) + len(quoted_marks) and not (
            meta and not telling and all(p.text in "()" for p in meta)
        )
        unsure = meta if (bare * 4 > len(evidence.quoted) if ebnf else telling or not bare) else []
    if unsure:
        reading = "EBNF, not as a terminal" if ebnf else "a terminal, not as EBNF"
        evidence.doubt("ebnf", ebnf, not ebnf, unsure[0], f"{unsure[0].text} is read as {reading}")
    evidence.settle("ebnf", ebnf)
    commas = sum(piece.text == "," for piece in evidence.pieces)
    adjacent = sum(a.kind != "mark" != b.kind for body in evidence.bodies for a, b in pairwise(body))
    evidence.settle(
        "commas", evidence.notation.ebnf and bool(evidence.notation.terminator) and commas > adjacent
    )


def _ebnf_signs(body: list[Piece]) -> list[Piece]:
    """The marks that make little sense as terminals: `( a | b )`, `{ + term }`, or a glued `term*`."""
    signs = []
    opened: list[int] = []
    barred: set[int] = set()
    for index, piece in enumerate(body):
        if piece.kind != "mark":
            continue
        if piece.text in "([{":
            opened.append(index)
        elif piece.text == "|":
            barred.update(opened[-1:])
        elif piece.text in ")]}" and opened:
            start = opened.pop()
            continues = piece.text == "}" and index - start > 2 and body[start + 1].text in "+-*/,"
            # `a -> ( | )` only lists two terminals.
            if continues or (start in barred and body[index - 1].text != "|"):
                signs.append(body[start])
        elif piece.text in "*+?" and piece.glued and body[index - 1].text not in "|([{*+?":
            following = body[index + 1] if index + 1 < len(body) else None
            if following is None or not following.glued or following.text in "|)]}":
                signs.append(piece)
    return signs
