"""A file to the clean text of its story."""

from __future__ import annotations

import sys
from pathlib import Path

from stories.cleaning import Story, clean
from stories.decoding import decode
from stories.errors import UnreadableFile

LARGEST_FILE = 64 * 1024 * 1024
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
        raise UnreadableFile(f"{name}: cannot be read: {getattr(error, 'strerror', error)}") from error
    if len(data) > LARGEST_FILE:
        raise UnreadableFile(f"{name}: is larger than the limit of {LARGEST_FILE >> 20} MB")
    return data


def read_text(name: str | Path) -> str:
    """A text file in any usual encoding, such as a script."""
    data = read_bytes(name)
    try:
        return decode(data)
    except UnreadableFile as error:
        raise UnreadableFile(f"{name}: {error}") from error


def load_story(name: str | Path) -> Story:
    story = Story(clean(read_text(name)), str(name))
    if not any(character.isalnum() for character in story.text):
        raise UnreadableFile(f"{name}: is empty")
    return story
