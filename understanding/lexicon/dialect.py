"""Dialect and clipped spellings, respelt so that both parsers see the standard word."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import replace

from understanding.languages.language import Language
from understanding.lexicon.entries import dictionary_forms, is_closed, is_known
from understanding.tokenization.tokens import Token, is_always_capital


def standardised(language: Language, tokens: Sequence[Token], names: Container[str]) -> list[Token]:
    """The tokens in standard spelling, each still at its place in the text. Names are kept."""
    found = list(tokens)
    for at, token in enumerate(tokens):
        named = token.key in names or (at > 0 and token.is_capitalised)
        if word := "" if named else _standard(language, token, tokens[at + 1 : at + 2]):
            found[at] = replace(
                token, key=word, text=word.title() if token.is_capitalised else word
            )
    return found


def _standard(language: Language, token: Token, after: Sequence[Token]) -> str:
    key = token.key
    if key in language.classes("dialect", "before_noun") and after:
        kinds = {kind for kind, *_ in dictionary_forms(language, after[0].key)}
        if kinds & {"n", "a"} and "v" not in kinds and not is_closed(language, after[0].key):
            return language.classes("dialect", "before_noun")[key]
    if word := language.classes("dialect", "words").get(key):
        return word
    # The apostrophe is no token here, so it shows as one more character before the next word.
    clipped = (
        bool(after) and after[0].start - token.end >= 2 and not is_always_capital(language, token)
    )
    if clipped and (word := language.classes("dialect", "clipped").get(key)):
        return word
    for short, full in language.classes("dialect", "endings").items():
        whole = key.removesuffix(short) + full
        plain = not token.is_capitalised or clipped
        if key.endswith(short) and plain and not is_known(language, key):
            return whole if is_known(language, whole) else ""
    return ""


def respelt(language: Language, tokens: Sequence[Token]) -> list[Token]:
    """The tokens, with an unknown word in the spelling that the dictionary has: "ß" for "ss"."""
    found = list(tokens)
    for at, token in enumerate(tokens):
        for typed, usual in language.table("dialect")["letters"].items():
            word = token.key.replace(typed, usual)
            if word != token.key and not is_known(language, token.key) and is_known(language, word):
                found[at] = replace(token, key=word)
    return found
