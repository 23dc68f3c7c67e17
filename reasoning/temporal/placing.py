"""Puts an interval where its phrases of time say. The same code reads a story and a question.

What a story says becomes constraints, with what it only suggests as defaults. What a question says
becomes the orders to be proved, and constraints that define its dates.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from discourse.drs import Ref
from reasoning.logic.supports import Support, default
from reasoning.temporal import dates
from reasoning.temporal.dates import DAY, HOUR, Fields
from reasoning.temporal.intervals import (
    AFTER_PROCESS,
    FRAMING,
    INSTANT,
    MEANINGS,
    NOW,
    PROCESS,
    SUGGESTED,
    Constraint,
    Interval,
    Order,
    Point,
    interval,
    orders,
    origin,
    phase_of,
    together,
)
from reasoning.temporal.phrases import Length, Phrase, Phrases, own_date
from reasoning.temporal.timeline import Timeline

# The default that puts two dates on one axis, when neither says which day, week or year it is in.
SAME_PERIOD = {"day": "same-day", "week": "same-week", "year": "same-year"}
# The roles that count a length of time from a point, and the way that each counts.
OFFSETS = {"time.later": 1, "time.after": 1, "time.earlier": -1, "time.ago": -1, "time.before": -1}
STARTING = ("time.from", "time.since", "time.earliest")
PRESENT = Interval(NOW, NOW)


@dataclass(frozen=True, slots=True)
class Subject:
    """What is being placed: an event or a thing, or with a `phase` its start or its end.

    `aspect` is `episode`, `process` or `series`. `setting` is the date that its partial dates are
    within, `follows` its reference time, and `sentence` the one that tells it, unless it is asked.
    """

    ref: Ref
    aspect: str
    tense: str = ""
    perfect: bool = False
    phase: str = ""
    setting: Fields = field(default_factory=dict)
    follows: Ref = ""
    sentence: int = 0


class Placing:
    """`orders` has what the phrases say outright, and `constraints` the rest.

    With `denied`, they give the time in which there was no such event.
    `grain` is the smallest period that they name. If any is a length of time then it `counts`, and
    `unit` is the smallest unit of those.
    """

    def __init__(
        self,
        timeline: Timeline,
        reader: Phrases,
        subject: Subject,
        phrases: Sequence[Phrase],
        denied: bool = False,
    ) -> None:
        self.orders: list[Order] = []
        self.constraints: list[Constraint] = []
        self.suggested: list[Order] = []
        self.rounded: list[tuple[int, list[Order]]] = []
        self.periods: list[tuple[Fields, Interval]] = []
        self.grain = self.unit = Fraction(10**12)
        self.counts = False
        self._timeline, self._reader, self._subject = timeline, reader, subject
        self._whole = interval(subject.ref)
        self._part = phase_of(self._whole, subject.phase)
        self._aspect = "episode" if subject.phase else subject.aspect
        self._told = bool(subject.sentence)
        self._phrases, self._denied = phrases, denied
        self._own = own_date(reader, phrases)
        read = [self._read(role, ref) for role, ref in phrases]
        self.is_complete = all(read)
        if self._own:
            self._date("time.at", self._own)

    @property
    def is_measured(self) -> bool:
        """Whether it has a date or a length, and does not only put events in order."""
        return self.counts or bool(self.periods)

    def _read(self, role: str, ref: Ref) -> bool:
        reader = self._reader
        if length := reader.length(ref):
            self.unit, self.counts = min(self.unit, length.unit), True
            self.grain = min(self.grain, self.unit)
        if reader.period(ref) or role == "gap":
            return self._told or role == "gap"
        if (date := reader.date(ref)) is not None:
            if "step" in date and not self._told:
                return False
            if role != "time.at" and role in PROCESS:
                self._date(role, date)
            return role in PROCESS
        if length:
            return self._length(role, length)
        if ref == self._subject.ref or not (
            ref in self._timeline.moments or reader.is_occasion(ref)
        ):
            return False
        return self._anchored(role, ref) if role in PROCESS else False

    # ---- Dates

    def _date(self, role: str, told: Fields) -> None:
        fields, supports = self._located(role, told)
        _, start, end = dates.span(fields)
        period = self._period(fields, supports)
        self.periods.append((fields, period))
        self.grain = min(self.grain, Fraction(max(end - start, 1)))
        if self._gap(role, period):
            return
        part, instant = self._part, start == end
        looks_back = self._subject.perfect and self._subject.tense == "fut" and role == "time.at"
        role = "time.by" if looks_back and self._aspect == "episode" else role
        lasts = any(name.startswith("duration") for name, _ in self._phrases)
        if instant and role == "time.at" and self._aspect == "episode" and lasts:
            part = phase_of(part, "start")  # "at noon he wrote it in an hour"
        meaning = MEANINGS[self._aspect][role]
        if not self._told and role in ("time.from", "time.since") and self._aspect != "episode":
            meaning = PROCESS[role]
        if self._denied and role in ("time.since", "time.until"):
            meaning = "d≤a" if role == "time.since" else "b≤c"
        self.orders += orders(meaning, part, period)
        self._bounded(role, period)
        placed = role in SUGGESTED if self._aspect != "episode" else role == "time.at"
        if placed and self._told and not self._denied:
            ending = role in ("time.until", "time.latest") or self._subject.phase == "end"
            middle = period.start.plus((period.end.offset - period.start.offset) / 2)
            pinned = together(part.end if ending else part.start, middle)
            if instant:
                (self.orders if self._aspect == "episode" else self.suggested).extend(pinned)
            elif self._aspect != "series":
                brief = self._aspect == "episode" and not lasts
                pinned += together(part.start, part.end, INSTANT) if brief else []
                self.rounded.append((end - start, pinned))

    def _located(self, role: str, told: Fields) -> tuple[Fields, tuple[Support, ...]]:
        """A date filled in from its setting and from today's date, and what that rests on."""
        subject, timeline = self._subject, self._timeline
        setting = subject.setting
        fields = dict(told)
        fields.pop("step", None)  # the timeline has moved the setting on
        if "clock" in fields and "until" not in fields:
            fields["clock"] = self._hour(role, fields["clock"])
        today, told_today = timeline.today_for(subject.ref)
        ahead = subject.tense == "fut"
        if not self._told:
            setting = dates.resolved(setting, today, ahead)
        weekly = set(dates.day_of(fields)) == {"weekday"}
        own = dated.own if (dated := timeline.dated(subject.ref)) else {}
        if weekly and (self._told or (role != "time.at" and dates.weekday(today) is not None)):
            setting = setting if self._told and "weekday" in own and role == "time.at" else {}
        whole = dates.completed(fields, setting)
        borrowed = whole.keys() - fields.keys() - own.keys()
        loosely = SAME_PERIOD.get(dates.span(fields).axis)
        unsure = (borrowed and self._told) or (weekly and role != "time.at" and whole != fields)
        supports: tuple[Support, ...] = (default(loosely, doubt=2),) if loosely and unsure else ()
        final = dates.resolved(whole, today, ahead)
        if final != whole or (whole != fields and setting != subject.setting):
            supports += told_today
        if role == "time.until" and (first := self._start_date()) and weekly:
            final = dates.shifted(first, (fields["weekday"] - (dates.weekday(first) or 0)) % 7)
        return final, supports

    def _start_date(self) -> Fields | None:
        """The weekday of "from Friday", which "to Monday" comes after."""
        told = (self._reader.date(ref) for role, ref in self._phrases if role == "time.from")
        first = next(told, None)
        return self._located("time.from", first)[0] if first and "weekday" in first else None

    def _hour(self, role: str, clock: int) -> int:
        """Midnight ends its day, and "from nine to five" does not go backwards."""
        starts = (self._reader.date(r) for name, r in self._phrases if name in STARTING)
        first = next((date["clock"] for date in starts if date and "clock" in date), None)
        if first is not None and role not in STARTING and clock <= first:
            return clock + (12 * HOUR if first < clock + 12 * HOUR < DAY else DAY)
        return clock or (0 if role in STARTING else DAY)

    def _period(self, fields: Fields, supports: tuple[Support, ...]) -> Interval:
        axis, start, end = dates.span(fields)
        zero = origin(axis)
        if axis in SAME_PERIOD:
            own = origin(f"{axis} {self._subject.ref}")
            same = (default(SAME_PERIOD[axis], doubt=2),)
            self.constraints.append(Constraint(tuple(together(own, zero)), same))
            zero = own
        elif axis in dates.FROM_NOW:
            self.constraints.append(present_in(axis))
        if supports:
            told = origin(f"{axis} {self._subject.ref} {start} {self._told}")
            self.constraints.append(Constraint(tuple(together(told, zero)), supports))
            zero = told
        width = (INSTANT if self._told else 10 * INSTANT) if start == end else 0
        return Interval(zero.plus(start - width), zero.plus(end + width))

    def _bounded(self, role: str, other: Interval) -> None:
        """What "from", "until" and "since" add at either end."""
        subject = self._subject
        if role in SUGGESTED and self._aspect != "episode":
            self.suggested += orders(SUGGESTED[role], self._part, other)
        if role == "time.since" and subject.tense != "past":
            lasting = self._aspect != "episode"
            self.orders.append(
                Order(NOW, self._part.end) if lasting else Order(self._part.end, NOW)
            )
        elif role == "time.since" and self._aspect != "episode" and self._told:
            self.orders.append(Order(self._reference().end, self._part.end))

    # ---- Other events

    def _anchored(self, role: str, ref: Ref) -> bool:
        subject, other = self._subject, interval(ref)
        if self._gap(role, other):
            return True
        process = self._timeline.aspect(ref) != "episode"
        meaning = MEANINGS[self._aspect][role]
        if role == "time.after" and process:
            meaning = AFTER_PROCESS.get(self._aspect, meaning)
        elif role == "time.when" and self._aspect == "episode":
            meaning = "b≤c" if subject.perfect else "c≤a b≤d" if process else meaning
        elif role == "time.when" and not process:
            meaning = FRAMING
        if not self._told and role in ("time.while", "time.when") and meaning != "b≤c":
            meaning = "a≤d c≤b" if role == "time.when" and not process else PROCESS["time.at"]
        self.orders += orders(meaning, self._part, other)
        self._bounded(role, other)
        return True

    def _gap(self, role: str, other: Interval) -> bool:
        """ "Two days after", "an hour before"."""
        gaps = (self._reader.length(ref) for name, ref in self._phrases if name == "gap")
        length = next(gaps, None)
        if length is None or role not in ("time.before", "time.after"):
            return False
        self._offset(length, other.start if role == "time.before" else other.end, OFFSETS[role])
        return True

    def _offset(self, length: Length, point: Point, way: int) -> None:
        part = self._part
        if self._aspect != "episode" and length.bound in ("", "exactly", "about"):
            then = point.plus(way * length.minutes)
            self.orders += [Order(part.start, then), Order(then, part.end)]
            return
        near = part.start if way > 0 else part.end
        stretch = Interval(point, near) if way > 0 else Interval(near, point)
        self.orders.append(Order(stretch.start, stretch.end))
        if length.unit < DAY or length.bound not in ("", "exactly", "about"):
            self.orders += length.orders(stretch, "exactly")
            return
        # "Two days later" need not be at the same hour.
        self.orders += length.orders(
            stretch, "exactly", length.unit * (1 if self._told else Fraction(1, 2))
        )
        if self._told:
            self.rounded.append(
                (int(length.unit), together(near, point.plus(way * length.minutes)))
            )
            self.rounded.append((int(length.unit), together(part.start, part.end, INSTANT)))

    def _reference(self) -> Interval:
        """The time that a perfect looks back from."""
        named = (ref for role, ref in self._phrases if role in ("time.when", "time.before"))
        ref = next((ref for ref in named if ref in self._timeline.moments), "")
        if not ref and self._subject.tense != "past":
            return PRESENT
        return phase_of(interval(ref or self._subject.follows or "then"), "start")

    # ---- Lengths

    def _length(self, role: str, length: Length) -> bool:
        subject, whole = self._subject, self._whole
        if self._denied:  # "has not eaten for a week" is about the week that is past
            spell = role in ("duration", "time.since") and (subject.perfect or role != "duration")
            then = self._reference().start
            self.orders += [Order(then.plus(-length.minutes), whole.start), Order(whole.end, then)]
            return spell and length.bound in ("", "exactly", "at-least", "more-than")
        if role == "duration.within" and subject.tense == "fut" and not subject.perfect:
            self._offset(length, NOW, 1)
        elif role in OFFSETS:
            # With nothing to count from, "two days before" is counted from the present.
            way = OFFSETS[role]
            if role in ("time.ago", "time.before") or (not subject.follows and way < 0):
                self._offset(length, NOW, way)
            elif subject.follows:
                other = interval(subject.follows)
                self._offset(length, other.end if way > 0 else other.start, way)
            else:
                return False
        elif role == "duration.within":
            if (
                subject.aspect != "episode"
            ):  # "in a year he owned a ship": it took that long to start
                return False
            self.orders += length.orders(whole, "at-most")
        elif role == "duration.taken":
            self.orders += length.orders(whole, "exactly")
        elif role in ("duration", "time.since"):
            self.orders += length.orders(whole, "at-least")
            if not length.bound:
                self.suggested += together(whole.start.plus(length.minutes), whole.end)
            if role == "time.since" or (subject.perfect and self._told):
                self._up_to_reference(length, role == "time.since")
        else:
            return False
        return True

    def _up_to_reference(self, length: Length, surely: bool) -> None:
        """Whoever "has lived here for a year" has done so for the year that is just past."""
        then = self._reference().start
        found = [Order(then, self._whole.end)]
        found += length.orders(Interval(self._whole.start, then), "at-least")
        (self.orders if surely else self.suggested).extend(found)
        if not length.bound:
            self.suggested += together(self._whole.start.plus(length.minutes), then)


def present_in(axis: str) -> Constraint:
    """The present is within today, and today within this week, month and year."""
    today, zero = origin("offset"), origin(axis)
    within = [Order(today, NOW), Order(NOW, today.plus(DAY), True), Order(zero, today)]
    return Constraint((*within, Order(today.plus(DAY), zero.plus(dates.FROM_NOW[axis]))))
