"""Running heads, feet, page numbers and footnotes: the lines of a page that are not its text.

Lines are taken from the top and bottom edges inwards. A line is furniture if a page nearby has the
same words at the same height, or a number that rises with the pages as its own does. A line that
reads as a sentence needs more: to stand apart from the text, or to be on most pages.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from stories.blocks import ends_sentence
from stories.formats.pdf.lines import LARGER, SMALLER, Line, columns
from stories.story import Kind
from stories.structure.labels import ROMAN, is_titled, named_heading, numeral
from stories.words import either

NUMBER = rf"\d{{1,5}}|(?i:{ROMAN})"
PAGE_NUMBER = re.compile(
    rf"(?i)[-–—\[(|•·~ ]*(?P<word>{either('headings', 'page')}\.? *)?(?P<number>{NUMBER})"
    rf"(?P<total> *(?:/|{either('headings', 'page_total')}) *\d+)?(?P<stop>\.)?[-–—\])|•·~ ]*"
)
EDGE_NUMBER = re.compile(r"^\W*(\d{1,5})\b|\b(\d{1,5})\W*$")
NOTE = re.compile(r"[\d*†‡§¹²³]|[ivx]+\s")
NOTE_SIZE = 0.93
MOST_LINES = 3
NEARBY = (-2, -1, 1, 2)
# A gap of this many lines sets a line apart.
APART = 1.55

Place = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Type:
    """The size of the body text, and the distance between its lines."""

    size: float
    leading: float


@dataclass(frozen=True, slots=True)
class _Edge:
    """The outermost line left at the top or the bottom of a page."""

    page: int
    index: int
    line: Line
    apart: bool
    alone: bool
    top: bool
    # Whether it may be the next words of a sentence.
    mid_sentence: bool

    @property
    def shape(self) -> str:
        return re.sub(r"\d+", "0", " ".join(self.line.text.lower().split()))

    @property
    def offsets(self) -> set[int]:
        """How far each number that may be the page's is from its place in the file."""
        text = self.line.text
        if bare := PAGE_NUMBER.fullmatch(text):
            return {numeral(bare["number"]) - self.page - 1}
        if (named := named_heading(text)) and not named.rest:
            return set()
        numbers = [int(a or b) for a, b in EDGE_NUMBER.findall(text)]
        numbers += map(int, re.findall(rf"(?i)\b{either('headings', 'page')}\.? (\d{{1,5}})", text))
        return {n - self.page - 1 for n in numbers if not (named and n == named.number)}


def _edges(pages: list[list[Line]], taken: dict[Place, Kind], body: Type) -> list[list[_Edge]]:
    edges = []
    for number, page in enumerate(pages):
        left = sorted(
            (i for i in range(len(page)) if (number, i) not in taken), key=lambda i: -page[i].y
        )
        found = {}
        for order in (left, left[::-1]):
            level = [i for i in order[:MOST_LINES] if abs(page[i].y - page[order[0]].y) < 2]
            inner = page[order[len(level)]] if len(order) > len(level) else None
            for index in level:
                line = page[index]
                gap = abs(line.y - inner.y) if inner else 0
                apart = gap > APART * body.leading or line.size < SMALLER * body.size
                top = order is left
                broken = top or (inner is not None and not ends_sentence(inner.text))
                found[index] = _Edge(number, index, line, apart, inner is None, top, broken)
        edges.append(list(found.values()))
    return edges


def _is_page_number(edge: _Edge, bare: re.Match[str], counted: list[_Edge], body: Type) -> bool:
    """`counted` has the lines of nearby pages that number them as this would."""
    if bare["word"] or bare["total"]:
        return True
    if edge.top and edge.line.size > LARGER * body.size:
        return False  # the number of a chapter
    if any(abs(other.line.y - edge.line.y) < 2 for other in counted):
        return True
    if (bare["stop"] and not edge.apart) or edge.line.text.isupper():
        return False
    own = 0 in edge.offsets and (edge.apart or not edge.mid_sentence)
    return own or bool(counted) or (edge.apart and not edge.top and bare["number"].isdecimal())


