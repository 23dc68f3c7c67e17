"""Word forms to lemmas, and lemmas back to forms."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from understanding.languages.language import Language
from understanding.languages.wordnet import CACHED_WORDS


@cache
def _irregular_verbs(language: Language) -> dict[str, tuple[list[str], list[str]]]:
    rows = (row.split("/") for row in language.table("morphology")["verbs"]["irregular"].split())
    return {base: (past.split("|"), participle.split("|")) for base, past, participle in rows}


@cache
def _irregular_forms(language: Language) -> dict[str, list[tuple[str, str]]]:
    forms: dict[str, list[tuple[str, str]]] = {}
    for base, (pasts, participles) in _irregular_verbs(language).items():
        for kind, spellings in (("past", pasts), ("participle", participles)):
            for spelling in spellings:
                forms.setdefault(spelling, []).append((base, kind))
    return forms


def stems(language: Language, form: str, inflection: str) -> list[str]:
    """What a form could be an inflection of, by spelling alone."""
    found = [
        form[: -len(ending)] + replacement
        for ending, replacement in language.table("morphology")["suffixes"][inflection]
        if form.endswith(ending) and len(form) > len(ending) + (0 if replacement else 1)
    ]
    if form.endswith("es") and not re.search(r"([sxzo]|[cs]h)es$", form):
        found = [stem for stem in found if stem != form[:-2]]
    return [stem for stem in found if not (form.endswith("ss") and stem == form[:-1])]


def _commonest(language: Language, lemmas: list[str], pos: str) -> list[str]:
    known = [lemma for lemma in lemmas if language.wordnet.senses(lemma, pos)]
    return [max(known, key=lambda lemma: frequency(language, lemma, pos))] if known else []


def frequency(language: Language, lemma: str, pos: str) -> int:
    return sum(sense.count for sense in language.wordnet.senses(lemma, pos))


@lru_cache(CACHED_WORDS)
def noun_forms(language: Language, form: str) -> tuple[tuple[str, str], ...]:
    """Each (lemma, number) that a form can be. The number is empty if the form does not show it.

    >>> noun_forms(english, "wolves")
    (('wolf', 'pl'),)
    """
    if form in language.words("morphology", "nouns", "plural_only"):
        return ((form, "pl"),)
    if form in language.words("morphology", "nouns", "unmarked"):
        return ((form, ""),)
    if form in language.words("morphology", "nouns", "singular"):
        return ((form, ""),)
    singulars = _commonest(
        language, [*language.wordnet.irregular(form, "n"), *stems(language, form, "plural")], "n"
    )
    plural = [(lemma, "pl") for lemma in singulars if lemma != form]
    if not language.wordnet.senses(form, "n") or (
        plural and form.endswith(("s", "men", "eth", "eet"))
    ):
        rare = plural and frequency(language, plural[0][0], "n") * 4 < frequency(
            language, form, "n"
        )
        return ((form, ""),) if rare else tuple(plural)
    return ((form, "sg"), *plural)


@lru_cache(CACHED_WORDS)
def verb_forms(language: Language, form: str) -> tuple[tuple[str, str], ...]:
    """Each (lemma, inflection): base, third, past, participle or ing."""
    found = list(_irregular_forms(language).get(form, ()))
    if language.wordnet.senses(form, "v"):
        found.append((form, "base"))
    listed = list(language.wordnet.irregular(form, "v"))
    if form.endswith("s"):
        found += [
            (lemma, "third")
            for lemma in _commonest(language, listed + stems(language, form, "third"), "v")
        ]
    elif form.endswith("ing"):
        found += [(lemma, "ing") for lemma in _regular(language, form, listed, "ing")]
    elif form not in _irregular_forms(language):
        for lemma in _regular(language, form, listed, "past"):
            found += [(lemma, "past"), (lemma, "participle")]
    return tuple(pair for pair in found if pair[0] != "be")


def _regular(language: Language, form: str, listed: list[str], inflection: str) -> list[str]:
    """ "Hoping" is of "hope": "hop" would have doubled its consonant."""
    candidates = [stem for stem in stems(language, form, inflection) if not _doubles(stem)]
    if inflection == "past" and form.endswith("eed") and language.wordnet.senses(form, "v"):
        return []
    undoubled = [stem[:-1] for stem in candidates if re.search(r"(\w)\1$", stem)]
    return _commonest(language, listed or candidates, "v") or _commonest(language, undoubled, "v")


def _doubles(lemma: str) -> bool:
    return re.fullmatch(r"(?:[^aeiou]|qu)*[aeiou][^aeiouwxy]", lemma) is not None


@lru_cache(CACHED_WORDS)
def adjective_forms(language: Language, form: str) -> tuple[tuple[str, str], ...]:
    """Each (lemma, degree); the degree is empty, `more` or `most`."""
    if form in language.table("morphology")["comparison"]:
        lemma, degree = language.table("morphology")["comparison"][form]
        return ((lemma, degree),)
    for degree, ending in (("more", "er"), ("most", "est")):
        candidates = [*language.wordnet.irregular(form, "a"), *stems(language, form, degree)]
        lemmas = _commonest(language, candidates, "a") if form.endswith(ending) else []
        if (
            lemmas
            and lemmas[0] != form
            and frequency(language, lemmas[0], "a") >= frequency(language, form, "a")
        ):
            return ((lemmas[0], degree),)
    return ((form, ""),) if language.wordnet.senses(form, "a") else ()


def passive_of(language: Language, adjective: str) -> str:
    """The verb whose passive an adjective is, unless it names a feeling or a state of its own."""
    own = (
        adjective in language.words("nouns", "adjectives", "feeling")
        or adjective in language.table("verbs")["results"]
    )
    lemmas = [
        lemma
        for lemma, form in verb_forms(language, adjective)
        if form == "participle" and lemma != adjective
    ]
    return lemmas[0] if lemmas and adjective.endswith(("ed", "en")) and not own else ""


def guessed_stem(form: str, inflection: str) -> str:
    """The lemma of an unknown word, chosen so that all its forms get the same one."""
    if inflection in ("plural", "third"):
        return re.sub(r"(?<=[sxz])es$|(?<=[cs]h)es$|s$", "", re.sub(r"ies$", "y", form))
    stem = re.sub(r"(ed|ing)$", "", re.sub(r"ied$", "y", form))
    if re.search(r"([^aeiouls])\1$", stem):
        return stem[:-1]
    return stem + "e" if _doubles(stem) or re.search(r"[^aeioulr]l$|[vzc]$", stem) else stem


def inflect(language: Language, lemma: str, inflection: str) -> str:
    """A verb's third, past, participle or ing form, or a noun's plural.

    >>> tuple(inflect(english, *p) for p in (("pick up", "past"), ("fly", "third"), ("run", "ing")))
    ('picked up', 'flies', 'running')
    """
    word, space, rest = lemma.partition(" ") if inflection != "plural" else (lemma, "", "")
    stem = word + word[-1] if _doubles(word) else word
    if inflection in ("third", "plural"):
        regular = re.sub(r"(?<=[^aeiou])y$", "ie", word)
        regular += "es" if re.search(r"([sxz]|[cs]h|[dg]o)$", word) else "s"
        form = language.table("morphology")["verbs"]["third"].get(word, regular)
    elif inflection == "ing":
        form = re.sub(r"(?<=[^eb])e$", "", re.sub(r"ie$", "y", stem)) + "ing"
    elif word in _irregular_verbs(language):
        form = _irregular_verbs(language)[word][inflection == "participle"][0]
    else:
        form = re.sub(r"e$", "", re.sub(r"(?<=[^aeiou])y$", "i", stem)) + "ed"
    return str(form + space + rest)


def indefinite(noun: str) -> str:
    """A noun with its indefinite article.

    >>> indefinite("owl"), indefinite("ewe"), indefinite("hour")
    ('an owl', 'a ewe', 'an hour')
    """
    vowel = re.match(r"(?i)(?!e[uw]|uni|us[eu]|one\b)[aeiou]|h(?:our|onou?r|onest|eir)", noun)
    return f"{'an' if vowel else 'a'} {noun}"
