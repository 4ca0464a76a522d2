"""Grammars in notations that mean something else, which are declined by name."""

from __future__ import annotations

import re
from typing import NamedTuple

from cfgls.syntax.cfg.choice.surface import Surface
from cfgls.syntax.cfg.choice.trial import Trial
from cfgls.syntax.cfg.notation import CLEAR_ARROWS
from cfgls.syntax.reading import Refusal


class _Signature(NamedTuple):
    """Patterns of lines, in which every quoted text is `''`."""

    name: str
    # Text that the file must have, so that most files compile no pattern.
    hint: str
    lines: tuple[str, ...]
    # The notation has no bar, so a file with one is something else.
    barless: bool = False


_ABNF_RULE = r"^ *[\w-]+ *="
_SIGNATURES = (
    _Signature("a Lezer grammar", "@", (r"^@(?:top \w+|tokens|skip|precedence) *\{",)),
    _Signature("an ANTLR grammar", "grammar ", (r"^(?:lexer |parser )?grammar \w+ *;",)),
    _Signature("a Lark grammar", "%", (r"^[?!]?\w+(?:\.\d+)? *:", r"^%(?:import|ignore|declare) ")),
    _Signature("a Lark grammar", "?", (r"^\?\w+ *:",)),
    _Signature("a JSGF grammar", "public ", (r"^public +<\w+> *=",)),
    _Signature("a SableCC grammar", "Productions", (r"^Productions$", r"^Tokens$", r"=.*;$")),
    _Signature(
        "a grammar written as a tuple of sets",
        "{",
        (r"^\w+ *= *[({].*\b\w ?(?:->|→|=>).*\}", r"^\w+ *= *\( *\{"),
    ),
    _Signature("a pest grammar", " ~ ", (r"^\w+ *= *[_@$!]?\{.* ~ ",)),
    _Signature("a nearley grammar", "{%", (r"->.*\{%",)),
    _Signature("a definite clause grammar", "-->", (r"^\w+(?:\(.*\))? *-->.*\[[a-z]\w*\]\.$",), barless=True),
    _Signature("a feature grammar", "[", (r"^ *[\w/-]+\[[^\]\n]*[=+?-].*->",)),
    _Signature("a feature grammar", "[", (r"->.* [A-Z][\w/-]*\[(?:\w+ *=|[+-]\w+[,\]])",)),
    _Signature("a parsing expression grammar", "<-", (r"^ *\w+ *<- .*(?:''| / )",), barless=True),
    _Signature("a parsing expression grammar", "←", (r"^ *\w+ *← .*(?:''| / )",), barless=True),
    _Signature("ABNF", "%", (rf"{_ABNF_RULE}[^|\n]*%[xdb][\dA-Fa-f]{{2}}",)),
    _Signature("ABNF", "=/", (rf"{_ABNF_RULE}/ ",)),
    # ISO's `3*x` comes with commas or a terminator.
    _Signature(
        "ABNF", "*", (rf"{_ABNF_RULE}[^|,\n]*[ (\[](?:\d\*\d*[a-zA-Z(\[']|\*[A-Z(])[^|,\n]*(?<![;.])$",)
    ),
)
# The start of a line tells, and patterns with `.*` must not meet a line of megabytes.
_MOST_COLUMNS = 500
# Fewer such lines can be slips in a grammar that is otherwise readable.
_SEVERAL = 3


def _declined(what: str) -> Refusal:
    return Refusal("unsupported-notation", f"{what}, which cfgls does not read")


def with_program_code(surface: Surface) -> Refusal | None:
    """No pin helps with this."""
    if re.search(r"\{[^{}\n]*\$\$ *=|^%\{", surface.text, re.MULTILINE):
        return _declined("This is a yacc file with actions")
    return None


