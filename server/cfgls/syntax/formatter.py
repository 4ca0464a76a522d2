"""Formatting, which changes only white space and is read back before it is handed out."""

from __future__ import annotations

from cfgls.syntax.document import Document
from cfgls.syntax.reader import read
from cfgls.syntax.text.lines import Edit, apply_edits

FOREIGN = "This file is for {}, and cfgls formats only its own notation"
UNSTABLE = "New spacing would change how the file is read. Pin its notation with a `cfgls:` comment first"


def format_edits(document: Document) -> list[Edit] | None:
    """None if new spacing would change how the file reads. What is in doubt is left as it is."""
    if document.ban:
        return []
    edits = list(document.format.style(document, lambda text: True).layout_edits(document.in_doubt))
    if edits and _content(read(apply_edits(document.text, edits), document)) != _content(document):
        return None
    return edits


def _content(document: Document) -> object:
    rules = [(name, rule.alternatives) for name, rule in document.rules.rules.items()]
    return document.rules.start, rules, len(document.problems), document.in_doubt.keys()
