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
STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Whole words of high bytes, as Cyrillic, Greek, Chinese and Korean code pages have, or Shift JIS.
FOREIGN_BYTES = re.compile(
    rb"([\xa1-\xfe])(?!\1\1)(?=.{0,3}[\xc0-\xfe])[\xa1-\xfe]{3}|(?:[\x82\x83][\x40-\xf1]){3}"
)
ACCENTED = re.compile("(?s).[\u0300-\u036f]*")


def wide_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or UTF-16 if every other byte is zero."""
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    sample = data[:SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if marked or max(even, odd) <= len(sample) / 4 or min(even, odd) > len(sample) / 40:
        return marked
    return "utf-16-le" if odd > even else "utf-16-be"


def _mended(data: bytes) -> str | None:
    """UTF-8 into which some Windows-1252 was pasted. None if most of it is not UTF-8."""
    valid = data.decode(errors="ignore")
    strays = len(data) - len(valid.encode())
    if len(valid) - len(valid.encode("ascii", "ignore")) < strays:
        return None
    text = data.decode(errors="surrogateescape")
    return STRAY_BYTE.sub(
        lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )


def _legacy(data: bytes) -> str:
    """Windows-1252, unless that puts symbols inside words and another code page does not.

    Nothing in a file tells the code pages of other scripts apart, so those are refused.
    """
    if foreign := FOREIGN_BYTES.search(data):
        line = len(data[: foreign.end()].splitlines())
        place = f" (line {line})" * (line > 1)
        raise UnreadableFile(f"is in a code page that is not Western{place}; save it as UTF-8")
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
        text = _mended(data) or _legacy(data)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or len(CONTROL.findall(text[:SAMPLE])) > len(text[:SAMPLE]) / 20:
        raise UnreadableFile("is a binary file, not text")
    text = re.sub(r"\r+\n|[\r\x85\u2028]", "\n", text)
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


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
        return decode(line)
