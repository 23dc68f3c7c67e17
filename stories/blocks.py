"""What every format is read into: paragraphs, each with its kind and its place in the file."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from stories.story import LINE_BREAK, Kind

# These stand between paragraphs of the story. Any other kind may interrupt a sentence.
FLOW = frozenset({Kind.PROSE, Kind.DROP_CAP, Kind.SCENE_BREAK, Kind.HEADING, Kind.TITLE})
LINE_END = re.compile(f"[\n{LINE_BREAK}]")
# No one wraps lines wider than this.
WIDEST_WRAP = 160
CLOSERS = "\"'”’»«“‘›‹)]_* \t\xa0"


@dataclass(frozen=True, slots=True)
class Block:
    """`line` is where it begins. `level` is a heading's depth, from 1; 0 if the file gives none.

    `spaced` is whether an empty paragraph stands before it. It is `quoted` in a block quotation,
    and `listed` in a list. `anchors` are the names by which links point to it.
    """

    text: str
    line: int
    kind: Kind = Kind.PROSE
    level: int = 0
    page: int | None = None
    spaced: bool = False
    quoted: bool = False
    listed: bool = False
    anchors: tuple[str, ...] = ()

    @property
    def last_line(self) -> int:
        return self.line + self.text.count("\n")

    @property
    def plain(self) -> str:
        return " ".join(self.text.split())

    def marked(self, kind: Kind) -> Block:
        return replace(self, kind=kind)

    def cut(self, at: int) -> tuple[Block, Block]:
        """The text before an offset, and the text from there on."""
        rest = self.text[at:].lstrip()
        line = self.last_line - rest.count("\n")
        return replace(self, text=self.text[:at].rstrip()), replace(self, text=rest, line=line)


@dataclass(frozen=True, slots=True)
class Document:
    """`pages` has the first line of each page, and `code_page` an encoding that was guessed."""

    blocks: list[Block]
    pages: tuple[int, ...] = ()
    code_page: str | None = None


def ends_sentence(text: str) -> bool:
    """
    >>> ends_sentence("“Run!”"), ends_sentence("Tom met")
    (True, False)
    """
    return text.rstrip().rstrip(CLOSERS).endswith((".", "!", "?", "…"))
