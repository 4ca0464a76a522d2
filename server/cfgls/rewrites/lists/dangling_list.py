"""Give each further element to the innermost list, as a match gives each arm to the nearest `case`.

    term -> id | case id arms                   arms       -> arm | closed_arm arms
    arms -> arm | arms arm                ⇒     closed_arm -> when id then id
    arm  -> when id then term

A closed phrase is one that does not end in the list. No sentence is lost: where an element that is not the
last ends in an inner list, moving the elements after it into that list gives another tree for the same
sentence.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from cfgls.analysis.structure.corners import edge_symbols
from cfgls.analysis.structure.list_shapes import List
from cfgls.grammar.productivity import is_productive
from cfgls.grammar.symbols import Alternative, Group, replaced_at
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.lists.list_rules import leans_left

# Spelling out groups is exponential, and nobody would keep such a result.
_MOST_ALTERNATIVES = 500


class Closed:
    """Copies of the rules of a spine without their open phrases, and without ε."""

    def __init__(
        self, draft: Draft, spine: Collection[str], is_open: Callable[[str, Alternative], bool]
    ) -> None:
        """`is_open` says whether an alternative of a rule is open whatever it ends in."""
        self.draft, self.spine, self.is_open = draft, spine, is_open
        self._names: dict[str, str] = {}

    def rule(self, name: str) -> str:
        if name not in self._names:
            self._names[name] = self.draft.add(name, "closed")
        return self._names[name]

    def alternatives(self, name: str, alternatives: Iterable[Alternative]) -> list[Alternative]:
        draft, found = self.draft, list[Alternative]()
        work = list(alternatives)[::-1]
        for _ in range(_MOST_ALTERNATIVES + len(work)):
            if not work:
                return found
            items = work.pop()
            if not items or self.is_open(name, items):
                continue
            head, last = items[:-1], items[-1]
            ends = edge_symbols([items], draft.nullable, -1)
            if ends.isdisjoint(self.spine) and not draft.is_nullable(items):
                found.append(items)
            elif isinstance(last, Group):
                head += (last._replace(operator="*"),) if last.repeats else ()
                work += [items[:-1]] * last.optional + [head + body for body in reversed(last.alternatives)]
            else:
                found.append((*head, self.rule(last)))
                work += [head] * (last in draft.nullable)
        raise Declined("the closed forms would be too many")

    def finish(self) -> None:
        """Define the copies. Call it once the rules of the spine are as they will be."""
        draft, done = self.draft, set[str]()
        while waiting := [name for name in self._names if name not in done]:
            for name in waiting:
                draft[self._names[name]] = self.alternatives(name, draft[name])
            done.update(waiting)
        drop_impossible(draft, set(self._names.values()))
        if self._names:
            draft.note(
                "A closed form cannot end in what would take the rest. Allow only those where more follows."
            )


def drop_impossible(draft: Draft, copies: set[str]) -> None:
    """The uses of copies that derive nothing. `if_then -> if c then s` has no matched form."""
    dead = draft.facts.unproductive
    while proven := {
        name for name in copies if any(is_productive(items, copies | dead) for items in draft[name])
    }:
        copies -= proven
    for name in draft.changed if copies else ():
        draft[name] = [items for items in draft[name] if copies.isdisjoint(items)]


def close_list(draft: Draft, own: List) -> None:
    owner, path, length = own.place
    if not own.is_exact or any(map(draft.is_nullable, own.elements)):
        raise Declined(f"the list in {as_code(owner)} can have empty elements")
    at_left = not path and bool(own.separator) and leans_left(draft, owner)
    if own.tail and draft[own.tail]:
        draft.loosened.add(own.tail)
    # The list gets a rule of its own, which is never empty.
    name = draft.add(owner, "list") if path or own.optional else owner
    if path:
        use = (Group(((name,),), "?") if own.optional else name,)
        draft[owner] = replaced_at(draft[owner], path, length, use)
    elif own.optional:
        draft[owner] = [(name,), ()]

    def is_open(rule: str, items: Alternative) -> bool:
        last = items[-1]
        return (
            last in (name, Group(((name,),), "?"))
            or (last == owner and not path)
            or (rule == name and not at_left)
        )

    closed = Closed(draft, {name, *draft.facts.right.component[owner]}, is_open)
    firsts = closed.alternatives("", own.elements)
    if at_left:
        # The elements before the last, still leaning left.
        before = draft.add(owner, "closed")
        draft[before] = [*firsts, *((before, *own.separator, *items) for items in firsts)]
        draft[name] = [*own.elements, *((before, *own.separator, *items) for items in own.elements)]
        closed.finish()
        drop_impossible(draft, {before})
    else:
        draft[name] = [*own.elements, *((*items, *own.separator, name) for items in firsts)]
        closed.finish()
