"""A file's notation, from general evidence. Majorities decide, so a half-typed line flips nothing."""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from cfgls.syntax.kinds import Refusal, refusal
from cfgls.syntax.lines import Span
from cfgls.syntax.notation import ALWAYS_EMPTY, ASPECTS, EMPTY_MARKS, EMPTY_WORDS, Notation, pin
from cfgls.syntax.patterns import QUOTE_MARKS, masked
from cfgls.syntax.survey import Piece, Survey

# Only this much of a file is evidence, so that inference costs a keystroke the same in any file.
SAMPLE = 32_000
_COMPACT_NAME = re.compile(r"[A-Z](?:['′’″]*|_?[\d₀-₉]+['′’″]*)")
_EBNF_MARKS = "()[]{}*+?"


class Doubt(NamedTuple):
    span: Span
    message: str
    # The pins of the reading taken, and of the other one.
    taken: str
    other: str


class Reading(NamedTuple):
    notation: Notation
    doubts: tuple[Doubt, ...] = ()
    refusal: Refusal | None = None


def infer(text: str, pins: tuple[tuple[str, Any], ...], declared: bool) -> Reading:
    """`declared` says that the file has a `cfgls:` comment, and so is meant as a grammar."""
    size = SAMPLE
    while True:
        reading = _infer(text[:size], len(text) > size, pins, declared)
        if reading:
            return reading
        size *= 4


@lru_cache(maxsize=8)
def _infer(sample: str, cut: bool, pins: tuple[tuple[str, Any], ...], declared: bool) -> Reading | None:
    pinned = dict(pins)
    survey = Survey(masked(sample), pinned.get("comments"), pinned.get("arrow"))
    if cut and len(survey.lines) < 20 and sum(len(line.text) for line in survey.lines) < SAMPLE // 4:
        return None
    if cut and len(survey.rules) > 1:
        survey.rules.pop()
    inference = _Inference(survey, pinned)
    refused = refusal(sample, survey, declared)
    return Reading(inference.notation, () if refused else tuple(inference.doubts), refused)


