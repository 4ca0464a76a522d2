"""What ANTLR's generated parser does: it walks the rules, and asks the runtime's ALL(*) at each choice."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from antlr4 import DFA, ParserATNSimulator, PredictionContextCache
from antlr4.atn.ATNConfig import ATNConfig
from antlr4.atn.ATNConfigSet import ATNConfigSet
from antlr4.atn.ATNState import ATNState
from antlr4.atn.Transition import Transition
from antlr4.PredictionContext import PredictionContextFromRuleContext

from cfgls.analysis.budget import Budget
from cfgls.parsers.antlr.network import State
from cfgls.parsers.antlr.rules import RuleNetwork
from cfgls.parsers.run import Node, Token

# The names in camel case are those that the runtime calls.


class Stuck(Exception):
    """No alternative takes the token at this index."""

    def __init__(self, index: int) -> None:
        self.index = index


class _Frame:
    """One call of a rule."""

    __slots__ = ("first", "invokingState", "node", "parentCtx", "precedence")

    def __init__(self, parent: _Frame | None, caller: int, node: Node, first: int, precedence: int) -> None:
        self.parentCtx, self.invokingState = parent, caller
        self.node, self.first, self.precedence = node, first, precedence


class Predictor(ParserATNSimulator):  # type: ignore[misc]
    """It learns from each text, so one is kept for each grammar."""

    def __init__(self, network: RuleNetwork) -> None:
        automata = [DFA(state, index) for index, state in enumerate(network.atn.decisionToState)]
        super().__init__(None, network.atn, automata, PredictionContextCache())

    def noViableAlt(self, input: Descent, *_: Any) -> Stuck:
        return Stuck(input.index)

    def computeReachSet(self, closure: Any, t: int, fullCtx: bool) -> Any:
        self.parser.budget.check()
        return super().computeReachSet(closure, t, fullCtx)

    def _ignore(self, *_: Any) -> None:
        """The runtime would tell listeners here."""

    reportAttemptingFullContext = reportContextSensitivity = reportAmbiguity = _ignore


class Descent:
    """One parse. To the runtime it is both the parser and the stream of tokens."""

    def __init__(
        self,
        network: RuleNetwork,
        predictor: Predictor,
        tokens: Sequence[Token],
        numbers: Sequence[int],
        budget: Budget,
    ) -> None:
        """The last token is the end of the input, or one that no rule takes."""
        self._network, self._predictor, self._tokens, self._numbers = network, predictor, tokens, numbers
        self.budget = budget
        self.index = 0
        # The last token that was looked at.
        self.furthest = 0
        self.events: list[tuple[str, int, int]] = []
        predictor.parser = self

    def LA(self, distance: int) -> int:
        return self._numbers[self.index]

    def consume(self) -> None:
        self.index = min(self.index + 1, len(self._numbers) - 1)
        self.furthest = max(self.furthest, self.index)

    def seek(self, index: int) -> None:
        self.index = index

    def mark(self) -> int:
        return 0

    def release(self, marker: int) -> None:
        """All tokens are kept."""

    def getPrecedence(self) -> int:
        return self._frame.precedence

    def precpred(self, context: object, precedence: int) -> bool:
        return precedence >= self._frame.precedence

    def parse(self, start: str) -> Node:
        """Raises `Stuck`."""
        network, atn = self._network, self._network.atn
        state = atn.ruleToStartState[network.indexes[start]]
        frame = self._frame = _Frame(None, -1, Node(start, []), 0, 0)
        # Where the parser stood just after the last token that it took.
        self._resumed = state, frame, 0
        while True:
            if state.stateType == ATNState.RULE_STOP:
                self._close(frame)
                if not frame.parentCtx:
                    return frame.node
                self._note_label(frame.invokingState, frame.first)
                state = atn.states[frame.invokingState].transitions[0].followState
                frame.parentCtx.node.children.append(frame.node)
                frame = self._frame = frame.parentCtx
                continue
            chosen = 0
            if len(state.transitions) > 1:
                chosen = self._predictor.adaptivePredict(self, state.decision, frame) - 1
            transition = state.transitions[chosen]
            if transition.serializationType == Transition.RULE:
                node = Node(network.names[transition.ruleIndex], [])
                frame = self._frame = _Frame(
                    frame, state.stateNumber, node, self.index, transition.precedence
                )
            elif transition.isEpsilon:
                self._pass(state, transition, frame)
            else:
                self._match(state, transition, frame)
            state = transition.target

    def _match(self, state: State, transition: Any, frame: _Frame) -> None:
        first = self.index
        if not transition.matches(self._numbers[first], 1, self._network.atn.maxTokenType):
            raise Stuck(first)
        frame.node.children.append(self._tokens[first])
        self.consume()
        self._note_label(state.stateNumber, first)
        self._resumed = transition.target, frame, self.index
        if not first & 255:
            self.budget.check()

    def _pass(self, state: State, transition: Any, frame: _Frame) -> None:
        if alternative := self._network.alternatives.get(state.stateNumber):
            if transition.serializationType == Transition.PRECEDENCE:
                if not self.precpred(frame, transition.precedence):
                    raise Stuck(self.index)
                # What the rule has so far becomes the left operand.
                self._close(frame)
                if label := alternative.elements[0].label:
                    self.events.append((label, frame.first, self.index))
                frame.node = Node(frame.node.name, [frame.node])
            frame.node.label = alternative.label
        elif code := self._network.elements.get(state.stateNumber):
            self.events.append((code.text, frame.first, self.index))

    def _close(self, frame: _Frame) -> None:
        if frame.node.label:
            self.events.append((f"#{frame.node.label}", frame.first, self.index))

    def _note_label(self, state_number: int, first: int) -> None:
        if element := self._network.elements.get(state_number):
            self.events.append((element.label, first, self.index))

    def expected(self, index: int) -> set[int]:
        """After `Stuck`: the tokens that could have stood at that index."""
        state, frame, first = self._resumed
        atn = self._network.atn
        self._frame = _Frame(None, -1, frame.node, 0, 0)
        self._predictor._input, self._predictor._startIndex = self, self.index
        starts = [ATNConfig(state, 1, PredictionContextFromRuleContext(atn, frame))]
        for at in range(first, index + 1):
            self.budget.check()
            configs, busy = ATNConfigSet(True), set[Any]()
            for config in starts:
                self._predictor.closure(config, configs, busy, False, True, False)
            moves = [(c, move) for c in configs for move in c.state.transitions if not move.isEpsilon]
            starts = [
                ATNConfig(move.target, config=config)
                for config, move in moves
                if move.matches(self._numbers[at], 1, atn.maxTokenType)
            ]
        return {number for _, move in moves for number in move.label} - {self._numbers[index]}
