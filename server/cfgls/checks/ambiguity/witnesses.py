"""Ambiguities that no pattern explains, and witnesses for those that one does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from cfgls.checks.ambiguity.ambiguous_lists import AMBIGUOUS_LIST, DANGLING_LIST
from cfgls.checks.finding import Code, Finding, Related
from cfgls.checks.productions import Productions
from cfgls.grammar.wording import as_code, clipped

if TYPE_CHECKING:
    from cfgls.analysis.ambiguity import Verdict, Witness
    from cfgls.analysis.budget import Budget

AMBIGUITY = Code(
    "ambiguity",
    "warning",
    """A sentence with two parse trees, for a reason that no other code names.

The finding stands where the trees part, and shows both readings of the smallest ambiguous phrase. It is
never a guess: both trees were checked against the grammar. The search has a budget, so no finding is
no proof. `cfgls ambiguity` gives the verdict, and draws the trees.
""",
)
# Each takes a search. Whoever has more will fix these first.
_MOST_AMBIGUITIES = 10
_MOST_WITNESSES = 40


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
        yield finding._replace(
            note=f"{finding.note} {example}".strip(), witness=witness.sentence if witness else None
        )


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
        phrase = (
            as_code(clipped(words(productions.grammar, witness.phrase)))
            if witness.phrase
            else "the empty string"
        )
        helper = productions.grammar.helpers.get(witness.rule)
        rule = helper.origin.rule if helper else witness.rule
        message = f"{as_code(rule)} is ambiguous: {phrase} has two readings"
        whole = clipped(words(productions.grammar, witness.sentence), 200)
        note = f"They are:{readings_of(witness)}"
        if witness.sentence != witness.phrase:
            note += f"\nA whole sentence: {as_code(whole)}"
        related = [Related(other, "the other reading")] if other != one else []
        causes = [productions.place(index) for index in sorted({*witness.parting, *witness.productions})]
        yield Finding(AMBIGUITY, one, message, note, related, causes=causes, witness=witness.sentence)
