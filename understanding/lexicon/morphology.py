"""Word forms to lemmas, and lemmas back to forms, by the tables of `morphology.toml`.

A word class is n, v, a or r. Each has named inflections, whose grammatical `features` are listed.
A rule is a regular expression for the end of a word, and what replaces it. The rules of `analysis`
lead from a form to what may be its lemma, and the dictionary says whether that is a word. Those of
`synthesis` lead back, and the first that fits is used. `irregular` rows spell out a lemma's forms
or stems, `fixed` forms have one reading, and `guesses` read a word that the dictionary lacks.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from understanding.languages.language import Language
from understanding.languages.wordnet import CACHED_WORDS

# A word of its own must be this much commoner than the lemma whose plural it looks like.
OWN_WORD = 4

Form = tuple[str, str]  # a lemma and an inflection
Rules = Sequence[Sequence[str]]


@cache
def _ending(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?:{pattern})$")


def _rewritten(word: str, rules: Rules) -> Iterator[str]:
    """What each rule that fits makes of a word."""
    for pattern, replacement in rules:
        if match := _ending(pattern).search(word):
            yield word[: match.start()] + match.expand(replacement)


def ends_as(language: Language, word: str, kind: str) -> bool:
    return word.endswith(tuple(language.words("morphology", "endings", kind)))


@cache
def _irregular(language: Language, word_class: str) -> dict[Form, list[str]]:
    """The spellings of each irregular form. A column is an inflection, or a paradigm of endings."""
    data = language.table("morphology")
    found: dict[Form, list[str]] = {}
    for table in (table for table in data["irregular"] if table["class"] == word_class):
        for lemma, *cells in (row.split("/") for row in table["rows"].split()):
            for column, cell in zip(table["columns"], cells, strict=False):
                for name, endings in (data["paradigms"][column] or {column: ""}).items():
                    found.setdefault((lemma, name), []).extend(
                        stem + ending
                        for stem in filter(None, cell.split("|"))
                        for ending in endings.split("|")
                    )
    return found


@cache
def _by_spelling(language: Language, word_class: str) -> dict[str, list[Form]]:
    found: dict[str, list[Form]] = {}
    for form, spellings in _irregular(language, word_class).items():
        for spelling in spellings:
            found.setdefault(spelling, []).append(form)
    return found


def frequency(language: Language, lemma: str, pos: str) -> int:
    return sum(sense.count for sense in language.wordnet.senses(lemma, pos))


def _commonest(language: Language, lemmas: Sequence[str], pos: str) -> list[str]:
    known = [lemma for lemma in lemmas if language.wordnet.senses(lemma, pos)]
    return [max(known, key=lambda lemma: frequency(language, lemma, pos))] if known else []


def _analyses(language: Language, form: str, pos: str) -> list[Form]:
    data = language.table("morphology")
    found = list(_by_spelling(language, pos).get(form, ()))
    irregular = {inflection for _, inflection in found}
    for names, rules in data["analysis"][pos].items():
        inflections = names.split(" ")
        ending = data["listed"][pos].get(names)
        fits = ending is not None and _ending(ending).search(form)
        listed = list(language.wordnet.irregular(form, pos)) if fits else []
        stems = list(_rewritten(form, rules))
        if pos == "v" and listed:
            stems = stems if not _commonest(language, listed, pos) else []
        if irregular.isdisjoint(inflections):
            lemmas = _commonest(language, listed + stems, pos)
            found += [(lemma, inflection) for lemma in lemmas for inflection in inflections]
    return found


def _prefixed(language: Language, form: str) -> list[Form]:
    """A verb with a prefix is inflected as its base is. The prefix may take the place of the
    participle's own, or stand before the marker of an infinitive."""
    data = language.table("morphology")["prefixes"]
    found: list[Form] = []
    for kind in data:
        prefixes = language.words("morphology", "prefixes", kind, "words")
        for prefix in sorted(filter(form.startswith, prefixes), key=len, reverse=True):
            rest = form[len(prefix) :]
            forms = _analyses(language, rest, "v") or _prefixed(language, rest)
            for inflection, rules in data[kind]["rules"].items():
                others = (
                    f for one in _rewritten(rest, rules) for f in _analyses(language, one, "v")
                )
                wanted, _, given = inflection.partition(" ")
                forms += [(lemma, given or name) for lemma, name in others if name == wanted]
            found += [(prefix + lemma, name) for lemma, name in forms]
    return [one for one in found if language.wordnet.senses(one[0], "v")]


def _is_proper(language: Language, lemma: str, inflection: str) -> bool:
    plural = any(one.get("NUM") == "pl" for one in inflection_features(language, "n", inflection))
    return plural and all(sense.proper for sense in language.wordnet.senses(lemma, "n"))


