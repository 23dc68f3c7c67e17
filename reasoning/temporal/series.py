"""Temporal quantifiers: what happens every day happens on each day of its range.

A series is one interval with a period. It has an event in any stretch of that interval that is a
whole period long. With no range told, that it held at the time asked about is a default.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from reasoning.logic.supports import default
from reasoning.temporal import dates
from reasoning.temporal.dates import DAY, Fields
from reasoning.temporal.intervals import NOW, Constraint, Order, interval, orders
from reasoning.temporal.network import ALIKE, subject_of
from reasoning.temporal.phrases import Phrase, Phrases
from reasoning.temporal.placing import Placing, Subject
from reasoning.temporal.timeline import Moment, Timeline

COVERING = "a≤c d≤b"


def recurrence(
    timeline: Timeline, reader: Phrases, moment: Moment, subject: Subject, phrases: Sequence[Phrase]
) -> tuple[Placing, list[Constraint]] | None:
    """What to prove of a series, and what is given for that; None for any other event."""
    if moment.aspect != "series":
        return None
    told = timeline.reader
    every = [ref for _, ref in moment.phrases if told.period(ref)]
    period = min((told.period(ref) or Fraction(0) for ref in every), default=Fraction(0))
    cycle = {name: value for ref in every for name, value in (told.date(ref) or {}).items()}
    hours = [(role, ref) for role, ref in phrases if _is_hour(reader.date(ref))]
    rarer = [(role, ref) for role, ref in phrases if reader.period(ref)]
    rest = [phrase for phrase in phrases if phrase not in (*hours, *rarer)]
    placing = Placing(timeline, reader, replace(subject, aspect="process"), rest)
    for _, ref in rarer:  # what is done every day is done every week, and every Monday
        asked = reader.date(ref)
        wide = _holds_one(asked, period, cycle) if asked else (reader.period(ref) or 0) >= period
        placing.is_complete &= wide
    given: list[Constraint] = []
    whole, record = interval(subject.ref), moment.record
    ranged = any(not told.period(ref) and not _is_hour(told.date(ref)) for _, ref in moment.phrases)
    if any(role == "time.at" for role, _ in rest) and placing.periods:
        date, stretch = placing.periods[-1]
        placing.is_complete &= _holds_one(date, period, cycle)
        covers = orders(COVERING, whole, stretch)
        placing.orders += covers
        current = record.event.mark("TENSE") == "pres"
        if not ranged and (current or dates.span(date).axis != dates.CALENDAR):
            held = default("habit-held", record.sentence)
            given.append(Constraint(tuple(covers), (held,)))
        elif current:
            given.append(Constraint((Order(NOW, whole.end),), record.supports))
    if hours:
        one = f"{subject.ref}#1"
        usual = [p for p in moment.phrases if _is_hour(told.date(p[1])) and not told.period(p[1])]
        aspect = "process" if any(role != "time.at" for role, _ in usual) else "episode"
        each = replace(subject_of(moment), ref=one, aspect=aspect, setting={})
        instance = Placing(timeline, told, each, usual)
        asked_of = Placing(timeline, reader, replace(each, sentence=0), hours)
        given += [Constraint(tuple(instance.orders), record.supports), *asked_of.constraints]
        given.append(Constraint((Order(interval(one).start, interval(one).end, True),)))
        placing.orders += asked_of.orders
    return placing, given


def _is_hour(date: Fields | None) -> bool:
    return date is not None and bool(date) and not dates.day_of(date)


def _holds_one(date: Fields, period: Fraction, cycle: Fields) -> bool:
    """Whether a date is long enough to hold an event of the series, or is the day or the month
    that it is on."""
    _, start, end = dates.span(dates.day_of(date))
    if "weekday" in cycle and end - start == DAY:
        return dates.weekday(date) == cycle["weekday"]
    if "month" in cycle and "month" in date:
        return date["month"] == cycle["month"] and date.get("day") in (None, cycle.get("day"))
    return end - start >= period * ALIKE
