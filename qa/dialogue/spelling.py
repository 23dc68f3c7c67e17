"""A misspelt name in a question is put right, if only one name of the story is that near."""

from __future__ import annotations

from difflib import SequenceMatcher

from qa.narrative import Narrative
from understanding.lexicon.entries import is_known
from understanding.tokenization.tokens import Token, tokenize

# Short names differ by a letter and are still two people.
SHORTEST = 4
LEAST_LIKENESS = 0.8


def respelt(narrative: Narrative, text: str) -> tuple[str, list[tuple[str, str]]]:
    """The question, and each word that was changed with what it was changed to."""
    changes = []
    for token in reversed(tokenize(narrative.language, text)):
        if name := _meant(narrative, token):
            text = text[: token.start] + name + text[token.end :]
            changes.append((token.text, name))
    return text, changes[::-1]


def _meant(narrative: Narrative, token: Token) -> str:
    language, names, key = narrative.language, narrative.reader.names, token.key
    if len(key) < SHORTEST or not key.isalpha() or key in names or key[:-1] in names:
        return ""
    if key in language.classes("names", "first") or is_known(language, key):
        return ""
    near = [name for name in names if len(name) >= SHORTEST and _is_slip(key, name)]
    told = any(map(narrative.world.texts.sentences_with, narrative.world.texts.words_of(key)))
    return names[near[0]] if len(near) == 1 and not told else ""


def _is_slip(typed: str, name: str) -> bool:
    """
    >>> _is_slip("mray", "mary"), _is_slip("elinor", "eleanor"), _is_slip("dorris", "morris")
    (True, False, False)
    """
    if typed[0] != name[0] or abs(len(typed) - len(name)) > 1:
        return False
    shuffled = sorted(typed) == sorted(name)
    return shuffled or SequenceMatcher(None, typed, name).ratio() >= LEAST_LIKENESS
