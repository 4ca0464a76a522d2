"""Ambiguities and LL(1) conflicts that no pattern explains, and witnesses for those that one does."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from typing import TYPE_CHECKING

from cfgls.checks.ambiguity.ambiguous_lists import AMBIGUOUS_LIST, DANGLING_LIST
from cfgls.checks.conflicts.common_prefix import COMMON_PREFIX
from cfgls.checks.finding import Code, Context, Finding, Related
from cfgls.checks.recursion.left_recursion import IMMEDIATE
from cfgls.grammar.rules import Place
from cfgls.grammar.wording import clipped

if TYPE_CHECKING:
    from cfgls.analysis.ambiguity import Verdict, Witness
    from cfgls.analysis.budget import Budget
    from cfgls.grammar.bnf import Grammar

AMBIGUITY = Code(
    "ambiguity",
    "warning",
    """A sentence with two parse trees, for a reason that no other code names.

The finding stands where the trees part, and shows both readings of the smallest ambiguous phrase. It is
never a guess: both trees were checked against the grammar. The search has a budget, so no finding is
no proof. `cfgls ambiguity` gives the verdict, and draws the trees.
""",
)
LL1_CONFLICT = Code(
    "ll1-conflict",
    "information",
    """One token of lookahead is not enough, for a reason that no other code names.

The finding names the token, the two alternatives that it selects, and an input that gets there. A
conflict is no ambiguity: a parser with more lookahead, or a bottom-up one, may well cope.
""",
    parser="top-down",
)
# Each takes a search. Whoever has more will fix these first.
_MOST_AMBIGUITIES = 10
_MOST_WITNESSES = 40
_MOST_EXAMPLES = 200


class Productions:
    """From places in rules to the productions that they were lowered to, and back."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._by_rule: dict[str, list[int]] = {}
        for index, origin in enumerate(grammar.origins):
            self._by_rule.setdefault(origin.rule, []).append(index)
        self._by_alternative: dict[str, dict[int, list[int]]] = {}

    def _of_alternative(self, rule: str, number: int) -> Sequence[int]:
        if rule not in self._by_alternative:
            own = self._by_alternative[rule] = {}
            for index in self._by_rule.get(rule, ()):
                own.setdefault(self.grammar.origins[index].path[0], []).append(index)
        return self._by_alternative[rule].get(number, ())

    def of(self, places: Sequence[Place]) -> set[int]:
        found: set[int] = set()
        for rule, path, _ in places:
            if path:
                near = self._of_alternative(rule, path[0])
                paths = ((i, self.grammar.origins[i].path) for i in near)
                # Where groups are multiplied out, a group's productions are those of its alternative.
                found.update(
                    i
                    for i, own in paths
                    if own[: len(path)] == path or (i in self.grammar.positions and path[: len(own)] == own)
                )
            else:
                found.update(self._by_rule[rule])
        return found

    def steps(self, places: Sequence[Place]) -> set[int]:
        """Those that add to a list. The others may be in any ambiguity that passes through its rule."""
        helpers, own = self.grammar.helpers, {i: self.grammar.productions[i] for i in self.of(places)}
        uses = {(lhs, symbol) for lhs, rhs in own.values() for symbol in rhs}
        return {
            index
            for index, (lhs, rhs) in own.items()
            if any(lhs in helpers or (symbol not in helpers and (symbol, lhs) in uses) for symbol in rhs)
        }

    def place(self, index: int, position: int | None = None) -> Place:
        """Of a production, or of one of its symbols."""
        rule, path = self.grammar.origins[index]
        _, rhs = self.grammar.productions[index]
        if position is not None and index in self.grammar.positions:
            return Place(rule, self.grammar.positions[index][position])
        # A repetition's production ends in a symbol that nobody wrote.
        is_written = (
            position is not None and len(path) % 2 and position < len(rhs) - (rhs[-1] in self.grammar.helpers)
        )
        return Place(rule, (*path, position or 0) if is_written else path)

    def named(self, index: int, dot: int | None = None) -> str:
        """A production with its rule's name, and with a dot if one is given."""
        lhs, rhs = self.grammar.productions[index]
        parts = [rhs] if dot is None else [rhs[:dot], ("•",), rhs[dot:]]
        body = " ".join(self.grammar.show(part) for part in parts if part or dot is None)
        return f"{clipped(self.grammar.show([lhs]), 40)} -> {clipped(body, 80)}"

    def show(self, index: int) -> str:
        return clipped(self.grammar.show(self.grammar.productions[index].rhs))


