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
        query = "SELECT gender, senses, classes FROM word WHERE lemma = ? AND pos = ?"
        return self._rows.one(query, lemma, pos)

    def shared(self, noun: str) -> set[int]:
        row = self._entry(noun, "n")
        return set(map(int, row[1].split())) if row else set()

    def verb_classes(self, lemma: str) -> tuple[str, ...]:
        row = self._entry(lemma, "v")
        return tuple(row[2].split()) if row else ()

    def _aligned(self, lemma: str, pos: str) -> list[Sense]:
        """Its concepts, and one of its own for whatever else it may mean."""
        if not (row := self._entry(lemma, pos)):
            return []
        frames = tuple(FRAMES.values()) * (pos == "v")
        concepts = (*(SHARED + int(number) for number in row[1].split()), self._concept(lemma))
        return [Sense(concept, 0, False, frames, (), row[0]) for concept in concepts]

    def _senses(self, lemma: str, pos: str) -> tuple[Sense, ...]:
        """What is listed comes first, and then what its parts make plain."""
        own = super()._senses(lemma, pos)
        if (lemma, pos) in self._listed or own[1:]:
            return own
        if found := self._aligned(lemma, pos):
            return tuple(replace(s, gender=own[0].gender) if own else s for s in found)
        heads = self._heads_of(lemma, lambda *w: self._listed.get(w) or self._aligned(*w))
        head = next(heads, None) if pos == "n" and not own else None
        if head is None:
            return own
        concepts = self._concept(lemma, f"@{head.synset}"), self._concept(lemma)
        return tuple(replace(head, synset=concept, count=0) for concept in concepts)

    def _synset(self, number: int) -> Synset:
        if number < SHARED:
            return super()._synset(number)
        shared = self._hierarchy.synset(number - SHARED)
        links = [f"{link[0]}{SHARED + int(link[1:])}" for link in shared.links if link[0] in "@&"]
        word = self._rows.one("SELECT lemma, pos FROM listed WHERE synset = ?", number - SHARED)
        links += [f"@{sense.synset}" for sense in self._listed.get(word, [])[:1]]
        return replace(shared, links=tuple(links))
