"""Which format a file is in: told by its first bytes, and then by its name."""

from __future__ import annotations

import re

from stories.blocks import Document
from stories.decoding import wide_encoding
from stories.errors import UnreadableFile
from stories.formats import docx, epub
from stories.formats.archive import DAMAGE, Archive
from stories.formats.html import from_html
from stories.formats.markdown import from_markdown
from stories.formats.odt import from_odt
from stories.formats.pdf.paragraphs import from_pdf
from stories.formats.rtf import from_rtf
from stories.formats.text import from_text

HEAD = 1024
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
HTML = re.compile(r"(?is)(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)*+<(?:!doctype html|html|head|body)\b")


def _from_archive(data: bytes) -> Document:
    try:
        archive = Archive(data)
        if epub.CONTAINER in archive:
            return epub.from_epub(archive)
        part = docx.main_part(archive)
        document = docx.from_docx(archive, part) if part else from_odt(archive)
    except DAMAGE as error:
        raise UnreadableFile(f"is a corrupt archive: {error}") from error
    if document is None:
        raise UnreadableFile("is a zip archive, but not an EPUB, a DOCX or an ODT")
    return document


def read_document(data: bytes, suffix: str) -> Document:
    head = data[:HEAD].decode(wide_encoding(data) or "latin-1", "ignore").lstrip()
    if data.startswith(COMPOUND_FILE):
        locked = "EncryptedPackage".encode("utf-16-le") in data
        raise UnreadableFile(
            "is a Word file locked with a password"
            if locked
            else "is an old Word file; save it as DOCX or plain text"
        )
    if data[60:68] == b"BOOKMOBI":
        raise UnreadableFile("is a Kindle book; convert it to EPUB")
    if data.startswith(b"PK\x03\x04"):
        return _from_archive(data)
    if b"%PDF-" in data[:8]:
        return from_pdf(data)
    if head.startswith("{\\rtf") or (suffix == ".rtf" and head.startswith("{\\")):
        return from_rtf(data)
    if HTML.match(head) or suffix in (".html", ".htm", ".xhtml"):
        return from_html(data)
    if data and suffix in (".epub", ".docx", ".odt"):
        return _from_archive(data)
    if data and suffix == ".pdf":
        return from_pdf(data)
    if suffix in (".md", ".markdown") or re.match(r"#{1,6} ", head):
        return from_markdown(data)
    return from_text(data)
