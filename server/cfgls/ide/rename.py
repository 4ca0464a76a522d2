"""Renaming a rule or a terminal."""

from __future__ import annotations

from cfgls.grammar.symbols import Alternative
from cfgls.ide.guard import settling
from cfgls.ide.safety import Withheld, read_back
from cfgls.ide.snapshot import Snapshot
from cfgls.rewrites.draft import Declined
from cfgls.rewrites.repetition import substituted
from cfgls.syntax.locate import occurrences
from cfgls.syntax.text.lines import Edit


def rename(snapshot: Snapshot, old: str, text: str) -> list[Edit]:
    """Raises `Declined` for a name that collides with a symbol, or that the notation does not allow."""
    document, facts = snapshot.document, snapshot.facts
    if document.ban:
        raise Declined(f"Nothing is renamed, since {document.ban}")
    if old in snapshot.guard:
        raise Declined(f"{old} may stand in a rule whose reading is in doubt: {settling(document.doubts[0])}")
    if acting := facts.in_order(
        document.with_actions & {old, *facts.users.get(old, ())} & facts.rules.keys()
    ):
        raise Declined(f"The actions of {acting[0]} may mention {old}")
    illegal = Declined(f"`{text.strip()}` is not a legal name in this file's notation")
    if not (legal := snapshot.style.symbol(text.strip(), old)):
        raise illegal
    new, text = legal
    rules = document.rules
    if new != old and (new in facts.users or new in document.homes or new in rules.mentioned):
        raise Declined(
            f"`{text}` is already a {'rule' if new in document.homes else 'symbol'} of this grammar"
        )
    affected = {old, *facts.users.get(old, ())} & facts.rules.keys()
    changed: dict[str, list[Alternative]] = {old: []} if old in facts.rules else {}
    for name in affected:
        changed[new if name == old else name] = substituted(
            facts.rules[name].alternatives, lambda s: (new if s == old else s,)
        )
    edits = [Edit(*found.span, text) for found in occurrences(document, old)]
    try:
        edits, _ = read_back(snapshot, edits, changed, new if rules.start == old else rules.start)
    except (Withheld, Declined) as error:
        raise Declined(f"{illegal}: {error}") from error
    return edits
