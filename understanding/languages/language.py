"""A language as a value: its parameters, grammar, lexicon and axioms, read from its folder."""

from __future__ import annotations

import tomllib
from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from understanding.languages.aligned import Aligned
from understanding.languages.thesaurus import Thesaurus
from understanding.languages.wordnet import Dictionary, WordNet

FOLDERS = Path(__file__).parent
SHARED = FOLDERS / "shared"
# The language whose concepts the others share.
HIERARCHY_LANGUAGE = "en"
HIERARCHY = FOLDERS / HIERARCHY_LANGUAGE / "wordnet.sqlite"


def split(text: str) -> list[str]:
    """The words of a list in a data file, where `_` joins the parts of one entry.

    >>> split("go pick_up")
    ['go', 'pick up']
    """
    return [word.replace("_", " ") for word in text.split()]


class Section(dict[str, Any]):
    """A table of a data file. What a language leaves out reads as empty."""

    def __missing__(self, key: str) -> Section:
        return Section()


def _merged(shared: Any, own: Any) -> Any:
    """A language adds to the shared tables and lists, and overrules any other value."""
    if isinstance(own, dict):
        both = Section(shared or {})
        both.update({key: _merged(both.get(key), value) for key, value in own.items()})
        return both
    if isinstance(shared, str):
        return f"{shared} {own}"
    return shared + own if isinstance(shared, list) else own


class Language:
    """Whatever needs to know a word is handed one of these. Each file is read once.

    >>> "red" in load_language("en").words("nouns", "adjectives", "color")
    True
    """

    def __init__(self, code: str) -> None:
        self.code = code
        self.folder = FOLDERS / code
        self.table = cache(self._table)
        self.words = cache(self._words)
        self.classes = cache(self._classes)
        self.gathered = cache(self._gathered)

    def __reduce__(self) -> tuple[Callable[[str], Language], tuple[str]]:
        return load_language, (self.code,)

    @cached_property
    def wordnet(self) -> Dictionary:
        """Its content words, and the concepts that they name."""
        if (compiled := self.folder / "wordnet.sqlite").exists():
            return WordNet(compiled)
        words, verbs = self.table("lexicon"), self.table("verbs")["classes"].values()
        classed = " ".join(entry.get("verbs", "") for entry in verbs)
        data = Section(words, verbs={"classed": classed, **words["verbs"]})
        if (aligned := self.folder / "lemmas.sqlite").exists():
            return Aligned(data, aligned, WordNet(HIERARCHY))
        return Thesaurus(data)

    def has(self, parameter: str) -> bool:
        """Whether a parameter of the core grammar is on."""
        return bool(self.table("parameters")[parameter])

    def means(self, word: str, concept: str) -> bool:
        """Whether a word is one of those for a concept of `[concepts]` in `words.toml`."""
        return word in self.words("words", "concepts", concept)

    def word_for(self, concept: str) -> str:
        """The first of the words for such a concept."""
        return split(self.table("words")["concepts"][concept])[0]

    def _table(self, name: str) -> Section:
        """The contents of one TOML file, on top of the shared one of that name."""
        found = Section()
        for file in (SHARED / f"{name}.toml", self.folder / f"{name}.toml"):
            if file.exists():
                found = _merged(found, tomllib.loads(file.read_text(encoding="utf-8")))
        return found

    def _words(self, name: str, *path: str) -> frozenset[str]:
        """The word list at `path` in a data file."""
        entry: Any = self.table(name)
        for key in path:
            entry = entry[key]
        return frozenset(split(entry or ""))

    def _classes(self, name: str, section: str) -> dict[str, str]:
        """For a section of `class = "word word"` lines, the first class of each word."""
        found: dict[str, str] = {}
        for label, members in self.table(name)[section].items():
            for word in split(members):
                found.setdefault(word, label)
        return found

    def _gathered(self, section: str) -> dict[str, Any]:
        """The sections of this name in all of its files, as one."""
        files = sorted(self.folder.glob("*.toml"))
        return {k: v for file in files for k, v in self.table(file.stem)[section].items()}


@cache
def language_codes() -> tuple[str, ...]:
    """The languages that have a folder."""
    return tuple(sorted(file.parent.name for file in FOLDERS.glob("*/grammar.lfg")))


@cache
def load_language(code: str) -> Language:
    """The language with this ISO 639-1 code. Sessions share it, and with it its caches."""
    return Language(code)
