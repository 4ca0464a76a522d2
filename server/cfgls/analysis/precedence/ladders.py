"""Precedence and associativity, read off a grammar that has one rule for each level.

E -> E + T | T,  T -> F ^ T | F        `^` binds tighter than `+`, and groups from the right.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from cfgls.analysis.lexical.token_rules import token_regex
from cfgls.analysis.precedence.levels import Kind, Level, LevelReader, Operator
from cfgls.grammar.bnf import Grammar, memoized
from cfgls.grammar.wording import listed, listed_code

# Loosest first.
Ladder: TypeAlias = tuple[Level, ...]

_UNARY = ("prefix", "postfix")
# What is said of one operator, and of several.
_PHRASES: dict[Kind, tuple[str, str]] = {
    "left": ("is left associative", "are left associative"),
    "right": ("is right associative", "are right associative"),
    "none": ("is non-associative", "are non-associative"),
    "open": ("repeats, with associativity left open", "repeat, with associativity left open"),
    "both": ("is ambiguous: it groups either way", "are ambiguous: they group either way"),
    "prefix": ("is a prefix operator", "are prefix operators"),
    "postfix": ("is a postfix operator", "are postfix operators"),
}


@memoized
def _reader(grammar: Grammar) -> LevelReader:
    return LevelReader(grammar)


@memoized
def operator_levels(grammar: Grammar) -> Sequence[Ladder]:
    """Each chain of levels that has an infix operator, the longest first."""
    reader = _reader(grammar)
    levels = {
        name: level
        for name in grammar.rules
        if (level := reader.level(name)) and not _is_token(grammar, level)
    }
    tighter = {name: next((s for s in reader.below(name) if s in levels), None) for name in levels}
    inner = set(tighter.values())
    ladders = []
    for name in levels:
        ladder: dict[str, Level] = {}
        current = None if name in inner else name
        while current is not None and current not in ladder:
            ladder[current] = levels[current]
            current = tighter[current]
        if any(_is_telling(op) for level in ladder.values() for op in level.operators):
            ladders.append(tuple(ladder.values()))
    return sorted(ladders, key=len, reverse=True)


def _is_token(grammar: Grammar, level: Level) -> bool:
    """The digits in `N -> N D | D` are no postfix operators."""
    associates = any(operator.kind in ("left", "right", "open", "both") for operator in level.operators)
    spelt = any(
        grammar.text(op.text).isalnum() or op.text in grammar.patterns or op.kind == "none"
        for op in level.operators
    )
    return not associates and spelt and token_regex(grammar, level.rule) is not None


def _is_telling(operator: Operator) -> bool:
    """An infix operator, but for a word that cannot repeat: any phrase of three words looks like that."""
    is_word = any(character.isalpha() for character in operator.text)
    return operator.kind not in _UNARY and not (operator.kind == "none" and is_word)


def ladder_of(grammar: Grammar, rule: str) -> Ladder | None:
    """A ladder in which the rule is a level."""
    # Most rules are no level, which is known without reading all the others.
    if rule not in grammar.rules or _reader(grammar).level(rule) is None:
        return None
    ladders = operator_levels(grammar)
    return next((ladder for ladder in ladders if any(level.rule == rule for level in ladder)), None)


def describe(ladder: Ladder) -> list[str]:
    """Sentences on the order of the levels, and on each kind of operator."""
    ladder = _ranks(ladder)
    operators = [op for level in reversed(ladder) for op in level.operators]
    # With several levels, the first sentence says which operators are unary.
    sentences = _kinds(op for op in operators if len(ladder) == 1 or op.kind not in _UNARY)
    if len(ladder) > 1:
        tightest, *others = (_named(level) for level in reversed(ladder))
        verb = "binds" if len(ladder[-1].operators) == 1 else "bind"
        sentences.insert(0, ", then ".join([f"{tightest} {verb} tightest", *others]) + ".")
    return sentences


def describe_rule(grammar: Grammar, rule: str) -> list[str]:
    """Sentences on one rule's operators and the levels beside it. There are none if it is no level."""
    ladder = ladder_of(grammar, rule)
    if ladder is None:
        return []
    index = [level.rule for level in ladder].index(rule)
    sentences = _kinds(ladder[index].operators)
    index, ladder = len(_ranks(ladder[: index + 1])) - 1, _ranks(ladder)
    neighbours = [f"tighter than {_named(level)}" for level in ladder[:index][-1:]]
    neighbours += [f"looser than {_named(level)}" for level in ladder[index + 1 : index + 2]]
    if neighbours:
        sentences.append(f"Precedence level {index + 1} of {len(ladder)}: {', '.join(neighbours)}.")
    return sentences


def _ranks(ladder: Ladder) -> Ladder:
    """Adjacent levels of prefix operators count as one: these can only apply in the order written."""
    ranks: list[Level] = []
    for level in ladder:
        if ranks and all(op.kind == "prefix" for op in (*ranks[-1].operators, *level.operators)):
            ranks[-1] = Level(ranks[-1].rule, ranks[-1].operators + level.operators)
        else:
            ranks.append(level)
    return tuple(ranks)


def _kinds(operators: Iterable[Operator]) -> list[str]:
    texts: dict[Kind, list[str]] = {}
    for text, kind in operators:
        texts.setdefault(kind, []).append(text)
    return [f"{listed_code(own, len(own))} {_PHRASES[kind][len(own) > 1]}." for kind, own in texts.items()]


def _named(level: Level) -> str:
    """A sign can be at two levels, so unary ones say what they are."""
    groups: dict[str, list[str]] = {"": [], "prefix ": [], "postfix ": []}
    for text, kind in level.operators:
        groups[f"{kind} " if kind in _UNARY else ""].append(text)
    return listed([fixity + listed_code(texts, len(texts)) for fixity, texts in groups.items() if texts])
