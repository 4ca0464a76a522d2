"""The order of the methods, cheap ones first, and the effort that each gets."""

from __future__ import annotations

from collections.abc import Set
from typing import TYPE_CHECKING, Literal, NamedTuple

from cfgls.analysis.ambiguity.evidence import Evidence
from cfgls.analysis.ambiguity.witness import Witness
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.sets import masks_fit
from cfgls.analysis.tables.actions import automaton_of
from cfgls.analysis.tables.lalr import Automaton
from cfgls.analysis.tables.ll1 import is_ll1
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.wording import as_code

if TYPE_CHECKING:
    from cfgls.analysis.ambiguity.conflicts import Conflicts

# From this many productions on, short phrases are cheaper than the automaton.
LARGE = 1500
# From this many on, the automaton is not worth building just for further witnesses.
HUGE = 5000
# These limits bound memory.
MAX_CONFIGURATIONS = 800_000
MAX_PHRASES = 300_000
MAX_PROOF_STEPS = 400_000


class Verdict(NamedTuple):
    verdict: Literal["ambiguous", "unambiguous", "undecided"]
    reason: str
    witnesses: tuple[Witness, ...] = ()
    # Some terminals can match the same text, so the characters may still have two readings.
    is_about_tokens: bool = False


def decide(grammar: Grammar, budget: Budget, *, limit: int = 1, explained: Set[int] = frozenset()) -> Verdict:
    """The verdict, with witnesses of up to `limit` different causes.

    A witness whose `productions` or `parting` include one of `explained` is given only if there is no other.
    """
    if not trim(grammar).grammar.productions:
        return Verdict("unambiguous", "the grammar derives no sentence")
    inquiry = _Inquiry(grammar, budget, Evidence(grammar, max(limit, 1), explained))
    try:
        proof = inquiry.run()
    except OutOfBudget:
        proof = None
    if witnesses := inquiry.evidence.witnesses:
        first = witnesses[0]
        rule = grammar.show([first.rule])
        return Verdict("ambiguous", f"a phrase of {as_code(rule)} has two readings", witnesses)
    if proof and inquiry.grammar is not grammar:
        # The LL(1) table counts every rule, and may say otherwise.
        proof = proof.replace("the grammar is", "without its useless rules the grammar is")
    return Verdict("unambiguous", proof) if proof else Verdict("undecided", inquiry.extent())


class _Inquiry:
    """Later methods are imported when they are reached: most small grammars never need them."""

    def __init__(self, grammar: Grammar, budget: Budget, evidence: Evidence) -> None:
        self.whole, self.grammar = grammar, trim(grammar).grammar
        self.budget = budget
        self.evidence = evidence
        self.size = len(self.grammar.productions)
        self.conflicts: Conflicts | None = None

    def run(self) -> str | None:
        """Gather evidence, or give the reason why there is none."""
        grammar, budget, evidence = self.grammar, self.budget, self.evidence
        if self.size >= LARGE:
            self._try_phrases(min(4 * self.size, MAX_PHRASES // 3))
            if evidence.enough or (evidence.witnesses and self.size >= HUGE):
                return None
        self._stage("checking for LL(1)")
        if masks_fit(grammar) and is_ll1(grammar):
            return "the grammar is LL(1)"
        self._stage("building the LALR(1) automaton")
        try:
            automaton = automaton_of(self.whole, budget.share(0.7))
        except OutOfBudget:
            self._try_phrases(MAX_PHRASES)
            return None
        if not any(automaton.conflicts()):
            return "the grammar is LALR(1)"
        return self._settle(automaton)

    def _settle(self, automaton: Automaton) -> str | None:
        from cfgls.analysis.ambiguity.conflicts import Conflicts

        conflicts = self.conflicts = Conflicts(automaton, self.evidence, self.budget)
        steps = 200 + 20 * self.size
        # Searching and proving take turns with growing effort, since either may be the one that ends.
        while True:
            self._stage(f"searching from LALR(1) conflicts, {len(conflicts.open):,} open")
            conflicts.search(min(steps, MAX_CONFIGURATIONS - conflicts.steps), self._afterwards())
            if self.evidence.witnesses:
                return None
            if conflicts.open:
                self._try_phrases(min(steps // 4, MAX_PHRASES))
            if self.evidence.witnesses:
                continue
            if conflicts.provable and (proof := self._prove(conflicts, steps)):
                return proof
            if not conflicts.open or conflicts.steps >= MAX_CONFIGURATIONS:
                return None
            steps *= 4

    def _afterwards(self) -> int:
        """The effort for further causes. The verdict is known by then, so it is modest."""
        return min(300 + self.size**2 // 4, MAX_CONFIGURATIONS // 8)

    def _prove(self, conflicts: Conflicts, steps: int) -> str | None:
        if conflicts.open:
            self._stage("approximating the parser's stack")
            conflicts.approximate(min(steps, MAX_PROOF_STEPS))
        if not conflicts.open:
            reason = "it has LALR(1) conflicts, but no sentence parses both ways from one"
            if conflicts.depth:
                return f"{reason}, even with the parser's stack cut to a depth of {conflicts.depth}"
            return f"{reason}: the search was exhaustive"
        from cfgls.analysis.ambiguity.overlap import free_of_overlap

        self._stage("testing alternatives for overlap")
        # Its steps are much cheaper than the search's.
        if free_of_overlap(self.grammar, conflicts.suspects(), self.budget, min(4 * steps, MAX_PROOF_STEPS)):
            return "no phrase fits two alternatives, or one in two ways, even in a regular approximation"
        return None

    def _try_phrases(self, steps: int) -> None:
        from cfgls.analysis.ambiguity.phrases import collisions

        self._stage("comparing short phrases")
        for trees in collisions(self.grammar, self.budget, steps):
            if not self.evidence.covers(trees[0].production, trees[1].production):
                self.evidence.add(trees)
            if self.evidence.enough:
                return
            self.budget.check()

    def _stage(self, name: str) -> None:
        self.budget.check()
        self.budget.progress(name)

    def extent(self) -> str:
        """How far the search went."""
        conflicts = self.conflicts
        if self.evidence.oversized:
            return "the only candidates for a witness are too large to check"
        if conflicts is None:
            if self.budget.spent():
                return "the time ran out before the LALR(1) conflicts were known"
            return "no short phrase is ambiguous, and the LALR(1) automaton is too large to search"
        cleared = conflicts.total - len(conflicts.open)
        limit = "time" if self.budget.spent() else "memory"
        return (
            f"no ambiguous sentence in {conflicts.steps:,} steps of search, up to the {limit} limit; "
            f"LALR(1) conflicts proved harmless: {cleared:,}, still open: {len(conflicts.open):,}"
        )
