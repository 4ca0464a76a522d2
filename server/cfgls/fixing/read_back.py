"""Whether an edited text is read as intended, with all its comments and actions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from cfgls.checks.finding import TextChange
from cfgls.fixing.withheld import Withheld
from cfgls.grammar.symbols import symbols_in
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined
from cfgls.syntax.blocks import Block
from cfgls.syntax.document import Document
from cfgls.syntax.edits import pin_edit
from cfgls.syntax.reading import pin_keys
from cfgls.syntax.text.lines import NEWLINE, Edit, apply_edits
from cfgls.syntax.tokens import ACTION, COMMENT
from cfgls.workspace.caveats import settling
from cfgls.workspace.snapshot import Snapshot

# One pin can bring out the need for another.
_MOST_PINNINGS = 4


def read_back(snapshot: Snapshot, change: TextChange) -> tuple[list[Edit], Snapshot]:
    """The edits to hand out, and the snapshot after them.

    New text can tip the evidence for the notation, or raise a doubt. Then an edit is added that pins the old
    reading, unless that would settle a doubt which is the author's to settle.
    """
    old, edits = snapshot.document, change.edits
    if not all(snapshot.encoding.has(edit.text) for edit in edits):
        raise Declined("the file's encoding lacks a character that the fix needs")
    written = {symbol for alternatives in change.rules.values() for symbol in symbols_in(alternatives)}
    pins: list[str] = []
    for _ in range(_MOST_PINNINGS):
        pinned = [pin_edit(old, " ".join(pins)), *edits] if pins else edits
        after = snapshot.edited(apply_edits(old.text, pinned))
        new = after.document
        fault = _misreading(old, new, change)
        needed = "" if change.pins else _pins_needed(snapshot, new, written, bool(fault))
        if not (needed or fault):
            if objection := snapshot.style.objection(new):
                raise Declined(objection)
            return pinned, after
        more = [pin for pin in needed.split() if pin not in pins]
        if not more or not snapshot.encoding.has(needed):
            break
        pins += more
    raise Withheld(fault or "the result's reading would be in doubt")


def _pins_needed(snapshot: Snapshot, new: Document, written: set[str], is_misread: bool) -> str:
    old = snapshot.document
    fresh = [doubt.kept.pins for doubt in new.doubts if not set(doubt.rules) <= old.in_doubt.keys()]
    needed = snapshot.style.pins_to_keep(new, written) if is_misread else " ".join(fresh)
    settles = any(pin_keys(doubt.kept.pins) & pin_keys(needed) for doubt in old.doubts)
    dispels = not needed and old.in_doubt.keys() != new.in_doubt.keys()
    if old.doubts and (settles or dispels):
        raise Declined(f"the new text bears on a reading that is in doubt: {settling(old.doubts[0])}")
    return needed


def _misreading(old: Document, new: Document, change: TextChange) -> str:
    if change.pins == "other":
        # The author asks for other rules, and even for other comments. The text itself must stay.
        return "" if all(edit.start == edit.end for edit in change.edits) else "a pin would replace text"
    if new.refusal or len(new.problems) > len(old.problems):
        return "the result would not be readable"
    was, now, changed = old.own_rules, new.own_rules, change.rules
    for name in was.keys() | now.keys() | changed.keys():
        if name in changed or was.get(name) is not now.get(name):
            wanted = changed[name] if name in changed else was[name].alternatives if name in was else ()
            if Counter(wanted) != Counter(now[name].alternatives if name in now else ()):
                return f"{as_code(name)} would not be read back as intended"
    if new.rules.start != (change.start or old.rules.start):
        return "the start symbol would change"
    before, after = set(old.blocks), set(new.blocks)
    # A renaming reaches the names in the actions of a tool's file.
    kinds = (COMMENT,) if change.renamed and old.format.tool else (COMMENT, ACTION)
    if _comments(before - after, kinds, change) - _comments(after - before, kinds, change):
        return "a comment or an action would be lost"
    return ""


def _comments(blocks: Iterable[Block], kinds: tuple[str, ...], change: TextChange) -> Counter[str]:
    texts = (
        NEWLINE.sub("\n", block.text[start:end]).strip()
        for block in blocks
        for kind, start, end in block.syntax.tokens.trivia
        if kind in kinds
    )
    if change.renamed or change.sets_option:
        # These may write to a `cfgls:` comment, so such a one need only still be there.
        return Counter("cfgls:" if "cfgls:" in text else text for text in texts)
    return Counter(texts)
