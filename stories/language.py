"""Tells a text's language by its commonest words. Terse English has few of any language's."""

from __future__ import annotations

from stories.words import WORD, Dictionary, table, words

ENGLISH = "en"
OTHER = "und"
FEWEST_WORDS = 20
LEAST_SHARE = 0.12
FEWEST_DISTINCT = 4
LEAST_KNOWN = 0.3
SAMPLE = 200_000
LOOKED_UP = 200
LAST_LATIN = 0x24F


def language_of(text: str, dictionary: Dictionary | None = None) -> str:
    """An ISO 639 code, `und` for a language with no list; English unless plainly another.

    >>> language_of("Es war einmal ein Müller, der hatte eine schöne Tochter. " * 3)
    'de'
    >>> language_of("Ann met Tom. Tom likes Mary. Mary owns two dogs. " * 3)
    'en'
    """
    found = WORD.findall(text[:SAMPLE])
    letters = "".join(found)
    if sum(ord(letter) > LAST_LATIN for letter in letters) > len(letters) / 2:
        return OTHER
    if len(found) < FEWEST_WORDS:
        return ENGLISH
    forms = [word.lower() for word in found]
    common: dict[str, list[str]] = {
        code: [form for form in forms if form in listed]
        for code in table()["languages"]
        for listed in [words("languages", code)]
    }
    best = max(common, key=lambda code: (len(common[code]), code == ENGLISH))
    plenty = len(common[best]) >= LEAST_SHARE * len(forms)
    if plenty and len(set(common[best])) >= FEWEST_DISTINCT:
        return best
    unnamed = list(dict.fromkeys(word for word in found if word.islower()))[:LOOKED_UP]
    if dictionary is None or len(unnamed) < FEWEST_WORDS // 2:
        return ENGLISH
    return ENGLISH if sum(map(dictionary, unnamed)) >= LEAST_KNOWN * len(unnamed) else OTHER
