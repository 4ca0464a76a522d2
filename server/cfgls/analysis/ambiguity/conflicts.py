"""Settling a grammar's LALR(1) conflicts: each leads to a witness, is proved harmless, or stays open."""

from __future__ import annotations

from cfgls.analysis.ambiguity.evidence import Evidence
from cfgls.analysis.ambiguity.forks import Fork, Tables, forks
from cfgls.analysis.ambiguity.replay import replay
from cfgls.analysis.ambiguity.stacks import Search
from cfgls.analysis.budget import Budget
from cfgls.analysis.graphs import reachable
from cfgls.analysis.tables.lalr import Automaton

# The depths to which the stacks are cut, in turn. The work grows exponentially with them.
DEPTHS = (1, 2, 3, 4, 6)


class Conflicts:
    def __init__(self, automaton: Automaton, evidence: Evidence, budget: Budget) -> None:
        self._automaton = automaton
        self._evidence = evidence
        self._budget = budget
        self._tables = Tables(automaton, budget)
        found, self._complete = forks(automaton, budget)
        self.open = [Search(self._tables, fork) for fork in found]
        self.total = len(found)
        # The configurations of the exact searches.
        self.steps = 0
        # The deepest cut that a proof has used.
        self.depth = 0
        # For each fork, the cuts that are not yet known to be too coarse.
        self._depths = {id(search): list(DEPTHS) for search in self.open}

    @property
    def provable(self) -> bool:
        """Whether clearing the open forks would prove the grammar unambiguous."""
        return self._complete and not self._evidence.witnesses and not self._evidence.oversized

    def search(self, steps: int, steps_after_witness: int) -> None:
        """Search the open forks in turn, so that one endless search cannot starve the others."""
        evidence, stop, quota = self._evidence, self.steps + steps, 32
        convicted = False
        while self.open and self.steps < stop and not evidence.enough:
            closed = set()
            for search in self.open:
                if self.steps >= stop or evidence.enough:
                    break
                if self._advance(search, min(quota, stop - self.steps)):
                    closed.add(search)
                if evidence.witnesses and not convicted:
                    convicted, stop = True, self.steps + steps_after_witness
            self.open = [search for search in self.open if search not in closed]
            quota += quota // 2

    def _advance(self, search: Search, steps: int) -> bool:
        production, rival, shifting, _ = search.fork
        if self._evidence.covers(production, *(shifting if rival is None else (rival,))):
            return True
        before = search.size
        meeting = search.run(steps, self._budget)
        self.steps += search.size - before
        if meeting:
            self._evidence.add(replay(self._automaton, meeting))
        return bool(meeting) or search.exhausted

    def approximate(self, steps: int) -> None:
        """Close the forks that stacks cut to their top states prove harmless, up to the first they do not."""
        while self.open:
            search = self.open[-1]
            depths = self._depths[id(search)]
            cleared, used = self._clear(search.fork, depths, steps)
            if not cleared:
                return
            steps -= used
            self.depth = max(self.depth, depths[0])
            self.open.pop()

    def _clear(self, fork: Fork, depths: list[int], steps: int) -> tuple[bool, int]:
        used = 0
        while depths:
            search = Search(self._tables, fork, depths[0])
            meeting = search.run(steps - used, self._budget)
            used += search.size
            if not meeting:
                return search.exhausted, used
            del depths[0]
        return False, used

    def suspects(self) -> set[str]:
        """The rules that can head a smallest ambiguous phrase: its two parses part at an open fork."""
        productions = self._automaton.grammar.productions
        users: dict[str, set[str]] = {}
        for lhs, rhs in productions:
            for symbol in rhs:
                users.setdefault(symbol, set()).add(lhs)
        parting = [index for search in self.open for index in (search.fork.production, search.fork.rival)]
        return reachable(users, [productions[index].lhs for index in parting if index is not None])
