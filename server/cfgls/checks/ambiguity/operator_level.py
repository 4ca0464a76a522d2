"""One operator on the wrong level of a grammar that is otherwise layered."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.misplaced import Form, Ladder, Misplaced, ladder_of
from cfgls.analysis.structure.shapes import find_recursion
from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import show
from cfgls.grammar.wording import as_code, clipped, listed_code
from cfgls.rewrites.draft import changed_by

OPERATOR_LEVEL = Code(
    "operator-level",
    "warning",
    """An operator whose operand is on a looser level than itself.

With `factor -> - sum`, or `call -> expr ( args )`, the looser operators can be inside the operand or outside
it.

**Move the operand** to the operator's own level gives `factor -> - factor`. A long prefix such as
`let x = e in e` reaches as far as it can instead, with closed forms for the left operands of the other
operators. The fix is offered only where cfgls has proved that no sentence is lost.
""",
    refines="ambiguity",
)
# With more, the grammar is not otherwise layered.
_MOST_MISPLACED = 6


class _Faults:
    """By rule, the ladder that it is on with the misplaced operands of that, found when first asked for."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self._known: dict[str, tuple[Ladder, list[Misplaced]] | None] = {}

    def at(self, name: str) -> tuple[Ladder, list[Misplaced]] | None:
        if name not in self._known:
            ladder = ladder_of(self.facts, name)
            found = list(ladder.misplaced()) if ladder and ladder.is_layered else []
            # `e -> sum | x` and `sum -> e + e` have no levels at all.
            if any(
                find_recursion(self.facts, self.facts.alternatives, each.operand.symbol).binary
                for each in found
            ):
                found = []
            is_few = 0 < len({each.operand.place for each in found}) <= _MOST_MISPLACED
            fault = (
                (ladder, found)
                if ladder and is_few and all(_has_operators(ladder, each) for each in found)
                else None
            )
            self._known.update(dict.fromkeys(ladder.members if ladder else [name], fault))
        return self._known[name]


def explains(facts: Facts, places: Iterable[Place]) -> bool:
    """Whether one of some alternatives has a misplaced operand, or an operator that can take that apart."""
    for rule, path, _ in places:
        _, found = facts.derived(_Faults).at(rule) or (None, [])
        forms = (form for each in found for form in (each.form, *(form for _, form in each.rivals)))
        if any(
            part.place.rule == rule and part.place.path[:1] == path[:1] for form in forms for part in form
        ):
            return True
    return False


def _has_operators(ladder: Ladder, found: Misplaced) -> bool:
    """Phrases of a natural language nest alike, but with no sign between them."""
    forms = [found.form, *(form for _, form in found.rivals)]
    rules = ladder.facts.rules

    def is_sign(symbol: str) -> bool:
        return symbol not in rules or rules[symbol].symbols.isdisjoint(rules)

    return all(any(is_sign(part.symbol) for part in form) for form in forms) and any(
        len(form) > 2 and form[-1].symbol in ladder.members and form[0].symbol in ladder.members
        for form in forms[1:]
    )


def _shown(form: Form) -> str:
    return clipped(show(part.symbol for part in form), 60)


def check(context: Context) -> Iterator[Finding]:
    facts = context.facts
    recursive = facts.in_order((facts.left.component.keys() | facts.right.component.keys()) & facts.useful)
    faults = {fault[0]: fault[1] for fault in map(facts.derived(_Faults).at, recursive) if fault}
    for ladder, every in faults.items():
        found = list({each.operand.place: each for each in reversed(every)}.values())[::-1]
        rules = list(dict.fromkeys(each.operand.place.rule for each in found))
        from cfgls.rewrites.operators.misplaced_operand import place_operands

        rewrite = partial(place_operands, ladder=ladder, found=found)
        title = f"Move the operand{'s' * (len(found) > 1)} in {listed_code(rules)} to the operator's level"
        fixes = [Fix(title, "disambiguating", rewrite, rules)] if changed_by(facts, rewrite) else []
        for each in found:
            level, rival = each.rivals[0]
            places = [part.place for _, form in [(level, each.form), *each.rivals] for part in form]
            yield Finding(
                OPERATOR_LEVEL,
                each.operand.place,
                f"{as_code(_shown(each.form))} is on the level of {as_code(each.rule)}, but its operand "
                f"{as_code(each.operand.symbol)} is looser",
                f"So {as_code(_shown(rival))} can be inside that operand or outside it."
                + " No level for it keeps every sentence." * (not fixes),
                [Related(Place(rival[1].place.rule, rival[1].place.path[:1]), "a looser operator")],
                fixes,
                list(dict.fromkeys(Place(rule, path[:1]) for rule, path, _ in places)),
                key=_shown(each.form),
                example=list(
                    dict.fromkeys(Place(p.place.rule, p.place.path[:1]) for p in (*each.form, *rival))
                ),
            )
