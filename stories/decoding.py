"""Bytes to text, in the encodings that people's files have."""

from __future__ import annotations

import codecs
import contextlib
import io
import re
import unicodedata
from collections.abc import Iterator

from stories import code_pages
from stories.errors import UnreadableFile

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Which bytes in four are zero, in Latin text with no byte-order mark.
ZEROS = {(1, 3): "utf-16-le", (0, 2): "utf-16-be", (1, 2, 3): "utf-32-le", (0, 1, 2): "utf-32-be"}
CONTROL = re.compile(r"\x00+|[\x01-\x06\x0e-\x19\x1c-\x1f]")
SAMPLE = 4096
# Text may have one stray control character in this many, and always one.
CLEAN_RUN = 30
STRAY_BYTE = re.compile("[\udc80-\udcff]")
ACCENTED = re.compile("(?s).[\u0300-\u036f]*")


def wide_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the places of the zero bytes show."""
    if marked := next((name for mark, name in MARKS if data.startswith(mark)), None):
        return marked
    sample = data[:SAMPLE].rstrip(b"\0\x1a")
    columns = [sample[at::4] for at in range(4)]
    return ZEROS.get(tuple(n for n, c in enumerate(columns) if c.count(0) > len(c) / 2))


def narrowed(data: bytes) -> bytes:
    """UTF-16 and UTF-32 as UTF-8 with its mark, so that bytes can be searched and counted."""
    encoding = wide_encoding(data)
    if encoding is None or encoding == "utf-8-sig":
        return data
    width = 4 if "32" in encoding else 2
    data = data.rstrip(b"\x1a")
    whole = len(data) - len(data) % width
    try:
        text = (data if data[whole:].strip(b"\0\n") else data[:whole]).decode(encoding)
    except UnicodeDecodeError as error:
        raise UnreadableFile(f"is damaged: not valid {encoding}") from error
    return text.encode("utf-8-sig")


def _mended(data: bytes, marked: bool) -> str | None:
    """UTF-8 into which some Windows-1252 was pasted. None if most of it is not UTF-8."""
    valid = data.decode(errors="ignore")
    strays = len(data) - len(valid.encode())
    if not marked and len(valid) - len(valid.encode("ascii", "ignore")) < strays:
        return None
    text = data.decode(errors="surrogateescape")
    return STRAY_BYTE.sub(
        lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )


def _declared(data: bytes, label: str) -> str | None:
    """As in a browser, Latin-1 and ASCII mean Windows-1252. None if the label cannot be right."""
    with contextlib.suppress(LookupError, ValueError):
        codec = codecs.lookup(label.lower().removeprefix("x-")).name
        if b"<a b>".decode(codec) == "<a b>" and "escape" not in codec:
            return data.decode("cp1252" if codec in ("iso8859-1", "ascii") else codec)
    return None


def characters(data: bytes, declared: str | None = None) -> tuple[str, str | None]:
    """The characters exactly as they were written, and the code page if it had to be guessed.

    Valid UTF-8 outranks what a file declares, since saving a file again leaves that as it was.
    """
    data = narrowed(data)
    marked = data.startswith(codecs.BOM_UTF8)
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    sample = data[:SAMPLE].decode("latin-1")
    if len(CONTROL.findall(sample)) > 1 + len(sample.replace("\0", "")) // CLEAN_RUN:
        raise UnreadableFile("is a binary file, not text")
    with contextlib.suppress(UnicodeDecodeError):
        return data.decode(), None
    if text := (declared and not marked and _declared(data, declared)) or _mended(data, marked):
        return text, None
    codec = code_pages.guess(data)
    name = code_pages.CODE_PAGES[codec] if codec != code_pages.USUAL else None
    return data.decode(codec, "replace"), name


def normalised(text: str) -> str:
    """Plain line ends and composed accents, with no stray NUL or byte-order mark."""
    text = re.sub(r"\r++\n|[\x85\u2028]|(\r++)", lambda end: "\n" * len(end[1] or "."), text)
    if "\0" in text:
        text = re.sub(r"(?<=[.,;:!?])\x00+(?=[^\W\d])", " ", text).replace("\0", "")
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


def decode(data: bytes) -> str:
    """Text with plain line ends and composed accents.

    >>> decode("café\\r\\n".encode("utf-16"))
    'café\\n'
    """
    return normalised(characters(data)[0])


def composed(text: str) -> str:
    """A text with each letter and its accents as one character, as the lexicon has them."""
    if unicodedata.is_normalized("NFC", text):
        return text
    return ACCENTED.sub(lambda letter: unicodedata.normalize("NFC", letter[0]), text)


def original_offsets(text: str) -> list[int]:
    """For each offset in `composed(text)`, its end too, the offset in the text itself.

    >>> original_offsets("ne\\u0301e")
    [0, 1, 3, 4]
    """
    starts = [letter.start() for letter in ACCENTED.finditer(text) for _ in composed(letter[0])]
    return [*starts, len(text)]


def decoded_lines(stream: io.BufferedReader) -> Iterator[str | UnreadableFile]:
    """Each line of a stream as soon as it arrives. A line that is not text gives the reason."""
    encoding = wide_encoding(stream.peek(SAMPLE))
    if encoding not in (None, "utf-8-sig"):
        yield from io.TextIOWrapper(stream, encoding, errors="replace")
        return
    for data in stream:
        for line in data.splitlines():
            try:
                yield _narrow(line).removeprefix("\ufeff")
            except UnreadableFile as error:
                yield error


def _narrow(line: bytes) -> str:
    """Unlike `decode`, this leaves the characters as they are, since offsets count them."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return characters(line)[0]
