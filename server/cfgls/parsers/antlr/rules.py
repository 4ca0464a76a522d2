"""The network of a grammar's parser rules, with notes on what the generated code does at its states."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from antlr4.atn.ATNType import ATNType
from antlr4.atn.Transition import (
    AtomTransition,
    EpsilonTransition,
    PrecedencePredicateTransition,
    RuleTransition,
    SetTransition,
)
from antlr4.IntervalSet import IntervalSet

from cfgls.parsers.antlr.network import Branch, Network, State
from cfgls.parsers.antlr.operators import Form, Operators, operators_of
from cfgls.parsers.antlr.source import Alternative, Element, Source, set_members
from cfgls.parsers.antlr.token_types import TokenTypes


class RuleNetwork(Network):
    def __init__(self, source: Source, types: TokenTypes) -> None:
        self.names = [rule.name for rule in source.parser_rules]
        super().__init__(ATNType.PARSER, types.most, self.names)
        self._types = types
        # By the number of a state: the alternative that begins there, if it has a label or a left operand.
        self.alternatives: dict[int, Alternative] = {}
        # Likewise, the action, predicate or labelled element.
        self.elements: dict[int, Element] = {}
        for rule in source.parser_rules:
            self.define(rule.name, partial(self._body, operators_of(rule)))
        self._link_returns()

    def _body(self, operators: Operators, then: State) -> State:
        primaries, continuations = operators
        if continuations:
            self.atn.ruleToStartState[self.rule_index].isPrecedenceRule = True
            then = self.block([partial(self._continuation, form) for form in continuations], then, "*")
            then.isPrecedenceDecision = True
        elif not any(form.alternative.label for form in primaries):
            return self.block(self.branches([form.alternative for form in primaries]), then)
        return self.block([partial(self._primary, form) for form in primaries], then)

    def _primary(self, form: Form, then: State) -> State:
        first = self.before(EpsilonTransition(self._form(form, then)))
        self.alternatives[first.stateNumber] = form.alternative
        return first

    def _continuation(self, form: Form, then: State) -> State:
        first = self.before(PrecedencePredicateTransition(self._form(form, then), form.precedence))
        self.alternatives[first.stateNumber] = form.alternative
        return first

    def _form(self, form: Form, then: State) -> State:
        if not form.operand:
            return self.sequence(form.elements, then)
        index, precedence = form.operand
        then = self._return_state(form.elements, then)
        operand = self.atom(form.elements[index], self.sequence(form.elements[index + 1 :], then))
        operand.transitions[0].precedence = precedence
        return super().sequence(form.elements[:index], operand)

    def sequence(self, elements: Sequence[Element], then: State) -> State:
        return super().sequence(elements, self._return_state(elements, then))

    def _return_state(self, elements: Sequence[Element], then: State) -> State:
        """In ANTLR a final call returns straight to the end of its block only if no call comes before it.

        That decides when two stacks count as equal, and so where the parser gives up on a faulty text.
        """
        if elements and elements[-1].is_rule and _must_call(elements[:-1]):
            return self.before(EpsilonTransition(then))
        return then

    def branches(self, alternatives: Sequence[Alternative]) -> list[Branch]:
        """A choice of single tokens is one set, which needs no prediction."""
        tokens = set_members(alternatives)
        if len(tokens) > 1:
            return [partial(self._tokens, tokens)]
        return super().branches(alternatives)

    def element(self, element: Element, then: State) -> State:
        first = super().element(element, then)
        # A labelled block is a set, and so one state.
        if element.kind == "block" and element.label:
            self.elements[first.stateNumber] = element
        return first

    def atom(self, element: Element, then: State) -> State:
        if element.is_code:
            first = self.before(EpsilonTransition(then))
        else:
            first = self.call(element.text, then) if element.is_rule else self._tokens([element], then)
        if element.is_code or element.label:
            self.elements[first.stateNumber] = element
        return first

    def _tokens(self, elements: Sequence[Element], then: State) -> State:
        types = self._types
        numbers = sorted({types.numbers[kind] for element in elements for kind in types.matched_by(element)})
        if len(numbers) == 1:
            return self.before(AtomTransition(then, numbers[0]))
        members = IntervalSet()
        members.intervals = []
        for number in numbers:
            if members.intervals and members.intervals[-1].stop == number:
                members.intervals[-1] = range(members.intervals[-1].start, number + 1)
            else:
                members.intervals.append(range(number, number + 1))
        return self.before(SetTransition(then, members))

    def _link_returns(self) -> None:
        """Prediction without a stack goes on from the end of a rule to all that follow its uses."""
        for state in self.atn.states:
            for call in state.transitions:
                if isinstance(call, RuleTransition):
                    is_outermost = call.target.isPrecedenceRule and not call.precedence
                    back = EpsilonTransition(call.followState, call.ruleIndex if is_outermost else -1)
                    call.target.stopState.addTransition(back)


def _must_call(elements: Sequence[Element]) -> bool:
    def calls(element: Element) -> bool:
        is_required = element.kind == "block" and element.operator in ("", "+")
        return element.is_rule or (is_required and all(_must_call(e.elements) for e in element.alternatives))

    return any(map(calls, elements))
