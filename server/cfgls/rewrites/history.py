"""Several rewrites, one after another, as one.

E ⇒ E, E' and then E' ⇒ E', E'' count as E ⇒ E, E', E'', so that one tidying sees all the new rules.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from cfgls.analysis.structure.facts import Facts
from cfgls.rewrites.draft import Conventions, Draft, Made, Step


class History(NamedTuple):
    """What the drafts so far have in sum, in terms of the rules that there were at first."""

    first: Facts
    made: Mapping[str, Made] = {}
    read: frozenset[str] = frozenset()
    repurposed: frozenset[str] = frozenset()

    def after(self, *drafts: Draft) -> History:
        made, read, repurposed = dict(self.made), set(self.read), set(self.repurposed)
        for draft in drafts:
            for name, own in draft.made.items():
                made.pop(name, None)
                made[name] = own._replace(
                    source=made[own.source].source if own.source in made else own.source
                )
            read |= draft.read
            repurposed |= draft.repurposed
        return History(self.first, made, frozenset(read), frozenset(repurposed))

    def as_draft(self, now: Facts, conventions: Conventions) -> Draft:
        """The one draft that turns the first rules into those of now."""
        draft, old = Draft(self.first, conventions), self.first.rules
        draft.made = {name: own for name, own in self.made.items() if name in now.rules}
        draft.changed = {name: () for name in old if name not in now.rules}
        draft.changed |= {
            name: rule.alternatives
            for name, rule in now.rules.items()
            if name not in old or (rule is not old[name] and rule.alternatives != old[name].alternatives)
        }
        draft.read = (old.keys() & self.read) | (old.keys() & draft.changed.keys())
        draft.repurposed = old.keys() & self.repurposed
        return draft


def tidying_record(draft: Draft, before: Step) -> list[tuple[str, Draft]]:
    """The last step of a worked solution, if tidying the sum of the others changed anything."""
    if draft.changed == before.changed:
        return []
    draft.log = [Step("", draft.changed, draft.made)]
    return [("Share the new rules that are the same, and name them in order", draft)]
