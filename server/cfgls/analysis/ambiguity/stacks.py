"""Two LR parsers that part at a conflict and then read the same input.

    E + E • + E        One reduces and one shifts. After the last E, both can have the stack `E`.

If their stacks become equal, the grammar is ambiguous. If they run out of configurations first, the
conflict is harmless. With the stacks cut to their top states there are finitely many configurations: running
out still clears the conflict, but equal stacks no longer prove anything.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from cfgls.analysis.ambiguity.forks import Fork, Tables
from cfgls.analysis.budget import Budget

LEFT, RIGHT = 0, 1
# Both parsers take a symbol: over at least one terminal, or over none.
SHIFT, SKIP = 2, 3

Stack: TypeAlias = tuple[int, ...]
# The states that may lie under a stack. They are told apart only when a reduction needs it.
Floor: TypeAlias = frozenset[int]
# The moves so far, last first: a side and the production it reduced, or SHIFT or SKIP and the state entered.
Trail: TypeAlias = "tuple[Trail, int, int] | None"
# The two stacks, their floors, and whether the floors are one and the same state.
Pair: TypeAlias = tuple[Stack, Stack, Floor, Floor, bool]
# A bit for each side that has done reducing and waits to shift;
# how many top symbols both took together, or -1 once either has reduced since;
# and a side with a production that it must not reduce next.
Turn: TypeAlias = "tuple[int, int, tuple[int, int] | None]"

_APART: Turn = (0, -1, None)
_ANY_TOKEN = -1
# What one state on a stack, or one symbol still needed, adds to a configuration's rank.
_UNIT = 4


class Meeting(NamedTuple):
    """The stack that both parsers reached, and how."""

    stack: Stack
    trail: Trail


class Search:
    """A best-first search from one fork, which can be paused. `depth` cuts the stacks."""

    def __init__(self, tables: Tables, fork: Fork, depth: int | None = None) -> None:
        self.tables = tables
        self.fork = fork
        self.depth = depth
        # The configurations made so far.
        self.size = 0
        self._seen: dict[tuple[Pair, Turn], int] = {}
        self._heap: list[tuple[int, int, int, Pair, Turn, int, Trail]] = []
        self._meetings: list[Meeting] = []
        self._seeds = list(fork.places)

    @property
    def exhausted(self) -> bool:
        return not (self._heap or self._meetings or self._seeds)

    def run(self, steps: int, budget: Budget) -> Meeting | None:
        """Go on for about this many configurations, or to the next meeting."""
        stop, poll = self.size + steps, self.size
        while not self._meetings and self.size < stop:
            if self.size >= poll:
                poll = self.size + 500
                budget.check()
            self.size += 1
            if self._seeds:
                self._seed(*self._seeds.pop())
            elif self._heap:
                self._expand(*heappop(self._heap)[2:])
            else:
                break
        return self._meetings.pop(0) if self._meetings else None

    def _seed(self, state: int, tokens: int) -> None:
        production, rival = self.fork.production, self.fork.rival
        floor = self.tables.predecessors[state]
        trail: Trail = (None, LEFT, production)
        for cost, pair in self._reduce(((state,), (state,), floor, floor, True), LEFT, production):
            if rival is None:
                self._add(cost, pair, (1 << RIGHT, -1, None), tokens, trail)
                continue
            for more, both in self._reduce(pair, RIGHT, rival):
                self._add(cost + more, both, _APART, tokens, (trail, RIGHT, rival))

    def _expand(self, cost: int, pair: Pair, turn: Turn, tokens: int, trail: Trail) -> None:
        tables = self.tables
        left, right = pair[0], pair[1]
        waiting, joint, ban = turn
        if joint >= 0 and not waiting:
            for symbol, target in tables.skips[left[-1]]:
                if symbol in tables.moves[right[-1]]:
                    self._take(cost + _UNIT, pair, symbol, joint, tokens, (trail, SKIP, target))
        # One side moves at a time. Any choice is complete; the one that lags is likeliest to meet the other.
        if waiting:
            side = RIGHT if waiting == 1 << LEFT else LEFT
        elif len(left) != len(right):
            side = LEFT if len(left) > len(right) else RIGHT
        else:
            side = LEFT if tables.level[left[-1]] <= tables.level[right[-1]] else RIGHT
        state = right[-1] if side else left[-1]
        kept = ban if ban and ban[0] != side else None
        for production, lookahead in tables.reductions[state].items():
            if not lookahead & tokens or ban == (side, production):
                continue
            # If both reduced the same handle over symbols taken together, they could as well have
            # taken its nonterminal. Leaving that out is what lets the search end.
            shared = not waiting and len(tables.productions[production].rhs) <= joint
            after = (waiting, -1, (1 - side, production) if shared else kept)
            for more, reduced in self._reduce(pair, side, production):
                self._add(cost + more, reduced, after, tokens & lookahead, (trail, side, production))
        tokens &= tables.starts[state]
        if tokens and not waiting:
            self._add(cost, pair, (1 << side, joint, kept), tokens, trail)
        elif tokens:
            others = tables.moves[right[-1]]
            for symbol, target in tables.moves[left[-1]].items():
                if symbol in others and tables.first[symbol] & tokens:
                    price = cost + _UNIT + tables.surcharge[symbol]
                    self._take(price, pair, symbol, max(joint, 0), _ANY_TOKEN, (trail, SHIFT, target))

    def _take(self, cost: int, pair: Pair, symbol: str, joint: int, tokens: int, trail: Trail) -> None:
        left, right, floor, other_floor, tied = pair
        moves, reach = self.tables.moves, self.tables.reach
        one, other = moves[left[-1]][symbol], moves[right[-1]][symbol]
        turn = (0, min(joint + 1, reach[one], reach[other]), None)
        self._add(cost, ((*left, one), (*right, other), floor, other_floor, tied), turn, tokens, trail)

    def _reduce(self, pair: Pair, side: int, production: int) -> Iterator[tuple[int, Pair]]:
        """The results of one side's reduction, each with the cost of the left context that it assumes."""
        tables = self.tables
        lhs, rhs = tables.productions[production]
        left, right, floor, other_floor, tied = pair
        if side:
            left, right, floor, other_floor = right, left, other_floor, floor
        missing = max(0, len(rhs) - len(left))
        for prefix, ground in tables.extensions(floor, missing) if missing else [((), floor)]:
            rest = (prefix + left)[: missing + len(left) - len(rhs)]
            other = prefix + right if tied else right
            for target, under in (
                [(tables.moves[rest[-1]][lhs], ground)] if rest else tables.gotos(ground, lhs)
            ):
                own, beside = (*rest, target), under if tied else other_floor
                reduced = (other, own, beside, under, tied) if side else (own, other, under, beside, tied)
                yield missing * _UNIT, reduced

    def _add(self, cost: int, pair: Pair, turn: Turn, tokens: int, trail: Trail) -> None:
        tables, depth = self.tables, self.depth
        left, right, floor, other_floor, _ = pair
        # Tall stacks count for more, so that the size bounds memory.
        self.size += 1 + (len(left) + len(right)) // 32
        if depth and (len(left) > depth or len(right) > depth):
            if len(left) > depth:
                left, floor = left[-depth:], frozenset((left[-depth - 1],))
            if len(right) > depth:
                right, other_floor = right[-depth:], frozenset((right[-depth - 1],))
            pair = (left, right, floor, other_floor, False)
        one, other = left[-1], right[-1]
        # Cut stacks that are equal only in what both took together may still differ further down.
        equal = left == right and (not depth or turn[1] < tables.reach[one])
        if equal or (depth and one == other == tables.accept):
            self._meetings.append(Meeting(left, trail))
            return
        tokens &= tables.expected[one] & tables.expected[other]
        if not tokens:
            return
        key = (pair, turn)
        seen = self._seen.get(key, 0)
        if tokens & ~seen:
            self._seen[key] = seen | tokens
            rank = cost + _UNIT * (len(left) + len(right) + tables.need[one] + tables.need[other])
            heappush(self._heap, (rank, -self.size, cost, pair, turn, tokens & ~seen, trail))
