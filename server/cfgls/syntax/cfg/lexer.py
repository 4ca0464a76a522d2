"""A block's text to tokens, in a given notation."""

from __future__ import annotations

import re
from functools import cached_property, lru_cache
from typing import NamedTuple

from cfgls.grammar.symbols import Pattern, Quoted
from cfgls.grammar.wording import as_code
from cfgls.syntax.cfg import latex, patterns, token_patterns
from cfgls.syntax.cfg.context import refine
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, CLEAR_ARROWS, EMPTY_WORDS, NO_ARROW, Notation
from cfgls.syntax.cfg.patterns import REST_OF_LINE, SPACE, many, masked
from cfgls.syntax.cfg.spelled import character_range
from cfgls.syntax.directives import BLOCK_COMMENTS
from cfgls.syntax.tokens import (
    ACTION,
    ARROW,
    BAR,
    CLOSERS,
    COMMENT,
    COUNT,
    EMPTY,
    END,
    ERROR,
    FRAME,
    JOINT,
    LAYOUT,
    NAME,
    OPENERS,
    PREC,
    PREFIXES,
    REPEATS,
    SYMBOL,
    TIMES,
    WEIGHT,
    Tokens,
)

_TRIVIA = {"layout": LAYOUT, "frame": FRAME, "action": ACTION, "prec": PREC}
_KINDS = {"weight": WEIGHT, "count": COUNT, "times": TIMES, "empty": EMPTY}
# After these a `+`, `*` or `?` has nothing to repeat, so it is a terminal.
_NO_OPERAND = ARROW + BAR + OPENERS


class Head(NamedTuple):
    # Its number or its weight, if it has one.
    number: tuple[int, int]
    name: tuple[int, int]
    arrow: tuple[int, int]


