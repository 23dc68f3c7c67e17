"""EPUB 2 and 3: the documents of the spine, one paragraph a line."""

from __future__ import annotations

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from stories.blocks import Block, Document
from stories.errors import UnreadableFile
from stories.formats.archive import Archive, resolved
from stories.formats.epub_contents import contents, with_contents
from stories.formats.html import html_blocks, html_source, measured
from stories.formats.html_roles import TYPES, hidden_classes
from stories.story import Kind

CONTAINER = "META-INF/container.xml"
# Apple's FairPlay encrypts the text without listing it in encryption.xml.
FAIRPLAY = "META-INF/sinf.xml"
SVG = "image/svg+xml"
DRAWN = re.compile(r"(?s)<(?:\w+:)?text\b[^<>]*+(?<!/)>(.*?)(?:</(?:\w+:)?text>|\Z)")
# A page that the guide calls a title page or the like, if it has more text, has the story too.
LONGEST_FRONT_PAGE = 3000


def _refuse_drm(archive: Archive, spine: list[str]) -> None:
    """Fonts are often encrypted in a book that has no DRM."""
    listed = archive.optional("META-INF/encryption.xml").iter("CipherReference")
    locked = {resolved("", reference.get("URI", "")) for reference in listed}
    if locked.intersection(spine) or FAIRPLAY in archive:
        raise UnreadableFile("is an EPUB locked with DRM")


def _readable(name: str, items: dict[str, Element], names: dict[str | None, str]) -> str:
    """An item of the spine, or the first of its fallbacks that is a document."""
    chain = [name]
    while (fallback := names.get(items[chain[-1]].get("fallback", ""))) and fallback not in chain:
        chain.append(fallback)
    return next((one for one in chain if "html" in items[one].get("media-type", "")), name)


def _blocks(source: bytes, media_type: str, hidden: set[str]) -> list[Block]:
    """Of a drawing, the lines of text are one paragraph."""
    text = html_source(source)[0]
    if media_type == SVG:
        lines = (re.sub(r"<tspan\b[^<>]*\b(?:dy|y|x)=[^<>]*>", " ", t) for t in DRAWN.findall(text))
        text = " ".join(lines)
    return html_blocks(text, hidden)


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
    chosen = {name: _readable(name, items, names) for name in spine}
    spine = {chosen[name]: linear for name, linear in spine.items()}
    types = {name: items[name].get("media-type", "") for name in spine}
    entries = [
        replace(entry, document=chosen.get(entry.document, entry.document))
        for entry in contents(archive, items)
    ]
    _refuse_drm(archive, list(spine))
    sources = {
        name: measured(archive.read(name), archive.gauge)
        for name in spine
        if types[name] == SVG or not types[name].startswith("image/")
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
        blocks = _page_kind(_blocks(source, types[name], hidden), guide.get(name))
        if "nav" in items[name].get("properties", "").split():
            blocks = [block.marked(Kind.CONTENTS) for block in blocks]
        elif spine[name] == "no":
            blocks = [block.marked(Kind.BOILERPLATE) for block in blocks]
        documents[name] = blocks
    numbered, line = [], 1
    for block in with_contents(documents, entries):
        numbered.append(replace(block, text=re.sub(r" *\n[ \t\n]*", " ", block.text), line=line))
        line += block.kind == Kind.PROSE
    return Document(numbered)
