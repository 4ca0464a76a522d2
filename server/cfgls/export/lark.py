"""A grammar for Lark. Its default parser, Earley, takes any."""

from __future__ import annotations

import re

from cfgls.analysis.lexical.character_classes import regexes
from cfgls.export.errors import ExportError
from cfgls.export.listing import (
    caseless,
    named_words,
    origin_note,
    require_start,
    require_text,
    rule_bodies,
    skipped_space,
)
from cfgls.export.names import Names, identifier
from cfgls.grammar.bnf import Grammar

_ESCAPE = re.compile(r"\\x[0-9a-fA-F]{2}|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}|\\?.", re.DOTALL)


def to_lark(grammar: Grammar) -> str:
    require_start(grammar)
    require_text(grammar, "Lark")
    # Lark begins at the rule named `start`.
    starts_itself = grammar.start == "start"
    names = Names(() if starts_itself else ["start"])
    written = dict(names.assign(grammar.rules, lambda rule: identifier(rule).lower()))
    words = named_words(grammar, names)
    tokens = {name: _string(text) for text, name in words.items()}
    for terminal in grammar.terminals:
        text, regex = grammar.text(terminal), regexes(grammar).get(terminal)
        if regex and text in words:
            # A rule of the source's lexer.
            tokens[words[text]] = tokens[words[text]] if regex.match("") else _regex(regex.pattern)
            regex = None
        if regex and regex.match(""):
            raise ExportError(f"{terminal} matches the empty string, which Lark refuses in a terminal")
        written[terminal] = _regex(regex.pattern) if regex else words.get(text) or _string(text)
    written.update((terminal, _string(grammar.text(terminal)) + "i") for terminal in caseless(grammar))
    lines = [] if starts_itself else [f"start: {written[grammar.start]}", ""]
    for rule, bodies in rule_bodies(grammar, written):
        name = written[rule]
        lines += origin_note(grammar, rule, name)
        # Lark refuses an alternative that is written twice.
        first, *others = dict.fromkeys(bodies)
        lines += [f"{name}: {first}".rstrip(), *(f"    | {body}".rstrip() for body in others), ""]
    lines += [f"{name}: {body}" for name, body in tokens.items()]
    if space := skipped_space(grammar):
        lines.append(f"%ignore {_regex(f'[{space}]+')}")
    return "\n".join(lines) + "\n"


def _string(text: str) -> str:
    return '"' + "".join("\\" + c if c in '"\\' else _printable(c) for c in text) + '"'


def _regex(pattern: str) -> str:
    """Lark evaluates some escapes itself, before `re` sees the pattern."""

    def protected(found: re.Match[str]) -> str:
        piece = found[0]
        if len(piece) > 2:
            piece = re.escape(chr(int(piece[2:], 16)))
        if piece[-1] in '"/':
            return "\\/" if piece[-1] == "/" else "\\x22"
        return piece if piece.isprintable() else _printable(piece[-1])

    return f"/{_ESCAPE.sub(protected, pattern)}/"


def _printable(character: str) -> str:
    return character if character.isprintable() else character.encode("unicode_escape").decode()
