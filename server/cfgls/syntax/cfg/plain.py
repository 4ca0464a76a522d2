"""A quick way through the one-line rules of which large grammars consist.

    NP -> Det "old" N | Name        Words and quoted words with spaces between, and nothing else.

Such a word means the same wherever it stands, so the lexer is asked about each only once.
"""

from __future__ import annotations

import re
from functools import lru_cache

from cfgls.grammar.symbols import Path
from cfgls.syntax.blocks import Statement
from cfgls.syntax.cfg.lexer import Lexer
from cfgls.syntax.cfg.patterns import PLAIN_HEAD
from cfgls.syntax.tokens import ARROW, BAR, NAME, SYMBOL

_WORD = r"""[A-Za-z]\w*+|"[A-Za-z0-9][\w']*+\""""
_RULE = rf"{PLAIN_HEAD}(?: ++(?:{_WORD}|\|))+"
_PART = re.compile(r"\S+")
# The memory is emptied at this many words, since a server meets ever more.
_MOST_WORDS = 200_000
# Each place in a plain block is found from its start, which would be slow in a long one.
_LONGEST = 2000


class PlainReader:
    def __init__(self, lexer: Lexer) -> None:
        self.lexer = lexer
        comment = r"(?:#[^\r\n]*+)?" * ("#" in lexer.notation.comments)
        self._block = re.compile(rf"({_RULE}) *(?:\r?\n *{comment})*", re.ASCII)
        # None for a word that is no plain symbol, such as `epsilon`.
        self._symbols: dict[str, str | None] = {}

    def statement(self, text: str) -> Statement | None:
        """None for any other block."""
        if len(text) > _LONGEST or not (block := self._block.fullmatch(text)):
            return None
        name, _, *words = block[1].split()
        known, alternatives, items = self._symbols, [], list[str]()
        for word in words:
            if word == "|" and items:
                alternatives.append(tuple(items))
                items = []
            elif symbol := known[word] if word in known else self._learn(word):
                items.append(symbol)
            else:
                return None
        return Statement(name, (*alternatives, tuple(items))) if items else None

    def _learn(self, word: str) -> str | None:
        if len(self._symbols) >= _MOST_WORDS:
            self._symbols = {}
        if word[0] != '"':
            symbol = word if self.lexer.reads_whole(word) else None
        else:
            tokens = self.lexer.tokenize(f"S -> {word}")
            symbol = tokens.values[2] if tokens.kinds == [NAME, ARROW, SYMBOL] else None
        self._symbols[word] = symbol
        return symbol


def span_in(text: str, path: Path, length: int) -> tuple[int, int]:
    line = text.partition("\n")[0]
    _, _, rest = line.partition(">")
    *_, rest = rest.split("|", path[0])
    words = [word.span() for word in _PART.finditer(rest.partition("|")[0])]
    words = words[path[1] : path[1] + length] if len(path) > 1 else words
    return words[0][0] + len(line) - len(rest), words[-1][1] + len(line) - len(rest)


@lru_cache(maxsize=4)
def plain_reader(lexer: Lexer) -> PlainReader | None:
    """None for a notation in which neighbouring words can belong together, or a bar is none."""
    notation = lexer.notation
    has_phrases = notation.compact or notation.spaced_names or notation.latex or notation.arrowless
    if has_phrases or notation.labels or notation.leading_weights:
        return None
    return (
        PlainReader(lexer)
        if lexer.tokenize("S -> a | b").kinds == [NAME, ARROW, SYMBOL, BAR, SYMBOL]
        else None
    )
