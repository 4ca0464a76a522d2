"""The same alternative twice."""

from __future__ import annotations

from functools import partial

from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.symbols import Alternative, choices, show
from cfgls.grammar.wording import as_code, clipped
from cfgls.rewrites.refactorings import remove_duplicates

DUPLICATE = Code(
    "duplicate-alternative",
    "warning",
    """The same alternative twice.

Every sentence that uses it has two trees. A rule gets one finding for all its duplicates, and
**Remove the duplicate alternatives** keeps the first of each.
""",
)


def check(context: Context) -> list[Finding]:
    return context.facts.per_rule(_duplicates)


def _duplicates(rule: Rule) -> list[Finding]:
    """One finding for the rule, since one fix removes them all."""
    name = rule.name
    repeats: list[tuple[Alternative, Place, Place]] = []
    for path, alternatives in choices(rule.alternatives, rule.has_groups):
        firsts: dict[Alternative, int] = {}
        for index, items in enumerate(alternatives):
            if firsts.setdefault(items, index) != index:
                repeats.append((items, Place(name, (*path, index)), Place(name, (*path, firsts[items]))))
    if not repeats:
        return []
    items, here, first = repeats[0]
    message = f"{as_code(name)} already has the alternative {as_code(clipped(show(items)))}"
    if len(repeats) > 1:
        message += f", and repeats {len(repeats) - 1:,} more"
    related = [
        Related(first, "first written here"),
        *(Related(place, "also a repeat") for _, place, _ in repeats[1:20]),
    ]
    fix = Fix(
        f"Remove the duplicate alternatives of {as_code(name)}",
        "safe",
        partial(remove_duplicates, name=name),
        [name],
        is_local=True,
    )
    causes = [place for _, *places in repeats for place in places]
    return [Finding(DUPLICATE, here, message, "", related, [fix], causes, example=[here, first])]
