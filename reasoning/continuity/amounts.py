"""What a told number allows, and how many years a story lets pass."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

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
        leaps = [
            (p.sentence, p.number() if p["n"] else None) for p in passages.matches("time", "leaps")
        ]
        steps = [(p.sentence, 1) for p in passages.matches("time", "steps")]
        self._leaps = sorted([*leaps, *steps], key=lambda leap: leap[0])
        self._dated = [(p.sentence, p.number()) for p in passages.matches("time", "years")]

    def told(self, first: int, last: int) -> int | None:
        """The most years that are told to pass after one sentence and up to another. None if
        there is no saying."""
        start = bisect_right(self._leaps, first, key=lambda leap: leap[0])
        end = bisect_left(self._leaps, last + 1, key=lambda leap: leap[0])
        years = [years for _, years in self._leaps[start:end]]
        before = [year for at, year in self._dated if at <= first][-1:]
        dates = [year for at, year in self._dated if first < at <= last]
        if None in years or (dates and not before):
            return None
        return sum(filter(None, years)) + (max(0, max(dates) - before[0]) if dates else 0)

    def most(self, first: int, last: int) -> int | None:
        """The most by which anyone's age may have grown."""
        told = self.told(first, last)
        apart = last - first > SAME_SCENE or self._passages.opening(last) > first
        return None if told is None else told + bool(apart or told)
