"""A regular superset of each rule's language (after Mohri and Nederhof), in which brackets still match.

S -> a S b | c        becomes        a* c b*
"""

from __future__ import annotations

from typing import NamedTuple

from cfgls.analysis.ambiguity.brackets import Flat, Slot
from cfgls.analysis.budget import Budget, OutOfBudget

# A frame's number and a slot in it. Frame 0 is the outermost.
State = tuple[int, int, int]
# In place of an alternative: before or after the rule that the position names, or before a set of rules.
_ENTRY, _EXIT, _START = -1, -2, -3


class Frame(NamedTuple):
    """A call of `rule`, to go on at `back`. `root` is the outermost slot that it is under."""

    back: State
    rule: int
    depth: int
    root: Slot


class Move(NamedTuple):
    target: State
    # The outermost slot that reads the atom.
    root: Slot
    # The rules that may stand between the brackets; none for a terminal.
    insides: frozenset[int]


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
        self._frames = [Frame((0, _EXIT, 0), -1, 0, (-1, -1))]
        self._numbers: dict[Frame, int] = {}
        self._starts: list[frozenset[int]] = []
        self._known: dict[State, tuple[dict[str, list[Move]], bool]] = {}
        self._start_states: dict[frozenset[int], State] = {}

    def start(self, rules: frozenset[int]) -> State:
        """The state that reads a phrase of any of the rules."""
        if rules not in self._start_states:
            self._start_states[rules] = 0, _START, len(self._starts)
            self._starts.append(rules)
        return self._start_states[rules]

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

    def _at(self, number: int, index: int, position: int) -> State:
        """The state for a slot. A rule that can only return has done so, which makes many states one."""
        rule, atoms = self._flat.alternatives[index]
        if position < len(atoms):
            return number, index, position
        frame = self._frames[number]
        if frame.depth < self._exact or not self._flat.returns[rule]:
            return frame.back
        return number, _EXIT, rule

    def _close(self, state: State) -> tuple[dict[str, list[Move]], bool]:
        flat = self._flat
        reads: dict[tuple[str, State, Slot], list[int]] = {}
        work, seen = [state], {state}
        while work:
            self.step()
            number, index, position = work.pop()
            frame = self._frames[number]
            following: list[State] = []
            if index == _START:
                following = [(0, _ENTRY, rule) for rule in self._starts[position]]
            elif index == _ENTRY:
                following = [self._at(number, alternative, 0) for alternative in flat.rules[position]]
            elif index == _EXIT:
                following = [self._at(number, *slot) for slot in flat.returns[position] if number]
                if position == frame.rule:
                    following.append(frame.back)
            else:
                rule, atoms = flat.alternatives[index]
                atom, after = atoms[position], self._at(number, index, position + 1)
                root = frame.root if number else (index, position)
                if isinstance(atom, str):
                    reads[atom, after, root] = []
                elif not isinstance(atom, int):
                    reads.setdefault((atom.opener, after, root), []).append(atom.inside)
                elif frame.depth >= self._exact and flat.component[atom] == flat.component[rule]:
                    following = [(number, _ENTRY, atom)]
                else:
                    call = Frame(after, atom, min(frame.depth + 1, self._exact), root)
                    if call not in self._numbers:
                        self._numbers[call] = len(self._frames)
                        self._frames.append(call)
                    following = [(self._numbers[call], _ENTRY, atom)]
            work += set(following) - seen
            seen.update(following)
        moves: dict[str, list[Move]] = {}
        for (label, target, root), insides in reads.items():
            moves.setdefault(label, []).append(Move(target, root, frozenset(insides)))
        return moves, self._frames[0].back in seen
