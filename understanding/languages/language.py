"""A language as a value: its grammar, lexicon, word lists and axioms, read from its folder."""

from __future__ import annotations

import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from understanding.languages.wordnet import WordNet


def split(text: str) -> list[str]:
    """The words of a list in a data file, where `_` joins the parts of one entry.

    >>> split("go pick_up")
    ['go', 'pick up']
    """
    return [word.replace("_", " ") for word in text.split()]


class Language:
    """Whatever needs to know a word is handed one of these. Each file is read once.

    >>> "red" in load_language("en").words("nouns", "adjectives", "color")
    True
    """

    def __init__(self, code: str) -> None:
        self.code = code
        self.folder = Path(__file__).parent / code
        self.wordnet = WordNet(self.folder / "wordnet.sqlite")
        self.table = cache(self._table)
        self.words = cache(self._words)
        self.classes = cache(self._classes)

    def __reduce__(self) -> tuple[Callable[[str], Language], tuple[str]]:
        return load_language, (self.code,)

    def _table(self, name: str) -> dict[str, Any]:
        """The contents of one TOML file."""
        return tomllib.loads((self.folder / f"{name}.toml").read_text(encoding="utf-8"))

    def _words(self, name: str, *path: str) -> frozenset[str]:
        """The word list at `path` in a data file."""
        entry: Any = self.table(name)
        for key in path:
            entry = entry[key]
        return frozenset(split(entry))

    def _classes(self, name: str, section: str) -> dict[str, str]:
        """For a section of `class = "word word"` lines, the first class of each word."""
        found: dict[str, str] = {}
        for label, members in self.table(name)[section].items():
            for word in split(members):
                found.setdefault(word, label)
        return found


@cache
def load_language(code: str) -> Language:
    """The language with this ISO 639-1 code. Sessions share it, and with it its caches."""
    return Language(code)
