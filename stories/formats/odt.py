"""OpenDocument text (ODF 1.3): the text as it stands once every tracked change is accepted."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from stories.blocks import Document
from stories.errors import UnreadableFile
from stories.formats.archive import Archive
from stories.formats.writer import Writer, styled
from stories.story import LINE_BREAK, Kind

CONTENT = "content.xml"
MARKS = {"s": " ", "tab": " ", "line-break": LINE_BREAK}
# Each is left out whole. A deletion is kept apart from the text, inside `tracked-changes`.
ASIDES = {
    "note": Kind.NOTE,
    "annotation": Kind.COMMENT,
    "deletion": Kind.DELETED,
    "table-of-content": Kind.CONTENTS,
    "alphabetical-index": Kind.CONTENTS,
    "illustration-index": Kind.CONTENTS,
}
INLINE = {"note-ref": Kind.NOTE_MARK, "page-number": Kind.PAGE_NUMBER}
SKIPPED = frozenset({
    "title", "desc", "number", "ruby-text", "change-info", "binary-data", "forms", "script",
})  # fmt: skip
LONGEST_INHERITANCE = 20


def _words(element: Element) -> str:
    return " ".join("".join(p.itertext()) for p in element.iter() if p.tag in ("p", "h"))


class _Reader:
    def __init__(self, content: Element, common: Element) -> None:
        self.out = Writer()
        self._styles = {s.get("name"): s for root in (common, content) for s in root.iter("style")}
        self._boxes: list[tuple[Element, Kind]] = []
        for part in common.iterfind("master-styles/master-page/*"):
            self.out.drop(_words(part), Kind.FURNITURE)

    def _inherited(self, element: Element) -> Iterator[tuple[str, Element]]:
        name = element.get("style-name")
        for _ in range(LONGEST_INHERITANCE):
            if name is None:
                return
            style = self._styles.get(name, Element(""))
            yield name, style
            name = style.get("parent-style-name")

    def _setting(self, element: Element, name: str) -> str | None:
        styles = (style for _, style in self._inherited(element))
        settings = (found.get(name) for style in styles for found in style.iter("text-properties"))
        return next(filter(None, settings), None)

    def _role(self, paragraph: Element) -> tuple[Kind, int]:
        roles = (styled(name) for name, _ in self._inherited(paragraph))
        role = next(filter(None, roles), (Kind.PROSE, 0))
        if paragraph.tag == "h" and role[0] in (Kind.PROSE, Kind.HEADING):
            level = paragraph.get("outline-level", "")
            return Kind.HEADING, int(level) if level.isdecimal() else 1
        return role

    def _is_hidden(self, element: Element) -> bool:
        fields = [element, *element.iterfind("hidden-paragraph")]
        return "none" in (element.get("display"), self._setting(element, "display")) or any(
            field.get("is-hidden") == "true" for field in fields
        )

    def element(self, element: Element, kind: Kind, raised: bool, inline: bool) -> None:
        """`inline` is whether it is inside a paragraph, where alone characters count as text."""
        tag = element.tag
        if tag in ASIDES:
            self.out.drop(_words(element), ASIDES[tag])
        elif tag in MARKS:
            self.out.write(MARKS[tag], kind)
        elif inline and (tag in ("p", "h", "text-box")):
            self._boxes.append((element, kind))
        elif tag not in SKIPPED:
            if kind == Kind.PROSE:
                kind = Kind.HIDDEN if self._is_hidden(element) else INLINE.get(tag, kind)
            if position := self._setting(element, "text-position"):
                raised = bool(re.match(r"super|[1-9]", position))
            self._content(element, kind, raised, inline or tag in ("p", "h"))
            if tag in ("p", "h"):
                self.out.end_line(*self._role(element))
                boxes, self._boxes = self._boxes, []
                for box, inside in boxes:
                    self.element(box, inside, False, False)

    def _content(self, element: Element, kind: Kind, raised: bool, inline: bool) -> None:
        def write(text: str | None) -> None:
            if text and inline:
                self.out.write(re.sub(r"[ \t\r\n]+", " ", text), kind, raised)

        write(element.text)
        for child in element:
            self.element(child, kind, raised, inline)
            write(child.tail)


def from_odt(archive: Archive) -> Document | None:
    """None if the package holds something else, such as a spreadsheet."""
    if archive.optional("META-INF/manifest.xml").find(".//encryption-data") is not None:
        raise UnreadableFile("is an ODT locked with a password")
    content = archive.optional(CONTENT)
    text = content.find("body/text")
    if text is None:
        return None
    reader = _Reader(content, archive.optional("styles.xml"))
    reader.element(text, Kind.PROSE, False, False)
    return Document(reader.out.blocks)
