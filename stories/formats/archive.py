"""The zip container of EPUB and DOCX."""

from __future__ import annotations

import io
import zipfile
import zlib
from xml.etree import ElementTree

from stories.decoding import decode
from stories.errors import UnreadableFile

LARGEST_UNPACKED = 128 * 1024 * 1024
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    KeyError,
    EOFError,
    RuntimeError,
    ValueError,
    OSError,
    LookupError,
)


class Archive:
    """A zip file that will not unpack more than the limit in all."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self.names = set(self._zip.namelist())
        self._left = LARGEST_UNPACKED

    def read(self, name: str) -> bytes:
        self._left -= self._zip.getinfo(name).file_size
        if self._left < 0:
            raise UnreadableFile(f"unpacks to more than the limit of {LARGEST_UNPACKED >> 20} MB")
        with self._zip.open(name) as member:
            return member.read(self._zip.getinfo(name).file_size + 1)

    def xml(self, name: str) -> ElementTree.Element:
        data = self.read(name)
        if "<!ENTITY" in decode(
            data[:65536].rpartition(b">")[0] + b">" if b"\x00" not in data[:8] else data
        ):
            raise UnreadableFile("is damaged: it declares XML entities")
        return ElementTree.fromstring(data)
