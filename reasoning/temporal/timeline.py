"""The events of a story, each with its reference time, and their best single order.

An episode moves the narrative on, a process overlaps it, and the past perfect looks back. A date
stays in force as the setting of the partial dates that follow it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from discourse import drs
from discourse.drs import Event, Link, Ref
from reasoning.kb.knowledge import Knowledge, Record
from reasoning.logic.aktionsart import is_process
from reasoning.logic.supports import Support, default
from reasoning.temporal import dates
from reasoning.temporal.dates import DAY, Fields
from reasoning.temporal.phrases import Phrase, Phrases, own_date
from reasoning.temporal.reference_time import ReferenceTimes
from reasoning.temporal.times import Time
from understanding.concepts import BE

TOLD_ORDER = default("told-order", doubt=3)
TIME_ROLES = ("time", "duration", "gap")
# The roles that do not tell one event from another.
INCIDENTAL = (*TIME_ROLES, "reason", "direction", "repeat", "degree")

Key = tuple[float, float]
NOW: Key = (float("inf"), float("inf"))
# An anchor before all that the main line tells.
LONG_AGO = -1e12
Today = tuple[Fields, tuple[Support, ...]]


@dataclass(slots=True)
class Moment:
    """An event's best place in one order. `anchor` is the last date that could fix it.

    `follows` is the event that was its reference time. `phase` is `start` or `end` if it is told as
    "began to ..." or "finished ...", and `teller` is then the event of that verb.
    """

    record: Record
    anchor: float
    tick: float
    phrases: list[Phrase]
    aspect: str = "episode"
    looks_back: Ref = ""
    follows: Ref = ""
    phase: str = ""
    teller: Ref = ""
    own: Fields = field(default_factory=dict)
    setting: Fields = field(default_factory=dict)
    today: Today | None = None
    # All the mentions of what is likely the same event, this one among them.
    mentions: list[Ref] = field(default_factory=list)


class Timeline:
    def __init__(self, knowledge: Knowledge) -> None:
        self._language = knowledge.language
        self.moments: dict[Ref, Moment] = {}
        self.reader = Phrases(knowledge)
        self.times = ReferenceTimes(knowledge, self.reader)
        self.today: Today = ({}, ())
        # The events that are placed by each event or thing.
        self.related: dict[Ref, list[Ref]] = {}
        # The last event told as the start, the end or the whole of each thing.
        self.stages: dict[Ref, dict[str, Ref]] = {}
        self._knowledge = knowledge
        self._anchor = 0.0
        self._earlier: dict[Time, float] = {}
        # The first and the last event of the last sentence that moved the narrative on.
        self._leading: Moment | None = None
        self._reference: Moment | None = None
        self._setting: Fields = {}
        self._mentions: dict[object, list[Ref]] = {}

    def key(self, ref: Ref) -> Key:
        moment = self.moments.get(ref)
        return (moment.anchor, moment.tick) if moment else NOW

    def aspect(self, ref: Ref) -> str:
        moment = self.moments.get(ref)
        return moment.aspect if moment else "episode"

    def dated(self, ref: Ref) -> Moment | None:
        """An event; or for a thing, the first of its stages that has a date."""
        stages = (self.moments[stage] for stage in self.stages.get(ref, {}).values())
        return self.moments.get(ref) or next((one for one in stages if one.own), None)

    def today_for(self, ref: Ref) -> Today:
        """The date that was today's when an event was told; else the one that the story gives."""
        moment = self.moments.get(ref)
        return (moment.today if moment else None) or self.today

    def stage_of(self, verb: str) -> str:
        """Whether a verb tells the `start` or the `end` of something, or its `whole`."""
        lists = self._language.classes("axioms", "phases")
        return {"lasting": "whole", "occurring": "whole"}.get(name := lists.get(verb, ""), name)

    def learn(
        self,
        number: int,
        records: Sequence[Record],
        conditions: Sequence[drs.Condition],
        opens: str,
    ) -> None:
        """Take in a sentence, which `opens` a chapter, a paragraph or neither."""
        self.times.learn(number, records, conditions, opens)
        told = [r for r in records if not r.frame and not r.event.mark("ATTRIBUTIVE")]
        self._note_date(told, conditions)
        added = [self._moment(r) for r in sorted(told, key=lambda r: r.event.phrase.start)]
        simple = [m for m in added if not m.record.event.mark("PERF") and m.record.is_fact]
        reference = simple[0] if simple else self._leading
        for at, moment in enumerate(added):
            event = moment.record.event
            if event.mark("PERF") and event.mark("TENSE") == "past" and reference:
                moment.tick = reference.tick - 0.5 + at / 1000
                moment.looks_back = moment.follows = reference.record.event.ref
            for link in event.links:
                self._order(moment, link)
            self._note_stage(moment)
        if simple:
            self._leading, self._reference = simple[0], simple[-1]

    def _note_date(self, told: Sequence[Record], conditions: Sequence[drs.Condition]) -> None:
        """ "It is now 1996" gives the present, and "it was Monday" the setting."""
        for equal in (c for c in conditions if isinstance(c, drs.Equal)):
            date, subject = self.reader.date(equal.ref), self._knowledge.cast.get(equal.other)
            said = next((r for r in told if r.event.filler("theme") == equal.other), None)
            if not date or subject is None or said is None or subject.owner:
                continue
            named = self.reader.date(equal.other) or {}
            if subject.nouns and not named and "time" not in subject.features:
                continue
            if "offset" in named and dates.is_day(date) and "clock" not in date:
                self._set_today(dates.shifted(date, -named["offset"]), said)
            elif said.event.mark("TENSE") == "pres" and not named:
                self._set_today(date, said)
            elif not named:
                self._setting = dates.day_of(dates.completed(date, self._setting))

    def _set_today(self, date: Fields, record: Record) -> None:
        known, supports = self.today
        if not known.keys().isdisjoint(date):
            known, supports = {}, ()
        self.today = {**known, **date}, (*supports, *record.supports)

    def _moment(self, record: Record) -> Moment:
        event, reader = record.event, self.reader
        phrases = [(k.role, k.filler) for k in event.links if k.role.startswith(TIME_ROLES)]
        if length := self.length_taken(event, reader):
            phrases.append(("duration.taken", length))
        own = own_date(reader, phrases)
        anchor = self._anchor_of(self.times.of[event.ref], own)
        moment = Moment(record, anchor, float(len(self.moments)), phrases, own=own)
        moment.aspect = self.aspect_of(event, reader)
        moment.follows = self._reference.record.event.ref if self._reference else ""
        moment.setting = self._moved_on(own, phrases)
        moment.today = self.today if self.today[0] else None
        if record.is_fact and not event.mark("PERF"):
            self._setting = moment.setting
        if not event.mark("AGAIN"):
            parts = tuple(
                (k.role, k.filler) for k in event.links if not k.role.startswith(INCIDENTAL)
            )
            moment.mentions = self._mentions.setdefault((event.word, record.mode, parts), [])
        moment.mentions.append(event.ref)
        self.moments[event.ref] = moment
        return moment

    def _anchor_of(self, time: Time, own: Fields) -> float:
        """A flashback goes before the main line, by its date, its age or how long ago it was."""
        place = dates.span(own) if own else None
        date = place.start if place and place.axis in (dates.CALENDAR, "offset") else None
        if not time.remote:
            self._anchor = self._anchor if date is None else date
            return self._anchor
        step = time.step
        if date is not None:
            self._earlier[time] = date + LONG_AGO * (date >= self._anchor)
        elif time.age is not None:
            self._earlier[time] = LONG_AGO + float(time.age) * dates.YEAR
        elif step and step.origin in self._earlier:
            self._earlier.setdefault(time, self._earlier[step.origin])
        ago = float(step.length.minutes) if step and step.length else 0
        return self._earlier.setdefault(time, LONG_AGO / 2 - ago)

    def length_taken(self, event: Event, reader: Phrases) -> Ref:
        """The object of "lasted an hour" or "took two days"."""
        if event.word not in self._language.words("axioms", "phases", "lasting"):
            return ""
        lengths = (k.filler for k in event.links[1:] if k.role != "gap" and reader.length(k.filler))
        return "" if event.link("content") else next(lengths, "")

    def aspect_of(self, event: Event, reader: Phrases) -> str:
        if any(reader.period(link.filler) for link in event.links if link.role == "time.at"):
            return "series"
        if self.stage_of(event.word) and not event.mark("PROG") and event.kind == "verb":
            return "process" if event.link("time.from") or event.link("time.until") else "episode"
        return "process" if is_process(self._language, event, reader.cast) else "episode"

    def _moved_on(self, own: Fields, phrases: Sequence[Phrase]) -> Fields:
        """The day, month or year in force once an event's own phrases are read."""
        setting = self._setting
        for role, ref in phrases:
            length = self.reader.length(ref)
            if length and role in ("time.later", "time.after") and length.unit >= DAY:
                by_days = length.unit < dates.MONTH and dates.is_day(setting)
                setting = dates.shifted(setting, int(length.minutes // DAY)) if by_days else {}
        if "step" in own:
            return dates.shifted(setting if dates.is_day(setting) else {}, own["step"])
        if "weekday" in own and set(dates.day_of(own)) == {"weekday"}:
            return dates.day_of(own)
        return dates.day_of(dates.completed(own, setting)) if own else setting

    def _order(self, moment: Moment, link: Link) -> None:
        other = self.moments.get(link.filler)
        if other or (link.role.startswith("time") and self.reader.is_occasion(link.filler)):
            self.related.setdefault(link.filler, []).append(moment.record.event.ref)
        if other is None or (moment.looks_back and link.role == "time.when"):
            return
        first = link.role in ("time.before", "time.until")
        second = link.role in ("time.after", "time.when", "time.since", "reason.because")
        if (first and moment.tick > other.tick) or (second and moment.tick < other.tick):
            moment.tick, other.tick = other.tick, moment.tick

    def _note_stage(self, moment: Moment) -> None:
        """File "the concert began", "she began to sing" and "he spent an hour packing"."""
        event = moment.record.event
        stage = self.stage_of(event.word) if event.kind == "verb" else ""
        spent = event.word in self._language.words("axioms", "lists", "spending")
        for inner in self._governed(event):
            if stage in ("start", "end"):
                inner.phase, inner.teller, moment.teller = stage, event.ref, inner.record.event.ref
            elif spent and self.reader.length(event.filler("theme")):
                inner.phrases.append(("duration.taken", event.filler("theme")))
        if event.word == BE and moment.phrases and not event.link("attribute"):
            stage = "whole"
        thing = self.staged(event, self.reader)
        if stage in ("start", "end", "whole") and thing and moment.record.mode in ("", "will"):
            told = self.stages.setdefault(thing, {})
            if moment.phrases or stage not in told:
                told[stage if stage != "whole" else f"whole {event.word}"] = event.ref

    def staged(self, event: Event, reader: Phrases) -> Ref:
        """The thing that begins, ends or lasts: the object if there is one, else the subject."""
        parts = [k.filler for k in event.links if k.role in ("agent", "theme", "patient")]
        things = [ref for ref in parts if not reader.length(ref)]
        if not things or event.link("content") or not reader.is_occasion(things[-1]):
            return ""
        entity = reader.cast[things[-1]]
        return "" if event.word == BE and "concrete" in entity.features else things[-1]

    def _governed(self, event: Event) -> Iterator[Moment]:
        content = self._knowledge.contents.get(event.filler("content"))
        for condition in content.box.conditions if content else ():
            if isinstance(condition, Event) and condition.ref in self.moments:
                yield self.moments[condition.ref]
