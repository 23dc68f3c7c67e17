"""The lines of each page with their place and size, from PDFium."""

from __future__ import annotations

import contextlib
import ctypes
import math
import os
import re
import threading
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from stories import limits
from stories.cleaning.paragraphs import is_initial
from stories.errors import UnreadableFile
from stories.formats.writer import superscript

# PDFium puts one of these, and no line end, for a hyphen that ends a line.
BROKEN = "\x02\ufffe"
LINE = re.compile(rf"[^\s{BROKEN}][^\r\n{BROKEN}]*[{BROKEN}]?")
MAYBE_RAISED = re.compile(r"(?<![\d*†‡])[\d*†‡]++(?!\w)")
CAPITAL = re.compile(r"[A-ZÀ-ÖØ-Þ]")
STREAM = re.compile(rb"stream\r?\n(?=\x78)")
SMALLER, LARGER, DROP_CAP = 0.86, 1.14, 1.6
SAMPLED_PAGES = 100
# PDFium is not thread-safe, even for different documents. Nor may a fork catch it at work.
_ALONE = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_ALONE.acquire, after_in_parent=_ALONE.release, after_in_child=_ALONE.release
    )


@dataclass(frozen=True, slots=True)
class Line:
    """`y` is the height of its baseline. `marks` has the note marks that were taken out of it."""

    text: str
    left: float
    right: float
    y: float
    size: float
    artifact: bool = False
    marks: tuple[str, ...] = ()


def columns(page: list[Line]) -> list[bool]:
    """Whether each line is in a second column. A page has one if few lines cross its middle."""
    middle = (min(line.left for line in page) + max(line.right for line in page)) / 2 if page else 0
    second = [line.left >= middle for line in page]
    crossing = sum(line.left < middle < line.right for line in page)
    return (
        second
        if min(sum(second), len(page) - sum(second)) > 2 * crossing + 1
        else [False] * len(page)
    )


