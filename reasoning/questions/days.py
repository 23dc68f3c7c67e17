"""On what day something happened, what day it is, and how long one thing came after another, where
the story only lets it be counted. z3's model proposes the answer, and z3 proves it."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.context import Focus
from discourse.drs import Event, subject_of
from reasoning.attributes.ages import BIRTH, epoch
from reasoning.attributes.reckoning import Reckoning
from reasoning.goals.inquiry import Inquiry
from reasoning.goals.occasions import Occasion, Occasions
from reasoning.goals.timing import ONLY_AS_TOLD
from reasoning.logic.aktionsart import is_repeatable
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import Measure
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.questions.clock import between, length_text
from reasoning.temporal import dates
from reasoning.temporal.calendar import (
    MONTHS,
    WEEK_START,
    YEAR,
    apart,
    bounded,
    date_of,
    day,
    on_date,
)
from reasoning.temporal.clauses import CALENDAR_FIELDS
from reasoning.temporal.network import ROUNDED
from reasoning.temporal.phrases import units
from reasoning.temporal.reference_time import WAYS
from understanding.concepts import BE
from understanding.lexicon.numerals import date_text

FULL, YEARLESS, WEEKDAY = ("year", "month", "day"), ("month", "day"), ("weekday",)
# The parts of a date that answer each word of a question, the best first.
PARTS = {
    "weekday": (WEEKDAY,),
    "date": (FULL, YEARLESS),
    "date-day": (WEEKDAY, FULL, YEARLESS),
    "date-month": (("month",),),
    "date-year": (("year",),),
}
AROUND = ("time.before", "time.after")
ANY_PART = (FULL, YEARLESS, WEEKDAY, ("year", "month"), ("year",))


class Days:
    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry, self._world, self._language = inquiry, inquiry.world, inquiry.language
        self._occasions = Occasions(inquiry)

    def _parts(self) -> tuple[tuple[str, ...], ...]:
        """Those that the question names; none if it only says "when"."""
        words = self._inquiry.query.words
        named = (name for name in PARTS if any(self._language.means(w, name) for w in words))
        return PARTS.get(next(named, ""), ())

    def asks_for_name(self) -> bool:
        """Whether it wants a weekday or a date, so that "in May" will not do."""
        return self._parts() in (PARTS["weekday"], PARTS["date"])

    def suits(self, told: Verdict) -> bool:
        """Whether an answer has the part of a date that is asked for: "12 June" has no weekday."""
        parts, reader = self._parts(), self._world.timeline.reader
        if not parts or parts == PARTS["date-day"]:
            return not (parts and any(value.role in AROUND for value in told.values))
        dated = [reader.date(value.ref) for value in told.values]
        lengths = any(reader.length(value.ref) or reader.vague(value.ref) for value in told.values)
        wanted = {names[-1] for names in parts}
        return not lengths and all(date is None or wanted & date.keys() for date in dated)

    def when(self) -> Verdict:
        """An event with no phrase of time is given the day in hand only if a day is asked for."""
        event, parts = self._inquiry.event, self._parts()
        if event is None or self._occasions.links(event) or self._inquiry.is_negative():
            return UNKNOWN
        occasion = self._occasions.of(event.ref)
        counted = occasion and (parts or (occasion.time.step and occasion.time.step.length))
        found = self._date(occasion, parts or ANY_PART) if occasion and counted else UNKNOWN
        return found if found.is_answer else self._birth(event, parts or ANY_PART)

    def _birth(self, event: Event, parts: tuple[tuple[str, ...], ...]) -> Verdict:
        who = self._world.knowledge.cast.get(event.filler("theme") or subject_of(event))
        verbs = self._language.words("attributes", "epochs", BIRTH, "verbs")
        if who is None or event.word not in verbs or len(event.links) > 1:
            return UNKNOWN
        years = tuple(part for part in parts if part == ("year",))
        found = self._dates(Reckoning.about(self._world, [], [who]), epoch(who), years)
        return next((established(shown, values=(value,)) for value, shown in found), UNKNOWN)

    def today(self, focus: Focus) -> Verdict:
        """ "What day is it?", "What was the date when she came?", "What day is tomorrow?"."""
        query, parts = self._inquiry.query, self._parts()
        asked, event = query.cast[focus.ref], self._inquiry.event
        dated = self._occasions.reader.date(focus.ref) or {}
        if not parts or asked.owner or not (query.cast.owns(asked) or "offset" in dated):
            return UNKNOWN
        links = self._occasions.links(event) if event and event.word == BE else []
        others = (e for e in query.events if not e.mark("ATTRIBUTIVE") and e is not event)
        if len(links) > 1 or (event and event.word != BE) or (not links and any(others)):
            return UNKNOWN
        dated = dated or (self._occasions.reader.date(links[0].filler) if links else None) or {}
        occasion = (
            self._occasions.of(links[0].filler) if links and not dated else self._occasions.now()
        )
        if occasion is None or dated.keys() - {"offset"}:
            return UNKNOWN
        return self._date(occasion, parts, dated.get("offset", 0))

    def _date(
        self, occasion: Occasion, parts: tuple[tuple[str, ...], ...], offset: int = 0
    ) -> Verdict:
        reckoning = Reckoning.about(self._world, [occasion.time], ())
        found = self._dates(reckoning, day(occasion.time), parts, offset)
        return next(
            (established(occasion.grounding(why), values=(v,)) for v, why in found), UNKNOWN
        )

    def _dates(
        self,
        reckoning: Reckoning,
        when: Measure,
        parts: tuple[tuple[str, ...], ...],
        offset: int = 0,
    ) -> Iterator[tuple[Value, Derivation]]:
        number, week = reckoning.example([when, WEEK_START]) or (0, 0)
        own, shifted = date_of(number, week), date_of(number + offset, week)
        for names in parts:
            if names != WEEKDAY and self._may_leap(reckoning, offset):
                continue
            if shown := reckoning.derive(on_date(when, {name: own[name] for name in names})):
                text = date_text(self._language, {name: shifted[name] for name in names})
                yield Value(text=text, role="time"), shown

    def _may_leap(self, reckoning: Reckoning, offset: int = 0) -> bool:
        """Whether a count of days may cross the end of February."""
        calendar = reckoning.calendar
        steps = [s for s in calendar.steps if s.length and s.length.unit < dates.MONTH]
        dated = [time for time in calendar.times if any("day" in f for f, _ in time.dates)]
        times = [*dated, *(time for step in steps for time in (step.origin, step.time))]
        numbers = reckoning.example([day(time) for time in times]) or []
        years = {(n + more - MONTHS[2]) // YEAR for n in numbers for more in (0, offset)}
        return bool(dated) and len(years) > 1 and max(numbers) - min(numbers) < YEAR

    def whether(self) -> Verdict:
        """ "Did she sail in April?", of an event that is told once."""
        event = self._inquiry.event
        links = self._occasions.links(event) if event else []
        date = self._occasions.reader.date(links[0].filler) if len(links) == 1 else None
        if not (event and date) or links[0].role != "time.at" or date.keys() - {*CALENDAR_FIELDS}:
            return UNKNOWN
        plain = event.mark("ASPECT") != "state" and event in self._inquiry.query.box.conditions
        occasion = self._occasions.of(event.ref) if plain else None
        told = self._inquiry.knowledge.records.get(occasion.told) if occasion else None
        once = told and not is_repeatable(self._language, told.event, self._world.knowledge.cast)
        if occasion is None or not (occasion.time.step and occasion.time.step.length):
            return UNKNOWN
        reckoning = Reckoning.about(self._world, [occasion.time], ())
        found = reckoning.decide(on_date(day(occasion.time), date))
        if found is None or not found.derivation.sentences or self._may_leap(reckoning):
            return UNKNOWN
        if not (found.truth or once or "month" in date):
            return UNKNOWN
        shown = occasion.grounding(found.derivation)
        return established(shown if found.truth else shown.assuming(ONLY_AS_TOLD), found.truth)

    def gap(self, focus: Focus) -> Verdict:
        """ "How long after the fire did she leave?", "How many days later did he come?"."""
        ends = self._ends(focus)
        if ends is None:
            return UNKNOWN
        first, second = ends
        unit = units(self._language).get(focus.word) if focus.kind == "count" else None
        for minutes, shown in self._lengths(first, second):
            if minutes > 0 and not (unit and minutes % unit):
                text = str(minutes / unit) if unit else length_text(self._language, minutes)
                grounded = second.grounding(first.grounding(shown))
                return established(grounded, values=(Value(text=text, role="duration"),))
        return UNKNOWN

    def _ends(self, focus: Focus) -> tuple[Occasion, Occasion] | None:
        """The earlier and the later of what is asked about."""
        event, occasions = self._inquiry.event, self._occasions
        if event is None:
            return None
        passing = event.word in self._language.words("words", "time", "passing")
        pair = self._inquiry.query.cast.get(event.filler("place.among")) if passing else None
        links = [k for k in occasions.links(event) if k.role in WAYS]
        counted = focus.kind == "gap" or any(k.filler == focus.ref for k in occasions.links(event))
        anchor = next((link for link in links if link.filler != focus.ref), None)
        if pair and len(pair.members) == 2:
            found = [occasions.of(member) for member in pair.members]
        elif counted and anchor:
            found = [occasions.of(anchor.filler), occasions.of(event.ref)][:: WAYS[anchor.role]]
        elif counted and (own := occasions.of(event.ref)) and own.time.step:
            found = [Occasion(own.time.step.origin), own]
            found = found[:: own.time.step.way or 1]
        else:
            return None
        return (found[0], found[1]) if found[0] and found[1] else None

    def _lengths(self, first: Occasion, second: Occasion) -> Iterator[tuple[int, Derivation]]:
        """In minutes: by the clock, in whole days, and in years of the calendar."""
        if first.told and second.told:
            yield from between(self._inquiry, first.told, second.told)
        reckoning = Reckoning.about(self._world, [first.time, second.time], ())
        ends = day(first.time), day(second.time)
        start, end = reckoning.example(ends) or (0, 0)
        count, years = end - start, end // YEAR - start // YEAR
        shown = (
            None if self._may_leap(reckoning) else reckoning.derive(apart(*ends, (count, count)))
        )
        if shown:
            yield count // YEAR * dates.YEAR if not count % YEAR else count * dates.DAY, shown
        counted = bounded(f"(- (div {{1}} {YEAR}) (div {{0}} {YEAR}))", ends, (years, years))
        if shown := reckoning.derive(counted):
            yield years * dates.YEAR, shown.assuming(ROUNDED)
