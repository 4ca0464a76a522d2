"""The terminals of an ANTLR grammar."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from itertools import pairwise

from cfgls.analysis.lexical.character_classes import Ranges, class_ranges, is_class, merged, regexes
from cfgls.export.listing import comment, named_words, skipped_space
from cfgls.export.names import Names
from cfgls.grammar.bnf import Grammar


class Lexer:
    def __init__(self, grammar: Grammar, names: Names) -> None:
        self._names = names
        words = named_words(grammar, names)
        # Each terminal as a parser rule has it.
        self.written: dict[str, str] = {}
        # The lines before the parser rules, and those after them.
        self.declarations: list[str] = []
        self.rules = [f"{name} : {_literal(text)} ;" for text, name in words.items()]
        classes: dict[str, Ranges] = {}
        characters: dict[int, str] = {}
        undefined = []
        for terminal in grammar.terminals:
            text, regex = grammar.text(terminal), regexes(grammar).get(terminal)
            if regex is None or text in words:
                self.written[terminal] = words.get(text) or _literal(text)
                if len(text) == 1:
                    characters[ord(text)] = self.written[terminal]
            elif is_class(regex) and (ranges := class_ranges(regex)):
                classes[terminal] = ranges
            else:
                name = self.written[terminal] = names.fresh("PATTERN")
                undefined.append(name)
                self.rules.append(comment(f"{name} needs a lexer rule for {terminal}"))
        if undefined:
            self.declarations = ["", f"tokens {{ {', '.join(undefined)} }}"]
        self._add_classes(classes, characters)
        if space := skipped_space(grammar):
            self.rules.append(
                f"{names.fresh('WS')} : {_set(merged((ord(c), ord(c)) for c in space))}+ -> skip ;"
            )

    def _add_classes(self, classes: Mapping[str, Ranges], characters: Mapping[int, str]) -> None:
        """A lexer gives a character one token type, so classes are cut where they overlap anything else."""
        spans = [*(span for ranges in classes.values() for span in ranges), *((c, c) for c in characters)]
        cuts = sorted({cut for first, last in spans for cut in (first, last + 1)})
        owners: list[list[str]] = [[] for _ in cuts[1:]]
        for terminal, ranges in classes.items():
            for first, last in ranges:
                for index in range(bisect_left(cuts, first), bisect_left(cuts, last + 1)):
                    owners[index].append(terminal)
        tokens: dict[str, list[str]] = {terminal: [] for terminal in classes}
        parts: dict[tuple[str, ...], list[tuple[int, int]]] = {}
        for (first, after), terminals in zip(pairwise(cuts), owners, strict=True):
            if first in characters:
                for terminal in terminals:
                    tokens[terminal].append(characters[first])
            elif terminals:
                parts.setdefault(tuple(terminals), []).append((first, after - 1))
        for sharing, part in parts.items():
            name = self._names.fresh("CHARACTER")
            self.rules.append(f"{name} : {_set(merged(part))} ;")
            for terminal in sharing:
                tokens[terminal].append(name)
        for terminal, own in tokens.items():
            self.written[terminal] = f"( {' | '.join(own)} )" if own[1:] else own[0]


def _literal(text: str) -> str:
    return "'" + "".join(_escaped(ord(character), "'") for character in text) + "'"


def _set(ranges: Iterable[tuple[int, int]]) -> str:
    ends = (dict.fromkeys(span) for span in ranges)
    return "[" + "".join("-".join(_escaped(end, "]-") for end in span) for span in ends) + "]"


def _escaped(code: int, special: str) -> str:
    """In ASCII, because ANTLR reads a file in the platform's encoding."""
    character = chr(code)
    if character in special or character == "\\":
        return "\\" + character
    if " " <= character <= "~" or character in "\t\r\n":
        return character.encode("unicode_escape").decode()
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\u{{{code:X}}}"
