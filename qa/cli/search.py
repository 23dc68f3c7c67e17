"""What `find`, `/find` and `/show` print."""

from __future__ import annotations

import re
from collections.abc import Sequence

from qa.cli.terminal import Terminal, place
from qa.finding import Concordance
from qa.results import Evidence
from understanding.errors import StoryproofError


def _line(item: Evidence) -> str:
    placed = item.line or item.page or item.chapter
    where = f" ({place(item)})" if placed else ""
    return f"{item.sentence}.{where} {item.text}"


def listing(terminal: Terminal, found: Sequence[Evidence], most: int | None = None) -> None:
    """In the order of the story. Past the `most`, it says how many are left out."""
    for item in found[:most]:
        terminal.say(_line(item))
    count = f"{len(found)} sentence{'s' * (len(found) != 1)}" if found else "nothing"
    cut = f" These are the first {most}; add a word, or use `storyproof find`."
    terminal.say(f"Found {count}.{cut * (len(found) > (most or len(found)))}", "dim")


def show(terminal: Terminal, concordance: Concordance, argument: str) -> None:
    if not re.fullmatch(r"[0-9]{1,9}", argument):
        raise StoryproofError(f"{argument!r} is not a sentence number")
    for item in concordance.around(int(argument)):
        terminal.say(_line(item), "bold" if item.sentence == int(argument) else "dim")
