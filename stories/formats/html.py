"""HTML and XHTML. Each line of the text stays on the line that it had in the file.

The standard library's tokenizer gives lines, which no HTML5 tree builder does, so the tags that
HTML lets an author leave out are implied here.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from html.parser import HTMLParser

from stories.blocks import FLOW, Block, Document
from stories.cleaning.paragraphs import is_initial
from stories.decoding import characters, narrowed, normalised
from stories.formats.html_roles import (
    BLOCKS,
    CLOSED_BY,
    HEADINGS,
    SCOPES,
    SILENT,
    VOID,
    hidden_classes,
    role,
)
from stories.formats.text import text_blocks
from stories.formats.writer import Writer
from stories.limits import Gauge
from stories.story import LINE_BREAK, Kind
from stories.structure.labels import ROMAN
from stories.words import either

CHARSET = re.compile(rb"""(?i)<(?:meta[^<>]*?charset|\?xml[^<>]*?encoding)\s*=\s*["']?([\w:.-]+)""")
NOT_TEXT = re.compile(rb"(?is)<(script|style|svg)\b[^<>]*+(?<!/)>.*?(?:</\1|\Z)|<!--.*?(?:-->|\Z)")
NOTE_LINK = re.compile(r"\[\w{1,3}\]|\(\d{1,3}\)|[*†‡]+")
# All else that a page break holds is the story's. A capital I is likelier a word than a page.
PAGE_LABEL = re.compile(
    rf"[\W\d]*+(?i:{either('headings', 'page')}|pg)?[\W\d]*+"
    rf"(?:(?!I$)(?i:{ROMAN})|(?<=\d)[a-z]|[A-Z]-?\d+)?\W*"
)
HEAD = 8192


@dataclass(frozen=True, slots=True)
class _Element:
    tag: str
    kind: Kind = Kind.PROSE
    level: int = 0
    silent: bool = False
    raised: bool = False
    preformatted: bool = False
    linked: bool = False


