"""The lexer and the parser that ANTLR generates from a `.g4` file, less its target code."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property
from random import Random
from threading import Lock

from cfgls.analysis.budget import Budget
from cfgls.analysis.lexical.tokens import located, terminals_for, tokenize
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.wording import as_code, listed_code
from cfgls.parsers.antlr.characters import is_exact_for_ascii, literal_text
from cfgls.parsers.antlr.descent import Descent, Predictor, Stuck
from cfgls.parsers.antlr.lexemes import Lexemes
from cfgls.parsers.antlr.lexer import Lexed, Lexer
from cfgls.parsers.antlr.rules import RuleNetwork
from cfgls.parsers.antlr.source import Rule, Source, elements_in
from cfgls.parsers.antlr.token_types import EOF, TokenTypes
from cfgls.parsers.engine import Engine
from cfgls.parsers.run import END_OF_INPUT, Input, Node, Rejection, Run, Token, phrases, preorder, spaced


class AntlrEngine(Engine):
    name = "ANTLR"

    def __init__(self, source: Source, types: TokenTypes, grammar: Grammar) -> None:
        self._source, self._types, self._grammar = source, types, grammar
        self._network = RuleNetwork(source, types)
        self._predictor = Predictor(self._network)
        # The runtime's simulators keep the state of one text.
        self._lock = Lock()
        self.reads_text = bool(source.lexer and (source.lexer.lexer_rules or types.implicit))
        # The wildcards and `~` sets of the parser rules, each with the tokens that it takes.
        self._sets = {
            element.text: types.matched_by(element)
            for rule in source.parser_rules
            for element in elements_in(rule.alternatives)
            if element.kind in ("not", "any")
        }

    @cached_property
    def _lexer(self) -> Lexer:
        assert self._source.lexer
        return Lexer(self._source.lexer, self._types)

    @cached_property
    def _lexemes(self) -> Lexemes:
        return Lexemes(self._lexer)

    def run(self, given: Input, start: str, budget: Budget) -> Run:
        with self._lock:
            return self._run(given, start, budget)

    def _run(self, given: Input, start: str, budget: Budget) -> Run:
        text, lexed = self._lexed(given, budget)
        tokens = [*lexed.tokens, Token(EOF, lexed.rest, len(text) - len(lexed.rest))]
        numbers = [self._types.numbers.get(token.kind, 0) for token in lexed.tokens]
        descent = Descent(
            self._network, self._predictor, tokens, [*numbers, 0 if lexed.error else -1], budget
        )
        run = Run(text, lexed.tokens, caveats=self._lexer_caveats(text) if isinstance(given, str) else ())
        try:
            tree = descent.parse(start)
        except Stuck as stuck:
            kinds = [self._types.kinds[number] for number in sorted(descent.expected(stuck.index))]
            expected = tuple(self._shown(kind) for kind in kinds)
            rejection = Rejection(tokens[stuck.index].start, tokens[stuck.index].text, expected)
            if lexed.error and stuck.index == len(lexed.tokens):
                rejection = lexed.error._replace(expected=expected)
            caveats = _code_caveat(self._source.parser_rules, "predicate")
            return run._replace(rejection=rejection, caveats=run.caveats + caveats)
        # The lexer works only as far as the parser looks.
        if lexed.error and descent.furthest == len(lexed.tokens):
            return run._replace(rejection=lexed.error)
        caveats = self._tree_caveats(tree)
        if descent.index < len(lexed.tokens):
            run = run._replace(stops_early=True)
            caveats += (
                f"{as_code(start)} does not end in EOF, "
                f"so the parser stops before {as_code(tokens[descent.index].text)}",
            )
        return run._replace(derivation=tree, tree=tree, events=descent.events, caveats=run.caveats + caveats)

    def _lexed(self, given: Input, budget: Budget) -> tuple[str, Lexed]:
        if not isinstance(given, str):
            text, tokens = spaced(given)
            return text, Lexed(tokens)
        if self.reads_text:
            return given, self._lexer.lex(given, budget)
        tokens = []
        for word, start in located(given, tokenize(self._grammar, given)):
            terminal = next(iter(terminals_for(self._grammar, word)), word)
            tokens += [Token(self._types.kind_of(terminal), word, start)] if word != EOF else []
        return given, Lexed(tokens)

    def _shown(self, kind: str) -> str:
        """As in ANTLR's own messages, a token is its literal if it has one."""
        return END_OF_INPUT if kind == EOF else self._literals.get(kind, kind)

    @cached_property
    def _literals(self) -> dict[str, str]:
        return {kind: literal for literal, kind in self._types.aliases.items()}

    @cached_property
    def _predicated(self) -> bool:
        return bool(_code_caveat(self._source.parser_rules, "predicate"))

    def _tree_caveats(self, tree: Node) -> tuple[str, ...]:
        """A predicate that is false can only rule out an alternative that was taken."""
        if not self._predicated:
            return ()
        used = {part.name for part in preorder(tree) if isinstance(part, Node)}
        return _code_caveat([rule for rule in self._source.parser_rules if rule.name in used], "predicate")

    def _lexer_caveats(self, text: str) -> tuple[str, ...]:
        lexer = self._source.lexer
        if not (lexer and self.reads_text):
            return ("no lexer is at hand, so the words were read as names of tokens",)
        caveats = _code_caveat(lexer.lexer_rules, "predicate") + _code_caveat(lexer.lexer_rules, "action")
        if "superClass" in lexer.options and lexer.kind == "lexer":
            caveats += (f"the lexer's class {as_code(lexer.options['superClass'])} may change its tokens",)
        if rough := [each for each in self._lexer.rough if not (text.isascii() and is_exact_for_ascii(each))]:
            caveats += (f"cfgls knows {as_code(min(rough))} only roughly",)
        return caveats

    def sample_of(self, sentence: Sequence[str], start: str, random: Random) -> tuple[str, ...]:
        """Tokens, which reach every rule whatever the lexer is. `lexer_change` covers the rest."""
        kinds = (
            random.choice(self._sets[terminal]) if self._sets.get(terminal) else self._types.kind_of(terminal)
            for terminal in sentence
        )
        return tuple(kind for kind in kinds if kind != EOF)

    def input_for(self, sentence: Sequence[str], start: str) -> tuple[str, ...]:
        return self.sample_of(sentence, start, Random(0))

    def text_of(self, sentence: Sequence[str], start: str, random: Random) -> str | None:
        if not self.reads_text:
            return None
        # A wildcard may draw a token that the lexer skips.
        tries = 8 if self._sets.keys() & set(sentence) else 1
        texts = (self._lexemes.text_of(self.sample_of(sentence, start, random)) for _ in range(tries))
        with self._lock:
            return next((text for text in texts if text is not None), None)

    def terminals_of(self, token: Token) -> Collection[str]:
        return self._terminals.get(token.kind, ())

    @cached_property
    def _terminals(self) -> dict[str, list[str]]:
        terminals: dict[str, list[str]] = {}
        for terminal in self._grammar.terminals:
            for kind in self._sets.get(terminal, [self._types.kind_of(terminal)]):
                terminals.setdefault(kind, []).append(terminal)
        return terminals

    def harm(self, was: Run, now: Run, is_regrouped: bool, is_refactoring: bool) -> str:
        """A listener is called for each node, so each must stay. New ones may come between them."""
        assert was.tree and now.tree
        if was.events != now.events:
            return "the labels and actions would not be for the same phrases"
        lost = Counter(phrases(was.tree)) - Counter(phrases(now.tree))
        if lost and not is_refactoring:
            return f"the tree would lose a node of {as_code(next(iter(lost)).name)}"
        return "the grouping would change" if is_regrouped else ""

    def lexer_change(self, after: Engine) -> str:
        """A literal in a parser rule is a token, even if nothing uses that rule."""
        assert isinstance(after, AntlrEngine)
        if not (self.reads_text and after.reads_text):
            return ""
        old, new = set(self._types.implicit), set(after._types.implicit)
        for literals, lacking, verb in ((old - new, after, "no longer"), (new - old, self, "now")):
            for literal in sorted(literals):
                # Where no other rule matches any of it, a text with it was rejected and still is.
                with lacking._lock:
                    tokens, error, _ = lacking._lexer.lex(literal_text(literal), Budget(1))
                if tokens or not error or len(error.found) > 1 or self._sets:
                    return f"the lexer would {verb} take {as_code(literal)} as a token of its own"
        return ""


def _code_caveat(rules: Sequence[Rule], kind: str) -> tuple[str, ...]:
    names = [rule.name for rule in rules if any(e.kind == kind for e in elements_in(rule.alternatives))]
    if not names:
        return ()
    where = listed_code(names, 2)
    return (
        f"the predicates in {where} were taken as true"
        if kind == "predicate"
        else f"the actions in {where} were not run",
    )
