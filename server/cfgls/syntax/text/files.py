"""Grammar files on disk: finding them, and writes that never leave half a file."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import suppress

from cfgls.syntax import limits
from cfgls.syntax.text.encodings import Encoding, decode


def grammar_files(folder: str, extensions: tuple[str, ...] = (".cfg",)) -> Iterator[str]:
    """The files in and below a folder, but for those of hidden folders and installed packages."""
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(f for f in folders if f[0] != "." and f not in ("node_modules", "site-packages"))
        paths = (os.path.join(parent, name) for name in sorted(names) if name.lower().endswith(extensions))
        yield from filter(os.path.isfile, paths)


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace a file in one step, through symbolic links, keeping its permissions and owner."""
    import tempfile

    target = os.path.realpath(path)
    status = os.stat(target)
    # Renaming over it would succeed, but a file without write permission is meant to stay as it is.
    if not status.st_mode & 0o222 or not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only")
    if not stat.S_ISREG(status.st_mode):
        raise OSError(errno.EINVAL, "Not a regular file")
    folder, name = os.path.split(target)
    descriptor, temporary = tempfile.mkstemp(dir=folder, prefix=f".{name[:50]}.", suffix=".tmp")
    try:
        with open(descriptor, "wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(descriptor)
        # Network shares and some disks have no owners or modes to set.
        if hasattr(os, "chown"):
            with suppress(OSError):
                os.chown(temporary, status.st_uid, status.st_gid)
        with suppress(OSError):
            os.chmod(temporary, stat.S_IMODE(status.st_mode))
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def encoding_in_editor(path: str, text: str) -> Encoding:
    """What an editor that shows this text will save it in. UTF-8 for a file that is not yet saved."""
    with suppress(OSError, ValueError):
        if os.path.isfile(path):
            with open(path, "rb") as stream:
                own, encoding = decode(stream.read(limits.MAX_BYTES))
            has_strays = encoding.codec == "utf-8" and not _is_in(own, "utf-8")
            if encoding.codec != "cp1252" and not has_strays:
                return encoding
            # Editors differ on bytes that are no UTF-8, and the text shows which way this one went.
            if _is_in(text, "latin-1"):
                return Encoding("latin-1")
            if Encoding("cp1252").has(text):
                return Encoding("cp1252")
    return Encoding()


def _is_in(text: str, codec: str) -> bool:
    return text.encode(codec, "ignore").decode(codec) == text
