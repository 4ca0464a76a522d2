"""Optional tails spelled out, so that the dangling else has one form only: `α S | α S tail`.

S -> if c S rest,  rest -> else S | ε        ⇒        S -> if c S | if c S else S
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cfgls.analysis.structure.corners import edge_symbols
from cfgls.analysis.structure.shapes import is_list, optional_tails
from cfgls.grammar.productivity import is_productive
from cfgls.grammar.symbols import Alternative, Group
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.normal_forms.nonempty import NonEmpty

# Spelling out tails is exponential, and nobody would keep such a result.
_MOST_RULES = 2000
_LONGEST_TAIL = 3


class Endings:
    """Respells alternatives, so that a rule of the spine that one can end in is its last item."""

    def __init__(self, draft: Draft, component: Sequence[str], lists: bool) -> None:
        self.draft, self.nonempty, self.lists = draft, NonEmpty(draft), lists
        self.spine = dict.fromkeys(component)
        self.work = list(component)
        self.source = component[0]
        self.tails: dict[Alternative, str] = {}
        self.bodies: dict[str, list[Alternative]] = {}

    def spell_out(self) -> dict[str, None]:
        """Returns the spine, with the rules that this added to it."""
        draft, results = self.draft, {}
        for name in self.work:
            self.source = name
            alternatives = self.bodies[name] if name in self.bodies else draft[name]
            results[name] = [new for items in alternatives for new in self._spelt(items)]
            if len(self.work) > _MOST_RULES:
                raise Declined(f"The matched forms would need more than {_MOST_RULES:,} rules")
        for name, spelt in results.items():
            draft[name] = spelt
        return self.spine

    def _join(self, name: str) -> None:
        if name not in self.spine:
            self.spine[name] = None
            self.work.append(name)

    def _reaches(self, alternatives: Iterable[Alternative]) -> bool:
        return not self.spine.keys().isdisjoint(edge_symbols(alternatives, self.draft.nullable, -1))

    def _ending(self, items: Alternative) -> int | None:
        """The item that hides an end in the spine: one before an optional tail, or a final group."""
        draft = self.draft
        for found in optional_tails([items], self.spine, draft.nullable, begun=self.lists):
            if self.lists or not is_list([items], found, draft.nullable, draft.__getitem__):
                return found.body[1]
        last = items[-1] if items else None
        if isinstance(last, Group) and not last.repeats and self._reaches([(last,)]):
            return len(items) - 1
        return None

    def _spelt(self, items: Alternative) -> list[Alternative]:
        draft = self.draft
        at = self._ending(items)
        if at is None or not is_productive(items, draft.facts.unproductive):
            return [items]
        item, head, rest = items[at], items[:at], items[at + 1 :]
        if isinstance(item, Group) and not item.repeats:
            return [new for body in item.unfold() for new in self._spelt(head + body + rest)]
        if isinstance(item, Group):
            loose = [head] if draft.is_nullable([item]) else []
            return [*loose, *(head + end for end in self._tail(items[at:]))]
        draft.loosened.update(s for s in rest if isinstance(s, str) and s in draft.facts.rules)
        return [(*head, item), *((*head, item, *end) for end in self._tail(rest))]

    def _tail(self, items: Alternative) -> list[Alternative]:
        """The items less ε: spelled out if that is the end of it, else as a rule that joins the spine."""
        if len(items) > _LONGEST_TAIL:
            # Tails of tails could grow without end, so a long one is taken an item at a time.
            first = [new for end in self._tail(items[:1]) for new in self._spelt(end + items[1:])]
            return first + self._tail(items[1:]) if self.draft.is_nullable(items[:1]) else first
        if items not in self.tails:
            ends = self._nonempty(items)
            if all(self._ending(end) is None for end in ends):
                return ends
            name = self.tails[items] = self.draft.add(self.source, "tail")
            self.bodies[name] = ends
            self._join(name)
        return [(self.tails[items],)]

    def _nonempty(self, items: Alternative) -> list[Alternative]:
        """Like `NonEmpty`, but with rules spelled out, so that what they end in can be seen."""
        draft = self.draft
        found: list[Alternative] = []
        work, seen = [items], set()
        while work:
            items = work.pop()
            head = items[0] if items else None
            if head is None or items in seen:
                continue
            seen.add(items)
            if isinstance(head, Group) and not (
                head.repeats and any(map(draft.is_nullable, head.alternatives))
            ):
                bodies: Sequence[Alternative] = (
                    head.unfold() if draft.is_nullable(items) or head.repeats else ()
                )
            elif not draft.is_nullable(items):
                bodies = ()
            elif isinstance(head, str) and head not in draft.facts.left.component:
                bodies = draft[head]
            else:
                bodies = [*self.nonempty.item(head), ()]
                self.nonempty.finish()
                for name in self.nonempty.made():
                    self._join(name)
            if bodies:
                work += [body + items[1:] for body in reversed(bodies)]
            else:
                found.append(items)
        return found
