"""Optional tails that can attach in two places."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial

from cfgls.analysis.structure.corners import edge_symbols, nullable_from
from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.list_shapes import loop_of
from cfgls.analysis.structure.shapes import branches, is_list, optional_tails, pairs
from cfgls.checks.ambiguity import operator_level
from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Group, Item, alternative_at, show, symbols_in
from cfgls.grammar.wording import as_code, clipped, listed_code
from cfgls.rewrites.dangling_else.matched_forms import resolve_dangling_else

DANGLING_ELSE = Code(
    "dangling-else",
    "warning",
    """An optional tail that can attach in two places.

With `s -> if c then s | if c then s else s`, the `else` in `if c then if c then s else s` can belong to
either `if`. The pattern is recognised whatever the keywords are, also in the factored form
(`t -> else s | ε`), in EBNF, and where the two forms are rules of their own.

**Resolve dangling else** gives each tail to the nearest construct that can take it. It adds a matched form
of each rule that can end in the construct, such as a loop or a label, and allows only that form before
a tail. Of each sentence's trees it keeps the one with the nearest attachment.
""",
)
DANGLING_TAIL = Code(
    "dangling-tail",
    "warning",
    """The ambiguity of a dangling else, where no keyword opens the construct or its tail.

With `VP -> V VP | V VP PP`, the `PP` in `V V VP PP` can belong to either verb.

**Attach each tail to the nearest phrase** is the same rewrite as for `dangling-else`. It keeps one tree of
each sentence, so it is not for a grammar of natural language, in which each of those trees has a meaning.
""",
    refines=DANGLING_ELSE.name,
)
CODES = (DANGLING_ELSE, DANGLING_TAIL)
_ELSE = re.compile(r"(?i)else|elif|elsif|otherwise")
# The rewrite may copy the whole component for each different tail.
_MOST_GROWTH = 20_000


def check(context: Context) -> Iterator[Finding]:
    facts = context.facts
    found = (found for found in facts.per_component(_findings, facts.right) if found.rule in facts.useful)
    return (finding for finding in found if not operator_level.explains(facts, finding.causes[:1]))


def _findings(facts: Facts, members: Sequence[str]) -> list[Finding]:
    spine = facts.right.component[members[0]]
    loose = {tail for name in members for tail in _loose_tails(facts, name, spine)}
    found = [
        finding
        for name in members
        for finding in (*_written(facts, name, spine), *_optional(facts, name, spine, loose))
    ]
    if len(found) * sum(facts.rules[name].size for name in members) > _MOST_GROWTH:
        return [
            finding._replace(note="Too many rules end in each other to rewrite them all.")
            for finding in found
        ]
    names = list(dict.fromkeys(str(finding.rule) for finding in found))
    rewrite = partial(resolve_dangling_else, component=members)
    is_an_else = any(finding.code is DANGLING_ELSE for finding in found)
    title = "Resolve dangling else" if is_an_else else "Attach each tail to the nearest phrase"
    fixes = [Fix(f"{title} in {listed_code(names)}", "disambiguating", rewrite, names)] if found else []
    return [finding._replace(fixes=fixes) for finding in found]


def _code(facts: Facts, body: Sequence[Item], tail: Sequence[Item]) -> Code:
    """An author knows a dangling else by its two keywords."""

    def openers(items: Sequence[Item]) -> set[str]:
        """Also those of a rule for the tail, as in `t -> else s | ε`."""
        symbols = set(edge_symbols([tuple(items)], facts.nullable, 1))
        optional = (facts.rules[name].alternatives for name in symbols & facts.nullable)
        return symbols.union(*(edge_symbols(each, facts.nullable, 1) for each in optional))

    keywords, tails = openers(body) - facts.rules.keys(), openers(tail)
    is_an_else = (keywords and tails - facts.rules.keys()) or any(map(_ELSE.search, tails))
    return DANGLING_ELSE if is_an_else else DANGLING_TAIL


def _message(tail: str, body: str) -> str:
    return (
        f"The tail {as_code(clipped(tail))} can attach in two places: here, "
        f"or at the end of the {as_code(body)} before it"
    )


def _written(facts: Facts, name: str, spine: frozenset[str]) -> Iterator[Finding]:
    found = branches(name, facts.alternatives, spine.__contains__)
    seen = set()
    for pair in pairs(name, found, spine, facts.nullable):
        if pair.is_list:
            continue
        short, long = pair
        # A pair within one other rule is reported there.
        if (
            (short.root != long.root or not short.via)
            and long.place not in seen
            and facts.is_productive(long.items)
        ):
            seen.add(long.place)
            plain = not long.via and facts.rules[name].alternatives[long.root] == long.items
            where = (
                Place(name, (long.root, len(short.items)), len(pair.tail))
                if plain
                else Place(name, (long.root,))
            )
            related = [Related(short.place, "the form without the tail")]
            related += [Related(long.place, "the form with the tail")] if long.via else []
            causes = [short.place, long.place, Place(name, (short.root,)), Place(name, (long.root,))]
            message = _message(show(pair.tail), show(short.items[-1:]))
            yield Finding(
                _code(facts, short.items, pair.tail), where, message, related=related, causes=causes
            )


def _loose_tails(facts: Facts, name: str, spine: frozenset[str]) -> Iterator[Item]:
    """The tails that follow something other than a rule of the spine.

    With `E -> id T` and `T -> + E T | ε`, it is the operator that lacks an associativity. Matched forms would
    leave that ambiguous, so it is for the search to report.
    """
    yield from filter(None, [loop_of(facts, name)])
    for items in facts.alternatives(name):
        if items and (isinstance(items[-1], Group) or items[-1] in facts.nullable):
            end = nullable_from(items, facts.nullable)
            if end and spine.isdisjoint(edge_symbols([items[end - 1 : end]], facts.nullable, -1)):
                yield from (
                    tail for tail in items[end : end + 1] if not spine.isdisjoint(symbols_in([(tail,)]))
                )


def _optional(facts: Facts, name: str, spine: frozenset[str], loose: set[Item]) -> Iterator[Finding]:
    rule = facts.rules[name]
    if not rule.has_groups and rule.symbols.isdisjoint(facts.nullable):
        return
    seen = set()
    for found in optional_tails(rule.alternatives, spine, facts.nullable):
        if found.tail[0] in loose or is_list(rule.alternatives, found, facts.nullable, facts.alternatives):
            continue
        body, tail, path = found
        around = (alternative_at(rule.alternatives, body[:length]) for length in range(1, len(body), 2))
        if body[0] not in seen and all(map(facts.is_productive, around)) and facts.can_be_nonempty(tail):
            inner = show([alternative_at(rule.alternatives, body[:-1])[body[-1]]])
            seen.add(body[0])
            length = len(alternative_at(rule.alternatives, path[:-1])) - path[-1]
            causes = [Place(name, body[:1]), *(Place(s) for s in symbols_in([tail]) if s in facts.nullable)]
            related = [Related(Place(name, body), "can end in this same alternative")]
            where = Place(name, path, length)
            yield Finding(
                _code(facts, rule.alternatives[body[0]], tail),
                where,
                _message(show(tail), inner),
                related=related,
                causes=causes,
            )
