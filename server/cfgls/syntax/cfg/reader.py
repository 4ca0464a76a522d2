"""A block's tokens to statements, and to errors where they fit no rule."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from cfgls.grammar.symbols import Quoted
from cfgls.grammar.wording import as_code
from cfgls.syntax import counts
from cfgls.syntax.blocks import Declaration, Problem, Syntax
from cfgls.syntax.cfg import parser
from cfgls.syntax.cfg.arrowless import preamble
from cfgls.syntax.cfg.lexer import Lexer
from cfgls.syntax.cfg.splitting import DIRECTIVE, is_ruler
from cfgls.syntax.limits import MAX_BLOCK_TOKENS, MAX_NESTING, TooLarge
from cfgls.syntax.shapes import AlternativeShape, Mismatch, StatementShape
from cfgls.syntax.text.lines import NEWLINE, Span
from cfgls.syntax.tokens import (
    ACTION,
    BAR,
    CLOSERS,
    COUNT,
    END,
    ERROR,
    NAME,
    OPENERS,
    PREC,
    SYMBOL,
    TIMES,
    WEIGHT,
    Tokens,
)

_START = re.compile(r"%[ \t]*start\b[ \t]*")
_DECLARATION = re.compile(r"%(left|right|nonassoc|precedence|expect-rr|expect)\b")


def read_block(text: str, lexer: Lexer) -> Syntax:
    notation = lexer.notation
    if notation.arrowless and (lists := _read_preamble(text)):
        return lists
    tokens = lexer.tokenize(text)
    kinds = "".join(tokens.kinds)
    if not kinds.startswith(NAME):
        return _read_headless(text, tokens, notation.arrows[0]) if kinds else Syntax(tokens)
    if len(kinds) > MAX_NESTING:
        _check_limits(kinds)
    counted = notation.ebnf and (COUNT in kinds or TIMES in kinds)
    if counted:
        counts.refuse_bad_counts(tokens)
        kinds = "".join(tokens.kinds)
    shapes = parser.parse(kinds)
    syntax = _recover(text, tokens, kinds) if isinstance(shapes, Mismatch) else Syntax(tokens, shapes)
    if counted:
        syntax = syntax._replace(shapes=tuple(counts.spelled_out(s, tokens.values) for s in syntax.shapes))
    if WEIGHT in kinds or notation.leading_weights:
        syntax = syntax._replace(weighted=True)
    if notation.actions and any(kind == ACTION for kind, _, _ in tokens.trivia):
        syntax = syntax._replace(has_actions="actions")
    return syntax._replace(marks=tuple(_marks(text, syntax))) if "%prec" in text else syntax


def _marks(text: str, syntax: Syntax) -> Iterator[tuple[int, int, str]]:
    """A `%prec` is about the last alternative that begins before it."""
    spans = syntax.tokens.spans
    starts = [
        (spans[alternative.first - 1][1], number, index)
        for number, shape in enumerate(syntax.shapes)
        for index, alternative in enumerate(shape.alternatives)
    ]
    for kind, start, end in syntax.tokens.trivia:
        if kind == PREC and (before := [own for own in starts if own[0] <= start]):
            yield *before[-1][1:], _declared(text[start + len("%prec") : end])[0]


def _declared(text: str) -> tuple[str, ...]:
    """The symbols of a declaration, without its types and comments."""
    words = re.findall(r"""'(?:\\.|[^'])+'|"(?:\\.|[^"])+"|/[*/].*|<\w+>|[^\s;]+|;(?=\s*\S)""", text)
    symbols = (word for word in words if not re.match(r"/[*/]|<\w+>$", word))
    return tuple(Quoted(word[1:-1], word) if len(word) > 2 and word[0] in "'\"" else word for word in symbols)


def _read_preamble(text: str) -> Syntax | None:
    """It stays a stray, which is an error anywhere but above the rules."""
    found = preamble(text)
    if not found:
        return None
    span = Span(len(text) - len(text.lstrip("\ufeff").lstrip()), len(text[: found.end].rstrip()))
    tokens = Tokens()
    tokens.add(SYMBOL, text[slice(*span)], span)
    start = found.start_symbol and (text[slice(*found.start_symbol)], found.start_symbol)
    return Syntax(tokens, problems=(Problem(span, "Expected a rule: a name, then its symbols"),), start=start)


