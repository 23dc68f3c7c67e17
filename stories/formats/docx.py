"""WordprocessingML (ECMA-376): the text as it stands once every tracked change is accepted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from stories.blocks import Document
from stories.formats.archive import Archive, resolved
from stories.formats.docx_numbering import Numbering, value
from stories.formats.writer import Writer, field_kind, styled
from stories.story import LINE_BREAK, Kind
from stories.structure.labels import named_heading

USUAL_PART = "word/document.xml"
MARKS = {
    "tab": " ",
    "ptab": " ",
    "cr": LINE_BREAK,
    "noBreakHyphen": "-",
    "softHyphen": "\xad",
}
TEXT = ("t", "delText")
REMOVED = ("del", "moveFrom")
SKIPPED = frozenset({"pPr", "rPr", "sdtPr", "sectPr", "rt", "instrText", "delInstrText"})
OTHER_PARTS = {
    "footnotes": Kind.NOTE,
    "endnotes": Kind.NOTE,
    "comments": Kind.COMMENT,
    "header": Kind.FURNITURE,
    "footer": Kind.FURNITURE,
}
NOTE_REFERENCES = {
    "footnoteReference": "footnote",
    "endnoteReference": "endnote",
    "commentReference": "comment",
}
BODY_LEVEL = 9
LONGEST_INHERITANCE = 20


def _related(archive: Archive, part: str) -> list[tuple[str, str]]:
    """The type and the target of each relationship of a part; "" is the package itself."""
    folder, slash, name = part.rpartition("/")
    return [
        (link.get("Type", "").rpartition("/")[2], resolved(part, link.get("Target", "")))
        for link in archive.optional(f"{folder}{slash}_rels/{name}.rels")
        if link.get("TargetMode") != "External"
    ]


def main_part(archive: Archive) -> str | None:
    named = [target for kind, target in _related(archive, "") if kind == "officeDocument"]
    return next(iter(named), USUAL_PART if USUAL_PART in archive else None)


def _words(element: Element) -> str:
    return " ".join("".join(t.text or "" for t in p.iter("t")) for p in element.iter("p"))


@dataclass(slots=True)
class _Field:
    """A field is its code, then a separator, then the result that the reader sees."""

    code: str = ""
    kind: Kind | None = None


class _Reader:
    def __init__(self, archive: Archive, part: str) -> None:
        self.out = Writer()
        self._styles: dict[str | None, Element] = {}
        self._notes: dict[tuple[str, str | None], tuple[str, Kind]] = {}
        self._fields: list[_Field] = []
        self._boxes: list[tuple[Element, Kind]] = []
        self._ruled = False
        self._numbering = Numbering(Element(""))
        for kind, target in dict.fromkeys(_related(archive, part)):
            if kind == "styles":
                self._styles = {s.get("styleId"): s for s in archive.optional(target).iter("style")}
            elif kind == "numbering":
                self._numbering = Numbering(archive.optional(target))
            elif OTHER_PARTS.get(kind) == Kind.FURNITURE:
                self.out.drop(_words(archive.optional(target)), Kind.FURNITURE)
            elif kind in OTHER_PARTS:
                for note in archive.optional(target):
                    self._notes[note.tag, note.get("id")] = _words(note), OTHER_PARTS[kind]

    def _inherited(self, style: str | None) -> Iterator[Element]:
        for _ in range(LONGEST_INHERITANCE):
            if style is None or style not in self._styles:
                return
            yield self._styles[style]
            style = value(self._styles[style], "basedOn")

    def _role(self, paragraph: Element) -> tuple[Kind, int]:
        style = value(paragraph, "pPr/pStyle")
        frame = paragraph.find("pPr/framePr")
        if frame is not None and frame.get("dropCap", "none") != "none":
            return Kind.DROP_CAP, 0
        for source in (paragraph, *self._inherited(style)):
            if role := styled(value(source, "name") or ""):
                return role
            if (level := value(source, "pPr/outlineLvl") or "").isdecimal():
                return (
                    (Kind.HEADING, int(level) + 1) if int(level) < BODY_LEVEL else (Kind.PROSE, 0)
                )
        return styled(style or "") or (Kind.PROSE, 0)

    def _paragraph(self, paragraph: Element, kind: Kind) -> None:
        style, mark = value(paragraph, "pPr/pStyle"), paragraph.find("pPr/rPr")
        # A paragraph whose own mark is deleted runs on into the next.
        ends = mark is None or not any(change.tag in REMOVED for change in mark)
        number = self._numbering.next([paragraph, *self._inherited(style)]) if ends else ""
        if number and (named_heading(number) or self._role(paragraph)[0] == Kind.HEADING):
            self.out.write(f"{number}. " if number.isdecimal() else f"{number} ", kind)
        self._children(paragraph, kind, style)
        if ends:
            ruled, self._ruled = self._ruled and self.out.is_empty, False
            self.out.end_line(*((Kind.SCENE_BREAK, 0) if ruled else self._role(paragraph)))
            boxes, self._boxes, fields, self._fields = self._boxes, [], self._fields, []
            for box, inside in boxes:
                self._children(box, inside, None)
            self._fields = fields

    def _run(self, run: Element, kind: Kind, style: str | None) -> None:
        sources = [run, *self._inherited(value(run, "rPr/rStyle")), *self._inherited(style)]

        def setting(name: str) -> str | None:
            return next(filter(None, (value(source, f"rPr/{name}") for source in sources)), None)

        if kind == Kind.PROSE and setting("vanish") in ("1", "true", "on"):
            kind = Kind.HIDDEN
        raised = setting("vertAlign") == "superscript"
        for part in run:
            if part.tag == "fldChar":
                self._field(part.get("fldCharType"))
            elif self._fields and self._fields[-1].kind is None:
                self._fields[-1].code += part.text or ""
            elif any(field.kind is None for field in self._fields):
                continue
            elif part.tag in TEXT or part.tag in MARKS or part.tag == "br":
                kinds = (kind, *(field.kind for field in self._fields))
                shown = next((k for k in kinds if k and k != Kind.PROSE), Kind.PROSE)
                text = MARKS.get(part.tag, LINE_BREAK if part.tag == "br" else part.text or "")
                self.out.write(text.replace("\n", " "), shown, raised)
            elif part.tag in NOTE_REFERENCES:
                if note := self._notes.pop((NOTE_REFERENCES[part.tag], part.get("id")), None):
                    self.out.drop(*note)
                if part.get("customMarkFollows") in ("1", "true", "on"):
                    kind = Kind.NOTE_MARK
            else:
                self.element(part, kind, style)

    def _field(self, mark: str | None) -> None:
        if mark == "begin":
            self._fields.append(_Field())
        elif self._fields and mark == "separate":
            self._fields[-1].kind = field_kind(self._fields[-1].code)
        elif self._fields:
            self._fields.pop()

    def _children(self, element: Element, kind: Kind, style: str | None) -> None:
        for child in element:
            self.element(child, kind, style)

    def element(self, element: Element, kind: Kind, style: str | None) -> None:
        tag = element.tag
        if tag == "p":
            self._paragraph(element, kind)
        elif tag == "r":
            self._run(element, kind, style)
        elif tag == "txbxContent":
            self._boxes.append((element, kind))
        elif tag == "AlternateContent":
            # Each branch has the same content, for a different version of Word.
            worded = (branch for branch in element if branch.find(".//t") is not None)
            self._children(next(worded, element[-1] if len(element) else element), kind, style)
        elif tag == "altChunk":
            self.out.drop("an embedded document; open the file in Word and save it", Kind.UNREAD)
        elif tag not in SKIPPED:
            self._ruled = self._ruled or element.get("hr") == "t"
            self._children(element, _inside(element) if kind == Kind.PROSE else kind, style)


def _inside(element: Element) -> Kind:
    """What the text inside a container is."""
    if element.tag in REMOVED or (element.tag == "tr" and element.find("trPr/del") is not None):
        return Kind.DELETED
    if element.tag == "fldSimple":
        return field_kind(element.get("instr", ""))
    if element.tag == "sdt":
        if value(element, "sdtPr/docPartObj/docPartGallery") == "Table of Contents":
            return Kind.CONTENTS
        if element.find("sdtPr/showingPlcHdr") is not None:
            return Kind.HIDDEN
    return Kind.PROSE


def from_docx(archive: Archive, part: str) -> Document | None:
    """None if the package holds something else, such as a spreadsheet."""
    body = archive.xml(part).find("body")
    if body is None:
        return None
    reader = _Reader(archive, part)
    reader.element(body, Kind.PROSE, None)
    reader.out.end_line()
    return Document(reader.out.blocks)
