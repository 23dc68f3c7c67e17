"""Puts the answer of a model that slips into English back into the story's own words."""

from __future__ import annotations

from collections.abc import Iterator

from reasoning.guessing.candidates import spans_of
from reasoning.guessing.search import Search
from reasoning.retrieval.needs import coverage
from reasoning.retrieval.texts import Word, content_words
from understanding.languages.language import HIERARCHY_LANGUAGE, load_language
from understanding.tokenization.tokens import tokenize


def in_own_words(search: Search, text: str) -> str:
    """The stretch of the story that an answer stands for: "ein Stück Kreide", for "a piece of
    Kreide" or "a piece of chalk". Empty if it has none of the story's words."""
    texts, shown = search.world.texts, set(search.window)
    told = [word for word in search.added(text) if not shown.isdisjoint(texts.sentences_with(word))]
    near = {span.sentence for span in spans_of(search, told)} or shown
    told += _counterparts(search, text, near)
    for span in spans_of(search, told)[:1]:
        whole = " ".join(texts[span.sentence].text.lower().split())
        return text if text.lower() in whole else " ".join(texts.quote(span).split())
    return ""


def _counterparts(search: Search, text: str, sentences: set[int]) -> Iterator[Word]:
    """For each English noun of an answer, the word of these sentences that names its concept."""
    english, texts = load_language(HIERARCHY_LANGUAGE), search.world.texts
    ranked = sorted(sentences, key=lambda number: (-coverage(search.needs, number), number))
    own = [word for number in ranked for word in texts.words(number)]
    for word in content_words(english, tokenize(english, text)):
        if texts.sentences_with_lemma(word.token.key):
            continue
        meant = {s.synset for lemma in word.lemmas for s in english.wordnet.senses(lemma, "n")}
        for other in (one for one in own if not one.is_among(search.words)):
            if any(meant & search.language.wordnet.shared(lemma) for lemma in other.lemmas):
                yield other
                break
