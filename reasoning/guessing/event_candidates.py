"""Unproved answers that surround an event: its setting, its reasons and the deeds next to it."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs import Origin, Ref, subject_of
from reasoning.guessing.candidates import WISHING, Offer, Offers, clause_of, first_part
from reasoning.kb.knowledge import Record
from reasoning.logic.supports import default
from reasoning.logic.verdicts import Value
from reasoning.temporal.change import PLACE

JOINED = 12


class EventOffers(Offers):
    """Offers for where, when, how, why and what happened."""

    def circumstances(self, anchor: Record, kind: str) -> Iterator[Offer]:
        wanted = {
            "place": ("place", "source"),
            "time": ("time", "frequency"),
            "manner": ("manner", "means", "with"),
        }.get(kind, (kind,))
        for record, step in self._near(anchor, 5 if kind in ("place", "time") else 2, 1):
            base = 1.0 if record is anchor else 0.55 if not step else 0.25 - 0.1 * abs(step)
            for link in record.event.links:
                entity = self._knowledge.cast.get(link.filler)
                features = entity.features if entity else frozenset()
                # "Home" and "outside" have both features, and are places.
                placed = kind == next((k for k in ("place", "time") if k in features), "")
                if not (link.role.startswith(wanted) or placed) or (
                    entity and entity.ref in self._named
                ):
                    continue
                if link.role == "with" and features & {"animate", "participant"}:
                    continue
                fit = (
                    base
                    + 0.2 * placed
                    - 0.3 * (not link.role.startswith(wanted[:2]) or link.role == "source")
                )
                fit -= 0.6 * bool(
                    kind == "place"
                    and (
                        features & {"animate", "body"}
                        or not (entity and (entity.nouns or entity.name))
                    )
                )
                fit -= 0.7 * bool(
                    entity and entity.nouns and set(entity.nouns) <= self._query.words
                )
                yield Offer(
                    Value(
                        link.filler, link.origin, role=link.role, whole=link.role.startswith(wanted)
                    ),
                    fit,
                    record,
                    "same role" if link.role.startswith(wanted) else "other role",
                )
        if kind == "place":
            yield from self._whereabouts(anchor)
        elif kind in ("manner", "time"):
            for record in self._clauses(anchor, 1, 1):
                origin = self._brief(
                    record.event.phrase if kind == "manner" else clause_of(record.event)
                )
                yield Offer(
                    Value(origin=origin, role="happening" if kind == "time" else "deed"),
                    0.3 - 0.6 * self._repeats(record),
                    record,
                    "clause",
                )

    def _whereabouts(self, anchor: Record) -> Iterator[Offer]:
        key = self._world.timeline.key(anchor.event.ref)
        for link in anchor.event.links[:2]:
            earlier = [
                c
                for c in self._world.history.changes(link.filler, PLACE)
                if c.key <= key and c.holds
            ]
            for change in earlier[-1:]:
                if change.values[0][1] not in self._named:
                    yield Offer(
                        Value(change.values[0][1], role=change.values[0][0]),
                        0.55,
                        change.record,
                        "whereabouts",
                    )

    def reasons(self, anchor: Record) -> Iterator[Offer]:
        for record, _ in self._near(anchor, 0, 0):
            for link in record.event.links:
                stated = link.role.startswith("reason") and link.filler != anchor.event.ref
                told = self._knowledge.records.get(link.filler)
                if stated and not (
                    told and self._repeats(told) and told.event.word == anchor.event.word
                ):
                    yield Offer(
                        Value(origin=self._brief(link.origin), role="reason"),
                        1.4 if record is anchor else 1.0,
                        told or record,
                        link.role,
                    )
                elif record is anchor and link.role in (
                    "for",
                    "content",
                    "about",
                    "time.when",
                    "manner",
                    "means",
                ):
                    asked = self._asked is not None and self._asked.link(link.role) is not None
                    yield Offer(
                        Value(origin=self._brief(link.origin), role="reason"),
                        0.75 - 0.8 * asked,
                        record,
                        "circumstance",
                    )
        subject = subject_of(anchor.event)
        earlier, later = _sides(anchor, self._clauses(anchor, 3, 2))
        for base, side in ((0.55, earlier), (0.45, later)):
            for steps, record in enumerate(side[:6]):
                event = record.event
                moved = (
                    event.mark("CLASS") in WISHING
                    or event.kind == "adjective"
                    or bool(record.mode)
                    or bool(event.mark("PERF"))
                )
                fit = (
                    base
                    - 0.12 * steps
                    + 0.25 * moved
                    + 0.05 * (subject_of(event) == subject)
                    - 0.6 * self._repeats(record)
                )
                fit -= 0.4 * (event.mark("CLASS") in ("saying", "telling", "going"))
                note = default("only-adjacent")
                yield Offer(
                    Value(origin=self._brief(clause_of(event)), role="reason"),
                    fit,
                    record,
                    "clause",
                    note,
                )
                if short := first_part(event, clause_of(event)):
                    yield Offer(Value(origin=short, role="reason"), fit, record, "short", note)
                yield from (
                    Offer(
                        Value(origin=self._brief(k.origin), role="reason"),
                        fit + 0.1,
                        record,
                        "nearby reason",
                        note,
                    )
                    for k in event.links
                    if k.role.startswith("reason") and k.filler != anchor.event.ref
                )

    def _governed(self, anchor: Record) -> Iterator[Offer]:
        """What an event wants, orders, sees or begins."""
        link = anchor.event.link("content")
        inner = [
            r
            for r in self._knowledge.by_sentence[anchor.sentence]
            if link
            and link.origin.start <= r.event.phrase.start < link.origin.end
            and not r.event.mark("ATTRIBUTIVE")
        ]
        inner.sort(key=lambda record: record.event.phrase.start)
        for steps, record in enumerate(inner[:4]):
            yield Offer(
                Value(origin=record.event.phrase, role="deed"),
                0.8 - 0.1 * steps,
                record,
                "governed",
            )
        if link and inner:
            yield Offer(Value(origin=link.origin, role="content"), 0.8, inner[0], "all governed")

    def deeds(self, anchor: Record, doer: Ref, relation: str, whole: bool) -> Iterator[Offer]:
        """What was done around an event: before it for `time.before`, and otherwise after it."""
        role = "happening" if whole else "deed"
        backwards = relation in ("time.before", "reason.purpose")
        clauses = self._clauses(anchor, 2, 3)
        earlier, later = _sides(anchor, clauses)
        sides = ((1.0, earlier), (0.5, later)) if backwards else ((1.0, later), (0.45, earlier))
        yield from self._governed(anchor)
        for base, side in sides if relation else ((0.7, later), (0.5, earlier), (1.1, [anchor])):
            for steps, record in enumerate(side[:6]):
                event = record.event
                if event.mark("ATTRIBUTIVE"):
                    continue
                tied = any(
                    k.filler in (anchor.event.ref, anchor.frame)
                    for k in event.links
                    if k.role != "content"
                )
                fit = (
                    base
                    - 0.1 * steps
                    + 0.6 * tied
                    - 0.8 * self._repeats(record)
                    - 0.1 * abs(record.sentence - anchor.sentence)
                )
                fit -= 0.25 * (event.mark("ASPECT") == "state") + 0.25 * bool(
                    record.frame and record.frame != anchor.frame
                )
                fit -= 0.2 * (event.mark("CLASS") in ("saying", "telling"))
                if doer:
                    roles = (
                        event.links
                        if whole
                        else [k for k in event.links if k.filler == subject_of(event)]
                    )
                    fit += (
                        0.7 * max((self._aligner.same(doer, k.filler) for k in roles), default=0)
                        - 0.6
                    )
                origin = self._brief(clause_of(event) if whole else event.phrase)
                yield Offer(
                    Value(origin=origin, role=role), fit, record, "tied" if tied else "clause"
                )
                if short := first_part(event, origin):
                    yield Offer(Value(origin=short, role=role), fit, record, "short")
                following = next(
                    (
                        r
                        for r in clauses
                        if 0 < r.event.phrase.start - event.phrase.end < JOINED
                        and r.sentence == record.sentence
                    ),
                    None,
                )
                if (
                    following
                    and subject_of(following.event) == subject_of(event)
                    and origin.end == event.phrase.end
                ):
                    both = Origin(
                        origin.sentence, origin.start, self._brief(following.event.phrase).end
                    )
                    yield Offer(Value(origin=both, role=role), fit, record, "two deeds")


def _sides(anchor: Record, clauses: list[Record]) -> tuple[list[Record], list[Record]]:
    """The clauses before an event and those after it, the nearest first."""
    start = anchor.event.phrase.start
    earlier = [record for record in reversed(clauses) if record.event.phrase.start < start]
    later = [record for record in clauses if record.event.phrase.start > start]
    return earlier, later
