"""Gathers a format's runs of text into blocks."""

from __future__ import annotations

import re

from stories.blocks import FLOW, Block
from stories.story import Kind
from stories.words import words

POWERS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
NOTE_MARK = re.compile(r"[\[(]?(?:[\d,–\- ]+|[*†‡§¶]+|[a-z]|[ivx]+)[\])]?")
# The names that word processors give their built-in styles, whatever the language of their menus.
STYLES = {
    r"(?:toc|contents|index|tableof).*": Kind.CONTENTS,
    r"heading\d*": Kind.HEADING,
    r"title|subtitle|author|date": Kind.TITLE,
    r"(?:image|table|figure)?caption": Kind.CAPTION,
    r"horizontal(?:line|rule)": Kind.SCENE_BREAK,
}
FIELDS = {
    "TOC": Kind.CONTENTS,
    "INDEX": Kind.CONTENTS,
    "NOTEREF": Kind.NOTE_MARK,
    "PAGE": Kind.PAGE_NUMBER,
}


def field_kind(code: str) -> Kind:
    """What the result of one of Word's fields is."""
    return FIELDS.get("".join(code.split()[:1]).upper(), Kind.PROSE)


def styled(name: str) -> tuple[Kind, int] | None:
    """What a paragraph of a built-in style is, and its level.

    >>> styled("Heading 2")
    (<Kind.HEADING: 'heading'>, 2)
    """
    key = re.sub(r"_20_|[\s_]", "", name.lower())
    kind = next((kind for pattern, kind in STYLES.items() if re.fullmatch(pattern, key)), None)
    level = int(key[-1]) if kind == Kind.HEADING and key[-1].isdecimal() else 0
    return (kind, level) if kind else None


def superscript(before: str, raised: str, after: str = "") -> str | None:
    """Raised text as the sentence has it, or None if it only points to a note.

    >>> superscript("the 3", "rd"), superscript("M", "r"), superscript("Tom", "1")
    ('rd', 'r', None)
    """
    mark = raised.strip()
    base = found[0] if (found := re.search(r"[^\W_]*\Z", before[-20:])) else ""
    if base[-1:].isdecimal() and mark.lower() in words("superscripts", "ordinal_endings"):
        return raised
    if (base + mark).lower() in words("superscripts", "abbreviations"):
        return raised
    if mark.isdecimal() and after[:1] in ("/", "⁄"):
        return " " * base.isdecimal() + raised
    power = (base.isdecimal() and len(base) < 3) or base in words("superscripts", "units")
    if power and re.fullmatch(r"-?\d+", mark):
        return raised.translate(POWERS)
    return None if NOTE_MARK.fullmatch(mark) else raised


class Writer:
    """`line` is the line of the file at which the next text stands; a reader moves it on."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.line = 1
        self.spaced = False
        self._parts: list[str] = []
        self._first = self._last = 1
        self._raised: list[str] = []
        self._aside: list[str] = []
        self._aside_at = (Kind.HIDDEN, 1)

    @property
    def is_empty(self) -> bool:
        return not (self._parts or self._raised)

    def write(self, text: str, kind: Kind = Kind.PROSE, raised: bool = False) -> None:
        """Add to the open paragraph, or if `kind` is not prose, to what is left out of it."""
        if not text:
            return
        if kind not in FLOW:
            if not self._aside or kind != self._aside_at[0]:
                self._end_aside()
                self._aside_at = kind, self.line
            self._aside.append(text)
            return
        self._end_aside()
        if raised:
            self._raised.append(text)
        else:
            self._lower(text)
            self._add(text)

    def drop(self, text: str, kind: Kind) -> None:
        """Leave out a whole piece, such as a footnote."""
        if text.strip():
            self.blocks.append(Block(text.strip(), self.line, kind))

    def end(self, kind: Kind = Kind.PROSE, level: int = 0) -> None:
        """Close the open paragraph."""
        self._lower("")
        self._end_aside()
        text, self._parts = "".join(self._parts).rstrip(), []
        if (kind == Kind.DROP_CAP and len(text.split()) > 1) or (
            kind == Kind.SCENE_BREAK and any(map(str.isalnum, text))
        ):
            kind = Kind.PROSE
        if text or kind == Kind.SCENE_BREAK:
            line = self._first if text else self.line
            self.blocks.append(Block(text, line, kind, level, spaced=self.spaced))
            self.spaced = False

    def end_line(self, kind: Kind = Kind.PROSE, level: int = 0) -> None:
        """Close a paragraph of a format that has no lines, where each paragraph counts as one."""
        empty = self.is_empty
        self.end(kind, level)
        self.spaced = empty
        self.line += 1

    def _add(self, text: str) -> None:
        if not self._parts:
            start = len(text) - len(text.lstrip())
            self._first = self._last = self.line + text.count("\n", 0, start)
            text = text[start:]
        elif self.line > self._last and (space := re.search(r"\s", text)):
            # Lines that markup took up are made good between words.
            at = space.start()
            text = text[:at] + "\n" * (self.line - self._last) + text[at:]
        if text:
            self._parts.append(text)
            self._last += text.count("\n")

    def _lower(self, after: str) -> None:
        if self._raised:
            raised, self._raised = "".join(self._raised), []
            kept = superscript("".join(self._parts[-20:]), raised, after)
            if kept is None:
                self.drop(raised, Kind.NOTE_MARK)
            self._add(" " * (raised != raised.strip()) if kept is None else kept)

    def _end_aside(self) -> None:
        if self._aside:
            text, self._aside = "".join(self._aside).strip(), []
            kind, line = self._aside_at
            self.blocks += [Block(text, line, kind)] if text else []
