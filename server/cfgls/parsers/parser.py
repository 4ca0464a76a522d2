"""The interface to a file's parser. As it stands it describes a `.cfg` file, which is for no one tool."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.rules import Place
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
    takes_direct_left_recursion = False
    # It takes `%left` and its kin, and its conflicts are all that is wrong with an ambiguous grammar.
    declares_precedence = False

    def __init__(self, document: Document, facts: Facts) -> None:
        self.document, self.facts = document, facts
        # Empty for a `.cfg` file.
        self.tool = document.format.tool

    @property
    def merges_states(self) -> bool:
        """Whether its automaton has the conflicts that come only from merging LR(1) states."""
        return True

    def decides(self, rule: str | None, causes: Sequence[Place], is_of_operators: bool) -> bool:
        """Whether the author has told the tool how to settle an ambiguity, other than by `%left`.

        `rule` is the one whose own alternatives compete, if they do.
        """
        return False

    def held_rules(self) -> Mapping[str, str]:
        """The rules that the tool gives a meaning which a rewrite could not keep, each with the reason."""
        return {}
