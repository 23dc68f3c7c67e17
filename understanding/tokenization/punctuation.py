"""Quotation marks and final punctuation, which the parsers are not shown."""

from __future__ import annotations

from collections.abc import Sequence

from understanding.languages.language import Language
from understanding.tokenization.tokens import PAUSES, STOPS, Token, as_genitive


def unquoted(language: Language, tokens: Sequence[Token]) -> list[Token]:
    """Without quotation marks; the apostrophe of "the girls' plums" becomes a possessive."""
    kept: list[Token] = []
    for token in tokens:
        glued = token.key == "'" and bool(kept) and kept[-1].end == token.start
        if glued and (genitive := as_genitive(language, kept[-1], token)):
            kept.append(genitive)
        elif token.key not in ("'", '"'):
            kept.append(token)
    return kept


def trimmed(tokens: Sequence[Token]) -> list[Token]:
    content = [i for i, token in enumerate(tokens) if token.key not in STOPS | PAUSES]
    return list(tokens[content[0] : content[-1] + 1]) if content else []
