"""Plain text. A paragraph ends at a blank line or an indent, or with a line if none is wrapped."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from stories.blocks import WIDEST_WRAP, Block, Document, ends_sentence
from stories.decoding import characters, narrowed, normalised
from stories.limits import Gauge
from stories.story import PARAGRAPH
from stories.structure.headings import is_ornament
from stories.structure.labels import named_heading, run_in


def _indent(line: str) -> int:
    return len(line.expandtabs()) - len(line.expandtabs().lstrip())


def _starts(lines: list[str]) -> Iterator[int]:
    """The lines that open a paragraph, among lines with no blank one between."""
    yield 0
    unwrapped = max(map(len, lines)) > WIDEST_WRAP
    margin = min(map(_indent, lines))
    for at, (above, line) in enumerate(pairwise(lines), 1):
        text = line.strip()
        closed = ends_sentence(above) or is_ornament(above)
        indented = margin < 2 and _indent(line) > max(
            margin + 1, _indent(above) - (len(above) < len(line))
        )
        if (
            (unwrapped and not text[0].islower())
            or is_ornament(text)
            or (
                closed
                and (named_heading(text) or run_in(text) or (indented and not text[0].islower()))
            )
        ):
            yield at


def text_blocks(text: str, line: int = 1) -> list[Block]:
    blocks, counted = list[Block](), 0
    for run in re.finditer(r"^[^\S\n]*+\S.*(?:\n[^\S\n]*+\S.*)*+", text, re.M):
        line += text.count("\n", counted, run.start())
        counted = run.start()
        lines = [part.rstrip() for part in run[0].split("\n")]
        for start, end in pairwise([*_starts(lines), len(lines)]):
            at = line + start
            for piece in "\n".join(lines[start:end]).split(PARAGRAPH):
                spaced = bool(blocks) and at - blocks[-1].last_line > 2
                blocks += [Block(piece, at, spaced=spaced).cut(0)[1]] if piece.strip() else []
                at += piece.count("\n")
    return blocks


def from_text(data: bytes) -> Document:
    data = narrowed(data)
    Gauge().text(data)
    text, code_page = characters(data)
    return Document(text_blocks(normalised(text)), code_page=code_page)
