"""Subsumption, disjointness and parts among the concepts that words name.

What follows from a word's one dominant sense is an axiom. What follows only on some likely sense
is a default, so an answer that uses it is at most presumed.
"""

from __future__ import annotations

from functools import cache, lru_cache

from discourse.drs import SOMEONE
from reasoning.logic.formulas import ANY_WORD
from reasoning.logic.supports import Support, axiom, default
from understanding.languages import wordnet
from understanding.languages.language import split, table, words
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.nouns import (
    is_place_name,
    likely_senses,
    name_gender,
    noun_features,
    sense_features,
)

POS = {"noun": "n", "verb": "v", "adjective": "a"}
DOMINANT_SHARE = 0.6
VERB_REACH = 2
MOST_STEPS = 12
ANIMAL_FILE, PLANT_FILE = 5, 20
CACHED_PAIRS = 200_000

Reasons = tuple[Support, ...] | None


@cache
def _listed(kind: str) -> dict[str, frozenset[str]]:
    lines = table("axioms")["entailed"].get(kind, {})
    return {general: frozenset(split(specific)) for general, specific in lines.items()}


@cache
def listed_generals(kind: str, word: str, verb_class: str = "") -> tuple[str, ...]:
    """The words that the axioms file says this one entails."""
    by_class = table("axioms")["entailed"]["classes"] if kind == "verb" else {}
    return (
        *(general for general, members in _listed(kind).items() if word in members),
        *(general for general, names in by_class.items() if verb_class in names.split()),
    )


@lru_cache(wordnet.CACHED_WORDS)
def senses_of(kind: str, word: str) -> tuple[int, ...]:
    pos = POS.get(kind)
    found = likely_senses(word, pos) if pos else ()
    return tuple(sense.synset for sense in (found if pos == "n" else found[:2]))


@lru_cache(wordnet.CACHED_WORDS)
def above(kind: str, word: str) -> dict[int, bool]:
    """The concepts that a word may fall under, each with whether it does so for certain."""
    found: dict[int, bool] = {}
    for rank, sense in enumerate(senses_of(kind, word)):
        for concept, distance in wordnet.ancestors(sense).items():
            if kind == "noun" or distance <= VERB_REACH - rank:
                found.setdefault(concept, rank == 0 and _is_dominant(kind, word))
    return found


def distance(noun: str, general: str) -> int:
    """How many steps up the hierarchy lead from a noun to a more general one."""
    ours = [wordnet.ancestors(sense) for sense in senses_of("noun", noun)]
    steps = [up[sense] for up in ours for sense in senses_of("noun", general) if sense in up]
    return 0 if noun == general else min(steps, default=MOST_STEPS)


def _is_dominant(kind: str, word: str) -> bool:
    senses = wordnet.senses(word, POS[kind])
    best = likely_senses(word, POS[kind])
    total = sum(sense.count + 0.5 for sense in senses)
    return len(best) == 1 or best[0].count + 0.5 >= DOMINANT_SHARE * total


@lru_cache(CACHED_PAIRS)
def _entails(kind: str, specific: str, general: str, verb_class: str) -> Reasons:
    reason = ("is-a" if kind == "noun" else "implies", specific, general)
    if general == "of":
        return () if general in listed_generals(kind, specific) else None
    if general in listed_generals(kind, specific, verb_class):
        loosely = kind == "verb" and (specific == "have" or general in ("take", "drop", "wear"))
        return ((default if loosely else axiom)(*reason),)
    if general == SOMEONE and kind == "noun":
        return () if "animate" in noun_features(specific) else None
    if kind == "verb" and {specific, general} & {"be", "of", "have", "do"}:
        return None
    concepts = above(kind, specific)
    for rank, sense in enumerate(senses_of(kind, general)):
        if sense in concepts:
            sure = concepts[sense] and rank == 0 and (kind == "noun" or _is_dominant(kind, general))
            return ((axiom if sure else default)(*reason),)
    return None


