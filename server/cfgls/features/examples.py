"""Sentences as text that the user can paste into their parser."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.lexical.character_classes import regexes
from cfgls.analysis.sentences.generating import shortest_sentences
from cfgls.checks.finding import Finding
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.wording import as_code
from cfgls.parsers.engine import Unrunnable
from cfgls.parsers.parser import Parser
from cfgls.parsers.regex_texts import matching
from cfgls.parsers.stopping import stoppable

# A lexer or a conflict can rule out most sentences. So many are tried for each text that is wanted.
_SENTENCES_PER_TEXT = 20
_LONGEST_SHOWN = 300


class Examples(NamedTuple):
    sentences: list[tuple[str, ...]]
    texts: list[str]
    # The grammar has no other sentence for which a text was found.
    is_all: bool


def example_texts(parser: Parser, count: int, budget: Budget) -> Examples:
    """The shortest. Raises `Unrunnable` if there is no parser to write them for."""
    try:
        return stoppable(_examples, [parser], count, budget=budget)
    except OutOfBudget:
        return Examples([], [], False)


def texts_for(parser: Parser, sentences: Sequence[Sequence[str]], budget: Budget) -> list[str | None]:
    """For witnesses, which a conflict may make the parser reject. None where no text was found."""
    try:
        return stoppable(_texts, [parser], sentences, budget=budget)
    except (OutOfBudget, Unrunnable):
        return [None] * len(sentences)


def with_texts(parser: Parser, findings: list[Finding], budget: Budget) -> list[Finding]:
    """For a tool that has a lexer: each finding's witness also as text."""
    witnesses = [finding.witness for finding in findings if finding.witness is not None]
    if not witnesses:
        return findings
    texts = dict(zip(witnesses, texts_for(parser, witnesses, budget), strict=True))
    return [
        finding._replace(note=f"{finding.note}\nA text to try: {as_code(text)}")
        if finding.witness is not None and (text := texts[finding.witness]) and len(text) <= _LONGEST_SHOWN
        else finding
        for finding in findings
    ]


def _examples(parser: Parser, count: int, budget: Budget) -> Examples:
    if parser.build.absence:
        raise Unrunnable(f"no text can be tried, since {parser.build.absence}")
    # It ends before it is stopped, and so keeps what it has.
    budget, examples = budget.share(0.9), dict[str, tuple[str, ...]]()
    sentences, is_all = shortest_sentences(
        parser.document.grammar, count * _SENTENCES_PER_TEXT, budget.share(0.3)
    )
    for sentence in sentences:
        if len(examples) == count or budget.spent():
            is_all = False
            break
        if (text := _text(parser, sentence, Budget(1))) is not None:
            examples.setdefault(text, sentence)
    return Examples(list(examples.values()), list(examples), is_all)


def _texts(parser: Parser, sentences: Sequence[Sequence[str]], budget: Budget) -> list[str | None]:
    return [
        None if parser.build.absence else _text(parser, sentence, budget, may_be_lost=True)
        for sentence in sentences
    ]


def _text(parser: Parser, sentence: Sequence[str], budget: Budget, may_be_lost: bool = False) -> str | None:
    grammar = parser.document.grammar
    if not parser.build.engines:
        return _unlexed(grammar, sentence)
    for engine in parser.build.engines:
        text = engine.text_of(sentence, grammar.start, Random(0))
        if text is not None and engine.run(text, grammar.start, budget).is_whole:
            return text
    return text if may_be_lost else None


def _unlexed(grammar: Grammar, sentence: Sequence[str]) -> str | None:
    """Where there is no lexer: each terminal's own text, and for a pattern one that it matches."""
    patterns, words = regexes(grammar), []
    for terminal in sentence:
        if terminal not in grammar.patterns:
            words.append(grammar.text(terminal))
        elif terminal in patterns and (texts := matching(patterns[terminal].pattern)):
            words.append(texts[0])
        else:
            return None
    return ("" if grammar.vocabulary.is_scannerless else " ").join(words)
