"""Written words that are several to the grammar: a preposition fused with its article, and a verb
with the clitics that follow it."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from dataclasses import replace

from understanding.languages.language import Language
from understanding.lexicon.entries import is_known
from understanding.lexicon.morphology import verb_forms
from understanding.tokenization.tokens import Token


def expanded(language: Language, tokens: Sequence[Token], names: Container[str]) -> list[Token]:
    """The tokens, with each such word in its parts.

    >>> from understanding.tokenization.tokens import tokenize
    >>> [t.key for t in expanded(italian, tokenize(italian, "darglielo nell'orto"), ())]
    ['dar', 'glie', 'lo', 'in', "l'", 'orto']
    """
    if not language.table("morphology")["contractions"]:
        return list(tokens)
    return [word for words in syntactic_words(language, tokens, names) for word in words]


def syntactic_words(
    language: Language, tokens: Sequence[Token], names: Container[str]
) -> list[list[Token]]:
    """Those of each token."""
    found: list[list[Token]] = []
    for at, token in enumerate(tokens):
        following = tokens[at + 1].start if at + 1 < len(tokens) else token.end
        named = token.key in names or token.key in language.classes("names", "first")
        before = found[-1][-1].key if found else ""
        whole = named or before in language.words("answers", "lists", "articles")  # "le faine"
        initial = not (at and tokens[at - 1].is_word)
        parts = [token] if whole else _with_clitics(language, token, initial)
        found.append([word for part in parts for word in _unfused(language, part, following)])
    return found


def _unfused(language: Language, token: Token, following: int) -> list[Token]:
    """The first part has all the written word, so that a phrase is never quoted from its middle."""
    first, *rest = (language.table("morphology")["contractions"][token.key] or token.key).split()
    if not rest:
        return [token]
    return [
        replace(token, key=first, text=first.title() if token.is_capitalised else first),
        *(Token(word, word, following, following) for word in rest),
    ]


def _with_clitics(language: Language, token: Token, initial: bool) -> list[Token]:
    data = language.table("morphology")["enclitics"]
    if not data or (token.is_capitalised and not initial) or is_known(language, token.key):
        return [token]
    match = re.fullmatch(data["pattern"], token.key)
    if match is None or len(token.text) != token.end - token.start:
        return [token]
    if not verb_forms(language, match[1]) and (
        token.is_capitalised or not re.fullmatch(data["unknown_host"], match[1])
    ):
        return [token]
    spans = [match.span(group) for group in range(1, len(match.groups()) + 1) if match[group]]
    if spans[2:] and verb_forms(language, token.key[: spans[1][1]]):  # "immaginate-vi"
        spans[:2] = [(0, spans[1][1])]
    return [
        Token(token.text[a:b], token.key[a:b], token.start + a, token.start + b) for a, b in spans
    ]
