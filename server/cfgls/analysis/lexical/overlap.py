"""Terminals that can match the same text. Then a proof about tokens is none about characters.

s -> "if" | [a-z]+        has one tree for each row of tokens, but two for the text `if`.
"""

from __future__ import annotations

from itertools import combinations, islice, pairwise

from cfgls.analysis.lexical.character_classes import class_ranges, is_class, is_listed, regexes
from cfgls.grammar.bnf import Grammar

# Pairs of patterns that are compared. Past that, the next pair is taken to overlap.
_MOST_PAIRS = 300


def overlapping(grammar: Grammar) -> tuple[str, str] | None:
    """Two terminals that may. With no lexer it is enough that one can start as the other does."""
    patterns = [terminal for terminal in grammar.terminals if terminal in grammar.patterns]
    texts = sorted(
        (text, terminal)
        for terminal in grammar.terminals
        if (
            text := grammar.texts.get(
                terminal,
                "" if terminal in grammar.patterns or grammar.vocabulary.declared is not None else terminal,
            )
        )
    )
    for (shorter, first), (longer, second) in pairwise(texts if grammar.vocabulary.is_scannerless else ()):
        if longer.startswith(shorter):
            return first, second
    known = regexes(grammar) if patterns else {}
    for pattern in patterns:
        others = (terminal for terminal in grammar.terminals if terminal != pattern)
        if pattern not in known or grammar.vocabulary.reserves_keywords:
            # A wildcard, or a description in words.
            return next(((pattern, other) for other in others), None)
        if found := next((terminal for text, terminal in texts if known[pattern].match(text)), None):
            return pattern, found
    for number, (first, second) in enumerate(islice(combinations(patterns, 2), _MOST_PAIRS + 1)):
        one, other = known[first], known[second]
        if number == _MOST_PAIRS or not (is_class(one) and is_class(other)):
            return first, second
        listed, rival = (one, other) if is_listed(one) else (other, one)
        if any(rival.match(chr(code)) for low, high in class_ranges(listed) for code in range(low, high + 1)):
            return first, second
    return None
