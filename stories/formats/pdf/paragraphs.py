"""A PDF has no paragraph marks: a gap, an indent or a line that stops short shows one."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from stories.blocks import Block, Document, ends_sentence
from stories.cleaning.paragraphs import is_initial
from stories.errors import UnreadableFile
from stories.formats.pdf.furniture import Type, furniture
from stories.formats.pdf.lines import DROP_CAP, LARGER, Line, columns, read_pages
from stories.story import Kind
from stories.structure.headings import is_ornament
from stories.structure.labels import LONGEST_HEADING, is_title, is_titled, label, named_heading

# A dash with no space before it has none after it.
BROKEN_AT_DASH = re.compile(r"(?<=[^\s-])(--|—|-(?=\n-))\n(\S+) ?")
GAP = 1.22
OPENING_QUOTES = "\"'“‘«„—"


@dataclass(frozen=True, slots=True)
class _Placed:
    """A line of the text, with the margins of its page and the drop cap that opens it."""

    line: Line
    page: int
    left: float
    right: float
    initial: str = ""
    beside_initial: bool = False


def _body(pages: list[list[Line]]) -> Type:
    sizes: Counter[float] = Counter()
    for line in (line for page in pages for line in page):
        sizes[round(line.size, 1)] += len(line.text)
    size = sizes.most_common(1)[0][0] or 1.0
    steps = [
        (round(a.y - b.y), ends_sentence(a.text) or is_titled(a.text))
        for page in pages
        for a, b in pairwise(page)
        if 0.8 * size < a.y - b.y < 3 * size and abs(a.size - size) + abs(b.size - size) < 1
    ]
    # Lines inside a sentence show the leading, even where most paragraphs have one line.
    inside = Counter(step for step, closed in steps if not closed)
    least = min([1.5 * size, *(step for step, _ in steps)])
    return Type(size, inside.most_common(1)[0][0] if inside else least)


def _placed(page: list[Line], number: int, measure: float, body: Type) -> list[_Placed]:
    """A drop cap belongs to the highest line beside it, wherever in the page it was drawn."""
    capitals = [c for c in page if c.size > DROP_CAP * body.size and is_initial(c.text)]
    initials: dict[Line, Line] = {}
    beside: set[Line] = set()
    for capital in capitals:
        lines = [
            line
            for line in page
            if line.size <= LARGER * body.size
            and -body.size / 2 < line.y - capital.y < 0.7 * capital.size
            and 0 < line.left - capital.left < 2 * capital.size
        ]
        if lines:
            initials[max(lines, key=lambda line: line.y)] = capital
            beside.update(lines)
    text = [line for line in page if line not in initials.values()]
    sides = list(zip(text, columns(text), strict=True))
    margins = {side: line.left for line, side in sorted(sides, key=lambda pair: -pair[0].left)}
    return [
        _Placed(line, number, left, left + measure, initial.text if initial else "", line in beside)
        for line, side in sides
        for initial, left in [(initials.get(line), margins[side])]
    ]


def _gap(above: _Placed, below: _Placed, body: Type) -> bool:
    step = above.line.y - below.line.y
    return above.page == below.page and step > GAP * body.leading * max(
        below.line.size / body.size, 1
    )


def _indented(above: _Placed, below: _Placed, body: Type) -> bool:
    inset, last = below.line.left - below.left, above.line.left - above.left
    deeper = inset - last > body.size / 2 or _stops_short(above, below)
    return inset > body.size / 2 and deeper and not below.beside_initial


def _stops_short(above: _Placed, below: _Placed) -> bool:
    """Whether the next word would have fitted on the line, with some room to spare."""
    line = below.line
    width = (line.right - line.left) / len(line.text)
    return above.right - above.line.right > 1.2 * width * (len(line.text.split()[0]) + 2)


def _opens(above: _Placed, below: _Placed, body: Type, spaced: bool, quoting: bool) -> bool:
    """`spaced` is whether this file sets its paragraphs apart, by gaps or by indents."""
    last, text = above.line.text, below.line.text
    if below.initial or is_ornament(last) or is_ornament(text):
        return True
    sizes = sorted((above.line.size, below.line.size))
    if sizes[1] > LARGER * max(sizes[0], body.size):
        return True
    if text[0].islower():
        return False
    if _gap(above, below, body):
        return True
    short = _stops_short(above, below)
    if not (ends_sentence(last) or last.rstrip("\"'”’»").endswith((":", "—", "--"))):
        return short and bool(named_heading(last) or (is_title(last) and last.isupper()))
    if _indented(above, below, body) or named_heading(text):
        return True
    turned = above.page != below.page or below.line.y > above.line.y
    return short and (turned or not spaced) and (not quoting or text[0] in OPENING_QUOTES)


def _block(lines: list[_Placed], first: int, body: Type, levels: list[int]) -> Block:
    text = "\n".join(placed.line.text for placed in lines)
    block = Block(BROKEN_AT_DASH.sub("\\1\\2\n", text).rstrip(), first)
    size, text = lines[0].line.size, block.plain
    if size <= LARGER * body.size or len(text) > LONGEST_HEADING or text[0].islower():
        return block
    if (ends_sentence(text) or text[-1] in ",;") and not (is_titled(text) or label(text)):
        return block
    return replace(block, kind=Kind.HEADING, level=levels.index(round(size)) + 1)


def _paragraphs(lines: list[_Placed], body: Type) -> list[Block]:
    closed = [(a, b) for a, b in pairwise(lines) if ends_sentence(a.line.text)]
    marked = sum(_gap(a, b, body) or _indented(a, b, body) for a, b in closed)
    spaced = marked > sum(_stops_short(a, b) for a, b in closed) / 2
    starts, quotes = [0], 0
    for at, (above, below) in enumerate(pairwise(lines), 1):
        quotes += sum(map(above.line.text.count, '"“”«»„'))
        if _opens(above, below, body, spaced, quotes % 2 == 1):
            starts.append(at)
            quotes = 0
    levels = sorted({round(placed.line.size) for placed in lines}, reverse=True)
    blocks = []
    for start, end in pairwise([*starts, len(lines)] if lines else []):
        if lines[start].initial:
            blocks.append(Block(lines[start].initial, start + 1, Kind.DROP_CAP))
        blocks.append(_block(lines[start:end], start + 1, body, levels))
    return blocks


def from_pdf(data: bytes) -> Document:
    pages = read_pages(data)
    if not any(pages):
        raise UnreadableFile(
            "is a PDF with no text layer, such as a scan; run it through OCR first"
        )
    body = _body(pages)
    taken = furniture(pages, body)
    texts = [
        [line for index, line in enumerate(page) if (number, index) not in taken]
        for number, page in enumerate(pages)
    ]
    widths = sorted(line.right - line.left for text in texts for line in text) or [0.0]
    measure = widths[len(widths) * 19 // 20]
    lines: list[_Placed] = []
    firsts, dropped = [], []
    for number, page in enumerate(pages):
        firsts.append(len(lines) + 1)
        left_out = [
            (page[i].text, taken[number, i]) for i in range(len(page)) if (number, i) in taken
        ]
        left_out += [(mark, Kind.NOTE_MARK) for line in page for mark in line.marks]
        left_out += [] if page else [("a page with no text, blank or a picture", Kind.UNREAD)]
        dropped += [Block(text, firsts[-1], kind, page=number + 1) for text, kind in left_out]
        lines += _placed(texts[number], number, measure, body)
    return Document(_paragraphs(lines, body) + dropped, tuple(firsts))