class _Page:
    def __init__(self, raw: Any, page: Any) -> None:
        self._raw, self._page = raw, page
        count = raw.FPDFText_CountChars(page)
        self._text: str = page.get_text_range(errors="replace")
        if len(self._text) != count:
            codes = (raw.FPDFText_GetUnicode(page, at) for at in range(count))
            self._text = "".join(chr(c) if 0 < c <= 0x10FFFF else " " for c in codes)

    def _place(self, at: int) -> tuple[float, float, float]:
        """Where a character stands, along and across the direction of its line, and its size."""
        x, y, matrix = ctypes.c_double(), ctypes.c_double(), self._raw.FS_MATRIX()
        self._raw.FPDFText_GetCharOrigin(self._page, at, x, y)
        self._raw.FPDFText_GetMatrix(self._page, at, matrix)
        scale = math.hypot(matrix.a, matrix.b) or 1.0
        cos, sin = matrix.a / scale, matrix.b / scale
        size = self._raw.FPDFText_GetFontSize(self._page, at) * math.hypot(matrix.c, matrix.d)
        return x.value * cos + y.value * sin, y.value * cos - x.value * sin, abs(size) or 1.0

    def _is_artifact(self, at: int) -> bool:
        """Whether a tagged PDF says that this is no part of its content."""
        raw, name, length = self._raw, (ctypes.c_ushort * 16)(), ctypes.c_ulong()
        item = raw.FPDFText_GetTextObject(self._page, at)
        for number in range(raw.FPDFPageObj_CountMarks(item) if item else 0):
            mark = raw.FPDFPageObj_GetMark(item, number)
            raw.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), length)
            if bytes(name).startswith("Artifact".encode("utf-16-le")):
                return True
        return False

    def _is_raised(self, at: int, y: float, size: float) -> bool:
        _, height, own = self._place(at)
        return own < SMALLER * size and height > y

    def _line(self, start: int, end: int) -> Line:
        text = self._text[start:end]
        places = [self._place(at) for at in (start, self._solid((start + end) // 2), end - 1)]
        _, y, size = max(places, key=lambda place: place[2])
        marks = []
        for found in reversed(list(MAYBE_RAISED.finditer(text, 1))):
            at = found.end()
            while at > found.start() and self._is_raised(start + at - 1, y, size):
                at -= 1
            if raised := text[at : found.end()]:
                before, after = text[:at].rstrip(), text[found.end() :]
                kept = superscript(before, raised, after)
                text = before + (kept or "") + after
                marks += [] if kept else [raised]
        units = re.sub(f"[{BROKEN}]", "-", text).encode("utf-16", "surrogatepass")
        text = units.decode("utf-16", "replace")
        left, right = places[0][0], places[2][0] + size / 2
        return Line(text, left, right, y, size, self._is_artifact(start), tuple(marks))

    def _solid(self, at: int) -> int:
        """The next character that is printed; PDFium makes up the spaces."""
        while self._text[at].isspace():
            at += 1
        return at

    def _drop_caps(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """PDFium sets a drop cap into whichever line was drawn next to it."""
        for found in CAPITAL.finditer(self._text, start, end):
            before = self._text[start : found.start()].rstrip()
            beside = self._solid(found.end()) if found.end() < end else start + len(before) - 1
            # A note mark beside a capital is smaller than it too.
            if beside >= start and self._text[beside] not in "0123456789*†‡":
                size = self._place(found.end() - 1)[2]
                if size > DROP_CAP * self._place(beside)[2]:
                    quoted = before and is_initial(before[-1] + found[0])
                    yield found.start() - bool(quoted and before[-1] != "—"), found.end()

    def lines(self) -> Iterator[Line]:
        for found in LINE.finditer(self._text):
            first, last = found.start(), found.start() + len(found[0].rstrip())
            cuts = [first, *(cut for span in self._drop_caps(first, last) for cut in span), last]
            for start, end in pairwise(cuts):
                if piece := self._text[start:end].rstrip():
                    yield self._line(self._solid(start), start + len(piece))


def _goes_on(last: Line, line: Line) -> bool:
    """Whether two pieces stand side by side on one line, and neither is a drop cap."""
    small, large = sorted((last, line), key=lambda piece: piece.size)
    return (
        abs(line.y - last.y) < 0.6 * large.size
        and -last.size < line.left - last.right < 2 * last.size
        and not (large.size > DROP_CAP * small.size and is_initial(large.text))
    )


def _mended(lines: Iterator[Line]) -> list[Line]:
    """PDFium may end a line at a superscript, and go on with the rest as another."""
    whole: list[Line] = []
    for line in lines:
        last = whole[-1] if whole else None
        if last is None or not _goes_on(last, line):
            whole.append(line)
        elif line.size < SMALLER * last.size and line.y > last.y:
            kept = superscript(last.text, line.text)
            marks = last.marks if kept else (*last.marks, line.text)
            whole[-1] = replace(last, text=last.text + (kept or ""), right=line.right, marks=marks)
        else:
            main = line if last.size < SMALLER * line.size else last
            space = "" if line.text[0] in ".,;:!?)”’" else " "
            text, marks = last.text + space + line.text, last.marks + line.marks
            whole[-1] = replace(main, text=text, left=last.left, right=line.right, marks=marks)
    return whole


def _check_streams(data: bytes) -> None:
    """PDFium unpacks a stream whole, however large. It never unpacks a picture for its text."""
    total = 0
    for found in STREAM.finditer(data):
        header = data[max(found.start() - 1000, 0) : found.start()].rpartition(b" obj")[2]
        if b"/Image" in header.replace(b"/ImageB", b"") or b"/EmbeddedFile" in header:
            continue
        unpacker, at = zlib.decompressobj(), found.end()
        with contextlib.suppress(zlib.error):
            while not unpacker.eof and at < len(data):
                total += len(unpacker.decompress(data[at : at + 4096]))
                limits.check_unpacked(total)
                at += 4096


def _text_pages(document: Any, numbers: range) -> Iterator[Any]:
    for number in numbers:
        with contextlib.closing(document[number]) as page:
            yield page.get_textpage()


def read_pages(data: bytes) -> list[list[Line]]:
    import pypdfium2
    import pypdfium2.raw as raw

    _check_streams(data)
    try:
        with _ALONE, contextlib.closing(pypdfium2.PdfDocument(data)) as document:
            count = len(document)
            limits.check_pages(count)
            if (step := count // SAMPLED_PAGES) > 1:
                # Reading every page of a huge file only to refuse it would take a minute.
                sample = range(step // 2, count, step)
                found = sum(len(page.get_text_range()) for page in _text_pages(document, sample))
                limits.check_length(found * count // len(sample))
            pages, length = [], 0
            for page in _text_pages(document, range(count)):
                pages.append(_mended(_Page(raw, page).lines()))
                length += sum(len(line.text) + 1 for line in pages[-1])
                limits.check_length(length)
            return pages
    except pypdfium2.PdfiumError as error:
        cause = {
            raw.FPDF_ERR_PASSWORD: "is a PDF that needs a password; save a copy without one",
            raw.FPDF_ERR_SECURITY: "is a PDF locked with DRM",
        }.get(error.err_code, "is a damaged PDF")
        raise UnreadableFile(cause) from error
