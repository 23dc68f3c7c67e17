"""What was left out of a story file, or guessed about it."""

from __future__ import annotations

from stories.story import Dropped, Kind, Story

LONGEST_QUOTE = 200


def _line(story: Story, piece: Dropped) -> str:
    place = f"page {piece.page}" if piece.page else f"line {story.in_its_file(piece.line)}"
    text = piece.text if len(piece.text) <= LONGEST_QUOTE else piece.text[:LONGEST_QUOTE] + "…"
    return f"  {place}, {piece.kind}: {text}"


def listed(story: Story) -> list[str]:
    lines = [_line(story, piece) for piece in story.dropped]
    return [f"{story.source}:", *lines] if lines else []


def out_of_order(name: str) -> str:
    return f"{name} comes after a file with a later chapter. I kept that order."


def warnings(story: Story) -> list[str]:
    """What may have cost the story some of its words."""
    unread = sum(piece.kind == Kind.UNREAD for piece in story.dropped)
    found = [out_of_order(name) for name in story.out_of_order]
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
