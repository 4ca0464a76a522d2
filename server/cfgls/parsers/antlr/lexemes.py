"""Texts that ANTLR's lexer reads as given tokens."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from cfgls.analysis.budget import Budget
from cfgls.parsers.antlr.characters import literal_text
from cfgls.parsers.antlr.lexer import Lexer, characters_of
from cfgls.parsers.antlr.source import Alternative, Element
from cfgls.parsers.lexemes import PLAIN_FIRST, TRIES, Variation, joined, ranked

# Past this depth of lexer rules in each other, a text is given up.
_DEEPEST = 40


class Lexemes:
    def __init__(self, lexer: Lexer) -> None:
        self._lexer = lexer
        self._known: dict[str, list[str]] = {}

    def text_of(self, kinds: Sequence[str]) -> str | None:
        def reads_as(text: str, count: int) -> bool:
            tokens, error, _ = self._lexer.lex(text, Budget(1))
            return not error and [token.kind for token in tokens] == list(kinds[:count])

        return joined([self._candidates(kind) for kind in kinds], reads_as)

    def _candidates(self, kind: str) -> list[str]:
        if kind not in self._known:
            makers, texts = self._lexer.makers(kind), []
            for attempt in range(TRIES if makers else 0):
                rule, alternative = makers[attempt % len(makers)]
                variation = Variation(Random(attempt), attempt // len(makers))
                try:
                    texts.append(
                        self._opening(rule.mode, variation) + self._sequence(alternative, variation, 0)
                    )
                except RecursionError:
                    continue
            self._known[kind] = ranked(texts, lambda text: self._is_alone(text, kind))
        return self._known[kind]

    def _is_alone(self, text: str, kind: str) -> bool:
        return [token[:2] for token in self._lexer.lex(text, Budget(1)).tokens] == [(kind, text)]

    def _opening(self, mode: str, variation: Variation) -> str:
        """A token that ends in some mode may have been begun by a rule that says `more`."""
        for rule in self._lexer.rules.values():
            for alternative in rule.alternatives if rule.mode != mode else ():
                commands = {command.name: command.argument for command in alternative.commands}
                if "more" in commands and mode in commands.values():
                    return self._sequence(alternative, variation, 0)
        return ""

    def _sequence(self, alternative: Alternative, variation: Variation, depth: int) -> str:
        if depth > _DEEPEST:
            raise RecursionError
        return "".join(self._element(element, variation, depth) for element in alternative.elements)

    def _element(self, element: Element, variation: Variation, depth: int) -> str:
        if element.is_code:
            return ""
        if element.kind == "literal":
            return literal_text(element.text)
        if element.kind == "name":
            rule = self._lexer.rules.get(element.text)
            return self._sequence(variation.pick(rule.alternatives), variation, depth + 1) if rule else ""
        if element.kind == "block":
            least = 0 if element.operator in ("?", "*") else 1
            times = variation.times(least, 1 if element.operator in ("", "?") else None)
            return "".join(
                self._sequence(variation.pick(element.alternatives), variation, depth + 1)
                for _ in range(times)
            )
        characters = characters_of(element, False)
        members = [c for c in PLAIN_FIRST if ord(c) in characters] or [
            chr(low) for low, _ in characters.ranges
        ]
        return variation.pick(members[:8] or [""])
