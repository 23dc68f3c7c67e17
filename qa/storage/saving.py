"""Saved sessions: the told texts and the reader's corrections, and nothing that the parser made."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, NonNegativeInt, ValidationError

from discourse.model import Choices
from qa.state import State, Telling
from qa.storage.files import read_file, refuse_to_replace, write_atomically
from stories.cleaning import Story
from understanding.errors import StoryproofError

FORMAT = "storyproof-session"
VERSION = 1


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class SavedText(_Part):
    """`source` names the file that the text came from; its lines are then that file's lines."""

    text: str
    source: str | None = None


class SavedReference(_Part):
    """Offsets in the texts joined by one space: a phrase, and an earlier mention of it."""

    phrase: NonNegativeInt
    refers_to: NonNegativeInt


class SavedScope(_Part):
    """The offset of a verb, and the order of its clause's arguments and negation."""

    verb: NonNegativeInt
    order: list[NonNegativeInt]


class Saved(_Part):
    format: Literal["storyproof-session"]
    version: Literal[1]
    texts: list[SavedText]
    references: list[SavedReference] = []
    scopes: list[SavedScope] = []


def save(state: State, path: str | Path) -> None:
    saved = Saved(
        format="storyproof-session",
        version=1,
        texts=[SavedText(text=t.story.text, source=t.story.source) for t in state.tellings],
        references=[
            SavedReference(phrase=at, refers_to=to) for at, to in state.choices.references.items()
        ],
        scopes=[
            SavedScope(verb=at, order=list(order)) for at, order in state.choices.scoping.items()
        ],
    )
    refuse_to_replace(path, FORMAT, "a saved session")
    write_atomically(path, json.dumps(saved.model_dump(), indent=1, ensure_ascii=False) + "\n")


def restore(path: str | Path) -> State:
    try:
        content = json.loads(read_file(path))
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
    references = {item.phrase: item.refers_to for item in saved.references}
    choices = Choices(references, {item.verb: tuple(item.order) for item in saved.scopes})
    return State(tuple(Telling(Story(item.text, item.source)) for item in saved.texts), choices)
