"""The parser that Bison builds. Its lexer is elsewhere, so a text is names of tokens and characters."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from random import Random

from cfgls.analysis.budget import Budget
from cfgls.analysis.lexical.tokens import located, terminals_for, tokenize
from cfgls.analysis.tables.actions import Table, lalr_table
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.symbols import spelling
from cfgls.grammar.wording import as_code
from cfgls.parsers.bison.source import Source
from cfgls.parsers.bison.stacks import Entry, Stacks
from cfgls.parsers.bison.values import Ambiguous, Evaluation
from cfgls.parsers.engine import Engine, Unrunnable
from cfgls.parsers.run import END_OF_INPUT, Input, Rejection, Run, Token, spaced


class BisonEngine(Engine):
    name = "Bison"
    reads_text = False

    def __init__(self, source: Source, grammar: Grammar, merges_states: bool, is_glr: bool) -> None:
        self._source, self._grammar, self._merges_states = source, grammar, merges_states
        self._is_glr = is_glr
        self._stacks: dict[str, Stacks] = {}
        # An edit can change which spelling of a token comes first, and so what the grammar calls it.
        names = {spelling(alias): name for alias, name in grammar.vocabulary.aliases.items()}
        self._kinds = {terminal: names.get(terminal, terminal) for terminal in grammar.terminals}
        self._terminals = {kind: terminal for terminal, kind in self._kinds.items()}
        self._ends = [terminal for terminal, kind in self._kinds.items() if kind in source.ends]

    def _stacks_for(self, start: str, budget: Budget) -> Stacks:
        if start not in self._stacks:
            grammar = self._grammar.starting_at(start)
            table = lalr_table(grammar, budget)
            if not table:
                raise Unrunnable(f"{as_code(start)} derives no sentence")
            # IELR's parser does what the canonical one does, and so does LALR's where nothing conflicts.
            if not self._merges_states and (table.conflicts or table.settled):
                table = Table(grammar, "lr1", budget)
            self._stacks[start] = Stacks(table, self._ends, self._is_glr)
        return self._stacks[start]

    def _tokens(self, text: str) -> list[Token]:
        tokens = []
        for word, start in located(text, tokenize(self._grammar, text)):
            terminals = (
                [self._terminals[word]] if word in self._terminals else terminals_for(self._grammar, word)
            )
            # `+` is the character, where there is a string "+" too.
            terminal = min(terminals, key=lambda each: each[0] != "'", default=None)
            tokens.append(Token(self._kinds[terminal] if terminal else word, word, start))
        return tokens

    def run(self, given: Input, start: str, budget: Budget) -> Run:
        text, tokens = (given, self._tokens(given)) if isinstance(given, str) else spaced(given)
        while tokens and tokens[-1].kind in self._source.ends:
            tokens.pop()
        stacks, tops, run = self._stacks_for(start, budget), [Entry(0, None, 0)], Run(text, tokens)
        for token in [*tokens, None]:
            budget.check()
            taken, has_conflict = stacks.advance(tops, token and self._terminals.get(token.kind, ""), budget)
            if has_conflict and not run.used_default and not self._is_glr:
                run = run._replace(used_default=True)
            if not taken:
                at = token or Token("", "", len(text))
                return run._replace(
                    rejection=Rejection(at.start, at.text, self._expected(stacks, tops, budget))
                )
            tops = taken
        evaluation = Evaluation(self._grammar, self._source, tokens)
        try:
            tree = evaluation.tree(tops[0])
        except Ambiguous as ambiguous:
            covered = tokens[ambiguous.first : ambiguous.end]
            first, end = (covered[0].start, covered[-1].end) if covered else (len(text), len(text))
            cause = (
                f"it is {as_code(ambiguous.rule)} in two ways, "
                "and GLR has no `%dprec` or `%merge` to choose by"
            )
            return run._replace(rejection=Rejection(first, text[first:end], (), cause))
        caveats = tuple(sorted(evaluation.caveats))
        return run._replace(derivation=tree, tree=tree, events=evaluation.events, caveats=caveats)

    def _expected(self, stacks: Stacks, tops: list[Entry], budget: Budget) -> tuple[str, ...]:
        """A lookahead set has more than these, since it serves several contexts."""

        def is_taken(terminal: str | None) -> bool:
            try:
                return bool(stacks.advance(tops, terminal, budget)[0])
            except Unrunnable:
                return False

        usable = [each for each in self._grammar.terminals if each != "error" and each not in self._ends]
        return (*filter(is_taken, usable), *([END_OF_INPUT] if is_taken(None) else []))

    def sample_of(self, sentence: Sequence[str], start: str, random: Random) -> tuple[str, ...]:
        return tuple(self._kinds[terminal] for terminal in sentence)

    def text_of(self, sentence: Sequence[str], start: str, random: Random) -> str | None:
        if "error" in sentence:
            return None
        return " ".join(self._word(terminal) for terminal in sentence if terminal not in self._ends)

    def _word(self, terminal: str) -> str:
        """A character needs no quotes, unless it cannot be seen or is a name too."""
        kind, text = self._kinds[terminal], self._grammar.text(terminal)
        return (
            text
            if kind[0] == "'" and text.strip() and text.isprintable() and text not in self._terminals
            else kind
        )

    def harm(self, was: Run, now: Run, is_regrouped: bool, is_refactoring: bool) -> str:
        if was.events != now.events:
            return "the actions would not run in the same order, on the same values"
        return "the grouping would change" if is_regrouped else ""

    def terminals_of(self, token: Token) -> Collection[str]:
        return [self._terminals[token.kind]] if token.kind in self._terminals else []
