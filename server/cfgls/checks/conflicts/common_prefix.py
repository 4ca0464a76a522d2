"""Alternatives that start alike."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from cfgls.analysis.structure.facts import Facts
from cfgls.checks.ambiguity.duplicate_rules import merging
from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.checks.recursion.left_recursion import IMMEDIATE
from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.symbols import Alternative, Item, choices, show
from cfgls.grammar.wording import as_code, clipped, listed_code
from cfgls.rewrites.normal_forms.repetition import shared_length
from cfgls.rewrites.prefixes.hidden_prefix import exposures, factor_hidden_prefixes
from cfgls.rewrites.prefixes.left_factoring import left_factor

COMMON_PREFIX = Code(
    "common-prefix",
    "information",
    """Alternatives that start alike, as written or through another rule.

A parser with one token of lookahead cannot choose between them.

**Left-factor** turns `A -> a b | a c` into `A -> a A'` and `A' -> b | c`, or in a file that uses EBNF into
`A -> a ( b | c )`. It takes the longest prefix first, and repeats until no two alternatives share one.
Trees gain a node for what follows the prefix.

Where a rule hides the prefix (`P -> x | Q`, `Q -> x y`) the fix inlines that rule first, and removes it if
nothing else uses it. Trees lose its node, so Fix All leaves this fix to you, and `cfgls fix` applies it only
with `--select` or `--for`. Inlining can go on for ever, so this is reported only where a few steps settle
the choice. The other cases are an `ll1-conflict`. Where two rules at the start are the same, the fix merges
them.
""",
    parser="top-down",
)
_NOTE = "A parser with one token of lookahead cannot choose between them."


def check(context: Context) -> list[Finding]:
    # `A -> A x | A y` is one problem, not two.
    return context.facts.per_rule(_written, IMMEDIATE.name in context.active)


def _written(rule: Rule, skip_recursive: bool) -> list[Finding]:
    found: list[Finding] = []
    name = rule.name
    if not rule.has_groups and len({items[:1] for items in rule.alternatives}) == len(rule.alternatives):
        return found
    fix = Fix(f"Left-factor {as_code(name)}", "safe", partial(left_factor, name=name), [name], is_local=True)
    for path, alternatives in choices(rule.alternatives, rule.has_groups):
        starts: dict[Item, dict[Alternative, int]] = {}
        for index, items in enumerate(alternatives):
            if items:
                starts.setdefault(items[0], {}).setdefault(items, index)
        for head, alike in starts.items():
            if len(alike) > 1 and not (skip_recursive and head == name and not path):
                length = shared_length(list(alike))
                first, *others = (
                    Place(name, (*path, index, 0), length) for index in list(alike.values())[:21]
                )
                prefix = clipped(show(next(iter(alike))[:length]))
                message = f"{len(alike):,} alternatives of {as_code(name)} start with {as_code(prefix)}"
                related = [Related(place, "the same start") for place in others]
                found.append(Finding(COMMON_PREFIX, first, message, _NOTE, related, [fix], key=head))
    return found


def check_hidden(context: Context, names: Iterable[str] | None = None) -> Iterator[Finding]:
    """This needs FIRST sets, and so the whole grammar."""
    facts = context.facts
    if not facts.masks_fit:
        return
    for name in facts.rules if names is None else names:
        rule = facts.rules[name]
        if len(rule.alternatives) < 2 or name in facts.left.component:
            continue
        if twinned := _behind_twins(facts, name):
            yield twinned
            continue
        found = list(exposures(facts, name))
        inlined = list(dict.fromkeys(other for _, exposure in found for other in exposure.inlined))
        title = f"Left-factor {as_code(name)}" + (f", inlining {listed_code(inlined)}" if inlined else "")
        fix = Fix(title, "reshaping", partial(factor_hidden_prefixes, name=name), [name, *inlined])
        for cluster, exposure in found:
            through = (
                f" through {listed_code(list(dict.fromkeys(exposure.inlined)))}" if exposure.inlined else ""
            )
            first, *others = (Place(name, (index, 0)) for index in cluster)
            yield Finding(
                COMMON_PREFIX,
                first,
                f"Alternatives of {as_code(name)} start alike{through}: "
                f"with {as_code(clipped(show(exposure.prefix)))}",
                _NOTE,
                [Related(place, "can start the same way") for place in others],
                [fix],
                [Place(name, (index,)) for index in cluster],
                key=tuple(rule.alternatives[index] for index in cluster),
            )


def _behind_twins(facts: Facts, name: str) -> Finding | None:
    """Two alternatives that start with rules which are the same.

    If nothing else differs, that is an ambiguity.
    """
    alternatives = facts.alternatives(name)
    alike: dict[int, dict[str, int]] = {}
    for index, items in enumerate(alternatives):
        if items and isinstance(items[0], str) and items[0] in facts.rules and facts.first[items[0]]:
            alike.setdefault(facts.first[items[0]], {}).setdefault(items[0], index)
    for heads in alike.values():
        if len(heads) > 1 and (same := merging(facts, heads, "reshaping")):
            kept, gone, fix = same
            one, other = (Place(name, (heads[head], 0)) for head in (kept, gone))
            if alternatives[heads[kept]][1:] != alternatives[heads[gone]][1:]:
                message = (
                    f"Alternatives of {as_code(name)} start alike: "
                    f"{as_code(gone)} is the same rule as {as_code(kept)}"
                )
                causes = [Place(name, place.path[:1]) for place in (one, other)]
                return Finding(
                    COMMON_PREFIX,
                    other,
                    message,
                    _NOTE,
                    [Related(one, "the same start")],
                    [fix],
                    causes,
                    key=(kept, gone),
                )
    return None
