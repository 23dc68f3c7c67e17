"""A file to the clean text of its story."""

from __future__ import annotations

import os
import sys
from pathlib import Path

from stories.assembly import assemble
from stories.decoding import characters, normalised
from stories.errors import UnreadableFile
from stories.folders import joined, story_files
from stories.formats.detection import read_document
from stories.limits import LARGEST_FILE
from stories.story import Story
from stories.words import Dictionary

EXAMPLES = Path(__file__).parent / "examples"


def bundled() -> dict[str, Path]:
    """The example stories, by name."""
    return {path.stem: path for path in sorted(EXAMPLES.glob("*.txt"))}


def locate(name: str | Path) -> Path:
    """A path, or failing that the bundled story of that name."""
    try:
        path = Path(name).expanduser()
        return path if path.exists() else bundled().get(str(name), path)
    except (OSError, RuntimeError, ValueError):
        return Path(name)


def read_bytes(name: str | Path) -> bytes:
    """The contents of a file, or of standard input for `-`."""
    try:
        if str(name) == "-":
            data = sys.stdin.buffer.read(LARGEST_FILE + 1)
        else:
            with locate(name).open("rb") as file:
                data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError as error:
        raise UnreadableFile(f"{name}: no such file") from error
    except IsADirectoryError as error:
        raise UnreadableFile(f"{name}: is a folder, not a file") from error
    except (OSError, ValueError) as error:
        raise UnreadableFile(
            f"{name}: cannot be read: {getattr(error, 'strerror', error)}"
        ) from error
    if len(data) > LARGEST_FILE:
        raise UnreadableFile(f"{name}: is larger than the limit of {LARGEST_FILE >> 20} MB")
    return data


def read_verbatim(name: str | Path) -> str:
    """A text file with every character as it was written, for data in which offsets count."""
    data = read_bytes(name)
    try:
        return characters(data)[0]
    except UnreadableFile as error:
        raise UnreadableFile(f"{name}: {error}") from error


def read_text(name: str | Path) -> str:
    """A text file in any usual encoding, such as a script."""
    return normalised(read_verbatim(name))


def load_story(name: str | Path, dictionary: Dictionary | None = None) -> Story:
    """A file, or a folder of them. `dictionary` helps to mend broken words."""
    if str(name) == "-" or not os.path.isdir(folder := locate(name)):
        return story_of(read_bytes(name), name, dictionary)
    if not (paths := story_files(folder)):
        raise UnreadableFile(f"{name}: is a folder with no story files")
    stories = [story_of(read_bytes(path), path, dictionary) for path in paths]
    try:
        return joined(str(name), stories)
    except UnreadableFile as error:
        raise UnreadableFile(f"{name}: {error}") from error


def story_of(data: bytes, name: str | Path, dictionary: Dictionary | None = None) -> Story:
    try:
        story = assemble(read_document(data, Path(name).suffix.lower()), str(name), dictionary)
        if not any(character.isalnum() for character in story.text):
            kinds = sorted({piece.kind.value for piece in story.dropped})
            raise UnreadableFile("is empty" + f" but for: {', '.join(kinds)}" * bool(kinds))
    except UnreadableFile as error:
        raise UnreadableFile(f"{name}: {error}") from error
    except MemoryError:
        raise UnreadableFile(f"{name}: is too large for the memory available") from None
    return story
