"""The times of a story, and how each is counted from another (after Delmonte 1990, section 4).

In "She came on Monday. Two days later she left", the second time is two days after the first.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from fractions import Fraction

from reasoning.logic.supports import Support, default
from reasoning.temporal.dates import YEAR, Fields
from reasoning.temporal.phrases import Length

LATER, EARLIER, EITHER = 1, -1, 0
NO_TIME_UNTOLD = default("no-time-untold", doubt=3)


@dataclass(frozen=True, slots=True)
class Step:
    """`time` is so long after or before `origin`. With no `length`, the story does not say.

    One that moves the narrative `onward` is short unless the story says otherwise.
    """

    origin: Time
    time: Time
    way: int
    length: Length | None = None
    supports: tuple[Support, ...] = ()
    onward: bool = False

    def other(self, end: Time) -> Time:
        return self.time if end is self.origin else self.origin


@dataclass(eq=False, slots=True)
class Time:
    """A day of the story, first told of in `sentence`. It was reached by its `step`, and `steps`
    has all that tie it to another.

    One that is `aside` is off the main line: a memory, a plan, a flashback. If it is also `remote`,
    it is of an earlier age, and what holds then is not carried to the main line.
    """

    number: int
    sentence: int
    aside: bool = False
    remote: bool = False
    # The age by which it is told as a stage of someone's life: "when she was six".
    age: Fraction | None = None
    step: Step | None = None
    steps: list[Step] = field(default_factory=list)
    dates: list[tuple[Fields, tuple[Support, ...]]] = field(default_factory=list)

    def __getstate__(self) -> tuple[None, dict[str, object]]:
        """Without `steps`, which would chain all the times of a book. `Lines` has them."""
        return None, {one.name: getattr(self, one.name) for one in fields(self)} | {"steps": []}

    @property
    def framed(self) -> bool:
        return self.age is not None

    def lineage(self) -> list[Time]:
        """Itself, the time that it is counted from, and so on."""
        found = [self]
        while step := found[-1].step:
            found.append(step.origin)
        return found


def path(first: Time, last: Time) -> list[Step]:
    """The steps between two times, by way of the latest that both are counted from."""
    ours, theirs = [first], [last]
    while ours[-1] is not theirs[-1]:
        later = ours if ours[-1].number > theirs[-1].number else theirs
        step = later[-1].step
        if step is None:
            return []
        later.append(step.origin)
    return [time.step for time in (*ours[:-1], *reversed(theirs[:-1])) if time.step]


def may_be_years_apart(first: Time, last: Time, years: int) -> bool:
    """Whether the story lets so many years lie between two times."""
    total = Fraction(0)
    for step in path(first, last):
        dated = any("year" in date for date, _ in step.time.dates)
        leaps = step.time.remote > step.origin.remote or (step.way > 0 and not step.time.aside)
        if step.length and not (step.length.bound == "at-least" and step.length.unit >= YEAR):
            total += step.length.minutes
        elif step.length or dated or (leaps and not step.onward):
            return True
    return total >= years * YEAR