def _is_running(
    edge: _Edge, near: list[_Edge], counted: list[_Edge], usual: bool, body: Type
) -> bool:
    """`usual` is whether most pages have these words at an edge."""
    line = edge.line
    large = line.size > LARGER * body.size
    titled = is_titled(line.text) and line.text[0] not in "\"'“‘—"
    sentence = ends_sentence(line.text)
    numbered = counted or (0 in edge.offsets and edge.apart)
    if numbered and not (large or sentence) and (titled or edge.apart):
        return True
    repeated = any(
        other.shape == edge.shape
        and abs(other.line.y - line.y) < 2
        and (other.line.text == line.text or (other in counted and not large))
        for other in near
    )
    return repeated and (edge.apart or (titled and not sentence) or (usual and not edge.alone))


def _kind(edge: _Edge, near: list[_Edge], usual: bool, body: Type) -> Kind | None:
    bare, offsets = PAGE_NUMBER.fullmatch(edge.line.text), edge.offsets
    tagged = edge.line.artifact and not edge.alone
    counted = [other for other in near if other.offsets & offsets] if offsets else []
    if bare:
        return Kind.PAGE_NUMBER if tagged or _is_page_number(edge, bare, counted, body) else None
    return Kind.FURNITURE if tagged or _is_running(edge, near, counted, usual, body) else None


def _in_margins(pages: list[list[Line]], taken: dict[Place, Kind], body: Type) -> list[Place]:
    """A head that stands once, as over a short chapter, is where the other pages have theirs."""
    heights: dict[int, list[bool]] = defaultdict(list)
    for number, page in enumerate(pages):
        for index, line in enumerate(page):
            heights[round(line.y)].append((number, index) in taken)
    margins = {y for y, found in heights.items() if sum(found) > max(1, len(found) / 2)}
    return [
        (edge.page, edge.index)
        for page in _edges(pages, taken, body)
        for edge in page
        if edge.apart
        and round(edge.line.y) in margins
        and edge.line.size <= LARGER * body.size
        and (is_titled(edge.line.text) or not ends_sentence(edge.line.text))
    ]


def _footnotes(column: dict[Place, Line], body: Type) -> list[Place]:
    """Small type at the foot of a column, from the first line that begins with a mark."""
    small: list[Place] = []
    for place in sorted(column, key=lambda place: column[place].y):
        if column[place].size > NOTE_SIZE * body.size:
            while small and not NOTE.match(column[small[-1]].text):
                small.pop()
            return small
        small.append(place)
    return []


def furniture(pages: list[list[Line]], body: Type) -> dict[Place, Kind]:
    """What each line is that is not the text, by its page and its place there, both from 0."""
    taken: dict[Place, Kind] = {}
    known: list[list[_Edge]] = [[] for _ in pages]
    for _ in range(MOST_LINES):
        edges = _edges(pages, taken, body)
        numbered = {page for (page, _), kind in taken.items() if kind == Kind.PAGE_NUMBER}
        known = [list({*old, *new}) for old, new in zip(known, edges, strict=True)]
        shapes = Counter(shape for page in known for shape in {edge.shape for edge in page})
        for number, page in enumerate(edges):
            near = [e for n in NEARBY if 0 <= number + n < len(pages) for e in known[number + n]]
            for edge in page:
                kind = _kind(edge, near, shapes[edge.shape] > max(2, len(pages) / 2), body)
                # A page has one number, so another further in belongs to the story.
                if kind and not (kind == Kind.PAGE_NUMBER and number in numbered):
                    taken[number, edge.index] = kind
    taken |= dict.fromkeys(_in_margins(pages, taken, body), Kind.FURNITURE)
    for number, lines in enumerate(pages):
        sides: dict[bool, dict[Place, Line]] = defaultdict(dict)
        for index, (line, side) in enumerate(zip(lines, columns(lines), strict=True)):
            if (number, index) not in taken:
                sides[side][number, index] = line
        for column in sides.values():
            taken |= dict.fromkeys(_footnotes(column, body), Kind.NOTE)
    return _sparing_chapters(pages, taken)


def _sparing_chapters(pages: list[list[Line]], taken: dict[Place, Kind]) -> dict[Place, Kind]:
    """A chapter's only heading may look just like the running heads that follow it."""
    labels = {
        (number, index): (named.rank, named.number)
        for number, page in enumerate(pages)
        for index, line in enumerate(page)
        if (named := named_heading(line.text))
    }
    kept = {named for place, named in labels.items() if place not in taken}
    first = {named: place for place, named in reversed(labels.items()) if named not in kept}
    spared = {place for place in first.values() if len(first) + len(kept) > 1 or not place[0]}
    return {place: kind for place, kind in taken.items() if place not in spared}
