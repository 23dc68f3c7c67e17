"""Rich Text Format 1.9: the text as it stands once every tracked change is accepted."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass, replace

from stories.blocks import Document
from stories.errors import UnreadableFile
from stories.formats.writer import Writer, field_kind, styled
from stories.limits import Gauge
from stories.story import LINE_BREAK, Kind

TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?|(?P<hex>(?:\\'[0-9a-fA-F]{2}[\r\n]*)++)"
    rb"|\\(?P<symbol>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.S,
)
# Control words, and pictures written in hexadecimal.
MARKUP = re.compile(rb"\\[a-zA-Z]+-?\d* ?|\\'.|[{}]|[0-9a-fA-F]{32}[0-9a-fA-F\r\n]*+")
CHARACTERS = {
    "line": LINE_BREAK, "page": LINE_BREAK, "tab": " ", "emspace": " ", "enspace": " ",
    "qmspace": " ", "emdash": "—", "endash": "–", "lquote": "‘", "rquote": "’", "ldblquote": "“",
    "rdblquote": "”", "bullet": "•", "~": " ", "_": "-", "-": "\xad", "\\": "\\", "{": "{",
    "}": "}",
}  # fmt: skip
PARAGRAPH_ENDS = frozenset({"par", "sect", "cell", "nestcell", "\n", "\r"})
SKIPPED = frozenset({
    "colortbl", "info", "pict", "objdata", "listtext", "pntext", "shprslt", "sp", "xe", "tc",
    "nonshppict", "nonesttables", "listtable", "revtbl", "template",
})  # fmt: skip
ASIDES = {"footnote": Kind.NOTE, "annotation": Kind.COMMENT} | {
    place + side: Kind.FURNITURE for place in ("header", "footer") for side in ("", "l", "r", "f")
}
# Destinations whose text is gathered apart from the paragraph.
GATHERED = frozenset({"fonttbl", "stylesheet", "fldinst"})
BOXES = frozenset({"shptxt", "dptxbxtext"})
# After `\*`, any destination but these is skipped.
KNOWN = frozenset({*ASIDES, *GATHERED, *BOXES, "shpinst", "do"})
ENCODINGS = {"ansi": "cp1252", "mac": "mac_roman", "pc": "cp437", "pca": "cp850"}
CHARSETS = {
    77: 10000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258, 177: 1255,
    178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250,
}  # fmt: skip
BODY_LEVEL = 9


def _codec(code_page: int) -> str | None:
    try:
        return codecs.lookup("mac_roman" if code_page == CHARSETS[77] else f"cp{code_page}").name
    except LookupError:
        return None


@dataclass(slots=True)
class _Group:
    """The state that a pair of braces saves and restores."""

    out: Writer
    destination: str = ""
    kind: Kind = Kind.PROSE
    hidden: bool = False
    deleted: bool = False
    raised: bool = False
    font: int | None = None
    fallback: int = 1
    role: tuple[Kind, int] = (Kind.PROSE, 0)


class _Reader:
    def __init__(self) -> None:
        self.out = Writer()
        self._groups = [_Group(self.out)]
        self._encoding = "cp1252"
        self._default_font: int | None = None
        self._fonts: dict[int | None, str | None] = {}
        self._styles: dict[int, tuple[Kind, int]] = {}
        self._style: int | None = None
        self._gathered = ""
        self._boxes: list[Writer] = []
        self._starred = False
        # How many characters stand in for the last Unicode one, and the first half of a pair.
        self._skip = self._surrogate = 0

    def read(self, data: bytes) -> None:
        at = 0
        while token := TOKEN.search(data, at):
            at, group = token.end(), self._groups[-1]
            if token["brace"]:
                self._brace(token["brace"])
            elif token["word"] == b"bin":
                at += max(int(token["number"] or 0), 0)
            elif group.destination in SKIPPED or len(self._groups) == 1:
                continue
            elif name := token["word"] or token["symbol"]:
                number = int(token["number"]) if token["number"] else None
                self._control(name.decode("latin-1"), number, group)
            else:
                raw = token["text"] or bytes.fromhex(token["hex"].replace(b"\\'", b"").decode())
                raw, self._skip = raw[self._skip :], max(self._skip - len(raw), 0)
                font = self._default_font if group.font is None else group.font
                self._write(raw.decode(self._fonts.get(font) or self._encoding, "replace"))
        if len(self._groups) > 1:
            raise UnreadableFile("is a damaged RTF file: it stops before its end")
        self._end_paragraph(self._groups[0])

    def _brace(self, brace: bytes) -> None:
        self._skip, self._starred = 0, False
        if brace == b"{":
            self._groups.append(replace(self._groups[-1]))
        elif len(self._groups) > 1:
            closed, outer = self._groups.pop(), self._groups[-1]
            if closed.destination == "fldinst" != outer.destination and outer.kind == Kind.PROSE:
                outer.kind = field_kind(self._gathered)
            if closed.out is not outer.out:
                self._end_paragraph(closed)
                self._boxes.append(closed.out)
            elif len(self._groups) == 1:
                outer.role = closed.role

    def _write(self, text: str) -> None:
        group = self._groups[-1]
        if group.destination in GATHERED:
            self._gathered = (self._gathered + text)[:200]
            if group.destination == "stylesheet" and ";" in text:
                if self._style is not None and (role := styled(self._gathered.partition(";")[0])):
                    self._styles[self._style] = role
                self._style, self._gathered = None, ""
        else:
            kind = Kind.DELETED if group.deleted else Kind.HIDDEN if group.hidden else Kind.PROSE
            group.out.write(text, kind if group.kind == Kind.PROSE else group.kind, group.raised)

    def _end_paragraph(self, group: _Group) -> None:
        group.out.end_line(*group.role)
        if group.out is self.out:
            for block in (block for box in self._boxes for block in box.blocks):
                self.out.blocks.append(replace(block, line=self.out.line))
                self.out.line += 1
            self._boxes = []

    def _control(self, name: str, number: int | None, group: _Group) -> None:
        starred, self._starred = self._starred, name == "*"
        if name in SKIPPED or (starred and name not in KNOWN):
            group.destination = "info"
        elif name in GATHERED:
            group.destination, self._gathered = name, ""
        elif name in ASIDES:
            group.kind = ASIDES[name]
        elif name in BOXES:
            group.out, group.role = Writer(), (Kind.PROSE, 0)
        elif name == "u" and number is not None:
            self._unicode(number % 0x10000)
            self._skip = group.fallback
        elif name in CHARACTERS:
            if self._skip:
                self._skip -= 1
            else:
                self._write(CHARACTERS[name])
        elif name in PARAGRAPH_ENDS:
            if group.kind in ASIDES.values() or group.deleted or group.destination:
                self._write(" ")
            else:
                self._end_paragraph(group)
        else:
            self._format(name, number, group)

    def _unicode(self, code: int) -> None:
        first, self._surrogate = self._surrogate, code if 0xD800 <= code < 0xDC00 else 0
        if not self._surrogate:
            pair = (chr(first) if first else "") + chr(code)
            text = pair.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            self._write(text.replace("\n", LINE_BREAK))

    def _format(self, name: str, number: int | None, group: _Group) -> None:
        match name:
            case "ansi" | "mac" | "pc" | "pca":
                self._encoding = ENCODINGS[name]
            case "ansicpg":
                self._encoding = _codec(number or 0) or self._encoding
            case "deff":
                self._default_font = number
            case "f":
                group.font = number
            case "fcharset":
                self._fonts[group.font] = _codec(CHARSETS.get(number or 0, 0))
            case "uc":
                group.fallback = max(number or 0, 0)
            case "plain":
                group.hidden = group.deleted = group.raised = False
                group.font = None
            case "v":
                group.hidden = number != 0
            case "deleted" | "mvf":
                group.deleted = number != 0
            case "super" | "sub" | "nosupersub":
                group.raised = name == "super" and number != 0
            case "pard":
                group.role = Kind.PROSE, 0
            case "s" if group.destination == "stylesheet":
                self._style, self._gathered = number, ""
            case "s":
                group.role = self._styles.get(number or 0, group.role)
            case "outlinelevel" if number in range(BODY_LEVEL) and group.role[0] == Kind.PROSE:
                group.role = Kind.HEADING, (number or 0) + 1
            case "dropcapli":
                group.role = Kind.DROP_CAP, 0


def from_rtf(data: bytes) -> Document:
    Gauge().markup(data, MARKUP, b"\\")
    reader = _Reader()
    reader.read(data)
    return Document(reader.out.blocks)
