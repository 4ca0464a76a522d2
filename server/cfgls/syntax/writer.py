"""The one place that chooses how a document's new text is written."""

from __future__ import annotations

from collections.abc import Callable

from cfgls.syntax.cfg.format import CfgFormat
from cfgls.syntax.document import Document
from cfgls.syntax.style import Style


def style_for(document: Document, can_write: Callable[[str], bool] = lambda text: True) -> Style:
    """`can_write` says whether the file's encoding has some characters."""
    # Imported late, since only a fix needs a printer, and a `.cfg` file needs no Lark.
    if isinstance(document.format, CfgFormat):
        from cfgls.syntax.cfg.style import CfgStyle

        return CfgStyle(document, document.format.notation, can_write)
    from cfgls.syntax.exact.format import ExactFormat

    assert isinstance(document.format, ExactFormat)
    return document.format.style(document)
