"""Between recursive rules and EBNF's groups."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from cfgls.grammar.symbols import Alternative, Group, Item, symbols_in
from cfgls.rewrites.draft import Declined, Draft

# Deeper groups than this read worse than a rule of their own.
MOST_NESTING = 3


def nesting(alternatives: Iterable[Alternative]) -> int:
    groups = (item for items in alternatives for item in items if isinstance(item, Group))
    return max((1 + nesting(group.alternatives) for group in groups), default=0)


def choice(alternatives: Sequence[Alternative]) -> Alternative:
    """Items that derive any one of the alternatives."""
    solid = tuple(items for items in alternatives if items)
    if len(alternatives) == 1 or not solid:
        return alternatives[0]
    return (Group(solid, "?" if len(solid) < len(alternatives) else ""),)


def substituted(
    alternatives: Iterable[Alternative], replace: Callable[[str], Alternative]
) -> list[Alternative]:
    """Each symbol replaced by items, inside groups too."""

    def items_for(item: Item) -> Alternative:
        if isinstance(item, str):
            return replace(item)
        body = substituted(item.alternatives, replace)
        # `b*` becomes `( x | y )*`, not `( ( x | y ) )*`.
        inner = body[0][0] if len(body) == len(body[0]) == 1 and nesting(item.alternatives) == 0 else None
        if isinstance(inner, Group) and not inner.operator:
            return (inner._replace(operator=item.operator),)
        return (Group(tuple(body), item.operator),)

    return [tuple(new for item in items for new in items_for(item)) for items in alternatives]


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
            loop = (Group(steps, "*"),)
            return choice(bases) + loop if at_left else loop + choice(bases)
    return None


def to_repetition(draft: Draft, name: str) -> None:
    items = as_repetition(name, draft[name])
    if items is None:
        raise Declined(f"{name} is not a plain list")
    draft[name] = [items]


def fold_tails(draft: Draft, tails: Iterable[str]) -> None:
    """Write each new `A' -> α A' | ε` as `α*` where it is used, if that is in one place."""
    for tail in tails:
        if tail not in draft.changed:
            continue
        loop = as_repetition(tail, draft[tail])
        users = {
            name: _gathered(alternatives, tail)
            for name, alternatives in draft.changed.items()
            if name != tail and tail in symbols_in(alternatives)
        }
        uses = Counter(symbols_in(items for alternatives in users.values() for items in alternatives))[tail]
        if loop and uses == 1:
            ((name, alternatives),) = users.items()
            folded = substituted(alternatives, lambda s: loop if s == tail else (s,))  # noqa: B023
            if nesting(folded) <= MOST_NESTING + nesting(draft[name]):
                draft[name] = folded
                draft.discard(tail)


def _gathered(alternatives: Sequence[Alternative], tail: str) -> list[Alternative]:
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
