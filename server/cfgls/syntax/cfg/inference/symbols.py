"""Where one symbol ends and the next begins: quotes, compact symbols and names."""

from __future__ import annotations

import re

from cfgls.syntax.cfg.inference.evidence import Evidence
from cfgls.syntax.cfg.inference.survey import Piece
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, EMPTY_WORDS
from cfgls.syntax.cfg.patterns import QUOTE_MARKS

_COMPACT_NAME = re.compile(r"[A-Z](?:['′’″]*|_?[\d₀-₉]+['′’″]*)")


def infer_quotes(evidence: Evidence) -> None:
    """A quote mark is a terminal itself in `string -> " chars "`."""
    quoted = [piece for piece in evidence.pieces if piece.kind == "quoted"]
    spaced = [p for p in quoted if p.text[1].isspace() and p.text[-2].isspace() and p.text[1:-1].strip()]
    bare = [p for p in spaced if "|" in p.text or evidence.names & set(p.text.split())]
    lone = [
        piece
        for body in evidence.bodies
        for index, piece in enumerate(body)
        if piece.text in QUOTE_MARKS and not (index + 1 < len(body) and body[index + 1].glued)
        if not piece.glued
    ]
    evidence.settle("quotes", len(bare) + len(lone) <= len(quoted) - len(bare))
    quoted = evidence.quoted + [piece for piece in quoted if len(piece.text) > 2]
    evidence.quoted = quoted if evidence.notation.quotes else []


def infer_compact(evidence: Evidence) -> None:
    capitals = {name for name in evidence.names if _COMPACT_NAME.fullmatch(name)}
    used = {piece.text for piece in evidence.pieces}
    others = (evidence.names - capitals) & used
    glued: list[Piece] = []
    spelt: list[Piece] = []
    if capitals and len(others) * 4 <= len(capitals):
        initials = {name[0] for name in capitals}
        words = " ".join(used)
        # A rule that nothing uses yet is likely still being typed.
        rules = zip(evidence.survey.rules, evidence.alternatives, strict=True)
        settled = [own for index, (rule, own) in enumerate(rules) if index == 0 or rule.name in words]
        for alternative in (alternative for own in settled for alternative in own):
            spaced = any(not piece.glued for piece in alternative[1:])
            for piece in alternative:
                word = piece.text.rstrip("'′’")
                if (
                    piece.kind != "word"
                    or len(word) < 2
                    or piece.text in evidence.names
                    or _is_whole_word(word)
                ):
                    continue
                letters = {c for c in word if c.isupper()}
                if "_" in word and not re.search(r"[A-Z]_\d", word):
                    spelt.append(piece)
                elif letters & initials and (letters <= initials or not (spaced or word.isupper())):
                    if not re.search("[-/]", word) or re.search(r"\w\w", word):
                        glued.append(piece)
                elif spaced or (letters and len(word) > 3):
                    spelt.append(piece)
    compact = len(glued) > len(spelt)
    wordy = all(re.fullmatch("[A-Z][a-z]{3,}", piece.text) for piece in glued)
    if glued and (wordy or (spelt and len(glued) <= 3 * len(spelt))):
        compact = compact and not wordy
        reading = "one symbol a character" if compact else "one symbol"
        evidence.doubt("symbols", compact, not compact, glued[0], f"{glued[0].text} is read as {reading}")
    evidence.settle("symbols", compact)


def infer_names(evidence: Evidence) -> None:
    angles = any(name.startswith(("<", "⟨")) for name in evidence.names)
    evidence.settle("angles", angles)
    single_quotes = any(piece.text[0] in "'‘’" for piece in evidence.quoted)
    evidence.settle("primes", not single_quotes or any(name[-1] in "'’" for name in evidence.names))
    joiners = "-/<>^" if evidence.quoted and not angles else "-/"
    for mark in "-/":
        # `E-T` is a subtraction unless names in this file hold hyphens.
        if not any(mark in name for name in evidence.names) and not evidence.quoted:
            words = {p.text for p in evidence.pieces if p.kind == "word" and mark in p.text}
            if any(evidence.names & set(re.split("[-/]", word)) for word in words):
                joiners = joiners.replace(mark, "")
    evidence.settle("joiners", joiners)


def _is_whole_word(word: str) -> bool:
    return word in ("id", "num") or word.lower() in ALWAYS_EMPTY or word.lower() in EMPTY_WORDS
