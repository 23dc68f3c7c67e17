"""Saved sessions: the told texts and the reader's corrections, and nothing that the parser made."""

from __future__ import annotations

import json
import re
from dataclasses import asdict
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, ValidationError

from discourse.model import Choices
from qa.state import State, Telling
from qa.storage.files import read_file, refuse_to_replace, write_atomically
from stories.assembly import told_story
from stories.story import Chapter, Dropped, Kind, Story
from understanding.errors import StoryproofError
from understanding.languages.language import language_codes

FORMAT = "storyproof-session"
VERSION = 4
# The only one that there was before version 3.
FIRST_LANGUAGE = "en"
INVISIBLE = re.compile("[\x7f-\xa0\u2028\u2029\ufeff]")


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class SavedChapter(_Part):
    number: NonNegativeInt
    title: str
    offset: NonNegativeInt


class SavedDropped(_Part):
    kind: Kind = Field(strict=False)
    text: str
    line: NonNegativeInt
    page: NonNegativeInt | None = None


class SavedText(_Part):
    """`source` names the file that the text came from; its lines are then that file's lines.

    The rest is what that file said of its text, with offsets into this text alone. Version 1 did
    not keep it, and told text shows its own. `foreign` is the language of a text that is not read.
    """

    text: str
    source: str | None = None
    foreign: str = ""
    chapters: list[SavedChapter] = []
    scenes: list[NonNegativeInt] = []
    pages: list[NonNegativeInt] = []
    dropped: list[SavedDropped] = []
    files: list[NonNegativeInt] = []


class SavedReference(_Part):
    """Offsets in the texts joined by one space: a phrase, and an earlier mention of it."""

    phrase: NonNegativeInt
    refers_to: NonNegativeInt


class SavedSpan(_Part):
    start: NonNegativeInt
    end: NonNegativeInt


class SavedSame(_Part):
    """Two mentions, in the same offsets, whose characters are one."""

    earlier: SavedSpan
    later: SavedSpan


class SavedScope(_Part):
    """The offset of a verb, and the order of its clause's arguments and negation."""

    verb: NonNegativeInt
    order: list[NonNegativeInt]


class Saved(_Part):
    format: Literal["storyproof-session"]
    version: Literal[1, 2, 3, 4]
    language: str = ""
    texts: list[SavedText]
    references: list[SavedReference] = []
    scopes: list[SavedScope] = []
    same: list[SavedSame] = []


def _saved(telling: Telling) -> SavedText:
    story = telling.story
    if telling.foreign:
        return SavedText(text=story.text, source=None, foreign=telling.foreign)
    if story.source is None:
        return SavedText(text=story.text, source=None)
    return SavedText(
        text=story.text,
        source=story.source,
        chapters=[SavedChapter(**asdict(chapter)) for chapter in story.chapters],
        scenes=list(story.scenes),
        pages=list(story.pages),
        dropped=[SavedDropped(**asdict(piece)) for piece in story.dropped],
        files=list(story.files),
    )


def _story(saved: SavedText) -> Story:
    if saved.source is None:
        return told_story(saved.text)
    return Story(
        saved.text,
        saved.source,
        tuple(Chapter(c.number, c.title, c.offset) for c in saved.chapters),
        tuple(saved.scenes),
        tuple(saved.pages),
        tuple(Dropped(d.kind, d.text, d.line, d.page) for d in saved.dropped),
        files=tuple(saved.files),
    )


def save(state: State, path: str | Path) -> None:
    saved = Saved(
        format="storyproof-session",
        version=4,
        language=state.language,
        texts=[_saved(telling) for telling in state.tellings],
        references=[
            SavedReference(phrase=at, refers_to=to) for at, to in state.choices.references.items()
        ],
        scopes=[
            SavedScope(verb=at, order=list(order)) for at, order in state.choices.scoping.items()
        ],
        same=[
            SavedSame(earlier=SavedSpan(start=a, end=b), later=SavedSpan(start=c, end=d))
            for (a, b), (c, d) in state.choices.same
        ],
    )
    refuse_to_replace(path, FORMAT, "a saved session")
    content = json.dumps(saved.model_dump(exclude_unset=True), indent=1, ensure_ascii=False)
    # An editor may rewrite what it takes for a line end or a mark, and so move every offset.
    write_atomically(path, INVISIBLE.sub(lambda found: json.dumps(found[0])[1:-1], content) + "\n")


def is_saved(data: bytes) -> bool:
    """Whether a file is a saved session, be it whole or damaged, in any encoding."""
    plain = data.replace(b"\0", b"") if b"\0" in data[:8] else data
    is_object = plain.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")
    return is_object and bool(re.search(rf'"format"\s*:\s*"{FORMAT}"'.encode(), plain))


def restore(path: str | Path, text: str | None = None) -> State:
    """`text` is the file's, if that has been read."""
    try:
        content = json.loads(read_file(path, verbatim=True) if text is None else text)
    except (ValueError, RecursionError) as error:
        raise StoryproofError(f"{path}: is not a saved session, or is damaged: {error}") from error
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise StoryproofError(f"{path}: is not a saved session")
    if isinstance(version := content.get("version"), int) and version > VERSION:
        raise StoryproofError(
            f"{path}: was saved by a newer Storyproof (format {version}); upgrade to open it"
        )
    try:
        saved = Saved.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        raise StoryproofError(
            f"{path}: is damaged: {'.'.join(map(str, first['loc']))}: {first['msg']}"
        ) from error
    language = saved.language or FIRST_LANGUAGE * any(not text.foreign for text in saved.texts)
    if language and language not in language_codes():
        raise StoryproofError(f"{path}: is in a language that I do not read: {language!r}")
    references = {item.phrase: item.refers_to for item in saved.references}
    same = tuple(
        ((s.earlier.start, s.earlier.end), (s.later.start, s.later.end)) for s in saved.same
    )
    choices = Choices(references, {item.verb: tuple(item.order) for item in saved.scopes}, same)
    tellings = tuple(Telling(_story(item), foreign=item.foreign) for item in saved.texts)
    return State(tellings, choices, language)
