"""Whether two places are apart, so that nothing is in both."""

from __future__ import annotations

from functools import lru_cache

from discourse.drs.entities import Entity
from reasoning.attributes.facts import Facts
from understanding.concepts import BE
from understanding.languages.language import Language
from understanding.languages.wordnet import CACHED_WORDS
from understanding.lexicon.nouns import concept, sense_features


@lru_cache(CACHED_WORDS)
def _places(language: Language, name: str) -> frozenset[int]:
    """The real places that have this name."""
    senses = language.wordnet.senses(name.lower(), "n")
    return frozenset(
        s.synset for s in senses if s.proper and "place" in sense_features(language, s.synset)
    )


@lru_cache(CACHED_WORDS)
def _inside(language: Language, place: int) -> frozenset[int]:
    found = [place]
    for whole in found:
        found += [p for p in language.wordnet.synset(whole).linked("%") if p not in found]
    return frozenset(found)


def _rank(language: Language, name: str) -> str:
    """Whether a real place is a town, a country or a continent; empty for any other."""
    above = {up for place in _places(language, name) for up in language.wordnet.ancestors(place)}
    ranks = language.classes("attributes", "ranks")
    return next((rank for sense, rank in ranks.items() if concept(language, sense) in above), "")


class Geography:
    """WordNet's places, and those that the story puts inside them."""

    def __init__(self, facts: Facts) -> None:
        self._language = facts.language
        self._around: dict[str, dict[str, Entity]] = {}
        for fact in (fact for fact in facts.told if fact.event.word == BE):
            part, whole = facts.filler(fact, "theme"), facts.filler(fact, "place.in")
            if part and whole and not part.gender:
                self._around.setdefault(part.ref, {})[whole.ref] = whole

    def is_place(self, place: Entity) -> bool:
        """Whether it is a place with a name."""
        return bool(place.name and (_places(self._language, place.name) or not place.gender))

    def apart(self, one: Entity, other: Entity) -> bool:
        ours, theirs = self._chain(one), self._chain(other)
        if one.ref in theirs or other.ref in ours:
            return False
        real = [
            [place.name for place in chain.values() if _places(self._language, place.name)]
            for chain in (ours, theirs)
        ]
        if all(real):
            return self._really_apart(real[0][0], real[1][0])
        # A place of the story's own may lie in any country, but is taken to be no other town.
        return all(_rank(self._language, names[0]) == "town" for names in real if names)

    def _chain(self, place: Entity) -> dict[str, Entity]:
        found = [place]
        for part in found:
            found += [w for w in self._around.get(part.ref, {}).values() if w not in found]
        return {place.ref: place for place in found}

    def _really_apart(self, one: str, other: str) -> bool:
        """WordNet leaves out many a town's county, so its silence counts only where it has put
        both places in some country or continent, or they are of one rank."""
        language = self._language
        ours, theirs = (
            {part for place in _places(language, name) for part in _inside(language, place)}
            for name in (one, other)
        )
        ranks = {_rank(language, one), _rank(language, other)}
        if not ours.isdisjoint(theirs):
            return False
        if len(ranks) == 1 and "" not in ranks:
            return True
        lands = [self._lands(name) for name in (one, other)]
        return all(lands) and (lands[0] != lands[1] or "town" not in ranks or "" not in ranks)

    def _lands(self, name: str) -> set[str]:
        """The listed lands that a real place lies in."""
        language, own = self._language, _places(self._language, name)
        return {
            land
            for land in language.words("attributes", "geography", "lands")
            if any(not own.isdisjoint(_inside(language, p)) for p in _places(language, land))
        }
