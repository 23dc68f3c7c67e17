"""When events happen: the order told, and what tense, connectives and dates say against it.

Each event is an interval with a start and an end. An event moves the narrative on, a state overlaps
it, and the past perfect looks back. What the text states is strict; the order of telling is a
default. Times are in minutes.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from discourse.drs import Event, Link, Ref
from discourse.drs.entities import Entity
from reasoning.kb.knowledge import Knowledge, Record
from reasoning.logic.formulas import Arith, Formula, Measure
from reasoning.logic.supports import Premise, default
from understanding.languages.language import Language
from understanding.lexicon.verbs import conceptual_structure

DAY = 1440
MONTH = 31 * DAY
YEAR = 12 * MONTH
NEARBY = 12
TOLD_ORDER = default("told-order", doubt=3)

Key = tuple[float, float]
NOW: Key = (float("inf"), float("inf"))

# Allen's thirteen relations of an interval (a, b) to another (c, d).
ALLEN = {
    "before": "(< {b} {c})",
    "meets": "(= {b} {c})",
    "overlaps": "(and (< {a} {c}) (< {c} {b}) (< {b} {d}))",
    "starts": "(and (= {a} {c}) (< {b} {d}))",
    "during": "(and (< {c} {a}) (< {b} {d}))",
    "finishes": "(and (< {c} {a}) (= {b} {d}))",
    "equals": "(and (= {a} {c}) (= {b} {d}))",
    "finished-by": "(and (< {a} {c}) (= {b} {d}))",
    "contains": "(and (< {a} {c}) (< {d} {b}))",
    "started-by": "(and (= {a} {c}) (< {d} {b}))",
    "overlapped-by": "(and (< {c} {a}) (< {a} {d}) (< {d} {b}))",
    "met-by": "(= {a} {d})",
    "after": "(< {d} {a})",
}
WITHIN = "starts during finishes equals"
SHARING = f"{WITHIN} overlaps finished-by contains started-by overlapped-by"
# The relations that each word of time allows.
MEANINGS = {
    "time.before": "before meets",
    "time.after": "after met-by",
    "time.at": WITHIN,
    "time.while": SHARING,
    "time.when": f"{SHARING} met-by",
    "time.until": "meets overlaps starts during finishes finished-by",
    "time.by": f"before meets overlaps finished-by {WITHIN}",
    "time.since": "met-by overlapped-by started-by",
    "time.from": "met-by overlapped-by started-by equals finishes",
}
# One state is before or after another if some of it is before or after that one's start.
BETWEEN_STATES = {
    "time.before": "before meets overlaps finished-by contains",
    "time.after": f"after met-by {SHARING}",
}


def related(
    role: str, one: Ref, other: Ref, state: bool = False, other_state: bool = False
) -> Formula | None:
    """The constraint that a word of time puts on two intervals. A state need only touch a time."""
    names = SHARING if state and role == "time.at" else MEANINGS.get(role)
    if state and other_state:
        names = BETWEEN_STATES.get(role, names)
    if names is None:
        return None
    template = f"(or {' '.join(ALLEN[name] for name in names.split())})"
    ends = (
        Measure("start", one),
        Measure("end", one),
        Measure("start", other),
        Measure("end", other),
    )
    return Arith(template.format(a="{0}", b="{1}", c="{2}", d="{3}"), ends)


def real(number: Fraction | int) -> str:
    value = Fraction(number)
    text = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return text if value >= 0 else f"(- {text})"


def span(fields: Mapping[str, int]) -> tuple[str, int, int]:
    """The axis that a date is on, and its first and last minute there."""
    if "year" in fields or "month" in fields:
        axis, start, length = (
            "calendar" if "year" in fields else "year",
            fields.get("year", 0) * YEAR,
            YEAR,
        )
        for name, unit in (("month", MONTH), ("day", DAY)):
            if name in fields:
                start, length = start + (fields[name] - 1) * unit, unit
    elif "weekday" in fields or "offset" in fields:
        axis = "today" if "offset" in fields else "week"
        start, length = fields.get("offset", fields.get("weekday", 0)) * DAY, DAY
    else:
        axis, start, length = "day", 0, DAY
    if "clock" in fields:
        start, length = (
            start + fields["clock"],
            fields.get("until", fields["clock"]) - fields["clock"],
        )
    return axis, start, start + length


def minutes_in(language: Language, unit: Entity | None) -> Fraction | None:
    """The length of a unit of time, or None for anything else."""
    length = (
        language.table("words")["time"]["minutes"].get(unit.nouns[0])
        if unit and unit.nouns
        else None
    )
    return Fraction(length) if length else None


def is_state(event: Event) -> bool:
    return event.mark("ASPECT") == "state" or event.kind != "verb" or bool(event.mark("PROG"))


def creates(language: Language, verb_class: str) -> bool:
    """Whether the verbs of a class bring their theme into existence."""
    return any(
        part.field == "existence" and part.goal
        for part in conceptual_structure(language, verb_class)
    )


@dataclass(slots=True)
class Moment:
    """An event's best place in one order. `anchor` is the last date that could fix it."""

    record: Record
    anchor: float
    tick: float
    looks_back: Ref = ""


