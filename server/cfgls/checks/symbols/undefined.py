"""Names with no rule that are not meant as terminals."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice

from cfgls.analysis.structure.facts import Facts
from cfgls.checks.finding import Code, Context, Finding, Fix, Related, TextChange
from cfgls.checks.symbols.spelling import is_spelt_right, speller_for
from cfgls.grammar.rules import Change, Place, Rule
from cfgls.grammar.symbols import Path, Pattern, Quoted, in_quotes, walk
from cfgls.grammar.wording import as_code, listed_code
from cfgls.syntax.style import Style, Unwritable

UNDEFINED = Code(
    "undefined-symbol",
    "warning",
    """A name that looks like a rule's, but has no rule.

A bare name with no rule is a terminal. It is reported only on evidence: it is in angle brackets; or the
file quotes its terminals, and the name is not a token name such as `IDENTIFIER` among lower-case rules;
or it is a near miss of a rule's name. Analysis still treats it as a terminal, so one typo gives one finding.
In a [tool's own format](formats.md) it is any name that is not defined, declared or imported.
More than four such names that are no near misses, as part-of-speech tags are, get one finding together.

The quick fixes correct the name or create the rule. Where it is the rule's own name that is misspelt, they
correct that. All change the language, as they are meant to, so `cfgls fix` never applies them.
""",
)


# More names than this are no slips: they are meant as terminals, or their rules are yet to come.
_MOST_APART = 4


def check(context: Context) -> Iterator[Finding]:
    facts = context.facts
    suspects = _suspects(facts)
    unrelated = [name for name, meant in suspects.items() if not meant]
    if len(unrelated) > _MOST_APART:
        yield _one_for_all(facts, unrelated)
    for name, meant in suspects.items():
        if meant or len(unrelated) <= _MOST_APART:
            yield _finding(facts, name, meant)


def findings_for(facts: Facts, name: str) -> list[Finding]:
    """The finding that one name has, or would have on its own."""
    suspects = _suspects(facts)
    return [_finding(facts, name, suspects[name])] if name in suspects else []


def _suspects(facts: Facts) -> Mapping[str, str | None]:
    """The names that seem meant to have a rule, each with the rule that it is a near miss of."""
    terminals, declared = facts.terminals, facts.rule_set.vocabulary.declared
    if declared is not None:
        unknown = [
            s
            for s in terminals - facts.rule_set.incomplete
            if not (isinstance(s, Quoted | Pattern) or s in declared)
        ]
        return {name: speller_for(frozenset(facts.rules)).near_miss(name) for name in unknown}
    quoted = [symbol for symbol in terminals if symbol[0] == '"' and len(symbol) > 2 and in_quotes(symbol)]
    names = [
        symbol
        for symbol in terminals.difference(quoted, facts.rule_set.incomplete)
        if (symbol[0].isalpha() or symbol[0] == "_" or _is_angled(symbol)) and not isinstance(symbol, Pattern)
    ]
    if not names:
        return {}
    speller = speller_for(frozenset(facts.rules))
    quotes_words = any(symbol[1].isalnum() for symbol in quoted)
    some = list(islice(facts.rules, 200))
    capitals = sum(name[:2].isupper() for name in some) * 2 > len(some)
    capitalized = all(name[0].isupper() for name in some)
    angles = any(map(_is_angled, some))
    # Tag sets are full of near misses: NNP and NNPS, WHADJP and WHADVP.
    has_tags = sum(name.isupper() and len(name) <= 6 for name in names) > _MOST_APART
    found = {}
    for name in names:
        token = name.isupper() and not capitals
        like_a_rule = (quotes_words and not angles) or (bool(quoted) and capitalized and name[0].isupper())
        meant = None if has_tags and name.isupper() and len(name) <= 6 else speller.near_miss(name)
        if meant or _is_angled(name) or (like_a_rule and not token):
            found[name] = meant
    return found


def _is_angled(name: str) -> bool:
    return name[0] in "<⟨" and len(name) > 2 and (name[1].isalnum() or name[1] == "_")


def _uses(facts: Facts, name: str, most: int) -> list[Place]:
    users = facts.in_order(facts.users.get(name, ()))[:most]
    return [Place(user, path) for user in users for path in facts.rules[user].derived(_index)[name]][:most]


def _one_for_all(facts: Facts, names: list[str]) -> Finding:
    order = facts.order
    firsts = sorted((min(map(order.__getitem__, facts.users[name])), name) for name in names)[:20]
    places = sorted(
        ((_uses(facts, name, 1)[0], name) for _, name in firsts), key=lambda p: (order[p[0].rule], p)
    )
    shown = [name for _, name in places]
    others = set(names).difference(shown)
    is_exact = facts.rule_set.vocabulary.declared is not None
    what = (
        "are neither rules nor declared tokens"
        if is_exact
        else "have no rules, so they are taken for terminals"
    )
    message = f"{listed_code([*shown, *others], 6)} {what}"
    related = [Related(place, f"{as_code(name)} is first used here") for place, name in places[1:]]
    return Finding(
        UNDEFINED, places[0][0], message, related=related, fixes=[_creation(shown[0], places[0][0])]
    )


def _creation(name: str, use: Place) -> Fix:
    return Fix(
        f"Create a rule for {as_code(name)}",
        "manual",
        rules=[use.rule],
        edits=partial(_create, name, use.rule),
    )


def _change(facts: Facts, wrong: str, right: str) -> Fix:
    title = (
        f"Rename the rule {as_code(wrong)} to {as_code(right)}"
        if wrong in facts.rules
        else f"Change {as_code(wrong)} to {as_code(right)}"
    )
    rules = [*facts.in_order(facts.users.get(wrong, ())), *[wrong] * (wrong in facts.rules)]
    return Fix(title, "manual", rules=rules, edits=partial(_correct, wrong, right))


def _misspelt(facts: Facts, name: str, rule: str) -> str | None:
    """Which of the two is the slip, if that can be told."""
    if is_spelt_right(name, rule) != is_spelt_right(rule, name):
        return rule if is_spelt_right(name, rule) else name
    # The spelling that the author wrote more often is the one meant. The rule's head counts as one.
    written, defined = (
        len(_uses(facts, name, 6)),
        1 + len(_uses(facts, rule, 6)) + (rule == facts.rule_set.start),
    )
    return rule if written > defined == 1 else name if defined > 1 else None


def _finding(facts: Facts, name: str, meant: str | None) -> Finding:
    first, *others = _uses(facts, name, 6)
    related = [Related(place, "also used here") for place in others]
    fixes, message = [_creation(name, first)], f"{as_code(name)} has no rule, so it is taken for a terminal"
    if facts.rule_set.vocabulary.declared is not None:
        message = f"{as_code(name)} is neither a rule nor a declared token"
    if meant:
        slip = _misspelt(facts, name, meant)
        changes = [_change(facts, a, b) for a, b in ((name, meant), (meant, name)) if slip in (a, None)]
        fixes, message = [*changes, *fixes], f"{as_code(name)} has no rule: did you mean {as_code(meant)}?"
        if slip == meant:
            message = f"{as_code(name)} has no rule: is the rule {as_code(meant)} a misspelling of it?"
        elif slip is None:
            message = (
                f"{as_code(name)} has no rule, and {as_code(meant)} is never used: is one of them misspelt?"
            )
        related += [Related(Place(meant), "the rule")] * (slip != name)
    return Finding(UNDEFINED, first, message, related=related, fixes=fixes, key=name)


def _index(rule: Rule) -> dict[object, list[Path]]:
    paths: dict[object, list[Path]] = {}
    for path, item in walk(rule.alternatives):
        paths.setdefault(item, []).append(path)
    return paths


def _correct(wrong: str, right: str, style: Style) -> TextChange:
    from cfgls.syntax.renaming import renamed_rules, renaming_edits

    document = style.document
    start = right if document.rules.start == wrong else ""
    rules = renamed_rules(document, wrong, right)
    return TextChange(
        renaming_edits(document, wrong, right), rules, start, (wrong, right), is_correction=True
    )


def _create(name: str, user: str, style: Style) -> TextChange:
    from cfgls.syntax.edits import edits_for

    if not style.document.format.names_a_rule(name):
        raise Unwritable(f"{as_code(name)} is the name of a token, whose text only its author knows")
    change = Change({name: ((),)}, {name: user})
    return TextChange(edits_for(style, change), change.rules, is_correction=True)
