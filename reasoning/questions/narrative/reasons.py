"""Why, where the story gives no "because": what a reader takes to explain a deed or a feeling."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs import Origin, subject_of
from reasoning.goals.accommodation.standing import governor, is_of
from reasoning.kb.knowledge import Record
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict
from reasoning.questions.narrative.episodes import Episode, clause_of, is_standing

# How many sentences before and after a deed may tell its motive.
MOTIVE = 3, 1
# A lasting feeling explains so many deeds, within so many sentences.
DEEDS, THREAD = 2, 12

Reason = tuple[Record, Origin, str]


class Reasons(Episode):
    def why(self) -> Verdict:
        goal, asked = self.goal(), self._inquiry.event
        found = self.located(goal, goal.term(asked.ref)) if asked else []
        if len({record.sentence for record, _ in found}) > 2:
            return UNKNOWN
        for match in found:
            record = match[0]
            unstated = (
                self._of_feeling(record) if self.is_feeling(record) else self._of_deed(record)
            )
            reasons = (*self._stated_nearby(record), *unstated, *self._of_standing_feeling(record))
            for other, origin, name in reasons[:1]:
                value = Value(origin=origin, role="reason")
                if self.is_feeling(other) and is_standing(other.event):
                    value = Value(text=other.event.word, role="quality")
                return self.answer(match, other, value, name)
        return UNKNOWN

    def _stated_nearby(self, record: Record) -> Iterator[Reason]:
        """The reason for wanting to do a thing is the reason for doing it, and the reverse."""
        above = governor(self._knowledge, record, record.frame or record.event.ref)
        content = record.event.filler("content")
        inner = [
            r
            for r in self._knowledge.by_sentence[record.sentence]
            if content and r.frame == content
        ]
        for other in (
            record,
            *(above[:1] if above and above[1] in ("content", "attribute") else ()),
            *inner,
        ):
            link = other.event.link("reason")
            if link and link.filler not in self._knowledge.cast.entities:
                yield other, link.origin, "reason-shared"

    def _of_feeling(self, record: Record) -> Iterator[Reason]:
        """A feeling comes of what it is about, of its occasion, or of what was just seen or
        just done by another."""
        if link := record.event.link("content"):
            yield record, link.origin, "feeling-about"
        for other, _ in self.linked(record, "time.when", "time.after"):
            yield other, clause_of(other), "feeling-on-occasion"
        who = subject_of(record.event)
        for other in self._just_before(record):
            own = self.is_by(other, who)
            if (
                is_of(self._language, other.event, "noticing")
                if own
                else not other.event.link("content")
            ):
                yield other, clause_of(other), "feeling-follows"

    def _of_standing_feeling(self, record: Record) -> Iterator[Reason]:
        """A feeling told in the present lasts. It explains the next deeds of whoever has it,
        however much is told of others in between."""
        doer, first = subject_of(record.event), max(record.sentence - THREAD, 1)
        own = [r for r in self.clauses(first, record.sentence - 1) if self.is_by(r, doer)]
        for other in reversed(own[-DEEDS:]):
            if self.is_feeling(other) and is_standing(other.event) and other.is_fact:
                yield other, clause_of(other), "feeling-explains"

    def _just_before(self, record: Record) -> list[Record]:
        told = self.main_clauses(record.sentence - 1, record.sentence)
        return [r for r in told if r.event.phrase.end <= record.event.phrase.start][-1:]

    def _share_a_thing(self, record: Record, other: Record) -> bool:
        """Whether two clauses speak of something in common, besides the doer."""
        doer, cast = subject_of(record.event), self._knowledge.cast
        ours, theirs = (
            {
                cast.current(item.ref)
                for item in self._world.passages.within(r.event.phrase)
                if item.ref
            }
            for r in (record, other)
        )
        return any(not self.is_same(ref, doer) for ref in ours & theirs)

    def _of_deed(self, record: Record) -> Iterator[Reason]:
        """What the doer wants, needs or feels at the time explains the deed."""
        doer, number = subject_of(record.event), record.sentence
        told = self.clauses(number - MOTIVE[0], number + MOTIVE[1])
        phrase = record.event.phrase
        told.sort(key=lambda r: (abs(r.sentence - number), r.event.phrase.start > phrase.start))
        own = [r for r in told if self.is_by(r, doer) and not phrase.is_within(r.event.phrase)]
        for other in own:
            just_before = other.event.phrase.start < phrase.start and number - other.sentence <= 1
            shared = self._share_a_thing(record, other)
            if is_of(self._language, other.event, "wanting") and (just_before or shared):
                yield other, clause_of(other), "want-explains"
            elif self.is_feeling(other) and just_before and other.is_fact:
                yield other, clause_of(other), "feeling-explains"
            elif (
                is_of(self._language, other.event, "minding")
                and shared
                and abs(number - other.sentence) <= 1
            ):
                yield other, clause_of(other), "mind-explains"
        for other, _ in self.linked(record, "time.when", "time.after"):
            yield other, clause_of(other), "occasion-explains"
