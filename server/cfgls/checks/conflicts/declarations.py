"""Fixes that declare precedence, for a tool that takes that. They leave the rules and their actions alone.

e: e '+' e | '-' e | N ;        ⇒       %left '+'
                                        %precedence '-'
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.conflicts.causes import Causes
from cfgls.analysis.tables.actions import Table, lalr_table
from cfgls.checks.ambiguity.ambiguous_lists import DANGLING
from cfgls.checks.ambiguity.ambiguous_operators import OPERATORS, RECURSION
from cfgls.checks.finding import Context, Finding, Fix, TextChange
from cfgls.checks.productions import Productions
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Quoted, spelling
from cfgls.grammar.wording import as_code, clipped
from cfgls.rewrites.draft import Declined
from cfgls.rewrites.operators.ranking import plan
from cfgls.syntax.reader import read
from cfgls.syntax.style import Style
from cfgls.syntax.text.lines import apply_edits

Levels = list[tuple[str, list[str]]]
Marks = dict[Place, str]
DECLARABLE = (OPERATORS, RECURSION, *DANGLING)
# For building the automaton before and after. Only a huge grammar needs more.
_SECONDS = 20


def with_declarations(context: Context, finding: Finding, table: Table) -> Finding:
    """The finding, with such a fix first if there is one."""
    if context.document.ban or context.document.rules.precedence.expected or context.parser.is_generalized:
        return finding
    if finding.code in (OPERATORS, RECURSION):
        levels, marks = _for_operators(context, str(finding.rule))
    elif finding.code in DANGLING:
        levels, marks = _for_tail(context, finding, table)
    else:
        return finding
    shown = ", then ".join(as_code(f"%{kind} {' '.join(map(spelling, symbols))}") for kind, symbols in levels)
    edits = partial(_edits, finding, levels, marks)
    fix = Fix(
        clipped(f"Declare precedence for {as_code(str(finding.rule))}: {shown}", 240),
        "disambiguating",
        edits=edits,
    )
    return finding._replace(fixes=[fix, *finding.fixes]) if levels else finding


def _markers(context: Context, word: str) -> Iterator[str]:
    """Names for tokens that stand only for a level."""
    return (name for n in count(1) if (name := word + str(n) * (n > 1)) not in context.document.text)


def _for_operators(context: Context, name: str) -> tuple[Levels, Marks]:
    facts, precedence = context.facts, context.document.rules.precedence
    chosen = plan(facts, facts.alternatives, name, context.declared, context.parser.shifts_by_default)

    def tokens(items: Alternative) -> list[str]:
        return [item for item in items if isinstance(item, str) and item not in facts.rules]

    # Behind a rule or a mid-rule action, an operator has no precedence to give.
    if chosen.inlined or not all(tokens(operator.items[:1]) for operator in chosen.operators):
        return [], {}
    infix = {str(o.items[0]) for o in chosen.operators if o.fixity != "prefix"}
    if any(map(precedence.level, infix)) or any(rule == name for rule, *_ in precedence.marks):
        return [], {}
    levels: dict[int, tuple[str, list[str]]] = {}
    marks, markers = Marks(), _markers(context, "UNARY")
    for items, fixity, level, _ in sorted(chosen.operators, key=lambda operator: operator.level):
        _, symbols = levels.setdefault(level, (fixity if fixity in ("left", "right") else "precedence", []))
        token, last = tokens(items)[0], tokens(items)[-1]
        if fixity == "prefix" and (token in infix or last != token or precedence.level(token)):
            token = next((own for own in symbols if own in marks.values()), None) or next(markers)
        # A token can be on one level only. A postfix operator that is binary too keeps the looser.
        if not any(token in others for _, others in levels.values()):
            symbols.append(token)
        written = (*[name] * (fixity != "prefix"), *items, name)
        if fixity != "postfix" and token != last and written in facts.alternatives(name):
            marks[Place(name, (facts.alternatives(name).index(written),))] = spelling(token)
    return [level for level in levels.values() if level[1]], marks


def _for_tail(context: Context, finding: Finding, table: Table) -> tuple[Levels, Marks]:
    """The form without the tail binds looser than the token that starts the tail."""
    productions, causes = Productions(table.whole), Causes(table, Budget(0))
    own = productions.of(finding.causes)
    conflicts = [c for c in table.conflicts if c.rival is None and table.indexes[c.production] in own]
    tokens = list(dict.fromkeys(token for conflict in conflicts for token in causes.tokens(conflict)))
    places = {productions.place(table.indexes[conflict.production]) for conflict in conflicts}
    if (
        not tokens
        or None in tokens
        or any(
            len(place.path) > 1 or index in table.whole.ranks
            for place in places
            for index in productions.of([place])
        )
    ):
        return [], {}
    marker = next(_markers(context, "NO_TAIL" if "else" not in str(tokens[0]).lower() else "NO_ELSE"))
    symbols = [
        Quoted(table.whole.texts[t], t) if t and t[0] in "'\"" else str(t)
        for t in tokens
        if t not in table.whole.levels
    ]
    return [("precedence", [marker]), *[("precedence", symbols)] * bool(symbols)], dict.fromkeys(
        places, marker
    )


def _edits(finding: Finding, levels: Levels, marks: Marks, style: Style) -> TextChange:
    """A token's new level must settle no other conflict by the way, since that could lose sentences."""
    edits = style.precedence_edits(levels, marks, loosest=finding.code in DANGLING)
    old = style.document
    new, budget = read(apply_edits(old.text, edits), old), Budget(_SECONDS)
    try:
        before, after = lalr_table(old.grammar, budget), lalr_table(new.grammar, budget)
    except OutOfBudget:
        raise Declined("the automaton is too large to check the declarations within the budget") from None
    if (
        not (before and after)
        or len(new.problems) > len(old.problems)
        or not new.rules.says_the_same(old.rules)
    ):
        raise Declined("the declarations could not be written here")
    own, causes = (
        Productions(old.grammar).of([*finding.causes, Place(str(finding.rule))]),
        Causes(after, budget),
    )
    known = {conflict[:2]: conflict.tokens for conflict in before.settled}
    for conflict in after.settled:
        fresh = conflict._replace(tokens=conflict.tokens & ~known.get(conflict[:2], 0))
        is_own = after.indexes[fresh.production] in own and (
            finding.code is not OPERATORS
            or not own.isdisjoint(after.indexes[i] for i in causes.shifted(fresh))
        )
        if fresh.tokens and not is_own:
            rule = old.grammar.origins[after.indexes[fresh.production]].rule
            raise Declined(
                f"the declarations would also settle a conflict in {as_code(rule)}, "
                "which could lose sentences"
            )
    if sum(after.counts) >= sum(before.counts):
        raise Declined("the declarations would settle no conflict")
    return TextChange(edits)
