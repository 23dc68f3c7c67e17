"""Keeps a user's text from acting on a terminal or a document."""

from __future__ import annotations

import re

UNSAFE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """Control characters, spelt out.

    >>> printable("\\x1b[31mred")
    '\\\\x1b[31mred'
    """
    return UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
