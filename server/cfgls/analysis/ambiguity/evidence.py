"""The witnesses found so far, one for each cause."""

from __future__ import annotations

from collections.abc import Set

from cfgls.analysis.ambiguity.witness import Witness, witness_in
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar, Tree

# The terminals and productions in all the witnesses looked at. Most candidates only echo a known cause.
PATIENCE = 30_000


class Evidence:
    """Takes trees and production indexes of the trimmed grammar, and gives witnesses of the whole."""

    def __init__(self, grammar: Grammar, limit: int, explained: Set[int]) -> None:
        self._grammar = grammar
        self._useful = trim(grammar)
        self._limit = limit
        self._explained = explained
        self._causes: list[Witness] = []
        self._restated: list[Witness] = []
        self._patience = PATIENCE
        # Whether some pair of trees was too large to check. No proof may be claimed then.
        self.oversized = False

    @property
    def witnesses(self) -> tuple[Witness, ...]:
        """Those that are not explained; failing that, one that is."""
        return tuple(self._causes or self._restated)

    @property
    def enough(self) -> bool:
        return len(self._causes) >= self._limit or self._patience <= 0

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
            return
        self._patience -= 10 + len(witness.sentence) + len(witness.productions)
        if not self._explained.isdisjoint((*witness.productions, *witness.parting)):
            self._restated = self._restated or [witness]
        elif not any(self._echoes(witness, cause) for cause in self._causes):
            self._causes = [cause for cause in self._causes if not self._echoes(cause, witness)]
            self._causes.append(witness)

    def _echoes(self, witness: Witness, cause: Witness) -> bool:
        """Whether the witness is likely to go away once the other's cause is fixed."""
        if (witness.rule, witness.phrase) == (cause.rule, cause.phrase):
            return True
        if witness.productions.union(witness.parting).issuperset(cause.parting):
            return True
        # One stray production can make many rules above it ambiguous. Unit productions only pass it on.
        shared = (witness.productions & cause.productions).difference(witness.parting, cause.parting)
        rights = (self._grammar.productions[index].rhs for index in shared)
        return any(len(rhs) != 1 or rhs[0] not in self._grammar.rules for rhs in rights)
