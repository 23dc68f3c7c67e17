"""Word forms to lemmas, and lemmas back to forms."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from understanding.languages import wordnet
from understanding.languages.language import table, words
from understanding.languages.wordnet import CACHED_WORDS


@cache
def _irregular_verbs() -> dict[str, tuple[list[str], list[str]]]:
    rows = (row.split("/") for row in table("morphology")["verbs"]["irregular"].split())
    return {base: (past.split("|"), participle.split("|")) for base, past, participle in rows}


@cache
def _irregular_forms() -> dict[str, list[tuple[str, str]]]:
    forms: dict[str, list[tuple[str, str]]] = {}
    for base, (pasts, participles) in _irregular_verbs().items():
        for kind, spellings in (("past", pasts), ("participle", participles)):
            for spelling in spellings:
                forms.setdefault(spelling, []).append((base, kind))
    return forms


def stems(form: str, inflection: str) -> list[str]:
    """What a form could be an inflection of, by spelling alone."""
    found = [
        form[: -len(ending)] + replacement
        for ending, replacement in table("morphology")["suffixes"][inflection]
        if form.endswith(ending) and len(form) > len(ending) + (0 if replacement else 1)
    ]
    if form.endswith("es") and not re.search(r"([sxzo]|[cs]h)es$", form):
        found = [stem for stem in found if stem != form[:-2]]
    return [stem for stem in found if not (form.endswith("ss") and stem == form[:-1])]


def _commonest(lemmas: list[str], pos: str) -> list[str]:
    known = [lemma for lemma in lemmas if wordnet.senses(lemma, pos)]
    return [max(known, key=lambda lemma: frequency(lemma, pos))] if known else []


def frequency(lemma: str, pos: str) -> int:
    return sum(sense.count for sense in wordnet.senses(lemma, pos))


@lru_cache(CACHED_WORDS)
def noun_forms(form: str) -> tuple[tuple[str, str], ...]:
    """Each (lemma, number) that a form can be. The number is empty if the form does not show it.

    >>> noun_forms("wolves")
    (('wolf', 'pl'),)
    """
    if form in words("morphology", "nouns", "plural_only"):
        return ((form, "pl"),)
    if form in words("morphology", "nouns", "unmarked"):
        return ((form, ""),)
    if form in words("morphology", "nouns", "singular"):
        return ((form, ""),)
    singulars = _commonest([*wordnet.irregular(form, "n"), *stems(form, "plural")], "n")
    plural = [(lemma, "pl") for lemma in singulars if lemma != form]
    if not wordnet.senses(form, "n") or (plural and form.endswith(("s", "men", "eth", "eet"))):
        rare = plural and frequency(plural[0][0], "n") * 4 < frequency(form, "n")
        return ((form, ""),) if rare else tuple(plural)
    return ((form, "sg"), *plural)


@lru_cache(CACHED_WORDS)
def verb_forms(form: str) -> tuple[tuple[str, str], ...]:
    """Each (lemma, inflection): base, third, past, participle or ing."""
    found = list(_irregular_forms().get(form, ()))
    if wordnet.senses(form, "v"):
        found.append((form, "base"))
    listed = list(wordnet.irregular(form, "v"))
    if form.endswith("s"):
        found += [(lemma, "third") for lemma in _commonest(listed + stems(form, "third"), "v")]
    elif form.endswith("ing"):
        found += [(lemma, "ing") for lemma in _regular(form, listed, "ing")]
    elif form not in _irregular_forms():
        for lemma in _regular(form, listed, "past"):
            found += [(lemma, "past"), (lemma, "participle")]
    return tuple(pair for pair in found if pair[0] != "be")


def _regular(form: str, listed: list[str], inflection: str) -> list[str]:
    """ "Hoping" is of "hope": "hop" would have doubled its consonant."""
    candidates = [stem for stem in stems(form, inflection) if not _doubles(stem)]
    if inflection == "past" and form.endswith("eed") and wordnet.senses(form, "v"):
        return []
    undoubled = [stem[:-1] for stem in candidates if re.search(r"(\w)\1$", stem)]
    return _commonest(listed or candidates, "v") or _commonest(undoubled, "v")


def _doubles(lemma: str) -> bool:
    return re.fullmatch(r"(?:[^aeiou]|qu)*[aeiou][^aeiouwxy]", lemma) is not None


@lru_cache(CACHED_WORDS)
def adjective_forms(form: str) -> tuple[tuple[str, str], ...]:
    """Each (lemma, degree); the degree is empty, `more` or `most`."""
    if form in table("morphology")["comparison"]:
        lemma, degree = table("morphology")["comparison"][form]
        return ((lemma, degree),)
    for degree, ending in (("more", "er"), ("most", "est")):
        candidates = [*wordnet.irregular(form, "a"), *stems(form, degree)]
        lemmas = _commonest(candidates, "a") if form.endswith(ending) else []
        if lemmas and lemmas[0] != form and frequency(lemmas[0], "a") >= frequency(form, "a"):
            return ((lemmas[0], degree),)
    return ((form, ""),) if wordnet.senses(form, "a") else ()


def passive_of(adjective: str) -> str:
    """The verb whose passive an adjective is, unless it names a feeling or a state of its own."""
    own = (
        adjective in words("nouns", "adjectives", "feeling")
        or adjective in table("verbs")["results"]
    )
    lemmas = [
        lemma
        for lemma, form in verb_forms(adjective)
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


def inflect(lemma: str, inflection: str) -> str:
    """A verb's third, past, participle or ing form, or a noun's plural.

    >>> inflect("pick up", "past"), inflect("fly", "third"), inflect("run", "ing")
    ('picked up', 'flies', 'running')
    """
    word, space, rest = lemma.partition(" ") if inflection != "plural" else (lemma, "", "")
    stem = word + word[-1] if _doubles(word) else word
    if inflection in ("third", "plural"):
        regular = re.sub(r"(?<=[^aeiou])y$", "ie", word)
        regular += "es" if re.search(r"([sxz]|[cs]h|[dg]o)$", word) else "s"
        form = table("morphology")["verbs"]["third"].get(word, regular)
    elif inflection == "ing":
        form = re.sub(r"(?<=[^eb])e$", "", re.sub(r"ie$", "y", stem)) + "ing"
    elif word in _irregular_verbs():
        form = _irregular_verbs()[word][inflection == "participle"][0]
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
