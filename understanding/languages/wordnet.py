"""Read-only lookups in the WordNet file that `tools/build_wordnet.py` compiles."""

from __future__ import annotations

import sqlite3
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

CACHED_WORDS = 100_000


@dataclass(frozen=True, slots=True)
class Sense:
    """One meaning of a word, with how often it is used. `gender` is a noun's grammatical one."""

    synset: int
    count: int
    proper: bool
    frames: tuple[int, ...]
    derived: tuple[int, ...]
    gender: str = ""


@dataclass(frozen=True, slots=True)
class Synset:
    """A concept. `file` is the number of WordNet's lexicographer file."""

    file: int
    head: str
    links: tuple[str, ...]

    def linked(self, symbol: str) -> list[int]:
        """Hypernyms (@), antonyms (!), parts (%), similars (&), attributes (=), entailments (*)."""
        return [int(link[1:]) for link in self.links if link[0] == symbol]


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(int(number) for number in text.split(",") if number)


class Dictionary(ABC):
    """A language's content words, and the hierarchy of the concepts that they name."""

    def __init__(self) -> None:
        self.senses = lru_cache(CACHED_WORDS)(self._senses)
        self.irregular = lru_cache(CACHED_WORDS)(self._irregular)
        self.synset = cache(self._synset)
        self.ancestors = cache(self._ancestors)

    @abstractmethod
    def _senses(self, lemma: str, pos: str) -> tuple[Sense, ...]:
        """The senses of a lemma, commonest first. `pos` is n, v, a or r."""

    @abstractmethod
    def _synset(self, number: int) -> Synset: ...

    def words_starting(self, letter: str) -> list[str]:
        """The single words that begin with a letter, if it has enough to suggest spellings from."""
        return []

    def shared(self, noun: str) -> set[int]:
        """The concepts of WordNet that a noun of another language names."""
        return set()

    def verb_classes(self, lemma: str) -> tuple[str, ...]:
        """Those that a verb has by its concepts, though no class lists it."""
        return ()

    def _irregular(self, form: str, pos: str) -> tuple[str, ...]:
        """The lemmas of an irregularly spelt form that the morphology does not list."""
        return ()

    def _ancestors(self, number: int) -> dict[int, int]:
        """A synset and all that subsume it, each with its distance."""
        found = {number: 0}
        level = [number]
        while level:
            distance = found[level[0]] + 1
            level = [up for low in level for up in self.synset(low).linked("@") if up not in found]
            found.update(dict.fromkeys(level, distance))
        return found


class Rows:
    """A bundled SQLite file, opened when it is first read."""

    def __init__(self, path: Path) -> None:
        self._path = path

    @cached_property
    def database(self) -> sqlite3.Connection:
        address = self._path.as_uri() + "?mode=ro&immutable=1"
        return sqlite3.connect(address, uri=True, check_same_thread=False)

    def one(self, query: str, *values: object) -> Any:
        try:
            return self.database.execute(query, values).fetchone()
        except UnicodeEncodeError:  # a lone surrogate is in no dictionary
            return None


class WordNet(Dictionary):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self._rows = Rows(path)

    def _senses(self, lemma: str, pos: str) -> tuple[Sense, ...]:
        row = self._rows.one("SELECT senses FROM word WHERE lemma = ? AND pos = ?", lemma, pos)
        found = []
        for text in row[0].split() if row else ():
            number, count, flags, frames, derived = (text + "::::").split(":")[:5]
            found.append(
                Sense(
                    int(number), int(count or 0), flags == "P", _numbers(frames), _numbers(derived)
                )
            )
        return tuple(found)

    def _synset(self, number: int) -> Synset:
        file, head, links = self._rows.one(
            "SELECT file, head, links FROM synset WHERE id = ?", number
        )
        return Synset(file, head, tuple(links.split()))

    def _irregular(self, form: str, pos: str) -> tuple[str, ...]:
        row = self._rows.one("SELECT lemmas FROM irregular WHERE form = ? AND pos = ?", form, pos)
        return tuple(row[0].split()) if row else ()

    def words_starting(self, letter: str) -> list[str]:
        query = (
            "SELECT DISTINCT lemma FROM word"
            " WHERE lemma >= ? AND lemma < ? AND instr(lemma, ' ') = 0"
        )
        found = self._rows.database.execute(query, (letter, chr(ord(letter) + 1)))
        return [row[0] for row in found]
