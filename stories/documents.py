"""EPUB, DOCX and PDF to prose, one paragraph a line."""

from __future__ import annotations

import io
import logging
import posixpath
import re
import zipfile
import zlib
from collections import Counter
from urllib.parse import unquote
from xml.etree import ElementTree

from stories.decoding import decode
from stories.errors import UnreadableFile
from stories.markup import PARAGRAPH, from_html

LARGEST_UNPACKED = 128 * 1024 * 1024
MOST_PAGES = 5000
WORD_STYLES_SKIPPED = ("heading", "title", "subtitle", "toc", "caption")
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


class _Archive:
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


def from_archive(data: bytes) -> str:
    try:
        archive = _Archive(data)
        if "word/document.xml" in archive.names:
            return _word(archive)
        if "META-INF/container.xml" in archive.names:
            return _epub(archive)
    except DAMAGE as error:
        raise UnreadableFile(f"is a corrupt archive: {error}") from error
    raise UnreadableFile("is a zip archive, but neither an EPUB nor a DOCX")


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _word(archive: _Archive) -> str:
    paragraphs = []
    for paragraph in archive.xml("word/document.xml").iterfind(".//{*}p"):
        styles = [
            value.lower()
            for style in paragraph.iterfind("{*}pPr/{*}pStyle")
            for value in style.attrib.values()
        ]
        marks = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
        text = "".join(
            (part.text or "") if _local(part.tag) == "t" else marks.get(_local(part.tag), "")
            for part in paragraph.iter()
        )
        paragraphs.append(
            "" if any(style.startswith(WORD_STYLES_SKIPPED) for style in styles) else text
        )
    return f"{PARAGRAPH}\n".join(paragraphs)


def _epub(archive: _Archive) -> str:
    rootfile = archive.xml("META-INF/container.xml").find(".//{*}rootfile")
    path = rootfile.attrib["full-path"] if rootfile is not None else ""
    package = archive.xml(path)
    items = {item.attrib["id"]: item.attrib for item in package.iterfind(".//{*}manifest/{*}item")}
    locked = (
        archive.read("META-INF/encryption.xml")
        if "META-INF/encryption.xml" in archive.names
        else b""
    )
    paragraphs = []
    for reference in package.iterfind(".//{*}spine/{*}itemref"):
        item = items[reference.attrib["idref"]]
        if reference.get("linear") != "no" and "nav" not in item.get("properties", "").split():
            name = posixpath.normpath(
                posixpath.join(posixpath.dirname(path), unquote(item["href"]))
            )
            if name.encode() in locked:
                raise UnreadableFile("is an EPUB locked with DRM")
            paragraphs += [
                " ".join(part.split())
                for part in from_html(decode(archive.read(name))).split(PARAGRAPH)
            ]
    return f"{PARAGRAPH}\n".join(filter(None, paragraphs))


def from_pdf(data: bytes) -> str:
    """The text layer, without page numbers and running heads."""
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise UnreadableFile("is a PDF locked with a password")
        if len(reader.pages) > MOST_PAGES:
            raise UnreadableFile(f"has more than the limit of {MOST_PAGES} pages")
        pages = [page.extract_text().strip().splitlines() for page in reader.pages]
    except UnreadableFile:
        raise
    except Exception as error:  # pypdf raises many kinds of error on a damaged file
        raise UnreadableFile(f"is a damaged PDF: {error}") from error
    if not any(pages):
        raise UnreadableFile(
            "is a PDF with no text layer, such as a scan; run it through OCR first"
        )
    edges = Counter(
        shape
        for page in pages
        for shape in {re.sub(r"\d+", "0", line) for line in (*page[:1], *page[-2:])}
    )

    def is_furniture(line: str) -> bool:
        numbered = re.fullmatch(r"(?i)\W*(page\s*)?\d+(\s*(/|of)\s*\d+)?\W*", line)
        return bool(numbered) or edges[re.sub(r"\d+", "0", line)] > max(1, len(pages) // 2)

    lines = [
        line
        for page in pages
        for at, line in enumerate(page)
        if not (at in (0, len(page) - 2, len(page) - 1) and is_furniture(line))
    ]
    return _with_paragraphs(lines)


def _with_paragraphs(lines: list[str]) -> str:
    """A PDF has no paragraph marks: a paragraph ends with a line that stops well short."""
    full = sorted(map(len, lines))[len(lines) * 4 // 5] if lines else 0
    ligatures = str.maketrans({"ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "ﬄ": "ffl"})
    marked = [
        line + PARAGRAPH * (len(line) < 0.75 * full and not following[:1].islower())
        for line, following in zip(lines, [*lines[1:], ""], strict=False)
    ]
    return "\n".join(marked).translate(ligatures)
