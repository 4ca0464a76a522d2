"""Building an ATN, the transition network that ANTLR's simulators walk.

Each part is built from its end backwards, so no state stands between one element and the next.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, TypeAlias

from antlr4.atn import ATNState as states
from antlr4.atn.ATN import ATN
from antlr4.atn.ATNType import ATNType
from antlr4.atn.Transition import EpsilonTransition, RuleTransition

from cfgls.parsers.antlr.source import Alternative, Element

# The runtime has no type annotations.
State: TypeAlias = Any
# Builds one alternative that leads to a state, and gives its first state.
Branch: TypeAlias = Callable[[State], State]


class Network(ABC):
    def __init__(self, kind: ATNType, most_tokens: int, names: Iterable[str]) -> None:
        self.atn = ATN(kind, most_tokens)
        self.indexes = {name: index for index, name in enumerate(names)}
        self.atn.ruleToStartState, self.atn.ruleToStopState = [], []
        # The rule that is being built.
        self.rule_index = 0
        for index in self.indexes.values():
            self.rule_index = index
            start, stop = self.state(states.RuleStartState), self.state(states.RuleStopState)
            start.stopState = stop
            self.atn.ruleToStartState.append(start)
            self.atn.ruleToStopState.append(stop)

    @abstractmethod
    def atom(self, element: Element, then: State) -> State:
        """Any element but a block."""

    def state(self, kind: type = states.BasicState) -> State:
        state = kind()
        state.ruleIndex = self.rule_index
        self.atn.addState(state)
        return state

    def before(self, transition: Any) -> State:
        state = self.state()
        state.addTransition(transition)
        return state

    def define(self, name: str, body: Branch) -> None:
        self.rule_index = index = self.indexes[name]
        self.atn.ruleToStartState[index].addTransition(
            EpsilonTransition(body(self.atn.ruleToStopState[index]))
        )

    def call(self, name: str, then: State, precedence: int = 0) -> State:
        index = self.indexes[name]
        return self.before(RuleTransition(self.atn.ruleToStartState[index], index, precedence, then))

    def sequence(self, elements: Sequence[Element], then: State) -> State:
        for element in reversed(elements):
            then = self.element(element, then)
        return then

    def element(self, element: Element, then: State) -> State:
        if element.kind != "block":
            return self.atom(element, then)
        return self.block(self.branches(element.alternatives), then, element.operator, element.is_greedy)

    def branches(self, alternatives: Sequence[Alternative]) -> list[Branch]:
        return [partial(self.sequence, alternative.elements) for alternative in alternatives]

    def block(
        self, branches: Sequence[Branch], then: State, operator: str = "", is_greedy: bool = True
    ) -> State:
        if not operator and len(branches) == 1:
            return branches[0](then)
        kinds = {"*": states.StarBlockStartState, "+": states.PlusBlockStartState}
        start, end = (
            self.state(kinds.get(operator, states.BasicBlockStartState)),
            self.state(states.BlockEndState),
        )
        start.endState, end.startState = end, start
        self.choice(start, [branch(end) for branch in branches])
        if operator in ("", "?"):
            if operator:
                start.addTransition(EpsilonTransition(end), -1 if is_greedy else 0)
                start.nonGreedy = not is_greedy
                self.choice(start, [])
            end.addTransition(EpsilonTransition(then))
            return start
        loop = self.state(states.StarLoopEntryState if operator == "*" else states.PlusLoopbackState)
        loop.nonGreedy = not is_greedy
        self.choice(loop, [start, then] if is_greedy else [then, start])
        end.addTransition(EpsilonTransition(loop))
        return loop if operator == "*" else start

    def choice(self, state: State, targets: Sequence[State]) -> None:
        """An earlier target is preferred."""
        for target in targets:
            state.addTransition(EpsilonTransition(target))
        if len(state.transitions) > 1 and state.decision < 0:
            self.atn.defineDecisionState(state)
