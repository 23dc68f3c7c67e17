"""Tells text that is plainly not English, by how few of its words are English function words."""

from __future__ import annotations

import re

COMMONEST = frozenset({
    "the", "and", "of", "to", "he", "she", "it", "they", "was", "were", "is", "are", "that", "his",
    "her", "with", "for", "not", "you", "had", "has", "have", "at", "from", "but", "this", "there",
    "who", "what", "when", "their", "them", "we", "i", "my", "be", "on", "by", "every", "all", "if",
    "then", "or",
})  # fmt: skip
FEWEST_WORDS = 20
LEAST_SHARE = 0.06
SAMPLE = 200_000


def is_plainly_not_english(text: str) -> bool:
    """
    >>> is_plainly_not_english("Es war einmal ein Müller, der hatte eine schöne Tochter. " * 3)
    True
    """
    letters = re.findall(r"[^\W\d_]", text[:SAMPLE])
    if sum(ord(letter) > 0x24F for letter in letters) > len(letters) / 2:
        return True
    words = re.findall(r"[^\W\d_]+", text[:SAMPLE].lower())
    common = [word for word in words if word in COMMONEST]
    sparse = len(common) < LEAST_SHARE * len(words) or (
        len(set(common)) < 3 and "the" not in common and len(words) > 5 * FEWEST_WORDS
    )
    inflected = sum(word.endswith(("ed", "ing")) or word == "a" for word in words) > len(words) / 8
    return len(words) >= FEWEST_WORDS and sparse and not inflected
