"""The lexical entries of one word: from the function words, from WordNet, or guessed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import product

from understanding.concepts import ONE
from understanding.languages import wordnet
from understanding.languages.language import Language, split
from understanding.lexicon import morphology
from understanding.lexicon.lexicon import Lexicon

MOST_COST = 4.0
# The share of its lemma's uses that a verb's form has, unless the language says.
VERB_SHARE = 0.4
CATEGORIES = {
    "n": ("N", "noun"),
    "v": ("V", "verb"),
    "a": ("A", "adjective"),
    "r": ("ADV", "adverb"),
}


@dataclass(frozen=True, slots=True)
class Entry:
    """A reading of `length` tokens as a word of one category."""

    category: str
    length: int
    features: Mapping[str, str]
    cost: float


def _read_features(text: str, word: str) -> tuple[dict[str, str], float]:
    pairs = [part.split("=") for part in text.split() if "=" in part]
    cost = sum(float(part) for part in text.split() if "=" not in part)
    return {name: word if value == "$" else value.replace("_", " ") for name, value in pairs}, cost


def _declined(language: Language, phrases: str, text: str) -> Iterator[tuple[str, str]]:
    """Each form with its features. With `@table`, the words are stems that take the endings of that
    declension; with `@table:OWN`, the names of the endings' features begin with OWN."""
    text, _, declension = text.partition("@")
    name, _, prefix = declension.partition(":")
    endings = language.table("words")["declensions"][name] if name else {"": [""]}
    for phrase, (ending, readings) in product(split(phrases), endings.items()):
        for reading in readings:
            yield phrase + ending, " ".join([text, *(prefix + pair for pair in reading.split())])


@cache
def function_words(language: Language) -> dict[str, list[tuple[tuple[str, ...], Entry]]]:
    """The closed-class entries, by their first word."""
    found: dict[str, list[tuple[tuple[str, ...], Entry]]] = {}
    for category, lines in language.table("words")["categories"].items():
        shared = language.table("words")["defaults"].get(category, "")
        for phrases, text in lines.items():
            for phrase, described in _declined(language, phrases, text):
                features, cost = _read_features(f"{shared} {described}", phrase)
                keys = tuple(phrase.split())
                entry = Entry(category, len(keys), features, cost)
                found.setdefault(keys[0], []).append((keys, entry))
    return found


@cache
def lone_entries(language: Language, key: str) -> list[Entry]:
    """A function word's entries as a word by itself, and not as the start of a phrase."""
    return [entry for keys, entry in function_words(language).get(key, ()) if len(keys) == 1]


def is_article(language: Language, key: str) -> bool:
    """Whether a word is the plain definite article."""
    return any(
        entry.features.get("DET") == "definite" and "DEIXIS" not in entry.features
        for entry in lone_entries(language, key)
    )


def is_proform(language: Language, key: str) -> bool:
    """Whether it stands in for a noun, as in "a new one"."""
    return any(entry.features.get("PRED") == ONE for entry in lone_entries(language, key))


def is_closed(language: Language, key: str) -> bool:
    """Whether a word is only ever a function word."""
    alone = lone_entries(language, key)
    main_verb = any(
        lemma in language.words("words", "also_verbs")
        for lemma, _ in morphology.verb_forms(language, key)
    )
    ordinary = all(entry.category in ("ADV", "INTJ") for entry in alone)
    return not (ordinary or main_verb or key in language.words("words", "also_open"))


@lru_cache(wordnet.CACHED_WORDS)
def is_known(language: Language, key: str) -> bool:
    return bool(dictionary_forms(language, key)) or key in function_words(language)


@lru_cache(wordnet.CACHED_WORDS)
def dictionary_forms(language: Language, key: str) -> list[tuple[str, str, str]]:
    return [
        *(("n", *form) for form in morphology.noun_forms(language, key)),
        *(("v", *form) for form in morphology.verb_forms(language, key)),
        *(("a", *form) for form in morphology.adjective_forms(language, key)),
        *(("r", *form) for form in morphology.adverb_forms(language, key)),
    ]


def _guessed_forms(language: Language, key: str) -> list[tuple[str, str, str]]:
    """An unknown word, by its ending. A hyphenated one follows its last part."""
    first, hyphen, last = key.rpartition("-")
    nouns = morphology.noun_forms(language, last) if hyphen else ()
    if nouns and not is_closed(language, last):
        return [*(("n", f"{first}-{lemma}", form) for lemma, form in nouns), ("a", key, "")]
    return morphology.guessed_forms(language, key)


