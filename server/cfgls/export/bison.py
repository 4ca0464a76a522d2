"""A grammar file for GNU Bison 3, with no actions."""

from __future__ import annotations

import re
from collections.abc import Mapping

from cfgls.export.listing import comment, origin_note, require_sentence, rule_bodies
from cfgls.export.names import Names, identifier, token_name
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.precedence import Level

_RESERVED = ("error", "YYACCEPT", "YYEMPTY", "YYEOF", "YYUNDEF", "YYerror")


def to_bison(grammar: Grammar) -> str:
    """Bison has no lexer, so each terminal is a token of its own, and the conflicts stay the same."""
    require_sentence(grammar, "Bison")
    names = Names(_RESERVED)
    written = dict(names.assign(grammar.rules, identifier))
    # The prefix keeps tokens such as EOF and NULL apart from C's own names.
    lines = ["%define api.token.prefix {TOKEN_}"]
    literals: set[str] = set()
    for terminal in grammar.terminals:
        text = grammar.text(terminal)
        if terminal == "error":
            # Bare, it is yacc's own token for recovery.
            written[terminal] = terminal
            continue
        character = _escaped(text) if terminal in grammar.texts else None
        if character and character not in literals:
            literals.add(character)
            written[terminal] = f"'{text}'"
            continue
        is_word = terminal not in grammar.texts and terminal.isascii() and terminal.isidentifier()
        can_be_literal = (
            text and text.isprintable() and text not in literals and terminal not in grammar.patterns
        )
        if is_word or not can_be_literal:
            name = written[terminal] = names.fresh(token_name(text))
            lines.append(f"%token {name}" if is_word else f"%token {name}  {comment(terminal)}")
            continue
        literals.add(text)
        if len(text) == 1 and text.isascii():
            written[terminal] = _literal(text, "'")
        else:
            written[terminal] = _literal(text, '"')
            lines.append(f"%token {names.fresh(token_name(text))} {written[terminal]}")
    declarations, marks = _precedence(grammar, written, names)
    lines += declarations
    lines += [f"%start {written[grammar.start]}", "", "%%"]
    for rule, bodies in rule_bodies(grammar, written):
        lines += ["", *origin_note(grammar, rule, written[rule]), written[rule]]
        for count, (index, body) in enumerate(zip(grammar.rules[rule], bodies, strict=True)):
            lines.append(f"    {'|' if count else ':'} {body or '%empty'}{marks.get(index, '')}")
        lines.append("    ;")
    return "\n".join(lines) + "\n"


def _precedence(
    grammar: Grammar, written: Mapping[str, str], names: Names
) -> tuple[list[str], dict[int, str]]:
    """The declarations, and a `%prec` for each production that its last terminal would rank otherwise."""
    tokens: dict[Level | None, list[str]] = {}
    for terminal, level in grammar.levels.items():
        tokens.setdefault(level, []).append(written[terminal])
    marks = {}
    for index, (_, rhs) in enumerate(grammar.productions):
        last = next((symbol for symbol in reversed(rhs) if symbol not in grammar.rules), "")
        if (rank := grammar.ranks.get(index)) != grammar.levels.get(last):
            if rank not in tokens:
                tokens[rank] = [names.fresh("LEVEL" if rank else "NO_LEVEL")]
            marks[index] = f" %prec {tokens[rank][0]}"
    lines = [f"%token {name}" for name in tokens.get(None, ())]
    lines += [f"%{level.associativity} {' '.join(tokens[level])}" for level in sorted(filter(None, tokens))]
    return lines, marks


def _escaped(text: str) -> str | None:
    """The character that a C escape such as `\\n` stands for. Bison has no token for NUL."""
    if not re.fullmatch(r"""\\(?:[abfnrtv\\'"]|[0-3]?[0-7]{1,2}|x[0-9A-Fa-f]{2})""", text):
        return None
    return text.encode().decode("unicode_escape").strip("\0") or None


def _literal(text: str, quote: str) -> str:
    return quote + text.replace("\\", "\\\\").replace(quote, "\\" + quote) + quote
