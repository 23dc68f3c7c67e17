"""The sizes at which a file is refused, and checks that cost little beside reading it."""

from __future__ import annotations

import re

from stories.errors import UnreadableFile

LARGEST_FILE = 64 * 1024 * 1024
LARGEST_UNPACKED = 128 * 1024 * 1024
LONGEST_TEXT = 12_000_000
MOST_TAGS = 8_000_000
MOST_PAGES = 5000

CHUNK = 1 << 20
# In UTF-8 these bytes begin no character, or are padding or the first half of a line end.
UNCOUNTED = bytes(range(0x80, 0xC0)) + b"\0\r"
TAG = re.compile(rb"<[^<>]*+>|&#?\w{1,30}(?=;)")


def check_length(characters: int) -> None:
    if characters > LONGEST_TEXT:
        raise UnreadableFile(f"has more than the limit of {LONGEST_TEXT:,} characters")


def check_unpacked(size: int) -> None:
    if size > LARGEST_UNPACKED:
        raise UnreadableFile(f"unpacks to more than the limit of {LARGEST_UNPACKED >> 20} MB")


def check_pages(pages: int) -> None:
    if pages > MOST_PAGES:
        raise UnreadableFile(f"has more than the limit of {MOST_PAGES} pages")


class Gauge:
    """Counts the text in a file's parts without parsing them, and stops at the limit."""

    def __init__(self) -> None:
        self._characters = self._tags = 0

    def text(self, data: bytes) -> None:
        self._characters += len(data.translate(None, UNCOUNTED))
        check_length(self._characters)

    def markup(self, data: bytes, markup: re.Pattern[bytes] = TAG, opener: bytes = b"<") -> None:
        """Count what `markup` does not match. No match of it has `opener` inside."""
        self._tags += data.count(opener)
        if self._tags > MOST_TAGS:
            raise UnreadableFile(f"has more than the limit of {MOST_TAGS:,} pieces of markup")
        start = 0
        while start < len(data):
            end = found if (found := data.find(opener, start + CHUNK)) > 0 else len(data)
            text = markup.sub(b"", data[start:end])
            for at in range(0, len(text), CHUNK):
                self.text(b" ".join(text[at : at + CHUNK].split()))
            start = end
