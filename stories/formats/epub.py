"""EPUB 2 and 3: the documents of the spine, one paragraph a line."""

from __future__ import annotations

import html
import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from stories.blocks import FLOW, Block, Document
from stories.errors import UnreadableFile
from stories.formats.archive import Archive, resolved
from stories.formats.html import html_blocks, html_source, measured
from stories.formats.html_roles import TYPES, hidden_classes
from stories.story import Kind
from stories.structure.labels import label

CONTAINER = "META-INF/container.xml"
# Apple's FairPlay encrypts the text without listing it in encryption.xml.
FAIRPLAY = "META-INF/sinf.xml"
LINK = re.compile(r"""(?s)<a\s[^<>]*?href=["']([^"']*)["'][^<>]*>(.{0,500}?)</a>""")
# A page that the guide calls a title page or the like, if it has more text, has the story too.
LONGEST_FRONT_PAGE = 3000


def _refuse_drm(archive: Archive, spine: list[str]) -> None:
    """Fonts are often encrypted in a book that has no DRM."""
    listed = archive.optional("META-INF/encryption.xml").iter("CipherReference")
    locked = {resolved("", reference.get("URI", "")) for reference in listed}
    if locked.intersection(spine) or FAIRPLAY in archive:
        raise UnreadableFile("is an EPUB locked with DRM")


def _contents(archive: Archive, items: dict[str, Element]) -> dict[str, str]:
    """The title that the table of contents gives each document."""
    entries = []
    for name, item in items.items():
        if "nav" in item.get("properties", "").split() and name in archive:
            links = LINK.findall(html_source(archive.read(name))[0].partition("</nav>")[0])
            entries += [(name, to, html.unescape(re.sub("<[^<>]*>", "", t))) for to, t in links]
        elif item.get("media-type") == "application/x-dtbncx+xml":
            entries += [
                (name, target.get("src", ""), point.findtext("navLabel/text", ""))
                for point in archive.optional(name).iter("navPoint")
                for target in point.iterfind("content")
            ]
    return {resolved(base, to): " ".join(title.split()) for base, to, title in reversed(entries)}


def _titled(blocks: list[Block], title: str | None) -> list[Block]:
    """A document under the title that the contents give it, unless it numbers itself."""
    first = next((block for block in blocks if block.kind in FLOW), None)
    if not title or first is None or (len(first.text) < 100 and label(first.plain)):
        return blocks
    repeated = first.plain.lower() == title.lower()
    rest = [block for block in blocks if not (repeated and block is first)]
    return [Block(title, 0, Kind.HEADING, 1), *rest]


def _page_kind(blocks: list[Block], named: Kind | None) -> list[Block]:
    short = sum(len(block.text) for block in blocks) <= LONGEST_FRONT_PAGE
    return [block.marked(named) for block in blocks] if named and short else blocks


def from_epub(archive: Archive) -> Document:
    rootfile = archive.xml(CONTAINER).find(".//rootfile")
    path = resolved("", rootfile.get("full-path", "") if rootfile is not None else "")
    package = archive.xml(path)
    items = {resolved(path, i.get("href", "")): i for i in package.iterfind("manifest/item")}
    names = {item.get("id"): name for name, item in items.items()}
    spine = {names[i.get("idref")]: i.get("linear") for i in package.iterfind("spine/itemref")}
    _refuse_drm(archive, list(spine))
    sources = {
        name: measured(archive.read(name), archive.gauge)
        for name in spine
        if not items[name].get("media-type", "").startswith("image/")
    }
    hidden = {
        selector
        for name, item in items.items()
        if item.get("media-type") == "text/css" and name in archive
        for selector in hidden_classes(archive.read(name).decode(errors="replace"))
    }
    guide = {
        resolved(path, page.get("href", "")): TYPES.get(
            page.get("type", "").replace("title-", "title")
        )
        for page in package.iterfind("guide/reference")
        if "#" not in page.get("href", "") and len(sources) > 1
    }
    documents = {}
    for name, source in sources.items():
        blocks = _page_kind(html_blocks(html_source(source)[0], hidden), guide.get(name))
        if "nav" in items[name].get("properties", "").split():
            blocks = [block.marked(Kind.CONTENTS) for block in blocks]
        elif spine[name] == "no":
            blocks = [block.marked(Kind.BOILERPLATE) for block in blocks]
        documents[name] = blocks
    if sum(b.kind == Kind.HEADING for blocks in documents.values() for b in blocks) < 2:
        titles = _contents(archive, items) if len(documents) > 1 else {}
        documents = {name: _titled(blocks, titles.get(name)) for name, blocks in documents.items()}
    numbered, line = [], 1
    for block in (block for blocks in documents.values() for block in blocks):
        numbered.append(replace(block, text=re.sub(r" *\n[ \t\n]*", " ", block.text), line=line))
        line += block.kind == Kind.PROSE
    return Document(numbered)
