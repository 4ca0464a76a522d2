"""Each code's manual page as a file, so that an editor can link to it with no network."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path

from cfgls.checks.catalog import CODES


@cache
def page_uri(code: str) -> str | None:
    """None where the user's cache cannot be written."""
    text = CODES[code].page()
    try:
        root = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        path = Path(root, "cfgls", "codes", f"{code}.md").absolute()
        if not path.is_file() or path.read_text("utf-8", "replace") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")
    except (OSError, RuntimeError):
        return None
    return path.as_uri()
