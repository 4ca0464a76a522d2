"""Finite automata over a grammar's symbols: minimal ones, and those of rules that do not embed themselves.

L -> x | L , x        and        L -> x | x , L        have the same minimal automaton.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from cfgls.analysis.graphs import components, reachable
from cfgls.grammar.bnf import Grammar

L = TypeVar("L", bound=Hashable)
# Subsets can be exponentially many. A ladder of operators needs a handful.
_MOST_STATES = 500


class State(NamedTuple, Generic[L]):
    """Of a deterministic automaton, which is a list of states with the start first."""

    moves: dict[L, int]
    is_final: bool


def equal_states(states: Sequence[State[L]]) -> list[int]:
    """For each state, the first one that accepts the same (Moore's algorithm)."""
    first = [0] * len(states)
    while True:
        seen: dict[Hashable, int] = {}
        finer = [
            seen.setdefault((is_final, frozenset((label, first[to]) for label, to in moves.items())), index)
            for index, (moves, is_final) in enumerate(states)
        ]
        if finer == first:
            return first
        first = finer


def automata_of(grammar: Grammar) -> dict[str, list[State[str]]] | None:
    """For each rule. None unless the rules of each recursion all recur at the left end, or all at the right.

    The construction is Nederhof's (2000), with a minimal automaton in the place of each rule below.
    """
    bodies = {name: [grammar.productions[i].rhs for i in own] for name, own in grammar.rules.items()}
    found = {terminal: [State({terminal: 1}, False), State[str]({}, True)] for terminal in grammar.terminals}
    for members in components({name: set().union(*own) for name, own in bodies.items()}):
        own = [(name, rhs) for name in members for rhs in bodies[name]]
        at_right = all(symbol in found for _, rhs in own for symbol in rhs[:-1])
        if not at_right and not all(symbol in found for _, rhs in own for symbol in rhs[1:]):
            return None
        # A state for each member, and one more: the end of all at the right, or their start at the left.
        nfa = _Nfa(len(members) + 1)
        states, extra = {name: index for index, name in enumerate(members)}, len(members)
        for name, rhs in own:
            other = states.get(rhs[-1 if at_right else 0], extra) if rhs else extra
            parts = [found[symbol] for symbol in rhs if symbol not in states]
            nfa.link(*((states[name], other) if at_right else (other, states[name])), parts)
        for name, state in states.items():
            if not (automaton := nfa.determinized(*((state, extra) if at_right else (extra, state)))):
                return None
            found[name] = automaton
    return found


class _Nfa:
    def __init__(self, count: int) -> None:
        self.silent: dict[int, list[int]] = {state: [] for state in range(count)}
        self.moves: dict[int, dict[str, int]] = {}

    def link(self, source: int, target: int, parts: Iterable[list[State[str]]]) -> None:
        ends = [source]
        for part in parts:
            offset = len(self.silent)
            for end in ends:
                self.silent[end].append(offset)
            for index, state in enumerate(part, offset):
                self.silent[index] = []
                self.moves[index] = {label: to + offset for label, to in state.moves.items()}
            ends = [index for index, state in enumerate(part, offset) if state.is_final]
        for end in ends:
            self.silent[end].append(target)

    def determinized(self, start: int, final: int) -> list[State[str]] | None:
        subsets = [frozenset(reachable(self.silent, [start]))]
        numbers, states = {subsets[0]: 0}, []
        for subset in subsets:
            targets: dict[str, list[int]] = {}
            for state in subset:
                for label, to in self.moves.get(state, {}).items():
                    targets.setdefault(label, []).append(to)
            moves = {}
            for label, found in targets.items():
                closed = frozenset(reachable(self.silent, found))
                moves[label] = numbers.setdefault(closed, len(subsets))
                subsets += [closed] * (moves[label] == len(subsets))
            states.append(State(moves, final in subset))
            if len(subsets) > _MOST_STATES:
                return None
        first = equal_states(states)
        kept = {old: new for new, old in enumerate(dict.fromkeys(first))}
        return [
            State({label: kept[first[to]] for label, to in states[old].moves.items()}, states[old].is_final)
            for old in kept
        ]


def accepts_all(automaton: Sequence[State[str]], grammar: Grammar, rule: str) -> bool:
    """Whether an automaton accepts every phrase of a rule. Unlike that of two grammars, this is decidable."""
    stuck = len(automaton)
    # For each symbol and state, where its phrases lead.
    leads: dict[str, list[set[int]]] = {name: [set() for _ in range(stuck + 1)] for name in grammar.rules}
    for terminal in grammar.terminals:
        leads[terminal] = [*({state.moves.get(terminal, stuck)} for state in automaton), {stuck}]
    is_growing = True
    while is_growing:
        is_growing = False
        for lhs, rhs in reversed(grammar.productions):
            for start, known in enumerate(leads[lhs]):
                ends = {start}
                for symbol in rhs:
                    ends = set().union(*(leads[symbol][state] for state in ends))
                is_growing |= not ends <= known
                known |= ends
    return all(end != stuck and automaton[end].is_final for end in leads[rule][0])
