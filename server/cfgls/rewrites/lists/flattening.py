"""Lists within lists, and lists side by side, as one list.

    parts -> part | parts part          parts -> part | parts part
    part  -> steps | other        ⇒     part  -> step | other
    steps -> step | steps step

Each rewrite here first tries the small change that an author would make. Failing that, the rule is
determinized.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from cfgls.analysis.structure.corners import edge_symbols
from cfgls.analysis.structure.list_shapes import List, Lists, is_star, whole_list
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative, Group, Path, alternative_at, replaced_at, symbols_in, walk
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.lists.determinizing import determinize
from cfgls.rewrites.lists.list_rules import leans_left, list_rule
from cfgls.rewrites.normal_forms.nonempty import NonEmpty, empty_repetitions
from cfgls.rewrites.normal_forms.repetition import choice


def first_that_applies(draft: Draft, *rewrites: Callable[[Draft], None]) -> None:
    for rewrite in rewrites[:-1]:
        trial = draft.fork()
        trial.loosened = set(draft.loosened)
        try:
            rewrite(trial)
        except Declined:
            continue
        draft.adopt(trial)
        draft.loosened = trial.loosened
        return
    rewrites[-1](draft)


def flatten(draft: Draft, place: Place) -> None:
    """Afterwards no element of the list at a place is empty, or a list of the same kind."""
    lists = draft.facts.derived(Lists)
    own = next((own for own in lists.all if _holds(own, place)), None)
    own = own or (None if place.path else whole_list(draft.facts, place.rule))
    if own is None and place.path:
        group = alternative_at(draft[place.rule], place.path[:-1])[place.path[-1]]
        own = List(place, group.alternatives, (), group.optional) if isinstance(group, Group) else None
    if own is None:
        raise Declined("this is not a plain list")

    def determinized(trial: Draft) -> None:
        determinize(trial, place.rule, _starts(trial, own.separator or (Group(own.elements, "*"),)))
        if _is_written_in(trial[place.rule], own):
            raise Declined("the list would be as it was")

    first_that_applies(
        draft,
        lambda trial: _Thinning(trial, lists, own).run(),
        determinized,
        lambda trial: _without_empty(trial, own),
    )


def _is_written_in(alternatives: Sequence[Alternative], own: List) -> bool:
    written = Group(own.elements, "*"), Group(own.elements, "+")
    return any(item in written for _, item in walk(alternatives))


def _holds(own: List, place: Place) -> bool:
    """Whether the list is at a place, or ends in the group there."""
    rule, path, length = own.place
    return own.place == place or (bool(path) and place == Place(rule, (*path[:-1], path[-1] + length - 1)))


def _starts(draft: Draft, items: Alternative) -> set[str]:
    return edge_symbols([items], draft.nullable)


def _write(draft: Draft, own: List, elements: Sequence[Alternative], optional: bool) -> None:
    name, path, length = own.place
    if not elements or not own.is_exact or own.tail:
        raise Declined(f"the list in {as_code(name)} cannot be written anew")
    if not path:
        draft[name] = list_rule(name, elements, own.separator, optional, leans_left(draft, name))
        return
    more = (Group((own.separator + choice(elements),), "*"),)
    items = choice(elements) + more if own.separator else (Group(tuple(elements), "*" if optional else "+"),)
    draft[name] = replaced_at(draft[name], path, length, items)


def _without_empty(draft: Draft, own: List) -> None:
    if own.separator or not any(map(draft.is_nullable, own.elements)):
        raise Declined("the inner list has other uses that would have to change")
    nonempty = NonEmpty(draft)
    elements = nonempty.alternatives(nonempty.solid(own.elements))
    # The non-empty forms of rules must not copy a repetition with this same fault, or it would multiply.
    nonempty.finish(solid=True)
    if elements:
        _write(draft, own._replace(tail=""), elements, optional=True)
    else:
        name, path, length = own.place
        draft[name] = replaced_at(draft[name], path, length, ()) if path else [()]


class _Thinning:
    """The outer list does all the repeating, so the rules for its elements need do none."""

    def __init__(self, draft: Draft, lists: Lists, outer: List) -> None:
        self.draft, self.lists, self.outer = draft, lists, outer
        self.seen = {outer.place.rule}
        self.was_nullable = False

    def run(self) -> None:
        outer, draft = self.outer, self.draft
        rule, path, length = outer.place
        written = [alternative_at(draft[rule], path[:-1])[path[-1] :][:length]] if path else draft[rule]
        uses, own = list(symbols_in(draft[rule])), list(symbols_in(written))
        shared = {symbol for symbol in own if uses.count(symbol) > own.count(symbol)} | {
            *symbols_in([outer.separator])
        }
        where = (rule, path) if path and length == 1 else None
        elements = self._thinned(outer.elements, rule if not outer.tail else None, shared, where)
        holds_itself = _is_written_in(elements, outer)
        if holds_itself or empty_repetitions(draft, elements) - empty_repetitions(draft, outer.elements):
            raise Declined("an element would bring the same fault with it")
        if tuple(elements) != outer.elements or (self.was_nullable and not outer.optional):
            _write(draft, outer, elements, outer.optional or self.was_nullable)
        if not draft.changed:
            raise Declined("there is nothing to take out")

    def _thinned(
        self,
        alternatives: Sequence[Alternative],
        holder: str | None,
        shared: set[str],
        where: tuple[str, Path] | None,
    ) -> list[Alternative]:
        """A rule may be changed in place if only `holder` uses it, and only as one of these alternatives."""
        shared = shared | {
            *symbols_in(items for items in alternatives if len(items) != 1 or isinstance(items[0], Group))
        }
        found: list[Alternative] = []
        for index, items in enumerate(alternatives):
            here = where and (where[0], (*where[1], index))
            spelled = self.lists.spelled.get(here, ()) if here else ()
            inner = next((own for own in spelled if own.place.length == len(items)), None)
            if not self._is_thick(items, here):
                found.append(items)
            elif inner and self._is_alike(inner):
                found += self._elements(inner)
            elif not items:
                self.was_nullable = True
            elif len(items) > 1 or (isinstance(items[0], Group) and items[0].repeats):
                raise Declined("an element is more than a list")
            elif isinstance(items[0], Group):
                found += self._thinned(items[0].unfold(), None, set(), here and (here[0], (*here[1], 0)))
            else:
                found += self._rule(items[0], holder if items[0] not in shared else None)
        return list(dict.fromkeys(found))

    def _is_alike(self, inner: List) -> bool:
        return inner.separator == self.outer.separator and inner.is_exact

    def _is_thick(self, items: Alternative, where: tuple[str, Path] | None) -> bool:
        inner = self.lists.members(self.lists.at("alone", items, where))
        return any(map(self._is_alike, inner)) or (not self.outer.separator and self.draft.is_nullable(items))

    def _elements(self, inner: List) -> list[Alternative]:
        self.was_nullable |= inner.optional
        if inner.tail and self.draft[inner.tail]:
            self.draft.loosened.add(inner.tail)
        rule, path, length = inner.place
        return self._thinned(inner.elements, None, set(), (rule, path) if path and length == 1 else None)

    def _rule(self, name: str, holder: str | None) -> list[Alternative]:
        draft = self.draft
        if name in self.seen:
            raise Declined(f"{as_code(name)} is an element of its own list")
        self.seen.add(name)
        alternatives, inner = draft[name], self.lists.whole.get(name)
        if inner and self._is_alike(inner):
            draft.loosened.add(name)
            return self._elements(inner)
        is_private = (
            holder is not None and set(draft.facts.users[name]) == {holder} and not draft.is_fixed(name)
        )
        thinned = self._thinned(alternatives, name if is_private else None, set(), (name, ()))
        if not is_private or not thinned:
            draft.loosened.add(name)
            return thinned
        draft[name] = thinned
        draft.repurposed.add(name)
        return [(name,)]


def join_lists(draft: Draft, site: Place, element: Alternative) -> None:
    """`site` is the item that ends in one list of an element. What follows it starts with another."""
    first_that_applies(
        draft,
        lambda trial: _drop_one(trial, site),
        lambda trial: determinize(trial, site.rule, _starts(trial, element)),
    )


def _drop_one(draft: Draft, site: Place) -> None:
    """White space after what always ends in white space adds nothing."""
    name, path, _ = site
    items = alternative_at(draft[name], path[:-1]) if path else ()
    for step in (1, -1) if path and path[-1] + 1 < len(items) else ():
        kept, spare = items[path[-1] : path[-1] + 2][::step]
        if is_star(draft.facts, spare) and _always_has(draft, (kept,), spare, -step):
            draft[name] = replaced_at(draft[name], path, 2, (kept,))
            # That it repeats is what the result depends on.
            draft.read.update([spare] if isinstance(spare, str) else [])
            return
    raise Declined("neither list can simply go")


def _always_has(draft: Draft, items: Alternative, wanted: str | Group, step: int) -> bool:
    """Whether all phrases of some items start, or with a `step` of -1 end, with a phrase of an item."""
    work, seen = [items], set[str]()
    for items in work:
        edge = items[::step][0] if items else None
        if edge == wanted or edge in seen:
            continue
        if isinstance(edge, Group) and not edge.optional:
            work += edge.alternatives
        elif isinstance(edge, str) and edge in draft:
            seen.add(edge)
            work += draft[edge]
        else:
            return False
    return True