class Lexer:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.arrows = frozenset((*notation.arrows, *CLEAR_ARROWS))
        self.line_comment = token_patterns.line_comment(notation)
        self.comment = token_patterns.comment(notation)
        self._frame = f"|{latex.FRAME}" * notation.latex
        self._before_name = many(f"{SPACE}|{patterns.block_comment(notation.comments)}{self._frame}")
        self._head = re.compile(self._head_pattern())
        self._token = re.compile(token_patterns.tokens(notation))

    def _head_pattern(self) -> str:
        notation = self.notation
        number = patterns.NUMBERING + rf"|\d+{SPACE}+" * notation.labels
        number = patterns.LEADING_WEIGHT if notation.leading_weights else number
        name, arrow = patterns.NAME, patterns.arrow(notation.arrows)
        gap = many(SPACE + self._frame) if notation.latex else f"{SPACE}*+"
        if notation.latex:
            name, arrow = latex.NAME, f"{latex.ARROW}|{arrow}"
        elif notation.spaced_names:
            name = patterns.SPACED_NAME
        elif notation.arrowless:
            name, gap = rf"{patterns.ANGLE_NAME}|[^\W\d][^\s|]*+", ""
            arrow = rf"{SPACE}++(?:{patterns.any_of(CLEAR_ARROWS)})|(?!\S)"
        return f"{self._before_name}({number}|)({name}){gap}({arrow})"

    @cached_property
    def gap(self) -> re.Pattern[str]:
        """White space and comments."""
        line = rf"(?:\A|[\r\n]){SPACE}*+{self.line_comment}{REST_OF_LINE}"
        return re.compile(many(rf"{line}|{self.comment}|[\s\ufeff]{self._frame}"))

    @cached_property
    def _lone_name(self) -> re.Pattern[str]:
        return re.compile(rf"{self._before_name}({patterns.NAME})(?!\S)")

    @cached_property
    def _joint(self) -> re.Pattern[str]:
        # A slash or the like that opens a line is a bar only where it stands apart.
        others = f"|(?:{patterns.any_of(self.notation.bars)})(?!\\S)"
        return re.compile(r"\|" + others + f"|{latex.BAR}|{latex.ARROW}" * self.notation.latex)

    def head(self, text: str, position: int = 0) -> Head | None:
        """A name and an arrow on one line of masked text."""
        match = self._head.match(text, position)
        if match and (match[3] in self.arrows or match[3].lstrip() in CLEAR_ARROWS or match[3][0] == "\\"):
            return Head(match.span(1), match.span(2), match.span(3))
        return None

    def split_head(self, text: str, position: int = 0) -> Head | None:
        """A name whose arrow comes on a later line, or after a comment."""
        name = self._lone_name.match(text, position)
        arrow = name and self.arrow_at(text, self.skip(text, name.end()))
        # With only spaces between, it is the start of an arrow that is not the file's.
        if name and arrow and text[name.end() : arrow[0]].strip(" \t"):
            return Head((0, 0), name.span(1), arrow)
        return None

    def arrow_at(self, text: str, position: int) -> tuple[int, int] | None:
        """The file's own arrow. CFGAnalyzer's files may put a priority mark, `>`, before it."""
        arrow = position + text.startswith(">", position)
        found = [a for a in self.notation.arrows if a != NO_ARROW and text.startswith(a, arrow)]
        return (position, arrow + max(map(len, found))) if found else None

    def adds_alternative(self, line: str, position: int) -> bool:
        """Whether a line's code, from its start, goes on with the rule above."""
        return bool(
            line[position] == "|" or self.arrow_at(line, position) or self._joint.match(line, position)
        )

    def skip(self, text: str, position: int) -> int:
        gap = self.gap.match(text, position)
        return gap.end() if gap else position

    def tokenize(self, source: str, *, headed: bool = True) -> Tokens:
        """The tokens of a block. One that has no head gives only the symbols that it mentions."""
        text = masked(source)
        tokens = Tokens()
        head = (self.head(text) or self.split_head(text)) if headed else None
        position = 0
        while True:
            if head:
                self._add_head(source, text, position, head, tokens)
                position = head.arrow[1]
            position, head = self._body(source, text, position, tokens)
            if not head:
                refine(tokens, text, self.notation)
                return tokens

    def _add_head(self, source: str, text: str, position: int, head: Head, tokens: Tokens) -> None:
        numbered = head.number[0] < head.number[1]
        self._trivia(text, position, head.number[0] if numbered else head.name[0], tokens)
        if numbered:
            tokens.trivia.append((FRAME, *head.number))
        name = source[head.name[0] : head.name[1]]
        tokens.add(NAME, latex.symbol(name) if self.notation.latex else name, head.name)
        self._trivia(text, head.name[1], head.arrow[0], tokens)
        tokens.add(ARROW, source[head.arrow[0] : head.arrow[1]], head.arrow)

    def _trivia(self, text: str, start: int, end: int, tokens: Tokens) -> None:
        if end - start > 1 or self.notation.latex:
            for match in self._token.finditer(text, start, end):
                if match["full"] or match["comment"]:
                    tokens.trivia.append((COMMENT, max(match.start("full"), match.start()), match.end()))
                elif match.lastgroup == "frame":
                    tokens.trivia.append((FRAME, *match.span()))

    def _body(self, source: str, text: str, position: int, tokens: Tokens) -> tuple[int, Head | None]:
        """Read to the end of the block, or to another rule that starts on the same line."""
        kinds, notation = tokens.kinds, self.notation
        resume = 0
        for match in self._token.finditer(text, position):
            group = match.lastgroup
            span = start, end = match.span()
            value = source[start:end]
            if start < resume and group != "comment" and not match["full"]:
                continue
            if group == "word":
                tokens.add(SYMBOL, value, span)
            elif group == "bar":
                if notation.leading_bar and self._leads(text, start, tokens):
                    tokens.trivia.append((LAYOUT, start, end))
                else:
                    tokens.add(BAR, value, span)
            elif group == "line":
                if match["full"]:
                    tokens.trivia.append((COMMENT, match.start("full"), end))
                else:
                    tokens.add(BAR, match["again"], match.span("again"))
            elif group == "comment":
                closer = BLOCK_COMMENTS.get(value[:2])
                if closer and not value[2:].endswith(closer):
                    tokens.add(ERROR, f"Expected {as_code(closer)} to close this comment", (start, start + 2))
                tokens.trivia.append((COMMENT, start, end))
            elif group in _TRIVIA:
                tokens.trivia.append((_TRIVIA[group], start, end))
            elif value == notation.terminator:
                after = self.skip(text, end)
                head = None if notation.arrowless else self.head(text, after)
                if head or self._ends_block(text, after):
                    tokens.add(END, value, span)
                    if head:
                        return end, head
                else:
                    resume = self._inner_terminator(source, text, span, after, tokens)
            elif value == notation.arrows[0] in CLEAR_ARROWS and _follows_a_rule(kinds, tokens.values):
                _add_second_arrow(tokens, value, span, text)
            elif group == "mark" and value in REPEATS and kinds and kinds[-1] in _NO_OPERAND:
                tokens.add(SYMBOL, value, span)
            else:
                tokens.add(*self._classify(group or "", value), span)
        _keep_last_backslash(text, tokens)
        return len(text), None

    def _ends_block(self, text: str, position: int) -> bool:
        """Whether nothing follows, or only the rule's action."""
        token = self._token.match(text, position) if self.notation.actions else None
        if token and token.lastgroup == "action":
            position = self.skip(text, token.end())
        return position == len(text)

    @staticmethod
    def _leads(text: str, start: int, tokens: Tokens) -> bool:
        """Whether a bar is a rule's first, or opens a line after one that ends with a bar."""
        if not tokens.kinds:
            return False
        previous, end = tokens.kinds[-1], tokens.spans[-1][1]
        if any(kind == LAYOUT and at >= end for kind, at, _ in tokens.trivia[-3:]):
            return False
        opens_line = text.rfind("\n", end, start) >= 0
        ended_line = len(tokens.kinds) > 2 and "\n" not in text[tokens.spans[-2][1] : end]
        return previous == ARROW or (previous == BAR and opens_line and ended_line)

    def _inner_terminator(
        self, source: str, text: str, span: tuple[int, int], after: int, tokens: Tokens
    ) -> int:
        """A terminator after which the rule goes on. Gives the offset to read on from."""
        mark = self.notation.terminator
        if arrow := self.arrow_at(text, after):
            tokens.trivia.append((LAYOUT, *span))
            tokens.add(BAR, source[arrow[0] : arrow[1]], arrow)
            return arrow[1]
        if not self.notation.ebnf:
            tokens.add(SYMBOL, mark, span)
        elif text[after] in ("|", mark):
            tokens.trivia.append((LAYOUT, *span))
        else:
            tokens.add(
                ERROR, f"Expected a new rule after this {as_code(mark)}. As a terminal it needs quotes", span
            )
        return 0

    def _classify(self, group: str, value: str) -> tuple[str, str]:
        if group == "quoted":
            if len(value) == 2:
                return EMPTY, value
            quote, text = value[0], value[1:-1]
            escaped = self.notation.escapes and len(text) > 1
            return SYMBOL, Quoted(text.replace("\\" + quote, quote) if escaped else text, value)
        if group == "unclosed":
            return ERROR, f"Expected a closing quote for this {as_code(value[0])} before the end of the line"
        if group == "range":
            return SYMBOL, character_range(value[1], value[-2], value)
        if group == "requoted":
            return SYMBOL, Quoted(value[1:-1], value)
        if group == "suffix":
            return self.notation.affixes[f"x{value}"], value
        if group == "prefix":
            return PREFIXES[self.notation.affixes[f"{value}x"]], value
        if group in ("pattern", "raw", "code"):
            return SYMBOL, Pattern(value)
        if group == "escaped":
            return SYMBOL, Quoted(value[1::2], value)
        if group == "styled":
            return SYMBOL, latex.symbol(value)
        return value[-1] if group == "mark" else _KINDS.get(group, SYMBOL), value

    def reads_whole(self, name: str) -> bool:
        """Whether a rule's name is read as one symbol where it is used."""
        word = name.lower()
        if word in ALWAYS_EMPTY or word in EMPTY_WORDS or word in self.notation.empty:
            return False
        match = self._token.match(masked(name))
        return bool(match and match.end() == len(name) and match.lastgroup in ("word", "angle"))


