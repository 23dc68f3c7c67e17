"""A thesaurus with the lemmas that `tools/build_dictionaries.py` has aligned with WordNet.

Such a lemma names WordNet's concepts, and through them falls under the thesaurus's own kinds. Its
senses are unranked and incomplete, so whatever follows from one is only presumed.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from understanding.languages.thesaurus import FRAMES, Thesaurus
from understanding.languages.wordnet import Dictionary, Rows, Sense, Synset

# WordNet's concepts are numbered from here, above any of the thesaurus's own.
SHARED = 10_000_000


class Aligned(Thesaurus):
    def __init__(self, data: Mapping[str, Any], path: Path, hierarchy: Dictionary) -> None:
        self._rows, self._hierarchy = Rows(path), hierarchy
        super().__init__(data)

    def _entry(self, lemma: str, pos: str) -> Any:
        query = "SELECT gender, senses FROM word WHERE lemma = ? AND pos = ?"
        return self._rows.one(query, lemma, pos)

    def _senses(self, lemma: str, pos: str) -> tuple[Sense, ...]:
        """What is listed comes first, and then what its parts make plain."""
        own = super()._senses(lemma, pos)
        if (lemma, pos) in self._listed or own[1:] or not (row := self._entry(lemma, pos)):
            return own
        frames, gender = tuple(FRAMES.values()) * (pos == "v"), own[0].gender if own else row[0]
        found = [Sense(SHARED + int(n), 0, False, frames, (), gender) for n in row[1].split()]
        return *found, replace(found[0], synset=self._concept(lemma))

    def _synset(self, number: int) -> Synset:
        if number < SHARED:
            return super()._synset(number)
        shared = self._hierarchy.synset(number - SHARED)
        links = [f"{link[0]}{SHARED + int(link[1:])}" for link in shared.links if link[0] in "@&"]
        word = self._rows.one("SELECT lemma, pos FROM listed WHERE synset = ?", number - SHARED)
        links += [f"@{sense.synset}" for sense in self._listed.get(word, [])[:1]]
        return replace(shared, links=tuple(links))
