"""Keeps what was made of a file, so that loading it again is quick.

An entry is keyed by the text with its chapters and pages, the user's lexicon and the program
itself, and carries a checksum. Whatever goes wrong with one, the file is simply read again.
"""

from __future__ import annotations

import contextlib
import hashlib
import io
import os
import pickle
import sys
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.metadata import version
from operator import attrgetter
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from qa.narrative import Narrative
from qa.storage.files import write_atomically
from reasoning.prover.solver import Solver
from stories.story import Story
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon
from understanding.memory import seldom_collecting

LAYERS = ("understanding", "discourse", "reasoning")
OTHER_CLASSES = {
    ("qa.narrative", "Narrative"),
    ("qa.narrative", "ToldSentence"),
    ("stories.story", "Chapter"),
    ("collections", "Counter"),
    ("fractions", "Fraction"),
}
MOST_ENTRIES = 20
DIGEST = 32


def _folder() -> Path | None:
    """`STORYPROOF_CACHE` names another folder; set to nothing, it turns the cache off."""
    named = os.environ.get("STORYPROOF_CACHE")
    return user_cache_path("storyproof") if named is None else Path(named) if named else None


@cache
def _program() -> bytes:
    root = Path(__file__).parents[2]
    digest = hashlib.sha256(
        f"{sys.version} {version('ctranslate2')} {version('z3-solver')}".encode()
    )
    for path in sorted(
        p for layer in (*LAYERS, "qa", "stories") for p in (root / layer).rglob("*.*")
    ):
        if path.suffix in (".py", ".toml", ".lfg", ".sqlite", ".npz"):
            digest.update(path.read_bytes())
    return digest.digest()


@cache
def _arguments(kind: type) -> Callable[[object], tuple[object, ...]] | None:
    """What rebuilds a frozen dataclass. Its own way to be pickled takes several times as long."""
    if kind in (Language, Lexicon, Solver):
        return lambda _: ()
    if not (is_dataclass(kind) and vars(kind).get("__setattr__")):
        return None
    names = [field.name for field in fields(kind)]
    plain = len(names) > 1 and all(field.init for field in fields(kind))
    return attrgetter(*names) if plain else None


class _Writer(pickle.Pickler):
    def reducer_override(self, obj: object) -> Any:
        kind: Any = type(obj)
        arguments = _arguments(kind)
        return (kind, arguments(obj)) if arguments else NotImplemented


class _Reader(pickle.Unpickler):
    """Builds objects of this program's own classes, and calls nothing else."""

    def __init__(self, data: bytes, lexicon: Lexicon) -> None:
        super().__init__(io.BytesIO(data))
        self._shared: dict[type, object] = {Lexicon: lexicon, Language: lexicon.language}

    def find_class(self, module: str, name: str) -> Any:
        if (
            module.partition(".")[0] in LAYERS or (module, name) in OTHER_CLASSES
        ) and "." not in name:
            found = super().find_class(module, name)
            if isinstance(found, type) and found.__module__ == module:
                return (lambda: self._shared[found]) if found in self._shared else found
        raise pickle.UnpicklingError(f"{module}.{name} has no place in a cache entry")


class Entry:
    """The cache's place for one story, read into an empty session."""

    def __init__(self, story: Story, lexicon: Lexicon, model: str | None) -> None:
        self._lexicon = lexicon
        self._path: Path | None = None
        with contextlib.suppress(Exception):
            places = repr((story.chapters, story.pages))
            words = lexicon.added.model_dump_json()
            key = "\0".join((lexicon.language.code, words, places, story.text))
            # Another model may change under the same name, so only the bundled one is cached.
            if model is None and (folder := _folder()):
                self._path = (
                    folder / f"{hashlib.sha256(_program() + key.encode()).hexdigest()}.story"
                )

    def get(self) -> Narrative | None:
        with contextlib.suppress(Exception), seldom_collecting():
            data = self._path.read_bytes() if self._path else b""
            if hashlib.sha256(data[DIGEST:]).digest() == data[:DIGEST]:
                narrative = _Reader(data[DIGEST:], self._lexicon).load()
                return narrative if isinstance(narrative, Narrative) else None
        return None

    def put(self, narrative: Narrative) -> None:
        if self._path is None:
            return
        with contextlib.suppress(Exception), seldom_collecting():
            buffer = io.BytesIO()
            _Writer(buffer, pickle.HIGHEST_PROTOCOL).dump(narrative)
            self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_atomically(
                self._path, hashlib.sha256(buffer.getvalue()).digest() + buffer.getvalue()
            )
            entries = sorted(
                self._path.parent.glob("*.story"), key=lambda path: path.stat().st_mtime
            )
            for old in entries[:-MOST_ENTRIES]:
                old.unlink()
