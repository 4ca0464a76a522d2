"""A block's text to tokens, in a given notation."""

from __future__ import annotations

import re
from functools import cached_property, lru_cache
from typing import NamedTuple

from cfgls.grammar.symbols import Pattern, Quoted
from cfgls.syntax.cfg import patterns
from cfgls.syntax.cfg.notation import ALWAYS_EMPTY, BLOCK_COMMENTS, CLEAR_ARROWS, EMPTY_WORDS, Notation
from cfgls.syntax.cfg.patterns import REST_OF_LINE, SPACE, any_of, masked

# A kind is one character, so that a block's kinds form a string. EBNF's marks are their own kinds.
NAME, ARROW, BAR, SYMBOL, EMPTY, WEIGHT, END, ERROR = "NABSEWTX"
COMMENT, LAYOUT = "CL"
OPENERS, CLOSERS = "([{", ")]}"
_BEFORE_ALTERNATIVE = ARROW + BAR + OPENERS
_AFTER_ALTERNATIVE = BAR + END + WEIGHT + CLOSERS


class Tokens:
    """Parallel lists, which take far less time and memory than an object a token."""

    __slots__ = ("kinds", "spans", "trivia", "values")

    def __init__(self) -> None:
        self.kinds: list[str] = []
        # A symbol as the grammar holds it, or an error's message.
        self.values: list[str] = []
        self.spans: list[tuple[int, int]] = []
        # Comments, and marks that are only layout: (kind, start, end).
        self.trivia: list[tuple[str, int, int]] = []

    def add(self, kind: str, value: str, span: tuple[int, int]) -> None:
        self.kinds.append(kind)
        self.values.append(value)
        self.spans.append(span)


class Head(NamedTuple):
    name: tuple[int, int]
    arrow: tuple[int, int]


