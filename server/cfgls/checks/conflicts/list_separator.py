"""A list that is followed by its own separator."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice

from cfgls.analysis.structure.clashes import Lookahead
from cfgls.analysis.structure.corners import edge_symbols
from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.list_shapes import Lists, items_before
from cfgls.checks.ambiguity.list_sites import (
    MOST_FINDINGS,
    Site,
    fix_if_it_applies,
    list_causes,
    list_name,
    sites,
)
from cfgls.checks.finding import Code, Context, Finding, Related
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, alternative_at, show
from cfgls.grammar.wording import as_code

SEPARATOR = Code(
    "list-separator",
    "information",
    """A list followed by its own separator, or by an optional one.

With `block -> defs ; end` and `defs -> def | def ; defs`, a parser with one token of lookahead cannot tell at
the `;` whether the list goes on.

**Move the separator into the list** reads it first and decides afterwards: `block -> def ; defs end` and
`defs -> def ; defs | ε`. A list that has other uses stays, and this use gets a rule of its own.
""",
    parser="top-down",
    refines="ll1-conflict",
)


def check(context: Context) -> Iterator[Finding]:
    facts = context.facts
    lists = facts.derived(Lists)
    separated = sum(bit for own, bit in lists.bits.items() if own.separator)
    if not separated or not facts.masks_fit:
        return
    found = (
        (site, own, shared)
        for site in sites(lists)
        for own in lists.members(site.ending & separated)
        if (shared := _starts_of_both(facts, own.separator, site.after))
    )
    seen = set()
    for site, own, shared in islice(found, MOST_FINDINGS):
        name, separator = list_name(facts, own), min(shared)
        shown = show([separator])
        from cfgls.rewrites.lists.determinizing import determinize

        rewrite = partial(determinize, name=site.place.rule, tokens=shared)
        fixes = fix_if_it_applies(
            facts,
            f"Move the {as_code(shown)} after {as_code(name)} into the list",
            "reshaping",
            rewrite,
            site.place.rule,
        )
        # With no fix, the separator is not the whole trouble.
        if fixes and (site.place, separator) not in seen:
            seen.add((site.place, separator))
            rule, path, _ = site.place
            where = Place(rule, (*path[:-1], path[-1] + 1)) if _is_followed(facts, site) else site.place
            lead = items_before(facts.alternatives(rule), path) + lists.way_to(own, site.before)
            yield Finding(
                SEPARATOR,
                where,
                f"The list {as_code(name)} is followed by its own separator, "
                f"so at {as_code(shown)} a parser cannot tell "
                "whether it goes on",
                _after_reading(facts, rule, lead, shown),
                [Related(own.place, "the list")],
                fixes,
                list_causes(site.place, lists=[own]),
                key=(site.place, facts.alternatives(site.place.rule)),
            )


def _is_followed(facts: Facts, site: Site) -> bool:
    rule, path, _ = site.place
    return bool(path) and alternative_at(facts.alternatives(rule), path[:-1])[path[-1] + 1 :] == site.after


def _starts_of_both(facts: Facts, separator: Alternative, after: Alternative) -> set[str]:
    """The symbols that a separator starts with, if what follows the list can start the same way."""
    mask = facts.derived(Lookahead).mask(edge_symbols([after], facts.nullable))
    return {symbol for symbol in edge_symbols([separator], facts.nullable) if facts.first[symbol] & mask}


def _after_reading(facts: Facts, rule: str, lead: Alternative, separator: str) -> str:
    from cfgls.analysis.shortest import shortest_sentence, shortest_yield
    from cfgls.analysis.tables.ll1 import symbols_before
    from cfgls.grammar.lowering import lower
    from cfgls.grammar.rules import Rule

    # No symbol of a file holds a line break.
    grammar = lower(facts.rule_set._replace(rules={**facts.rules, "\n": Rule("\n", (lead,))}))
    before, own = (
        shortest_yield(grammar, symbols_before(grammar, rule), 40),
        shortest_sentence(grammar, "\n", 40),
    )
    return (
        ""
        if before is None or own is None
        else f"For example: {as_code(' '.join([*before, *own, '•', separator]))}"
    )
