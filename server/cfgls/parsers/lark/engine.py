"""Lark's own parser, on LALR with its contextual lexer or on Earley with its dynamic one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from random import Random
from typing import cast

import lark
from lark.load_grammar import Grammar as LarkGrammar

from cfgls.analysis.budget import Budget
from cfgls.analysis.lexical.tokens import terminals_for
from cfgls.analysis.tables.actions import lalr_table
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.symbols import Matching
from cfgls.grammar.wording import as_code
from cfgls.parsers.engine import Engine, Unrunnable
from cfgls.parsers.lark.building import Built, DerivingLark, built
from cfgls.parsers.lexemes import ranked
from cfgls.parsers.regex_texts import matching
from cfgls.parsers.run import END_OF_INPUT, Input, Node, Rejection, Run, Token, leaves, preorder, shape

ALGORITHMS = {"lalr": "LALR", "earley": "Earley"}
# Texts that are tried for one sentence.
_VARIANTS = 8
# It takes cubic time. It also loses no sentence, so only its trees need trying.
_MOST_FOR_EARLEY = 120


class LarkEngine(Engine):
    def __init__(
        self, loaded: LarkGrammar, algorithm: str, grammar: Grammar, declared: Sequence[str]
    ) -> None:
        self.name = f"Lark ({ALGORITHMS[algorithm]})"
        self._loaded, self._algorithm, self._grammar = loaded, algorithm, grammar
        self._parsers = dict[str, DerivingLark]()
        self._caveats = (
            (f"the post-lexer that makes {as_code(', '.join(declared))} was not run",) if declared else ()
        )
        if algorithm == "earley":
            self.most_samples = _MOST_FOR_EARLEY
        self._lexemes = cache(self._find_lexemes)

    def prepare(self) -> None:
        """Raises whatever Lark does if it refuses the grammar."""
        self._parsers[self._grammar.start] = built(self._loaded, self._algorithm, self._grammar.start)

    def _parser(self, start: str) -> DerivingLark:
        if start not in self._parsers:
            try:
                self._parsers[start] = built(self._loaded, self._algorithm, start)
            except lark.LarkError as error:
                raise Unrunnable(
                    f"{self.name} cannot start at {as_code(start)}: {first_line(error)}"
                ) from error
        return self._parsers[start]

    def run(self, given: Input, start: str, budget: Budget) -> Run:
        assert isinstance(given, str)
        parser = self._parser(start)
        try:
            result = parser.parse(given)
        except lark.UnexpectedInput as error:
            # Only LALR can miss a sentence, by a shift that it makes in silence.
            table = (
                lalr_table(self._grammar.starting_at(start), budget) if self._algorithm == "lalr" else None
            )
            rejection = _rejection(parser, given, error)
            tokens = list(dict.fromkeys(self._tokens_before(parser, given)))
            return Run(
                given, tokens, rejection, used_default=bool(table and table.conflicts), caveats=self._caveats
            )
        derivation, value = cast(Built, result)
        tokens = leaves(derivation)
        tree = value if isinstance(value, Node) else Node("", [value])
        return Run(given, tokens, None, derivation, tree, used_default=True, caveats=self._caveats)

    def _tokens_before(self, parser: DerivingLark, text: str) -> Iterator[Token]:
        """Up to an error. Earley's lexer has no one row of tokens until there is a tree."""
        if self._algorithm == "lalr":
            try:
                yield from map(parser.token, parser.parse_interactive(text).iter_parse())
            except lark.UnexpectedToken as error:
                # The contextual lexer holds back a token that the parser has no use for.
                if error.token.type in parser.kinds:
                    yield parser.token(error.token)
            except lark.UnexpectedInput:
                return

    def _find_lexemes(self, terminal: str, start: str) -> list[str]:
        if terminal in self._grammar.texts:
            return [self._grammar.texts[terminal]]
        definitions = self._parser(start).terminals
        regexes = [each.pattern.to_regexp() for each in definitions if each.name == terminal]
        if isinstance(terminal, Matching) and terminal.regex:
            regexes.append(terminal.regex)
        texts = matching(regexes[0]) if regexes else []
        rivals = [each.pattern.to_regexp() for each in definitions if each.pattern.to_regexp() not in regexes]
        return ranked(texts, lambda text: not any(re.fullmatch(rival, text) for rival in rivals))

    def _variants(self, sentence: Sequence[str], start: str, random: Random) -> Iterator[str]:
        parser = self._parser(start)
        ignored = [parser.get_terminal(name).pattern.to_regexp() for name in parser.ignore_tokens]
        gap = next((gap for gap in " \n" if any(re.fullmatch(regex, gap) for regex in ignored)), "")
        candidates = [self._lexemes(terminal, start) for terminal in sentence]
        if all(candidates):
            yield gap.join(texts[0] for texts in candidates)
            for attempt in range(_VARIANTS - 1):
                yield (gap if attempt % 2 else "").join(random.choice(texts) for texts in candidates)

    def text_of(self, sentence: Sequence[str], start: str, random: Random) -> str | None:
        """Only a parse shows how its lexers cut a text. If each is rejected, it is the plainest."""
        texts = list(dict.fromkeys(self._variants(sentence, start, random)))
        for text in texts:
            run = self.run(text, start, Budget(float("inf")))
            if run.accepted and len(run.tokens) == len(sentence):
                return text
        return texts[0] if texts else None

    def sample_of(self, sentence: Sequence[str], start: str, random: Random) -> str | None:
        """Now and then with a keyword for a name, since the lexer's choice depends on the parser's state."""
        words = list(sentence)
        if words and random.random() < 0.2:
            at = random.randrange(len(words))
            words[at] = random.choice(self._keywords(words[at], start) or [words[at]])
        return next(self._variants(words, start, random), None)

    def _keywords(self, terminal: str, start: str) -> list[str]:
        regexes = [
            each.pattern.to_regexp() for each in self._parser(start).terminals if each.name == terminal
        ]
        texts = self._grammar.texts
        return [keyword for keyword in texts if any(re.fullmatch(regex, texts[keyword]) for regex in regexes)]

    def terminals_of(self, token: Token) -> Collection[str]:
        if token.kind in self._grammar.terminals:
            return [token.kind]
        texts = self._grammar.texts
        alike = [terminal for terminal in texts if texts[terminal].lower() == token.text.lower()]
        return terminals_for(self._grammar, token.text) or alike

    def harm(self, was: Run, now: Run, is_regrouped: bool, is_refactoring: bool) -> str:
        assert was.tree and now.tree
        is_same = shape(was.tree) == shape(now.tree) and leaves(was.tree) == leaves(now.tree)
        return "" if is_same else f"{self.name} would build another tree"

    def may_regroup(self, was: Run, now: Run) -> bool:
        assert was.tree and was.derivation and now.tree
        priorities = self._grammar.vocabulary.priorities
        is_ranked = any(
            isinstance(part, Node) and part.name in priorities for part in preorder(was.derivation)
        )
        return not is_ranked and _parts(was.tree) == _parts(now.tree)


def _parts(tree: Node) -> Counter[object]:
    return Counter(part.name if isinstance(part, Node) else part for part in preorder(tree))


def first_line(error: Exception) -> str:
    return " ".join(str(error).strip().split("\n\n")[0].split())[:300]


def _rejection(parser: DerivingLark, text: str, error: lark.UnexpectedInput) -> Rejection:
    if isinstance(error, lark.UnexpectedToken):
        is_end = error.token.type == "$END"
        offset, found = (len(text), "") if is_end else (error.token.start_pos or 0, str(error.token))
        names = error.accepts or error.expected
    elif isinstance(error, lark.UnexpectedCharacters):
        offset = error.pos_in_stream or 0
        found = text[offset]
        # What the lexer allows includes what is ignored.
        names = set(error.allowed or ()) - set(parser.ignore_tokens)
    else:
        offset, found, names = len(text), "", getattr(error, "expected", set())

    def shown(name: str) -> str:
        if name not in parser.kinds:
            return END_OF_INPUT
        pattern = parser.get_terminal(name).pattern
        return pattern.raw if pattern.type == "str" and pattern.raw else parser.kinds[name]

    return Rejection(offset, found, tuple(sorted({shown(name) for name in names or ()})))
