"""What was left out of a story file, or guessed about it."""

from __future__ import annotations

from stories.story import Dropped, Kind, Story

LONGEST_QUOTE = 200


def _line(piece: Dropped) -> str:
    place = f"page {piece.page}" if piece.page else f"line {piece.line}"
    text = piece.text if len(piece.text) <= LONGEST_QUOTE else piece.text[:LONGEST_QUOTE] + "…"
    return f"  {place}, {piece.kind}: {text}"


def listed(story: Story) -> list[str]:
    return [f"{story.source}:", *map(_line, story.dropped)] if story.dropped else []


def warnings(story: Story) -> list[str]:
    """What may have cost the story some of its words."""
    unread = sum(piece.kind == Kind.UNREAD for piece in story.dropped)
    found = []
    if story.code_page:
        found.append(f"I took the file to be in {story.code_page}; if not, save it as UTF-8.")
    if unread:
        what = "page" if story.pages else "embedded document"
        found.append(f"I found no text to read in {unread} {what}{'s' * (unread != 1)}.")
    return found


def remarks(story: Story) -> list[str]:
    """The warnings, and a pointer to /dropped if more than a title was left out."""
    count = len(story.dropped)
    titled = count == 1 and story.dropped[0].line == 1 and story.dropped[0].kind == Kind.HEADING
    pointer = "/dropped lists the headings, notes and the like that were left out."
    return warnings(story) + [pointer] * (count > 0 and not titled)
