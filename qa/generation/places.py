"""A place with the preposition that it needs in a sentence."""

from __future__ import annotations

from discourse.drs import Ref
from qa.generation.declension import declined, has_determiner
from qa.generation.phrasing import Phrasing
from qa.generation.templates import fused
from reasoning.logic.verdicts import Value
from understanding.languages.language import Language
from understanding.lexicon.entries import function_words


def is_preposition(language: Language, word: str) -> bool:
    entries = function_words(language).get(unfused(language, word.lower()), ())
    return any(entry.category == "P" for _, entry in entries)


def unfused(language: Language, key: str) -> str:
    """A preposition without the article that it may be fused with."""
    key = key.replace("’", "'")
    key = key[: key.find("'") + 1] or key
    return str(language.table("morphology")["contractions"][key] or key).partition(" ")[0]


def located(phrasing: Phrasing, role: str, ref: Ref, phrase: str) -> str:
    """Where something rests. If the role does not say how, the story's own preposition does."""
    language = phrasing.language
    table = language.table("replies")["places"]
    told = (unfused(language, phrasing.word_before(m.origin)) for m in phrasing.placings(ref))
    resting = (table["resting"][word] for word in told if role in table["vague"])
    word = next(filter(None, resting), table["roles"][role] or role.partition(".")[2])
    return fused(language, f"{word} ", declined(language, phrase, table["case"] or "nom"))


def in_place(phrasing: Phrasing, value: Value, short: str) -> str:
    """The answer to "where", as it stands in a sentence."""
    language = phrasing.language
    if value.origin is None:
        return located(phrasing, value.role, value.ref, short)
    told = phrasing.words(value.origin)
    first, _, rest = told.partition(" ")
    if language.has("concord"):
        return told if is_preposition(language, first) else short
    if not (rest or is_preposition(language, first)) and has_determiner(language, short):
        return located(phrasing, value.role, value.ref, short)
    return short if short.startswith(first) or not rest else f"{first} {short}"
