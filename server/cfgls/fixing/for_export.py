"""Rewrites that an export needs. They change no file, so they need no safety net."""

from __future__ import annotations

from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.lowering import lower
from cfgls.grammar.rules import Rule, RuleSet
from cfgls.rewrites.draft import Conventions, Draft
from cfgls.rewrites.left_recursion import eliminate_left_recursion
from cfgls.workspace.snapshot import Snapshot


def without_left_recursion(snapshot: Snapshot) -> Grammar:
    """Whatever the file's settings and weights say."""
    rules = snapshot.document.rules._replace(incomplete=frozenset())
    facts = Facts(rules)
    draft = Draft(facts, Conventions(snapshot.style.names, False, {}))
    for component in sorted(map(facts.in_order, set(facts.left.component.values()))):
        eliminate_left_recursion(draft, component)
    draft.prune()
    merged = {name: rule.alternatives for name, rule in rules.rules.items()} | draft.changed
    kept = {name: Rule(name, found) for name, found in merged.items() if found}
    # Lark's way of lowering would bring left recursion back.
    return lower(RuleSet(kept, rules.start, vocabulary=rules.vocabulary._replace(spells_out=False)))