def _entries(pos: str, lemma: str, form: str, cost: float, lexicon: Lexicon) -> Iterator[Entry]:
    language = lexicon.language
    category, kind = CATEGORIES[pos]
    shared = language.classes("words", "shared") if pos == "v" else {}
    own = {"CAT": kind, "PRED": lemma} | (
        {"PRED": shared[lemma], "LEMMA": lemma} if lemma in shared else {}
    )
    if pos == "n":
        genders = {sense.gender for sense in language.wordnet.senses(lemma, pos)} - {""}
        own |= {"GEN": "|".join(sorted(genders))} if genders else {}
        kinds = lexicon.noun_features(lemma)
        own |= {name.upper(): "+" for name in ("time", "unit") if name in kinds}
    elif pos == "r":
        own, cost = own | {"KIND": "manner"}, cost + 0.3
    for features in morphology.inflection_features(language, pos, form):
        yield Entry(category, 1, own | features, cost)


def _guessed_entries(key: str, lexicon: Lexicon) -> Iterator[Entry]:
    """Where words inflect richly, each keeps the other lemmas that it may have as `LEMMAS`."""
    forms = _guessed_forms(lexicon.language, key)
    for pos, lemma, form in forms:
        lemmas = "|".join(dict.fromkeys(other for own, other, _ in forms if own == pos))
        more = {"LEMMAS": lemmas} if lexicon.language.has("concord") else {}
        for entry in _entries(pos, lemma, form, 1, lexicon):
            yield replace(entry, features={**entry.features, **more})


def _exists(language: Language, pos: str, lemma: str, form: str) -> bool:
    """An adjective that only points has no degrees: "owner" is not more own."""
    if lemma not in language.words("nouns", "adjectives", "pointing"):
        return True
    return not any("DEGREE" in one for one in morphology.inflection_features(language, pos, form))


@lru_cache(wordnet.CACHED_WORDS)
def open_entries(key: str, lexicon: Lexicon) -> tuple[Entry, ...]:
    """A content word's entries. The rarer a reading is in WordNet's corpus, the more it costs."""
    if added := lexicon.added_forms(key):
        return tuple(entry for form in added for entry in _entries(*form, 0, lexicon))
    if is_closed(lexicon.language, key):
        return ()
    forms = [f for f in dictionary_forms(lexicon.language, key) if _exists(lexicon.language, *f)]
    if not forms and key not in function_words(lexicon.language):
        return tuple(_guessed_entries(key, lexicon))
    listed = [
        entry.category
        for keys, entry in function_words(lexicon.language).get(key, ())
        if len(keys) == 1
    ]
    weights = [
        (morphology.frequency(lexicon.language, lemma, pos) + (1.5 if pos in "na" else 0.7))
        * lexicon.language.table("morphology")["shares"].get(form, VERB_SHARE if pos == "v" else 1)
        for pos, lemma, form in forms
    ]
    found: list[Entry] = []
    for (pos, lemma, form), weight in zip(forms, weights, strict=True):
        cost = min(MOST_COST, 0.6 * math.log(max(weights) / weight))
        if (
            pos == "a"
            and morphology.ends_as(lexicon.language, key, "passive")
            and morphology.verb_forms(lexicon.language, key)
        ):
            cost = (
                min(cost, 0.3) if not morphology.passive_of(lexicon.language, key) else cost + 0.8
            )
        if (
            pos == "v"
            and form == "participle"
            and key in lexicon.language.words("nouns", "adjectives", "feeling")
        ):
            cost += 1
        if listed and lemma not in lexicon.language.words("words", "also_verbs"):
            cost += 1
        if not (pos == "r" and listed) and not (pos == "a" and "A" in listed):
            found += _entries(pos, lemma, form, cost, lexicon)
    if _may_be_unlisted_verb(lexicon.language, key, forms):
        found += (dearer(e, 1) for e in _guessed_entries(key, lexicon) if e.category == "V")
    return tuple(found)


def _may_be_unlisted_verb(language: Language, key: str, forms: list[tuple[str, str, str]]) -> bool:
    """An aligned dictionary has most nouns and few verbs, so a noun of it may hide a verb."""
    if language.has("full-dictionary") or key in function_words(language):
        return False
    return not any(pos == "v" or morphology.frequency(language, one, pos) for pos, one, _ in forms)


def dearer(entry: Entry, extra: float) -> Entry:
    return Entry(entry.category, entry.length, entry.features, entry.cost + extra)
