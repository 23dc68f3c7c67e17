"""What the lexicon knows of adjectives."""

from __future__ import annotations

from functools import cache

from understanding.languages.language import Language


@cache
def opposites(language: Language, adjective: str) -> tuple[str, ...]:
    """The adjectives that cannot hold together with this one."""
    pairs = [(one, other) for one, other in language.table("nouns")["opposites"].items()]
    for one, other in (*pairs, *language.table("nouns")["scales"].values()):
        if adjective in one.split() or adjective in other.split():
            return tuple((other if adjective in one.split() else one).split())
    if adjective in language.words("nouns", "adjectives", "color"):
        return ()
    first = language.wordnet.senses(adjective, "a")[:1]
    found = [
        language.wordnet.synset(a).head
        for sense in first
        for a in language.wordnet.synset(sense.synset).linked("!")
    ]
    return tuple(
        word for word in found if language.wordnet.synset(first[0].synset).head == adjective
    )
