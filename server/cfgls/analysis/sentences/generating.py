"""A grammar's sentences: all those of each length, and random ones.

S -> a S b | c        `c`, then `a c b`, then `a a c b b`
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import inf
from random import Random
from typing import TypeAlias

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.graphs import components
from cfgls.analysis.sentences.word_graphs import EMPTY_SENTENCE, MAX_LENGTH, NOTHING, WordGraph
from cfgls.analysis.shortest import (
    contexts,
    lengths,
    occurrences,
    shortest_productions,
    shortest_sentence,
)
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar

# A symbol, or the number of a pair: the first symbol of a sequence, and the rest.
_Node: TypeAlias = str | int
# A sample is given up past this many derivation steps: shortest sentences can be exponentially long.
_MAX_STEPS = 20_000


class Sentences:
    """For a grammar with no useless rules."""

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self.grammar = grammar
        budget.check()
        self._lengths = lengths(grammar)
        budget.check()
        self._contexts = contexts(grammar)

    @property
    def shortest(self) -> float:
        return self._lengths.get(self.grammar.start, inf)

    def longest(self, budget: Budget) -> float:
        """The length of a longest sentence: `inf` for an infinite language, 0 for an empty one."""
        grammar = self.grammar
        bodies = {name: [grammar.productions[i].rhs for i in own] for name, own in grammar.rules.items()}
        longest = dict.fromkeys(grammar.terminals, 1)
        for component in components({name: set().union(*own) for name, own in bodies.items()}):
            budget.check()
            # Each production as (symbols of this component, the most tokens from the other symbols).
            shapes = [
                (sum(s not in longest for s in rhs), sum(longest.get(s, 0) for s in rhs))
                for name in component
                for rhs in bodies[name]
            ]
            most = max(tokens for _, tokens in shapes)
            if any(inner and (tokens or (inner > 1 and most)) for inner, tokens in shapes):
                return inf
            longest.update(dict.fromkeys(component, most))
        return longest.get(grammar.start, 0)

    def by_length(self, words: WordGraph, budget: Budget) -> Iterator[int]:
        """The set of sentences of length 0, then 1, up to `MAX_LENGTH`."""
        pairs, includes, context = self._binarize(budget)
        sets: dict[_Node, list[int]] = {}
        plan = []
        # Nodes that include each other have the same sentences, so cycles need no iteration.
        for component in components(includes):
            budget.check()
            node = component[0]
            own = [EMPTY_SENTENCE if any(map(self._is_nullable_symbol, component)) else NOTHING]
            if isinstance(node, str) and node not in self.grammar.rules:
                own.append(words.single(node))
            elif isinstance(node, int) and len(includes[node]) == 2:
                own[0] = EMPTY_SENTENCE
            included = [sets[other] for member in component for other in includes[member] if other in sets]
            sets.update(dict.fromkeys(component, own))
            plan.append((context[node], own, included, [pairs[n] for n in component if isinstance(n, int)]))
        # A node is needed only as far as its context leaves room. Those with less room come first.
        plan.sort(key=lambda step: -step[0])
        for total in range(MAX_LENGTH + 1):
            for around, own, included, splits in plan:
                length = total - around
                if length < len(own):
                    continue
                budget.check()
                parts = [other[length] for other in included if other[length]]
                for head, tail in splits:
                    left, right = sets[head], sets[tail]
                    parts += [
                        words.concatenate(left[k], right[length - k])
                        for k in range(max(1, length - len(right) + 1), min(length, len(left)))
                        if left[k] and right[length - k]
                    ]
                own.append(words.union(parts))
            yield sets[self.grammar.start][total] if sets else NOTHING

    def _is_nullable_symbol(self, node: _Node) -> bool:
        return isinstance(node, str) and not self._lengths[node]

    def _binarize(
        self, budget: Budget
    ) -> tuple[list[tuple[str, _Node]], dict[_Node, list[_Node]], dict[_Node, int]]:
        """The pairs; for each node those whose sentences it includes; and each node's shortest context."""
        pairs: dict[tuple[str, _Node], int] = {}
        includes: dict[_Node, list[_Node]] = {symbol: [] for symbol in self._lengths}
        context: dict[_Node, int] = {name: around.length for name, around in self._contexts.items()}
        for lhs, rhs in self.grammar.productions:
            budget.check()
            if not rhs:
                continue
            whole = context[lhs] + sum(self._lengths[symbol] for symbol in rhs)
            for symbol in rhs:
                context[symbol] = min(context.get(symbol, whole), whole - self._lengths[symbol])
            tail: _Node = rhs[-1]
            length = self._lengths[rhs[-1]]
            for head in reversed(rhs[:-1]):
                pair = pairs.setdefault((head, tail), len(pairs))
                head_length = self._lengths[head]
                includes[pair] = [node for node, other in ((head, length), (tail, head_length)) if not other]
                tail, length = pair, length + head_length
                context[pair] = min(context.get(pair, whole), whole - length)
            includes[lhs].append(tail)
        return list(pairs), includes, context

    def sample(self, production: int, extra: int, random: Random, budget: Budget) -> tuple[str, ...] | None:
        """A sentence that uses the production, with about `extra` more tokens than the shortest such."""
        rules, productions, length = self.grammar.rules, self.grammar.productions, self._lengths
        uses, shortest = occurrences(self.grammar), shortest_productions(self.grammar)
        name, form = productions[production]
        detours = random.randint(0, extra // 2)
        # Climb to the start symbol: at random for a while, then by the shortest way.
        while name != self.grammar.start or (detours and uses[name] and random.random() < 0.7):
            index, position = random.choice(uses[name]) if detours else self._contexts[name][1:]
            name, rhs = productions[index]
            form = (*rhs[:position], *form, *rhs[position + 1 :])
            if detours:
                detours -= 1
                extra -= len(rhs) - 1
            budget.check()
            if len(form) > _MAX_STEPS:
                return None
        # Symbols are expanded in random order, or the first one would use up all the extra tokens.
        top: list[list[object]] = [[symbol] for symbol in form]
        pending = list(top)
        free_steps = 8 * extra
        for step in range(_MAX_STEPS):
            if not step & 255:
                budget.check()
            if not pending:
                return _leaves(top)
            chosen = int(random.random() * len(pending))
            pending[chosen], pending[-1] = pending[-1], pending[chosen]
            cell = pending.pop()
            symbol = str(cell[0])
            if symbol not in rules:
                continue
            rhs = productions[shortest[symbol]].rhs
            if extra > 0 and free_steps > 0:
                free_steps -= 1
                rhs = productions[random.choice(rules[symbol])].rhs
                extra -= sum([length[s] for s in rhs]) - length[symbol]
            children: list[list[object]] = [[s] for s in rhs]
            cell[:] = children
            pending += children
        return None


def shortest_sentences(whole: Grammar, count: int, budget: Budget) -> tuple[list[tuple[str, ...]], bool]:
    """Up to so many, shortest first, and whether those are all that the grammar has."""
    grammar, found = trim(whole).grammar, list[tuple[str, ...]]()
    if not grammar.productions:
        return [], True
    try:
        sentences, words = Sentences(grammar, budget), WordGraph(budget)
        longest = sentences.longest(budget)
        for length, node in enumerate(sentences.by_length(words, budget)):
            found += islice(words.sentences(node), count + 1 - len(found))
            if len(found) > count or length >= longest:
                return found[:count], len(found) <= count
            if len(found) == count:
                break
    except OutOfBudget:
        pass
    return found or [*filter(None, [shortest_sentence(grammar, grammar.start)])][:count], False


def _leaves(nested: object) -> tuple[str, ...]:
    leaves, stack = [], [nested]
    while stack:
        cell = stack.pop()
        if isinstance(cell, list):
            stack += reversed(cell)
        else:
            leaves.append(str(cell))
    return tuple(leaves)
