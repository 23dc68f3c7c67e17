"""What chapters mean for retrieval: a question may name one, and no scene runs across two."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from reasoning.retrieval.texts import Texts
from understanding.languages.language import Language
from understanding.lexicon.numerals import number
from understanding.tokenization.tokens import Token

# For how many sentences after a mention a character is taken to be still in the scene.
STAGE = 8


def chapter_named(
    language: Language, texts: Texts, tokens: Sequence[Token]
) -> tuple[int | None, Sequence[Token]]:
    """The chapter of "in chapter 3" or "in the last chapter", and the words that name it."""
    told, table = texts.chapters, language.table("overviews")["chapters"]
    nouns = language.words("overviews", "chapters", "nouns")
    for before, after in pairwise(tokens if told else ()):
        if before.key in nouns and (value := number(language, [after.key])):
            return int(value[0]), (before, after)
        if after.key in nouns and (place := table["places"].get(before.key)) is not None:
            return (told[place] if place < len(told) else told[-1] + 1), (before, after)
    return None, ()


def on_stage(texts: Texts, mentions: Iterable[int]) -> list[int]:
    """The sentences in which someone is still about, though they may not be mentioned."""
    found: list[int] = []
    for at in sorted(mentions):
        last, chapter = min(at + STAGE, len(texts)), texts[at].chapter
        while texts[last].chapter != chapter:
            last -= 1
        found += range(max([at, *found[-1:]]) + 1, last + 1)
    return found
