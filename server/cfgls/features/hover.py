"""What is known about a symbol, and the lookahead of each alternative."""

from __future__ import annotations

from bisect import bisect_right
from itertools import islice
from typing import NamedTuple

from cfgls.analysis import sets
from cfgls.analysis.lexical.token_rules import token_regex
from cfgls.analysis.precedence.ladders import describe_rule
from cfgls.analysis.shortest import shortest_sentence
from cfgls.analysis.tables import ll1
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import EPSILON, show, spelling
from cfgls.grammar.wording import as_code, clipped, listed_code
from cfgls.syntax.locate import Locator
from cfgls.syntax.text.lines import Span
from cfgls.workspace.snapshot import Snapshot

# About what a hover shows without scrolling.
_MOST_ALTERNATIVES = 20


class Description(NamedTuple):
    """The facts are (label, value). All the grammar text in a value is in code spans."""

    definition: str
    facts: list[tuple[str, str]]


def terminal_set(grammar: Grammar, mask: int, most: int) -> str:
    shown = list(islice(sets.members(grammar, mask), most))
    more = mask.bit_count() - len(shown)
    return " ".join(shown) + (f" … {more:,} more" if more else "") or "∅"


def describe(snapshot: Snapshot, symbol: str) -> Description:
    spoken, (definition, facts) = snapshot.document.links.spoken, _described(snapshot, symbol)
    return Description(spoken(definition), [(label, spoken(value)) for label, value in facts])


def _described(snapshot: Snapshot, symbol: str) -> Description:
    facts = snapshot.facts
    rule = facts.rules.get(symbol)
    if rule is None:
        users = facts.in_order(facts.users.get(symbol, ()))
        kind = "a rule that cannot be read" if symbol in facts.rule_set.incomplete else "a terminal"
        return Description(
            spelling(symbol), [("Kind", kind), *([("Used in", listed_code(users, 8))] if users else [])]
        )
    grammar, arrow = snapshot.document.grammar, snapshot.document.format.arrow
    lines = [clipped(show(items[:100]), 200) for items in rule.alternatives[:_MOST_ALTERNATIVES]]
    if hidden := len(rule.alternatives) - len(lines):
        lines.append(f"… {hidden:,} more")
    definition = f"{symbol} {arrow} " + f"\n{' ' * (len(symbol) + len(arrow))}| ".join(lines)
    nullable = ("Nullable", "yes" if symbol in facts.nullable else "no")
    if not facts.masks_fit:
        return Description(definition, [nullable, ("Note", "the grammar is too large for FIRST and FOLLOW")])
    sentence = shortest_sentence(grammar, symbol, 200)
    missing = (
        "over 200 tokens long" if symbol in sets.productive(grammar) else "none: the rule derives nothing"
    )
    known = [
        nullable,
        ("FIRST", as_code(terminal_set(grammar, sets.first(grammar)[symbol], 40))),
        ("FOLLOW", as_code(terminal_set(grammar, sets.follow(grammar)[symbol], 40))),
        ("Shortest sentence", missing if sentence is None else as_code(" ".join(sentence) or EPSILON)),
    ]
    if sentences := describe_rule(grammar, symbol):
        known.append(("Operators", " ".join(sentences)))
    if regex := token_regex(grammar, symbol):
        known.append(("Regular expression", as_code(regex)))
    if snapshot.caveats.unsure:
        known.append(("Note", f"this may be wrong, since {snapshot.caveats.unsure}"))
    return Description(definition, known)


def lookahead_hints(snapshot: Snapshot, span: Span) -> list[tuple[int, str]]:
    """For each alternative that ends in the span, its end and the tokens that select it."""
    if not snapshot.facts.masks_fit:
        return []
    document = snapshot.document
    grammar, locator = document.grammar, Locator(document)
    first, last = (bisect_right(document.offsets, at) for at in span)
    names = {statement.name for block in document.blocks[first - 1 : last] for statement in block.statements}
    hints = []
    for index in (index for name in names for index in grammar.rules.get(name, ())):
        end = locator.span(Place(*grammar.origins[index])).end
        if span.start <= end <= span.end:
            hints.append((end, f"{{ {terminal_set(grammar, ll1.lookahead(grammar, index), 8)} }}"))
    return sorted(hints)
