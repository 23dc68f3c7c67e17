"""Articles and case: makes a noun phrase fit its place in a reply."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache

from qa.generation.templates import rewritten
from understanding.fstructure import common
from understanding.languages.language import Language
from understanding.lexicon.entries import Entry, function_words, is_closed, lone_entries
from understanding.lexicon.morphology import inflect, inflection_features, noun_forms, spelt
from understanding.lexicon.numerals import number

# The features that an article takes from its noun and from the noun's place in the clause.
SHARED = ("CASE", "GEN", "NUM")


def with_article(language: Language, noun: str, kind: str = "indefinite") -> str:
    """
    >>> with_article(english, "owl"), with_article(italian, "zaino", "definite")
    ('an owl', 'lo zaino')
    >>> with_article(german, "katze")
    'eine Katze'
    """
    if kind == "indefinite" and not language.has("concord"):
        return inflect(language, noun, "indefinite")
    wanted = {"CASE": "nom", **_agreement(language, noun.partition(" ")[0].lower(), {})}
    article = _determiner(language, {"DET": kind}, wanted)
    return rewritten(language, "euphony", f"{article} {spelt(language, noun)}".strip())


def has_determiner(language: Language, phrase: str) -> bool:
    first = re.match(r"\w+['’]?", phrase.lower())
    return bool(first and _determiners(language, first[0].replace("’", "'")))


def made_definite(language: Language, phrase: str) -> str:
    """
    >>> made_definite(english, "an owl"), made_definite(italian, "un orso")
    ('the owl', "l'orso")
    """
    return rewritten(language, "euphony", rewritten(language, "definite", phrase))


def declined(language: Language, phrase: str, case: str, definite: bool = False) -> str:
    """A phrase with a determiner, in another case. If `definite`, that replaces an indefinite.

    >>> declined(german, "einen alten Mann", "nom"), declined(german, "der Junge", "dat")
    ('ein alter Mann', 'dem Jungen')
    >>> declined(german, "ein rotes Haus am See", "dat", definite=True)
    'dem roten Haus am See'
    """
    first, *rest = phrase.split(" ")
    entries = _determiners(language, first.lower()) if language.has("case") else []
    head = next((at for at, word in enumerate(rest) if word[:1].isupper()), None)
    if not entries or head is None or any(is_closed(language, word) for word in rest[:head]):
        return phrase
    fits = ((e, _agreement(language, rest[head].lower(), _shown(e))) for e in entries)
    entry, agreement = next(((e, a) for e, a in fits if a), (entries[0], {}))
    kind = _kind(entry)
    if definite and kind.get("DET") == "indefinite":
        kind["DET"] = "definite"
    wanted = {**agreement, "CASE": case}
    if not (agreement and (article := _determiner(language, kind, wanted, entry))):
        return phrase
    cell = f"{case} {'pl' if wanted['NUM'] == 'pl' else wanted['GEN']}"
    marked = article not in language.words("replies", "declension", "bare")
    tables = language.table("replies")["declension"]
    ending = tables["weak" if marked else "strong"].get(cell, tables["ending"])
    adjectives = [
        word if number(language, [word]) else re.sub(tables["endings"], ending, word)
        for word in rest[:head]
    ]
    noun = rewritten(language, cell, _plain(language, rest[head], wanted["NUM"]))
    return " ".join([article, *adjectives, noun, *rest[head + 1 :]])


def _plain(language: Language, noun: str, wanted: str) -> str:
    """A noun without the ending of its case, in the number that is wanted."""
    if wanted == "pl":
        return rewritten(language, "plain pl", noun)
    lemmas = (
        lemma
        for lemma, form in noun_forms(language, noun.lower())
        if any(one.get("NUM") == wanted for one in inflection_features(language, "n", form))
    )
    return spelt(language, min(lemmas, key=len, default=noun))


def _determiners(language: Language, key: str) -> list[Entry]:
    return [entry for entry in lone_entries(language, key) if entry.category in ("DET", "POSSPRON")]


def _kind(entry: Entry) -> dict[str, str]:
    """The features that a determiner has whatever its noun."""
    return {name: value for name, value in entry.features.items() if not name.endswith(SHARED)}


def _shown(entry: Entry) -> dict[str, str]:
    """What a determiner shows of its noun. A possessive has other features for its owner."""
    own = "OWN" * (entry.category == "POSSPRON")
    return {name: entry.features[own + name] for name in SHARED if own + name in entry.features}


def _agrees(one: Mapping[str, str], other: Mapping[str, str]) -> bool:
    return all(common(one[name], other[name]) for name in SHARED if name in one and name in other)


def _agreement(language: Language, noun: str, shown: Mapping[str, str]) -> dict[str, str]:
    """The gender and the number that a noun has beside a determiner; empty if it cannot have it."""
    for lemma, form in noun_forms(language, noun) or [(noun, "")]:
        genders = [sense.gender for sense in language.wordnet.senses(lemma, "n") if sense.gender]
        gender = "|".join(genders) or shown.get("GEN", "")
        for features in inflection_features(language, "n", form):
            own = {"NUM": shown.get("NUM", "sg"), **features} | ({"GEN": gender} if gender else {})
            if _agrees(own, shown):
                both = common(own.get("GEN", ""), shown.get("GEN", "")) or gender or "masc"
                return {"GEN": both.partition("|")[0], "NUM": own["NUM"].partition("|")[0]}
    return {}


def _determiner(
    language: Language,
    kind: Mapping[str, str],
    wanted: Mapping[str, str],
    like: Entry | None = None,
) -> str:
    """The first determiner with just the features of this kind that agrees."""
    for word, entry in _single_determiners(language):
        own = _kind(entry)
        same = own == kind if like else "DEIXIS" not in own and own.get("DET") == kind["DET"]
        if same and _agrees(_shown(entry), wanted):
            return word
    return ""


@cache
def _single_determiners(language: Language) -> list[tuple[str, Entry]]:
    return [
        (key, entry) for key in function_words(language) for entry in _determiners(language, key)
    ]
