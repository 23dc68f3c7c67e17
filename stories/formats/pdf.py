"""PDF to prose."""

from __future__ import annotations

import io
import logging
import re
from collections import Counter

from stories.errors import UnreadableFile
from stories.formats.html import PARAGRAPH

MOST_PAGES = 5000


def from_pdf(data: bytes) -> str:
    """The text layer, without page numbers and running heads."""
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise UnreadableFile("is a PDF locked with a password")
        if len(reader.pages) > MOST_PAGES:
            raise UnreadableFile(f"has more than the limit of {MOST_PAGES} pages")
        pages = [page.extract_text().strip().splitlines() for page in reader.pages]
    except UnreadableFile:
        raise
    except Exception as error:  # pypdf raises many kinds of error on a damaged file
        raise UnreadableFile(f"is a damaged PDF: {error}") from error
    if not any(pages):
        raise UnreadableFile(
            "is a PDF with no text layer, such as a scan; run it through OCR first"
        )
    edges = Counter(
        shape
        for page in pages
        for shape in {re.sub(r"\d+", "0", line) for line in (*page[:1], *page[-2:])}
    )

    def is_furniture(line: str) -> bool:
        numbered = re.fullmatch(r"(?i)\W*(page\s*)?\d+(\s*(/|of)\s*\d+)?\W*", line)
        return bool(numbered) or edges[re.sub(r"\d+", "0", line)] > max(1, len(pages) // 2)

    lines = [
        line
        for page in pages
        for at, line in enumerate(page)
        if not (at in (0, len(page) - 2, len(page) - 1) and is_furniture(line))
    ]
    return _with_paragraphs(lines)


def _with_paragraphs(lines: list[str]) -> str:
    """A PDF has no paragraph marks: a paragraph ends with a line that stops well short."""
    full = sorted(map(len, lines))[len(lines) * 4 // 5] if lines else 0
    ligatures = str.maketrans({"ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "ﬄ": "ffl"})
    marked = [
        line + PARAGRAPH * (len(line) < 0.75 * full and not following[:1].islower())
        for line, following in zip(lines, [*lines[1:], ""], strict=False)
    ]
    return "\n".join(marked).translate(ligatures)
