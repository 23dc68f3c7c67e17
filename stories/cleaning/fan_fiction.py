"""What an archive of fan fiction sets round a story: tags, summaries and the author's notes."""

from __future__ import annotations

import re

from stories.blocks import Block, ends_sentence
from stories.story import Kind
from stories.words import either

TAG, NOTE, LOOSE = (
    re.compile(rf"(?is)\W*{either('fan_fiction', name)}[\s*_]*(?:$|(?P<mark>:)[\s*_]*(?P<rest>.*))")
    for name in ("tags", "notes", "loose_notes")
)
MESSAGE = re.compile(rf"(?is){either('fan_fiction', 'messages')}")
FEWEST_TAGS = 2


def _tags(blocks: list[Block]) -> set[int]:
    """Labels such as "Rating:" with their values, if several stand together."""
    found: set[int] = set()
    run: list[int] = []
    labels, awaited = 0, False
    for at, block in enumerate([*blocks, Block(".", 0, Kind.HEADING)]):
        tags = [tag for line in block.text.splitlines() if (tag := TAG.match(line)) and tag["mark"]]
        opens = bool(tags) and bool(TAG.match(block.text.splitlines()[0]))
        is_value = awaited or (block.listed and not ends_sentence(block.text))
        if block.kind == Kind.PROSE and (opens or (run and is_value)):
            run.append(at)
            labels, awaited = labels + len(tags), opens and not tags[-1]["rest"]
        else:
            found.update(run if labels >= FEWEST_TAGS else ())
            run, labels, awaited = [], 0, False
    return found


def _note_length(blocks: list[Block], at: int, is_front: bool) -> int:
    """How many blocks from here are a note. A word that a story may use too, such as "Notes", is a
    label only over a block quotation, or with a colon before the story has begun."""
    text, end = blocks[at].text, at + 1
    sure, loose = NOTE.match(text), LOOSE.match(text)
    if not (label := sure or loose):
        return 0
    while end < len(blocks) and (blocks[end].quoted or MESSAGE.match(blocks[end].text)):
        end += 1
    if end > at + 1 and not label["rest"]:
        return end - at
    if not (sure or (is_front and label["mark"])):
        return 0
    return 1 + (not label["rest"] and end < len(blocks) and blocks[end].kind == Kind.PROSE)


def without_notes(blocks: list[Block]) -> list[Block]:
    marked, tags, is_front, end = list(blocks), _tags(blocks), True, 0
    for at, block in enumerate(blocks):
        if block.kind not in (Kind.PROSE, Kind.HEADING):
            continue
        if at in tags or MESSAGE.match(block.text):
            marked[at] = block.marked(Kind.BOILERPLATE)
        elif at < (end := max(end, at + _note_length(blocks, at, is_front))):
            marked[at] = block.marked(Kind.NOTE)
        else:
            is_front = is_front and not ends_sentence(block.text)
    return marked
