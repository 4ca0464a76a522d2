"""From tokens to a text: what is common to the tools that have a lexer."""

from __future__ import annotations

import string
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from random import Random
from typing import NamedTuple, TypeVar

T = TypeVar("T")
# How many texts are drawn for one kind of token.
TRIES = 16
# The characters to take from a set, the most readable first.
PLAIN_FIRST = f"{string.ascii_lowercase}1234567890{string.ascii_uppercase}_ \n{string.punctuation}\t\r"
_SEPARATORS = (" ", "", "\n")


class Variation(NamedTuple):
    """The choices in making a text for a pattern. Attempt 0 takes the first and the fewest of all."""

    random: Random
    attempt: int

    def pick(self, choices: Sequence[T]) -> T:
        return self.random.choice(choices) if self.attempt else choices[0]

    def times(self, least: int, most: int | None) -> int:
        more = self.random.randint(0, min(2, self.attempt // 2))
        return least + more if most is None else min(most, least + more)


def ranked(texts: Iterable[str], is_read_alone: Callable[[str], bool]) -> list[str]:
    """The others stay, since a lexer with modes or contexts may take them in their place."""
    return sorted(dict.fromkeys(texts), key=lambda text: (not is_read_alone(text), not text))


def joined(candidates: Sequence[Sequence[str]], reads_as: Callable[[str, int], bool]) -> str | None:
    """One text for each token, put together. `reads_as` says if a text is that many of the first tokens."""
    if not all(candidates):
        return None
    for separator in _SEPARATORS[:2]:
        text = separator.join(texts[0] for texts in candidates)
        if reads_as(text, len(candidates)):
            return text
    text = ""
    for count, texts in enumerate(candidates, 1):
        longer = (text + gap + lexeme for lexeme, gap in product(texts, _SEPARATORS if text else [""]))
        found = next((each for each in longer if reads_as(each, count)), None)
        if found is None:
            return None
        text = found
    return text
