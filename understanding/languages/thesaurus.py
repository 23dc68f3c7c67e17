"""A dictionary written as a data file, `lexicon.toml`, for a language that has no WordNet here.

`[kinds.NOUN]` lists the kinds of a noun under their grammatical gender, and `proper` the names of
its instances. A noun that is listed twice has two senses. A word that is not listed may still be
made of those that are: by a rule of `derivations`, as a compound, or as a verb with a prefix.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from understanding.languages.wordnet import Dictionary, Sense, Synset

# How often a word is taken to be used in its first sense, in a later one, and in one that is made.
FIRST_SENSE, LATER_SENSE, MADE_SENSE = 20, 5, 4
# WordNet's numbers for a sentence frame of each kind, and for its file of verbs of state.
FRAMES = {"intransitive": 1, "transitive": 8}
STATES = 42
SHORTEST_PART = 3


class Thesaurus(Dictionary):
    def __init__(self, data: Mapping[str, Any]) -> None:
        super().__init__()
        self._data = data
        self._listed: dict[tuple[str, str], list[Sense]] = {}
        self._heads: list[str] = []
        self._links: list[list[str]] = []
        self._files: dict[int, int] = {}
        self._read_nouns()
        self._read_others()

    def words(self) -> list[tuple[str, str]]:
        """Each that is listed, with its class."""
        return list(self._listed)

    def _concept(self, head: str, *links: str) -> int:
        self._heads.append(head)
        self._links.append(list(links))
        return len(self._heads) - 1

    def _list(self, word: str, pos: str, frames: tuple[int, ...] = (), kind: str = "") -> int:
        """Add a sense. A first sense is shared with the word's synonyms."""
        senses = self._listed.setdefault((word, pos), [])
        alike = (group.split() for group in self._data["synonyms"].get(pos, ()) if word in group)
        others = (self._listed.get((other, pos)) for g in alike if word in g for other in g)
        shared = None if senses else next(filter(None, others), None)
        synset = shared[0].synset if shared else self._concept(word)
        count, proper = LATER_SENSE if senses else FIRST_SENSE, kind == "proper"
        senses.append(Sense(synset, count, proper, frames, (), "" if proper else kind))
        return synset

    def _first(self, word: str, pos: str = "n") -> int:
        return self._listed[word.replace("_", " "), pos][0].synset

    def _read_nouns(self) -> None:
        below = [
            (self._list(word.replace("_", " "), "n", kind=gender), kind)
            for kind, genders in self._data["kinds"].items()
            for gender, words in genders.items()
            for word in words.split()
        ]
        for synset, kind in below:
            if kind and synset != self._first(kind):
                self._links[synset].append(f"@{self._first(kind)}")
        for whole, parts in self._data["parts"].items():
            self._links[self._first(whole)] += [f"%{self._first(part)}" for part in parts.split()]
        for file, nouns in self._data["files"].items():
            self._files |= {self._first(noun): int(file) for noun in nouns.split()}

    def _read_others(self) -> None:
        verbs: dict[str, set[str]] = {}
        for kind, words in self._data["verbs"].items():
            for word in words.split():
                verbs.setdefault(word, set()).add(kind)
        for word, kinds in verbs.items():
            synset = self._list(word, "v", tuple(n for k, n in FRAMES.items() if k in kinds))
            self._files |= {synset: STATES} if "stative" in kinds else {}
        for pos in "ar":
            for word in dict.fromkeys(self._data["words"][pos].split()):
                self._list(word, pos)

    def _synset(self, number: int) -> Synset:
        links = tuple(self._links[number])
        above = (self.synset(int(link[1:])).file for link in links if link[0] == "@")
        return Synset(self._files.get(number) or next(above, 0), self._heads[number], links)

    def _senses(self, lemma: str, pos: str) -> tuple[Sense, ...]:
        return tuple(self._listed.get((lemma, pos)) or self._made(lemma, pos))

    def _made(self, lemma: str, pos: str) -> list[Sense]:
        """It usually means what its parts do. A second sense stands for the times that it does
        not, so that what follows from its parts is only presumed."""
        base, gender, transparent = next(self._bases(lemma, pos), (None, "", False))
        if base is None:
            return []
        frames = tuple(FRAMES.values()) if pos == "v" else ()
        opaque = Sense(self._concept(lemma), 1, False, frames, (), gender)
        if not transparent:
            return [opaque]
        concept = self._concept(lemma, f"@{base.synset}")
        return [Sense(concept, MADE_SENSE, False, frames, (), gender), opaque]

    def _bases(self, lemma: str, pos: str) -> Iterator[tuple[Sense, str, bool]]:
        """What a word is made from, its gender, and whether it is a kind of that."""
        for rule in (rule for rule in self._data["derivations"] if rule["class"] == pos):
            for pattern, replacement in rule["bases"]:
                base, changed = re.subn(pattern, replacement, lemma, count=1)
                for sense in self._listed.get((base, rule.get("from", pos)), ()) if changed else ():
                    above = self.ancestors(sense.synset)
                    if "under" not in rule or self._first(rule["under"]) in above:
                        yield sense, rule.get("gender", sense.gender), rule.get("kind", False)
        if pos == "n":
            heads = self._heads_of(lemma, lambda *word: self._listed.get(word, []))
            yield from ((head, head.gender, True) for head in heads)

    def _heads_of(self, noun: str, senses: Callable[[str, str], list[Sense]]) -> Iterator[Sense]:
        """The last part of each way to make a compound of words that have `senses`."""
        links = self._data["compounds"]["links"]
        for at in range(SHORTEST_PART, len(noun) - SHORTEST_PART + 1) if links else ():
            heads = [sense for sense in senses(noun[at:], "n") if not sense.proper]
            first = (re.sub(f"{a}$", b, noun[:at], count=1) for a, b in links if heads)
            if any(senses(word, kind) for word in first for kind in "nvar"):
                yield heads[0]
