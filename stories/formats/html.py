"""HTML to prose. Each line of the text stays on the line that it had in the file."""

from __future__ import annotations

import re
from html.parser import HTMLParser

HIDDEN = frozenset({
    "head", "title", "script", "style", "nav", "header", "footer", "aside", "template", "noscript",
    "svg", "sup", "rt", "h1", "h2", "h3", "h4", "h5", "h6", "figcaption",
})  # fmt: skip
BLOCKS = frozenset({
    "p", "div", "li", "blockquote", "section", "article", "tr", "td", "th", "dd", "dt", "pre", "hr",
    "body", "table", "ul", "ol",
})  # fmt: skip
# Ends a paragraph without ending a line of the file.
PARAGRAPH = "\u2029"


class _Prose(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._hidden: list[str] = []
        self._line = 1
        self._after_break = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "body":
            self._hidden.clear()
        if tag in HIDDEN:
            self._hidden.append(tag)
        self.parts.append(
            PARAGRAPH
            if tag in BLOCKS or (tag == "br" and self._after_break)
            else " " * (tag == "br")
        )
        self._after_break = tag == "br"

    def handle_endtag(self, tag: str) -> None:
        if tag in self._hidden:
            del self._hidden[self._hidden.index(tag) :]
        self.parts.append(PARAGRAPH * (tag in BLOCKS))

    def handle_data(self, data: str) -> None:
        if self._hidden:
            return
        self._after_break = self._after_break and not data.strip()
        self.parts += ["\n" * (self.getpos()[0] - self._line), data]
        self._line = max(self._line, self.getpos()[0] + data.count("\n"))


def from_html(source: str) -> str:
    """
    >>> from_html("<h1>Tale</h1><p>Ann <b>ran</b> &amp; hid.</p>").strip()
    'Ann ran & hid.'
    """
    parser = _Prose()
    parser.feed(source)
    parser.close()
    return re.sub(f"{PARAGRAPH}+", PARAGRAPH, "".join(parser.parts))
