"""A text through the parser of its file: the tool's if there is one, and else every tree of the rules."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.lexical.tokens import by_characters, located, terminals_for, tokenize
from cfgls.analysis.sentences.forest import Parse, parse, parse_masks
from cfgls.analysis.sets import END, bits
from cfgls.grammar.bnf import Grammar, Tree
from cfgls.grammar.symbols import spelling
from cfgls.grammar.wording import as_code
from cfgls.parsers.engine import Engine, Unrunnable
from cfgls.parsers.parser import Parser
from cfgls.parsers.productions import as_productions
from cfgls.parsers.run import END_OF_INPUT, Rejection, Run, Token, leaves
from cfgls.parsers.stopping import within

MOST_CHARACTERS = 2_000_000
# The trees of the rules are counted for a tool's text of at most so many tokens, or for a typed sentence.
_MOST_COUNTED = 200
# Seconds for a later engine, once the first has rejected a text. Earley is slow on a long one.
_SECOND_OPINION = 10.0


class Request(NamedTuple):
    text: str
    # Empty for the file's start symbol.
    start: str = ""
    # A typed sentence may be names of tokens. A file's text never is, where there is a lexer.
    is_typed: bool = True
    most_trees: int = 10


class Parsed(NamedTuple):
    # The one that `trees` are of.
    grammar: Grammar
    run: Run
    # The tool's engine that answered. None if the rules did.
    engine: Engine | None
    # The trees of the rules. None if they were not counted.
    count: int | Literal["infinite"] | None  # type: ignore[assignment]
    forest: tuple[Tree, ...] = ()
    # The terminals that were expected, as the grammar has them.
    expected: tuple[str, ...] = ()

    @property
    def words(self) -> list[str]:
        """The texts of the leaves of a tree."""
        tokens = leaves(self.run.derivation) if self.run.derivation else self.run.tokens
        return [token.text for token in tokens]

    @property
    def position(self) -> int:
        """How many tokens come before the one that was rejected."""
        assert self.run.rejection
        return sum(token.start < self.run.rejection.offset for token in self.run.tokens)

    def trees(self) -> list[Tree]:
        """With the tool's first."""
        if not (self.engine and self.run.derivation):
            return list(self.forest)
        built = as_productions(self.grammar, self.run.derivation, self.engine.terminals_of)
        return [built, *(tree for tree in self.forest if not _are_equal(tree, built))] if built else []


def as_read(grammar: Grammar) -> Grammar:
    """The grammar that a typed sentence is parsed with."""
    return by_characters(grammar) if grammar.vocabulary.is_scannerless else grammar


def parse_text(parser: Parser, request: Request, budget: Budget) -> Parsed:
    """Call it under `stoppable`. Raises `Unrunnable` or `OutOfBudget`."""
    if len(request.text) > MOST_CHARACTERS:
        raise Unrunnable(
            f"too-large: the text has more than {MOST_CHARACTERS:,} characters, the most that cfgls parses"
        )
    grammar = parser.document.grammar
    if request.start and request.start not in parser.facts.rules:
        raise Unrunnable(f"there is no rule {as_code(request.start)} to start from")
    grammar = grammar.starting_at(request.start or grammar.start)
    engines, reason = parser.build.engines, parser.build.absence
    if not engines or grammar.start not in grammar.rules:
        return _by_rules(
            grammar, request, budget, f"{reason}, so the rules alone were tried" if reason else ""
        )
    engine, run = _by_tool(engines, request.text, grammar.start, budget)
    may_be_names = request.is_typed and engine.reads_text and not run.is_whole
    if may_be_names and (sentence := _named(grammar, request.text)):
        note = "the words were read as names of tokens"
        if (given := engine.input_for(sentence, grammar.start)) is None:
            return _by_rules(grammar, request, budget, f"{note}, and the rules alone were tried")
        run = engine.run(given, grammar.start, budget)
        run = run._replace(caveats=(note, *run.caveats))
    if not run.accepted:
        return Parsed(grammar, run, engine, 0, expected=_expected(grammar, run))
    forest = None
    if request.is_typed or len(run.tokens) <= _MOST_COUNTED:
        forest = rules_parse(grammar, engine, run, budget.share(0.2), request.most_trees)
    return Parsed(grammar, run, engine, forest.count if forest else None, forest.trees if forest else ())


