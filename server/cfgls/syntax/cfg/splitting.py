"""Text to rule blocks.

A block runs from a line that starts something (a rule, a `%` directive, or text that fits nowhere) to
the next such line. Where a block ends depends only on its own text and the start of the next, so
splitting can resume at any block.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from cfgls.syntax.cfg import patterns
from cfgls.syntax.cfg.arrowless import preamble
from cfgls.syntax.cfg.lexer import Lexer
from cfgls.syntax.cfg.notation import CLEAR_ARROWS
from cfgls.syntax.cfg.patterns import REST_OF_LINE, SPACE, many, masked
from cfgls.syntax.directives import BLOCK_COMMENTS
from cfgls.syntax.tokens import ARROW, BAR, ERROR, LAYOUT

DIRECTIVE = re.compile(r"%(?:%|\s*start\b|(?:token|type|left|right|nonassoc|precedence|expect)\b)")
_PLAIN_HEAD, _NEVER = re.compile(patterns.PLAIN_HEAD + " "), re.compile("(?!)")
_RULER = re.compile(r"\s*(?:={3,}|-{3,}|_{3,}|\*{3,}|~{3,}|`{3}\w*)\s*")


def is_ruler(line: str) -> bool:
    """A line of dashes or the like, which only sets parts of the file apart."""
    return _RULER.fullmatch(line) is not None


@lru_cache(maxsize=64)
def _line_pattern(lexer: Lexer) -> re.Pattern[str]:
    """A line, together with those that its block comments run into."""
    body = REST_OF_LINE
    if lexer.notation.comments & BLOCK_COMMENTS.keys():
        quoted = patterns.quoted(lexer.notation.escapes) if lexer.notation.quotes else "(?!)"
        word = rf"\w++[{patterns.PRIMES}]*" if lexer.notation.primes else r"\w++"
        code = many(rf"{lexer.comment}|{word}|{quoted}|[^\r\n]")
        body = rf"{SPACE}*+{lexer.line_comment}{REST_OF_LINE}|{code}"
    return re.compile(rf"(?!\Z)(?:{body})(?:\r\n?|\n|\Z)")


def _indent(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs(4))


def split(text: str, position: int, lexer: Lexer) -> Iterator[int]:
    """The end of each block from `position` on, which must be the start of one."""
    if not position and lexer.notation.arrowless and (lists := preamble(text)):
        position = lists.end
        yield position
    start = position
    first = last = ""  # The block's first and latest lines of code.
    after_blank, is_plain = False, (_NEVER if lexer.notation.latex else _PLAIN_HEAD).match
    for match in _line_pattern(lexer).finditer(text, position):
        line = masked(match[0])
        if is_plain(line):
            begins = True
        elif head := lexer.head(line):
            begins = not (
                first
                and line[slice(*head.arrow)] not in CLEAR_ARROWS
                and _indent(line) > _indent(first)
                and _is_open(last, lexer)
            )
        else:
            code = lexer.skip(line, 0)
            if code == len(line):
                after_blank = after_blank or line.isspace()
                continue
            if not first or is_ruler(line) or is_ruler(first) or first.lstrip().startswith("%"):
                begins = True
            elif lexer.adds_alternative(line, code):
                begins = False
            else:
                indented = _indent(line) > _indent(first) and not _is_terminated(last, lexer)
                reaches = indented or not after_blank or lexer.notation.terminator
                continues = (indented and not after_blank) or (reaches and _is_open(last, lexer))
                begins = (
                    bool(DIRECTIVE.match(line, code))
                    or (not indented and _is_split_head(text, match, line, lexer))
                    or not continues
                )
        if begins:
            if match.start() > start:
                start = match.start()
                yield start
            first = line
        last, after_blank = line, False
    if len(text) > start:
        yield len(text)


def _is_split_head(text: str, match: re.Match[str], line: str, lexer: Lexer) -> bool:
    arrow = lexer.arrow_at(text, lexer.skip(text, match.end() - 1))
    return bool(arrow and lexer.split_head(f"{line}\n{lexer.notation.arrows[0]}"))


def _last_token(line: str, lexer: Lexer) -> tuple[str, str]:
    tokens = lexer.tokenize(line)
    end = tokens.spans[-1][1] if tokens.spans else 0
    for kind, start, stop in tokens.trivia:
        if kind == LAYOUT and start >= end:
            return LAYOUT, line[start:stop]
    return (tokens.kinds[-1], tokens.values[-1]) if tokens.kinds else (ERROR, "")


def _is_terminated(line: str, lexer: Lexer) -> bool:
    return bool(lexer.notation.terminator) and _last_token(line, lexer)[1] == lexer.notation.terminator


def _is_open(line: str, lexer: Lexer) -> bool:
    """Whether a line of code asks for more."""
    if lexer.notation.terminator:
        return not _is_terminated(line, lexer) and not is_ruler(line)
    kind, value = _last_token(line, lexer)
    return kind in (ARROW, BAR, LAYOUT) or value == "\\"
