"""Grammar files on disk: their encodings, and writes that never leave half a file."""

from __future__ import annotations

import codecs
import errno
import os
import stat
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO, NamedTuple

from cfgls.syntax import limits
from cfgls.syntax.document import Document

# Windows-1252, but for its five unused bytes, which are read as Latin-1 so that any file round-trips.
_WINDOWS = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


class Encoding(NamedTuple):
    codec: str = "utf-8"
    bom: bytes = b""

    def encode(self, text: str) -> bytes:
        if self.codec == "cp1252":
            return self.bom + codecs.charmap_encode(text, "strict", codecs.charmap_build(_WINDOWS))[0]
        return self.bom + text.encode(self.codec, "surrogateescape" if self.codec == "utf-8" else "strict")

    def has(self, text: str) -> bool:
        try:
            self.encode(text)
        except UnicodeEncodeError:
            return False
        return True


class SourceFile(NamedTuple):
    document: Document
    encoding: Encoding


def decode(data: bytes) -> tuple[str, Encoding]:
    bom = next((bom for bom in _BOMS if data.startswith(bom)), b"")
    codec = _BOMS.get(bom, "utf-8")
    start = data[:400]
    if not bom and start.count(0) * 3 > len(start):
        # UTF-16 without a BOM: mostly ASCII, so every other byte is zero.
        codec = "utf-16-le" if 0 not in start[::2] else "utf-16-be" if 0 not in start[1::2] else codec
    try:
        return data[len(bom) :].decode(codec), Encoding(codec, bom)
    except UnicodeDecodeError:
        # UTF-8 with a stray byte or two is still UTF-8. Each is kept, as a lone surrogate.
        text = data[len(bom) :].decode("utf-8", "surrogateescape")
        strays = len(text) - len(text.encode("utf-8", "ignore").decode())
        if codec == "utf-8" and (bom or len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays):
            return text, Encoding(codec, bom)
        return codecs.charmap_decode(data[len(bom) :], "strict", _WINDOWS)[0], Encoding("cp1252", bom)


def read_stream(stream: BinaryIO) -> SourceFile:
    data = stream.read(limits.MAX_BYTES + 1)
    try:
        limits.check_size(len(data))
    except limits.TooLarge as error:
        return SourceFile(Document.too_large(error), Encoding())
    text, encoding = decode(data)
    return SourceFile(Document(text), encoding)


def read_file(path: str | os.PathLike[str]) -> SourceFile:
    with open(path, "rb") as stream:
        return read_stream(stream)


def grammar_files(folder: str) -> Iterator[str]:
    """The `.cfg` files in and below a folder, but for those of hidden folders and installed packages."""
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(f for f in folders if f[0] != "." and f not in ("node_modules", "site-packages"))
        paths = (os.path.join(parent, name) for name in sorted(names) if name.lower().endswith(".cfg"))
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
        if hasattr(os, "chown"):
            with suppress(PermissionError):
                os.chown(temporary, status.st_uid, status.st_gid)
        os.chmod(temporary, stat.S_IMODE(status.st_mode))
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def encoding_of(path: str) -> Encoding:
    """UTF-8 for a file that cannot be read, such as one not yet saved."""
    with suppress(OSError, ValueError):
        if os.path.isfile(path):
            with open(path, "rb") as stream:
                return decode(stream.read(limits.MAX_BYTES))[1]
    return Encoding()
