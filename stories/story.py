"""A story: its text, and what its file said about that text."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

# The text keeps the lines of its file, so three characters say what line ends cannot.
# Ends a paragraph without ending a line of the file.
PARAGRAPH = "\u2029"
# Ends a line of verse or of a play without ending a line of the file.
LINE_BREAK = "\u2028"
# Stands on a line of the file that has no text but lies inside a paragraph.
NO_BREAK = "\xa0"


class Kind(StrEnum):
    """What a piece of a file is. All but `PROSE` and `DROP_CAP` are left out of the story."""

    PROSE = "prose"
    DROP_CAP = "drop cap"
    SCENE_BREAK = "scene break"
    HEADING = "heading"
    TITLE = "title"
    CONTENTS = "contents"
    FURNITURE = "header or footer"
    PAGE_NUMBER = "page number"
    NOTE = "note"
    NOTE_MARK = "note mark"
    COMMENT = "comment"
    CAPTION = "caption"
    HIDDEN = "hidden"
    DELETED = "deleted"
    CODE = "code"
    BOILERPLATE = "front or back matter"
    UNREAD = "not read"


@dataclass(frozen=True, slots=True)
class Chapter:
    """It runs from `offset` to the next chapter. Numbers never fall, and a prologue has 0."""

    number: int
    title: str
    offset: int


@dataclass(frozen=True, slots=True)
class Dropped:
    """A piece of the file that is not in the story, with its line and its page in a PDF."""

    kind: Kind
    text: str
    line: int
    page: int | None = None


@dataclass(frozen=True)
class Story:
    """A text. If it has a `source`, its lines are the lines of that file.

    `scenes` has the offset of the text after each scene break, and `pages` the offset at which
    each page of a PDF begins. `code_page` names the encoding if that had to be guessed. If the
    source is a folder, `files` has the line at which each begins, and `out_of_order` names those
    whose chapter numbers go back.

    >>> story = Story("Ann ran.\\nTom hid.", "a.pdf", (Chapter(3, "Flight", 9),), pages=(0, 9))
    >>> story.line(9), story.page(9), story.chapter(9).number, story.chapter(0)
    (2, 2, 3, None)
    """

    text: str
    source: str | None = None
    chapters: tuple[Chapter, ...] = ()
    scenes: tuple[int, ...] = ()
    pages: tuple[int, ...] = ()
    dropped: tuple[Dropped, ...] = ()
    code_page: str | None = None
    files: tuple[int, ...] = ()
    out_of_order: tuple[str, ...] = ()

    @cached_property
    def _breaks(self) -> list[int]:
        return [match.end() for match in re.finditer("\n", self.text)]

    def following(self, last: Chapter | None) -> Story:
        """A text whose chapters start again, as a second volume's do, is numbered on."""
        if last is None or not self.chapters:
            return self
        shift = max(last.number + 1 - self.chapters[0].number, 0)
        chapters = tuple(replace(c, number=c.number + shift) for c in self.chapters)
        return replace(self, chapters=chapters)

    def is_out_of_order(self, last: Chapter | None) -> bool:
        """Whether its numbers go back from the `last` chapter, and do not just start again."""
        first = self.chapters[0].number if self.chapters else 0
        restarts = first <= 1 and len(self.chapters) > 1
        return bool(last and self.chapters and first < last.number and not restarts)

    def before(self, offset: int) -> Story:
        """The story as it would be if it ended there."""
        text = self.text[:offset].rstrip()
        lines = text.count("\n") + 1
        return replace(
            self,
            text=text,
            chapters=tuple(chapter for chapter in self.chapters if chapter.offset < offset),
            scenes=tuple(at for at in self.scenes if at < len(text)),
            pages=tuple(at for at in self.pages if at < len(text)),
            dropped=tuple(piece for piece in self.dropped if piece.line <= lines),
        )

    def line(self, offset: int) -> int | None:
        return self.in_its_file(1 + bisect_right(self._breaks, offset)) if self.source else None

    def in_its_file(self, line: int) -> int:
        at = bisect_right(self.files, line)
        return line - self.files[at - 1] + 1 if at else line

    def page(self, offset: int) -> int | None:
        return bisect_right(self.pages, offset) or None

    def chapter(self, offset: int) -> Chapter | None:
        at = bisect_right(self.chapters, offset, key=lambda chapter: chapter.offset)
        return self.chapters[at - 1] if at else None
