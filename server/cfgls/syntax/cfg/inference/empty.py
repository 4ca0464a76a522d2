"""Which words and marks mean ε when they stand alone."""

from __future__ import annotations

from collections import Counter

from cfgls.syntax.cfg.inference.evidence import Evidence
from cfgls.syntax.cfg.inference.survey import Piece
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, EMPTY_IF_PINNED, EMPTY_MARKS, EMPTY_WORDS


def infer_empty(evidence: Evidence) -> None:
    spellings = EMPTY_WORDS | EMPTY_MARKS
    alone: dict[str, list[Piece]] = {}
    among_marks, among_words = set(), set()
    for rule in evidence.alternatives:
        singles = [a[0] for a in rule if len(a) == 1 or (len(a) == 2 and a[1].kind == "weight")]
        for piece in singles:
            if piece.text.lower() in spellings and piece.text not in evidence.names:
                alone.setdefault(piece.text.lower(), []).append(piece)
                if len(rule) > 1 and all(p.kind in ("mark", "quoted") for a in rule for p in a):
                    among_marks.add(piece)
                if len(singles) == len(rule) > 2 and all(
                    p.kind == "word" and p.text not in evidence.names for p in singles
                ):
                    among_words.add(piece)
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
            doubtful = elsewhere or (
                (spelt or among_words.issuperset(found)) and word.isascii() and word.isalpha()
            )
        empty = empty | {word} if chosen else empty - {word}
        if doubtful:
            unsure.append((word, found[0]))
    if not spelt and not alone:
        unsure += _base_cases(evidence, counts)
    for word, piece in unsure:
        reading = "ε, not as a terminal" if word in empty else "a terminal, not as ε"
        taken = frozenset(empty & alone.keys())
        evidence.doubt("empty", taken, taken ^ {word}, piece, f"{piece.text} on its own is read as {reading}")
    evidence.settle("empty", frozenset(empty))


def _base_cases(evidence: Evidence, counts: Counter[str]) -> list[tuple[str, Piece]]:
    """In `A -> aA | e` and `B -> bB | e`, the `e` does nothing but end rules, and may be meant as ε."""
    found: dict[str, list[Piece]] = {}
    for rule in evidence.alternatives:
        for piece in (a[0] for a in rule if len(a) == 1 and a[0].text in EMPTY_IF_PINNED - evidence.names):
            found.setdefault(piece.text, []).append(piece)
    glued = "".join(piece.text for piece in evidence.pieces) if evidence.notation.compact else ""
    return [
        (word, own[0]) for word, own in found.items() if 1 < len(own) == max(counts[word], glued.count(word))
    ]
