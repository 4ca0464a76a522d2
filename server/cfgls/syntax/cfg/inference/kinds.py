"""Whether a file is a grammar at all. Most `.cfg` files are configuration."""

from __future__ import annotations

import re
from typing import NamedTuple

from cfgls.syntax.cfg.inference.survey import Survey, pieces
from cfgls.syntax.cfg.notation import CLEAR_ARROWS


class Refusal(NamedTuple):
    """Why a file is not analysed: `not-a-grammar`, `unsupported-notation` or `too-large`."""

    code: str
    message: str


def _foreign(what: str) -> Refusal:
    return Refusal("unsupported-notation", f"{what}, which cfgls does not read")


def _not_a_grammar(why: str) -> Refusal:
    return Refusal("not-a-grammar", f"This does not look like a grammar: {why}")


def refusal(sample: str, survey: Survey, declared: bool) -> Refusal | None:
    if "\0" in sample:
        return _not_a_grammar("it holds binary data")
    if re.search(r"\{[^{}\n]*\$\$ *=|^%\{|[ \t]%prec\b", sample, re.MULTILINE):
        return _foreign("This is a yacc file with actions or %prec")
    if declared or not survey.lines:
        return None
    return _other_notation(survey) or _configuration(survey)


def _other_notation(survey: Survey) -> Refusal | None:
    strays = [line.text.strip() for line in survey.strays]
    rules = survey.rules

    def common(pattern: str) -> bool:
        return bool(strays) and sum(bool(re.match(pattern, s)) for s in strays) * 2 > max(1, len(rules))

    if common(r"[\w/-]+\[[^\]]*[=+?-].*\]\S*\s*->"):
        return _foreign("The rules have features in brackets")
    if "Productions" in strays and rules:
        return _foreign("This has the sections of a SableCC grammar")
    if common(r"\w+\s*(?:<-|←)\s+.*['\"/]") and len(strays) * 2 > len(survey.lines):
        return _foreign("This looks like a parsing expression grammar")
    bodies = [[piece.text for line in rule.lines for piece in line] for rule in rules]
    if len(rules) > 2 and survey.arrows[0] in CLEAR_ARROWS and strays and all(b[:1] == ["["] for b in bodies):
        return _foreign("Each right side is a list in brackets")
    if len(strays) >= 3 and len(strays) > 4 * len(rules):
        words = [[piece.text for piece in pieces(line) if piece.kind != "mark"] for line in survey.strays]
        firsts = {line[0] for line in words if len(line) > 1}
        later = {word for line in words for word in line[1:]}
        if len(firsts) > 1 and len(firsts & later) * 3 >= len(firsts) * 2:
            arrowed = sum(any(arrow in stray for arrow in CLEAR_ARROWS) for stray in strays) * 2 > len(strays)
            return _foreign(
                "The rules start with something other than a name" if arrowed else "The rules have no arrows"
            )
    return None


def _configuration(survey: Survey) -> Refusal | None:
    """A grammar's names are used on its right sides, and a configuration's keys are not."""
    rules, strays = survey.rules, [line.text.strip() for line in survey.strays]
    if not rules:
        begun = len(strays) == 1 and re.fullmatch(r"[\w<][\w<>'-]*\s*[-:=]*|[^=]*\|.*", strays[0])
        return None if begun else _not_a_grammar("no line has a name and an arrow")
    bodies = [[piece for line in rule.lines for piece in line] for rule in rules]
    # `a = a` and paths such as `dir/name` or `${name}` mention a key without being rules.
    linked = {
        piece.text
        for rule, body in zip(rules, bodies, strict=True)
        for index, piece in enumerate(body)
        if piece.text in survey.names and (piece.text != rule.name or len(body) > 1)
        if not {p.text for p in body[max(0, index - 2) : index] if piece.glued} & {*"$%./@\\:", "//"}
    }
    # In `S = aSb` the names are glued into words.
    words = "".join(piece.text for body in bodies for piece in body if piece.kind == "word")
    linked |= {name for name in survey.names if re.fullmatch("[A-Z]'*", name) and name in words}
    barred = sum(any(piece.text == "|" for piece in body) for body in bodies)
    count = len(survey.names)
    if survey.arrows[0] in CLEAR_ARROWS:
        if len(linked) >= 3 or (len(rules) * 4 >= len(strays) and (linked or barred or count < 6)):
            return None
        quoted = any(piece.kind in ("quoted", "angle") for body in bodies for piece in body)
        if len(rules) > len(strays) and (
            quoted or count < len(rules) or all(len(n) < 4 for n in survey.names)
        ):
            return None
        return _not_a_grammar("no rule uses another")
    if any(re.fullmatch(r"\[.+\]\s*(?:[#;].*)?", stray) for stray in strays):
        return _not_a_grammar("it has the [sections] of a configuration file")
    # `limit = 10` and `node = node` give values, which a grammar with no alternatives at all would not.
    values = any(
        len(body) == 1 and (body[0].text == rule.name or re.fullmatch(r"\d\d+|\d+\.\d+", body[0].text))
        for rule, body in zip(rules, bodies, strict=True)
    )
    if (barred or count < len(rules) or not values) and len(strays) <= max(1, len(rules) // 2):
        angled = all(name.startswith("<") for name in survey.names)
        if angled or len(linked) * 3 >= count or (linked and barred * 3 >= count):
            return None
        # A grammar just begun has few rules, and they hold no numbers, paths or truth values.
        text = " ".join(piece.text for body in bodies for piece in body if piece.kind != "quoted")
        valued = re.search(r"(?i)\b(?:\d+|true|false|yes|no|on|off)\b|\w ?[/.@\\:] ?\w", text)
        if barred * 2 > count and count <= 3:
            return None
        if not valued and not strays and (count == 1 or (count == 2 and (barred or not bodies[-1]))):
            return None
    return _not_a_grammar("its lines read as settings")
