"""Keeps what was made of a file, so that loading it again is quick.

Each chapter's parses are kept under its own text. The narrative is kept as it stands before the
chapter that is being worked on, under all the text up to there. Each key covers the user's lexicon
and the program itself, and each entry has a checksum. Whatever goes wrong, the text is read again.
"""

from __future__ import annotations

import contextlib
import hashlib
import io
import os
import pickle
import sys
from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.metadata import version
from operator import attrgetter
from pathlib import Path
from typing import Any, BinaryIO

from platformdirs import user_cache_path

from qa.narrative import Narrative, by_chapter
from qa.storage.files import write_atomically
from reasoning.prover.solver import Solver
from stories.story import Story
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon
from understanding.readings import Parse
from understanding.tokenization.sentences import Sentence

LAYERS = ("understanding", "discourse", "reasoning")
OTHER_CLASSES = {
    ("qa.narrative", "Narrative"),
    ("qa.narrative", "ToldSentence"),
    ("stories.story", "Chapter"),
    ("collections", "Counter"),
    ("collections", "deque"),
    ("fractions", "Fraction"),
}
STORY, CHAPTER = ".story", ".chapter"
MOST_ENTRIES = {STORY: 20, CHAPTER: 2000}
# A last chapter that is this much of the text is too dear to read again at every load.
LARGE_SHARE = 0.1
DIGEST = 32


def folder() -> Path | None:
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
        if path.is_file() and path.suffix != ".pyc":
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

    def __init__(self, file: BinaryIO, lexicon: Lexicon) -> None:
        super().__init__(file)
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
    """The cache's place for one story, read into an empty session. It is an `Archive`."""

    def __init__(self, home: Path, story: Story, lexicon: Lexicon) -> None:
        self._home, self._lexicon = home, lexicon
        self.parts, self.done = by_chapter(lexicon.language, story), 0
        key = _digest(_program(), lexicon.language.code, lexicon.added.model_dump_json())
        self._chapters = [_digest(key, *_layout(story, part)) for part in self.parts]
        # For each part, the key of all the text up to its end.
        self._prefixes: list[bytes] = []
        for part, own in zip(self.parts, self._chapters, strict=True):
            chapter = story.chapter(part[0].start)
            places = [(story.line(s.start), story.page(s.start)) for s in part]
            key = _digest(key, own, part[0].start, chapter and chapter.number, places)
            self._prefixes.append(key)
        self.stops = self._checkpoints(len(story.text))

    def _checkpoints(self, length: int) -> set[int]:
        """After how many parts to keep the narrative: before the one that was edited, or else
        before the last."""
        count = len(self.parts)
        new = [at for at, key in enumerate(self._chapters) if not self._has(key, CHAPTER)]
        edited = new[0] if new and new[0] else count - 1
        large = count and length - self.parts[-1][0].start >= LARGE_SHARE * length
        return {edited, *([count] if large else [])}

    def resumed(self) -> Narrative | None:
        """The narrative that has read the most of this text."""
        for done in range(len(self.parts), 0, -1):
            if isinstance(found := self._get(self._prefixes[done - 1], STORY), Narrative):
                self.done = done
                return found
        return None

    def parses(self, at: int) -> Sequence[Parse | None] | None:
        with contextlib.suppress(Exception):
            start, kept = self._get(self._chapters[at], CHAPTER)
            return [one and one.shifted(self.parts[at][0].start - start) for one in kept]
        return None

    def keep(self, at: int, parses: Sequence[Parse | None], narrative: Narrative) -> None:
        if len(self.parts) > 1 and any(parses) and not self._has(self._chapters[at], CHAPTER):
            self._put(self._chapters[at], CHAPTER, (self.parts[at][0].start, parses))
        if at + 1 in self.stops:
            self._put(self._prefixes[at], STORY, narrative)
            with contextlib.suppress(OSError):
                self._prune()

    def _path(self, key: bytes, kind: str) -> Path:
        return self._home / f"{key.hex()}{kind}"

    def _has(self, key: bytes, kind: str) -> bool:
        return os.path.exists(self._path(key, kind))

    def _get(self, key: bytes, kind: str) -> Any:
        with contextlib.suppress(Exception):
            with self._path(key, kind).open("rb") as file:
                if file.read(DIGEST) == hashlib.file_digest(file, "sha256").digest():
                    file.seek(DIGEST)
                    return _Reader(file, self._lexicon).load()
            self._path(key, kind).unlink()
        return None

    def _put(self, key: bytes, kind: str, value: object) -> None:
        with contextlib.suppress(Exception):
            buffer = io.BytesIO()
            buffer.seek(DIGEST)
            _Writer(buffer, pickle.HIGHEST_PROTOCOL).dump(value)
            self._home.mkdir(mode=0o700, parents=True, exist_ok=True)
            data = buffer.getbuffer()
            data[:DIGEST] = hashlib.sha256(data[DIGEST:]).digest()
            write_atomically(self._path(key, kind), data)

    def _prune(self) -> None:
        for kind, most in MOST_ENTRIES.items():
            for old in sorted(self._home.glob(f"*{kind}"), key=os.path.getmtime)[:-most]:
                old.unlink()


def _digest(*terms: object) -> bytes:
    return hashlib.sha256(ascii(terms).encode()).digest()


def _layout(story: Story, part: Sequence[Sentence]) -> tuple[object, ...]:
    """A chapter's text, and how it is cut, which the rest of the book can bear on."""
    first = part[0].start
    cuts = [
        (s.start - first, s.opens_paragraph, s.resumes, [(r.quoted, len(r.tokens)) for r in s.runs])
        for s in part
    ]
    return story.text[first : part[-1].end], cuts, first == 0  # there, no head looks like one
