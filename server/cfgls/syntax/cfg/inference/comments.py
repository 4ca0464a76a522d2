"""Which markers start a comment in mid-line, where they could also be terminals."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cfgls.syntax.cfg.inference.evidence import Evidence
from cfgls.syntax.cfg.inference.survey import Piece
from cfgls.syntax.cfg.notation import Notation


class _Vote(NamedTuple):
    is_comment: bool
    sure: bool
    marker: Piece


def infer_trailing_comments(evidence: Evidence) -> None:
    """Also takes the comments out of the evidence."""
    rules, used = evidence.survey.rules, evidence.survey.markers
    markers = {"#", "//", "--"} | used & {";", "%"}
    lines = [line for rule in rules for line in rule.lines]
    code = [piece for line in lines for piece in line[: next(_markers(line, markers), len(line))]]
    known = evidence.names | {piece.text for piece in code}
    quoting = any(piece.kind == "quoted" for piece in code)
    votes: dict[str, list[_Vote]] = {}
    for line in lines:
        for index in _markers(line, markers):
            marker, rest = line[index], line[index + 1 : index + 40]
            if rest and rest[0].text == "cfgls":
                break
            if rest and (quoting or rest[0].text != "|"):
                vote = _Vote(*_comment_vote(marker.text, rest, known, marker.text in used, quoting), marker)
                votes.setdefault(marker.text, []).append(vote)
                if vote.is_comment:
                    break
    _decide(evidence, votes)

    def uncommented(line: list[Piece]) -> list[Piece]:
        for index in _markers(line, markers):
            following = line[index + 1].text if index + 1 < len(line) else "|"
            chosen = line[index].text in evidence.notation.trailing_comments
            if following == "cfgls" or (chosen and (quoting or following != "|")):
                return line[:index]
        return line

    for rule in rules:
        rule.lines[:] = map(uncommented, rule.lines)
    evidence.set_bodies([[piece for line in rule.lines for piece in line] for rule in rules])


def _decide(evidence: Evidence, votes: dict[str, list[_Vote]]) -> None:
    used = evidence.survey.markers
    trailing = Notation().trailing_comments | used & {"--"}
    for marker, cast in votes.items():
        lead = 2 * sum(vote.is_comment for vote in cast) - len(cast)
        trailing = trailing | {marker} if lead > 0 or (lead == 0 and marker in used) else trailing - {marker}
    for marker, cast in votes.items():
        chosen = marker in trailing
        unsure = [vote for vote in cast if vote.is_comment != chosen] if any(v.sure for v in cast) else cast
        if unsure:
            reading = (
                "the start of a comment, not as a terminal" if chosen else "a terminal, not as a comment"
            )
            message = f"{marker} is read as {reading}"
            evidence.doubt("trailing-comments", trailing, trailing ^ {marker}, unsure[0].marker, message)
    evidence.settle("trailing-comments", trailing)


def _markers(line: list[Piece], markers: set[str]) -> Iterator[int]:
    for index, piece in enumerate(line):
        if piece.text in markers and (not piece.glued or line[index - 1].text[-1] in ";'\"|"):
            yield index


def _comment_vote(
    marker: str, rest: list[Piece], known: set[str], used: bool, quoting: bool
) -> tuple[bool, bool]:
    """Whether the text after a marker is a comment, and whether that is sure."""
    words = [piece.text for piece in rest if piece.kind in ("word", "angle")]
    strange = sum(len(word) > 1 and word not in known for word in words)
    if marker == "#" and rest[0].glued and rest[0].kind == "word" and not used:
        return False, True
    if quoting and (used or marker in ("#", "//") or (marker == "--" and strange)):
        return True, True
    if strange >= 2 and strange * 2 >= len(words) and not any(piece.text == "|" for piece in rest):
        return True, used or marker in ("#", "//") or strange > 2
    if used and strange and strange == len(rest):
        return True, marker not in ";%"
    if marker in ";%" or (marker != "#" and not used):
        return False, True
    if strange and not any(piece.text == "|" for piece in rest):
        return True, used
    return False, False