def _follows_a_rule(kinds: list[str], values: list[str]) -> bool:
    """As the second arrow of `S -> A b, A -> a` does."""
    return values[-2:-1] in ([","], [";"]) and kinds[-1] == SYMBOL


def _add_second_arrow(tokens: Tokens, arrow: str, span: tuple[int, int], text: str) -> None:
    name, mark = tokens.values[-1], tokens.values[-2]
    # A mark that follows the last rule too is a terminator.
    if _is_a_list_of_rules(tokens) and not text[span[1] :].partition("\n")[0].rstrip().endswith(mark):
        tokens.trivia.append((JOINT, *tokens.spans[-2]))
        tokens.replace(len(tokens.kinds) - 2, len(tokens.kinds), NAME, name, tokens.spans[-1])
        tokens.add(ARROW, arrow, span)
    else:
        tokens.add(ERROR, f"Expected a new line before the rule for {as_code(name)}", span)


def _is_a_list_of_rules(tokens: Tokens) -> bool:
    """Whether the comma before a second head is set as in a sentence, and stands in no brackets."""
    if len(tokens.kinds) < 5 or tokens.kinds[0] != NAME or tokens.kinds[-2] != SYMBOL:
        return False
    (_, last_end), comma, (name_start, _) = tokens.spans[-3:]
    is_punctuation = last_end == comma[0] and comma[1] < name_start
    is_name = type(tokens.values[-1]) is str and bool(re.fullmatch(patterns.NAME, tokens.values[-1]))
    depth = sum(map(tokens.values.count, OPENERS)) - sum(map(tokens.values.count, CLOSERS))
    return is_punctuation and is_name and not depth


def _keep_last_backslash(text: str, tokens: Tokens) -> None:
    """With no line to join on, it is a terminal."""
    if tokens.trivia:
        kind, start, end = tokens.trivia[-1]
        if kind == LAYOUT and text[start:end] == "\\" and start >= (tokens.spans or [(0, 0)])[-1][1]:
            tokens.add(SYMBOL, "\\", tokens.trivia.pop()[1:])


# Compiling one takes 10 ms, and choosing a reading tries up to 60.
@lru_cache(maxsize=256)
def lexer_for(notation: Notation) -> Lexer:
    return Lexer(notation)
