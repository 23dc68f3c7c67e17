"""Whether a proposed answer is of the type that its question asks for.

Only a plain mismatch counts. A word that the lexicon lacks may be of any type.
"""

from __future__ import annotations

from reasoning.guessing.candidates import Candidate
from reasoning.guessing.search import Search
from reasoning.kb.taxonomy import adjectives_for
from understanding.concepts import SOMEBODY
from understanding.lexicon.entries import dictionary_forms
from understanding.lexicon.nouns import noun_features
from understanding.lexicon.numerals import number
from understanding.tokenization.tokens import tokenize

SOMEONE = frozenset({"animate", "participant", "group", "unknown"})


def has_wrong_type(search: Search, candidate: Candidate) -> bool:
    language, focus, kind = search.world.language, search.query.focus, search.kind
    keys = [token.key for token in tokenize(language, candidate.text) if token.is_word]
    said = " ".join(keys)
    if focus is None:
        return False
    if said in language.classes("words", "answers"):
        return True
    if kind == "count":
        vague = not language.words("answers", "lists", "quantities").isdisjoint(keys)
        return not (vague or any(number(language, [key]) for key in keys))
    if kind == "property" and (listed := adjectives_for(language, focus.word))[0] == "color":
        return not any(word.lemmas & (listed[1] or set()) for word in candidate.words)
    named = search.world.knowledge.cast.get(candidate.referent)
    alone = named is not None and len(candidate.words) in (0, len(keys)) and len(keys) <= 2
    if named and alone and kind in ("place", "time") and "animate" in named.features:
        return True
    kinds = _features(search, candidate)
    if not kinds or "unknown" in kinds:
        return False
    if focus.word == SOMEBODY:
        return not kinds & SOMEONE
    if kind == "place":
        return "time" in kinds and not kinds & {"place", "concrete", "event"}
    bare = len(keys) <= 2 and candidate.referent != ""
    return (
        kind in ("time", "reason", "duration")
        and bare
        and bool(kinds & {"concrete", "place"})
        and "time" not in kinds
    )


def _features(search: Search, candidate: Candidate) -> frozenset[str]:
    """Those of what it refers to, or of its one noun. Empty if it is a longer phrase."""
    language, entity = search.world.language, search.world.knowledge.cast.get(candidate.referent)
    if entity is not None:
        named = entity.name and "place" not in entity.features
        return entity.features | ({"unknown"} if named else set())
    if len(candidate.words) != 1 or candidate.words[0].token.is_capitalised:
        return frozenset()
    forms = dictionary_forms(language, candidate.words[0].token.key)
    return frozenset().union(
        *(noun_features(language, noun) for pos, noun, _ in forms if pos == "n")
    )
