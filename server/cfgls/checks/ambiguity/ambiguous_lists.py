"""Lists whose end is unclear.

A rewrite is imported only for a finding, since checking should not pay for it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice

from cfgls.analysis.structure.corners import is_nullable
from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.list_shapes import List, Lists, loop_of
from cfgls.checks.ambiguity import dangling_else, operator_level
from cfgls.checks.ambiguity.list_sites import (
    MOST_FINDINGS,
    element_text,
    fix_if_it_applies,
    list_causes,
    list_name,
    sites,
)
from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Group, alternative_at, show, walk
from cfgls.grammar.wording import as_code, clipped, listed_code
from cfgls.rewrites.draft import changed_by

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
# The ambiguities that a parser settles by shifting, which gives a tail to the nearest phrase.
DANGLING = (*dangling_else.CODES, DANGLING_LIST)
_MOST_RELATED = 3


def ambiguous(context: Context) -> Iterator[Finding]:
    lists = context.facts.derived(Lists)
    if lists.all:
        yield from islice(_nested(lists), MOST_FINDINGS)
        yield from islice(_side_by_side(lists), MOST_FINDINGS)


def flattening(rule: str, place: Place) -> Fix:
    from cfgls.rewrites.lists.flattening import flatten

    rewrite = partial(flatten, place=place)
    return Fix(f"Flatten the list in {as_code(rule)}", "disambiguating", rewrite, [rule], place=place)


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
                f"{as_code(list_name(facts, own))} is a list of lists: "
                f"one element can be all of {as_code(list_name(facts, inner))}",
                "Nothing says where one inner list ends and the next begins.",
                [
                    Related(inner.place, "the inner list"),
                    *[Related(own.place, "the outer list")] * (not is_own),
                ],
                [fix._replace(rules=changed)] if changed else [],
                list_causes(lists=[own, inner]),
                key=(own.elements, _copies(facts, own)),
            )


def _copies(facts: Facts, own: List) -> int:
    """How often a list's rule has that list. With one fewer, it is another finding."""
    groups = (item for _, item in walk(facts.alternatives(own.place.rule)) if isinstance(item, Group))
    return sum(group.alternatives == own.elements for group in groups)


def _side_by_side(lists: Lists) -> Iterator[Finding]:
    facts, plain = lists.facts, sum(bit for own, bit in lists.bits.items() if not own.separator)
    for site in sites(lists) if plain else ():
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
                f"Two lists of {as_code(element)} stand side by side in {as_code(rule)}, "
                "and either can take it",
                "",
                [
                    Related(own.place, which)
                    for own, which in ((one, "the first list"), (other, "the second list"))
                    if own.place != site.place
                ],
                fix_if_it_applies(
                    facts,
                    f"Join the two lists of {as_code(element)} in {as_code(rule)}",
                    "disambiguating",
                    rewrite,
                    rule,
                ),
                list_causes(site.place, lists=[one, other]),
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
    for own, *others in islice(loops.values(), MOST_FINDINGS):
        rule, name = own.place.rule, list_name(facts, own)
        from cfgls.rewrites.lists.dangling_list import close_list

        rewrite = partial(close_list, own=own)
        title = f"Give each {as_code(element_text(own))} to the nearest {as_code(name)}"
        between = [Place(other) for other in facts.in_order(facts.right.component.get(rule, ()))]
        rules = list(dict.fromkeys(other.place.rule for other in others))
        yield Finding(
            DANGLING_LIST,
            own.place,
            f"An element of {as_code(name)} can end in another {as_code(name)}, "
            f"so the next {as_code(element_text(own))} can belong to "
            "either",
            f"The same holds in {listed_code(rules)}." if others else "",
            [Related(other.place, "this list too") for other in others[:_MOST_RELATED]],
            fix_if_it_applies(facts, title, "disambiguating", rewrite, rule),
            list_causes(lists=[own, *others]),
            key=(own.place, own.elements, len(others)),
            example=[*list_causes(lists=[own]), *between[:10]],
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
