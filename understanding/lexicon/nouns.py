"""What a noun or a name can refer to: its likely senses, its features and its gender."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache, partial

from understanding.languages.language import Language, split
from understanding.languages.wordnet import CACHED_WORDS, Sense

PLAUSIBLE_SHARE = 0.12
PLAUSIBLE_SENSES = 4
PERSONAL_SENSES = 5
ARTEFACTS, FOODS = 6, 13
SLANG = 0.1


def concept(language: Language, name: str) -> int:
    """The synset that a data file calls `word.2`."""
    lemma, _, number = name.rpartition(".")
    return language.wordnet.senses(lemma, "n")[int(number) - 1].synset


@cache
def _anchors(language: Language) -> dict[str, frozenset[int]]:
    return {
        feature: frozenset(map(partial(concept, language), split(names)))
        for feature, names in language.table("nouns")["features"].items()
    }


@lru_cache(CACHED_WORDS)
def likely_senses(language: Language, lemma: str, pos: str = "n") -> tuple[Sense, ...]:
    """The senses that a story may well mean, likeliest first."""
    senses = language.wordnet.senses(lemma, pos)
    preferred = language.classes("nouns", "preferred").get(lemma) if pos == "n" else None

    def weight(rank: int) -> float:
        sense = senses[rank]
        file = str(language.wordnet.synset(sense.synset).file)
        prior: float = language.table("nouns")["prior"].get(file, 1) * (
            50 if file == preferred else 1
        )
        if not sense.count and _is_endearment(language, sense, senses):
            prior *= SLANG
        return (sense.count + 1 / (rank + 1) ** 2) * prior * (0.1 if sense.proper else 1)

    ranked = sorted(range(len(senses)), key=weight, reverse=True)[:PLAUSIBLE_SENSES]
    return tuple(senses[i] for i in ranked if weight(i) >= PLAUSIBLE_SHARE * weight(ranked[0]))


def _is_endearment(language: Language, sense: Sense, senses: Sequence[Sense]) -> bool:
    """Whether this is a word for a food, said of a man or a woman."""
    edible = any(language.wordnet.synset(other.synset).file == FOODS for other in senses)
    return edible and bool(sense_features(language, sense.synset) & {"male", "female"})


def sense_features(language: Language, synset: int) -> set[str]:
    above = language.wordnet.ancestors(synset)
    return {name for name, anchors in _anchors(language).items() if not anchors.isdisjoint(above)}


@lru_cache(CACHED_WORDS)
def noun_features(language: Language, lemma: str) -> frozenset[str]:
    """Such features as human, animate, place, time and male, in the likeliest sense.

    >>> sorted(noun_features(english, "aunt") & {"human", "animate", "female", "place"})
    ['animate', 'female', 'human']
    """
    senses = likely_senses(language, lemma) or likely_senses(language, lemma.replace("-", " "))
    last = lemma.replace("-", " ").rpartition(" ")[2]
    if not senses and last and last != lemma:
        return noun_features(language, last)
    found = sense_features(language, senses[0].synset) if senses else {"unknown"}
    found |= {
        name
        for name in language.table("nouns")["marked"]
        if lemma in language.words("nouns", "marked", name)
    }
    found -= {
        n
        for n in language.table("nouns")["marked_not"]
        if lemma in language.words("nouns", "marked_not", n)
    }
    if not found & {"male", "female"} and (gender := _noun_gender(language, lemma, found)):
        found.add(gender)
    if found & {"male", "female"} and "animal" not in found:
        found.add("human")
    if "human" in found and any(
        language.wordnet.synset(s.synset).file == ARTEFACTS for s in senses
    ):
        found.add("device")  # a monitor or a printer may be "it"
    if found & {"human", "animal"}:
        found |= {"animate", "concrete"}
    return frozenset(found)


@lru_cache(CACHED_WORDS)
def may_be_person(language: Language, lemma: str) -> bool:
    """Whether any common sense of a noun is a person: "figure", "receiver"."""
    senses = language.wordnet.senses(lemma, "n")[:PERSONAL_SENSES]
    return any(not s.proper and "human" in sense_features(language, s.synset) for s in senses)


def _noun_gender(language: Language, lemma: str, features: set[str]) -> str:
    """The gender of a noun for a person, by a list or by its ending: "baronet", "laundress".

    A feminine noun is of a woman, but a masculine one may be of anyone.
    """
    if listed := language.classes("names", "nouns").get(lemma):
        return listed if listed != "either" else ""
    if "human" in features and {s.gender for s in language.wordnet.senses(lemma, "n")} == {"fem"}:
        return "" if "group" in features else "female"
    endings = language.classes("names", "noun_endings") if "human" in features else {}
    return next((gender for ending, gender in endings.items() if lemma.endswith(ending)), "")


def name_gender(language: Language, name: str, title: str = "") -> str:
    """`male` or `female` if a title or a common first name tells; otherwise empty."""
    first = name.lower().partition(" ")[0]
    gender = language.classes("names", "titles").get(title.lower(), "either")
    return gender if gender != "either" else language.classes("names", "first").get(first, "")


def name_hint(language: Language, name: str) -> str:
    """The gender that the ending of an unlisted name suggests."""
    first = name.lower().partition(" ")[0]
    endings = language.classes("names", "endings")
    return next((gender for ending, gender in endings.items() if first.endswith(ending)), "")


@lru_cache(CACHED_WORDS)
def is_place_name(language: Language, name: str) -> bool:
    """Whether a name is of a known place, or ends in a word for one: "Oslo", "Mill Street"."""
    lower = name.lower()
    if lower in language.classes("names", "first"):
        return False
    if " " in lower and "place" in noun_features(language, lower.rpartition(" ")[2]):
        last = likely_senses(language, lower.rpartition(" ")[2])
        return not name_gender(language, name) and bool(last) and not last[0].proper
    if " " in lower and lower.partition(" ")[0] in language.words("names", "places", "leading"):
        return True
    senses = language.wordnet.senses(lower, "n")
    return (
        bool(senses) and senses[0].proper and "place" in sense_features(language, senses[0].synset)
    )
