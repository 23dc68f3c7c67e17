"""How far the narration has got.

Narration in the past and in the present each keep a line of times of their own. A flashback holds
the line of the past up to the end of its paragraph, or of its chapter if it opens one, or to "now".
"""

from __future__ import annotations

from collections import Counter
from itertools import takewhile
from typing import Any

from reasoning.logic.supports import Support
from reasoning.temporal.phrases import Length
from reasoning.temporal.times import EARLIER, LATER, Step, Time

CHAPTER, PARAGRAPH = "chapter", "paragraph"
PAST, PRESENT = "past", "pres"
# After so many sentences, a new paragraph may be of another day with no word of it.
ONE_SCENE = 12
# By how many clauses one tense has to outweigh the other.
OUTWEIGHS = 3
# How many sentences into a chapter a flashback may begin, and still be what the chapter tells.
OPENING = 2


class Lines:
    """`tense` is the one that most of the story is in. `last` is what "later" is counted from."""

    def __init__(self) -> None:
        self.ends: dict[str, Time] = {}
        self.tense = ""
        self.last: Time | None = None
        self.flashback: Time | None = None
        self._lasts_to = self._last_tense = ""
        self._tenses: Counter[str] = Counter()
        self._chapter = 0
        self._made = 0
        self._steps: list[Step] = []

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _steps=[])
        for step in state["_steps"]:
            self.tie(step)

    def tie(self, step: Step) -> Step:
        self._steps.append(step)
        step.origin.steps.append(step)
        step.time.steps.append(step)
        return step

    @property
    def voice(self) -> str:
        """The tense of the narration round a quotation."""
        return PAST if PAST in (self.tense, self._last_tense) else self.tense or PAST

    @property
    def is_firmly_past(self) -> bool:
        return self._tenses[PAST] > ONE_SCENE + OUTWEIGHS * self._tenses[PRESENT]

    def after(
        self,
        origin: Time | None,
        sentence: int,
        way: int,
        length: Length | None = None,
        supports: tuple[Support, ...] = (),
        onward: bool = False,
        aside: bool = False,
    ) -> Time:
        """A new time, counted from another."""
        self._made += 1
        time = Time(self._made, sentence, aside or bool(origin and origin.aside))
        if origin:
            time.remote = origin.remote
            time.step = self.tie(Step(origin, time, way, length, supports, onward))
        return time

    def now(self, tense: str, sentence: int) -> Time:
        """The time in hand for narration in a tense."""
        if tense == PAST and self.flashback:
            return self.flashback
        if tense not in self.ends:
            other = next(iter(self.ends.values()), None)
            way = EARLIER if tense == PAST else LATER
            self.ends[tense] = self.after(other, sentence, way, aside=other is not None)
        return self.ends[tense]

    def open(self, sentence: int, opens: str, quoted: bool) -> None:
        """Begin a chapter or a paragraph. One that is `quoted` goes on with the scene in hand."""
        self._chapter = sentence if opens == CHAPTER else self._chapter
        if opens == CHAPTER or (self._lasts_to == PARAGRAPH and not quoted):
            self.come_back()
        for tense, time in self.ends.items():
            if opens == CHAPTER or (tense == self.tense and sentence - time.sentence > ONE_SCENE):
                self.ends[tense] = self.after(time, sentence, LATER, onward=True)
        self.last = self.flashback or self.ends.get(self.tense)

    def come_back(self) -> None:
        self.flashback, self._lasts_to = None, ""
        self.last = self.ends.get(self.tense)

    def turn_to(self, tense: str, sentence: int) -> None:
        """Each run of the past in a story of the present is a memory of its own."""
        self._tenses[tense] += 1
        self.tense = self.tense or tense
        if self._tenses[tense] > self._tenses[self.tense] + OUTWEIGHS and tense in self.ends:
            for time in takewhile(lambda one: one.aside, self.ends[tense].lineage()):
                time.aside = time.remote
            self.ends[self.tense].aside, self.tense = True, tense
        if tense == PRESENT and (self.tense, self._lasts_to) != (PAST, CHAPTER):
            self.come_back()
        if self.tense == PRESENT and (tense, self._last_tense) == (PAST, PRESENT):
            self.ends[PAST] = self.after(self.now(PRESENT, sentence), sentence, EARLIER, aside=True)
        self._last_tense = tense

    def move(self, tense: str, time: Time, sentence: int) -> None:
        now, self.last = self.now(tense, sentence), time
        if time.remote and tense == PAST:
            opening = self._chapter and sentence - self._chapter < OPENING
            self._lasts_to = self._lasts_to or (CHAPTER if opening else PARAGRAPH)
            self.flashback = time
        elif time.aside == now.aside and time.number > now.number:
            self.ends[tense] = time
            if time.step and time.step.origin is not now:
                self.tie(Step(now, time, LATER, onward=True))
