"""Search in the words of a story. It needs no parse, so it works while a book is being read."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qa.results import Evidence
from qa.state import State
from reasoning.retrieval.texts import lemmas
from understanding.errors import StoryproofError
from understanding.languages.language import Language
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import Token, tokenize

PHRASE = re.compile(r'["“„«]([^"“”„«»]+)["”“»]')
# How many sentences are shown on each side of one.
CONTEXT = 2

Mentions = Callable[[str], Sequence[int]]


@dataclass(frozen=True, slots=True)
class _Line:
    place: Evidence
    keys: tuple[str, ...]


def _keys(tokens: Sequence[Token]) -> tuple[str, ...]:
    return tuple(token.key for token in tokens if token.is_word)


class Concordance:
    """The sentences of a story, numbered as its narrative numbers them."""

    def __init__(self, language: Language, state: State) -> None:
        self._language = language
        self._lines: list[_Line] = []
        told = None
        for _, story in state.numbered():
            for sentence in split_sentences(language, story.text):
                found = story.chapter(sentence.start)
                place = Evidence(
                    sentence=len(self._lines) + 1,
                    text=" ".join(story.text[sentence.start : sentence.end].split()),
                    line=story.line(sentence.start),
                    chapter=found.number if found else None if story.source else told,
                    page=story.page(sentence.start),
                )
                tokens = [token for run in sentence.runs for token in run.tokens]
                self._lines.append(_Line(place, _keys(tokens)))
            told = None if story.source else story.chapters[-1].number if story.chapters else told

    def find(self, words: str, mentions: Mentions | None = None) -> list[Evidence]:
        """The sentences that have all the words, in any of their forms, and each quoted phrase as
        it stands. `mentions` gives the sentences that speak of the bearer of a name."""
        phrases = [_keys(tokenize(self._language, text)) for text in PHRASE.findall(words)]
        loose = _keys(tokenize(self._language, PHRASE.sub(" ", words)))
        if not (loose or any(phrases)):
            raise StoryproofError("there are no words in that to search for")
        spelt = {key for line in self._lines for key in line.keys}
        lines = self._lines
        for key in [key for key in loose if lemmas(self._language, key)] or loose:
            own = lemmas(self._language, key)
            forms = {key, *(other for other in spelt if own & lemmas(self._language, other))}
            meant = set(mentions(key) if mentions else ())
            lines = [one for one in lines if one.place.sentence in meant or forms & {*one.keys}]
        for phrase in phrases:
            lines = [one for one in lines if f" {' '.join(phrase)} " in f" {' '.join(one.keys)} "]
        return [line.place for line in lines]

    def around(self, number: int) -> list[Evidence]:
        """A sentence, with its neighbours in the same chapter."""
        if not 1 <= number <= len(self._lines):
            raise StoryproofError(
                f"there is no sentence {number}: the story has {len(self._lines)}"
            )
        near = self._lines[max(0, number - 1 - CONTEXT) : number + CONTEXT]
        return [one.place for one in near if one.place.chapter == self[number].chapter]

    def __getitem__(self, number: int) -> Evidence:
        return self._lines[number - 1].place
