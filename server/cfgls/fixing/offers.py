"""A fix as it is offered. For a tool's file it has been through the safety net by then."""

from __future__ import annotations

from typing import NamedTuple

from cfgls.analysis.budget import Cancelled, never
from cfgls.fixing.apply import Task, apply_fix
from cfgls.fixing.withheld import Withheld
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.lines import Edit
from cfgls.workspace.snapshot import Snapshot


class Offer(NamedTuple):
    # With what the user must know before it is applied.
    title: str
    edits: list[Edit]
    # Why it is not offered, as the end of a sentence that begins with "since".
    obstacle: str = ""
    changes_parses: bool = False


def titled(title: str, notice: str) -> str:
    return f"{title} — {notice}" if notice else title


def offer(snapshot: Snapshot, task: Task, cancelled: Cancelled = never) -> Offer:
    title, known = task.fix.title_in(snapshot.context), snapshot.derived(offers_made)
    key = title, tuple(task.fix.rules), task.fix.place
    if key not in known:
        try:
            applied = apply_fix(snapshot, task, cancelled)
        except Declined as error:
            if cancelled():
                return Offer(title, [], str(error))
            known[key] = Offer(title, [], str(error))
        except Withheld as error:
            known[key] = Offer(title, [], error.as_obstacle)
        else:
            known[key] = Offer(titled(title, applied.notice), applied.edits, "", bool(applied.notice))
    return known[key]


def offers_made(snapshot: Snapshot) -> dict[object, Offer]:
    """An editor asks again at every move of the cursor."""
    return {}
