"""Whether the sentences that a model cites bear out what it says."""

from __future__ import annotations

from collections.abc import Sequence

from reasoning.guessing.candidates import LEAST_FOUND, Candidate
from reasoning.guessing.search import NEAR, Search
from reasoning.retrieval.passages import entity_words
from reasoning.retrieval.texts import Word
from reasoning.world import World


def has_words(world: World, sentences: Sequence[int], words: Sequence[Word]) -> bool:
    """Whether they have every name and number among these words, and half of them all. A pronoun
    counts as what it stands for."""
    cast, told = world.knowledge.cast, set[str]()
    for number in sentences:
        told.update(lemma for word in world.texts.words(number) for lemma in word.lemmas)
        for mention in world.passages.mentions.get(number, ()):
            entity = cast[mention.ref]
            told.update(entity.full_name.lower().replace(".", "").split())
            told.update(word for _, word in entity_words(entity))
    lacking = [word for word in words if told.isdisjoint(word.lemmas)]
    if any(_is_exact(world, word) for word in lacking):
        return False
    return bool(sentences) and len(words) - len(lacking) >= LEAST_FOUND * len(words)


def _is_exact(world: World, word: Word) -> bool:
    named = any("name" in world.passages.classes_of(lemma) for lemma in word.lemmas)
    return any(map(str.isdecimal, word.lemmas)) or (named and word.token.is_capitalised)


def bears_out(search: Search, candidate: Candidate, sentences: Sequence[int]) -> bool:
    """They must have the answer's words, and be near something that the question speaks of."""
    words = () if candidate.verdict.truth is not None else candidate.words
    needs = [need for need in search.needs if not need.light and need.best >= NEAR]
    relevant = not needs or any(need.met(n) for need in needs for n in sentences)
    return relevant and has_words(search.world, sentences, words)
