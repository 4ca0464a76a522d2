"""Rules that take no part in any sentence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from functools import partial
from typing import NamedTuple

from cfgls.analysis.graphs import components, reachable
from cfgls.analysis.structure.facts import Facts
from cfgls.checks.finding import Code, Context, Finding, Fix, Related, TextChange
from cfgls.grammar.productivity import unproductive_among
from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.wording import as_code, listed_code, plural
from cfgls.rewrites.refactorings import remove_unreachable

UNREACHABLE = Code(
    "unreachable-rule",
    "warning",
    """A rule that the start symbol never leads to.

The start symbol is the first rule's, unless `%start` names another. A misspelt name is the usual cause,
so `cfgls fix` removes such rules only under `--select unreachable-rule`. **Remove the unreachable rule**
also removes the rules that use it, and leaves their comments. No tree changes.

Where another rule leads to far more of the file than the start symbol does, as when the tokens are defined
first, there is one finding for all that it leads to. **Make it the start symbol** adds `%start`.
More than four rules that nothing uses, such as a list of entry points, also get one finding together.
""",
)
UNPRODUCTIVE = Code(
    "unproductive-rule",
    "warning",
    """A rule that derives no sentence: `L -> x L`.

Each of its alternatives needs the rule itself, or another rule that derives nothing. It usually lacks a
base case. The finding is on the rule that is the cause, and the rules that only lead there get none.
""",
)


# The rules that are tried as a better start symbol. Each takes a walk through the grammar.
_MOST_ROOTS = 30
# More unused rules than this are no slips.
_MOST_APART = 4
_MOST_RELATED = 20


class Root(NamedTuple):
    name: str
    # The unreachable rules that it leads to, itself among them.
    gains: Set[str]


def likelier_start(facts: Facts) -> Root | None:
    """The rule that was probably meant as the start symbol, if that is not the one that is."""
    rules, reached = facts.rules, facts.reachable
    if len(rules) <= 2 * len(reached) or facts.rule_set.start not in rules:
        return None
    graph = {name: rule.symbols for name, rule in rules.items()}
    best, leads_to_start = Root("", set()), False
    # Rules that nothing else uses go first, since no other leads to more than they do.
    lost = sorted(
        (n for n in rules if n not in reached), key=lambda n: bool(set(facts.users.get(n, ())) - {n})
    )
    seen: set[str] = set()
    walks = 0
    for name in lost:
        if name not in seen and not graph[name].isdisjoint(rules) and walks < _MOST_ROOTS:
            found = reachable(graph, [name]) & rules.keys()
            seen, walks = seen | found, walks + 1
            if len(gains := found - reached) > len(best.gains):
                best, leads_to_start = Root(name, gains), facts.rule_set.start in found
    # A group of rules with no tie to the start may be a leftover, so it must be much larger.
    least = len(reached) if leads_to_start else max(3, 2 * len(reached))
    return best if len(best.gains) > least else None


def unreachable(context: Context) -> Iterator[Finding]:
    facts = context.facts
    start, lost = facts.rule_set.start, facts.rules.keys() - facts.reachable
    if root := likelier_start(facts):
        lost -= root.gains
        lost_rules = listed_code([root.name, *facts.in_order(root.gains - {root.name})], 3)
        message = f"{lost_rules} are never reached from the start symbol, {as_code(start)}"
        note = f"{as_code(root.name)} leads to them all, so it may be meant as the start symbol."
        related = [Related(Place(start), "the start symbol")]
        yield Finding(UNREACHABLE, Place(root.name), message, note, related, [_start_fix(root.name)])
    for name in lost:
        yield facts.rules[name].derived(_unreachable, start)


def _start_fix(name: str) -> Fix:
    return Fix(
        f"Make {as_code(name)} the start symbol",
        "manual",
        rules=[name],
        edits=lambda style: TextChange(style.start_edits(name), start=name, is_correction=True),
    )


def _unreachable(rule: Rule, start: str) -> Finding:
    name = rule.name

    def title(context: Context) -> str:
        used = any(user != name for user in context.facts.users.get(name, ()))
        return f"Remove the unreachable rule {as_code(name)}" + (" and those that use it" if used else "")

    fix = Fix(title, "selected", partial(remove_unreachable, name=name), [name], keeps_weights=True)
    message = f"{as_code(name)} is never reached from the start symbol, {as_code(start)}"
    return Finding(
        UNREACHABLE, Place(name), message, fixes=[fix, *[_start_fix(name)] * (start in rule.symbols)]
    )


def as_one(facts: Facts, findings: Sequence[Finding]) -> list[Finding]:
    """Many rules that nothing uses are entry points. They and all that they lead to get one finding."""
    by_rule = {str(finding.rule): finding for finding in findings if not finding.related}
    entries = facts.in_order([name for name in by_rule if set(facts.users.get(name, ())) <= {name}])
    if len(entries) <= _MOST_APART:
        return list(findings)
    message = (
        f"{listed_code(entries, 3)} are never reached from the start symbol, {as_code(facts.rule_set.start)}"
    )
    more = len(by_rule) - len(entries)
    note = f"They lead to {plural(more, 'more unreachable rule')}. " if more else ""
    note += "If they are other entry points, say so with `# cfgls: ignore=unreachable-rule` for the file."
    related = [Related(Place(name), "also never reached") for name in entries[1:_MOST_RELATED]]
    one = by_rule[entries[0]]._replace(message=message, note=note, related=related)
    return [one, *(finding for finding in findings if finding.related)]


def unproductive(context: Context) -> Iterator[Finding]:
    """One finding for each knot of rules that need each other, and none for those that only lead there."""
    facts = context.facts
    graph = {name: facts.rules[name].symbols & facts.unproductive for name in facts.unproductive}
    for members in components(graph):
        if not (barren := unproductive_among(members, facts.rules)):
            continue
        # Rules are mostly written top-down, so the last one is the place for a base case.
        *others, name = facts.in_order(barren)
        why = "an alternative without itself"
        if others:
            why = f"an alternative that does not lead back to it by way of {listed_code(others)}"
        users = {user for member in barren for user in facts.users[member] if user in graph} - barren
        note = (
            f"It is used by {listed_code(facts.in_order(users))}, which can derive none either."
            if users
            else ""
        )
        related = [
            Related(Place(other), f"leads back to {as_code(name)}") for other in others[:_MOST_RELATED]
        ]
        yield Finding(
            UNPRODUCTIVE,
            Place(name),
            f"{as_code(name)} derives no sentence: it lacks a base case, {why}",
            note,
            related,
        )
