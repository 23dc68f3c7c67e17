"""Plain text to prose: what is not the story is blanked, and every line stays where it was."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

from stories.formats.html import PARAGRAPH

GUTENBERG_START = re.compile(r"^\*{3} ?START OF (?:THE|THIS) PROJECT GUTENBERG.*$", re.M | re.I)
GUTENBERG_END = re.compile(
    r"^(?:\*{3} ?END OF (?:THE|THIS)|End of(?: the)?) PROJECT GUTENBERG", re.M | re.I
)
CHAPTER = re.compile(
    r"(?i:chapter|part|book|section)\s+(?:\d+|[IVXLC]+|(?i:one|two|three|four|five|six|seven|eight|nine|ten)\w*)\b.{0,70}|[IVXLC]+\.?|\d+\.?"
)
LONGEST_HEADING = 10
SPACES = str.maketrans(
    dict.fromkeys("\xa0\u2007\u202f\u2009\t\f\v", " ") | {"\xad": None, "\u200b": None}
)


@dataclass(frozen=True)
class Story:
    """A text. If it has a `source`, its lines are the lines of that file."""

    text: str
    source: str | None = None

    @cached_property
    def _breaks(self) -> list[int]:
        return [match.end() for match in re.finditer("\n", self.text)]

    def line(self, offset: int) -> int | None:
        return 1 + bisect_right(self._breaks, offset) if self.source else None


def _is_heading(line: str, before: str, after: str, first: bool) -> bool:
    """A chapter line, or a short line in title case that stands apart and is no sentence."""
    text, words = line.strip(), line.split()
    if before.strip() or not words or len(words) > LONGEST_HEADING:
        return False
    if CHAPTER.fullmatch(text) and (not after.strip() or not text.endswith((",", ";"))):
        return not after.strip() or len(words) < 3 or not text.endswith(".")
    if not text[-1].isalnum() or text[0] in "\"'“‘":
        return False
    titled = all(word[0].isupper() or not word[0].isalpha() for word in words if len(word) > 3)
    apart = not after.strip() or (
        first and after.lstrip()[:1].isupper() and len(after) > len(text) + 10
    )
    return (titled and apart and text[0].isupper()) or (text.startswith("by ") and titled and apart)


def clean(text: str) -> str:
    """Drop a Project Gutenberg wrapper and headings, and rejoin words broken at line ends."""
    text = text.translate(SPACES)
    if end := GUTENBERG_END.search(text):
        text = text[: end.start()]
    if start := GUTENBERG_START.search(text):
        text = "\n" * text.count("\n", 0, start.end()) + text[start.end() :]
    lines = _rejoin([line.rstrip(" ") for line in text.split("\n")], text)
    prose, first = list(lines), True
    for at, line in enumerate(lines):
        after = lines[at + 1] if at + 1 < len(lines) else ""
        before = (
            prose[at - 1]
            if at and not prose[at - 1].endswith(PARAGRAPH) and not line.startswith(PARAGRAPH)
            else ""
        )
        if _is_heading(line, before, "" if line.endswith(PARAGRAPH) else after, first):
            prose[at] = ""
        first = first and not line.strip()
    return "\n".join(prose if any(line.strip() for line in prose) else lines)


def _rejoin(lines: list[str], text: str) -> list[str]:
    """ "har-" and "bour" become "harbour", unless the text has that word with its hyphen."""
    hyphenated = set(re.findall(r"\w+-\w+", text.lower()))
    for at in range(len(lines) - 1):
        head = re.search(r"([^\W\d_]+)-$", lines[at][-40:])
        tail = re.match(r"\s*(([^\W\d_]+)\S*) ?", lines[at + 1]) if head else None
        if head and tail and tail[2][0].islower():
            keep = f"{head[1]}-{tail[2]}".lower() in hyphenated or "-" in tail[1]
            rest = lines[at + 1][tail.end() :]
            if rest:
                lines[at], lines[at + 1] = lines[at][: None if keep else -1] + tail[1], rest
            else:
                cut = len(lines[at]) - len(head[0])
                lines[at], lines[at + 1] = (
                    lines[at][:cut].rstrip(),
                    lines[at][cut : None if keep else -1] + tail[1],
                )
    return lines
