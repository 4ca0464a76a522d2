"""ANTLR's lexer: the longest match, then the first rule, with modes, channels and non-greedy loops."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from antlr4 import DFA, InputStream, LexerATNSimulator, PredictionContextCache
from antlr4.atn.ATNState import TokensStartState
from antlr4.atn.ATNType import ATNType
from antlr4.atn.Transition import ActionTransition, AtomTransition, EpsilonTransition, SetTransition
from antlr4.error.Errors import LexerNoViableAltException

from cfgls.analysis.budget import Budget
from cfgls.parsers.antlr.characters import Characters, between, bracketed, literal_text, union
from cfgls.parsers.antlr.network import Network, State
from cfgls.parsers.antlr.source import Alternative, Command, Element, Rule, Source
from cfgls.parsers.antlr.token_types import EOF, TokenTypes
from cfgls.parsers.run import Rejection, Token

_MAIN_CHANNEL = ("0", "DEFAULT_TOKEN_CHANNEL")


class Lexed(NamedTuple):
    # Those on the parser's channel, up to an error.
    tokens: list[Token]
    error: Rejection | None = None
    # What `more` had begun when the input ended. ANTLR makes it the text of EOF, with no error.
    rest: str = ""


class _Commands:
    """Those of one alternative, as an action that the simulator runs at the end of a token."""

    isPositionDependent = False

    def __init__(self, commands: Sequence[Command]) -> None:
        self.commands = commands

    def execute(self, lexer: Lexer) -> None:
        lexer.pending += self.commands


def characters_of(element: Element, ignores_case: bool) -> Characters:
    """For an element that matches one character."""
    if element.kind == "set":
        return bracketed(element.text, ignores_case)
    if element.kind in ("not", "any"):
        excluded = union(characters_of(member, ignores_case) for member in element.members)
        return excluded._replace(is_negated=True)
    ends = [literal_text(end.text)[0] for end in element.members or (element,)]
    return between(ends[0], ends[-1], ignores_case)


class Lexer(Network):
    def __init__(self, source: Source, types: TokenTypes) -> None:
        self.rules = {rule.name: rule for rule in types.implicit_rules() + source.lexer_rules}
        super().__init__(ATNType.LEXER, types.most, self.rules)
        self.modes, self._types = source.modes, types
        # The properties of characters that are known only roughly.
        self.rough: set[str] = set()
        self.pending: list[Command] = []
        self.atn.lexerActions = []
        self.atn.ruleToTokenType = [types.numbers.get(name, 0) for name in self.rules]
        for rule in self.rules.values():
            self._ignores_case = rule.ignores_case
            if rule.ignores_case is None:
                self._ignores_case = source.options.get("caseInsensitive") == "true"
            branches = [partial(self._alternative, alternative) for alternative in rule.alternatives]
            self.define(rule.name, partial(self.block, branches))
        self.atn.modeToStartState = [self._mode(mode) for mode in self.modes]
        automata = [DFA(start, index) for index, start in enumerate(self.atn.modeToStartState)]
        self._simulator = LexerATNSimulator(self, self.atn, automata, PredictionContextCache())

    def _mode(self, mode: str) -> State:
        start = self.state(TokensStartState)
        for rule, first in zip(self.rules.values(), self.atn.ruleToStartState, strict=True):
            if rule.mode == mode and not rule.is_fragment:
                start.addTransition(EpsilonTransition(first))
        return start

    def _alternative(self, alternative: Alternative, then: State) -> State:
        if alternative.commands:
            then = self.before(ActionTransition(then, self.rule_index, len(self.atn.lexerActions)))
            self.atn.lexerActions.append(_Commands(alternative.commands))
        return self.sequence(alternative.elements, then)

    def atom(self, element: Element, then: State) -> State:
        ignores_case = bool(self._ignores_case)
        if element.is_code:
            return then
        if element.kind == "name":
            return (
                self.before(AtomTransition(then, -1))
                if element.text == EOF
                else self.call(element.text, then)
            )
        if element.kind == "literal":
            for character in reversed(literal_text(element.text)):
                if ignores_case:
                    then = self.before(SetTransition(then, between(character, character, True)))
                else:
                    then = self.before(AtomTransition(then, ord(character)))
            return then
        characters = characters_of(element, ignores_case)
        self.rough.update(characters.rough)
        return self.before(SetTransition(then, characters))

    def makers(self, kind: str) -> list[tuple[Rule, Alternative]]:
        """The alternatives of lexer rules that end a token of this kind."""
        return [
            (rule, alternative)
            for rule in self.rules.values()
            if not rule.is_fragment
            for alternative in rule.alternatives
            if next((c.argument for c in alternative.commands if c.name == "type"), rule.name) == kind
        ]

    def lex(self, text: str, budget: Budget) -> Lexed:
        stream, tokens, modes = InputStream(text), list[Token](), [0]
        start, steps, is_hidden = 0, 0, False
        # The modes in which an empty match was made here. To meet one again would be to go on for ever.
        stalled: set[int] = set()
        while start < len(text):
            steps += 1
            if not steps & 255:
                budget.check()
            self.pending, before = [], stream.index
            try:
                number = self._simulator.match(stream, modes[-1])
            except LexerNoViableAltException:
                return Lexed(tokens, _no_token(text, start, stream.index))
            if number < 0:
                break
            if stream.index > before:
                stalled.clear()
            elif modes[-1] in stalled and not any(command.name == "popMode" for command in self.pending):
                return Lexed(tokens, _no_token(text, start, stream.index))
            else:
                stalled.add(modes[-1])
            kind = self._types.kinds[number]
            for name, argument, _ in self.pending:
                if name in ("skip", "more"):
                    kind = name
                elif name == "type":
                    kind = self._types.kinds.get(int(argument), kind) if argument.isdigit() else argument
                elif name == "channel":
                    is_hidden = argument not in _MAIN_CHANNEL
                elif name == "popMode" and len(modes) == 1:
                    cause = "the lexer would pop a mode where none was pushed"
                    return Lexed(tokens, Rejection(start, text[start : stream.index], (), cause))
                else:
                    self._change_mode(modes, name, argument)
            if kind != "more":
                if kind != "skip" and not is_hidden:
                    tokens.append(Token(kind, text[start : stream.index], start))
                start, is_hidden = stream.index, False
        return Lexed(tokens, rest=text[start:])

    def _change_mode(self, modes: list[int], command: str, argument: str) -> None:
        if command in ("popMode", "mode"):
            modes.pop()
        if command in ("pushMode", "mode"):
            modes.append(int(argument) if argument.isdigit() else self.modes.index(argument))


def _no_token(text: str, start: int, stop: int) -> Rejection:
    return Rejection(start, text[start : stop + 1], (), "no rule of the lexer matches it")