def by_signature(surface: Surface) -> Refusal | None:
    text = "\n".join(line[:_MOST_COLUMNS] for line in surface.lines)
    if '":' in text and _is_json(text):
        return _declined("This is a grammar whose rules are JSON's keys and strings")
    code = re.sub(r"""(?<!\w)(?:'[^'\n]*'|"[^"\n]*")""", "''", text) if surface.quotes else text
    # Programs have a few lines such as `x = 2*y` too.
    has_abnf_heads = sum(arrow == "=" for _, arrow in surface.heads) * 5 > len(surface.lines)
    for name, hint, lines, barless in _SIGNATURES:
        ruled_out = hint not in code or (barless and "|" in code) or (name == "ABNF" and not has_abnf_heads)
        if not ruled_out and all(re.search(line, code, re.MULTILINE) for line in lines):
            return _declined(f"This is {name}")
    return None


def _is_json(text: str) -> bool:
    """`"sum": "<sum> '+' <term>"` or `"<sum>": ["<sum> + <term>"]`"""
    pairs = dict(re.findall(r'(?m)^[ \t]*"<?(\w[\w -]*)>?" *:(.*)', text))
    return len(pairs.keys() & re.findall(r"<(\w[\w -]*)>", "".join(pairs.values()))) >= _SEVERAL


def by_reading(surface: Surface, best: Trial) -> Refusal | None:
    """What shows only in how badly even the best reading fits."""
    notation, statements = best.notation, best.statements
    if _has_strange_heads(surface, best):
        return _declined("The rules start with something other than a name")
    if not statements:
        return _without_any_rule(surface)
    bracketed = len(statements) >= _SEVERAL and all(w.body and w.body[0].text == "[" for w in statements)
    if bracketed and notation.arrows[0] in CLEAR_ARROWS and best.document.problems:
        return _declined("Each right side is a list in brackets")
    return None


def with_ordered_choice(best: Trial) -> Refusal | None:
    """It reads well, but in a parsing expression grammar `/` takes the first alternative that matches."""
    notation = best.notation
    if notation.arrows[0] == "=" and "/" in notation.bars and best.quoted and not best.has_plain_bars:
        return _declined("With = and / this is ABNF or a parsing expression grammar")
    return None


def _has_strange_heads(surface: Surface, best: Trial) -> bool:
    """`a B -> a b` is a rule of some kind, but `case1 -1.5 -> 0` is none."""
    unindented = (line.lstrip("-–:=>→ \t") for line in surface.lines)
    arrowed = [line for line in unindented if any(arrow in line for arrow in CLEAR_ARROWS)]
    if len(arrowed) < _SEVERAL or len(arrowed) <= 2 * len(best.statements):
        return False
    rules = [line for line in arrowed if "|" in line or re.match(r"[^\d,/.]{1,40}(?:->|→|::=)[^,]*$", line)]
    return len(rules) * 2 > len(surface.lines)


def _without_any_rule(surface: Surface) -> Refusal | None:
    bulleted = re.findall(r"(?m)^# *(?:<[^<>\n]+>|\w+)[ \t]*(?:->|→|::=|=)", surface.text)
    # Sample settings are commented out too, but they have no choices.
    has_choices = len(re.findall(r"(?m)^(?:#.*)?[ \t]*\|[ \t]", surface.text)) > 1
    if len(bulleted) >= _SEVERAL and has_choices and all(line.lstrip()[0] == "|" for line in surface.lines):
        return _declined("Each rule begins with the # of a comment")
    # Choices among the names that other lines begin with, whatever stands between a name and its right side.
    name = r"<\w[^<>\n]*>|\w+"
    rules = re.findall(rf"(?m)^({name})(.*(?:\n[ \t].*)*)", "\n".join(surface.lines))
    mentioned = {word for _, body in rules for word in re.findall(name, body)}
    used = [body for head, body in rules if head in mentioned]
    mostly_used = len(used) > 1 and len(used) * 2 > len(rules)
    if mostly_used and sum("|" in body for body in used) * 3 > len(used):
        return _declined("The rules have a form of their own")
    return None