def rules_parse(
    grammar: Grammar, engine: Engine, run: Run, budget: Budget, most_trees: int = 0
) -> Parse | None:
    """What the rules make of the tokens that a tool accepted. None if that is not known in time."""
    assert run.derivation
    masks = [
        sum(bits(grammar)[each] for each in engine.terminals_of(token)) for token in leaves(run.derivation)
    ]
    try:
        forest = parse_masks(grammar, masks, budget, most_trees)
    except OutOfBudget:
        return None
    return forest if forest.accepted else None


def _by_tool(engines: Sequence[Engine], text: str, start: str, budget: Budget) -> tuple[Engine, Run]:
    """The first engine that accepts, or else the one that got furthest."""
    rejections: list[tuple[Engine, Run]] = []
    for engine in engines:
        allowed = (
            Budget(min(_SECOND_OPINION, budget.remaining / 2), budget.cancelled) if rejections else budget
        )
        try:
            run = within(allowed, engine.run, text, start) if rejections else engine.run(text, start, budget)
        except (Unrunnable, OutOfBudget):
            if rejections:
                first, run = rejections[0]
                return first, run._replace(caveats=(*run.caveats, f"{engine.name} gave no answer in time"))
            if engine is engines[-1]:
                raise
            budget.check()
            continue
        if run.accepted:
            return engine, run._replace(
                caveats=(*(f"{e.name} rejects it" for e, _ in rejections), *run.caveats)
            )
        rejections.append((engine, run))
    return max(rejections, key=lambda each: each[1].rejection.offset if each[1].rejection else 0)


def _named(grammar: Grammar, text: str) -> list[str] | None:
    """The terminals of a sentence such as `ID + ID`, in which some word is the name of a token."""
    words = tokenize(grammar, text)
    terminals = [next(iter(terminals_for(grammar, word)), None) for word in words]
    spellings = {*grammar.terminals, *grammar.vocabulary.aliases.values()} - {grammar.vocabulary.end}
    if None in terminals or spellings.isdisjoint(words):
        return None
    return [
        word if word in grammar.terminals else str(terminal)
        for word, terminal in zip(words, terminals, strict=True)
    ]


def _expected(grammar: Grammar, run: Run) -> tuple[str, ...]:
    assert run.rejection
    end = grammar.vocabulary.end if grammar.vocabulary.end in grammar.terminals else END
    names = {spelling(alias): name for alias, name in grammar.vocabulary.aliases.items()}
    return tuple(
        end if shown == END_OF_INPUT else shown if shown in grammar.terminals else names.get(shown, shown)
        for shown in run.rejection.expected
    )


def _by_rules(whole: Grammar, request: Request, budget: Budget, caveat: str) -> Parsed:
    grammar, text = as_read(whole), request.text
    words = tokenize(grammar, text)
    starts = (
        enumerate(words) if grammar.is_of_characters else ((at, word) for word, at in located(text, words))
    )
    tokens = [Token(word, word, start) for start, word in starts]
    forest = parse(grammar, words, budget, request.most_trees)
    run = Run(text, tokens, caveats=(caveat,) if caveat else ())
    if not forest.accepted:
        _, found, offset = [*tokens, Token("", "", len(text))][forest.position or 0]
        expected = [
            END_OF_INPUT if each == END and each not in grammar.terminals else each
            for each in forest.expected
        ]
        run = run._replace(rejection=Rejection(offset, found, tuple(expected)))
    return Parsed(grammar, run, None, forest.count, forest.trees, forest.expected)


def _are_equal(one: Tree, other: Tree) -> bool:
    """`==` would recur as deep as the trees are."""
    pending: list[tuple[Tree | str, Tree | str]] = [(one, other)]
    while pending:
        left, right = pending.pop()
        if isinstance(left, Tree) and isinstance(right, Tree):
            if left.production != right.production:
                return False
            pending += zip(left.children, right.children, strict=True)
    return True
