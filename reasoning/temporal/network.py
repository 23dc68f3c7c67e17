"""The constraints on the times of a few events, and of those that are tied to them.

What the text states is strict. The order of telling, that two mentions are of one event, and that a
process went on no longer than it is said to, are defaults.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations

from discourse.drs import Ref
from reasoning.logic.supports import Support, default
from reasoning.temporal import dates
from reasoning.temporal.intervals import (
    INSTANT,
    NOW,
    TICK,
    Constraint,
    Interval,
    Order,
    interval,
    orders,
    origin,
    phase_of,
    together,
)
from reasoning.temporal.placing import SAME_PERIOD, Placing, Subject, present_in
from reasoning.temporal.timeline import TOLD_ORDER, Moment, Timeline

NEARBY = 12
ROUNDED = default("whole-units", doubt=4)
# A month is no finer than a month, whatever their lengths.
ALIKE = Fraction(9, 10)
ORDERING = ("time.before", "time.after", "time.by", "time.since", "time.until")


class Network:
    """`counts` says whether it has any length of time, and `grain` is their smallest unit."""

    def __init__(self, timeline: Timeline, refs: Iterable[Ref]) -> None:
        self._timeline = timeline
        self._constraints: list[Constraint] = []
        self.grain, self.counts = Fraction(10**12), False
        found = self._reach(list(dict.fromkeys(refs)))
        moments = [timeline.moments[ref] for ref in found if ref in timeline.moments]
        for ref in found:
            whole = interval(ref)
            self._add([Order(whole.start.plus(TICK), whole.end)])
            self._stages(ref, found)
        for moment in moments:
            self._stated(moment)
            self._tensed(moment)
        for pair in combinations(sorted(moments, key=lambda moment: moment.tick), 2):
            self._told_together(*pair)
        self._present()

    def constraints(self, grain: Fraction | int = 0) -> list[Constraint]:
        """With a `grain`, times are rounded to the periods that are no larger than it."""
        finest = min(grain, self.grain)
        return [one for one in self._constraints if one.grain * ALIKE <= finest]

    def _add(self, found: Iterable[Order], *supports: Support, grain: int = 0) -> None:
        if every := tuple(found):
            self._constraints.append(Constraint(every, supports, grain))

    def _reach(self, found: list[Ref]) -> list[Ref]:
        limit = NEARBY + len(found)
        for ref in found:
            for other in self._tied(ref):
                if other and other not in found and len(found) < limit:
                    found.append(other)
        return found

    def _tied(self, ref: Ref) -> Iterator[Ref]:
        timeline, reader = self._timeline, self._timeline.reader
        yield from timeline.stages.get(ref, {}).values()
        if moment := timeline.moments.get(ref):
            for _, other in moment.phrases:
                if other in timeline.moments or reader.is_occasion(other):
                    yield other
            yield from (moment.looks_back, moment.teller)
            if moment.record.event.mark("ORDER") or any(
                reader.length(r) for _, r in moment.phrases
            ):
                yield moment.follows
            thing = timeline.staged(moment.record.event, reader)
            if ref in timeline.stages.get(thing, {}).values():
                yield thing
            yield from moment.mentions[-NEARBY:]
        yield from timeline.related.get(ref, ())[-NEARBY:]

    def _stages(self, thing: Ref, found: list[Ref]) -> None:
        whole = interval(thing)
        for stage, ref in self._timeline.stages.get(thing, {}).items():
            if ref in found:
                supports = self._timeline.moments[ref].record.supports
                self._add(_sharing(stage, whole, interval(ref)), *supports)

    def _stated(self, moment: Moment) -> None:
        record, event = moment.record, moment.record.event
        if record.is_denied:
            return
        subject = subject_of(moment)
        placing = Placing(self._timeline, self._timeline.reader, subject, moment.phrases)
        whole, supports = interval(event.ref), record.supports
        self._constraints += placing.constraints
        self._add(placing.orders, *supports)
        for usual in placing.suggested:
            self._add([usual], *supports, default("no-further", record.sentence, doubt=3))
        for size, pinned in placing.rounded:
            self._add(pinned, *supports, ROUNDED, grain=size)
        if placing.counts:
            self.grain, self.counts = min(self.grain, placing.unit), True
        if moment.phase:
            self._add(_sharing(moment.phase, whole, interval(moment.teller)), *supports)
        order, other = event.mark("ORDER"), interval(moment.follows)
        if order == "still":
            for _, period in placing.periods:
                self._add([Order(whole.start, period.start, True)], *supports)
        if not moment.follows:
            return
        both = supports + self._timeline.moments[moment.follows].record.supports
        if order == "since":
            meaning = "d≤a" if moment.aspect == "episode" else "a≤d d<b"
            self._add(orders(meaning, whole, other), *both)
            if moment.aspect != "episode" and subject.tense != "past":
                self._add([Order(NOW, whole.end)], *supports)
        elif order == "same":
            self._add(orders("a<d c<b", whole, other), *both)
        elif order == "earlier" and moment.aspect == "episode" and not moment.phrases:
            self._add(orders("b≤c", whole, other), *both)
        elif moment.looks_back and not event.link("time"):
            self._add(orders("b≤c" if moment.aspect == "episode" else "a<c", whole, other), *both)

    def _tensed(self, moment: Moment) -> None:
        """Where an event is with respect to the present."""
        record, event = moment.record, moment.record.event
        whole, tense = interval(event.ref), event.mark("TENSE")
        if record.mode not in ("", "will") or event.mark("NONFINITE"):
            return
        tensed = (*record.supports, default("one-present", doubt=3))
        if tense == "fut":
            self._add(
                [Order(NOW, whole.start if moment.aspect == "episode" else whole.end)], *tensed
            )
        elif tense == "past" or event.mark("PERF"):
            self._add(
                [Order(whole.end if moment.aspect == "episode" else whole.start, NOW)], *tensed
            )
        elif moment.aspect == "process" and not moment.own:
            self._add([Order(whole.start, NOW), Order(NOW, whole.end)], *tensed)

    def _present(self) -> None:
        today, supports = self._timeline.today
        if not today:
            return
        axis, start, end = dates.span(today)
        period = Interval(origin(axis).plus(start), origin(axis).plus(end))
        supports += (default(SAME_PERIOD[axis], doubt=2),) if axis in SAME_PERIOD else ()
        self._add([Order(period.start, NOW), Order(NOW, period.end, start < end)], *supports)
        self._constraints.append(present_in("offset"))
        middle = period.start.plus(Fraction(end - start, 2))
        if start < end:
            self._add(together(NOW, middle), *supports, ROUNDED, grain=end - start)

    def _told_together(self, first: Moment, second: Moment) -> None:
        one, other = first.record.event, second.record.event
        if first.mentions is second.mentions and self._may_be_one(first, second):
            same = default("same-event", *sorted((one.origin.sentence, other.origin.sentence)))
            self._add(_sharing("whole", interval(one.ref), interval(other.ref)), same)
        elif self._moves_on(first, second):
            told = first.record.supports[:1] + second.record.supports[:1]
            times = self._timeline.times.of
            if times[other.ref].remote > times[one.ref].remote:  # a flashback
                one, other = other, one
            self._add([Order(interval(one.ref).end, interval(other.ref).start)], *told, TOLD_ORDER)

    def _may_be_one(self, first: Moment, second: Moment) -> bool:
        pair = (first, second)
        if any(one.phase or one.record.event.mark("ORDER") == "still" for one in pair):
            return True
        if first.own and second.own:
            return False
        going = first.record.event.mark("CLASS") == "going"
        return not going or any(self._is_ordered(one) for one in pair)

    def _is_ordered(self, moment: Moment) -> bool:
        """Whether a word such as "before" joins it to another event."""
        moments, ref = self._timeline.moments, moment.record.event.ref
        tied = [moment, *(moments[other] for other in self._timeline.related.get(ref, ()))]
        return any(
            role in ORDERING and other in moments and (one is moment or other == ref)
            for one in tied
            for role, other in one.phrases
        )

    def _moves_on(self, first: Moment, second: Moment) -> bool:
        """Whether the second comes later just because it is told later. It does not if it is told
        again, or placed by an event that is, or if both have dates of their own."""
        moments = self._timeline.moments
        events = (first.record.event, second.record.event)
        if any(one.aspect != "episode" or not one.record.is_fact for one in (first, second)):
            return False
        if any(event.mark("TENSE") != "past" or event.mark("ORDER") == "same" for event in events):
            return False
        if any(self._timeline.stage_of(event.word) == "whole" for event in events):
            return False
        if (first.own and second.own) or events[1].mark("ORDER") == "earlier":
            return False
        if first.teller == events[1].ref or any(
            (role, one.record.event.ref) in other.phrases
            for role in ("time.while", "time.when")
            for one, other in ((first, second), (second, first))
        ):
            return False
        anchors = [moments[r] for role, r in second.phrases if role in ORDERING and r in moments]
        return not any(
            len(one.mentions) > 1
            and one.mentions[0] != one.record.event.ref
            and self._may_be_one(one, moments[one.mentions[0]])
            for one in (second, *anchors)
        )


def subject_of(moment: Moment) -> Subject:
    event = moment.record.event
    return Subject(
        event.ref,
        moment.aspect,
        event.mark("TENSE"),
        bool(event.mark("PERF")),
        moment.phase,
        moment.setting,
        moment.follows,
        moment.record.sentence,
    )


def _sharing(stage: str, whole: Interval, part: Interval) -> list[Order]:
    """That one interval is the start or the end of another, or all of it."""
    if stage not in ("start", "end"):
        return [*together(whole.start, part.start), *together(whole.end, part.end)]
    edge = phase_of(whole, stage)
    ends = (edge.start, part.start) if stage == "start" else (edge.end, part.end)
    return [*together(*ends), Order(part.end, part.start.plus(INSTANT))]
