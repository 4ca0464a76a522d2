"""Rules that can start with themselves."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import partial

from cfgls.analysis.graphs import cycles
from cfgls.analysis.structure.corners import Corner, is_nullable, left_corners
from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.list_shapes import whole_list
from cfgls.checks.ambiguity.ambiguous_lists import flattening
from cfgls.checks.finding import Code, Context, Finding, Fix, Related
from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.symbols import Alternative, Group, Path, show
from cfgls.grammar.wording import as_code, clipped, listed_code
from cfgls.rewrites.draft import Draft

IMMEDIATE = Code(
    "left-recursion",
    "warning",
    """A rule that starts with itself: `A -> A x`.

A top-down parser calls `A` again before it has read anything, and never returns.

**Eliminate left recursion** turns `A -> A x | y` into `A -> y A'` and `A' -> x A' | ε`, or in a file that
uses EBNF into `A -> y x*`. Trees then lean to the right, so a parser that wants left associativity
must fold the list itself. A rule with no base case derives nothing, and gets no rewrite.
""",
    parser="top-down",
)
INDIRECT = Code(
    "indirect-left-recursion",
    "warning",
    """A rule that starts with itself by way of others: `A -> B x`, `B -> A y`.

**Eliminate left recursion** rewrites all the rules of the loop together, and no others. It substitutes
earlier rules into later ones, in file order, and then removes the immediate recursion. Where that
would grow large it uses the left-corner transform. Trees lose the nodes of substituted rules and lean to
the right. A rule of the loop that nothing uses afterwards is removed, and so is an alternative that
starts with a rule of the loop that derives nothing.
""",
    parser="top-down",
)
HIDDEN = Code(
    "hidden-left-recursion",
    "warning",
    """Left recursion behind symbols that can be empty: `A -> B A x`, `B -> b | ε`.

**Eliminate left recursion** first splits the alternative into the cases where `B` is empty and where it
is not, then goes on as for `left-recursion`. Trees lose their empty `B` nodes.
""",
    parser="top-down",
)
CYCLE = Code(
    "cycle",
    "warning",
    """A rule that derives itself alone: `A -> B`, `B -> A`.

Every sentence that uses the rule has infinitely many trees, which troubles any kind of parser.

**Eliminate left recursion** gives the first rule of the cycle the alternatives of all. Trees lose their
laps round the cycle. Where a list repeats something that can be empty, **Flatten** makes its elements
non-empty.
""",
)
CODES = (IMMEDIATE, INDIRECT, HIDDEN, CYCLE)

# Finding each member's shortest loop takes quadratic time, so a larger component shows only first steps.
_MOST_TRACED = 200
# A longer loop does not fit in a message.
_MOST_SHOWN = 6
Edges = Mapping[str, Mapping[str, Corner]]


def check(context: Context) -> list[Finding]:
    if not context.parser.takes_direct_left_recursion or IMMEDIATE.name in context.active:
        return context.facts.per_component(_findings, context.facts.left)
    return context.facts.per_component(_refused, context.facts.left)


def _refused(facts: Facts, members: Sequence[str]) -> list[Finding]:
    """For a tool that takes direct left recursion.

    One finding stands for a loop, with a fix that stops there.
    """
    found = _findings(facts, members)
    grouped = [f for f in found if f.code is IMMEDIATE and any(len(place.path) > 2 for place in _places(f))]
    others = [finding for finding in found if finding.code is not IMMEDIATE]
    for first in others[:1] or grouped[:1]:
        title = f"Make the left recursion in {listed_code(members)} direct"
        fixes = (
            [Fix(title, "safe", partial(_make_direct, members), first.fixes[-1].rules)] if first.fixes else []
        )
        first = (
            first
            if others
            else first._replace(
                code=HIDDEN, message=f"{as_code(str(first.rule))} can start with itself inside a group"
            )
        )
        return [
            first._replace(
                note=first.note if not fixes else "ANTLR takes left recursion only where it is direct.",
                fixes=fixes,
            )
        ]
    return []


def _places(finding: Finding) -> list[Place]:
    return [
        where
        for where in (finding.where, *(own.where for own in finding.related))
        if isinstance(where, Place)
    ]


def _make_direct(members: Sequence[str], draft: Draft) -> None:
    from cfgls.rewrites.left_recursion.direct import make_direct

    make_direct(draft, members)


def _corners(rule: Rule, nullable: frozenset[str], members: frozenset[str]) -> list[Corner]:
    return [corner for corner in left_corners(rule.alternatives, nullable) if corner.symbol in members]


def _findings(facts: Facts, members: Sequence[str]) -> list[Finding]:
    """For one component of the left-corner graph: each rule's kinds of recursion, which share one fix."""
    component = facts.left.component[members[0]]
    corners = {
        name: (rule := facts.rules[name]).derived(
            _corners, rule.symbols & facts.nullable, rule.symbols & component
        )
        for name in members
    }
    alone: Edges = {
        name: {c.symbol: c for c in reversed(found) if c.alone} for name, found in corners.items()
    }
    # Where a rule leads to another in several ways, the plainest is shown.
    others: Edges = {
        name: {c.symbol: c for c in sorted(found, key=lambda c: c.hidden)[::-1] if c.symbol != name}
        for name, found in corners.items()
    }
    plain: Edges = {name: {s: c for s, c in edges.items() if not c.hidden} for name, edges in others.items()}
    cyclic, openly = ({n: set_ for set_ in map(set, cycles(e)) for n in set_} for e in (alone, plain))
    living = [name for name in members if name not in facts.unproductive]
    fix = Fix(
        f"Eliminate left recursion in {listed_code(living or members)}",
        "safe",
        partial(_eliminate, members),
        is_local=True,
        rules=living,
    )

    def finding(
        code: Code, name: str, loop: Sequence[tuple[str, Corner]], more: Sequence[Corner] = ()
    ) -> Finding:
        related = [Related(Place(rule, c.path), _step(name, rule, c)) for rule, c in loop[1:]]
        related += [Related(Place(name, corner.path), "and here") for corner in more[:20]]
        claim = "derive itself alone" if code is CYCLE else "start with itself"
        message = f"{as_code(name)} can {claim}: {_derivation(facts, loop, code is CYCLE, len(members))}"
        note = (
            "Each sentence that uses it has infinitely many trees."
            if code is CYCLE
            else "A top-down parser would loop here."
        )
        dead = name in facts.unproductive
        if dead:
            note = f"No fix is offered while {as_code(name)} derives no sentence."
        causes = [Place(rule, corner.path[:1]) for rule, corner in loop] if code is CYCLE else []
        fixes = [] if dead else [fix]
        if code is CYCLE and not dead and (empty := _empty_element(facts, name)):
            message = (
                f"{as_code(name)} repeats {as_code(clipped(show(empty)))}, which can be empty, so {message}"
            )
            fixes.insert(0, flattening(name, Place(name)))
        return Finding(code, Place(name, loop[0][1].path), message, note, related, fixes, causes)

    found = []
    for name in members:
        if name in cyclic:
            found.append(finding(CYCLE, name, _loop(alone, name, cyclic[name])))
        alternatives = facts.rules[name].alternatives
        own = [c for c in corners[name] if c.symbol == name and alternatives[c.path[0]] != (name,)]
        immediate, hidden = [c for c in own if not c.hidden], [c for c in own if c.hidden and not c.alone]
        for code, kind in ((IMMEDIATE, immediate), (HIDDEN, hidden)):
            if kind:
                found.append(finding(code, name, [(name, kind[0])], kind[1:]))
        if len(members) > len(cyclic.get(name, [name])):
            if name in openly:
                found.append(finding(INDIRECT, name, _loop(plain, name, openly[name])))
            elif not hidden:
                found.append(finding(HIDDEN, name, _loop(others, name, component)))
    return found


