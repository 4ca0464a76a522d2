"""LL(1) conflicts that no other code explains."""

from __future__ import annotations

from collections.abc import Container, Iterator
from typing import TYPE_CHECKING

from cfgls.checks.conflicts.common_prefix import COMMON_PREFIX
from cfgls.checks.finding import Code, Context, Finding, Related
from cfgls.checks.productions import Productions
from cfgls.checks.recursion.left_recursion import IMMEDIATE
from cfgls.grammar.wording import as_code

if TYPE_CHECKING:
    from cfgls.analysis.budget import Budget

LL1_CONFLICT = Code(
    "ll1-conflict",
    "information",
    """One token of lookahead is not enough, for a reason that no other code names.

The finding names the token, the two alternatives that it selects, and an input that gets there. A
conflict is no ambiguity: a parser with more lookahead, or a bottom-up one, may well cope.
""",
    parser="top-down",
)
# Each takes a search.
_MOST_EXAMPLES = 200


def findings(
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
            "the end of input"
            if conflict.token == END and END not in grammar.terminals
            else as_code(conflict.token)
        )
        choices = (
            f"{as_code(productions.show(conflict.first))} and {as_code(productions.show(conflict.second))}"
        )
        before = ll1.example(grammar, conflict) if number < _MOST_EXAMPLES and not budget.spent() else None
        note = ""
        if before is not None:
            read = " ".join(before)
            note = f"That happens after reading: {as_code('… ' + read[-150:] if len(read) > 150 else read)}"
            note = note if before else "That happens at the start of the input."
        message = f"With {token} next, {as_code(second.rule)} cannot choose between {choices}"
        yield Finding(LL1_CONFLICT, second, message, note, [Related(first, "the other choice")])
