"""What a publisher or transcriber wrapped around the story, or set into it in square brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from stories.blocks import FLOW, Block
from stories.story import Kind
from stories.words import either

START, END = (re.compile(f"(?im)^ *{either('boilerplate', e)}.*") for e in ("start", "end"))
CREDITS = re.compile(rf"(?i)\s*{either('boilerplate', 'credits')}")
NOTES = re.compile(rf"(?i)\s*{either('boilerplate', 'notes')}")
INSIDE = r"(?:[^\[\]]|\[[^\[\]]*+\])*+"
ASIDE = re.compile(
    rf"(?i)\[(?:(?P<CAPTION>{either('boilerplate', 'captions')}(?::{INSIDE})?)"
    rf"|(?P<NOTE>{either('boilerplate', 'footnotes')}(?: \w{{1,3}})?:{INSIDE})"
    rf"|(?P<PAGE_NUMBER>{either('boilerplate', 'pages')}\.? ?[\divxlc]+)"
    r"|(?<=\S\[)(?P<NOTE_MARK>\d{1,3}|[*†‡]))\]"
)


def _find(blocks: list[Block], marker: re.Pattern[str]) -> tuple[int, re.Match[str]] | None:
    found = ((at, marker.search(block.text)) for at, block in enumerate(blocks))
    return next(((at, match) for at, match in found if match), None)


def _outside(blocks: list[Block]) -> list[Block]:
    return [block.marked(Kind.BOILERPLATE) for block in blocks if block.text]


def _unwrapped(blocks: list[Block]) -> list[Block]:
    """Project Gutenberg's header, with the credits after it, and its licence."""
    before: list[Block] = []
    after: list[Block] = []
    if found := _find(blocks, END):
        at, match = found
        last, licence = blocks[at].cut(match.start())
        blocks, after = [*blocks[:at], last], [licence, *blocks[at + 1 :]]
    if found := _find(blocks, START):
        at, match = found
        closing = blocks[at].text.find("***", match.start() + len("***") + 1)
        header, first = blocks[at].cut(max(match.end(), closing + len("***")))
        before, blocks = [*blocks[:at], header], [b for b in (first, *blocks[at + 1 :]) if b.text]
        if blocks and CREDITS.match(blocks[0].text):
            before.append(blocks.pop(0))
    return [*_outside(before), *blocks, *_outside(after)]


def _without_asides(block: Block) -> Iterator[Block]:
    if block.kind == Kind.PROSE and NOTES.match(block.text):
        yield block.marked(Kind.NOTE)
    elif block.kind not in FLOW or "[" not in block.text:
        yield block
    else:
        line, counted = block.line, 0
        for aside in ASIDE.finditer(block.text):
            line += block.text.count("\n", counted, aside.start())
            counted = aside.start()
            yield Block(aside[0], line, Kind[str(aside.lastgroup)], page=block.page)
        text = ASIDE.sub(lambda aside: "\n" * aside[0].count("\n"), block.text)
        yield replace(block, text=text).cut(0)[1]


def without_boilerplate(blocks: list[Block]) -> list[Block]:
    pieces = (piece for block in _unwrapped(blocks) for piece in _without_asides(block))
    return [piece for piece in pieces if piece.text.strip() or piece.kind == Kind.SCENE_BREAK]
