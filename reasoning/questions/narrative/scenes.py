"""Where and when, if an event is told with no place or time: those that its scene was given."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.context import Focus
from discourse.drs import Link, Ref, subject_of
from reasoning.goals.accommodation.alignment import Match
from reasoning.goals.accommodation.fits import Fit
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import Lit
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict
from reasoning.questions.circumstances import MOVING
from reasoning.questions.narrative.episodes import Episode
from understanding.concepts import BE

# For how many sentences a place or a time that was told still holds.
PLACE_LASTS, TIME_LASTS = 4, 3


class Scenes(Episode):
    def place(self) -> Verdict:
        """ "Where did she find it?", "Where was he when it rang?"."""
        goal, asked = self.goal(), self._inquiry.event
        if asked is None or goal.event is None or asked.mark("CLASS") in MOVING:
            return UNKNOWN
        event, who = goal.term(asked.ref), ""
        occasion = goal.event.arg("time.when") or goal.event.arg("time.while")
        if asked.word == BE and not occasion:
            return self._only_place(goal.event.arg("theme")) if len(asked.links) == 1 else UNKNOWN
        if asked.word == BE:
            who = goal.event.arg("theme")
            goal, event = self.without(goal, event), occasion
        for match in self._only(self.located(goal, event)):
            for other, link in self._places(match[0], who or subject_of(match[0].event)):
                return self._setting(match, other, link, "place-of-scene")
        return UNKNOWN

    def _only_place(self, who: Ref) -> Verdict:
        """Where someone was, if all that they are told to do in any place is in one."""
        if self._inquiry.query.tense != "past" or self._world.texts.is_book:
            return UNKNOWN
        told = (r for r in self.clauses(1, len(self._world.texts)) if self.is_by(r, who))
        found = {link.filler: (r, link) for record in told for r, link in self._places(record, who)}
        if len(found) != 1:
            return UNKNOWN
        ((record, link),) = found.values()
        return self._setting((record, Fit()), record, link, "place-of-scene")

    def time(self, focus: Focus) -> Verdict:
        """ "When did they leave?", "On what day did it open?"."""
        goal, asked = self.goal(), self._inquiry.event
        if asked is None or goal.event is None:
            return UNKNOWN
        if focus.ref != asked.ref:
            term = goal.term(focus.ref)
            if not any(t == term and role.startswith("time") for role, t in goal.event.args):
                return UNKNOWN
            args = tuple(arg for arg in goal.event.args if arg[1] != term)
            event = goal.event
            goal = self.without(
                goal.replacing(Lit(event.kind, event.word, args, event.frame, event.mode)), term
            )
        for match in self._only(self.located(goal, goal.term(asked.ref))):
            for other in self._before(match[0], TIME_LASTS):
                for link in (k for k in other.event.links if k.role == "time.at"):
                    if link.filler not in self._knowledge.dates:
                        return UNKNOWN
                    return self._setting(match, other, link, "time-of-scene")
        return UNKNOWN

    def _only(self, found: list[Match]) -> list[Match]:
        return found[:1] if len({record.sentence for record, _ in found}) == 1 else []

    def _before(self, record: Record, reach: int) -> list[Record]:
        """The event and the clauses told before it, the latest first."""
        told = self.clauses(record.sentence - reach, record.sentence)
        start = record.event.phrase.end
        return [r for r in reversed(told) if r.event.phrase.start < start and not r.mode]

    def _places(self, record: Record, who: Ref) -> Iterator[tuple[Record, Link]]:
        """Where someone was last said to be or to go, unless they have since left."""
        roles = self._language.words("narrative", "roles", "within") | {"place.goal"}
        for other in (r for r in self._before(record, PLACE_LASTS) if self.is_by(r, who)):
            moves = other.event.mark("CLASS") in self._language.words(
                "narrative", "classes", "travelling"
            )
            for link in other.event.links:
                entity = self._knowledge.cast.get(link.filler)
                placed = (
                    entity is not None
                    and "place" in entity.features
                    and "time" not in entity.features
                )
                if link.role in roles and placed and (moves or link.role != "place.goal"):
                    yield other, link
            if moves:
                return

    def _setting(self, match: Match, other: Record, link: Link, name: str) -> Verdict:
        role = "place.at" if link.role == "place.goal" else link.role
        return self.answer(
            match, other, Value(link.filler, link.origin, role=role, whole=True), name
        )
