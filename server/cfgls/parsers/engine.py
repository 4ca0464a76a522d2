"""A parser that a tool builds from a file, ready to be run."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from random import Random
from typing import NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.parsers.run import Input, Run, Token
from cfgls.syntax.text.lines import Span


class ToolError(NamedTuple):
    """A cause for which the tool refuses the file."""

    # What sort of error it is. An edit may leave the sorts that were there, but add none.
    kind: str
    message: str
    span: Span | None = None


class Unrunnable(Exception):
    """There is no parser to run, or it cannot take this input. The message says why."""


class Engine(ABC):
    # As in "Accepted by Lark's LALR parser".
    name: str
    # It has a lexer, or reads characters. If not, a text is the names of its tokens.
    reads_text = True
    # The user asked for another engine, which refuses the file.
    stands_in = False
    # How many texts an edit is tried on.
    most_samples = 2000

    @abstractmethod
    def run(self, given: Input, start: str, budget: Budget) -> Run:
        """Raises `Unrunnable` or `OutOfBudget`."""

    @abstractmethod
    def text_of(self, sentence: Sequence[str], start: str, random: Random) -> str | None:
        """A text for some terminals of the grammar. None if none is found that the lexer reads as those."""

    def input_for(self, sentence: Sequence[str], start: str) -> Input | None:
        """For a sentence that a user gave by the names of its tokens."""
        return self.text_of(sentence, start, Random(0))

    @abstractmethod
    def sample_of(self, sentence: Sequence[str], start: str, random: Random) -> Input | None:
        """An input on which to compare it with the parser of an edited file."""

    @abstractmethod
    def terminals_of(self, token: Token) -> Collection[str]:
        """The terminals of the grammar that a token can stand for."""

    @abstractmethod
    def harm(self, was: Run, now: Run, is_regrouped: bool, is_refactoring: bool) -> str:
        """How the user's code would see a difference between two parses of the same tokens, if it would."""

    def may_regroup(self, was: Run, now: Run) -> bool:
        """Whether the old grouping was nobody's choice, and the new one differs in nothing else."""
        return was.used_default

    def lexer_change(self, after: Engine) -> str:
        """How an edit changes the tokens of some text, where `sample_of` could not show it."""
        return ""


class Build(NamedTuple):
    """What a tool makes of a file."""

    # In the order in which a text is tried on them.
    engines: Sequence[Engine] = ()
    errors: Sequence[ToolError] = ()
    # Why it cannot be known what the tool makes of it, if so.
    obstacle: str = ""

    @property
    def absence(self) -> str:
        """Why the tool's parser cannot be run, if so."""
        return f"its tool refuses the file ({self.errors[0].message})" if self.errors else self.obstacle
