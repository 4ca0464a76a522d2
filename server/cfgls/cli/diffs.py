"""Unified diffs that `git apply` and `patch` take."""

from __future__ import annotations

import os
import re
import sys
from difflib import diff_bytes, unified_diff

from cfgls.cli.terminal import say
from cfgls.syntax.text.encodings import Encoding


def print_diff(path: str, old: str, new: str, encoding: Encoding) -> None:
    """In the file's own bytes, since those tools compare bytes. UTF-16, which they lack, comes as UTF-8."""
    is_shown = sys.stdout.isatty()
    if is_shown or encoding.codec not in ("utf-8", "cp1252"):
        encoding = Encoding()
    name = os.fsencode(path.replace(os.sep, "/"))
    was, now = (re.findall(rb"[^\n]*\n|[^\n]+", encoding.encode(text)) for text in (old, new))
    rows = diff_bytes(unified_diff, was, now, name, name)
    diff = b"".join(row if row.endswith(b"\n") else row + b"\n\\ No newline at end of file\n" for row in rows)
    if not is_shown:
        # Past the text layer, which on Windows would turn each LF into CRLF.
        sys.stdout.flush()
        sys.stdout.buffer.write(diff)
    elif diff:
        say("\n".join(diff.decode(errors="replace").splitlines()))
