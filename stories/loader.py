"""A file to the clean text of its story."""

from __future__ import annotations

import re
import sys
import unicodedata
from pathlib import Path

from stories.cleaning import Story, clean
from stories.decoding import decode
from stories.errors import UnreadableFile
from stories.formats.archive import DAMAGE, Archive
from stories.formats.docx import from_docx
from stories.formats.epub import from_epub
from stories.formats.html import from_html
from stories.formats.markdown import from_markdown
from stories.formats.pdf import from_pdf
from stories.language import is_plainly_not_english

LARGEST_FILE = 64 * 1024 * 1024
LONGEST_TEXT = 12_000_000
WIDEST_CHARACTER = 4
EXAMPLES = Path(__file__).parent / "examples"


def bundled() -> dict[str, Path]:
    """The example stories, by name."""
    return {path.stem: path for path in sorted(EXAMPLES.glob("*.txt"))}


def locate(name: str | Path) -> Path:
    """A path, or failing that the bundled story of that name."""
    try:
        path = Path(name).expanduser()
        return path if path.exists() else bundled().get(str(name), path)
    except (OSError, RuntimeError, ValueError):
        return Path(name)


def read_bytes(name: str | Path) -> bytes:
    """The contents of a file, or of standard input for `-`."""
    try:
        if str(name) == "-":
            data = sys.stdin.buffer.read(LARGEST_FILE + 1)
        else:
            with locate(name).open("rb") as file:
                data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError as error:
        raise UnreadableFile(f"{name}: no such file") from error
    except IsADirectoryError as error:
        raise UnreadableFile(f"{name}: is a folder, not a file") from error
    except (OSError, ValueError) as error:
        raise UnreadableFile(
            f"{name}: cannot be read: {getattr(error, 'strerror', error)}"
        ) from error
    if len(data) > LARGEST_FILE:
        raise UnreadableFile(f"{name}: is larger than the limit of {LARGEST_FILE >> 20} MB")
    return data


def read_text(name: str | Path) -> str:
    """A text file in any usual encoding, such as a script."""
    data = read_bytes(name)
    try:
        return decode(data)
    except UnreadableFile as error:
        raise UnreadableFile(f"{name}: {error}") from error


def _check_length(characters: int) -> None:
    if characters > LONGEST_TEXT:
        raise UnreadableFile(f"has more than the limit of {LONGEST_TEXT:,} characters")


def _from_archive(data: bytes) -> str:
    try:
        archive = Archive(data)
        if "word/document.xml" in archive.names:
            return from_docx(archive)
        if "META-INF/container.xml" in archive.names:
            return from_epub(archive)
    except DAMAGE as error:
        raise UnreadableFile(f"is a corrupt archive: {error}") from error
    raise UnreadableFile("is a zip archive, but neither an EPUB nor a DOCX")


def _prose(data: bytes, suffix: str) -> str:
    """A file's kind is told by its first bytes, and then by its name."""
    if data.startswith(b"PK\x03\x04") or (data and suffix in (".epub", ".docx")):
        return _from_archive(data)
    if b"%PDF-" in data[:8] or (data and suffix == ".pdf"):
        return from_pdf(data)
    if data.startswith((b"{\\rtf", b"\xd0\xcf\x11\xe0")):
        raise UnreadableFile("is an RTF or old Word file; save it as DOCX or plain text")
    if suffix == ".txt":
        _check_length(len(data) // WIDEST_CHARACTER - 1)  # less a byte-order mark
    text = decode(data)
    if suffix in (".html", ".htm", ".xhtml") or re.match(
        r"(?i)\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)", text
    ):
        return from_html(text)
    return (
        from_markdown(text)
        if suffix in (".md", ".markdown") or re.match(r"\s*#{1,6} ", text)
        else text
    )


def load_story(name: str | Path) -> Story:
    data = read_bytes(name)
    try:
        prose = _prose(data, Path(name).suffix.lower())
        _check_length(len(prose))
        text = clean(unicodedata.normalize("NFC", prose))
        if not any(character.isalnum() for character in text):
            raise UnreadableFile("is empty")
        if is_plainly_not_english(text):
            raise UnreadableFile("does not seem to be in English")
    except UnreadableFile as error:
        raise UnreadableFile(f"{name}: {error}") from error
    return Story(text, str(name))
