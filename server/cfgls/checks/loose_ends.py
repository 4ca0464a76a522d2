"""Rules that take no part in any sentence."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from cfgls.checks.finding import Code, Context, Finding, Fix, listed
from cfgls.grammar.rules import Place, Rule
from cfgls.rewrites.refactorings import remove_unreachable

UNREACHABLE = Code(
    "unreachable-rule",
    "warning",
    """A rule that the start symbol never leads to.

The start symbol is the first rule's, unless `%start` names another. A misspelt name is the usual cause,
so `cfgls fix` removes such rules only under `--select unreachable-rule`. **Remove the unreachable rule**
also removes the rules that use it, and leaves their comments. No tree changes.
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


def unreachable(context: Context) -> Iterator[Finding]:
    facts = context.facts
    for name in facts.rules.keys() - facts.reachable:
        yield facts.rules[name].derived(_unreachable, facts.rule_set.start)


def _unreachable(rule: Rule, start: str) -> Finding:
    name = rule.name

    def title(context: Context) -> str:
        used = any(user != name for user in context.facts.users.get(name, ()))
        return f"Remove the unreachable rule {name}" + (" and those that use it" if used else "")

    fix = Fix(title, "selected", partial(remove_unreachable, name=name), [name], keeps_weights=True)
    message = f"{name} is never reached from the start symbol, {start}"
    return Finding(UNREACHABLE, Place(name), message, fixes=[fix])


def unproductive(context: Context) -> Iterator[Finding]:
    facts = context.facts
    for name in facts.unproductive:
        needed = facts.in_order(facts.rules[name].symbols & facts.unproductive)
        if needed == [name]:
            why = "it lacks a base case, an alternative without itself"
        else:
            why = f"each alternative needs a rule that lacks a base case ({listed(needed)})"
        yield Finding(UNPRODUCTIVE, Place(name), f"{name} derives no sentence: {why}")
