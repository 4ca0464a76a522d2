"""A regular superset of each rule's language (after Mohri and Nederhof), in which brackets still match."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.graphs import components
from cfgls.grammar.bnf import Grammar


class Bracketed(NamedTuple):
    """A pair of brackets, with a rule for what stands between them."""

    opener: str
    inside: int


# Rules are numbered. A string is a terminal.
Atom = int | str | Bracketed
# An alternative and a position in it.
Slot = tuple[int, int]


def brackets(grammar: Grammar) -> dict[str, str]:
    """Opening terminals with their closing ones, such that every production is well nested."""
    users: dict[str, list[int]] = {terminal: [] for terminal in grammar.terminals}
    for index, (_, rhs) in enumerate(grammar.productions):
        for symbol in rhs:
            if symbol in users:
                users[symbol].append(index)
    pairs: dict[str, str] = {}
    # Partners occur in the same productions, equally often.
    unpaired: dict[tuple[int, ...], list[str]] = {}
    for terminal, indexes in users.items():
        openers = unpaired.setdefault(tuple(indexes), [])
        if openers:
            trial = {**pairs, openers[-1]: terminal}
            if all(_well_nested(grammar.productions[index].rhs, trial) for index in set(indexes)):
                pairs = trial
                openers.pop()
                continue
        openers.append(terminal)
    return pairs


def _well_nested(symbols: Sequence[str], pairs: dict[str, str]) -> bool:
    closers = set(pairs.values())
    due: list[str] = []
    for symbol in symbols:
        if symbol in pairs:
            due.append(pairs[symbol])
        elif symbol in closers and (not due or due.pop() != symbol):
            return False
    return not due


class Flat:
    """The grammar with each bracketed stretch made one atom. Recursion through brackets is then gone."""

    def __init__(self, grammar: Grammar) -> None:
        numbers = {name: number for number, name in enumerate(grammar.rules)}
        pairs = brackets(grammar)
        closers = set(pairs.values())
        self.alternatives: list[tuple[int, tuple[Atom, ...]]] = []
        # Each rule's alternatives, and the name of the rule that it is or stands in.
        self.rules: list[list[int]] = [[] for _ in numbers]
        self.names = list(numbers)
        for lhs, rhs in grammar.productions:
            nest: list[tuple[str, list[Atom]]] = [("", [])]
            for symbol in rhs:
                if symbol in pairs:
                    nest.append((symbol, []))
                elif symbol in closers:
                    opener, inside = nest.pop()
                    nest[-1][1].append(Bracketed(opener, len(self.rules)))
                    self.rules.append([])
                    self.names.append(lhs)
                    self._add(len(self.rules) - 1, inside)
                else:
                    nest[-1][1].append(numbers.get(symbol, symbol))
            self._add(numbers[lhs], nest[0][1])
        calls = {
            rule: [atom for index in indexes for atom in self.alternatives[index][1] if isinstance(atom, int)]
            for rule, indexes in enumerate(self.rules)
        }
        self.component = {rule: n for n, rules in enumerate(components(calls)) for rule in rules}
        # For each rule, the slots after its recursive calls.
        self.returns: list[list[Slot]] = [[] for _ in self.rules]
        for index, (rule, atoms) in enumerate(self.alternatives):
            for position, atom in enumerate(atoms):
                if isinstance(atom, int) and self.component[atom] == self.component[rule]:
                    self.returns[atom].append((index, position + 1))

    def _add(self, rule: int, atoms: list[Atom]) -> None:
        self.rules[rule].append(len(self.alternatives))
        self.alternatives.append((rule, tuple(atoms)))


class Frame(NamedTuple):
    """A call of `rule` from `caller`, to go on at `back`. `root` is the outermost slot that it is under."""

    caller: int
    back: Slot
    rule: int
    depth: int
    root: Slot


# A frame's number and a slot in it. The slot (-1, rule) is the start of a rule.
State = tuple[int, int, int]


class Move(NamedTuple):
    target: State
    # The outermost slot that reads the atom.
    root: Slot
    # The rule between the brackets, or -1 for a terminal.
    inside: int


class Approximation:
    """A finite automaton, built on demand.

    The outermost `exact` calls return to where they came from, and so do calls that leave a recursive
    component. Other calls may return to any caller in the component.
    """

    def __init__(self, flat: Flat, exact: int, budget: Budget, steps: int) -> None:
        self._flat = flat
        self._exact = exact
        self._budget = budget
        self.steps = steps
        self._frames = [Frame(-1, (-1, -1), -1, 0, (-1, -1))]
        self._numbers: dict[tuple[int, Slot], int] = {}
        self._known: dict[State, tuple[dict[str, list[Move]], bool]] = {}

    @staticmethod
    def start(rule: int) -> State:
        return 0, -1, rule

    def step(self) -> None:
        self.steps -= 1
        if self.steps % 1024 == 0:
            self._budget.check()
        if self.steps < 0:
            raise OutOfBudget

    def moves(self, state: State) -> tuple[dict[str, list[Move]], bool]:
        """The moves by terminal or opening bracket, and whether the phrase can end here."""
        if state not in self._known:
            self._known[state] = self._close(state)
        return self._known[state]

    def _close(self, state: State) -> tuple[dict[str, list[Move]], bool]:
        flat = self._flat
        moves: dict[str, list[Move]] = {}
        final = False
        work, seen = [state], {state}
        while work:
            self.step()
            number, index, position = work.pop()
            frame = self._frames[number]
            following: list[State] = []
            if index < 0:
                following = [(number, alternative, 0) for alternative in flat.rules[position]]
            elif position == len(flat.alternatives[index][1]):
                rule = flat.alternatives[index][0]
                final |= not number
                if frame.depth >= self._exact:
                    following = [(number, *slot) for slot in flat.returns[rule]]
                if rule == frame.rule:
                    following.append((frame.caller, *frame.back))
            else:
                rule, atoms = flat.alternatives[index]
                atom = atoms[position]
                root = frame.root if number else (index, position)
                if not isinstance(atom, int):
                    label, inside = (atom, -1) if isinstance(atom, str) else atom
                    moves.setdefault(label, []).append(Move((number, index, position + 1), root, inside))
                elif frame.depth >= self._exact and flat.component[atom] == flat.component[rule]:
                    following = [(number, -1, atom)]
                else:
                    call = Frame(number, (index, position + 1), atom, frame.depth + 1, root)
                    callee = self._numbers.setdefault(call[:2], len(self._frames))
                    if callee == len(self._frames):
                        self._frames.append(call)
                    following = [(callee, -1, atom)]
            for successor in following:
                if successor not in seen:
                    seen.add(successor)
                    work.append(successor)
        return moves, final
