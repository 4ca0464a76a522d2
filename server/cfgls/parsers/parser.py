"""The interface to a file's parser. As it stands it describes a `.cfg` file, which is for no one tool."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.rules import Place
from cfgls.parsers.engine import Build, ToolError
from cfgls.syntax.document import Document


class Parser:
    # The `parser` setting that holds unless the user gives another.
    usual_kind = "top-down"
    # The codes that do not matter to the tool. They are reported only if they are selected.
    quiet_codes: frozenset[str] = frozenset()
    # The codes for which the tool refuses the grammar.
    fatal_codes: frozenset[str] = frozenset()
    # Users' code walks its trees, so a fix that changes them is not automatic.
    has_trees = False
    # The file says what its tokens are as text.
    has_lexer = False
    # Its trees have the names of rules, and a rewrite can give a new rule's nodes an old name.
    names_nodes = False
    takes_direct_left_recursion = False
    # It takes `%left` and its kin, and its conflicts are all that is wrong with an ambiguous grammar.
    declares_precedence = False

    def __init__(self, document: Document, facts: Facts, stated_kind: str = "") -> None:
        self.document, self.facts = document, facts
        # The `parser` setting, if the user gave one.
        self.stated_kind = stated_kind
        # Empty for a `.cfg` file.
        self.tool = document.format.tool

    @property
    def runs_regexes(self) -> bool:
        """Whether a text meets the user's regular expressions in Python's `re`, which no budget can stop."""
        return any(pattern.startswith("/") for pattern in self.document.grammar.patterns)

    @cached_property
    def build(self) -> Build:
        """Slow for a large file. Ask for it under `stopping.stoppable`, and never while the user types."""
        problems = self.document.problems
        if self.tool and problems:
            return Build(errors=[ToolError("syntax", message, span) for span, message in problems])
        return self._build()

    def _build(self) -> Build:
        """With no engine, a text is parsed with the rules alone."""
        return Build()

    @property
    def shifts_by_default(self) -> bool:
        """Whether it settles a shift/reduce conflict by the shift, so that operators group to the right."""
        return False

    @property
    def is_generalized(self) -> bool:
        """Whether it follows both sides of a conflict, so that a declaration could only take texts away."""
        return False

    @property
    def merges_states(self) -> bool:
        """Whether its automaton has the conflicts that come only from merging LR(1) states."""
        return True

    def decides(self, rule: str | None, causes: Sequence[Place], is_of_operators: bool) -> bool:
        """Whether the author has told the tool how to settle an ambiguity, other than by `%left`.

        `rule` is the one whose own alternatives compete, if they do.
        """
        return False

    def unexported(self, keeps_order: bool) -> Iterator[str]:
        """What the tool reads in the file beyond rules and declarations, for an export that leaves it out."""
        return iter(())

    def held_rules(self) -> Mapping[str, str]:
        """The rules that the tool gives a meaning which a rewrite could not keep, each with the reason."""
        return {}