class Concepts:
    """The concept hierarchy: WordNet, the axioms file, and the nouns that a user has added."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def known_as(self, kind: str, word: str) -> str:
        return (self._lexicon.kind_of(word) if kind == "noun" else "") or word

    def entails(self, kind: str, specific: str, general: str, verb_class: str = "") -> Reasons:
        """Why one word entails another, or None if it does not."""
        if specific == general or general == ANY_WORD:
            return ()
        parent = self.known_as(kind, specific)
        if parent == specific:
            return _entails(kind, specific, general, verb_class)
        further = () if parent == general else _entails(kind, parent, general, verb_class)
        return None if further is None else (axiom("is-a", specific, parent), *further)

    def is_kind_of(self, noun: str, general: str) -> bool:
        """On the likeliest sense of each."""
        noun = self.known_as("noun", noun)
        if noun == general or general in listed_generals("noun", noun):
            return True
        ours, theirs = senses_of("noun", noun), senses_of("noun", general)
        return bool(ours and theirs) and theirs[0] in wordnet.ancestors(ours[0])

    def is_part_of(self, part: str, whole: str) -> bool:
        return _is_part(self.known_as("noun", part), self.known_as("noun", whole))

    def disjoint(self, one: str, other: str) -> bool:
        """Whether nothing is both: two species, or a living thing and a made one."""
        one, other = self.known_as("noun", one), self.known_as("noun", other)
        if (
            self.entails("noun", one, other) is not None
            or self.entails("noun", other, one) is not None
        ):
            return False
        ours, theirs = senses_of("noun", one), senses_of("noun", other)
        if (
            not ours
            or not theirs
            or {one, other} & words("axioms", "lists", "roles_in_life") - {"animal"}
        ):
            return False
        return all(_apart(a, b) for a in ours[:1] for b in theirs[:2])


@lru_cache(CACHED_PAIRS)
def names_a(name: str, noun: str) -> bool:
    """Whether the name of a place shows its kind: "Oslo" a city, "Mill Lane" a lane."""
    parts = name.lower().split()
    if "place" not in noun_features(noun) or name_gender(name):
        return False
    if len(parts) > 1 and noun in (parts[0], parts[-1]):
        return is_place_name(name)
    known = (sense.synset for sense in wordnet.senses(name.lower(), "n") if sense.proper)
    return any(kind in wordnet.ancestors(one) for one in known for kind in senses_of("noun", noun))


def _apart(one: int, other: int) -> bool:
    files = {wordnet.synset(one).file, wordnet.synset(other).file}
    if files <= {ANIMAL_FILE, PLANT_FILE}:
        return True
    kinds = [sense_features(one), sense_features(other)]
    living = [bool(kind & {"human", "animal"}) for kind in kinds]
    return (
        living[0] != living[1]
        and bool(files & {6, PLANT_FILE})
        and all("concrete" in k for k in kinds)
    )


@lru_cache(CACHED_PAIRS)
def _is_part(part: str, whole: str) -> bool:
    wanted = {sense.synset for sense in wordnet.senses(part, "n")}
    return not wanted.isdisjoint(_parts(whole))


@lru_cache(wordnet.CACHED_WORDS)
def _parts(whole: str) -> frozenset[int]:
    near = [
        c
        for sense in senses_of("noun", whole)[:1]
        for c, d in wordnet.ancestors(sense).items()
        if d <= 4
    ]
    parts = [part for concept in near for part in wordnet.synset(concept).linked("%")]
    return frozenset(c for part in parts for c, d in wordnet.ancestors(part).items() if d <= 1)


@cache
def scale_of(adjective: str) -> tuple[str, int]:
    """The scale that an adjective measures, and 1 or -1 for the end of it that it names."""
    for name, ends in table("nouns")["scales"].items():
        for direction, members in zip((1, -1), ends, strict=True):
            if adjective in members.split():
                return name, direction
    rivals = opposites(adjective)
    return (adjective, 1) if not rivals or adjective < rivals[0] else (rivals[0], -1)


@cache
def opposites(adjective: str) -> tuple[str, ...]:
    """The adjectives that cannot hold together with this one."""
    pairs = [(one, other) for one, other in table("nouns")["opposites"].items()]
    for one, other in (*pairs, *table("nouns")["scales"].values()):
        if adjective in one.split() or adjective in other.split():
            return tuple((other if adjective in one.split() else one).split())
    if adjective in words("nouns", "adjectives", "color"):
        return ()
    first = wordnet.senses(adjective, "a")[:1]
    found = [
        wordnet.synset(a).head for sense in first for a in wordnet.synset(sense.synset).linked("!")
    ]
    return tuple(word for word in found if wordnet.synset(first[0].synset).head == adjective)


@cache
def contraries(verb: str) -> tuple[str, ...]:
    """The verbs that cannot hold of the same two things as this one."""
    for one, other in table("axioms")["contraries"].items():
        for ours, theirs in ((one, other), (other, one)):
            if verb in ours.split():
                return tuple(theirs.split())
    return ()


@lru_cache(CACHED_PAIRS)
def are_contraries(verb: str, other: str) -> bool:
    """ "Love" and "hate", "win" and "lose"."""
    ours, theirs = (senses_of("verb", word)[:1] for word in (verb, other))
    return any(rival in theirs for sense in ours for rival in wordnet.synset(sense).linked("!"))


def adjectives_for(aspect: str) -> tuple[str, frozenset[str] | None]:
    """The attribute that a noun such as "colour" names, and its adjectives if they are listed."""
    nouns = table("nouns")
    listed = nouns["attributes"].get(aspect, aspect)
    return listed, words("nouns", "adjectives", listed) if listed in nouns["adjectives"] else None


@cache
def role_entails(specific: str, general: str) -> bool:
    if specific == general or specific.startswith(general + "."):
        return True
    return specific in table("axioms")["roles"].get(general, "").split()


@cache
def macro_role(role: str) -> str:
    """The prover has one role for agents, experiencers and owners, and one for what they act on."""
    macros: dict[str, str] = table("frames")["macro_roles"]
    return next((macro for macro, members in macros.items() if role in members.split()), role)
