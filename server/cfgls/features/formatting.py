"""Formatting, for the editor and the command line."""

from __future__ import annotations

from cfgls.checks.finding import TextChange
from cfgls.fixing.safety_net import apply_change
from cfgls.fixing.withheld import Withheld
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.lines import Edit
from cfgls.workspace.snapshot import Snapshot

_UNSTABLE = "New spacing would change how the file is read. Pin its notation with a `cfgls:` comment first"


def format_edits(snapshot: Snapshot) -> list[Edit]:
    """They change only white space, and leave what is in doubt as it is. Raises `Declined`."""
    document = snapshot.document
    if tool := snapshot.parser.tool:
        raise Declined(f"This file is for {tool}, and cfgls formats only its own notation")
    edits = [] if document.ban else list(snapshot.style.layout_edits(document.in_doubt))
    try:
        checked = apply_change(snapshot, TextChange(edits)).edits if edits else []
    except (Declined, Withheld):
        raise Declined(_UNSTABLE) from None
    # The safety net would add a pin, but that is more than white space.
    if checked != edits:
        raise Declined(_UNSTABLE)
    return edits
