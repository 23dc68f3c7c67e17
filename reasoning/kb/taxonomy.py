"""Subsumption, disjointness and parts among the concepts that words name.

What follows in nearly every use of a word is an axiom. What follows only on some likely sense
is a default, so an answer that uses it is at most presumed.
"""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import compress

from discourse.drs import SOMEONE
from reasoning.kb.paraphrases import listed_generals
from reasoning.logic.formulas import ANY_WORD
from reasoning.logic.supports import Support, axiom, default
from understanding.concepts import BE, HAVE, OF
from understanding.languages import wordnet
from understanding.languages.language import Language
from understanding.lexicon.adjectives import opposites
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.nouns import (
    is_place_name,
    likely_senses,
    name_gender,
    noun_features,
    sense_features,
)

POS = {"noun": "n", "verb": "v", "adjective": "a"}
SETTLED_SHARE = 0.85
VERB_REACH = 2
MOST_STEPS = 12
ANIMAL_FILE, PLANT_FILE = 5, 20
PRODUCE_FILES = (13, 27)
# Animals, artefacts, parts of the body, food, people and plants.
CONCRETE_FILES = frozenset({5, 6, 8, 13, 18, 20})
CACHED_PAIRS = 200_000

Reasons = tuple[Support, ...] | None


@lru_cache(wordnet.CACHED_WORDS)
def senses_of(language: Language, kind: str, word: str) -> tuple[int, ...]:
    pos = POS.get(kind)
    found = likely_senses(language, word, pos) if pos else ()
    return tuple(sense.synset for sense in (found if pos == "n" else found[:2]))


@lru_cache(wordnet.CACHED_WORDS)
def above(language: Language, kind: str, word: str) -> tuple[int, ...]:
    """The concepts that a word may fall under."""
    return tuple(
        dict.fromkeys(
            concept
            for rank, sense in enumerate(senses_of(language, kind, word))
            for concept, distance in language.wordnet.ancestors(sense).items()
            if kind == "noun" or distance <= VERB_REACH - rank
        )
    )


def _of_one_word(language: Language, noun: str) -> set[int]:
    """The concepts above a noun's likeliest sense and those akin to it. A homonym, such as the
    animal beside the wooden bat, needs its context to be meant."""
    senses = senses_of(language, "noun", noun)
    files = [language.wordnet.synset(sense).file for sense in senses]
    edible = {ANIMAL_FILE, PLANT_FILE, *PRODUCE_FILES}
    homonyms = (
        file != files[0] and {file, files[0]} <= CONCRETE_FILES and not {file, files[0]} <= edible
        for file in files
    )
    akin = (sense for sense, apart in zip(senses, homonyms, strict=True) if not apart)
    return {concept for sense in akin for concept in language.wordnet.ancestors(sense)}


def distance(language: Language, noun: str, general: str) -> int:
    """How many steps up the hierarchy lead from a noun to a more general one."""
    ours = [language.wordnet.ancestors(sense) for sense in senses_of(language, "noun", noun)]
    steps = [
        up[sense] for up in ours for sense in senses_of(language, "noun", general) if sense in up
    ]
    return 0 if noun == general else min(steps, default=MOST_STEPS)


def _is_settled(language: Language, kind: str, word: str, concept: int) -> bool:
    """Whether nearly every use of a word falls under a concept, whichever sense is meant."""
    senses = [sense for sense in language.wordnet.senses(word, POS[kind]) if not sense.proper]
    files = [language.wordnet.synset(sense.synset).file for sense in senses]
    if ANIMAL_FILE in files and language.wordnet.synset(concept).file not in PRODUCE_FILES:
        # Its meat or its fur is no other sense of an animal's name.
        senses = list(compress(senses, (file not in PRODUCE_FILES for file in files)))
    uses = [sense.count + 0.5 / rank for rank, sense in enumerate(senses, 1)]
    under = (concept in language.wordnet.ancestors(sense.synset) for sense in senses)
    return sum(compress(uses, under)) >= SETTLED_SHARE * sum(uses) > 0


@lru_cache(CACHED_PAIRS)
def _entails(
    language: Language, kind: str, specific: str, general: str, verb_class: str
) -> Reasons:
    reason = ("is-a" if kind == "noun" else "implies", specific, general)
    if kind == "noun" and verb_class.isdigit():  # the sense that its context has settled
        settled = language.wordnet.ancestors(int(verb_class))
        under = any(sense in settled for sense in senses_of(language, kind, general))
        return (default(*reason),) if under else None
    if general == OF:
        return () if general in listed_generals(language, kind, specific) else None
    if (always := listed_generals(language, kind, specific, verb_class).get(general)) is not None:
        return ((axiom if always else default)(*reason),)
    if general == SOMEONE and kind == "noun":
        return () if "animate" in noun_features(language, specific) else None
    light = (word in (BE, OF, HAVE) or language.means(word, "deed") for word in (specific, general))
    if kind == "verb" and any(light):
        return None
    concepts = (
        _of_one_word(language, specific) if kind == "noun" else above(language, kind, specific)
    )
    for rank, sense in enumerate(senses_of(language, kind, general)):
        if sense in concepts:
            sure = not rank and _is_settled(language, kind, specific, sense)
            sure = sure and (kind == "noun" or _is_settled(language, kind, general, sense))
            return ((axiom if sure else default)(*reason),)
    return None


