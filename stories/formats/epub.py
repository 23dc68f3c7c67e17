"""EPUB to prose, one paragraph a line."""

from __future__ import annotations

import posixpath
from urllib.parse import unquote

from stories.decoding import decode
from stories.errors import UnreadableFile
from stories.formats.archive import Archive
from stories.formats.html import PARAGRAPH, from_html


def from_epub(archive: Archive) -> str:
    rootfile = archive.xml("META-INF/container.xml").find(".//{*}rootfile")
    path = rootfile.attrib["full-path"] if rootfile is not None else ""
    package = archive.xml(path)
    items = {item.attrib["id"]: item.attrib for item in package.iterfind(".//{*}manifest/{*}item")}
    locked = (
        archive.read("META-INF/encryption.xml")
        if "META-INF/encryption.xml" in archive.names
        else b""
    )
    paragraphs = []
    for reference in package.iterfind(".//{*}spine/{*}itemref"):
        item = items[reference.attrib["idref"]]
        if reference.get("linear") != "no" and "nav" not in item.get("properties", "").split():
            name = posixpath.normpath(
                posixpath.join(posixpath.dirname(path), unquote(item["href"]))
            )
            if name.encode() in locked:
                raise UnreadableFile("is an EPUB locked with DRM")
            paragraphs += [
                " ".join(part.split())
                for part in from_html(decode(archive.read(name))).split(PARAGRAPH)
            ]
    return f"{PARAGRAPH}\n".join(filter(None, paragraphs))
