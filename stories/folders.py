"""A folder of story files, as one book."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from stories.limits import check_length
from stories.story import Chapter, Story

# The last few cannot be read. They are tried all the same, so that none is left out in silence.
SUFFIXES = frozenset({
    ".txt", ".text", ".md", ".markdown", ".html", ".htm", ".xhtml", ".epub", ".docx", ".odt",
    ".rtf", ".pdf", ".doc", ".mobi", ".azw3", ".pages",
})  # fmt: skip
# How hidden files, and the lock files of word processors, begin.
UNSEEN = (".", "~$", "__")


def natural(name: str) -> list[tuple[int, str]]:
    """
    >>> sorted(["ch10.txt", "Ch2.txt", "ch1.txt"], key=natural)
    ['ch1.txt', 'Ch2.txt', 'ch10.txt']
    """
    parts = re.split(r"([0-9]{1,18})", name.casefold())
    return [(int(part), "") if at % 2 else (0, part) for at, part in enumerate(parts)]


def story_files(folder: Path) -> list[Path]:
    """Those in it and under it, in natural order."""
    found = (path for path in folder.rglob("*") if path.suffix.lower() in SUFFIXES)
    inside = (path.relative_to(folder) for path in found if path.is_file())
    shown = (path for path in inside if not any(part.startswith(UNSEEN) for part in path.parts))
    ordered = sorted(sorted(shown), key=lambda p: [*map(natural, p.with_suffix("").parts)])
    return [folder / path for path in ordered]


def joined(source: str, stories: Iterable[Story]) -> Story:
    """A file with no chapter of its own is one, under its name."""
    book, printed, paged = Story("", source), None, True
    for story in stories:
        name, own = Path(story.source or "").stem, story.chapters
        late = (story.source or "",) * story.is_out_of_order(printed)
        printed = own[-1] if own else printed
        story = replace(story, chapters=own or (Chapter(1, name, 0),))
        story = story.following(book.chapters[-1] if book.chapters else None)
        before = book.text + "\n\n" * bool(book.text)
        offset, lines, paged = len(before), before.count("\n"), paged and bool(story.pages)
        check_length(offset + len(story.text))
        book = Story(
            before + story.text,
            source,
            (*book.chapters, *(replace(c, offset=c.offset + offset) for c in story.chapters)),
            (*book.scenes, *(at + offset for at in story.scenes)),
            (*book.pages, *(at + offset for at in story.pages)) * paged,
            (*book.dropped, *(replace(d, line=d.line + lines) for d in story.dropped)),
            book.code_page or story.code_page,
            (*book.files, lines + 1),
            (*book.out_of_order, *late),
        )
    return book
