"""Names with no rule that are not meant as terminals."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from cfgls.analysis.facts import Facts
from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.checks.spelling import speller_for
from cfgls.grammar.rules import Change, Place, Rule
from cfgls.grammar.symbols import Path, Pattern, walk
from cfgls.syntax.text.lines import Edit

if TYPE_CHECKING:
    from cfgls.syntax.cfg.style import Style

UNDEFINED = Code(
    "undefined-symbol",
    "warning",
    """A name that looks like a rule's, but has no rule.

A bare name with no rule is a terminal. It is reported only on evidence: it is in angle brackets; or the
file quotes its terminals, and the name is not a token name such as `IDENTIFIER` among lower-case rules;
or it is a near miss of a rule's name. Analysis still treats it as a terminal, so one typo gives one finding.

The quick fixes correct the name or create the rule. Both change the language, as they are meant to, so
`cfgls fix` never applies them.
""",
)


def check(context: Context) -> Iterator[Finding]:
    facts = context.facts
    terminals = facts.terminals
    quoted = [symbol for symbol in terminals if symbol[0] == '"' and len(symbol) > 2]
    names = [
        symbol
        for symbol in terminals.difference(quoted, facts.rule_set.incomplete)
        if (symbol[0].isalpha() or symbol[0] == "_" or _is_angled(symbol)) and not isinstance(symbol, Pattern)
    ]
    if not names:
        return
    speller = speller_for(frozenset(facts.rules))
    quotes_words = any(symbol[1].isalnum() for symbol in quoted)
    some = list(islice(facts.rules, 200))
    capitals = sum(name[:2].isupper() for name in some) * 2 > len(some)
    capitalized = all(name[0].isupper() for name in some)
    for name in names:
        token = name.isupper() and not capitals
        like_a_rule = (quotes_words and not context.document.notation.angles) or (
            bool(quoted) and capitalized and name[0].isupper()
        )
        meant = speller.near_miss(name)
        if meant or _is_angled(name) or (like_a_rule and not token):
            yield _finding(facts, name, meant)


def _is_angled(name: str) -> bool:
    return name[0] in "<⟨" and len(name) > 2 and (name[1].isalnum() or name[1] == "_")


def _finding(facts: Facts, name: str, meant: str | None) -> Finding:
    users = facts.in_order(facts.users[name])[:6]
    first, *others = [
        Place(user, path) for user in users for path in facts.rules[user].derived(_index)[name]
    ][:6]
    fixes = [Fix(f"Create a rule for {name}", "manual", edits=partial(_create, name, first.rule))]
    if meant:
        fixes.insert(0, Fix(f"Change {name} to {meant}", "manual", edits=partial(_correct, name, meant)))
    message = f"{name} has no rule" + (
        f": did you mean {meant}?" if meant else ", so it is taken for a terminal"
    )
    related = [Related(place, "also used here") for place in others]
    return Finding(UNDEFINED, first, message, related=related, fixes=fixes, key=name)


def _index(rule: Rule) -> dict[object, list[Path]]:
    paths: dict[object, list[Path]] = {}
    for path, item in walk(rule.alternatives):
        paths.setdefault(item, []).append(path)
    return paths


def _correct(name: str, meant: str, style: Style) -> list[Edit]:
    from cfgls.syntax.locate import occurrences

    return [Edit(*found.span, meant) for found in occurrences(style.document, name)]


def _create(name: str, user: str, style: Style) -> list[Edit]:
    from cfgls.syntax.edits import edits_for

    return edits_for(style, Change({name: ((),)}, {name: user}))
