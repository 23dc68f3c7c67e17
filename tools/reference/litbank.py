"""Reads LitBank's books: the text as it would be printed, its mentions and its quotations.

A book is three files. `.txt` has a sentence a line, with spaces between its tokens. `.coref` and
`.quotes` are tables that point at those tokens.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

CLOSING = re.compile(r"[.,;:!?)\]”]+|n['’]t|['’](?:s|d|m|ll|re|ve)", re.IGNORECASE)
OPENING = frozenset("([“‘")

Span = tuple[int, int]


@dataclass(frozen=True)
class Label:
    """Some characters of a book, and the entity that they mention or that speaks them. `type`
    is LitBank's, such as PER or LOC."""

    start: int
    end: int
    entity: str
    pronoun: bool = False
    type: str = ""

    def overlap(self, start: int, end: int) -> float:
        shared = min(self.end, end) - max(self.start, start)
        return max(shared, 0) / (max(self.end, end) - min(self.start, start))


@dataclass(frozen=True)
class Book:
    name: str
    text: str
    mentions: list[Label]
    quotations: list[Label]


def _printed(lines: list[str]) -> tuple[str, list[list[Span]]]:
    """The running text, and where each token of each line is in it."""
    text, glued, quoting = "", True, False
    spans: list[list[Span]] = []
    for line in lines:
        spans.append([])
        for token in line.split(" "):
            straight = token == '"'
            closes = bool(CLOSING.fullmatch(token)) or (straight and quoting)
            text += token if glued or closes else f" {token}"
            spans[-1].append((len(text) - len(token), len(text)))
            quoting ^= straight
            glued = token in OPENING or (straight and quoting)
    return text, spans


def _rows(path: Path, kind: str) -> list[list[str]]:
    rows = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
    return [row[1:] for row in rows if row[0] == kind]


def read_book(path: Path) -> Book:
    text, spans = _printed(path.read_text(encoding="utf-8").splitlines())

    def labels(suffix: str, kind: str, link: str) -> list[Label]:
        table = path.with_suffix(suffix)
        entities = {row[0]: row[1] for row in _rows(table, link)}
        found = []
        for row in _rows(table, kind):
            line, token, last_line, last_token = map(int, row[1:5])
            start, end = spans[line][token][0], spans[last_line][last_token][1]
            entity = entities.get(row[0], row[0])
            found.append(Label(start, end, entity, row[-1] == "PRON", row[-2]))
        return sorted(found, key=lambda label: (label.start, label.end))

    mentions, quotations = (".coref", "MENTION", "COREF"), (".quotes", "QUOTE", "ATTRIB")
    return Book(path.stem, text, labels(*mentions), labels(*quotations))


def read_books(folder: Path) -> list[Book]:
    return [read_book(path) for path in sorted(folder.glob("*.txt"))]
