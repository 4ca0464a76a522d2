"""Between recursive rules and EBNF's groups.

L -> L x | y        ⇔        L -> y x*
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from math import prod

from cfgls.grammar.symbols import Alternative, Group, Item, symbols_in
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined, Draft

# Deeper groups than this read worse than a rule of their own.
MOST_NESTING = 3
# Each option doubles them.
_MOST_SPELLED = 64


def nesting(alternatives: Iterable[Alternative]) -> int:
    groups = (item for items in alternatives for item in items if isinstance(item, Group))
    return max((1 + nesting(group.alternatives) for group in groups), default=0)


def choice(alternatives: Sequence[Alternative]) -> Alternative:
    """Items that derive any one of the alternatives."""
    solid = tuple(items for items in alternatives if items)
    if len(alternatives) == 1 or not solid:
        return alternatives[0]
    only = solid[0][0] if len(solid) == len(solid[0]) == 1 else None
    if isinstance(only, Group) and len(alternatives) > 1:
        return (only._replace(operator="*" if only.repeats else "?"),)
    return (Group(solid, "?" if len(solid) < len(alternatives) else ""),)


def gathered(alternatives: Sequence[Alternative]) -> Alternative:
    """The same with a shared end written once: `( "=" e )? ";"`, not `( "=" e ";" | ";" )`."""
    length = shared_length([items[::-1] for items in alternatives]) if len(alternatives) > 1 else 0
    if not length:
        return choice(alternatives)
    return choice([items[:-length] for items in alternatives]) + alternatives[0][-length:]


def shared_length(alternatives: Sequence[Alternative]) -> int:
    """Of the prefix that they all have."""
    columns = zip(*alternatives, strict=False)
    return next((i for i, column in enumerate(columns) if len(set(column)) > 1), min(map(len, alternatives)))


def substituted(
    alternatives: Iterable[Alternative], replace: Callable[[str], Alternative]
) -> list[Alternative]:
    """Each symbol replaced by items, inside groups too."""

    def items_for(item: Item) -> Alternative:
        if isinstance(item, str):
            return replace(item)
        body = substituted(item.alternatives, replace)
        if not any(body):
            return ()
        # `b*` becomes `( x | y )*`, not `( ( x | y ) )*`.
        inner = body[0][0] if len(body) == len(body[0]) == 1 and nesting(item.alternatives) == 0 else None
        if isinstance(inner, Group) and not inner.operator:
            return (inner._replace(operator=item.operator),)
        return (Group(tuple(dict.fromkeys(body)), item.operator),)

    return [tuple(new for item in items for new in items_for(item)) for items in alternatives]


def with_groups_as(alternatives: Iterable[Alternative], new: Mapping[Group, Item]) -> tuple[Alternative, ...]:
    """Some groups replaced, at any depth."""

    def replaced(item: Item) -> Item:
        if isinstance(item, str):
            return item
        return new.get(item) or Group(with_groups_as(item.alternatives, new), item.operator)

    return tuple(tuple(map(replaced, items)) for items in alternatives)


def as_repetition(name: str, alternatives: Sequence[Alternative]) -> Alternative | None:
    """`A -> A α | β` as `β α*`, and `A -> α A | β` as `α* β`. None for any other rule."""
    for at_left in (True, False):
        edge, rest = (0, slice(1, None)) if at_left else (-1, slice(-1))
        steps = tuple(items[rest] for items in alternatives if len(items) > 1 and items[edge] == name)
        bases = [items for items in alternatives if not items or items[edge] != name]
        if steps and bases and name not in symbols_in([*steps, *bases]):
            if set(steps) == set(bases):
                return (Group(steps, "+"),)
            if not at_left and len(steps) == len(bases) == 1 and steps[0][: len(bases[0])] == bases[0] != ():
                # `(x ",")* x` needs two tokens of lookahead, and `x ("," x)*` one.
                return (*bases[0], Group((steps[0][len(bases[0]) :] + bases[0],), "*"))
            is_alike = len(steps) > 1 and shared_length([items[::-1] for items in steps]) > 0
            loop = (Group((gathered(steps),) if is_alike else steps, "*"),)
            return choice(bases) + loop if at_left else loop + choice(bases)
    return None


def to_repetition(draft: Draft, name: str) -> None:
    items = as_repetition(name, draft[name])
    if items is None:
        raise Declined(f"{as_code(name)} is not a plain list")
    draft[name] = [items]


def fold_tails(draft: Draft, tails: Iterable[str]) -> None:
    """Write each new `A' -> α A' | ε` as `α*` where it is used, if that is in one place."""
    for tail in tails:
        if tail not in draft.changed:
            continue
        loop = as_repetition(tail, draft[tail])
        users = {
            name: _by_tail(alternatives, tail)
            for name, alternatives in draft.changed.items()
            if name != tail and tail in symbols_in(alternatives)
        }
        uses = Counter(symbols_in(items for alternatives in users.values() for items in alternatives))[tail]
        if loop and uses == 1:
            ((name, alternatives),) = users.items()
            folded = substituted(alternatives, lambda s: loop if s == tail else (s,))  # noqa: B023
            if nesting(folded) <= MOST_NESTING + nesting(draft[name]):
                draft[name] = map(_with_plus, folded)
                draft.discard(tail)


def _with_plus(items: Alternative) -> Alternative:
    """`x x*` as `x+`."""
    loop = items[-1] if items else None
    if isinstance(loop, Group) and loop.operator == "*" and items[:-1] == choice(loop.alternatives):
        return (loop._replace(operator="+"),)
    return items


def _by_tail(alternatives: Sequence[Alternative], tail: str) -> list[Alternative]:
    """`a T | b T` as `( a | b ) T`."""
    ending = [items[:-1] for items in alternatives if items[-1:] == (tail,)]
    others = [items for items in alternatives if items[-1:] != (tail,)]
    return [(*choice(ending), tail), *others] if ending else others


def to_bnf(draft: Draft, name: str) -> None:
    """A rule for each group. Repetition becomes right recursion, which a top-down parser can follow."""
    made: dict[Group, str] = {}

    def plain(item: Item) -> Alternative:
        if isinstance(item, str):
            return (item,)
        if not item.operator and len(item.alternatives) == 1:
            return sequence(item.alternatives[0])
        if item not in made:
            role = "list" if item.repeats else "opt" if item.optional else "choice"
            made[item] = draft.add(name, role, nullable=draft.is_nullable([item]))
            draft[made[item]] = map(sequence, item.unfold())
        return (made[item],)

    def sequence(items: Alternative) -> Alternative:
        return tuple(symbol for item in items for symbol in plain(item))

    draft[name] = map(sequence, draft[name])


def to_left_recursion(draft: Draft, name: str) -> None:
    """Groups as a bottom-up parser likes them: options spelled out, and repetitions as left-recursive rules.

    Then it need not decide that a group is empty before it has seen what follows.
    """
    made: dict[tuple[Alternative, ...], str] = {}

    def spelled(alternatives: Iterable[Alternative]) -> list[Alternative]:
        found: list[Alternative] = []
        for items in alternatives:
            each = list(map(options, items))
            if len(found) + prod(map(len, each)) > _MOST_SPELLED:
                raise Declined(f"{as_code(name)} would have more than {_MOST_SPELLED} alternatives")
            found += (sum(chosen, ()) for chosen in product(*each))
        return found

    def options(item: Item) -> list[Alternative]:
        if isinstance(item, str):
            return [(item,)]
        bodies = spelled(item.alternatives)
        if item.repeats and item.alternatives not in made:
            rule = made[item.alternatives] = draft.add(
                name, "list", nullable=any(map(draft.is_nullable, bodies))
            )
            draft[rule] = [*bodies, *((rule, *body) for body in bodies if body)]
        return [*([(made[item.alternatives],)] if item.repeats else bodies), *[()] * item.optional]

    draft[name] = spelled(draft[name])
