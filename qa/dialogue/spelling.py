"""A misspelt name or long word in a question is put right, if the story has only one that near."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import SequenceMatcher
from string import ascii_lowercase

from qa.narrative import Narrative
from understanding.lexicon.entries import is_closed, is_known
from understanding.tokenization.tokens import Token, tokenize

# Short names differ by a letter and are still two people.
SHORTEST = 4
LEAST_LIKENESS = 0.8
# Any other word must have so many letters, and the slip must be before its ending.
SHORTEST_WORD, ENDING = 8, 3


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
    if told or near:
        return names[near[0]] if len(near) == 1 and not told else ""
    texts = narrative.world.texts
    words = {w for w in _one_slip_from(key) if is_closed(language, w) or texts.has_word(w)}
    word = words.pop() if len(words) == 1 else ""
    return word.title() if token.is_capitalised else word


def _one_slip_from(typed: str) -> Iterator[str]:
    """With a letter more or less, or with two exchanged."""
    for at in range(1, len(typed) - ENDING) if len(typed) >= SHORTEST_WORD else ():
        start, rest = typed[:at], typed[at:]
        yield from (start + rest[1:], start + rest[1] + rest[0] + rest[2:])
        yield from (start + letter + rest for letter in ascii_lowercase)


def _is_slip(typed: str, name: str) -> bool:
    """
    >>> _is_slip("mray", "mary"), _is_slip("elinor", "eleanor"), _is_slip("dorris", "morris")
    (True, False, False)
    """
    if typed[0] != name[0] or abs(len(typed) - len(name)) > 1:
        return False
    shuffled = sorted(typed) == sorted(name)
    return shuffled or SequenceMatcher(None, typed, name).ratio() >= LEAST_LIKENESS
