"""Writing files so that a failure never leaves half of one."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

from stories.errors import UnreadableFile
from stories.loader import read_text, read_verbatim
from understanding.errors import StoryproofError

WRITABLE = 0o222


def write_atomically(name: str | Path, content: str | memoryview) -> None:
    """Write beside the target, then put the finished file in its place."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    try:
        path = Path(name).expanduser().resolve()
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device; a folder fails here
            return
        if path.exists() and not (path.stat().st_mode & WRITABLE and os.access(path, os.W_OK)):
            raise StoryproofError(f"{name}: is read-only; choose another name")
        draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError, RuntimeError) as error:
        raise StoryproofError(
            f"{name}: cannot be written: {getattr(error, 'strerror', error)}"
        ) from error


def refuse_to_replace(name: str | Path, mark: str, kind: str) -> None:
    """Stop before overwriting a file that is not of the kind being written, such as the story."""
    try:
        path = Path(name).expanduser()
        if not path.is_file():
            return
        with path.open("rb") as file:
            head = file.read(400)
    except (OSError, ValueError, RuntimeError):
        return
    if head and mark.encode() not in head:
        raise StoryproofError(f"{name}: exists and is not {kind}; choose another name")


def read_file(path: str | Path, verbatim: bool = False) -> str:
    """`verbatim` leaves line ends and accents as they are."""
    try:
        return read_verbatim(path) if verbatim else read_text(path)
    except UnreadableFile as error:
        raise StoryproofError(str(error)) from error
