"""Rules that take no part in any sentence."""

from __future__ import annotations

from collections.abc import Iterator, Set
from functools import partial
from typing import NamedTuple

from cfgls.analysis.graphs import reachable
from cfgls.analysis.structure.facts import Facts
from cfgls.checks.finding import Code, Context, Finding, Fix, Related, TextChange
from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.wording import listed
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
""",
)
UNPRODUCTIVE = Code(
    "unproductive-rule",
    "warning",
    """A rule that derives no sentence: `L -> x L`.

Each of its alternatives needs the rule itself, or another rule that derives nothing. It usually lacks a
base case.
""",
)


# The rules that are tried as a better start symbol. Each takes a walk through the grammar.
_MOST_ROOTS = 30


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
        lost_rules = listed([root.name, *facts.in_order(root.gains - {root.name})], 3)
        message = f"{lost_rules} are never reached from the start symbol, {start}"
        note = f"{root.name} leads to them all, so it may be meant as the start symbol."
        related = [Related(Place(start), "the start symbol")]
        yield Finding(UNREACHABLE, Place(root.name), message, note, related, [_start_fix(root.name)])
    for name in lost:
        yield facts.rules[name].derived(_unreachable, start)


def _start_fix(name: str) -> Fix:
    return Fix(
        f"Make {name} the start symbol",
        "manual",
        rules=[name],
        edits=lambda style: TextChange(style.start_edits(name), start=name, is_correction=True),
    )


def _unreachable(rule: Rule, start: str) -> Finding:
    name = rule.name

    def title(context: Context) -> str:
        used = any(user != name for user in context.facts.users.get(name, ()))
        return f"Remove the unreachable rule {name}" + (" and those that use it" if used else "")

    fix = Fix(title, "selected", partial(remove_unreachable, name=name), [name], keeps_weights=True)
    message = f"{name} is never reached from the start symbol, {start}"
    return Finding(
        UNREACHABLE, Place(name), message, fixes=[fix, *[_start_fix(name)] * (start in rule.symbols)]
    )


def unproductive(context: Context) -> Iterator[Finding]:
    facts = context.facts
    for name in facts.unproductive:
        needed = facts.in_order(facts.rules[name].symbols & facts.unproductive)
        if needed == [name]:
            why = "it lacks a base case, an alternative without itself"
        else:
            why = f"each alternative needs a rule that lacks a base case ({listed(needed)})"
        yield Finding(UNPRODUCTIVE, Place(name), f"{name} derives no sentence: {why}")
