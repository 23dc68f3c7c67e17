"""An EPUB's table of contents, which says where its chapters begin."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from stories.blocks import FLOW, Block
from stories.formats.archive import Archive, resolved
from stories.formats.html import html_source
from stories.story import Kind
from stories.structure.labels import LONGEST_HEADING, label
from stories.words import words

NAV = re.compile(r"(?is)<nav\b([^<>]*)>(.*?)(?:</nav>|\Z)")
PART = re.compile(
    r"""(?is)<(/?)[ou]l\b|<a\s[^<>]*?href=(?:"([^"]*)"|'([^']*)')[^<>]*>(.{0,500}?)</a>"""
)
# A heading that the contents leave out lies this much deeper than any that they list.
UNLISTED = 10


@dataclass(frozen=True, slots=True)
class Entry:
    document: str
    anchor: str
    title: str
    depth: int


def _entry(base: str, target: str, title: str, depth: int) -> Entry:
    anchor = unquote(target.partition("#")[2])
    return Entry(resolved(base, target), anchor, " ".join(title.split()), depth)


def _from_nav(name: str, source: str) -> Iterator[Entry]:
    """Of the `toc`, and not of the landmarks or the list of pages."""
    navs = NAV.findall(source) or [("", source)]
    typed = (body for attributes, body in navs if re.search(r"\btoc\b", attributes))
    plain = (body for attributes, body in navs if "type" not in attributes)
    depth = 0
    for part in PART.finditer(next(typed, None) or next(plain, "")):
        if part[4] is None:
            depth += -1 if part[1] else 1
        else:
            title = html.unescape(re.sub("<[^<>]*>", "", part[4]))
            yield _entry(name, html.unescape(part[2] or part[3] or ""), title, max(depth, 1))


def _from_ncx(name: str, root: Element) -> Iterator[Entry]:
    points = root.findall("navMap/navPoint") or root.findall("navPoint")
    waiting = [(point, 1) for point in reversed(points)]
    while waiting:
        point, depth = waiting.pop()
        for target in point.iterfind("content"):
            yield _entry(name, target.get("src", ""), point.findtext("navLabel/text", ""), depth)
        waiting += [(inner, depth + 1) for inner in reversed(point.findall("navPoint"))]


def contents(archive: Archive, items: dict[str, Element]) -> list[Entry]:
    """That of EPUB 3, or else that of EPUB 2."""
    nav: list[Entry] = []
    ncx: list[Entry] = []
    for name, item in items.items():
        if "nav" in item.get("properties", "").split() and name in archive:
            nav += _from_nav(name, html_source(archive.read(name))[0])
        elif item.get("media-type") == "application/x-dtbncx+xml":
            ncx += _from_ncx(name, archive.optional(name))
    return nav or ncx


def _places(
    documents: dict[str, list[Block]], entries: list[Entry]
) -> dict[tuple[str, int], Entry]:
    """The block that each entry points at. Front and back matter opens no chapter."""
    starts: dict[tuple[str, str], int] = {}
    for name, blocks in documents.items():
        for at, block in enumerate(blocks):
            for anchor in ("", *block.anchors) if block.kind in FLOW else ():
                starts.setdefault((name, anchor), at)
    for entry in entries:  # a broken link leads to the top of its document
        if (entry.document, "") in starts:
            starts.setdefault((entry.document, entry.anchor), starts[entry.document, ""])
    return {
        (entry.document, starts[entry.document, entry.anchor]): entry
        for entry in reversed(entries)
        if (entry.document, entry.anchor) in starts
        and entry.title
        and entry.title.lower() not in words("headings", "matter")
    }


def with_contents(documents: dict[str, list[Block]], entries: list[Entry]) -> Iterator[Block]:
    """All the blocks, with a heading wherever the contents point, above any other heading."""
    places = _places(documents, entries)
    headed = all(documents[name][at].kind == Kind.HEADING for name, at in places)
    for name, blocks in documents.items():
        for at, block in enumerate(blocks):
            entry = places.get((name, at))
            if len(places) < 2 or (headed and entry):
                yield block
            elif entry is None:
                yield replace(block, level=block.level + UNLISTED) if block.level else block
            elif block.kind == Kind.HEADING or _repeats(block, entry):
                yield replace(block, kind=Kind.HEADING, level=entry.depth)
            else:
                yield from (Block(entry.title, 0, Kind.HEADING, entry.depth), block)


def _repeats(block: Block, entry: Entry) -> bool:
    """Whether a paragraph is the chapter's own title or number."""
    mark = label(block.plain) if len(block.text) <= LONGEST_HEADING else None
    return block.plain.lower() == entry.title.lower() or bool(mark and not mark.rest)
