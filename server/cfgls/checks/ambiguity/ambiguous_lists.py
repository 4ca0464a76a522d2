"""Lists whose end is unclear.

A rewrite is imported only for a finding, since checking should not pay for it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from cfgls.analysis.structure.clashes import Lookahead
from cfgls.analysis.structure.corners import edge_symbols, is_nullable
from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.list_shapes import List, Lists, items_before, loop_of
from cfgls.checks.ambiguity import dangling_else, operator_level
from cfgls.checks.finding import Code, Context, Finding, Fix, Related, Safety
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Group, alternative_at, show, walk
from cfgls.grammar.wording import clipped, listed
from cfgls.rewrites.draft import Rewrite, changed_by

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
AMBIGUOUS_LIST = Code(
    "ambiguous-list",
    "warning",
    """A list of lists, or two lists of one thing side by side, as optional white space often is.

Nothing says where one list ends and the next begins.

**Flatten** leaves the repeating to the outer list: with `parts -> part+`, the rule `part -> step+` becomes
`part -> step`. **Join the two lists** drops one where the other is always there, and else rewrites the rule
so that the first takes all.
""",
    refines="ambiguity",
)
DANGLING_LIST = Code(
    "dangling-list",
    "warning",
    """A list whose last element can end in the same list, as the arms of nested `case` do.

With `term -> case id arm+` and `arm -> when id then term`, an arm after an inner `case` can belong to either.

**Give each element to the nearest list** adds closed forms, which cannot end in the list, and allows only
those before the last element.
""",
    refines="ambiguity",
)
# Each finding costs a trial of its fix. A grammar with more is not one of lists that went wrong.
_MOST = 30
_MOST_RELATED = 3


class _Site(NamedTuple):
    """Where something that can end in a list meets what follows it."""

    place: Place
    ending: int
    before: Alternative
    after: Alternative
    starting: int


def _sites(lists: Lists) -> Iterator[_Site]:
    facts, ends = lists.facts, lists.of_rules("end")
    enders = {name for name, mask in ends.items() if mask}
    for name, rule in facts.rules.items():
        is_plain = not rule.has_groups and rule.symbols.isdisjoint(enders)
        if is_plain or name not in facts.useful or name in lists.whole or name in lists.tails:
            continue
        for path, items in lists.sequences(name):
            spelled = lists.spelled.get((name, path), ())
            for index in range(len(items) - 1):
                stop = index + 1
                if any(own.place.path[-1] < stop < own.place.path[-1] + own.place.length for own in spelled):
                    continue
                start = next(
                    (o.place.path[-1] for o in spelled if o.place.path[-1] + o.place.length == stop), index
                )
                if ending := lists.at("end", items[start:stop], (name, path), start):
                    starting = lists.at("start", items[stop:], (name, path), stop)
                    yield _Site(
                        Place(name, (*path, index)), ending, items[start:stop], items[stop:], starting
                    )
    for own in lists.all:
        # Between two elements. A list that ends in itself dangles, and one that is a list is flattened.
        if ending := lists.around("end", own) & ~lists.bits[own] & ~lists.around("alone", own):
            after = (*own.separator, Group(own.elements, ""))
            starting = 0 if own.separator else lists.around("start", own)
            yield _Site(own.place, ending, (Group(own.elements, ""),), after, starting)


def _named(facts: Facts, own: List) -> str:
    rule, path, length = own.place
    items = alternative_at(facts.alternatives(rule), path[:-1]) if path else ()
    is_all = not path or (len(items) == length and len(path) == 2 and len(facts.alternatives(rule)) == 1)
    return rule if is_all else clipped(show(items[path[-1] :][:length]), 60)


def _element(own: List) -> str:
    return clipped(" | ".join(map(show, own.elements)), 60)


def _causes(*places: Place, lists: Iterable[List]) -> list[Place]:
    """Whole alternatives, since a list's groups are lowered with them."""
    found = [*places, *(place for own in lists for place in (own.place, Place(own.tail)) if place.rule)]
    return [Place(rule, path[:1]) for rule, path, _ in found]


