"""The event that a question is about, and the clauses that are told around it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.drs import Event, Origin, Ref, subject_of
from reasoning.goals.accommodation.alignment import Aligner, Match, rivals
from reasoning.goals.accommodation.fits import Fit, conclude, facts_of
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import Lit, Term, lit
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established


class Episode:
    """One question's view of the narration."""

    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry, self._language = inquiry, inquiry.language
        self._world, self._knowledge = inquiry.world, inquiry.knowledge

    def goal(self) -> Goal:
        """The question, with a variable for each of its events."""
        events = [e.ref for e in self._inquiry.query.events if not e.mark("ATTRIBUTIVE")]
        return self._inquiry.goal(kept=events, shadow=True)

    def located(self, goal: Goal, event: Term, freely: bool = False) -> list[Match]:
        """The told events that an event of the question fits best, in the order told."""
        own = [p for p in goal.parts if isinstance(p, Lit) and p.arg("event") == event]
        aligner = Aligner(self._inquiry, goal, freely=freely)
        found = [match for part in own[:2] for match in aligner.matches(part)]
        best = rivals(sorted(found, key=lambda match: match[1].strain))
        distinct = {record.event.ref: (record, fit) for record, fit in reversed(best)}
        return sorted(distinct.values(), key=lambda match: match[0].event.phrase.start)

    def without(self, goal: Goal, event: Term, *terms: Term) -> Goal:
        """The goal less one of its events, and less what it says of some terms."""
        gone = {event, *terms}
        parts = (
            p
            for p in goal.parts
            if not (isinstance(p, Lit) and gone & {p.arg("event"), p.arg("is")})
        )
        return replace(goal, parts=tuple(parts), main=None)

    def clauses(self, first: int, last: int) -> list[Record]:
        """The events that some sentences narrate, in the order told."""
        told = (r for n in range(first, last + 1) for r in self._knowledge.by_sentence.get(n, ()))
        own = (
            r
            for r in told
            if not (r.frame or r.event.mark("ATTRIBUTIVE") or r.event.mark("INFERRED"))
        )
        return sorted(own, key=lambda record: record.event.phrase.start)

    def main_clauses(self, first: int, last: int) -> list[Record]:
        """Those of them that are finite, and are no part of another clause."""
        told = self.clauses(first, last)
        return [
            record
            for record in told
            if (record.mode or not record.event.mark("NONFINITE"))
            and not any(_is_inside(record, other) for other in told)
        ]

    def is_same(self, one: Ref, other: Ref) -> bool:
        """Whether two referents are one, or one is among the other."""
        ours, theirs = (self._inquiry.query.cast.get(ref) for ref in (one, other))
        if ours is None or theirs is None:
            return False
        return not {ours.ref, *ours.members}.isdisjoint((theirs.ref, *theirs.members))

    def is_by(self, record: Record, doer: Ref) -> bool:
        return self.is_same(subject_of(record.event), doer)

    def is_feeling(self, record: Record) -> bool:
        feelings = self._language.words("nouns", "adjectives", "feeling")
        return record.event.kind == "adjective" and record.event.word in feelings

    def linked(self, record: Record, *roles: str) -> Iterator[tuple[Record, Origin]]:
        """The clauses that an event has in these roles."""
        for link in record.event.links:
            if link.role in roles and (other := self._knowledge.records.get(link.filler)):
                yield other, link.origin

    def answer(self, match: Match, other: Record, value: Value, name: str) -> Verdict:
        """The verdict that the default of this name ties another event to the one asked about."""
        record, fit = match
        facts = facts_of(self._knowledge, other)
        if not facts:
            return UNKNOWN
        tie = lit("narrative", name, {"event": record.event.ref, "with": other.event.ref})
        whole: Fit = fit.using(facts[0]).granting(0, name, other.sentence, record.sentence)
        shown = conclude(self._inquiry, whole, tie)
        return established(shown, values=(value,)) if shown else UNKNOWN


def _is_inside(record: Record, other: Record) -> bool:
    inner = record.event.phrase
    return record is not other and any(
        inner.is_within(link.origin)
        and not other.event.phrase.is_within(link.origin)
        and (
            link.filler != record.event.ref
            or link.role != "reason.because"
            or link.origin.start > other.event.phrase.start
        )
        and link.role != "attribute"
        and link.origin.sentence == other.sentence
        for link in other.event.links
    )


def is_standing(state: Event) -> bool:
    """Whether a state is told in the present, and of nothing in particular."""
    return state.mark("TENSE") == "pres" and len(state.links) == 1


def clause_of(record: Record) -> Origin:
    """An event's words from its subject on, without the phrases that lead up to that."""
    event, subject = record.event, subject_of(record.event)
    if event.kind != "verb" and not event.mark("ATTRIBUTIVE"):
        return Origin(
            record.sentence, min(event.origin.start, event.phrase.start), event.phrase.end
        )
    starts = [
        k.origin.start
        for k in event.links
        if k.filler == subject and k.origin.is_within(event.origin)
    ]
    return Origin(record.sentence, min([event.phrase.start, *starts[:1]]), event.phrase.end)
