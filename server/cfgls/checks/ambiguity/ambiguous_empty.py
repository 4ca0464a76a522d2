"""More than one way to derive the empty string."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from cfgls.analysis.structure.corners import edge_symbols, is_nullable
from cfgls.checks.ambiguity.ambiguous_lists import flattening
from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.grammar.productivity import is_productive
from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.symbols import Group, alternative_at, choices, show, walk
from cfgls.grammar.wording import as_code, clipped
from cfgls.rewrites.refactorings import remove_empty_alternative, remove_option

EMPTY = Code(
    "ambiguous-empty",
    "warning",
    """Two ways to derive the empty string: `A -> B | ε`, `B -> b | ε`.

An option or a repetition of something that can be empty, such as `( b? )*`, is the same fault.

Where one of the ways is a plain `ε`, **Remove the ε alternative** drops it. Trees then derive the empty
string through the other alternative. **Flatten** makes the elements of a repetition non-empty: `( b* | c )*`
becomes `( b | c )*`. **Remove the needless option** drops the `?` from what can be empty anyway.
""",
)


def check(context: Context) -> Iterator[Finding]:
    facts = context.facts
    # ANTLR and llama.cpp refuse a repetition of something empty wherever it stands, and mind no other kind.
    is_fatal = EMPTY.name in context.parser.fatal_codes
    for name, rule in facts.rules.items():
        if (rule.has_groups or name in facts.nullable) and (is_fatal or name in facts.useful):
            # An alternative that is empty only by way of the rule itself is a `cycle`.
            loop = facts.left.component.get(name, frozenset()) & rule.symbols
            dead = rule.symbols & facts.unproductive
            found = rule.derived(_empties, rule.symbols & facts.nullable, loop, dead)
            yield from (finding for finding in found if not is_fatal or _is_repetition(finding))


def _is_repetition(finding: Finding) -> bool:
    return isinstance(finding.key, tuple) and any(
        isinstance(own, Group) and own.repeats for own in finding.key
    )


def _empties(
    rule: Rule, nullable: frozenset[str], loop: frozenset[str], dead: frozenset[str]
) -> list[Finding]:
    """Each option or repetition of something empty, and each choice with two ways to be empty."""
    found = []
    name = rule.name
    for path, alternatives in choices(rule.alternatives, rule.has_groups):
        around = [alternative_at(rule.alternatives, path[:length]) for length in range(1, len(path), 2)]
        if not all(is_productive(items, dead) for items in around):
            continue
        ways = {
            items: Place(name, (*path, index))
            for index, items in reversed(list(enumerate(alternatives)))
            if is_nullable(items, nullable if path else nullable - loop)
        }
        places = list(ways.values())[::-1]
        group = around[-1][path[-1]] if path else None
        if isinstance(group, Group) and group.operator and places:
            message = (
                f"What {as_code(clipped(show([group])))} holds can be empty, "
                "so it can be empty in more than one way"
            )
            where = Place(name, path)
            causes = [
                where,
                *(Place(symbol) for symbol in edge_symbols(group.alternatives, nullable) & nullable),
            ]
            fixes = [flattening(name, where)] if group.repeats else []
            # It may be this very option that makes its contents nullable.
            if not group.repeats and any(is_nullable(items, nullable - loop) for items in group.alternatives):
                rewrite = partial(remove_option, place=where)
                fixes = [
                    Fix(
                        f"Remove the needless option in {as_code(name)}",
                        "disambiguating",
                        rewrite,
                        [name],
                        place=where,
                    )
                ]
            found.append(
                Finding(
                    EMPTY,
                    where,
                    message,
                    fixes=fixes,
                    causes=causes,
                    key=(group, sum(item == group for _, item in walk(rule.alternatives))),
                    example=[where],
                )
            )
        elif len(places) > 1:
            first, second = (as_code(clipped(show(items))) for items in list(ways)[::-1][:2])
            message = f"{as_code(name)} can be empty in more than one way: as {first} and as {second}"
            rewrite = partial(remove_empty_alternative, name=name)
            fix = Fix(f"Remove the ε alternative of {as_code(name)}", "disambiguating", rewrite, [name])
            fixes = [fix] if () in ways and not path and len(places) == 2 else []
            related = [Related(place, "can also be empty") for place in [places[0], *places[2:20]]]
            found.append(Finding(EMPTY, places[1], message, "", related, fixes, places, key=path))
    return found
