"""The files that a grammar imports, and the names that may be defined in one that is not there."""

from __future__ import annotations

import os
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from threading import local

from cfgls.syntax.document import Document
from cfgls.syntax.format import Format
from cfgls.syntax.limits import MAX_BYTES, TooLarge
from cfgls.syntax.outline import Source
from cfgls.syntax.reading import Reading
from cfgls.syntax.text.encodings import decode

# Files in the cache, and in one chain of imports. Real grammars have a few.
_MOST_KEPT = 32
_known: dict[str, tuple[tuple[int, int], Document]] = {}
_state = local()


@contextmanager
def _reading(path: str) -> Iterator[bool]:
    """Whether a file is not already being read, as it is where imports go round in a circle."""
    under_way: set[str] = vars(_state).setdefault("paths", set())
    is_new = path not in under_way and len(under_way) < _MOST_KEPT
    under_way.update([path] * is_new)
    try:
        yield is_new
    finally:
        under_way.difference_update([path] * is_new)


def imported(path: str, format: Format) -> Document | None:
    """None if it cannot be read. It is read again only once it has changed."""
    path = os.path.abspath(path)
    try:
        status = os.stat(path)
        stamp = status.st_mtime_ns, status.st_size
        if not os.path.isfile(path) or status.st_size > MAX_BYTES:
            return None
        if path not in _known or _known[path][0] != stamp:
            with _reading(path) as is_new, open(path, "rb") as stream:
                if not is_new:
                    return None
                document = Document(Source(decode(stream.read())[0], path=path), Reading(format))
            if len(_known) >= _MOST_KEPT:
                _known.clear()
            _known[path] = stamp, document
            return document
        return _known[path][1]
    except (OSError, ValueError, TooLarge, KeyError):
        return None


class Declared:
    """Some names, and any other that a missing file could define."""

    def __init__(self, names: Container[object], is_open: Callable[[str], bool]) -> None:
        self._names, self._is_open = names, is_open

    def __contains__(self, name: object) -> bool:
        return name in self._names or self._is_open(str(name))