class _Inference:
    """Each step settles some aspects, and may rely on those before it."""

    def __init__(self, survey: Survey, pins: dict[str, Any]) -> None:
        self.survey, self.pins, self.names = survey, pins, survey.names
        self.doubts: list[Doubt] = []
        self.notation = Notation(arrows=survey.arrows, comments=frozenset(survey.comments))
        self._trailing_comments()
        self.bodies = [[piece for line in rule.lines for piece in line] for rule in survey.rules]
        self.pieces = [piece for body in self.bodies for piece in body]
        self._terminator()
        self.pieces = [piece for body in self.bodies for piece in body]
        self.alternatives = [_alternatives(body) for body in self.bodies]
        self._quotes()
        self._leading_bar()
        self._compact()
        self._ebnf()
        self._names()
        self._empty()
        self._settle("weights", any(a and a[-1].kind == "weight" for rule in self.alternatives for a in rule))

    def _settle(self, key: str, value: Any) -> None:
        self.notation = self.notation._replace(**{ASPECTS[key].field: self.pins.get(key, value)})

    def _doubt(self, key: str, taken: Any, other: Any, piece: Piece, message: str) -> None:
        if key not in self.pins and not any(doubt.taken.startswith(key + "=") for doubt in self.doubts):
            self.doubts.append(Doubt(piece.span, message, pin(key, taken), pin(key, other)))

    def _trailing_comments(self) -> None:
        lines = [line for rule in self.survey.rules for line in rule.lines]
        used = self.survey.markers
        markers = {"#", "//", "--"} | used & {";", "%"}
        cuts = [
            next((i for i, p in enumerate(ln) if _may_comment(p, i, ln, markers)), len(ln)) for ln in lines
        ]
        code = [piece for line, cut in zip(lines, cuts, strict=True) for piece in line[:cut]]
        known = self.names | {piece.text for piece in code}
        quoting = any(piece.kind == "quoted" for piece in code)
        votes: dict[str, list[tuple[bool, bool, Piece]]] = {}
        for line, cut in zip(lines, cuts, strict=True):
            rest = line[cut + 1 :]
            if rest and rest[0].text != "cfgls" and (quoting or rest[0].text != "|"):
                marker = line[cut]
                vote = _comment_vote(marker.text, rest, known, marker.text in used, quoting)
                votes.setdefault(marker.text, []).append((*vote, marker))
        trailing = {"#", "//"} | used & {"--"}
        for marker_text, cast in votes.items():
            ayes = sum(comment for comment, _, _ in cast)
            chosen = ayes * 2 > len(cast) or (ayes * 2 == len(cast) and marker_text in used)
            trailing = trailing | {marker_text} if chosen else trailing - {marker_text}
        for marker_text, cast in votes.items():
            chosen = marker_text in trailing
            unsure = [piece for comment, sure, piece in cast if comment != chosen]
            if not any(sure for _, sure, _ in cast):
                unsure.append(cast[0][2])
            if unsure:
                reading = (
                    "the start of a comment, not as a terminal" if chosen else "a terminal, not as a comment"
                )
                taken, other = frozenset(trailing), frozenset(trailing ^ {marker_text})
                self._doubt(
                    "trailing-comments", taken, other, unsure[0], f"{marker_text} is read as {reading}"
                )
        self._settle("trailing-comments", frozenset(trailing))
        chosen_markers = self.notation.trailing_comments
        for line in lines:
            for index, piece in enumerate(line):
                if _may_comment(piece, index, line, markers):
                    following = line[index + 1].text if index + 1 < len(line) else "|"
                    if following == "cfgls" or (
                        piece.text in chosen_markers and (quoting or following != "|")
                    ):
                        del line[index:]
                        break

    def _terminator(self) -> None:
        used = {piece.text for piece in self.pieces}
        quoting = any(piece.kind == "quoted" for piece in self.pieces)
        found = ""
        for mark in ";.":
            ends = [body[-1] for body in self.bodies if body and body[-1].text == mark]
            # A rule that nothing uses yet is likely still being typed.
            lacking = sum(
                1
                for index, (rule, body) in enumerate(zip(self.survey.rules, self.bodies, strict=True))
                if body and body[-1].text != mark and (index == 0 or rule.name in used)
            )
            inner = sum(
                a.text == mark and b.text == "|" and b.kind == "mark"
                for body in self.bodies
                for a, b in pairwise(body)
            )
            alone = any(
                [p.text for p in line] == [mark] for rule in self.survey.rules for line in rule.lines[1:]
            )
            if not ends or found:
                continue
            if quoting or alone:
                found = mark if len(ends) >= lacking else ""
            elif len(ends) >= 3 * (lacking + inner) and (len(ends) > 1 or not inner):
                found = mark
                if len(ends) == 1:
                    message = f"The final {mark} is read as the end of the rule, not as a terminal"
                    self._doubt("terminator", mark, "", ends[0], message)
            elif len(ends) > lacking + inner:
                message = f"The final {mark} is read as a terminal, since not every rule ends with one"
                self._doubt("terminator", "", mark, ends[0], message)
        self._settle("terminator", found)
        if mark := self.notation.terminator:
            if "comments" not in self.pins:
                self._settle("comments", self.notation.comments - {mark})
            for body in self.bodies:
                ending = [i for i, p in enumerate(body) if p.text == mark and _text_at(body, i + 1) in "|"]
                for index in reversed(ending):
                    del body[index]

    def _quotes(self) -> None:
        """A quote mark is a terminal itself in `string -> " chars "`."""
        quoted = [piece for piece in self.pieces if piece.kind == "quoted"]
        spaced = [p for p in quoted if p.text[1].isspace() and p.text[-2].isspace() and p.text[1:-1].strip()]
        bare = [p for p in spaced if "|" in p.text or self.names & set(p.text.split())]
        lone = [
            piece
            for body in self.bodies
            for index, piece in enumerate(body)
            if piece.text in QUOTE_MARKS and not (index + 1 < len(body) and body[index + 1].glued)
            if not piece.glued
        ]
        self._settle("quotes", len(bare) + len(lone) <= len(quoted) - len(bare))
        self.quoted = [piece for piece in quoted if len(piece.text) > 2] if self.notation.quotes else []

    def _leading_bar(self) -> None:
        rules = [
            (r, b, a) for r, b, a in zip(self.survey.rules, self.bodies, self.alternatives, strict=True) if b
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
                self._doubt("leading-bar", True, False, leading[0][1][0], message)
        self._settle("leading-bar", layout)

    def _compact(self) -> None:
        capitals = {name for name in self.names if _COMPACT_NAME.fullmatch(name)}
        used = {piece.text for piece in self.pieces}
        others = (self.names - capitals) & used
        glued: list[Piece] = []
        spelt: list[Piece] = []
        if capitals and len(others) * 4 <= len(capitals):
            initials = {name[0] for name in capitals}
            for alternative in (a for rule in self.alternatives for a in rule):
                spaced = any(not piece.glued for piece in alternative[1:])
                for piece in alternative:
                    word = piece.text.rstrip("'′’")
                    if (
                        piece.kind != "word"
                        or len(word) < 2
                        or piece.text in self.names
                        or _is_whole_word(word)
                    ):
                        continue
                    letters = {c for c in word if c.isupper()}
                    if letters & initials and (letters <= initials or not (spaced or word.isupper())):
                        if not re.search("[-/]", word) or re.search(r"\w\w", word):
                            glued.append(piece)
                    elif spaced or (letters and len(word) > 3) or "_" in word:
                        spelt.append(piece)
        compact = len(glued) > len(spelt)
        wordy = all(re.fullmatch("[A-Z][a-z]{3,}", piece.text) for piece in glued)
        if glued and (wordy or (spelt and len(glued) <= 3 * len(spelt))):
            compact = compact and not wordy
            reading = "one symbol a character" if compact else "one symbol"
            self._doubt("symbols", compact, not compact, glued[0], f"{glued[0].text} is read as {reading}")
        self._settle("symbols", compact)

    def _ebnf(self) -> None:
        quoted_marks = {p.text[1:-1] for p in self.quoted if not any(map(str.isalnum, p.text))}
        marks = [
            p for p in self.pieces if p.kind == "mark" and p.text not in "|,\\" and p.text not in QUOTE_MARKS
        ]
        meta = [p for p in marks if p.text in _EBNF_MARKS]
        telling = [p for body in self.bodies for p in _ebnf_signs(body)]
        infix = [
            b
            for body in self.bodies
            for a, b, c in zip(body, body[1:], body[2:], strict=False)
            if b.text in "+*" and not b.glued and a.kind != "mark" and c.kind != "mark"
        ]
        if not self.quoted or self.notation.compact:
            ebnf, unsure = False, [] if self.notation.compact else telling
        elif quoted_marks & set(_EBNF_MARKS):
            # Brackets that group nothing, in a file that never quotes one, are likely meant as terminals.
            idle = (
                bool(meta) and not telling and all(p.text in "()" for p in meta) and "(" not in quoted_marks
            )
            ebnf, unsure = not idle, meta if idle else []
        else:
            bare = len(marks) - len(meta) + len(infix)
            ebnf = bare <= len(telling) + len(quoted_marks) and not (
                meta and not telling and all(p.text in "()" for p in meta)
            )
            unsure = meta if (bare if ebnf else telling or not bare) else []
        if unsure:
            reading = "EBNF, not as a terminal" if ebnf else "a terminal, not as EBNF"
            self._doubt("ebnf", ebnf, not ebnf, unsure[0], f"{unsure[0].text} is read as {reading}")
        self._settle("ebnf", ebnf)
        commas = sum(piece.text == "," for piece in self.pieces)
        adjacent = sum(a.kind != "mark" != b.kind for body in self.bodies for a, b in pairwise(body))
        self._settle("commas", self.notation.ebnf and commas > 2 * adjacent)

    def _names(self) -> None:
        angles = any(name.startswith(("<", "⟨")) for name in self.names)
        self._settle("angles", angles)
        single_quotes = any(piece.text[0] in "'‘’" for piece in self.quoted)
        self._settle("primes", not single_quotes or any(name[-1] in "'’" for name in self.names))
        joiners = "-/<>^" if self.quoted and not angles else "-/"
        for mark in "-/":
            # `E-T` is a subtraction unless names in this file hold hyphens.
            if not any(mark in name for name in self.names) and not self.quoted:
                words = {p.text for p in self.pieces if p.kind == "word" and mark in p.text}
                if any(self.names & set(re.split("[-/]", word)) for word in words):
                    joiners = joiners.replace(mark, "")
        self._settle("joiners", joiners)

    def _empty(self) -> None:
        spellings = EMPTY_WORDS | EMPTY_MARKS
        alone: dict[str, list[Piece]] = {}
        among_marks = set()
        for rule in self.alternatives:
            singles = [a[0] for a in rule if len(a) == 1 or (len(a) == 2 and a[1].kind == "weight")]
            for piece in singles:
                if piece.text.lower() in spellings and piece.text not in self.names:
                    alone.setdefault(piece.text.lower(), []).append(piece)
                    if len(rule) > 1 and all(p.kind in ("mark", "quoted") for a in rule for p in a):
                        among_marks.add(piece)
        counts = Counter(p.text.lower() for p in self.pieces if p.text not in self.names)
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
            self._doubt(
                "empty", taken, taken ^ {word}, piece, f"{piece.text} on its own is read as {reading}"
            )
        self._settle("empty", frozenset(empty))


def _text_at(pieces: list[Piece], index: int) -> str:
    return pieces[index].text if index < len(pieces) else ""


def _alternatives(body: list[Piece]) -> list[list[Piece]]:
    alternatives: list[list[Piece]] = [[]]
    for piece in body:
        if piece.text == "|":
            alternatives.append([])
        else:
            alternatives[-1].append(piece)
    return alternatives


def _is_whole_word(word: str) -> bool:
    return word in ("id", "num") or word.lower() in ALWAYS_EMPTY or word.lower() in EMPTY_WORDS


def _may_comment(piece: Piece, index: int, line: list[Piece], markers: set[str]) -> bool:
    return piece.text in markers and (not piece.glued or line[index - 1].text[-1] in ";'\"")


def _comment_vote(
    marker: str, rest: list[Piece], known: set[str], used: bool, quoting: bool
) -> tuple[bool, bool]:
    """Whether the text after a marker is a comment, and whether that is sure."""
    words = [piece.text for piece in rest if piece.kind in ("word", "angle")]
    strange = sum(len(word) > 1 and word not in known for word in words)
    if marker == "#" and rest[0].glued and rest[0].kind == "word" and not used:
        return False, True
    if (quoting and marker in ("#", "//")) or (quoting and used):
        return True, True
    if strange >= 2 and strange * 2 >= len(words) and not any(piece.text == "|" for piece in rest):
        return True, used or marker in ("#", "//") or strange > 2
    if marker in ";%" or (marker != "#" and not used):
        return False, True
    if strange and not any(piece.text == "|" for piece in rest):
        return True, used
    return False, False


def _ebnf_signs(body: list[Piece]) -> list[Piece]:
    """The marks that make little sense as terminals: a bar in brackets, or a glued postfix operator."""
    signs, opened = [], []
    for index, piece in enumerate(body):
        if piece.kind != "mark":
            continue
        if piece.text in "([{":
            opened.append([piece, False])
        elif piece.text == "|" and opened:
            opened[-1][1] = True
        elif piece.text in ")]}" and opened:
            opener, barred = opened.pop()
            # `a -> ( | )` only lists two terminals.
            if barred and body[index - 1].text != "|" and isinstance(opener, Piece):
                signs.append(opener)
        elif piece.text in "*+?" and piece.glued and body[index - 1].text not in "|([{*+?":
            following = body[index + 1] if index + 1 < len(body) else None
            if following is None or not following.glued or following.text in "|)]}":
                signs.append(piece)
    return signs
