"""The events of a sentence in groups of one time, and what each group says of when that is."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from discourse import drs
from discourse.drs import Ref
from discourse.drs.entities import Entity
from reasoning.kb.knowledge import Knowledge, Record
from reasoning.logic.supports import Support, default
from reasoning.temporal.dates import Fields
from reasoning.temporal.phrases import Length, Phrases, own_date
from understanding.concepts import BE

SIMULTANEOUS = ("time.when", "time.while", "manner")
CALENDAR_FIELDS = ("year", "month", "day", "weekday")
STAGES = ("start", "occurring")


def in_calendar(date: Fields) -> dict[str, int]:
    return {name: date[name] for name in CALENDAR_FIELDS if name in date}


class Clause:
    """Events that are told as of one time. The first is the main one.

    `said` is the date of "it was Monday", and `date` has that with the dates of its phrases.
    """

    def __init__(
        self,
        records: list[Record],
        told: Sequence[drs.Equal],
        knowledge: Knowledge,
        reader: Phrases,
    ) -> None:
        self._knowledge, self._reader, self._language = knowledge, reader, knowledge.language
        self.records, self.main = records, records[0]
        self.event, self.sentence = self.main.event, self.main.sentence
        self.links = [link for record in records for link in record.event.links]
        quoted = (turn.origin for turn in knowledge.cast.floor.turns[-1:])
        self.spoken = bool(self.main.frame) and any(map(self.event.origin.is_within, quoted))
        self.supports: tuple[Support, ...] = (Support("sentence", self.sentence),)
        self.supports += (default("speech-true", self.sentence, doubt=4),) * self.spoken
        self.said = self._said(told)
        self.date = {**own_date(reader, [(k.role, k.filler) for k in self.links]), **self.said}

    def fillers(self, *roles: str) -> list[Ref]:
        return [link.filler for link in self.links if link.role in roles and link.filler]

    def things(self, *roles: str) -> list[Entity]:
        return list(filter(None, map(self._reader.cast.get, self.fillers(*roles))))

    def length(self, *roles: str) -> Length | None:
        return next(filter(None, map(self._reader.length, self.fillers(*roles))), None)

    def _said(self, equals: Sequence[drs.Equal]) -> Fields:
        subject = self.event.filler("theme") if self.event.word == BE else ""
        named = (self._reader.date(e.ref) for e in equals if e.other == subject)
        date = next(named, None) if not self.main.mode else None
        entity = self._reader.cast.get(subject)
        if not date or entity is None or (entity.nouns and "time" not in entity.features):
            return {}
        return {**(self._reader.date(subject) or {}), **date}

    @property
    def is_narrated(self) -> bool:
        plain = self.main.mode in ("", "not") and not self.main.frame
        return plain and not self.event.mark("INFERRED")

    @property
    def is_state(self) -> bool:
        return self.event.mark("ASPECT") == "state" or bool(self.event.mark("PROG"))

    @property
    def looks_back(self) -> bool:
        """A perfect does, unless it says how long a state has lasted."""
        continuing = self.is_state and self.fillers("duration", "time.since")
        return bool(self.event.mark("PERF")) and not continuing

    @property
    def born(self) -> Ref:
        """Whose birth it tells, if anyone's."""
        birth = self.event.word in self._language.words("axioms", "lists", "birth")
        return self.event.filler("theme") if birth and self.event.mark("PASSIVE") else ""

    @property
    def staged(self) -> list[Ref]:
        """What it gives a time to: the wedding that "was on Friday"."""
        word = self.event.word
        staging = word == BE or self._language.classes("axioms", "phases").get(word) in STAGES
        if not (staging and any(map(self._reader.date, self.fillers("time.at")))):
            return []
        things = self.things("theme", "agent")[:1]
        return [one.ref for one in things if not (one.gender or one.narrates or one.members)]

    @property
    def periods(self) -> list[Entity]:
        """The stretches of time that it speaks of: "one winter", "the day of the fair"."""
        things = self.things("time.at", "agent", "theme")
        return [one for one in things if one.nouns and "time" in one.features]

    def ages(self, framing: bool = True) -> dict[Ref, Fraction]:
        """The ages in it. One that is `framing` says when: "when she was six, she fell", and "she
        was six when she fell"."""
        found = {}
        for record in self.records if self.records[1:] or not framing else ():
            event = record.event
            number = self._reader.number(event.filler("measure"))
            if number and event.kind == "adjective" and self._language.means(event.word, "age"):
                found[self._reader.cast.current(event.filler("theme"))] = number[0]
        return found

    @property
    def is_of_childhood(self) -> bool:
        """ "As a boy", "when she was a girl"."""
        young = self._language.words("words", "time", "youth")
        said = (link.word for record in self.records[1:] for link in record.event.links)
        return not young.isdisjoint((*said, *(n for one in self.things("as") for n in one.nouns)))

    @property
    def may_be_years_on(self) -> bool:
        """Whether it gives a year or an age, or has someone grow up."""
        event = self.event
        subject = self._reader.cast.get(drs.subject_of(event))
        growing = event.word in self._language.words("words", "time", "growing")
        grown = " " in event.word or event.link("attribute") or event.link("place.goal")
        if growing and grown and subject and "animate" in subject.features:
            outcome = self._knowledge.records.get(event.filler("attribute"))
            return outcome is None or outcome.event.kind == "verb"
        bounds = map(self._reader.date, self.fillers("time.until", "time.by"))
        return any("year" in (one or ()) for one in (self.date, *bounds)) or bool(self.ages())


def clauses(
    records: Sequence[Record], told: Sequence[drs.Condition], knowledge: Knowledge, reader: Phrases
) -> list[Clause]:
    """In the order told. Events are of one time if "when" or "while" joins them, or they share a
    phrase of time."""
    records = [record for record in records if not record.event.mark("ATTRIBUTIVE")]
    groups = {r.event.ref: [r] for r in sorted(records, key=lambda r: r.event.phrase.start)}
    occasions: dict[Ref, Ref] = {}
    for record in reversed(records):
        own = groups[record.event.ref]
        for link in record.event.links:
            other = link.filler if link.role in SIMULTANEOUS else ""
            if link.role == "time.at":
                other = occasions.setdefault(link.filler, record.event.ref)
            joined = groups.get(other, own)
            earlier = joined[0].event.mark("PERF") and not record.event.mark("PERF")
            if joined is not own and not (earlier and len(joined) > 1):
                own[:] = [*own, *joined] if link.role in SIMULTANEOUS else [*joined, *own]
                groups.update(dict.fromkeys((one.event.ref for one in joined), own))
    equals = [c for c in drs.walk(list(told)) if isinstance(c, drs.Equal)]
    distinct = {id(group): group for group in groups.values()}
    return [Clause(group, equals, knowledge, reader) for group in distinct.values()]
