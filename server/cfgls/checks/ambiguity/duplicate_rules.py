"""Rules that are the same but for their names, where a parser has to choose between them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import partial

from cfgls.analysis.graphs import reachable
from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.twins import body_of, twins
from cfgls.checks.finding import Code, Context, Finding, Fix, Related, Safety
from cfgls.grammar.productivity import is_productive
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, alternative_at, choices, show, symbols_in
from cfgls.grammar.wording import as_code, clipped
from cfgls.rewrites.refactorings import merge

DUPLICATE_RULE = Code(
    "duplicate-rule",
    "warning",
    """Two rules that are the same, in alternatives that differ in nothing else.

With `e -> var | name`, where both are `ID`, each of their phrases has two trees. Rules that are the same but
never compete are not reported. Where they compete without an ambiguity, the `common-prefix` or `lr-conflict`
says so.

**Merge** keeps the first rule, and puts its name wherever the other was used.
""",
    refines="ambiguity",
)


def all_twins(facts: Facts) -> Mapping[str, str]:
    incomplete = facts.rule_set.incomplete
    return twins({name: rule.alternatives for name, rule in facts.rules.items() if name not in incomplete})


def _parts_of_twins(facts: Facts) -> Mapping[str, frozenset[str]]:
    return {name: facts.rules[name].symbols for name in facts.derived(all_twins)}


def merging(facts: Facts, names: Iterable[str], safety: Safety) -> tuple[str, str, Fix] | None:
    """The first two of some rules that are the same, and the fix that merges them."""
    # Finding all twins takes a pass over the grammar, which their sizes mostly spare.
    names = list(dict.fromkeys(names))
    if len({facts.rules[name].size for name in names}) == len(names):
        return None
    same, seen = facts.derived(all_twins), dict[str, str]()
    for name in names:
        other = seen.setdefault(same.get(name, name), name)
        if other != name:
            kept, gone = facts.in_order([name, other])
            # Their parts may be twins too.
            parts = reachable(facts.derived(_parts_of_twins), [kept, gone]) & same.keys()
            pairs = {part: same[part] for part in facts.in_order(parts - {kept})} | {gone: kept}
            fix = Fix(
                f"Merge {as_code(gone)} into {as_code(kept)}", safety, partial(merge, twins=pairs), [gone]
            )
            return kept, gone, fix
    return None


def check(context: Context) -> Iterator[Finding]:
    facts = context.facts
    same = facts.derived(all_twins)
    users = {user for name in same for user in facts.users.get(name, ())}
    for name in facts.in_order(users & facts.useful):
        rule = facts.rules[name]
        for path, alternatives in choices(rule.alternatives, rule.has_groups):
            around = [alternative_at(rule.alternatives, path[:length]) for length in range(1, len(path), 2)]
            firsts: dict[Hashable, tuple[int, Alternative]] = {}
            for index, items in enumerate(alternatives):
                first, earlier = firsts.setdefault(body_of([items], same), (index, items))
                lives = all(is_productive(own, facts.unproductive) for own in [*around, items])
                differing = (
                    pair
                    for pair in zip(symbols_in([earlier]), symbols_in([items]), strict=False)
                    if len(set(pair)) > 1
                )
                found = lives and next(
                    filter(None, (merging(facts, pair, "disambiguating") for pair in differing)), None
                )
                if found:
                    kept, gone, fix = found
                    places = [Place(name, (*path, first)), Place(name, (*path, index))]
                    yield Finding(
                        DUPLICATE_RULE,
                        Place(gone),
                        f"{as_code(gone)} is the same as {as_code(kept)}, "
                        f"so {as_code(name)} cannot tell {as_code(clipped(show(earlier)))} "
                        f"from {as_code(clipped(show(items)))}",
                        related=[
                            Related(Place(kept), "the same rule"),
                            *(Related(place, "they compete here") for place in places),
                        ],
                        fixes=[fix],
                        causes=places,
                        key=name,
                    )
