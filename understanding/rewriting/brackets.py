"""Brackets, which the parsers are not shown unless they hold an apposition."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from understanding.languages.language import Language
from understanding.lexicon.entries import function_words
from understanding.tokenization.punctuation import trimmed
from understanding.tokenization.tokens import Token


def _as_appositions(language: Language, tokens: Sequence[Token]) -> list[Token]:
    """A few words in brackets after a name say who it is: "Rex (our dog)"."""
    found = list(tokens)
    for at, token in enumerate(found[:-1]):
        if token.key != "(":
            continue
        closing = next(
            (i for i in range(at + 2, min(at + 6, len(found))) if found[i].key == ")"), None
        )
        determined = any(
            e.category in ("DET", "POSSPRON")
            for _, e in function_words(language).get(found[at + 1].key, ())
        )
        if at and found[at - 1].is_capitalised and closing and determined:
            found[at], found[closing] = (
                replace(found[i], key=",", text=",") for i in (at, closing)
            )
    return [
        t
        for t, after in zip(found, [*found[1:], None], strict=True)
        if not (t.key == "," and after and after.key == ",")
    ]


def unbracketed(language: Language, tokens: Sequence[Token]) -> tuple[list[Token], bool]:
    inner = trimmed(tokens)
    if inner and inner[0].key in "([" and not any(token.key in ")]" for token in inner[1:-1]):
        return [token for token in inner if token.key not in "()[]"], False
    tokens = _as_appositions(language, tokens)
    kept, depth = [], 0
    for token in tokens:
        depth += token.key in ("(", "[")
        if not depth and token.key not in (")", "]"):
            kept.append(token)
        depth = max(0, depth - (token.key in (")", "]")))
    return kept, any(token.is_word for token in set(tokens) - set(kept))
