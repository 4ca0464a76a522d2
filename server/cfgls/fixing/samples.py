"""The sentences on which a parser is tried before and after an edit. The same edit gets the same ones."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from random import Random
from typing import TypeAlias, TypeVar

from cfgls.analysis.budget import Budget
from cfgls.analysis.conflicts.causes import Causes, actions_of
from cfgls.analysis.conflicts.examples import Example, Examples
from cfgls.analysis.sentences.generating import Sentences, shortest_sentences
from cfgls.analysis.shortest import contexts, occurrences, shortest_yield
from cfgls.analysis.tables.actions import Table, lalr_table
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar

T = TypeVar("T")
Sentence: TypeAlias = tuple[str, ...]
_MOST_ALTERNATIVES, _MOST_PAIRS, _MOST_CONFLICTS, _NESTED, _ANYWHERE = 300, 300, 60, 60, 20
_LONGEST, _MOST_STACKS = 300, 200
# A grammar of up to so many productions is also tried on so many of its shortest sentences.
_SMALL, _SHORTEST, _LONGER = 100, 150, 10


def samples(whole: Grammar, changed: Collection[str], budget: Budget, with_conflicts: bool) -> list[Sentence]:
    """They cover the changed rules and their users, and both sides of the LR conflicts.

    A slow parser is tried on the first few alone, so the kinds take turns.
    """
    grammar, indexes = trim(whole)
    if not grammar.productions:
        return []
    owners = [whole.origins[index].rule for index in indexes]
    changed_productions = {index for index, rule in enumerate(owners) if rule in changed}
    users = {owners[index] for name in changed for index, _ in occurrences(grammar).get(name, ())}
    focus = [index for index, rule in enumerate(owners) if rule in changed or rule in users]
    sampler = _Sampler(grammar, focus, budget)
    kinds: list[Iterable[Sentence | None]] = [
        sampler.alternatives(),
        sampler.pairs(changed_productions),
        sampler.nested(),
        sampler.anywhere(),
    ]
    if with_conflicts and (table := lalr_table(whole, budget)):
        kinds.append(_conflict_sides(table, set(focus), budget))
        if table.conflicts:
            # Open conflicts work on each other, so that the texts which they lose follow no pattern.
            kinds.append(chain(sampler.nested(), sampler.nested()))
            if len(grammar.productions) <= _SMALL:
                shortest = shortest_sentences(whole, _SHORTEST, budget)[0]
                kinds.append(each for each in shortest if len(each) <= len(shortest[0]) + _LONGER)
    sentences = chain.from_iterable(zip_longest(*map(list, kinds)))
    return list(dict.fromkeys(each for each in sentences if each is not None and len(each) <= _LONGEST))


def _some(items: Sequence[T], most: int) -> Sequence[T]:
    return items if len(items) <= most else Random(0).sample(items, most)


class _Sampler:
    def __init__(self, grammar: Grammar, focus: Sequence[int], budget: Budget) -> None:
        self._grammar, self._focus, self._budget, self._random = grammar, focus, budget, Random(0)
        self._rules = {grammar.productions[index].lhs for index in focus}

    def _placed(self, rule: str, form: Sequence[str]) -> Sentence | None:
        """In the rule's shortest context, with a shortest phrase for each symbol."""
        self._budget.check()
        grammar = self._grammar
        while rule != grammar.start:
            index, position = contexts(grammar)[rule][1:]
            rule, rhs = grammar.productions[index]
            form = (*rhs[:position], *form, *rhs[position + 1 :])
        return shortest_yield(grammar, form, _LONGEST)

    def alternatives(self) -> Iterator[Sentence | None]:
        for index in _some(self._focus, _MOST_ALTERNATIVES):
            yield self._placed(*self._grammar.productions[index])

    def pairs(self, changed: Collection[int]) -> Iterator[Sentence | None]:
        """Each changed alternative in each place where it can stand, as `e * e` on the left of `e + e`."""
        productions = self._grammar.productions
        inner = {rule: [index for index in self._forms(rule) if index in changed] for rule in self._rules}
        slots = [
            (outer, at)
            for outer in self._focus
            for at, s in enumerate(productions[outer].rhs)
            if inner.get(s)
        ]
        triples = [
            (outer, at, index)
            for outer, at in _some(slots, _MOST_PAIRS)
            for index in inner[productions[outer].rhs[at]]
        ]
        for outer, at, index in _some(triples, _MOST_PAIRS):
            rule, rhs = productions[outer]
            yield self._placed(rule, (*rhs[:at], *productions[index].rhs, *rhs[at + 1 :]))

    def _forms(self, rule: str) -> Iterator[int]:
        """A rule's alternatives, with those of the rules that it passes on alone."""
        passed_on = [rule]
        for name in passed_on:
            for index in self._grammar.rules[name]:
                yield index
                rhs = self._grammar.productions[index].rhs
                if len(rhs) == 1 and rhs[0] in self._rules and rhs[0] not in passed_on:
                    passed_on.append(rhs[0])

    def nested(self) -> Iterator[Sentence | None]:
        """A few of the alternatives within each other. Some faults take three or four to show."""
        grammar, random = self._grammar, self._random
        for count in range(_NESTED if self._focus else 0):
            rule, form = grammar.productions[random.choice(self._focus)]
            for _ in range(2 + count % 6):
                if slots := [at for at, symbol in enumerate(form) if symbol in self._rules]:
                    at = random.choice(slots)
                    rhs = grammar.productions[random.choice(grammar.rules[form[at]])].rhs
                    form = (*form[:at], *rhs, *form[at + 1 :])
            yield self._placed(rule, form)

    def anywhere(self) -> Iterator[Sentence | None]:
        """In other contexts than the shortest, and with other rules' alternatives."""
        sentences, choices = (
            Sentences(self._grammar, self._budget),
            self._focus or range(len(self._grammar.productions)),
        )
        for count in range(_ANYWHERE):
            yield sentences.sample(self._random.choice(choices), 2 + count % 10, self._random, self._budget)


def _conflict_sides(table: Table, focus: Collection[int], budget: Budget) -> Iterator[Sentence]:
    """A sentence for each action, of the open conflicts and of those that precedence settles nearby."""
    causes, examples = Causes(table, budget), Examples(table, budget, _MOST_STACKS)
    # Each edit that is tried on a file asks for the same ones.
    known: dict[object, list[Example] | None] = table.whole.memo.setdefault(_conflict_sides, {})
    near = [conflict for conflict in [*table.conflicts, *table.settled] if conflict.production in focus]
    far = [conflict for conflict in table.conflicts if conflict.production not in focus]
    for conflicts, most in ((near, _MOST_CONFLICTS), (far, _MOST_CONFLICTS // 4)):
        sites = [
            (conflict, token) for conflict in conflicts for token in islice(causes.tokens(conflict), most)
        ]
        for conflict, token in _some(sites, most):
            if (conflict, token) not in known:
                actions = actions_of(table, conflict, token)
                known[conflict, token] = examples.for_all(conflict.state, token, actions)
            yield from (before + after for before, after in known[conflict, token] or () if after is not None)
