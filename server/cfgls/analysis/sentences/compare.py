"""Look for a sentence that only one of two grammars derives.

    S -> a S | ε  and  S -> a a S | ε        differ first in `a`.

Equivalence is undecidable. So all sentences are compared up to some length, and random ones beyond it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import cycle, islice
from math import inf
from random import Random
from typing import Literal, NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.sentences.earley import derives
from cfgls.analysis.sentences.generating import Sentences
from cfgls.analysis.sentences.word_graphs import MAX_LENGTH, WordGraph
from cfgls.analysis.sets import masks_fit
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar, Production

# How far past the shortest sentence an infinite language is listed, unless the caller says.
_DEPTH = 20
# Marks a terminal's text, which could otherwise be a rule's name.
_TEXT = "\0"


class Comparison(NamedTuple):
    # In the terminals of the grammar that derives it. None if no difference was found.
    sentence: tuple[str, ...] | None = None
    only_in: Literal["old", "new"] | None = None
    # Every sentence up to this length agrees.
    checked_length: int = -1
    # The languages are proved equal: both are finite and were listed, or the rules are the same.
    complete: bool = False
    # How many different longer sentences of one grammar were tried on the other.
    sampled: int = 0
    # No shorter sentence tells the grammars apart.
    shortest: bool = False


def compare(
    old: Grammar, new: Grammar, budget: Budget, *, max_length: int | None = None, samples: int = 1000
) -> Comparison:
    """Terminals match by their text. When the budget ends, the result says how far the work got."""
    search = _Search(old, new)
    with suppress(OutOfBudget):
        search.run(budget, max_length, samples)
    return search.result


class _Search:
    def __init__(self, old: Grammar, new: Grammar) -> None:
        self.originals = (old, new)
        self.result = Comparison()

    def run(self, budget: Budget, max_length: int | None, samples: int) -> None:
        old, new = (_useful_by_text(grammar, budget) for grammar in self.originals)
        if set(old.productions) == set(new.productions) and (old.start == new.start or not old.productions):
            self.result = Comparison(
                checked_length=_DEPTH if max_length is None else max_length, complete=True
            )
            return
        alphabet = _representatives((old, new), budget)
        sides = [Sentences(_over(grammar, alphabet), budget) for grammar in (old, new)]
        with suppress(OutOfBudget):
            self._list(sides, budget.share(0.6) if samples else budget, max_length)
        if (
            self.result.sentence is None
            and not self.result.complete
            and all(masks_fit(s.grammar) for s in sides)
        ):
            budget.progress("trying longer sentences")
            self._sample(sides, budget, samples)

    def _list(self, sides: Sequence[Sentences], budget: Budget, max_length: int | None) -> None:
        longest = max(side.longest(budget) for side in sides)
        if max_length is None:
            enough = longest if longest < inf else min(side.shortest for side in sides) + _DEPTH
            max_length = int(min(enough, MAX_LENGTH))
        words = WordGraph(budget)
        lists = [side.by_length(words, budget) for side in sides]
        for length, old, new in zip(range(max_length + 1), *lists, strict=False):
            if old != new:
                sentence, in_old = words.difference(old, new)
                self._found(sentence, 0 if in_old else 1)
                return
            self.result = Comparison(checked_length=length, complete=length >= longest)
            if self.result.complete:
                return
            budget.progress(f"all sentences of length {length} agree")

    def _sample(self, sides: Sequence[Sentences], budget: Budget, samples: int) -> None:
        random = Random(0)
        grammars = [side.grammar for side in sides]
        targets = [_targets(grammars[side], grammars[1 - side], random) for side in (0, 1)]
        live = [side for side in (0, 1) if grammars[side].productions]
        checked = self.result.checked_length
        seen: set[tuple[str, ...]] = set()
        stretch = 0
        for side in islice(cycle(live), 5 * samples):
            budget.check()
            if self.result.sampled >= samples or self.result.shortest:
                return
            extra = random.randint(0, checked + 3 + stretch)
            sentence = sides[side].sample(next(targets[side]), extra, random, budget)
            known = self.result.sentence
            if sentence is None or (known is not None and len(sentence) >= len(known)):
                continue
            if len(sentence) <= checked or sentence in seen:
                stretch = min(stretch + 1, _DEPTH)
                continue
            seen.add(sentence)
            agrees = derives(grammars[1 - side], sentence, budget)
            self.result = self.result._replace(sampled=len(seen))
            if not agrees:
                self._found(sentence, side)

    def _found(self, sentence: tuple[str, ...], side: int) -> None:
        grammar = self.originals[side]
        spelled = {_TEXT + grammar.text(terminal): terminal for terminal in reversed(grammar.terminals)}
        self.result = self.result._replace(
            sentence=tuple(spelled[text] for text in sentence),
            only_in="new" if side else "old",
            shortest=len(sentence) == self.result.checked_length + 1,
        )


def _useful_by_text(grammar: Grammar, budget: Budget) -> Grammar:
    """The distinct productions that take part in a sentence, each terminal replaced by its text."""
    budget.check()
    texts = {terminal: _TEXT + grammar.text(terminal) for terminal in grammar.terminals}
    productions: dict[Production, None] = {}
    for lhs, rhs in trim(grammar).grammar.productions:
        budget.check()
        productions[Production(lhs, tuple([texts.get(symbol, symbol) for symbol in rhs]))] = None
    return Grammar(grammar.start, productions)


def _representatives(grammars: Sequence[Grammar], budget: Budget) -> set[str]:
    """One of each class of terminals that can replace each other anywhere, as the nouns of a lexicon can."""
    holes: dict[str, set[tuple[int, int]]] = {}
    # Prefixes and suffixes are numbered, so that a long production costs only its length.
    numbers: dict[tuple[int, str], int] = {}
    for side, grammar in enumerate(grammars):
        for lhs, rhs in grammar.productions:
            budget.check()
            before = [numbers.setdefault((-1 - side, lhs), len(numbers))]
            for symbol in rhs[:-1]:
                before.append(numbers.setdefault((before[-1], symbol), len(numbers)))
            after = -1
            for symbol in reversed(rhs):
                prefix = before.pop()
                if symbol not in grammar.rules:
                    holes.setdefault(symbol, set()).add((prefix, after))
                after = numbers.setdefault((after, symbol), len(numbers))
    return set({frozenset(own): terminal for terminal, own in reversed(holes.items())}.values())


def _over(grammar: Grammar, alphabet: set[str]) -> Grammar:
    """The productions with no other terminals. Each of the rest has a twin among them."""
    symbols = alphabet.union(grammar.rules)
    return Grammar(grammar.start, (p for p in grammar.productions if symbols.issuperset(p.rhs)))


def _targets(grammar: Grammar, other: Grammar, random: Random) -> Iterator[int]:
    """Productions to build samples around, in rounds. A difference must use one that `other` lacks."""
    shared = set(other.productions) if grammar.start == other.start else set()
    indexes = range(len(grammar.productions))
    targets = [i for i in indexes if grammar.productions[i] not in shared] or list(indexes)
    while True:
        random.shuffle(targets)
        yield from targets