class Concepts:
    """The concept hierarchy: WordNet, the rules of paraphrase, and a user's own nouns."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon, self.language = lexicon, lexicon.language

    def known_as(self, kind: str, word: str) -> str:
        return (self._lexicon.kind_of(word) if kind == "noun" else "") or word

    def entails(self, kind: str, specific: str, general: str, verb_class: str = "") -> Reasons:
        """Why one word entails another, or None if it does not."""
        if specific == general or general == ANY_WORD:
            return ()
        parent = self.known_as(kind, specific)
        if parent == specific:
            return _entails(self.language, kind, specific, general, verb_class)
        further = (
            () if parent == general else _entails(self.language, kind, parent, general, verb_class)
        )
        return None if further is None else (axiom("is-a", specific, parent), *further)

    def is_kind_of(self, noun: str, general: str) -> bool:
        """On the likeliest sense of each."""
        noun = self.known_as("noun", noun)
        if noun == general or general in listed_generals(self.language, "noun", noun):
            return True
        ours, theirs = (
            senses_of(self.language, "noun", noun),
            senses_of(self.language, "noun", general),
        )
        return bool(ours and theirs) and theirs[0] in self.language.wordnet.ancestors(ours[0])

    def is_part_of(self, part: str, whole: str) -> bool:
        return _is_part(self.language, self.known_as("noun", part), self.known_as("noun", whole))

    def disjoint(self, one: str, other: str) -> bool:
        """Whether nothing is both: two species, or a living thing and a made one."""
        one, other = self.known_as("noun", one), self.known_as("noun", other)
        if (
            self.entails("noun", one, other) is not None
            or self.entails("noun", other, one) is not None
        ):
            return False
        ours, theirs = (
            senses_of(self.language, "noun", one),
            senses_of(self.language, "noun", other),
        )
        if (
            not ours
            or not theirs
            or {one, other} & self.language.words("axioms", "lists", "roles_in_life") - {"animal"}
        ):
            return False
        return all(_apart(self.language, a, b) for a in ours[:1] for b in theirs[:2])


@lru_cache(CACHED_PAIRS)
def names_a(language: Language, name: str, noun: str) -> bool:
    """Whether the name of a place shows its kind: "Oslo" a city, "Mill Lane" a lane."""
    parts = name.lower().split()
    if "place" not in noun_features(language, noun) or name_gender(language, name):
        return False
    if len(parts) > 1 and noun in (parts[0], parts[-1]):
        return is_place_name(language, name)
    known = (sense.synset for sense in language.wordnet.senses(name.lower(), "n") if sense.proper)
    return any(
        kind in language.wordnet.ancestors(one)
        for one in known
        for kind in senses_of(language, "noun", noun)
    )


def _apart(language: Language, one: int, other: int) -> bool:
    files = {language.wordnet.synset(one).file, language.wordnet.synset(other).file}
    if files <= {ANIMAL_FILE, PLANT_FILE}:
        return True
    kinds = [sense_features(language, one), sense_features(language, other)]
    living = [bool(kind & {"human", "animal"}) for kind in kinds]
    return (
        living[0] != living[1]
        and bool(files & {6, PLANT_FILE})
        and all("concrete" in k for k in kinds)
    )


@lru_cache(CACHED_PAIRS)
def _is_part(language: Language, part: str, whole: str) -> bool:
    wanted = {sense.synset for sense in language.wordnet.senses(part, "n")}
    return not wanted.isdisjoint(_parts(language, whole))


@lru_cache(CACHED_PAIRS)
def sense_as_part(language: Language, part: str, whole: str) -> int:
    """The sense of a noun that is a part of a whole, or of one of its parts. 0 if that is its
    likeliest sense, or it has none."""
    direct = _parts(language, whole)
    parts = direct.union(*(language.wordnet.synset(one).linked("%") for one in direct))
    found = [sense.synset for sense in language.wordnet.senses(part, "n") if sense.synset in parts]
    return found[0] if found and not set(senses_of(language, "noun", part)[:1]) & parts else 0


@lru_cache(wordnet.CACHED_WORDS)
def _parts(language: Language, whole: str) -> frozenset[int]:
    near = [
        c
        for sense in senses_of(language, "noun", whole)[:1]
        for c, d in language.wordnet.ancestors(sense).items()
        if d <= 4
    ]
    parts = [part for concept in near for part in language.wordnet.synset(concept).linked("%")]
    return frozenset(
        c for part in parts for c, d in language.wordnet.ancestors(part).items() if d <= 1
    )


@cache
def scale_of(language: Language, adjective: str) -> tuple[str, int]:
    """The scale that an adjective measures, and 1 or -1 for the end of it that it names."""
    for name, ends in language.table("nouns")["scales"].items():
        for direction, members in zip((1, -1), ends, strict=True):
            if adjective in members.split():
                return name, direction
    rivals = opposites(language, adjective)
    return (adjective, 1) if not rivals or adjective < rivals[0] else (rivals[0], -1)


@cache
def contraries(language: Language, verb: str) -> tuple[str, ...]:
    """The verbs that cannot hold of the same two things as this one."""
    for one, other in language.table("axioms")["contraries"].items():
        for ours, theirs in ((one, other), (other, one)):
            if verb in ours.split():
                return tuple(theirs.split())
    return ()


def adjectives_for(language: Language, aspect: str) -> tuple[str, frozenset[str] | None]:
    """The attribute that a noun such as "colour" names, and its adjectives if they are listed."""
    nouns = language.table("nouns")
    listed = nouns["attributes"].get(aspect, aspect)
    return listed, language.words("nouns", "adjectives", listed) if listed in nouns[
        "adjectives"
    ] else None
