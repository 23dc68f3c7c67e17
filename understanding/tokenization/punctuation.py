"""Quotation marks and final punctuation, which the parsers are not shown."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from understanding.tokenization.tokens import PAUSES, STOPS, Token


def unquoted(tokens: Sequence[Token]) -> list[Token]:
    """Without quotation marks; the apostrophe of "the girls' plums" becomes a possessive."""
    kept: list[Token] = []
    for token in tokens:
        glued = bool(kept) and kept[-1].end == token.start and kept[-1].key.endswith("s")
        if token.key == "'" and glued:
            kept.append(replace(token, key="'s"))
        elif token.key not in ("'", '"'):
            kept.append(token)
    return kept


def trimmed(tokens: Sequence[Token]) -> list[Token]:
    content = [i for i, token in enumerate(tokens) if token.key not in STOPS | PAUSES]
    return list(tokens[content[0] : content[-1] + 1]) if content else []
