"""Which words and marks mean ε when they stand alone."""

from __future__ import annotations

from collections import Counter

from cfgls.syntax.inference.evidence import Evidence
from cfgls.syntax.inference.survey import Piece
from cfgls.syntax.notation import ALWAYS_EMPTY, EMPTY_MARKS, EMPTY_WORDS


def infer_empty(evidence: Evidence) -> None:
    spellings = EMPTY_WORDS | EMPTY_MARKS
    alone: dict[str, list[Piece]] = {}
    among_marks = set()
    for rule in evidence.alternatives:
        singles = [a[0] for a in rule if len(a) == 1 or (len(a) == 2 and a[1].kind == "weight")]
        for piece in singles:
            if piece.text.lower() in spellings and piece.text not in evidence.names:
                alone.setdefault(piece.text.lower(), []).append(piece)
                if len(rule) > 1 and all(p.kind in ("mark", "quoted") for a in rule for p in a):
                    among_marks.add(piece)
    counts = Counter(p.text.lower() for p in evidence.pieces if p.text not in evidence.names)
    spelt = any(counts[word] for word in ALWAYS_EMPTY)
    empty, unsure = set(EMPTY_WORDS), []
    for word, found in alone.items():
        elsewhere = counts[word] - len(found)
        if word in EMPTY_MARKS:
            listed = among_marks.issuperset(found)
            rivals = spelt or len(alone) > 1
            chosen = len(found) > 2 * elsewhere and not (listed and (rivals or word == "~"))
            doubtful = (elsewhere or listed or spelt) if chosen else (listed and not rivals)
        else:
            chosen = len(found) >= elsewhere
            doubtful = elsewhere or (spelt and word.isascii() and word.isalpha())
        empty = empty | {word} if chosen else empty - {word}
        if doubtful:
            unsure.append((word, found[0]))
    for word, piece in unsure:
        reading = "ε, not as a terminal" if word in empty else "a terminal, not as ε"
        taken = frozenset(empty & alone.keys())
        evidence.doubt("empty", taken, taken ^ {word}, piece, f"{piece.text} on its own is read as {reading}")
    evidence.settle("empty", frozenset(empty))