class Lexer:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.arrows = frozenset((*notation.arrows, *CLEAR_ARROWS))
        self.block_comment = patterns.block_comment(notation.comments)
        self.line_comment = f"(?!-->|%[ \\t]*start\\b|%[a-z])(?:{self._markers(notation.comments)})"
        self.trailing_comment = self._comment_pattern()
        self._head = re.compile(
            rf"(?:{SPACE}|{self.block_comment})*+{patterns.NUMBERING}({patterns.NAME}){SPACE}*+({patterns.ARROW})"
        )
        self._token = re.compile(self._token_pattern())

    @staticmethod
    def _markers(markers: frozenset[str]) -> str:
        return any_of(markers - BLOCK_COMMENTS.keys()) + "|(?:#|//|--)[ \\t]*cfgls:"

    def _comment_pattern(self) -> str:
        # In a file of bare terminals, a marker with no text after it is one of them.
        text_follows = "" if self.notation.ebnf else rf"(?!{SPACE}*(?:[\r\n|]|\Z))"
        trailing = self._markers(self.notation.trailing_comments)
        apart = "" if self.notation.ebnf else r"(?<![^\s;'\"|>→=:])"
        return rf"{apart}(?!-->)(?:{trailing}){text_follows}{REST_OF_LINE}|{self.block_comment}"

    def _token_pattern(self) -> str:
        notation = self.notation
        primes = f"[{patterns.PRIMES}]*" if notation.primes else "[′″]*"
        if notation.compact:
            word = rf"(?i:epsilon|lambda|empty|eps(?![a-z]))|id|num|[A-Z]{primes}|\w"
        else:
            joined = rf"(?:(?!->)[{re.escape(notation.joiners)}]+\w+)*+" if notation.joiners else ""
            apostrophe = r"(?:(?<=[a-z])'[a-z]+(?![\w']))?" if notation.primes else ""
            closed = ">*" if ">" in notation.joiners else ""
            word = rf"\d+\.\d+|(?:[#@$%\\](?=[^\W\d])(?<!\w.))?\w++{joined}{closed}{apostrophe}{primes}"
        angle = patterns.ANGLE_NAME if notation.angles else r"(?<!\w)<\w[\w-]*>"
        whole_weight = (
            r"|\[[01]\]|\([01]\)|(?<=\w):[01]|(?<=\s)(?<![|>=:→] )[01]?\.\d+" if notation.weights else ""
        )
        marks = r"\-=<>!&/%^~:@#$" + ("" if notation.ebnf else "+*?")
        # A run stops before a comment or an angle name.
        run = rf"[{marks}](?:(?!/\*|<\w[^<>|\n]*>)[{marks}])*|\.\.+"
        bars = r"(?<=\s)(?<!\n)\|[|=]=?(?=[ \t]+[^\s|])"
        if notation.names:
            boundary = "′″" + patterns.PRIMES * notation.primes
            boundary += "" if notation.compact else rf"\w{re.escape(notation.joiners)}"
            word = f"(?:{any_of(map(masked, notation.names))})(?![{boundary}])|{word}"
        parts = {
            "line": rf"(?:\A|\n){SPACE}*+(?:(?P<full>{self.line_comment}){REST_OF_LINE}"
            rf"|(?P<again>>?(?:{any_of(notation.arrows)})))",
            "comment": self.trailing_comment,
            "bar": r"\|" if notation.ebnf or notation.compact else rf"(?!{bars})\|",
            "weight": rf"(?:{patterns.WEIGHT}{whole_weight})(?={SPACE}*(?:[|;.#\r\n]|//|--|/\*|\Z))",
            "word": word,
            "range": patterns.RANGE if notation.quotes else "(?!)",
            "quoted": patterns.QUOTED if notation.quotes else "(?!)",
            "unclosed": f"[{patterns.QUOTE_MARKS}]{REST_OF_LINE}" if notation.quotes else "(?!)",
            "angle": rf"(?:{angle}){primes}",
            "pattern": patterns.CHARACTER_CLASS
            + (r"|\[[^\w\s\]'\"<(\[]+\]|(?:(?<=[=|,(] )|(?<=\())\? [^?\n]+ \?" if notation.ebnf else "")
            + r"|(?<![^\s(])/(?![\s|=/*])(?:\\.|\[[^\]\n]*+\]|[^\s/\\])++/[a-z]?(?![^\s)*+?;|])",
            "layout": rf"\\(?={SPACE}*(?:[\r\n]|\Z))" + ("|," if notation.commas else ""),
            "mark": r"[()\[\]{}]|(?:(?<=\S):)?[?*+]" if notation.ebnf else "(?!)",
            "other": r"\\e|%empty|\.\.\.|\S" if notation.compact else rf"{bars}|{run}|\S",
        }
        return "|".join(f"(?P<{name}>{pattern})" for name, pattern in parts.items())

    @cached_property
    def gap(self) -> re.Pattern[str]:
        """White space and comments."""
        line = rf"(?:\A|[\r\n]){SPACE}*+{self.line_comment}{REST_OF_LINE}"
        return re.compile(rf"(?:{line}|{self.trailing_comment}|[\s\ufeff])*+")

    @cached_property
    def _lone_name(self) -> re.Pattern[str]:
        return re.compile(rf"(?:{SPACE}|{self.block_comment})*+({patterns.NAME})(?!\S)")

    def head(self, text: str, position: int = 0) -> Head | None:
        """A name and an arrow on one line of masked text."""
        match = self._head.match(text, position)
        return Head(match.span(1), match.span(2)) if match and match[2] in self.arrows else None

    def split_head(self, text: str, position: int = 0) -> Head | None:
        """A name whose arrow comes on a later line, or after a comment."""
        name = self._lone_name.match(text, position)
        arrow = name and self.arrow_at(text, self.skip(text, name.end()))
        return Head(name.span(1), arrow) if name and arrow else None

    def arrow_at(self, text: str, position: int) -> tuple[int, int] | None:
        """The file's own arrow. CFGAnalyzer's files may put a priority mark, `>`, before it."""
        arrow = position + text.startswith(">", position)
        found = [a for a in self.notation.arrows if text.startswith(a, arrow)]
        return (position, arrow + max(map(len, found))) if found else None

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
                self._comments(text, position, head.name[0], tokens)
                tokens.add(NAME, source[head.name[0] : head.name[1]], head.name)
                self._comments(text, head.name[1], head.arrow[0], tokens)
                tokens.add(ARROW, source[head.arrow[0] : head.arrow[1]], head.arrow)
                position = head.arrow[1]
            position, head = self._body(source, text, position, tokens)
            if not head:
                self._find_empty(tokens)
                return tokens

    def _comments(self, text: str, start: int, end: int, tokens: Tokens) -> None:
        if end - start > 1:
            for match in self._token.finditer(text, start, end):
                if match["full"] or match["comment"]:
                    tokens.trivia.append((COMMENT, max(match.start("full"), match.start()), match.end()))

    def _body(self, source: str, text: str, position: int, tokens: Tokens) -> tuple[int, Head | None]:
        """Read to the end of the block, or to another rule that starts on the same line."""
        kinds, notation = tokens.kinds, self.notation
        resume, leading_bar = 0, notation.leading_bar
        for match in self._token.finditer(text, position):
            group = match.lastgroup
            span = start, end = match.span()
            value = source[start:end]
            if start < resume and group != "comment" and not match["full"]:
                continue
            if group == "word":
                tokens.add(SYMBOL, value, span)
            elif group == "bar":
                if leading_bar and kinds[-1:] == [ARROW]:
                    leading_bar = False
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
                    tokens.add(ERROR, f"Expected {closer} to close this comment", (start, start + 2))
                tokens.trivia.append((COMMENT, start, end))
            elif group == "layout":
                tokens.trivia.append((LAYOUT, start, end))
            elif value == notation.terminator:
                after = self.skip(text, end)
                head = self.head(text, after)
                if head or after == len(text):
                    tokens.add(END, value, span)
                    if head:
                        return end, head
                elif arrow := self.arrow_at(text, after):
                    tokens.trivia.append((LAYOUT, start, end))
                    tokens.add(BAR, source[arrow[0] : arrow[1]], arrow)
                    resume = arrow[1]
                elif not notation.ebnf:
                    tokens.add(SYMBOL, value, span)
                elif text[after] in ("|", value):
                    tokens.trivia.append((LAYOUT, start, end))
                else:
                    tokens.add(
                        ERROR, f"Expected a new rule after this {value}. As a terminal it needs quotes", span
                    )
            elif value == notation.arrows[0] in CLEAR_ARROWS and tokens.values[-2:-1] in ([","], [";"]):
                tokens.add(ERROR, f"Expected a new line before the rule for {tokens.values[-1]}", span)
            else:
                tokens.add(*_classify(group, value), span)
        if (
            tokens.trivia
            and (last := tokens.trivia[-1])[1] >= (tokens.spans or [(0, 0)])[-1][1]
            and text[last[1]] == "\\"
        ):
            # With no line to join on, it is a terminal.
            tokens.add(SYMBOL, "\\", tokens.trivia.pop()[1:])
        return len(text), None

    def _find_empty(self, tokens: Tokens) -> None:
        kinds, names = tokens.kinds, self.notation.names
        for index, value in enumerate(tokens.values):
            if len(value) > 9 or kinds[index] != SYMBOL or value in names:
                continue
            word = value.lower()
            if word in ALWAYS_EMPTY or (
                word in self.notation.empty
                and kinds[index - 1] in _BEFORE_ALTERNATIVE
                and (index + 1 == len(kinds) or kinds[index + 1] in _AFTER_ALTERNATIVE)
            ):
                kinds[index] = EMPTY

    def reads_whole(self, name: str) -> bool:
        """Whether a rule's name is read as one symbol where it is used."""
        if name.lower() in ALWAYS_EMPTY or name.lower() in EMPTY_WORDS:
            return False
        match = self._token.match(masked(name))
        return bool(match and match.end() == len(name) and match.lastgroup in ("word", "angle"))


def _classify(group: str | None, value: str) -> tuple[str, str]:
    if group == "quoted":
        if len(value) == 2:
            return EMPTY, value
        quote = value[0]
        text = value[1:-1] if len(value) == 3 else value[1:-1].replace("\\" + quote, quote)
        return SYMBOL, Quoted(text, value)
    if group == "unclosed":
        return ERROR, f"Expected a closing quote for this {value[0]} before the end of the line"
    if group == "range":
        low, high = (re.escape(end) for end in (value[1], value[-2]))
        return SYMBOL, Pattern(f"[{low}-{high}]")
    if group == "pattern":
        return SYMBOL, Pattern(value)
    if group == "mark":
        return value[-1], value
    return WEIGHT if group == "weight" else SYMBOL, value


@lru_cache(maxsize=16)
def lexer_for(notation: Notation) -> Lexer:
    return Lexer(notation)