def _offered(facts: Facts, title: str, safety: Safety, rewrite: Rewrite, rule: str) -> list[Fix]:
    return [Fix(title, safety, rewrite, [rule])] if changed_by(facts, rewrite) else []


def separators(context: Context) -> Iterator[Finding]:
    facts = context.facts
    lists = facts.derived(Lists)
    separated = sum(bit for own, bit in lists.bits.items() if own.separator)
    if not separated or not facts.masks_fit:
        return
    found = (
        (site, own, shared)
        for site in _sites(lists)
        for own in lists.members(site.ending & separated)
        if (shared := _starts_of_both(facts, own.separator, site.after))
    )
    seen = set()
    for site, own, shared in islice(found, _MOST):
        name, separator = _named(facts, own), min(shared)
        shown = show([separator])
        from cfgls.rewrites.lists.determinizing import determinize

        rewrite = partial(determinize, name=site.place.rule, tokens=shared)
        fixes = _offered(
            facts, f"Move the {shown} after {name} into the list", "reshaping", rewrite, site.place.rule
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
                f"The list {name} is followed by its own separator, so at {shown} a parser cannot tell "
                "whether it goes on",
                _after_reading(facts, rule, lead, shown),
                [Related(own.place, "the list")],
                fixes,
                _causes(site.place, lists=[own]),
                key=(site.place, facts.alternatives(site.place.rule)),
            )


def _is_followed(facts: Facts, site: _Site) -> bool:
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
        "" if before is None or own is None else f"For example: {' '.join([*before, *own, '•', separator])}"
    )


def ambiguous(context: Context) -> Iterator[Finding]:
    lists = context.facts.derived(Lists)
    if lists.all:
        yield from islice(_nested(lists), _MOST)
        yield from islice(_side_by_side(lists), _MOST)


def flattening(rule: str, place: Place) -> Fix:
    from cfgls.rewrites.lists.flattening import flatten

    rewrite = partial(flatten, place=place)
    return Fix(f"Flatten the list in {rule}", "disambiguating", rewrite, [rule])


def _nested(lists: Lists) -> Iterator[Finding]:
    facts = lists.facts
    for own in lists.all:
        within = lists.members(lists.around("alone", own))
        inner = next((other for other in within if other.separator == own.separator), None)
        # A repetition of something that can be empty has a code of its own, and so has a cycle.
        repeats_empty = not own.separator and any(
            is_nullable(items, facts.nullable) for items in own.elements
        )
        if inner and not repeats_empty and not lists.around("alone", own) & lists.bits[own]:
            fix = flattening(own.place.rule, own.place)
            changed = changed_by(facts, fix.rewrite) if fix.rewrite else []
            is_own = not changed or own.place.rule in changed
            yield Finding(
                AMBIGUOUS_LIST,
                own.place if is_own else Place(changed[0]),
                f"{_named(facts, own)} is a list of lists: one element can be all of {_named(facts, inner)}",
                "Nothing says where one inner list ends and the next begins.",
                [
                    Related(inner.place, "the inner list"),
                    *[Related(own.place, "the outer list")] * (not is_own),
                ],
                [fix._replace(rules=changed)] if changed else [],
                _causes(lists=[own, inner]),
                key=(own.elements, _copies(facts, own)),
            )


def _copies(facts: Facts, own: List) -> int:
    """How often a list's rule has that list. With one fewer, it is another finding."""
    groups = (item for _, item in walk(facts.alternatives(own.place.rule)) if isinstance(item, Group))
    return sum(group.alternatives == own.elements for group in groups)


