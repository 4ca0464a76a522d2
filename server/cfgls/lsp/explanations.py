"""Pages as files in the user's cache, so that any editor can open them, with no network."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from stat import S_IREAD, S_IWRITE
from zlib import crc32

from cfgls.checks.catalog import CODES

# Older worked solutions are removed.
_MOST_SOLUTIONS = 20


def _written(folder: str, name: str, text: str) -> Path | None:
    """None where the cache cannot be written."""
    try:
        root = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        path = Path(root, "cfgls", folder, name).absolute()
        if not path.is_file() or path.read_text("utf-8", "replace") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8", "replace")
    except (OSError, RuntimeError):
        return None
    return path


@cache
def page_uri(code: str) -> str | None:
    path = _written("codes", f"{code}.md", CODES[code].page())
    return path.as_uri() if path else None


def steps_uri(text: str) -> str | None:
    """A read-only file, named after its text."""
    path = _written("steps", f"steps-{crc32(text.encode(errors='replace')):08x}.txt", text)
    if not path:
        return None
    with suppress(OSError):
        os.utime(path)
        path.chmod(S_IREAD)
        for old in sorted(path.parent.glob("steps-*.txt"), key=os.path.getmtime)[:-_MOST_SOLUTIONS]:
            old.chmod(S_IREAD | S_IWRITE)
            old.unlink()
    return path.as_uri()
