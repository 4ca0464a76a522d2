"""The tokens of a block, as every format gives them."""

from __future__ import annotations

# A kind is one character, so that a block's kinds form a string. EBNF's marks are their own kinds.
NAME, ARROW, BAR, SYMBOL, EMPTY, WEIGHT, END, ERROR = "NABSEWTX"
# `{2,3}` after an item, and `5 *` before one.
COUNT, TIMES = "KM"
OPENERS, CLOSERS, REPEATS = "([{", ")]}", "?*+"
# The same said before the item, as in `*x`.
PREFIXES = {"?": "O", "*": "Z", "+": "R"}
# Trivia. Layout stands within a rule, as a leading bar does, and a frame around it, as LaTeX's `$$` does.
COMMENT, LAYOUT, FRAME, ACTION, PREC = "CLFDP"
# The comma between two rules on one line.
JOINT = "J"


class Tokens:
    """Parallel lists, which take far less time and memory than an object a token."""

    __slots__ = ("kinds", "spans", "trivia", "values")

    def __init__(self) -> None:
        self.kinds: list[str] = []
        # A symbol as the grammar holds it, or an error's message.
        self.values: list[str] = []
        self.spans: list[tuple[int, int]] = []
        # What adds nothing to the language: (kind, start, end).
        self.trivia: list[tuple[str, int, int]] = []

    def add(self, kind: str, value: str, span: tuple[int, int]) -> None:
        self.kinds.append(kind)
        self.values.append(value)
        self.spans.append(span)

    def replace(self, first: int, stop: int, kind: str, value: str, span: tuple[int, int]) -> None:
        """One token in place of those from `first` up to `stop`."""
        self.kinds[first:stop], self.values[first:stop], self.spans[first:stop] = [kind], [value], [span]
