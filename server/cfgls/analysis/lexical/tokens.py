"""A typed sentence as tokens, and the terminals that a token can be.

E -> E + id | id        `id+id` is `id`, `+`, `id`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from json import dumps
from typing import NamedTuple

from cfgls.analysis.lexical.character_classes import regexes
from cfgls.analysis.sets import bits, members
from cfgls.grammar.bnf import Grammar, Production, memoized
from cfgls.grammar.symbols import EPSILON, spelling

# With more words than this a grammar has a lexicon, and an unknown word is not a row of shorter ones.
_LEXICON = 100
_SPACE = re.compile(r"\s*")
_PIECE = re.compile(r"\w+|.")


class _Cost(NamedTuple):
    """Ways to split a sentence are compared by these, in this order."""

    unknown_characters: int = 0
    patterns_over_spaces: int = 0
    tokens: int = 1


def terminal_mask(grammar: Grammar, token: str) -> int:
    """A token can be several terminals: `e` is both 'e' and [a-z]."""
    mask = sum(bits(grammar)[terminal] for terminal in _literals(grammar).get(token, ()))
    # A terminal given by its spelling is meant as that terminal alone.
    if mask and (
        (token in grammar.patterns and not grammar.is_of_characters) or grammar.vocabulary.reserves_keywords
    ):
        return mask
    for terminal, regex in regexes(grammar).items():
        if regex.fullmatch(token):
            mask |= bits(grammar)[terminal]
    return mask


def terminals_for(grammar: Grammar, token: str) -> list[str]:
    return list(members(grammar, terminal_mask(grammar, token)))


def located(sentence: str, tokens: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Each token of `tokenize` with its offset. One that was added at the end has that of the end."""
    position = 0
    for token in tokens:
        start = sentence.find(token.partition(" ")[0] or token, position)
        start = len(sentence) if start < 0 else start
        yield token, start
        position = start + len(token)


def tokenize(grammar: Grammar, sentence: str) -> list[str]:
    """Split at white space, and split a word that is no terminal into as few terminals as possible."""
    if grammar.is_of_characters:
        return list(sentence)
    tokens, end = _split(grammar, sentence.strip()), grammar.vocabulary.end
    whole = (grammar.productions[index].rhs for index in grammar.rules.get(grammar.start, ()))
    return tokens + [end] * bool(end and tokens[-1:] != [end] and all(rhs[-1:] == (end,) for rhs in whole))


def _split(grammar: Grammar, sentence: str) -> list[str]:
    if sentence == EPSILON and EPSILON not in _literals(grammar):
        return []
    if all(text == " ".join(text.split()) for text in _literals(grammar)):
        sentence = " ".join(sentence.split())
    choices = dict(_choices(grammar, sentence))
    best = {len(sentence): (_Cost(tokens=0), 0)}
    for start in reversed(choices):
        totals = [
            (_Cost(*map(sum, zip(cost, best[_skip(sentence, end)][0], strict=True))), end)
            for end, cost in choices[start]
        ]
        best[start] = min(totals, key=lambda total: (total[0], -total[1]))
    tokens, start = [], 0
    while start < len(sentence):
        end = best[start][1]
        tokens.append(sentence[start:end])
        start = _skip(sentence, end)
    return tokens


@memoized
def by_characters(grammar: Grammar) -> Grammar:
    """With a terminal for each character of a string. The productions keep their indexes."""
    spelled = {
        terminal: [dumps(c, ensure_ascii=False) for c in text] for terminal, text in grammar.texts.items()
    }
    productions = (
        Production(lhs, tuple(part for s in rhs for part in spelled.get(s, [s])))
        for lhs, rhs in grammar.productions
    )
    texts = {dumps(c, ensure_ascii=False): c for text in grammar.texts.values() for c in text}
    split = Grammar(
        grammar.start,
        productions,
        helpers=grammar.helpers,
        origins=grammar.origins,
        texts=texts,
        patterns=grammar.patterns,
    )
    split.is_of_characters, split.vocabulary = True, grammar.vocabulary
    return split


def _choices(grammar: Grammar, sentence: str) -> Iterator[tuple[int, list[tuple[int, _Cost]]]]:
    """Each place where a token can start, in order, with where it can end."""
    literals = _literals(grammar)
    lengths = {len(text) for text in literals if text}
    has_lexicon = sum(len(text) > 1 and text.isalpha() for text in literals) > _LEXICON
    starts = {0}
    for word in re.finditer(r"\S+", sentence):
        pieces = {piece.start(): piece.end() for piece in _PIECE.finditer(sentence, *word.span())}
        for start in range(*word.span()):
            if start not in starts:
                continue
            ends = [
                (end, _Cost())
                for end in (start + length for length in lengths)
                if end <= len(sentence) and sentence[start:end] in literals
                if not (has_lexicon and end < len(sentence) and sentence[end - 1 : end + 1].isalpha())
            ]
            for regex in regexes(grammar).values():
                if regex.fullmatch(sentence, start, word.end()):
                    ends.append((word.end(), _Cost()))
                for limit in (word.end(), len(sentence)):
                    if (found := regex.match(sentence, start, limit)) and found.end() > start:
                        ends.append((found.end(), _Cost(patterns_over_spaces=found.end() > word.end())))
            # What is unknown stays whole, up to the next punctuation. To start inside a word is worst.
            if start in pieces:
                ends.append((pieces[start], _Cost(pieces[start] - start)))
                ends.append((word.end(), _Cost(word.end() - start)))
            else:
                ends.append((word.end(), _Cost(len(sentence) + 1)))
            starts.update(_skip(sentence, end) for end, _ in ends)
            yield start, ends


def _skip(sentence: str, position: int) -> int:
    space = _SPACE.match(sentence, position)
    return space.end() if space else position


@memoized
def _literals(grammar: Grammar) -> Mapping[str, list[str]]:
    """The terminals by their text and by their spelling."""
    literals: dict[str, list[str]] = {}
    others = {spelling(alias): [name] for alias, name in grammar.vocabulary.aliases.items()}
    for terminal in grammar.terminals:
        is_pattern = grammar.is_of_characters and terminal in grammar.patterns
        for key in {terminal, grammar.text(terminal), *others.get(terminal, ())} if not is_pattern else ():
            literals.setdefault(key, []).append(terminal)
    return literals
