"""The chapter that a question names, to which the search for its answer then keeps."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from reasoning.retrieval.texts import Texts
from understanding.languages.language import Language
from understanding.lexicon.numerals import number
from understanding.tokenization.tokens import Token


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
