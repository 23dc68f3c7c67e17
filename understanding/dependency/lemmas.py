"""Lemmas as edit rules, so that a tagger can choose one for a word it has never met.

>>> rule = rule_between("gemacht", "machen")
>>> rule.applied("gelacht")
'lachen'
"""

from __future__ import annotations

from difflib import SequenceMatcher
from typing import NamedTuple


class Rule(NamedTuple):
    """Replace one prefix and one suffix of the lower-case word. The default changes nothing."""

    old_prefix: str = ""
    new_prefix: str = ""
    old_suffix: str = ""
    new_suffix: str = ""

    def fits(self, word: str) -> bool:
        kept = len(word) - len(self.old_prefix) - len(self.old_suffix)
        return (
            kept >= (0 if self.new_prefix or self.new_suffix else 1)
            and word.startswith(self.old_prefix)
            and word.endswith(self.old_suffix)
        )

    def applied(self, word: str) -> str:
        stem = word[len(self.old_prefix) : len(word) - len(self.old_suffix)]
        return self.new_prefix + stem + self.new_suffix


def rule_between(word: str, lemma: str) -> Rule:
    """The rule that keeps the longest stretch which the two have in common."""
    at, to, size = SequenceMatcher(None, word, lemma, autojunk=False).find_longest_match()
    if size < 2 and (at or to or not size):
        return Rule(old_suffix=word, new_suffix=lemma)
    return Rule(word[:at], lemma[:to], word[at + size :], lemma[to + size :])