@lru_cache(CACHED_WORDS)
def noun_forms(language: Language, form: str) -> tuple[Form, ...]:
    """Each (lemma, inflection) that a form can be. The inflection is empty if it does not show.

    >>> noun_forms(english, "wolves")
    (('wolf', 'pl'),)
    """
    for inflection in language.table("morphology")["fixed"]["n"]:
        if form in language.words("morphology", "fixed", "n", inflection):
            return ((form, inflection),)
    found = _analyses(language, form, "n")
    if language.has("capitalised-nouns"):  # the name of a place has no plural
        found = [one for one in found if not _is_proper(language, *one)]
    plural = [one for one in found if one[0] != form]
    if language.wordnet.irregular(form, "n"):
        found = [one for one in found if one != (form, "pl")]
    if plural and ends_as(language, form, "plural"):
        rare = frequency(language, plural[0][0], "n") * OWN_WORD < frequency(language, form, "n")
        return ((form, ""),) if rare else tuple(plural)
    return tuple(found)


@lru_cache(CACHED_WORDS)
def verb_forms(language: Language, form: str) -> tuple[Form, ...]:
    """Each (lemma, inflection), unless the verb's forms are listed among the function words."""
    found = list(dict.fromkeys([*_analyses(language, form, "v"), *_prefixed(language, form)]))
    own = [one for one in found if one[0] == form]
    if own and ends_as(language, form, "present") and form not in _by_spelling(language, "v"):
        found = own[:1]
    listed = language.words("words", "listed_verbs")
    return tuple(one for one in found if one[0] not in listed)


@lru_cache(CACHED_WORDS)
def adjective_forms(language: Language, form: str) -> tuple[Form, ...]:
    """Each (lemma, inflection), of the likeliest lemma."""
    if irregular := _by_spelling(language, "a").get(form):
        return tuple(irregular)
    found = _analyses(language, form, "a")
    lemmas = sorted((lemma for lemma, _ in found), key=lambda lemma: lemma == form)
    return tuple(one for one in found if [one[0]] == _commonest(language, lemmas, "a"))


def adverb_forms(language: Language, form: str) -> tuple[Form, ...]:
    return tuple(_analyses(language, form, "r"))


def guessed_forms(language: Language, form: str) -> list[tuple[str, str, str]]:
    """Each (class, lemma, inflection) of an unknown word. All its forms should get one lemma."""
    found = []
    for guess in language.table("morphology")["guesses"]:
        if _ending(guess["ending"]).search(form):
            stem = next(_rewritten(form, guess.get("stems", ())), form)
            for lemma, names in ((stem, guess["forms"]), (form, guess.get("whole", ()))):
                found += [(name[0], lemma, name[2:]) for name in names]
            if not guess.get("more"):
                break
    return found


@cache
def inflection_features(language: Language, pos: str, inflection: str) -> list[dict[str, str]]:
    """The features of each reading of an inflection."""
    readings = language.table("morphology")["features"][pos][inflection] or [""]
    return [dict(pair.split("=") for pair in reading.split()) for reading in readings]


def has_form(language: Language, form: str, **wanted: str) -> list[str]:
    """The verbs of which a word is a form with these features."""
    return [
        lemma
        for lemma, inflection in verb_forms(language, form)
        if any(wanted.items() <= f.items() for f in inflection_features(language, "v", inflection))
    ]


def passive_of(language: Language, adjective: str) -> str:
    """The verb whose passive an adjective is, unless it names a feeling or a state of its own."""
    own = (
        adjective in language.words("nouns", "adjectives", "feeling")
        or adjective in language.table("verbs")["results"]
    )
    if own or not ends_as(language, adjective, "passive"):
        return ""
    return next((one for one in has_form(language, adjective, PASSIVE="+") if one != adjective), "")


def spelt(language: Language, noun: str) -> str:
    """The lemma of a noun as it is written."""
    return noun[:1].upper() + noun[1:] if language.has("capitalised-nouns") else noun


def inflect(language: Language, lemma: str, inflection: str) -> str:
    """A form of a lemma, or the lemma itself if the language has no rule for that form.

    >>> tuple(inflect(english, *p) for p in (("pick up", "past"), ("fly", "pl"), ("run", "ing")))
    ('picked up', 'flies', 'running')
    >>> tuple(inflect(english, noun, "indefinite") for noun in ("owl", "ewe", "hour"))
    ('an owl', 'a ewe', 'an hour')
    """
    verbal = inflection in language.table("morphology")["features"]["v"]
    word, space, rest = lemma.partition(" ") if verbal else (lemma, "", "")
    tables = language.table("morphology")["synthesis"].items()
    rules = next((rules for names, rules in tables if inflection in names.split()), ())
    irregular = _irregular(language, "v" if verbal else "n").get((word, inflection))
    return (irregular[0] if irregular else next(_rewritten(word, rules), word)) + space + rest
