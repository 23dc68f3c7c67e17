"""The reference time, as it moves with the narrative. Every event gets a time from it.

A phrase of time moves it on. The perfect, a speaker's past and the future step aside from it, and
"when she was six" or "years earlier" opens a flashback.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from discourse import drs
from discourse.drs import Event, Ref
from reasoning.kb.knowledge import Knowledge, Record
from reasoning.logic.supports import Support, default
from reasoning.temporal import dates
from reasoning.temporal.clauses import Clause, clauses, in_calendar
from reasoning.temporal.dates import DAY, HOUR, YEAR
from reasoning.temporal.lines import PAST, PRESENT, Lines
from reasoning.temporal.phrases import WITHIN, Length, Phrases
from reasoning.temporal.times import EARLIER, EITHER, LATER, NO_TIME_UNTOLD, Step, Time
from understanding.concepts import BE

# How many earlier events with its verb a clause of time may point back to.
LAST_EVENTS = 8
# An age below this, told amid a scene, is of the past though no other age is known.
GROWN_UP = 18
WAYS = {
    **dict.fromkeys(("time.later", "time.after"), LATER),
    **dict.fromkeys(("time.earlier", "time.ago", "time.before"), EARLIER),
}
SAME_EVENT = "same-event"
ONE_DAY = Length(Fraction(DAY), Fraction(DAY))

Distance = tuple[Time, int, Length, tuple[Support, ...]]


class ReferenceTimes:
    def __init__(self, knowledge: Knowledge, reader: Phrases) -> None:
        self._knowledge, self._reader, self._language = knowledge, reader, knowledge.language
        # The time of each event, and of each occasion: "the wedding", "that summer".
        self.of: dict[Ref, Time] = {}
        self.lines = Lines()
        self._told: dict[str, list[Event]] = {}
        # Each one's age when it was last told on the main line, and whether that has had a scene.
        self._ages: dict[Ref, Fraction] = {}
        self._has_scene = False

    def learn(
        self, number: int, records: Sequence[Record], told: Sequence[drs.Condition], opens: str
    ) -> None:
        """Take in a sentence, which `opens` a chapter, a paragraph or neither."""
        own = clauses(records, told, self._knowledge, self._reader)
        if opens:
            turns = self._knowledge.cast.floor.turns[-1:]
            self.lines.open(number, opens, any(turn.origin.sentence == number for turn in turns))
        for clause in own:
            self._file(clause, self.of.get(clause.event.ref) or self._place(clause))
        for record in (record for record in records if record.event.ref not in self.of):
            around = (c for c in reversed(own) if record.event.origin.is_within(c.event.origin))
            time = next((self.of[c.event.ref] for c in around if not c.looks_back), None)
            self.of[record.event.ref] = time or self.lines.now(self.lines.voice, number)

    def _tense(self, clause: Clause) -> str:
        """Amid a long story in the past, a deed in the present is a past that looks like one."""
        event = clause.event
        deed = not (clause.is_state or clause.spoken or event.mark("PERF") or event.mark("ORDER"))
        misread = deed and event.mark("TENSE") == PRESENT and self.lines.is_firmly_past
        return PAST if misread else event.mark("TENSE")

    def _place(self, clause: Clause) -> Time:
        lines, tense, number = self.lines, self._tense(clause), clause.sentence
        narrates = clause.is_narrated and tense in (PAST, PRESENT)
        if narrates:
            lines.turn_to(tense, number)
        if narrates and clause.event.mark("ORDER") == "now":
            lines.come_back()
        remark = tense == PRESENT and not clause.main.frame
        now = lines.now(tense if narrates or remark else lines.voice, number)
        recalled = tense == PAST and (clause.spoken or (not narrates and lines.voice == PRESENT))
        back = clause.looks_back or recalled or (clause.born and not clause.fillers("time.later"))
        planned = tense == PRESENT and clause.staged  # "the fair is on Friday"
        moves = narrates and not (back or planned)
        way = EARLIER if back else LATER if tense == "fut" else EITHER
        time = (
            self._known(clause)
            or self._counted(clause, now, moves)
            or self._in_youth(clause, now, moves)
            or (lines.after(now, number, way, aside=True) if way else None)
            or self._another_day(clause, now, moves)
            or now
        )
        if time.sentence == number and time.age is None:
            time.age = next(iter(clause.ages(not time.remote).values()), None)
        if named := in_calendar(clause.date):
            time.dates.append((named, clause.supports))
        if moves:
            self._move(clause, tense, time)
        elif clause.born and narrates:  # a life that is told from its start goes on from there
            lines.last = time
            self._ages.setdefault(self._reader.cast.current(clause.born), Fraction(0))
        return time

    def _move(self, clause: Clause, tense: str, time: Time) -> None:
        lines, number, lasted = self.lines, clause.sentence, clause.length("duration")
        lines.move(tense, time, number)
        if lasted and lasted.unit >= DAY and not clause.event.mark("PERF") and not time.remote:
            # What is told next may fall within it, or after it.
            lines.last = lines.after(time, number, LATER, lasted, clause.supports)
            lines.ends[tense] = lines.after(time, number, LATER, onward=lasted.unit < YEAR)
        if not time.aside:
            self._ages |= clause.ages(framing=False)
            posed = clause.event.mark("CLASS") == "staying"
            self._has_scene |= tense == PRESENT or posed or not clause.is_state

    def _known(self, clause: Clause) -> Time | None:
        """The time of an occasion that has been told: "that summer", "at the wedding", and in
        looking back "when she came"."""
        occasions = clause.fillers("time.at", "time.while") + clause.staged
        occasions += [period.owner for period in clause.periods]
        if known := next(filter(None, map(self.of.get, occasions)), None):
            return known
        for record in clause.records[1:] if clause.looks_back or clause.spoken else ():
            if (first := self._first_telling(record.event)) and self.of[first.ref].dates:
                clause.supports += (default(SAME_EVENT, first.origin.sentence, clause.sentence),)
                return self.of[first.ref]
        return None

    def _counted(self, clause: Clause, now: Time, moves: bool) -> Time | None:
        """A time that is told by its distance from another."""
        for origin, way, length, supports in self._distances(clause, now, moves):
            if not length.minutes:
                return origin
            time = self.lines.after(origin, clause.sentence, way, length, supports)
            looks_back = way == EARLIER and clause.event.mark("TENSE") == PAST
            time.aside = now.aside or looks_back or not moves
            long_ago = way == EARLIER and length.minutes >= YEAR
            time.remote = long_ago or (origin is now and now.remote)
            return time
        return None

    def _distances(self, clause: Clause, now: Time, moves: bool) -> Iterator[Distance]:
        reader, told, date = self._reader, clause.supports, clause.date
        morning = clause.event.word == BE and "until" in date and in_calendar(date)
        gap = clause.length("gap") or (ONE_DAY if morning else None)  # "the morning after was ..."
        last = (self.lines.last or now) if moves and not now.remote else now
        told += (NO_TIME_UNTOLD,) * (last.sentence < clause.sentence - 1)
        for link in (link for link in clause.links if link.role in WAYS):
            way, length = WAYS[link.role], reader.length(link.filler) or reader.vague(link.filler)
            if length and link.role == "time.ago":
                present = None if clause.spoken else self.lines.ends.get(PRESENT)
                yield present or now, way, length, told
            elif length:
                yield last, way, length, told
            elif gap:
                anchor, same = self._anchor(link.filler, clause.sentence, now)
                yield anchor, way, gap, (*clause.supports, *same)
        for name, unit in {"step": DAY, **dates.FROM_NOW}.items():
            if name in date:
                length = Length(
                    Fraction(abs(date[name]) * unit), Fraction(unit), WITHIN * (unit > DAY)
                )
                deictic = name != "step" and not clause.spoken
                origin = self.lines.now(PRESENT, clause.sentence) if deictic else last
                yield origin, LATER if date[name] > 0 else EARLIER, length, told
        onward = list(map(reader.following, clause.fillers("time.at")))
        passing = clause.event.word in self._language.words("words", "time", "passing")
        if passing and moves and not clause.fillers("time.since"):
            span = drs.subject_of(clause.event)
            onward.append(reader.length(span) or reader.vague(span))
        yield from ((last, LATER, length, told) for length in onward if length)

    def _in_youth(self, clause: Clause, now: Time, moves: bool) -> Time | None:
        """A time of someone's earlier life, if the main line is past that."""
        if clause.event.mark("TENSE") != PAST:
            return None
        known, grown = self._ages, Fraction(GROWN_UP if self._has_scene else 0)
        framed = (
            not moves or now.aside > now.remote or (age < known.get(who, grown) and not now.remote)
            for who, age in clause.ages().items()
        )
        # No slip makes anyone half their age.
        halved = (2 * age <= known.get(who, 0) for who, age in clause.ages(framing=False).items())
        if not (clause.is_of_childhood or any(framed) or any(halved)):
            return None
        time = self.lines.after(now, clause.sentence, EARLIER, aside=True)
        time.remote = True
        return time

    def _another_day(self, clause: Clause, now: Time, moves: bool) -> Time | None:
        """A new time, if a phrase may be of another day than the one in hand. "It was Monday" only
        says which that is, if nothing has."""
        named, told = in_calendar(clause.date), [known for known, _ in now.dates]
        fresh = now.sentence == clause.sentence
        if named:
            agrees = any(named.items() <= known.items() for known in told)
            other = not agrees and bool(told or not (clause.said or (moves and fresh)))
        elif clause.may_be_years_on or clause.event.mark("TURNED"):
            other = now.step is not None or not fresh
        elif clause.date:
            other = clause.date.get("until", DAY) <= 12 * HOUR and not fresh
        else:
            other = moves and bool(clause.periods)
        if not other:
            return None
        lineage = now.lineage() if "year" in named else ()
        years = (known["year"] for time in lineage for known, _ in time.dates if "year" in known)
        earlier = named.get("year", 0) < next(years, 0)
        way = EARLIER if earlier else LATER if moves else EITHER
        onward = way == LATER and not clause.may_be_years_on
        time = self.lines.after(now, clause.sentence, way, onward=onward, aside=way != LATER)
        time.remote |= earlier
        return time

    # ---- What later phrases count from

    def _file(self, clause: Clause, time: Time) -> None:
        """Note the time of a clause's events and occasions."""
        reader = self._reader
        for record in clause.records:
            self.of[record.event.ref] = time
            if record.mode in ("", "will") and record.event.kind == "verb":
                self._told.setdefault(self._sense(record.event), []).append(record.event)
        for ref in filter(reader.is_occasion, clause.fillers("time.at") + clause.staged):
            kinds = reader.cast[ref].features
            if ("concrete" not in kinds or "unknown" in kinds) and not reader.following(ref):
                self.of.setdefault(ref, time)
        for ref in clause.fillers("time.since") if clause.main.mode in ("", "not") else ():
            # "It is a year since she came", "he had been gone twelve years, since the frost".
            spans = clause.fillers("duration", "time.at", "theme", "agent")
            if length := next(filter(None, map(reader.stretch, spans)), None):
                start, same = self._anchor(ref, clause.sentence, time)
                now = time.step.origin if clause.looks_back and time.step else time
                self.lines.tie(Step(start, now, LATER, length, (*clause.supports, *same)))

    def _anchor(self, ref: Ref, sentence: int, now: Time) -> tuple[Time, tuple[Support, ...]]:
        """The time of what a phrase counts from. A clause may tell an earlier event again."""
        record, date = self._knowledge.records.get(ref), self._reader.date(ref)
        if record and record.sentence == sentence and (first := self._first_telling(record.event)):
            self.of[ref] = self.of[first.ref]
            return self.of[ref], (default(SAME_EVENT, first.origin.sentence, sentence),)
        time = self.of.get(ref) or self.lines.after(now, sentence, EITHER, aside=True)
        if date is None:
            self.of[ref] = time
        elif named := in_calendar(date):
            time.dates.append((named, (Support("sentence", sentence),)))
        return time, ()

    def _first_telling(self, event: Event) -> Event | None:
        def parties(one: Event) -> set[Ref]:
            links = (link for link in one.links if not link.role.startswith("time"))
            known = filter(None, (self._reader.cast.get(link.filler) for link in links))
            return {e.ref for e in known if e.name or "participant" in e.features}

        earlier = [
            other
            for other in self._told.get(self._sense(event), ())[-LAST_EVENTS:]
            if other.origin.sentence < event.origin.sentence and parties(event) <= parties(other)
        ]
        dated = [other for other in earlier if self.of[other.ref].dates]
        found = earlier if len(earlier) == 1 and parties(event) else dated
        return found[0] if len(found) == 1 else None

    def _sense(self, event: Event) -> str:
        """Its verb, or one that stands for all that tell such an event."""
        ways = (f"{event.word} {link.word}" for link in event.links if link.role == "direction")
        alike = self._language.classes("words", "occasions")
        return next(filter(None, map(alike.get, (*ways, event.word))), event.word)
