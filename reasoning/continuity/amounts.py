"""What a told number allows, and how many years a story lets pass."""

from __future__ import annotations

from reasoning.continuity.names import Who
from reasoning.continuity.passages import Passage, Passages

# "About a hundred" may be out by this share of itself, and always by one.
ROUGHNESS = 0.15
# A story may run past a birthday without a word, though not within so many sentences.
SAME_SCENE = 30


def allowed(passages: Passages, passage: Passage) -> tuple[int, int | None]:
    """The least and the most that a passage's number `n` may be, given its `bound`."""
    told = passage.number()
    margin = max(1, round(told * ROUGHNESS))
    ranges: dict[str, tuple[int, int | None]] = {
        "roughly": (max(0, told - margin), told + margin),
        "at_least": (told, None),
        "at_most": (0, told),
    }
    bound = passages.language.classes("continuity", "bounds").get(passage["bound"].strip(), "")
    return ranges.get(bound, (told, told))


def said(passage: Passage) -> str:
    return f"{passage['bound']}{passage.number()}"


class Years:
    def __init__(self, passages: Passages) -> None:
        self._passages = passages
        leaps = passages.matches("time", "leaps")
        self._leaps = [(p.sentence, p.number() if p["n"] else None) for p in leaps]
        self._dated = [(p.sentence, p.number()) for p in passages.matches("time", "years")]

    def told(self, first: int, last: int) -> int | None:
        """The most years that are told to pass after one sentence and up to another. None if
        there is no saying."""
        years = [years for at, years in self._leaps if first < at <= last]
        before = [year for at, year in self._dated if at <= first][-1:]
        dates = [year for at, year in self._dated if first < at <= last]
        if None in years or (dates and not before):
            return None
        return sum(filter(None, years)) + (max(0, max(dates) - before[0]) if dates else 0)

    def most(self, first: int, last: int, who: Who) -> int | None:
        """The most by which someone's age may have grown."""
        passages, told = self._passages, self.told(first, last)
        if told is None:
            return None
        told += len(passages.cues(first + 1, last, "time", "steps"))
        apart = last - first > SAME_SCENE or passages.opening(last) > first
        birthdays = passages.cues(first + 1, last, "time", "birthdays")
        return told + max(bool(apart or told), sum(passages.is_near(who, at) for at in birthdays))