def readings_of(witness: Witness) -> str:
    """One above the other, where the eye finds the difference."""
    return "".join(f"\n    {clipped(reading, 200)}" for reading in witness.readings)


def with_witnesses(
    productions: Productions, findings: Sequence[Finding], budget: Budget
) -> Iterator[Finding]:
    """The findings of ambiguous patterns, each with an example if one comes quickly."""
    from cfgls.analysis.ambiguity import pattern_witness

    for number, finding in enumerate(findings):
        witness = None
        if number < _MOST_WITNESSES and not budget.spent():
            wanted = productions.of(finding.example or finding.causes)
            is_list = finding.code in (AMBIGUOUS_LIST, DANGLING_LIST)
            needed = productions.steps(finding.causes) if is_list else wanted
            witness = pattern_witness(productions.grammar, wanted, budget.share(0.5), needed)
        example = (
            f"For example, these are two readings of one phrase:{readings_of(witness)}" if witness else ""
        )
        yield finding._replace(note=f"{finding.note} {example}".strip())


def search(productions: Productions, explained: set[int], budget: Budget) -> Verdict:
    from cfgls.analysis.ambiguity import decide

    return decide(productions.grammar, budget, limit=_MOST_AMBIGUITIES, explained=frozenset(explained))


def ambiguities(productions: Productions, verdict: Verdict, explained: set[int]) -> Iterator[Finding]:
    from cfgls.analysis.ambiguity.readings import words

    seen = set()
    for witness in verdict.witnesses:
        one, other = map(productions.place, sorted(witness.parting))
        if not explained.isdisjoint((*witness.productions, *witness.parting)) or (one, other) in seen:
            continue
        seen.add((one, other))
        phrase = clipped(words(productions.grammar, witness.phrase)) or "the empty string"
        helper = productions.grammar.helpers.get(witness.rule)
        rule = helper.origin.rule if helper else witness.rule
        message = f"{rule} is ambiguous: {phrase} has two readings"
        whole = clipped(words(productions.grammar, witness.sentence), 200)
        note = f"They are:{readings_of(witness)}" + f"\nA whole sentence: {whole}" * (
            witness.sentence != witness.phrase
        )
        related = [Related(other, "the other reading")] if other != one else []
        causes = [productions.place(index) for index in sorted({*witness.parting, *witness.productions})]
        yield Finding(AMBIGUITY, one, message, note, related, causes=causes)


def ll1_conflicts(
    context: Context, productions: Productions, explained: set[int], selected: Container[str], budget: Budget
) -> Iterator[Finding]:
    from cfgls.analysis.sets import END
    from cfgls.analysis.tables import ll1

    grammar = productions.grammar
    recursive = context.facts.left.component if IMMEDIATE.name in selected else {}

    def is_news(conflict: ll1.Conflict) -> bool:
        pair = conflict.first, conflict.second
        one, other = (grammar.productions[index].rhs[:1] for index in pair)
        return not (
            grammar.origins[conflict.first].rule in recursive
            or (COMMON_PREFIX.name in selected and one and grammar.show(one) == grammar.show(other))
            or explained.issuperset(pair)
        )

    for number, conflict in enumerate(filter(is_news, ll1.conflicts(grammar))):
        first, second = productions.place(conflict.first), productions.place(conflict.second)
        token = (
            "the end of input" if conflict.token == END and END not in grammar.terminals else conflict.token
        )
        choices = f"{productions.show(conflict.first)} and {productions.show(conflict.second)}"
        before = ll1.example(grammar, conflict) if number < _MOST_EXAMPLES and not budget.spent() else None
        note = ""
        if before is not None:
            read = " ".join(before)
            note = f"That happens after reading: {'… ' + read[-150:] if len(read) > 150 else read}"
            note = note if before else "That happens at the start of the input."
        message = f"With {token} next, {second.rule} cannot choose between {choices}"
        yield Finding(LL1_CONFLICT, second, message, note, [Related(first, "the other choice")])
