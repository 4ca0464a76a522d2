"""Put an operator's operand on the operator's own level.

    factor -> - sum | id        ⇒       factor -> - factor | id

A long prefix such as `let x = e in` should reach as far as it can. There the other operators' left operands
are closed instead. Neither always keeps the language: with `a < b` that does not chain, only the loose
operand derives `- a < b < c`. So the result is proved to derive all that the old rules did, or it is
declined.
"""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence

from cfgls.analysis.automata import accepts_all, automata_of
from cfgls.analysis.structure.corners import is_nullable
from cfgls.analysis.structure.misplaced import Ladder, Misplaced
from cfgls.analysis.structure.shapes import recursion
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.lowering import lower
from cfgls.grammar.rules import Place, Rule, RuleSet
from cfgls.grammar.symbols import Alternative, Group, replaced_at
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.lists.dangling_list import Closed
from cfgls.rewrites.lists.flattening import first_that_applies
from cfgls.rewrites.operators.precedence_levels import add_precedence_levels
from cfgls.rewrites.operators.ranking import is_layerable

# An operand that something encloses is a letter to the proof. No symbol of a file holds a line break.
_ENCLOSED = "\n"


def place_operands(draft: Draft, ladder: Ladder, found: Sequence[Misplaced]) -> None:
    reaching = [each for each in found if is_reaching(ladder, each)]
    first_that_applies(
        draft,
        lambda trial: _place(trial, ladder, found, reaching),
        lambda trial: _place(trial, ladder, found, []),
    )


def is_reaching(ladder: Ladder, found: Misplaced) -> bool:
    """A prefix of several symbols, but for a cast."""
    first, rivals = found.form[0].symbol, [form[0].place.path[1:] for _, form in found.rivals]
    is_prefix = found.edge == -1 and first not in ladder.members and len(found.form) > 2
    in_bnf = set(rivals) == {(0,)} and not any(part.repeats for _, form in found.rivals for part in form)
    return is_prefix and in_bnf and first.strip('"') not in ("(", "LPAREN")


def tighter(ladder: Ladder, found: Misplaced, others: Sequence[Misplaced]) -> str:
    """The level that an operand belongs on."""
    level, loose = found.rule, found.operand.symbol
    if found.operand.repeats:
        return found.form[~found.edge].symbol
    if all(loose in (form[0].symbol, form[-1].symbol) for form in ladder.forms[level]):
        # A rule with only this form is a part of the level above it.
        level = next(
            name for name, units in ladder.units.items() if level in units and name in ladder.below[loose]
        )
    has_both = found.edge == -1 and any(other.form == found.form and other.edge == 0 for other in others)
    if has_both or found.form[~found.edge].symbol == level:
        return next(
            (unit for unit in ladder.units[level] if unit != found.rule and _is_the_rest(ladder, level)),
            level,
        )
    return level


def _is_the_rest(ladder: Ladder, level: str) -> bool:
    """Whether a level has one rule below it, and no operands of its own such as `( e )`."""
    plain = [
        f for f in ladder.forms[level] if not {f[0].symbol, f[-1].symbol} & {*ladder.members} or len(f) == 1
    ]
    return len(plain) == 1


def _place(draft: Draft, ladder: Ladder, found: Sequence[Misplaced], reaching: Sequence[Misplaced]) -> None:
    # The draft drops duplicates, which would move the places.
    in_place: dict[str, tuple[Alternative, ...]] = {}

    def placed(rule: str) -> tuple[Alternative, ...]:
        return in_place.get(rule) or draft[rule]

    def replace(place: Place, symbol: str) -> None:
        draft[place.rule] = in_place[place.rule] = replaced_at(placed(place.rule), place.path, 1, (symbol,))

    for each in found:
        if each not in reaching:
            place, loose = each.operand.place, each.operand.symbol
            if (level := tighter(ladder, each, found)) not in ladder.below[loose]:
                raise Declined(f"{as_code(loose)} has no tighter level for this operand")
            replace(place, level)
            draft.note("In `{}`, replace the operand `{}` by the tighter `{}`.", place.rule, loose, level)
    opened = {(each.rule, placed(each.rule)[each.form[0].place.path[0]]) for each in reaching}
    closed = Closed(draft, set(ladder.members), lambda rule, items: (rule, items) in opened)
    for _, (operand, *_) in (rival for each in reaching for rival in each.rivals):
        replace(operand.place, closed.rule(operand.symbol))
    closed.finish()
    for name in dict.fromkeys(each.rule for each in found):
        own = recursion(name, draft.__getitem__, lambda other: False)
        # On its own level, the operator may have others to settle with.
        if (own.binary or (own.prefix and own.postfix)) and is_layerable(name, own):
            add_precedence_levels(draft, name)
    draft.repurposed |= set(ladder.members) - _prove(draft, ladder.members)


def _prove(draft: Draft, members: Sequence[str]) -> set[str]:
    """The rules that are used as a whole, each of which has lost no phrase."""
    facts = draft.facts
    old = _regular({name: facts.alternatives(name) for name in members}, draft.nullable)
    new = _regular({name: draft[name] for name in [*members, *draft.made]}, draft.nullable)
    whole = {symbol[1:] for symbol in old.terminals if symbol.startswith(_ENCLOSED)}
    whole |= {n for n in members if draft.is_fixed(n) or not set(members).issuperset(facts.users.get(n, ()))}
    automata = automata_of(new)
    if not automata or not all(accepts_all(automata[name], old, name) for name in whole):
        raise Declined("a tighter operand would lose sentences")
    return whole


def _regular(rules: Mapping[str, Sequence[Alternative]], nullable: Container[str]) -> Grammar:
    def marked(items: Alternative, at_start: bool, at_end: bool) -> Alternative:
        found: list[str | Group] = []
        for index, item in enumerate(items):
            starts = at_start and is_nullable(items[:index], nullable)
            ends = at_end and is_nullable(items[index + 1 :], nullable)
            if isinstance(item, Group):
                found.append(
                    Group(tuple(marked(body, starts, ends) for body in item.alternatives), item.operator)
                )
            else:
                # As a plain string, so that both grammars spell a quoted terminal alike.
                found.append(_ENCLOSED * (item in rules and not (starts or ends)) + item[:])
        return tuple(found)

    marked_rules = {
        name: Rule(name, tuple(marked(items, True, True) for items in own))
        for name, own in rules.items()
        if own
    }
    return lower(RuleSet(marked_rules, ""))
