"""DOCX to prose, one paragraph a line."""

from __future__ import annotations

from stories.formats.archive import Archive
from stories.formats.html import PARAGRAPH

WORD_STYLES_SKIPPED = ("heading", "title", "subtitle", "toc", "caption")


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def from_docx(archive: Archive) -> str:
    paragraphs = []
    for paragraph in archive.xml("word/document.xml").iterfind(".//{*}p"):
        styles = [
            value.lower()
            for style in paragraph.iterfind("{*}pPr/{*}pStyle")
            for value in style.attrib.values()
        ]
        marks = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
        text = "".join(
            (part.text or "") if _local(part.tag) == "t" else marks.get(_local(part.tag), "")
            for part in paragraph.iter()
        )
        paragraphs.append(
            "" if any(style.startswith(WORD_STYLES_SKIPPED) for style in styles) else text
        )
    return f"{PARAGRAPH}\n".join(paragraphs)
