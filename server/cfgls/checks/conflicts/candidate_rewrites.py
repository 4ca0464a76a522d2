"""What stands between a grammar and LL(1) or LALR(1), and the rewrites that are worth a try against it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Literal, NamedTuple

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.graphs import reachable
from cfgls.analysis.sets import members
from cfgls.analysis.structure.clashes import Lookahead
from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.list_shapes import whole_list
from cfgls.analysis.tables.actions import lalr_table
from cfgls.checks.ambiguity.duplicate_rules import merging
from cfgls.checks.conflicts import list_separator
from cfgls.checks.finding import Context, Fix
from cfgls.checks.recursion import left_recursion
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.lowering import lower
from cfgls.grammar.symbols import Quoted
from cfgls.grammar.wording import as_code, listed_code
from cfgls.rewrites.draft import Rewrite
from cfgls.rewrites.lists.determinizing import determinize
from cfgls.rewrites.lists.list_rules import turn_round
from cfgls.rewrites.normal_forms.repetition import to_left_recursion
from cfgls.rewrites.prefixes.left_factoring import left_factor
from cfgls.rewrites.refactorings import inline

Goal = Literal["ll1", "lalr1"]
PARSERS: dict[Goal, str] = {"ll1": "top-down", "lalr1": "bottom-up"}
# For one group: how many rules around it are determinized, and for how many of its tokens one by one.
_MOST_RULES, _MOST_TOKENS = 5, 4


class ConflictGroup(NamedTuple):
    """Conflicts that seem to have one cause."""

    key: Hashable
    conflicts: int
    rewrites: Callable[[], Iterable[Fix]]


def _candidate(title: str, rewrite: Rewrite, rule: str) -> Fix:
    return Fix(title, "reshaping", rewrite, [rule])


def ll1_conflict_groups(context: Context) -> list[ConflictGroup]:
    facts = context.facts
    if not facts.masks_fit:
        raise OutOfBudget
    look = facts.derived(Lookahead)
    clashes = ((name, look.clashes(name)) for name in facts.rules if name not in facts.unproductive)
    return [
        ConflictGroup(name, len(own), partial(_ll1_rewrites, facts, name, own))
        for name, own in clashes
        if own
    ]


def _ll1_rewrites(facts: Facts, name: str, clashes: Sequence[int]) -> Iterator[Fix]:
    title = f"Let one token decide in {as_code(name)}"
    yield from _merges(facts, facts.in_order(reachable(facts.left.graph, [name]) & facts.rules.keys()))
    yield _candidate(title, partial(determinize, name=name), name)
    # One clash may be beyond help, as a dangling else is, while the others are not.
    for mask in list(dict.fromkeys(clashes))[:_MOST_TOKENS] if len(set(clashes)) > 1 else ():
        tokens = [terminal for terminal in facts.terminals if facts.first[terminal] & mask]
        yield _candidate(title, partial(determinize, name=name, tokens=tokens), name)


def _merges(facts: Facts, names: Iterable[str]) -> list[Fix]:
    found = merging(facts, names, "reshaping")
    return [found[2]] if found else []


def _lowered(facts: Facts) -> Grammar:
    return lower(facts.rule_set)


def settled_conflicts(facts: Facts, budget: Budget) -> set[tuple[str, str]]:
    """Those that precedence settles, each as the rule to be reduced and a token."""
    table = lalr_table(facts.derived(_lowered), budget)
    return {
        (table.whole.origins[table.indexes[conflict.production]].rule, token)
        for conflict in (table.settled if table else ())
        if table
        for token in members(table.grammar, conflict.tokens)
    }


def lalr_conflict_groups(context: Context, budget: Budget) -> list[ConflictGroup]:
    """By the rule that is to be reduced."""
    table = lalr_table(context.facts.derived(_lowered), budget)
    if not table:
        return []
    whole, grammar, indexes, automaton = table.whole, table.grammar, table.indexes, table.automaton
    counts: dict[str, int] = {}
    rivals: dict[str, dict[str, None]] = {}
    tokens: dict[str, set[str]] = {}
    for conflict in table.conflicts:
        rule = whole.origins[indexes[conflict.production]].rule
        counts[rule] = counts.get(rule, 0) + conflict.tokens.bit_count()
        others = [index for index, _ in automaton.kernels[conflict.state]] + [conflict.rival] * (
            conflict.rival is not None
        )
        rivals.setdefault(rule, {rule: None}).update(
            (whole.origins[indexes[i]].rule, None) for i in others if i is not None
        )
        own = members(grammar, conflict.tokens)
        tokens.setdefault(rule, set()).update(
            Quoted(whole.texts[t], t) if t in whole.texts else t for t in own
        )
    return [
        ConflictGroup(
            rule, count, partial(_lalr_rewrites, context, list(rivals[rule])[:_MOST_RULES], tokens[rule])
        )
        for rule, count in counts.items()
    ]


def _lalr_rewrites(context: Context, rules: Sequence[str], tokens: Iterable[str]) -> Iterator[Fix]:
    """For a conflict on some tokens. The first of the rules is the one to be reduced."""
    facts, tokens = context.facts, sorted(tokens)
    yield from _merges(facts, rules)
    for name in rules:
        rule = facts.rules[name]
        if whole_list(facts, name):
            side = "right" if any(items[:1] == (name,) for items in rule.alternatives) else "left"
            yield _candidate(
                f"Make the list {as_code(name)} {side}-recursive", partial(turn_round, name=name), name
            )
        if rule.has_groups:
            yield _candidate(
                f"Write the groups of {as_code(name)} for a bottom-up parser",
                partial(to_left_recursion, name=name),
                name,
            )
    for name in rules:
        users = facts.in_order(facts.users.get(name, ()))
        if users and name not in users:
            yield _candidate(
                f"Inline {as_code(name)} in {listed_code(users)}",
                partial(inline, name=name, users=users, spread=True),
                name,
            )
    for name in islice(_clashing(facts, rules, tokens), _MOST_RULES):
        yield from (
            fix for finding in list_separator.check(context) if finding.rule == name for fix in finding.fixes
        )
        title = f"Put off the choice in {as_code(name)} until one token decides"
        yield _candidate(title, partial(determinize, name=name, tokens=tokens), name)
        yield _candidate(title, partial(determinize, name=name, tokens=tokens, pull_ends=False), name)
        yield _candidate(title, partial(determinize, name=name), name)
    yield _candidate(f"Left-factor {as_code(rules[0])}", partial(left_factor, name=rules[0]), rules[0])
    found = (finding for finding in left_recursion.check(context) if finding.rule in rules)
    yield from next((f.fixes for f in found if f.code is not left_recursion.IMMEDIATE), ())


def _clashing(facts: Facts, rules: Sequence[str], tokens: Sequence[str]) -> Iterator[str]:
    """The rules with a clash on the tokens, from some rules upward."""
    look, around = facts.derived(Lookahead), list(rules)
    mask, seen = look.mask(tokens) | look.empty, set(rules)
    others = []
    for name in around:
        clashes = look.clashes(name) if name not in facts.unproductive else []
        if any(clash & mask for clash in clashes):
            yield name
        elif clashes:
            others.append(name)
        users = facts.in_order(set(facts.users.get(name, ())) - seen)
        around += users
        seen.update(users)
    # Two reductions can compete on a token that is no clash: one that follows both.
    yield from others
