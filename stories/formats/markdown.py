"""Markdown to prose. Each line of the text stays on the line that it had in the file."""

from __future__ import annotations

import html
import re

from stories.formats.html import PARAGRAPH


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
