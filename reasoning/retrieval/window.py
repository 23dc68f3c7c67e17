"""The sentences that a language model is shown: all of a short story, or the best of a long one."""

from __future__ import annotations

from collections.abc import Sequence

from reasoning.retrieval.texts import Texts
from understanding.languages.language import Language

# In words: the longest story that is shown whole, how much of a longer one is shown, and how much
# goes with a sentence on each side.
WHOLE, EXCERPT, CONTEXT = 450, 340, 15


def excerpt_size(language: Language) -> int:
    return int(language.table("answers")["window"].get("excerpt", EXCERPT))


def passage(texts: Texts, centre: int) -> list[int]:
    """A sentence and those that go with it, the nearest first."""
    found = [centre]
    for step in (-1, 1):
        at, room = centre + step, CONTEXT
        while room > 0 and 1 <= at <= len(texts) and texts[at].chapter == texts[centre].chapter:
            found.append(at)
            at, room = at + step, room - texts.size(at)
    return sorted(found, key=lambda number: abs(number - centre))


def window(texts: Texts, ranked: Sequence[int], room: int = EXCERPT) -> list[int]:
    """The passages of the `ranked` sentences, as far as there is room, in the story's order."""
    every, size = range(1, len(texts) + 1), texts.size
    whole = max(min(room, EXCERPT) * WHOLE // EXCERPT, room)
    if len(texts) <= whole and sum(map(size, every)) <= whole:
        return list(every)
    chosen: set[int] = set()
    for centre in (centre for centre in ranked if centre in every):
        for sentence in passage(texts, centre):
            if sentence not in chosen and (size(sentence) < room + EXCERPT // 4 or not chosen):
                chosen.add(sentence)
                room -= size(sentence)
            if room <= 0 or centre not in chosen:
                break
        if room <= 0:
            break
    return sorted(chosen)