class Timeline:
    def __init__(self, knowledge: Knowledge) -> None:
        self._language = knowledge.language
        self.moments: dict[Ref, Moment] = {}
        self._knowledge = knowledge
        self._anchor = 0.0
        self._reference: Moment | None = None
        self._related: dict[Ref, list[Ref]] = {}

    def key(self, ref: Ref) -> Key:
        moment = self.moments.get(ref)
        return (moment.anchor, moment.tick) if moment else NOW

    def learn(self, records: Sequence[Record]) -> None:
        told = [r for r in records if not r.frame and not r.event.mark("ATTRIBUTIVE")]
        added = []
        for record in sorted(told, key=lambda r: r.event.phrase.start):
            dates = [
                self._knowledge.dates.get(link.filler)
                for link in record.event.links
                if link.role == "time.at"
            ]
            for axis, start, _ in (span(date.fields) for date in dates if date):
                self._anchor = start if axis in ("calendar", "today") else self._anchor
            moment = Moment(record, self._anchor, float(len(self.moments)))
            self.moments[record.event.ref] = moment
            added.append(moment)
        simple = [m for m in added if not m.record.event.mark("PERF") and m.record.is_fact]
        reference = simple[0] if simple else self._reference
        for at, moment in enumerate(added):
            event = moment.record.event
            if event.mark("PERF") and event.mark("TENSE") == "past" and reference:
                moment.tick, moment.looks_back = (
                    reference.tick - 0.5 + at / 1000,
                    reference.record.event.ref,
                )
            for link in (link for link in event.links if link.filler in self.moments):
                self._order(moment, link)
        self._reference = simple[-1] if simple else self._reference

    def _order(self, moment: Moment, link: Link) -> None:
        other, ref = self.moments[link.filler], moment.record.event.ref
        self._related.setdefault(link.filler, []).append(ref)
        first = link.role in ("time.before", "time.until")
        second = link.role in ("time.after", "time.when", "time.since", "reason.because")
        if (first and moment.tick > other.tick) or (second and moment.tick < other.tick):
            moment.tick, other.tick = other.tick, moment.tick

    def minutes(self, ref: Ref) -> Fraction | None:
        """How long a duration such as "two hours" is."""
        entity, amount = self._knowledge.cast.get(ref), self._knowledge.amounts.get(ref)
        unit = minutes_in(self._language, entity)
        return unit * amount.value if unit and amount and amount.value is not None else None

    def constraints(self, refs: Sequence[Ref]) -> Iterator[Premise]:
        """What the story says of the times of these events, and of those tied to them."""
        found = list(dict.fromkeys(ref for ref in refs if ref in self.moments))
        for ref in found:
            if len(found) < NEARBY + len(refs):
                moment = self.moments[ref]
                tied = [
                    link.filler
                    for link in moment.record.event.links
                    if link.role.startswith("time")
                ]
                more = (
                    *tied,
                    *self._related.get(ref, ()),
                    moment.looks_back,
                    *self._repeats(moment),
                )
                found += [r for r in dict.fromkeys(more) if r in self.moments and r not in found]
        for ref in found:
            yield from self._stated(self.moments[ref])
        for at, one in enumerate(found):
            for other in found[at + 1 :]:
                yield from self._told_order(
                    *sorted((self.moments[one], self.moments[other]), key=lambda m: m.tick)
                )

    def _repeats(self, moment: Moment) -> list[Ref]:
        """Other mentions of what is likely the same event."""
        event = moment.record.event
        subject = event.links[0].filler if event.links else ""
        others = [
            literal.arg("event")
            for literal, _ in self._knowledge.facts.about(event.kind, subject)[-NEARBY * 4 :]
        ]
        return [
            ref
            for ref in others
            if ref in self.moments and _same(event, self.moments[ref].record.event)
        ]

    def relation(self, role: str, one: Ref, other: Ref) -> Formula | None:
        """What a word of time means between an event and another event or a date."""
        states = (
            ref in self.moments and is_state(self.moments[ref].record.event) for ref in (one, other)
        )
        return related(role, one, other, *states)

    def phase(self, event: Event) -> str:
        """`start` or `end`, for an event that is told as "began to ..." or "finished ..."."""
        for record in self._knowledge.by_sentence.get(event.origin.sentence, ()):
            content = self._knowledge.contents.get(record.event.filler("content"))
            inside = content.box.conditions if content else ()
            if any(isinstance(c, Event) and c.ref == event.ref for c in inside):
                phases = (
                    p
                    for p in ("start", "end")
                    if record.event.word in self._language.words("axioms", "phases", p)
                )
                return next(phases, "")
        return ""

    def _stated(self, moment: Moment) -> Iterator[Premise]:
        event, supports = moment.record.event, moment.record.supports
        ends = (Measure("start", event.ref), Measure("end", event.ref))
        yield Premise(Arith("(< {} {})", ends))
        for link in event.links:
            if link.filler in self._knowledge.dates:
                yield from date_premises(link.filler, self._knowledge.dates[link.filler].fields)
            length = self.minutes(link.filler)
            if link.role.startswith("duration") and length is not None:
                sign = "<=" if link.role == "duration.within" else "="
                yield Premise(Arith(f"({sign} (- {{1}} {{0}}) {real(length)})", ends), supports)
            elif link.role == "time.at" and (phase := self.phase(event)):
                bounds = (
                    Measure("start", link.filler),
                    Measure(phase, event.ref),
                    Measure("end", link.filler),
                )
                yield Premise(Arith("(<= {} {} {})", bounds), supports)
            elif (link.filler in self.moments or link.filler in self._knowledge.dates) and (
                formula := self.relation(link.role, event.ref, link.filler)
            ):
                yield Premise(formula, supports)
        earlier = related("time.before", event.ref, moment.looks_back)
        if moment.looks_back and earlier and not event.link("time"):
            yield Premise(earlier, supports + self.moments[moment.looks_back].record.supports)

    def _told_order(self, first: Moment, second: Moment) -> Iterator[Premise]:
        one, other = first.record.event, second.record.event
        if _same(one, other):
            equal = Arith(
                "(and (= {} {}) (= {} {}))",
                tuple(Measure(e, r.ref) for e in ("start", "end") for r in (one, other)),
            )
            same = default("same-event", one.origin.sentence, other.origin.sentence)
            yield Premise(equal, (same,))
        elif (
            not is_state(one)
            and not is_state(other)
            and not (
                first.looks_back
                and not second.looks_back
                and first.looks_back != other.ref
                and first.tick > self.moments[first.looks_back].tick
            )
            and one.mark("TENSE") == other.mark("TENSE") == "past"
            and (formula := related("time.before", one.ref, other.ref))
        ):
            told = first.record.supports[:1] + second.record.supports[:1]
            yield Premise(formula, (*told, TOLD_ORDER))


def _same(one: Event, other: Event) -> bool:
    """Whether two mentions have one verb and the same participants, and neither is a repeat."""

    def participants(event: Event) -> list[tuple[str, Ref]]:
        return [
            (k.role, k.filler)
            for k in event.links
            if not k.role.startswith(
                ("time", "reason", "duration", "direction", "repeat", "degree")
            )
        ]

    alike = (
        one.word == other.word and participants(one) == participants(other) and one.ref != other.ref
    )
    return alike and not (one.mark("AGAIN") or other.mark("AGAIN") or one.mark("CLASS") == "going")


def date_premises(ref: Ref, fields: Mapping[str, int]) -> Iterator[Premise]:
    """A date's ends, counted from the unknown origin of its axis."""
    axis, start, end = span(fields)
    origin = Measure("origin", axis)
    width = max(Fraction(end), start + Fraction(1, 100))
    text = f"(and (= (- {{0}} {{2}}) {real(start)}) (= (- {{1}} {{2}}) {real(width)}))"
    loosely = {"day": "same-day", "week": "same-week", "year": "same-year"}
    supports = (default(loosely[axis], doubt=2),) if axis in loosely else ()
    yield Premise(Arith(text, (Measure("start", ref), Measure("end", ref), origin)), supports)