def _side_by_side(lists: Lists) -> Iterator[Finding]:
    facts, plain = lists.facts, sum(bit for own, bit in lists.bits.items() if not own.separator)
    for site in _sites(lists) if plain else ():
        # Left recursion was removed from a rule that also ends in itself. Its loop is no list to its author.
        is_remnant = site.place.rule in facts.right.component and site.after == (
            loop_of(facts, site.place.rule),
        )
        pairs = (
            (one, other, items)
            for one in lists.members(site.ending & plain if site.starting & plain else 0)
            for other in lists.members(site.starting & plain)
            for items in one.elements
            if items in other.elements
            and not (is_remnant and one is other)
            and not {one, other}.issubset(facts.derived(_dangling))
            and not (lists.at("end", items) and (_is_a_loop(facts, one) or _is_a_loop(facts, other)))
        )
        for one, other, items in islice(pairs, 1):
            rule, element = site.place.rule, clipped(show(items), 60)
            from cfgls.rewrites.lists.flattening import join_lists

            rewrite = partial(join_lists, site=site.place, element=items)
            yield Finding(
                AMBIGUOUS_LIST,
                site.place,
                f"Two lists of {element} stand side by side in {rule}, and either can take it",
                "",
                [
                    Related(own.place, which)
                    for own, which in ((one, "the first list"), (other, "the second list"))
                    if own.place != site.place
                ],
                _offered(
                    facts, f"Join the two lists of {element} in {rule}", "disambiguating", rewrite, rule
                ),
                _causes(site.place, lists=[one, other]),
                key=(site.place, facts.alternatives(site.place.rule)),
            )


def _dangling(facts: Facts) -> list[List]:
    lists = facts.derived(Lists)
    return [
        own
        for own, bit in lists.bits.items()
        if bit & lists.around("end", own) & ~lists.around("alone", own)
        and not _is_a_loop(facts, own)
        and not _is_of_operators(facts, own)
    ]


def dangling(context: Context) -> Iterator[Finding]:
    """One finding for the lists of a loop: a lambda with an open end makes every level above it dangle."""
    facts = context.facts
    found = facts.derived(_dangling)
    known = {finding.rule for finding in dangling_else.check(context)} if found else set()
    loops: dict[object, list[List]] = {}
    for own in (own for own in found if own.place.rule not in known):
        loops.setdefault(facts.right.component.get(own.place.rule, own), []).append(own)
    for own, *others in islice(loops.values(), _MOST):
        rule, name = own.place.rule, _named(facts, own)
        from cfgls.rewrites.lists.dangling_list import close_list

        rewrite = partial(close_list, own=own)
        title = f"Give each {_element(own)} to the nearest {name}"
        between = [Place(other) for other in facts.in_order(facts.right.component.get(rule, ()))]
        rules = list(dict.fromkeys(other.place.rule for other in others))
        yield Finding(
            DANGLING_LIST,
            own.place,
            f"An element of {name} can end in another {name}, so the next {_element(own)} can belong to "
            "either",
            f"The same holds in {listed(rules)}." if others else "",
            [Related(other.place, "this list too") for other in others[:_MOST_RELATED]],
            _offered(facts, title, "disambiguating", rewrite, rule),
            _causes(lists=[own, *others]),
            key=(own.place, own.elements, len(others)),
            example=[*_causes(lists=[own]), *between[:10]],
        )


def _is_a_loop(facts: Facts, own: List) -> bool:
    """What is left of `NP -> NP PP` or `e -> e op e` is a list only in form."""
    rule, path, length = own.place
    if path:
        is_whole = length == len(alternative_at(facts.alternatives(rule), path[:-1]))
        return (
            len(path) == 2 and not is_whole and loop_of(facts, rule) in (Group(own.elements, "*"), own.tail)
        )
    pairs = (facts.alternatives(user) for user in facts.users.get(rule, ()) if user != rule)
    is_second = own.optional and any(len(own) == 1 and own[0][1:] == (rule,) for own in pairs)
    return is_second or any(loop_of(facts, user) == rule for user in facts.users.get(rule, ()))


def _is_of_operators(facts: Facts, own: List) -> bool:
    """A level of an expression is a list too, but there the fault is with an operand."""
    rule, path, _ = own.place
    places = (
        [own.place] if path else [Place(rule, (index,)) for index in range(len(facts.alternatives(rule)))]
    )
    return bool(own.separator) and operator_level.explains(facts, places)
