"""Bytes to text, in the encodings that people's files have."""

from __future__ import annotations

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator

from stories.errors import UnreadableFile

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
LEGACY = ["cp1252", "latin_1", "mac_roman", "cp850"]
CONTROL = re.compile(r"[\x00-\x06\x0e-\x19\x1c-\x1f]")
SAMPLE = 4096


def wide_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or UTF-16 if every other byte is zero."""
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    sample = data[:SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if marked or max(even, odd) <= len(sample) / 4 or min(even, odd) > len(sample) / 40:
        return marked
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes) -> str:
    """Windows-1252, unless that puts symbols inside words and another code page does not."""
    text = data.decode("cp1252", errors="replace")
    if not re.search(r"\ufffd|[^\W\d_][†‡ˆ‰‹›™š„‚ŽÕ¤¢£¡][^\W\d_]|(?<!\w)Ò\w", text):
        return text
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=LEGACY).best()
    return str(best) if best else data.decode("latin-1")


def decode(data: bytes) -> str:
    """Text with plain line ends and composed accents.

    >>> decode("café\\r\\n".encode("utf-16"))
    'café\\n'
    """
    encoding = wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise UnreadableFile(
                f"is damaged: not valid {encoding.removesuffix('-sig')}"
            ) from error
        text = _legacy(data)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or len(CONTROL.findall(text[:SAMPLE])) > len(text[:SAMPLE]) / 20:
        raise UnreadableFile("is a binary file, not text")
    text = re.sub(r"\r+\n|[\r\x85\u2028]", "\n", text)
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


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
        return decode(line)