class _Reader(HTMLParser):
    def __init__(self, hidden: Iterable[str]) -> None:
        super().__init__()
        self.out = Writer()
        self._hidden = set(hidden)
        self._open = [_Element("")]
        self._counts: Counter[str] = Counter()
        self._after_break = False
        self._anchors: list[str] = []
        # The letter of a drop cap that is a picture, and the last character written.
        self._initial = self._last = ""

    def _end_paragraph(self) -> None:
        top = self._open[-1]
        if self._initial:
            self.out.write(self._initial)
        kind = Kind.DROP_CAP if self._initial else top.kind if top.kind in FLOW else Kind.PROSE
        count = len(self.out.blocks)
        self.out.end(kind, top.level)
        if self.out.blocks[count:] and self.out.blocks[-1].kind in FLOW:
            quoted, listed = self._counts["blockquote"], self._counts["dl"] + self._counts["li"]
            self.out.blocks[-1] = replace(
                self.out.blocks[-1], quoted=quoted > 0, listed=listed > 0, anchors=(*self._anchors,)
            )
            self._anchors = []
        self._initial = self._last = ""

    def _close(self, tags: Iterable[str], within: frozenset[str]) -> bool:
        """Close the nearest of these elements, with all inside it, unless `within` comes first."""
        if not any(self._counts[tag] for tag in tags):
            return False
        for at in range(len(self._open) - 1, max(len(self._open) - 200, 0), -1):
            if self._open[at].tag in tags:
                while len(self._open) > at:
                    self._pop()
                return True
            if self._open[at].tag in within:
                break
        return False

    def _pop(self) -> None:
        top = self._open[-1]
        if top.tag in BLOCKS:
            self._boundary()
        elif top.tag == "q" and not top.silent:
            self.out.write("”", top.kind)
        self._counts[self._open.pop().tag] -= 1

    def _boundary(self) -> None:
        """A block inside something left out, such as a note within a sentence, ends nothing."""
        if self._open[-1].kind in FLOW:
            self._end_paragraph()
        else:
            self.out.write(" ", self._open[-1].kind)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.out.line = self.getpos()[0]
        if tag in BLOCKS:
            self._close(("title",), frozenset())
            self._close(("p",), SCOPES)
        if tag in HEADINGS or tag == "p":
            self._close(HEADINGS, BLOCKS)
        if tag in CLOSED_BY:
            self._close(CLOSED_BY[tag], SCOPES | {"ul", "ol", "dl"})
        attributes = {name: value or "" for name, value in attrs}
        outer = self._open[-1]
        if tag in BLOCKS:
            self._boundary()
        names = ("id", "name") if tag == "a" else ("id",)
        self._anchors += [attributes[name] for name in names if name in attributes]
        kind = role(tag, attributes, self._hidden)
        if tag in VOID:
            if outer.kind in FLOW and kind in FLOW and not outer.silent:
                self._void(tag, attributes.get("alt", "").strip())
            return
        # A chapter's heading is often inside a header.
        headed = kind == Kind.HEADING and outer.kind == Kind.FURNITURE
        if kind == Kind.PROSE or (outer.kind not in FLOW and not headed):
            kind = outer.kind
        self._counts[tag] += 1
        self._open.append(
            _Element(
                tag,
                kind,
                int(tag[1]) if tag in HEADINGS else outer.level,
                outer.silent or tag in SILENT,
                outer.raised or tag == "sup" or "super" in attributes.get("style", ""),
                outer.preformatted or tag == "pre",
                outer.linked or (tag == "a" and "#" in attributes.get("href", "")),
            )
        )
        if tag == "q" and not outer.silent:
            self.out.write("“", kind)

    def _void(self, tag: str, alt: str) -> None:
        if tag == "hr":
            self.out.end(Kind.SCENE_BREAK)
        elif tag == "br" and self._after_break and self._open[-1].kind == Kind.PROSE:
            self._end_paragraph()
            self.out.spaced = True
        elif tag == "br":
            self.out.spaced |= self.out.is_empty
            self.out.write(LINE_BREAK)
        elif tag == "img" and self._open[-1].kind == Kind.HEADING and self.out.is_empty:
            self.out.write(alt if is_initial(alt) else f"{alt} ")
        elif tag == "img" and is_initial(alt) and self.out.is_empty:
            self._initial = alt
        elif tag == "img" and is_initial(alt):
            self.out.write(alt)
        self._after_break = tag == "br"

    def handle_endtag(self, tag: str) -> None:
        if tag == "br":
            self.handle_starttag(tag, [])
        elif tag not in ("body", "html"):
            closed = self._close(HEADINGS if tag in HEADINGS else (tag,), frozenset())
            if tag == "p" and not closed:
                self._boundary()

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag not in VOID:
            self.handle_endtag(tag)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def handle_data(self, data: str) -> None:
        top, blank = self._open[-1], not data.strip()
        if top.tag == "style":
            self._hidden |= hidden_classes(data)
        if top.silent:
            return
        self.out.line = self.getpos()[0]
        self.out.spaced |= blank and "\xa0" in data and self.out.is_empty
        self._after_break = self._after_break and blank
        if self._initial and not blank and top.kind in FLOW:
            self._end_paragraph()
        kind, mark = top.kind, data.strip()
        if kind == Kind.PAGE_NUMBER and not PAGE_LABEL.fullmatch(mark):
            kind = next(one.kind for one in reversed(self._open) if one.kind != Kind.PAGE_NUMBER)
        if top.linked and kind in FLOW and not self.out.is_empty:
            glued = mark.isdecimal() and (top.raised or not self._last.isspace())
            kind = Kind.NOTE_MARK if glued or NOTE_LINK.fullmatch(mark) else kind
        if top.preformatted and kind == Kind.PROSE and re.search(r"\n\s*\n", data):
            self._preformatted(data)
        else:
            self.out.write(data, kind, top.raised)
        self._last = data[-1:] if kind in FLOW else self._last

    def _preformatted(self, data: str) -> None:
        """Blank lines end paragraphs here, as in plain text."""
        self.out.write(data[: len(data) - len(data.lstrip())])
        for at, block in enumerate(text_blocks(data, self.out.line)):
            if at:
                self._end_paragraph()
            self.out.line = block.line
            self.out.write(block.text)
        self.out.write(" " * data[-1].isspace())

    def finish(self) -> list[Block]:
        self.close()
        while len(self._open) > 1:
            self._pop()
        self._end_paragraph()
        return [replace(b, text=re.sub(r"[ \t]{2,}", " ", b.text)) for b in self.out.blocks]


def html_blocks(source: str, hidden: Iterable[str] = ()) -> list[Block]:
    """`hidden` has the classes that a style sheet elsewhere hides.

    >>> [block.text for block in html_blocks("<h1>Tale</h1><p>Ann <b>ran</b> &amp; hid.")]
    ['Tale', 'Ann ran & hid.']
    """
    reader = _Reader(hidden)
    end = source.rfind(">") + 1
    source = source[:end] + source[end:].replace("<", "&lt;")
    source = re.sub(r"<!\[(?!CDATA\[)", "<!x", source)  # Word's conditions, such as <![endif]>
    if (unclosed := source.find("<!--", max(source.rfind("-->"), 0))) >= 0:
        source = source[:unclosed]
    reader.feed(source)
    return reader.finish()


def measured(data: bytes, gauge: Gauge) -> bytes:
    """The bytes to decode, once they are known not to hold too much."""
    data = narrowed(data)
    gauge.markup(NOT_TEXT.sub(b"", data))
    return data


def html_source(data: bytes) -> tuple[str, str | None]:
    """The text, in the character set that it declares, and the code page if that was guessed."""
    declared = CHARSET.search(re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", data[:HEAD]))
    text, code_page = characters(data, declared[1].decode() if declared else None)
    return normalised(text), code_page


def from_html(data: bytes) -> Document:
    source, code_page = html_source(measured(data, Gauge()))
    return Document(html_blocks(source), code_page=code_page)
