"""Rules that recur at both ends."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from cfgls.analysis.structure.shapes import Recursion, find_recursion, recursion
from cfgls.checks.ambiguity import operator_level
from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.grammar.productivity import is_productive
from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.symbols import show, symbols_in
from cfgls.grammar.wording import as_code, clipped
from cfgls.rewrites.lists.list_rules import make_list
from cfgls.rewrites.operators.precedence_levels import add_precedence_levels
from cfgls.rewrites.operators.ranking import is_layerable, plan

OPERATORS = Code(
    "ambiguous-operators",
    "warning",
    """Operators with no precedence or associativity: `E -> E + E | E * E`.

**Add precedence levels** makes one rule a level. Of each sentence's trees it keeps the one that the
levels choose, with a node for each level passed through. The title shows the order, loosest first,
and each level's associativity.

- Known operators get their usual order, also behind a token's name. `^`, `**`, `↑`, `->`, assignment and
  `a if b else c` associate to the right, and NOT binds tighter than AND, which binds tighter than OR.
- Any other operator binds just tighter than the one before it in the rule, and associates to the left. In
  Bison and Lark such operators share one level that associates to the right, as their parser has it.
- Comments state another order, loosest first, as in yacc: `# cfgls: left + -`, then `# cfgls: right ^`.
  `%left` and its kin do the same, and so does `%prec`. An operator that is left out goes with a declared one
  of its usual level, or else keeps its usual place.

Prefix, postfix, call and ternary operators are handled, and so are operators behind a rule
(`e -> e op e`). A loose prefix operator may still follow a tight binary one, as in `a == not b`.
""",
)
RECURSION = Code(
    "ambiguous-recursion",
    "warning",
    """Recursion at both ends: `S -> S S`, or `S -> a S | S b`.

**Rewrite as a list** turns `S -> S S | x` into one or more `x`. Of all the ways to group a sequence, trees
keep the one that leans to the right. **Add precedence levels** decides which end binds tighter, as for
`ambiguous-operators`.
""",
)


def check(context: Context) -> Iterator[Finding]:
    facts = context.facts
    left, right = facts.left.component, facts.right.component
    for name in left.keys() & right.keys():
        if name not in facts.useful:
            continue
        rule = facts.rules[name]
        units = rule.derived(_units)
        if units.isdisjoint(left[name]) and units.isdisjoint(right[name]):
            yield from rule.derived(_own_findings, rule.symbols & facts.unproductive)
        else:
            found = _findings(name, find_recursion(facts, facts.alternatives, name), facts.unproductive)
            yield from (finding for finding in found if not operator_level.explains(facts, finding.causes))


def _units(rule: Rule) -> set[str]:
    """The rules whose alternatives may count as this one's own."""
    return set(symbols_in(items for items in rule.alternatives if len(items) == 1))


def _own_findings(rule: Rule, dead: frozenset[str]) -> list[Finding]:
    return _findings(rule.name, recursion(rule.name, lambda _: rule.alternatives, lambda _: False), dead)


def _findings(name: str, found: Recursion, dead: frozenset[str]) -> list[Finding]:
    binary, prefix, postfix = ([b for b in kind if is_productive(b.items, dead)] for kind in found[:3])
    if not (binary or (prefix and postfix)):
        return []
    infix = [b for b in binary if len(b.items) > 2 and name not in (b.items[1], b.items[-2])]
    if infix:
        code, shown = OPERATORS, infix
        form = as_code(clipped(show(infix[0].items)))
        message = f"{form} has no precedence or associativity to say how it groups"
    elif binary:
        code, shown = RECURSION, binary
        production = as_code(f"{name} -> {clipped(show(binary[0].items))}")
        message = f"{production} can split a sequence in more than one way"
    else:
        code, shown = RECURSION, [prefix[0], postfix[0]]
        forms = " and ".join(as_code(clipped(show(branch.items))) for branch in shown)
        message = f"{as_code(name)} recurs at both ends, in {forms}, and either can be applied first"
    involved = list(dict.fromkeys([*shown, *binary, *prefix, *postfix]))
    fixes = []
    if [branch.items for branch in found.binary + found.prefix + found.postfix] == [(name, name)]:
        fixes = [
            Fix(f"Rewrite {as_code(name)} as a list", "disambiguating", partial(make_list, name=name), [name])
        ]
    elif is_layerable(name, found):
        fixes = [
            Fix(
                partial(_title, name),
                "disambiguating",
                partial(add_precedence_levels, name=name),
                [name],
                takes_precedence=True,
            )
        ]
    related = [Related(branch.place, "also recursive here") for branch in involved[1:21]]
    causes = [place for branch in involved for place in (branch.place, Place(name, (branch.root,)))]
    example = [place for branch in shown[:2] for place in (branch.place, Place(name, (branch.root,)))]
    where = Place(name, (shown[0].root,))
    return [Finding(code, where, message, "", related, fixes, causes, example=example)]


def _title(name: str, context: Context) -> str:
    facts, shifts = context.facts, context.parser.shifts_by_default
    order = ", then ".join(plan(facts, facts.alternatives, name, context.declared, shifts).levels())
    return clipped(f"Add precedence levels to {as_code(name)}, loosest first: {order}", 240)
