"""A screenplay, which its scene headings show to be one. Its speakers need not speak twice."""

from __future__ import annotations

import re
from dataclasses import replace

from stories.blocks import LINE_END, Block
from stories.story import Kind
from stories.words import either

SCENE = re.compile(rf"(?i)\s*(?:\d+\s+)?{either('screenplays', 'scenes')}[./]\s*\S[^\n]*")
TRANSITION = re.compile(rf"(?i)\s*{either('screenplays', 'transitions')}[.:]?\s*")
CUE = re.compile(r"(?P<name>[^\W\d_][\w.'’-]*(?: [\w.'’#-]+){0,2}?) *(?:\([^()]*\) *)*")
DIRECTION = re.compile(r"\([^()]*\)")


def _is_scene(block: Block) -> bool:
    return block.text.isupper() and bool(SCENE.fullmatch(block.text))


def _speech(cue: Block, lines: list[Block]) -> Block | None:
    """ "ANN: ...", on the lines that the words had."""
    found = CUE.fullmatch(cue.text.strip())
    if not (found and found["name"].isupper() and lines):
        return None
    text, line = f"{found['name']}:", cue.line
    for block in lines:
        words = DIRECTION.sub(lambda aside: "\n" * aside[0].count("\n"), block.text)
        text, line = text + ("\n" * (block.line - line) or " ") + words, block.last_line
    return replace(cue, text=text.rstrip())


def as_play(blocks: list[Block]) -> list[Block]:
    """Any other text is left as it is."""
    if not any(map(_is_scene, blocks)):
        return blocks
    found, at = [], 0
    while at < len(blocks):
        block, end = blocks[at], at + 1
        if _is_scene(block) or (block.text.isupper() and TRANSITION.fullmatch(block.text)):
            block = block.marked(Kind.SCENE_BREAK)
        elif block.kind == Kind.PROSE and (first := LINE_END.search(block.text)):
            cue, words = block.cut(first.start())
            block = _speech(cue, [words]) or block
        elif block.kind == Kind.PROSE:
            while end < len(blocks) and DIRECTION.fullmatch(blocks[end].text.strip()):
                end += 1
            spoken = end < len(blocks) and not blocks[end].text.isupper()
            speech = _speech(block, blocks[at + 1 : end + 1]) if spoken else None
            block, end = (speech, end + 1) if speech else (block, at + 1)
        found.append(block)
        at = end
    return found
