"""Shapes of rules that are ambiguous whatever else the grammar says.

E -> E + E        S -> if c S | if c S else S
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from cfgls.analysis.structure.corners import edge_symbols, is_nullable, nullable_from
from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Group, Item, Path, alternative_at

Lookup = Callable[[str], Sequence[Alternative]]
# Rules such as `statement -> if_statement` are seen through, but only this many for one rule.
_MOST_UNITS = 32


class Branch(NamedTuple):
    """An alternative that a rule has itself, or through alternatives that are one name."""

    items: Alternative
    place: Place
    # The rule's own alternative that it is reached by, and the rules on the way.
    root: int
    via: tuple[str, ...]


def branches(name: str, lookup: Lookup, enter: Callable[[str], bool]) -> list[Branch]:
    found: list[Branch] = []
    seen: set[tuple[int, object]] = set()
    work = [Branch(items, Place(name, (i,)), i, ()) for i, items in enumerate(lookup(name))][::-1]
    while work:
        branch = work.pop()
        only = branch.items[0] if len(branch.items) == 1 else None
        if isinstance(only, Group) and not only.operator:
            work += [branch._replace(items=items) for items in reversed(only.alternatives)]
        elif (branch.root, only) in seen:
            # Its alternatives are there already.
            continue
        elif isinstance(only, str) and only != name and len(seen) < _MOST_UNITS and enter(only):
            seen.add((branch.root, only))
            via = (*branch.via, only)
            work += [
                Branch(items, Place(only, (i,)), branch.root, via) for i, items in enumerate(lookup(only))
            ][::-1]
        else:
            found.append(branch)
    return found


def _opened(items: Alternative, name: str) -> Iterator[Alternative]:
    """`E ( + E | - E )` as `E + E` and `E - E`."""
    for edge in (0, -1)[: len(items)]:
        group = items[edge]
        if (
            isinstance(group, Group)
            and not group.operator
            and any(a and a[edge] == name for a in group.alternatives)
        ):
            for inner in group.alternatives:
                yield from _opened(inner + items[1:] if edge == 0 else items[:-1] + inner, name)
            return
    yield items


class Recursion(NamedTuple):
    """A rule's alternatives by the ends at which they recur."""

    binary: list[Branch]
    prefix: list[Branch]
    postfix: list[Branch]
    atoms: list[Branch]
    # All of them but the rule itself, in the author's order.
    ordered: list[Branch]


def recursion(name: str, lookup: Lookup, cyclic: Callable[[str], bool]) -> Recursion:
    """`cyclic` says whether a rule can lead back to this one at either end."""

    def enter(other: str) -> bool:
        # A rule with left recursion of its own is a level already.
        return cyclic(other) and not any(items[:1] == (other,) for items in lookup(other))

    found = [
        b._replace(items=items) for b in branches(name, lookup, enter) for items in _opened(b.items, name)
    ]
    recursive = {b.root for b in found if len(b.items) > 1 and name in (b.items[0], b.items[-1])}
    own = lookup(name)
    result = Recursion([], [], [], [], [])
    seen: set[Alternative] = {(name,)}
    for branch in found:
        if branch.root not in recursive:
            branch = Branch(own[branch.root], Place(name, (branch.root,)), branch.root, ())
        items = branch.items
        if items not in seen:
            seen.add(items)
            left, right = items[:1] == (name,), items[-1:] == (name,)
            (result[0 if right else 2] if left else result[1 if right else 3]).append(branch)
            result.ordered.append(branch)
    return result


class Pair(NamedTuple):
    """`α S` and `α S tail`."""

    short: Branch
    long: Branch

    @property
    def tail(self) -> Alternative:
        return self.long.items[len(self.short.items) :]

    @property
    def is_list(self) -> bool:
        """`a S S` is no `a S` with a tail."""
        return self.tail[0] == self.short.items[-1]


def pairs(
    name: str, found: Iterable[Branch], spine: Container[str], nullable: Container[str]
) -> Iterator[Pair]:
    """The alternatives that add a tail to another, which ends in a rule of the spine."""
    found = list(found)
    shorts = {
        branch.items: branch
        for branch in reversed(found)
        if len(branch.items) > 1 and branch.items[-1] in spine and branch.items[0] != name
        if not is_nullable(branch.items[:-1], nullable)
    }
    lengths = sorted({len(items) for items in shorts})
    for long in found:
        for length in lengths:
            if length >= len(long.items):
                break
            short = shorts.get(long.items[:length])
            if short and not is_nullable(long.items[length:], nullable):
                yield Pair(short, long)


class OptionalTail(NamedTuple):
    """`α S tail`, where the tail is nullable."""

    body: Path
    tail: tuple[Item, ...]
    # Where the tail starts. In a repetition that is the group itself.
    path: Path


def is_list(
    alternatives: Sequence[Alternative], found: OptionalTail, nullable: Container[str], lookup: Lookup
) -> bool:
    """Whether the tail can start with what it follows: `a S S?` is no `a S` with a tail."""
    starts = edge_symbols([found.tail], nullable)
    work = [symbol for symbol in starts if symbol in nullable]
    while work:
        new = edge_symbols(lookup(work.pop()), nullable) - starts
        starts |= new
        work += (symbol for symbol in new if symbol in nullable)
    return alternative_at(tuple(alternatives), found.body[:-1])[found.body[-1]] in starts


def optional_tails(
    alternatives: Iterable[Alternative],
    spine: Container[str],
    nullable: Container[str],
    path: Path = (),
    begun: bool = False,
    after: OptionalTail | None = None,
) -> Iterator[OptionalTail]:
    """`begun` says that something not nullable stands before these alternatives, and `after` what follows."""
    for i, alternative in enumerate(alternatives):
        end = nullable_from(alternative, nullable)
        for j in range(max(0, end - 1), len(alternative)):
            item, here = alternative[j], (*path, i, j)
            if isinstance(item, str) and item not in spine:
                continue
            rest = alternative[j + 1 :]
            tail = OptionalTail(
                here,
                rest + (after.tail if after else ()),
                (*path, i, j + 1) if rest or not after else after.path,
            )
            started = begun or not is_nullable(alternative[:j], nullable)
            if isinstance(item, Group):
                if item.repeats:
                    tail = OptionalTail(here, (Group(item.alternatives, "*"), *tail.tail), here)
                yield from optional_tails(
                    item.alternatives, spine, nullable, here, started, tail if tail.tail else None
                )
            elif started and tail.tail:
                yield tail


def find_recursion(facts: Facts, lookup: Lookup, name: str) -> Recursion:
    left, right = (cycles.component.get(name, frozenset()) for cycles in (facts.left, facts.right))
    return recursion(name, lookup, lambda other: other in left or other in right)
