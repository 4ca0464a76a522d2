"""The witnesses found so far, one for each cause."""

from __future__ import annotations

from collections.abc import Set

from cfgls.analysis.ambiguity.witness import Witness, witness_in
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar, Tree


class Evidence:
    """Takes trees and production indexes of the trimmed grammar, and gives witnesses of the whole."""

    def __init__(self, grammar: Grammar, limit: int, explained: Set[int]) -> None:
        self._grammar = grammar
        self._useful = trim(grammar)
        self._limit = limit
        self._explained = explained
        self._causes: list[Witness] = []
        self._restated: list[Witness] = []
        # Whether some pair of trees was too large to check. No proof may be claimed then.
        self.oversized = False

    @property
    def witnesses(self) -> tuple[Witness, ...]:
        """Those that are not explained; failing that, one that is."""
        return tuple(self._causes or self._restated)

    @property
    def enough(self) -> bool:
        return len(self._causes) >= self._limit

    def covers(self, *productions: int) -> bool:
        """Whether trees that part at these productions would tell nothing new."""
        indexes = {self._useful.indexes[production] for production in productions}
        if self.witnesses and not indexes.isdisjoint(self._explained):
            return True
        return any(indexes == set(cause.parting) for cause in self._causes)

    def add(self, trees: tuple[Tree, Tree]) -> None:
        witness = witness_in(self._grammar, self._useful, trees)
        if witness is None:
            self.oversized = True
        elif not self._explained.isdisjoint((*witness.productions, *witness.parting)):
            self._restated = self._restated or [witness]
        elif not any(_echoes(witness, cause) for cause in self._causes):
            self._causes = [cause for cause in self._causes if not _echoes(cause, witness)]
            self._causes.append(witness)


def _echoes(witness: Witness, cause: Witness) -> bool:
    """Whether the witness goes through the place where the other's trees part."""
    return witness.productions.union(witness.parting).issuperset(cause.parting)
