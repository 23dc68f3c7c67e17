"""The zip container of EPUB, DOCX and ODT, and the XML inside it."""

from __future__ import annotations

import io
import lzma
import posixpath
import zipfile
import zlib
from functools import cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, fromstring

from stories.decoding import narrowed
from stories.errors import UnreadableFile
from stories.limits import Gauge, check_unpacked

DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    ParseError,
    EOFError,
    RuntimeError,
    ValueError,
    OSError,
    LookupError,
)
ENCRYPTED = 0x1


def resolved(base: str, reference: str) -> str:
    """The member that a reference in the member `base` names.

    >>> resolved("book/text/a.xhtml", "../part%20b.xhtml#top")
    'book/part b.xhtml'
    """
    path = unquote(reference.partition("#")[0]).replace("\\", "/")
    return posixpath.normpath(posixpath.join(posixpath.dirname(base), path)).lstrip("/")


@cache
def _local(name: str) -> str:
    return name.rpartition("}")[2]


class Archive:
    """A zip file that will not unpack more than the limit in all. Names match in either case."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        members = self._zip.infolist()
        self._members = {self._key(member.filename): member for member in members}
        self._members |= {member.filename: member for member in members}
        self._unpacked = 0
        self.gauge = Gauge()

    @staticmethod
    def _key(name: str) -> str:
        return unquote(name).replace("\\", "/").lower()

    def __contains__(self, name: str) -> bool:
        return name in self._members or self._key(name) in self._members

    def read(self, name: str) -> bytes:
        if name not in self:
            raise UnreadableFile(f"is a corrupt archive: {name} is missing")
        member = self._members.get(name) or self._members[self._key(name)]
        if member.flag_bits & ENCRYPTED:
            raise UnreadableFile("is an archive locked with a password")
        self._unpacked += member.file_size
        check_unpacked(self._unpacked)
        with self._zip.open(member) as file:
            return file.read(member.file_size + 1)

    def xml(self, name: str) -> Element:
        """A member's tree, with no namespace on any name."""
        data = self.read(name)
        narrow = narrowed(data)
        if b"<!ENTITY" in narrow:
            raise UnreadableFile("is damaged: it declares XML entities")
        self.gauge.markup(narrow)
        root = fromstring(data)
        for element in root.iter():
            element.tag = _local(element.tag)
            if element.keys():
                element.attrib = {_local(key): value for key, value in element.items()}
        return root

    def optional(self, name: str) -> Element:
        """A member's tree, or an empty one if there is no such member."""
        return self.xml(name) if name in self else Element("")
