"""Bytes to text and back, so that a file that is not edited comes out as it went in."""

from __future__ import annotations

import codecs
from typing import NamedTuple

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
