"""The words of each sentence, whether or not it could be read, indexed by their lemmas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from discourse.drs import Origin
from understanding.languages.language import Language
from understanding.languages.wordnet import CACHED_WORDS
from understanding.lexicon.entries import dictionary_forms, is_closed
from understanding.lexicon.morphology import guessed_forms
from understanding.lexicon.numerals import number
from understanding.reader import Quality
from understanding.tokenization.tokens import Token, tokenize


@dataclass(frozen=True, slots=True)
class Text:
    """A sentence as written. `start` is its offset in the story."""

    text: str
    start: int
    quality: Quality
    chapter: int | None = None


@dataclass(frozen=True, slots=True)
class Word:
    """A word that has content, with all that it may be a form of."""

    token: Token
    lemmas: frozenset[str]

    def is_among(self, others: Iterable[Word]) -> bool:
        return any(not self.lemmas.isdisjoint(other.lemmas) for other in others)


@lru_cache(CACHED_WORDS)
def lemmas(language: Language, key: str) -> frozenset[str]:
    """All that a word may be a form of. Empty for a function word."""
    if value := number(language, [key]):
        return frozenset({key, str(value[0])})
    if is_closed(language, key) or key in language.words("answers", "lists", "empty"):
        return frozenset()
    forms = dictionary_forms(language, key)
    if not (forms or language.has("full-dictionary")):
        forms = guessed_forms(language, key)
    return frozenset({key, *(lemma for _, lemma, _ in forms), *key.split("-")})


def content_words(language: Language, tokens: Iterable[Token]) -> list[Word]:
    words = (Word(token, lemmas(language, token.key)) for token in tokens if token.is_word)
    return [word for word in words if word.lemmas]


class Texts:
    """Sentences are numbered from 1."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._texts: list[Text] = []
        self._sizes: list[int] = []
        self._postings: dict[str, list[int]] = {}
        self._indexed = 0

    def __len__(self) -> int:
        return len(self._texts)

    def __getitem__(self, sentence: int) -> Text:
        return self._texts[sentence - 1]

    @property
    def chapters(self) -> list[int]:
        return list(dict.fromkeys(t.chapter for t in self._texts if t.chapter is not None))

    def size(self, sentence: int) -> int:
        """In words."""
        return self._sizes[sentence - 1]

    def add(self, text: Text) -> None:
        self._texts.append(text)
        self._sizes.append(len(text.text.split()))

    def words(self, sentence: int) -> list[Word]:
        told = self[sentence]
        return content_words(self._language, tokenize(self._language, told.text, told.start))

    def spelt(self, sentence: int) -> list[str]:
        """All its words, in lower case."""
        return [token.key for token in tokenize(self._language, self[sentence].text)]

    def words_of(self, text: str) -> list[Word]:
        return content_words(self._language, tokenize(self._language, text))

    def quote(self, origin: Origin) -> str:
        told = self[origin.sentence]
        return told.text[max(0, origin.start - told.start) : max(0, origin.end - told.start)]

    def has_word(self, key: str) -> bool:
        """Whether some sentence has a content word that is spelt so."""
        return any(key in self.spelt(n) for n in self.sentences_with_lemma(key)[:1])

    def sentences_with(self, word: Word) -> Sequence[int]:
        return sorted({n for lemma in word.lemmas for n in self.sentences_with_lemma(lemma)})

    def sentences_with_lemma(self, lemma: str) -> Sequence[int]:
        """The index is brought up to date when it is first needed."""
        while self._indexed < len(self):
            at = self._indexed + 1
            for own in {lemma for word in self.words(at) for lemma in word.lemmas}:
                postings = self._postings.setdefault(own, [])
                postings += [at] * (postings[-1:] != [at])
            self._indexed = at
        return self._postings.get(lemma, ())
