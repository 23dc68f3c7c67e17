"""The story's times as whole days for z3. A weekday is a day modulo 7, and a date one modulo 365.

The years here have no leap day. What may turn on one is left to the network of intervals.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from itertools import accumulate

from reasoning.logic.formulas import All, Arith, Formula, Measure
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support, default
from reasoning.temporal import dates
from reasoning.temporal.dates import Fields
from reasoning.temporal.network import ROUNDED
from reasoning.temporal.phrases import ROUGHLY, WITHIN, Length
from reasoning.temporal.timeline import TOLD_ORDER
from reasoning.temporal.times import EARLIER, NO_TIME_UNTOLD, Step, Time, path

WEEK, YEAR = 7, 365
# The day of the year on which each month begins, and on which the next year does.
MONTHS = tuple(accumulate((0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)))
# Which weekday day 0 is.
WEEK_START = Measure("week", whole=True)
# How many times that are tied to those in hand are brought in with them.
NEARBY = 16
NO_YEARS_UNTOLD = default("no-years-untold", doubt=2)
NEAREST_DAY = default("nearest-day", doubt=2)

Bounds = tuple[int | None, int | None]
# A date or a step, with its sentence.
Doubted = tuple[Fields | Step, int] | None


class Grain(Enum):
    """How closely the story is taken at its word. A question about ages overlooks the days that
    pass untold. The continuity check allows every round number its slack."""

    DAYS, YEARS, LOOSE = range(3)


def day(time: Time) -> Measure:
    return Measure("day", str(time.number), whole=True)


def _integer(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def bounded(term: str, operands: tuple[Measure, ...], bounds: Bounds) -> Formula:
    """That an SMT-LIB term lies between two numbers, of which either may be missing."""
    signs = zip((">=", "<="), bounds, strict=True)
    told = ((sign, bound) for sign, bound in signs if bound is not None)
    return All(tuple(Arith(f"({sign} {term} {_integer(n)})", operands) for sign, n in told))


def apart(first: Measure, second: Measure, bounds: Bounds) -> Formula:
    """That the second is so many days after the first."""
    return bounded("(- {1} {0})", (first, second), bounds)


def on_date(when: Measure, fields: Fields) -> Formula:
    """
    >>> on_date(Measure("day"), {"month": 2, "day": 1}).parts[0].parts[0].template
    '(>= (mod {0} 365) 31)'
    """
    parts = []
    if "year" in fields:
        start = fields["year"] * YEAR
        parts.append(bounded("{0}", (when,), (start, start + YEAR - 1)))
    if "month" in fields:
        first, last = MONTHS[fields["month"] - 1], MONTHS[fields["month"]] - 1
        if "day" in fields:
            first = last = min(first + fields["day"] - 1, last)
        parts.append(bounded(f"(mod {{0}} {YEAR})", (when,), (first, last)))
    if "weekday" in fields:
        named = fields["weekday"] % WEEK
        parts.append(bounded(f"(mod (+ {{0}} {{1}}) {WEEK})", (when, WEEK_START), (named, named)))
    return All(tuple(parts))


def date_of(number: int, week_start: int) -> dict[str, int]:
    year, rest = divmod(number, YEAR)
    month = sum(start <= rest for start in MONTHS)
    weekday = (number + week_start) % WEEK
    return {"year": year, "month": month, "day": rest - MONTHS[month - 1] + 1, "weekday": weekday}


def exact_days(length: Length) -> int:
    return round(length.minutes / (dates.YEAR / YEAR if length.unit >= dates.MONTH else dates.DAY))


def days(length: Length, loose: bool = False) -> Bounds:
    """The least and the most days that a length of time allows."""
    if length.unit < dates.DAY:
        return math.floor(length.minutes / dates.DAY), math.ceil(length.minutes / dates.DAY)
    size, unit = exact_days(length), exact_days(Length(length.unit, length.unit))
    weeks = unit % 7 == 0 and unit < 28
    slack = unit // 2 if loose or unit >= YEAR else 0 if weeks else unit // 10
    if length.bound == WITHIN:
        slack = unit - 1
    elif length.bound == "about" or (loose and unit > 1):
        slack = max(slack, math.ceil(size * (ROUGHLY if length.bound else ROUGHLY / 2)))
    least = 0 if length.bound in ("at-most", "less-than") else size - slack
    return least, None if length.bound in ("at-least", "more-than") else size + slack


def spanning(step: Step, bounds: Bounds) -> Formula:
    ends = day(step.origin), day(step.time)
    return apart(*(ends if step.way > 0 else ends[::-1]), bounds)


def in_order(first: Time, last: Time) -> Iterator[Premise]:
    """Which of two times is the earlier, if the telling shows it: a line moves on, and all of a
    flashback comes before the time that it looks back from."""
    ours = first.lineage()
    springs = (t.step for t in ours if t.step and t.aside and not t.step.origin.aside)
    spring = next(springs, None)
    then = spring.origin if spring and spring.way == EARLIER else first
    if not (then.aside or last.aside) and then.number <= last.number:
        yield Premise(apart(day(first), day(last), (0, None)), (TOLD_ORDER,))
    else:
        steps = (spanning(step, (0, None)) for step in path(first, last) if step.way)
        yield Premise(All(tuple(steps)), (TOLD_ORDER,))


class Calendar:
    """The constraints on some times, and on those that they are told from. With a `doubted` date
    or step, only what is told before it is used."""

    def __init__(self, times: Iterable[Time], grain: Grain, doubted: Doubted = None) -> None:
        seeds = sorted(dict.fromkeys(times), key=lambda time: time.number)
        self._grain, self._doubted = grain, doubted
        near = list(_nearby(seeds))
        reached = dict.fromkeys((*seeds, *(step.time for step in near)))
        self._between = list(dict.fromkeys(s for time in reached for s in path(seeds[0], time)))
        self.steps = list(dict.fromkeys((*self._between, *near)))
        ends = (time for step in self.steps for time in (step.origin, step.time))
        self.times = list(dict.fromkeys((*seeds, *ends)))

    def premises(self) -> Iterator[Premise]:
        for time in self.times:
            for fields, supports in time.dates:
                if self._is_told(fields, supports):
                    yield Premise(on_date(day(time), fields), supports)
        for step in (step for step in self.steps if step.way):
            if step.length and self._is_told(step, step.supports):
                yield from self._counted(step, step.length)
            elif not step.length:
                yield Premise(spanning(step, (0, None)), (TOLD_ORDER,))
                yield from self._untold(step)
        untold = [step for step in self._between if _is_short(step)]
        if untold and self._grain == Grain.LOOSE:
            ends = tuple(day(time) for step in untold for time in (step.time, step.origin))
            total = " ".join(f"(- {{{at}}} {{{at + 1}}})" for at in range(0, len(ends), 2))
            yield Premise(bounded(f"(+ 0 {total})", ends, (None, YEAR - 1)), (NO_YEARS_UNTOLD,))

    def _is_told(self, told: Fields | Step, supports: Sequence[Support]) -> bool:
        doubted, sentence = self._doubted or (None, math.inf)
        return told is not doubted and all(support.sentence <= sentence for support in supports)

    def _counted(self, step: Step, length: Length) -> Iterator[Premise]:
        yield Premise(spanning(step, days(length, self._grain == Grain.LOOSE)), step.supports)
        plain = length.bound in ("", "exactly") or (
            length.bound == WITHIN and length.unit >= dates.YEAR
        )
        uneven = length.unit >= dates.YEAR or length.unit < dates.DAY
        if plain and self._grain != Grain.LOOSE and (uneven or self._grain == Grain.YEARS):
            size = exact_days(length)
            yield Premise(spanning(step, (size, size)), (*step.supports, ROUNDED))

    def _untold(self, step: Step) -> Iterator[Premise]:
        """A question may take the next such day for the one that is named, and none to pass where
        none is."""
        named = {name for fields, _ in step.time.dates for name in fields}
        if self._grain == Grain.LOOSE or step.time.remote > step.origin.remote or "year" in named:
            return
        if named:
            most = YEAR - 1 if "month" in named else WEEK - 1
            yield Premise(spanning(step, (None, most)), (NEAREST_DAY,))
        elif step.onward and self._grain == Grain.YEARS:
            yield Premise(spanning(step, (None, 0)), (NO_TIME_UNTOLD,))


def _is_short(step: Step) -> bool:
    """Whether it moves on by days or weeks that are not counted."""
    vague = step.length and step.length.bound == "at-least" and step.length.unit < dates.MONTH
    dated = any("year" in fields for fields, _ in step.time.dates)
    return step.way > 0 and bool(step.onward or vague) and not dated


def _nearby(seeds: Sequence[Time]) -> Iterator[Step]:
    """The steps near each time that may fix it: those back along its line, and any with a length
    or to a date."""
    for seed in seeds:
        reached = [seed]
        for time in reached:
            for step in time.steps:
                other = step.other(time)
                fixing = step is time.step or step.length or (other.dates and not other.aside)
                if fixing and (other in reached or len(reached) < NEARBY):
                    reached += [other] * (other not in reached)
                    yield step