def _read_headless(text: str, tokens: Tokens, arrow: str) -> Syntax:
    first = tokens.spans[0][0]
    line = NEWLINE.split(text[first:], 1)[0].rstrip()
    whole = Span(first, first + len(line))
    if declared := _DECLARATION.match(line):
        return Syntax(
            tokens, declarations=(Declaration(declared[1], _declared(line[declared.end() :]), whole),)
        )
    # yacc's other declarations add nothing to the grammar.
    if is_ruler(line) or (DIRECTIVE.match(line) and not _START.match(line)):
        return Syntax(tokens)
    if directive := _START.match(text, first):
        names = [i for i, span in enumerate(tokens.spans) if span[0] >= directive.end()]
        names = [i for i in names if tokens.kinds[i] != END]
        if len(names) == 1:
            return Syntax(tokens, start=(tokens.values[names[0]], Span(*tokens.spans[names[0]])))
        return Syntax(tokens, problems=(Problem(whole, "Expected one rule's name after `%start`"),))
    word = text[slice(*tokens.spans[0])]
    incomplete: tuple[str, ...] = ()
    if tokens.kinds[0] == ERROR:
        message = tokens.values[0]
    elif word.startswith("%"):
        message = "Expected `%start`, or one of yacc's declarations of tokens"
    elif arrow and tokens.kinds[0] == SYMBOL and (word[0].isalnum() or word[0] in "<_"):
        message, incomplete = f"Expected {as_code(arrow)} after {as_code(word)}", (tokens.values[0],)
    else:
        message = f"Expected a rule: a name, then {as_code(arrow) if arrow else 'its symbols'}"
    return Syntax(tokens, (), (Problem(whole, message),), incomplete, _symbols(tokens))


def _recover(text: str, tokens: Tokens, kinds: str) -> Syntax:
    """Parse each line of alternatives apart, so that a broken one spoils no other."""
    problems, shapes, incomplete = [], [], []
    heads = [index for index, kind in enumerate(kinds) if kind == NAME]
    for name, stop in pairwise([*heads, len(kinds)]):
        alternatives: list[AlternativeShape] = []
        for first, last in _lines(text, tokens, name + 2, stop):
            # The stand-in head puts the line's tokens at index 2.
            parsed = parser.parse("NA" + kinds[first:last])
            if isinstance(parsed, Mismatch):
                problems.append(_explain(tokens, first, last, parsed.token + first - 2))
                incomplete.append(tokens.values[name])
            else:
                alternatives += (_shifted(a, first - 2) for a in parsed[0].alternatives)
        shapes.append(StatementShape(name, tuple(alternatives), stop))
    return Syntax(tokens, tuple(shapes), tuple(problems), tuple(incomplete), _symbols(tokens))


def _lines(text: str, tokens: Tokens, first: int, stop: int) -> Iterator[tuple[int, int]]:
    """Token ranges between the bars that start a line and stand in no group."""
    depth = 0
    for index in range(first, stop):
        kind = tokens.kinds[index]
        depth = max(0, depth + (kind in OPENERS) - (kind in CLOSERS))
        gap = tokens.spans[index - 1][1], tokens.spans[index][0]
        if kind == BAR and not depth and NEWLINE.search(text, *gap):
            yield first, index
            first = index + 1
    yield first, stop


def _symbols(tokens: Tokens) -> tuple[str, ...]:
    return tuple(value for kind, value in zip(tokens.kinds, tokens.values, strict=True) if kind == SYMBOL)


def _shifted(alternative: AlternativeShape, by: int) -> AlternativeShape:
    items = tuple(
        item + by
        if isinstance(item, int)
        else item._replace(
            alternatives=tuple(_shifted(a, by) for a in item.alternatives),
            first=item.first + by,
            stop=item.stop + by,
            count_token=None if item.count_token is None else item.count_token + by,
        )
        for item in alternative.items
    )
    return AlternativeShape(items, alternative.first + by, alternative.stop + by)


def _check_limits(kinds: str) -> None:
    if len(kinds) > MAX_BLOCK_TOKENS:
        raise TooLarge(
            f"One rule has more than {MAX_BLOCK_TOKENS:,} words and marks, the most that cfgls reads"
        )
    depth = 0
    for bracket in re.findall(r"[()\[\]{}]", kinds):
        depth = depth + 1 if bracket in OPENERS else max(0, depth - 1)
        if depth > MAX_NESTING:
            raise TooLarge(f"Groups are nested more than {MAX_NESTING} deep, the most that cfgls reads")


def _explain(tokens: Tokens, first: int, stop: int, failed: int) -> Problem:
    opened: list[int] = []
    for index in range(first, failed):
        if tokens.kinds[index] in OPENERS:
            opened.append(index)
        elif tokens.kinds[index] in CLOSERS:
            opened.pop()
    kind = tokens.kinds[failed] if failed < stop else END
    if kind == ERROR:
        return Problem(Span(*tokens.spans[failed]), tokens.values[failed])
    if opened and kind in END + CLOSERS:
        opener = tokens.kinds[opened[-1]]
        message = f"Expected {as_code(CLOSERS[OPENERS.index(opener)])} to close this {as_code(opener)}"
        return Problem(Span(*tokens.spans[opened[-1]]), message)
    found = tokens.values[failed]
    if tokens.kinds[failed - 1] == WEIGHT:
        message = "Expected `|` or the end of the rule after a weight"
    elif kind in CLOSERS:
        message = f"Expected a symbol, `|` or the end of the rule: this {as_code(found)} closes no group"
    else:
        message = f"Expected a symbol or a group before {as_code(found)}. As a terminal it needs quotes"
    return Problem(Span(*tokens.spans[failed]), message)