def _eliminate(members: Sequence[str], draft: Draft) -> None:
    # Imported here, since checking alone should not pay for it.
    from cfgls.rewrites.left_recursion import eliminate_left_recursion

    eliminate_left_recursion(draft, members)


def _empty_element(facts: Facts, name: str) -> Alternative | None:
    own = whole_list(facts, name)
    elements = own.elements if own and not own.separator and len(facts.left.component[name]) == 1 else ()
    return next((items for items in elements if is_nullable(items, facts.nullable)), None)


def _loop(edges: Edges, name: str, within: Collection[str]) -> list[tuple[str, Corner]]:
    """A shortest way from a rule back to itself, as (rule, corner) steps."""
    if len(within) > _MOST_TRACED:
        return [(name, min((c for c in edges[name].values() if c.symbol in within), key=lambda c: c.path))]
    came_from: dict[str, tuple[str, Corner]] = {}
    queue = [name]
    for rule in queue:
        if name in edges[rule]:
            came_from[name] = rule, edges[rule][name]
            break
        for symbol, corner in reversed(list(edges[rule].items())):
            if symbol not in came_from and symbol in within:
                came_from[symbol] = rule, corner
                queue.append(symbol)
    steps = [came_from[name]]
    while steps[-1][0] != name:
        steps.append(came_from[steps[-1][0]])
    return steps[::-1]


def _step(name: str, rule: str, corner: Corner) -> str:
    return (
        f"leads back to {as_code(name)}"
        if corner.symbol == name
        else f"{as_code(rule)} can start with {as_code(corner.symbol)}"
    )


def _from_corner(alternatives: Sequence[Alternative], path: Path) -> Alternative:
    """What is left of an alternative once all before the corner has vanished."""
    items = alternatives[path[0]][path[1] :]
    group = items[0]
    return _from_corner(group.alternatives, path[2:]) + items[1:] if isinstance(group, Group) else items


def _derivation(facts: Facts, loop: Sequence[tuple[str, Corner]], alone: bool, size: int) -> str:
    name = loop[0][0]
    forms = [name]
    rest: Alternative = ()
    for rule, corner in loop[:_MOST_SHOWN]:
        alternatives = facts.rules[rule].alternatives
        exposed = _from_corner(alternatives, corner.path)[: 1 if alone else None]
        if exposed != alternatives[corner.path[0]]:
            forms.append(clipped(show(alternatives[corner.path[0]][:40] + rest)))
        forms.append(clipped(show(exposed[:40] + rest)))
        rest = (exposed[1:] + rest)[:40]
    text = " ⇒ ".join(forms)
    if len(loop) <= _MOST_SHOWN and loop[-1][1].symbol == name:
        return as_code(text)
    text += f" ⇒ … ⇒ {name}{'' if alone else ' …'}"
    return f"{as_code(text)}, among {size:,} rules that start with each other"
