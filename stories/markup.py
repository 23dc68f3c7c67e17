"""HTML and Markdown to prose. Each line of the text stays on the line that it had in the file."""

from __future__ import annotations

import html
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


def _blank(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def from_markdown(source: str) -> str:
    """
    >>> from_markdown("# Tale\\n\\n> Ann *ran* to [the mill](mill.md).").strip()
    'Ann ran to the mill.'
    """
    text = re.sub(r"\A---\n(?:.*\n){1,40}?(?:---|\.\.\.)$", _blank, source, flags=re.M)
    text = re.sub(r"^(```|~~~).*?(?:^\1|\Z)|<!--.*?(?:-->|\Z)", _blank, text, flags=re.M | re.S)
    text = re.sub(
        r"^ {0,3}(?:#{1,6}[ \t].*|\[[^\]\n]+\]:.*|\S.*\n(?:=+|-{2,})[ \t]*|(?:[-*_][ \t]*){3,})$",
        _blank,
        text,
        flags=re.M,
    )
    text = re.sub(r"^[ \t]*(?:>[ \t]?)+", "", text, flags=re.M)
    text = re.sub(r"^[ \t]*(?:[-*+]|\d{1,3}[.)])[ \t]+", PARAGRAPH, text, flags=re.M)
    text = re.sub(r"!\[[^\]\n]{0,300}\]\([^)\n]{0,2000}\)|\[\^[^\]\n]{1,40}\]", "", text)
    text = re.sub(r"\[([^\]\n]{1,300})\](?:\([^)\n]{0,2000}\)|\[[^\]\n]{0,100}\])", r"\1", text)
    text = re.sub(r"</?(?:b|i|u|em|strong|span|br|p|a)\b[^>\n]{0,300}>", "", text)
    text = re.sub(r"(?<!\\)(?:\*+|`+|~~|(?<![^\W_])_+|_+(?![^\W_]))|\\$", "", text, flags=re.M)
    return html.unescape(re.sub(r"\\([^\w\s])", r"\1", text))
