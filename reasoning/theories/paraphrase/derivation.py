"""Words that are derived from others: the verb behind a noun, and the state behind a verb."""

from __future__ import annotations

from functools import cache, lru_cache

from understanding.languages.language import Language, split
from understanding.languages.wordnet import CACHED_WORDS, Sense
from understanding.lexicon.morphology import inflect
from understanding.lexicon.nouns import likely_senses
from understanding.lexicon.verbs import classified, conceptual_structure

# WordNet's lexicographer files for acts, thoughts, messages, events, feelings, processes and
# states; for people; and the first of those for verbs.
EVENT_FILES, PERSON_FILE, FIRST_VERB_FILE = (4, 9, 10, 11, 12, 22, 26), 18, 29
SHARED_STEM, COMMON_SENSES = 3, 4


@cache
def _by_stem(language: Language) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for verb in (verb for verb in classified(language) if " " not in verb):
        found.setdefault(verb[:SHARED_STEM], []).append(verb)
    return found


def _source(language: Language, noun: str, sense: Sense) -> str:
    """The verb from which a noun has this sense: of those linked with it, the most alike."""
    wordnet = language.wordnet
    linked = [one for one in sense.derived if wordnet.synset(one).file >= FIRST_VERB_FILE]
    heads = (wordnet.synset(one).head for one in linked)
    verbs = [
        verb
        for verb in (noun, *heads, *_by_stem(language).get(noun[:SHARED_STEM], ()))
        if verb[:SHARED_STEM] == noun[:SHARED_STEM]
        if any(own.synset in linked for own in wordnet.senses(verb, "v")[:COMMON_SENSES])
    ]
    return max(verbs, key=lambda verb: _shared_stem(verb, noun), default="")


def _shared_stem(one: str, other: str) -> int:
    return next(n for n in range(len(one), -1, -1) if other.startswith(one[:n]))


@lru_cache(CACHED_WORDS)
def deverbal(language: Language, noun: str) -> str:
    """The verb whose event a noun names, if it does in its likeliest sense.

    >>> [deverbal(english, noun) for noun in ("arrival", "decision", "hug", "death", "train")]
    ['arrive', 'decide', 'hug', 'die', '']
    """
    if listed := language.classes("paraphrase", "deverbal").get(noun):
        return listed
    senses = likely_senses(language, noun)
    files = [language.wordnet.synset(sense.synset).file for sense in senses]
    if noun in language.words("paraphrase", "lists", "opaque") or not set(files[:1]) & {
        *EVENT_FILES
    }:
        return ""
    eventive = (sense for sense, file in zip(senses, files, strict=True) if file in EVENT_FILES)
    return next(filter(None, (_source(language, noun, sense) for sense in eventive)), "")


@lru_cache(CACHED_WORDS)
def deed_of(language: Language, noun: str) -> str:
    """The verb whose doer a noun names.

    >>> [deed_of(english, noun) for noun in ("owner", "teacher", "mother", "author")]
    ['own', 'teach', '', 'write']
    """
    if listed := language.classes("paraphrase", "doers").get(noun):
        return listed
    for sense in likely_senses(language, noun)[:1]:
        verb = _source(language, noun, sense)
        if language.wordnet.synset(sense.synset).file == PERSON_FILE and len(verb) < len(noun):
            return verb
    return ""


def feeling_after(language: Language, verb: str) -> str:
    """How one feels to whom this is done."""
    state = language.classes("paraphrase", "feelings").get(verb)
    state = state or inflect(language, verb, "participle")
    return state if state in language.words("nouns", "adjectives", "feeling") else ""


@cache
def inchoative(language: Language, verb: str) -> str:
    """The verb for coming into the state that this one causes: "die" for "kill"."""
    result = language.classes("verbs", "results").get(verb, "")
    for other in split(language.table("verbs")["results"].get(result, "")):
        for name in classified(language).get(other, ()):
            caused = "CAUSE" in language.table("verbs")["classes"][name].get("concept", "")
            if not caused and any(p.goal == "result" for p in conceptual_structure(language, name)):
                return other
    return ""
