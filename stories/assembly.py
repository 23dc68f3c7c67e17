"""A document's blocks to a story. Every paragraph stays on the line that it had in the file."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import replace

from stories.blocks import FLOW, Block, Document
from stories.cleaning import hyphens, paragraphs
from stories.cleaning.boilerplate import without_boilerplate
from stories.cleaning.fan_fiction import without_notes
from stories.cleaning.screenplays import as_play
from stories.formats.text import text_blocks
from stories.story import NO_BREAK, PARAGRAPH, Chapter, Dropped, Kind, Story
from stories.structure.chapters import Division, outline
from stories.structure.headings import with_headings
from stories.words import Dictionary, Vocabulary

BLANK_LINE = re.compile(r"\n *(?=\n)")


def _classified(blocks: list[Block], dictionary: Dictionary | None) -> list[Block]:
    blocks = without_boilerplate([replace(b, text=hyphens.plain(b.text).rstrip()) for b in blocks])
    blocks = without_notes(blocks)
    flow = as_play([block for block in blocks if block.kind in FLOW])
    vocabulary = Vocabulary([block.text for block in flow], dictionary)
    flow = paragraphs.with_drop_caps(paragraphs.unwrapped(flow), vocabulary)
    flow = paragraphs.with_cues(flow)
    headed = with_headings(flow)
    # A file of nothing but short lines is a story all the same.
    flow = headed if any(block.kind == Kind.PROSE for block in headed) else flow
    flow = hyphens.rejoined(paragraphs.with_whole_sentences(flow), vocabulary)
    return flow + [block for block in blocks if block.kind not in FLOW]


def _line_starts(text: str) -> list[int]:
    return [0, *(end.end() for end in re.finditer("\n", text))]


def _outline(divisions: list[Division], start: int) -> tuple[tuple[Chapter, ...], tuple[int, ...]]:
    """A title above the first words is no scene break."""
    chapters, scenes = outline(divisions)
    return chapters, tuple(scene for scene in scenes if scene > start)


def assemble(document: Document, source: str, dictionary: Dictionary | None = None) -> Story:
    blocks = _classified(document.blocks, dictionary)
    parts: list[str] = []
    divisions: list[Division] = []
    above: list[Block] = []
    line, length = 1, 0
    for block in (block for block in blocks if block.kind in FLOW):
        if block.kind != Kind.PROSE:
            above.append(block)
            continue
        gap = max(block.line - line, 0)
        parts.append(PARAGRAPH * (gap < 2 and bool(parts)) + "\n" * gap)
        if above:
            divisions.append(Division(tuple(above), length + len(parts[-1])))
        parts.append(BLANK_LINE.sub(f"\n{NO_BREAK}", block.text))
        length += len(parts[-2]) + len(parts[-1])
        line, above = line + gap + block.text.count("\n"), []
    text = "".join(parts)
    starts = _line_starts(text) if document.pages else []
    pages = tuple(starts[at - 1] if at <= len(starts) else length for at in document.pages)
    dropped = tuple(
        Dropped(b.kind, b.plain, b.line, b.page or bisect_right(document.pages, b.line) or None)
        for b in sorted(blocks, key=lambda block: (block.line, block.page or 0))
        if b.kind != Kind.PROSE and b.text
    )
    chapters, scenes = _outline(divisions, len(parts[0]) if parts else 0)
    return Story(text, source, chapters, scenes, pages, dropped, document.code_page)


def told_story(text: str) -> Story:
    """Text that was typed or passed in. It has chapters too, but not a character is changed.

    >>> told_story("Chapter 2: The Mill\\n\\nAnn ran.").chapters
    (Chapter(number=2, title='The Mill', offset=0),)
    """
    lined = re.sub(r"\r(?!\n)|[\x85\u2028\u2029]", "\n", text).replace("\r", " ")
    starts = _line_starts(lined)
    divisions: list[Division] = []
    above: list[Block] = []
    for block in [*with_headings(paragraphs.with_cues(text_blocks(lined))), Block("", 0)]:
        if block.kind == Kind.CONTENTS:
            above = []
        elif block.kind != Kind.PROSE:
            above.append(block)
        elif above:
            divisions.append(Division(tuple(above), starts[above[0].line - 1]))
            above = []
    chapters, scenes = _outline(divisions, len(text) - len(text.lstrip()))
    return Story(text, None, chapters, scenes)
