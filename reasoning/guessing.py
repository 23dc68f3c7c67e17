"""The best partial proof, when there is no whole one.

The index proposes hypotheses: an event of the story that meets some of the question's conditions,
and an answer of the right type from it or from near it. z3's optimiser then takes the hypothesis
that drops or weakens the cheapest conditions. If too little is left, there is no guess.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from discourse.context import Focus
from discourse.drs import Event, Relation, walk
from discourse.model import Query
from reasoning.alignment import Aligner, Need, best_passages, needs_of
from reasoning.event_offers import EventOffers
from reasoning.knowledge import Record
from reasoning.logic import Support, default
from reasoning.merits import Merits, family_of, weigh
from reasoning.offers import Offer
from reasoning.quality_offers import QualityOffers
from reasoning.thing_offers import ThingOffers
from reasoning.verdict import UNKNOWN, Status, Verdict
from reasoning.world import World

LEAST_COVERAGE = 0.3
WELL_ALIGNED = 0.7
UNHEARD_SHARE = 0.6
MOST_HYPOTHESES = 6
MOST_ANCHORS = 14
ESTABLISHED = 0.75


@dataclass(frozen=True, slots=True)
class Hypothesis:
    """`worths` has what each of its merits counts for."""

    anchor: Record
    offer: Offer
    merits: Mapping[str, float]
    worths: Mapping[str, float]
    score: float


class Guesser:
    """`kind` is what the question is after, as `answering.sought` names it."""

    def __init__(self, world: World, query: Query, focus: Focus, kind: str) -> None:
        self._world, self._query, self._focus, self._kind = world, query, focus, kind
        self._aligner = Aligner(world, query)
        self._events = [
            c
            for c in walk([*query.supposed.conditions, *query.box.conditions])
            if isinstance(c, Event)
        ]
        typed = [focus.ref] if kind in ("entity", "time", "kind") and focus.word != "event" else []
        self.needs: list[Need] = needs_of(world, query, typed)
        self.needs = [
            need
            for need in self.needs
            if need.item.word not in ("do", "happen", "feel") or kind not in ("action", "feeling")
        ]
        self.asked = self._asked()
        self._relation, self._context = self._setting()
        view = (world, query, focus, self.asked, self._aligner)
        self._things, self._around = ThingOffers(*view), EventOffers(*view)
        self._qualities = QualityOffers(*view)

    @property
    def excludes(self) -> bool:
        """Whether the question asks which thing is not so."""
        return (
            self.asked is not None
            and self.asked.ref in self._aligner.denied
            and self._kind in ("entity", "action", "identity", "place", "kind")
        )

    def _asked(self) -> Event | None:
        """The event of the question that the answer has a role in."""
        holders = [e for e in self._events if any(k.filler == self._focus.ref for k in e.links)]
        told = [event for event in holders if not event.mark("ATTRIBUTIVE")]
        return next(iter(told), None) or self._query.event() or next(iter(holders), None)

    def _setting(self) -> tuple[str, Event | None]:
        """For "what happened when ...": the relation, and the event that sets the scene."""
        for relation in (c for c in walk(self._query.box.conditions) if isinstance(c, Relation)):
            later = [
                e
                for e in self._events
                if e.ref == relation.other or e.phrase.start >= relation.origin.start
            ]
            if told := [event for event in later if not event.mark("ATTRIBUTIVE")]:
                return relation.name, told[-1]
        timed = (
            next((k.role for k in self.asked.links if k.role.startswith("time")), "")
            if self.asked
            else ""
        )
        return timed if timed in ("time.before", "time.after") else "", None

    def _from(self, anchor: Record) -> Iterator[Offer]:
        kind, focus, asked = self._kind, self._focus, self.asked
        subject = asked.links[0].filler if asked and asked.links else ""
        if kind in ("entity", "kind"):
            return (
                self._things.things(anchor)
                if focus.ref in self._query.cast.entities or kind == "entity"
                else self._things.identities(anchor)
            )
        if kind in ("name", "identity"):
            return self._things.identities(anchor)
        if kind == "count":
            return self._things.amounts(anchor)
        if kind == "reason":
            return self._around.reasons(anchor)
        if kind == "action":
            doer = (
                next(
                    (
                        k.filler
                        for k in asked.links
                        if k.filler != focus.ref
                        and k.role in ("agent", "theme", "recipient", "place.goal")
                    ),
                    "",
                )
                if asked
                else ""
            )
            return self._around.deeds(
                anchor, doer, self._relation, asked is not None and asked.word == "happen"
            )
        if kind in ("feeling", "property", "degree"):
            aspect = "feeling" if kind == "feeling" else focus.word if kind == "property" else ""
            return self._qualities.qualities(
                anchor, subject if focus.word == "event" else focus.ref, aspect
            )
        return self._around.circumstances(anchor, kind)

    def hypotheses(self) -> list[Hypothesis]:
        """All that the index proposes, the likeliest first."""
        compared = (
            self._context if self._kind in ("action", "feeling") and self._context else self.asked
        )
        judge = Merits(self._world, self.needs, self._aligner, compared)
        records = [
            r
            for sentence in best_passages(self.needs)
            for r in self._world.knowledge.by_sentence[sentence]
        ]
        anchors = [
            (record, merits)
            for record in records
            if (merits := judge.of_anchor(record)) is not None
        ]
        anchors.sort(
            key=lambda pair: (
                -(2 * pair[1]["coverage"] + pair[1]["alignment"] + pair[1]["in clause"])
            )
        )
        found = []
        for anchor, own in anchors[:MOST_ANCHORS]:
            for offer in self._from(anchor):
                merits = own | judge.of_offer(anchor, offer)
                worths = weigh(family_of(self._kind), merits)
                found.append(Hypothesis(anchor, offer, merits, worths, sum(worths.values())))
        return sorted(found, key=lambda hypothesis: -hypothesis.score)

    def _optimum(self, hypotheses: list[Hypothesis]) -> Hypothesis:
        """Each strength at which a condition can be met is a soft constraint of its own."""
        total, worth = (
            sum(need.weight for need in self.needs) or 1,
            weigh(family_of(self._kind), {"coverage": 1}),
        )
        conditions = [
            [worth["coverage"] * n.weight / total * n.met(h.anchor.sentence) for h in hypotheses]
            for n in self.needs
        ]
        others = [h.score - h.worths["coverage"] for h in hypotheses]
        return hypotheses[self._world.solver.best_choice([*conditions, others])]

    def guess(self) -> Verdict:
        near = [h for h in self.hypotheses() if self._is_near(h)]
        return self.verdict(self._optimum(near[:MOST_HYPOTHESES])) if near else self.closest()

    def _is_near(self, hypothesis: Hypothesis) -> bool:
        """Enough of the question is met, and more of it than where it is set."""
        merits = hypothesis.merits
        unheard = sum(
            need.weight for need in self.needs if max(need.found.values(), default=0) < 0.5
        )
        if (
            unheard > UNHEARD_SHARE * sum(need.weight for need in self.needs)
            and merits["predicate"] < 0.5
        ):
            return False
        return merits["coverage"] >= LEAST_COVERAGE or merits["alignment"] >= WELL_ALIGNED

    def closest(self) -> Verdict:
        passages = best_passages(self.needs, 1)
        return (
            Verdict(Status.UNKNOWN, supports=(Support("sentence", passages[0]),))
            if passages
            else UNKNOWN
        )

    def verdict(self, best: Hypothesis) -> Verdict:
        sentence, offer = best.anchor.sentence, best.offer
        missing = [
            need.item.origin for need in self.needs if need.found.get(sentence, 0) < ESTABLISHED
        ]
        supports = [
            Support("sentence", number) for number in sorted({sentence, offer.record.sentence})
        ]
        supports += [default(offer.note or f"sentence {sentence} is about what the question asks")]
        own = [
            origin for origin in missing if origin.sentence not in self._world.knowledge.by_sentence
        ]
        return Verdict(
            Status.GUESSED, values=(offer.value,), supports=tuple(supports), missing=tuple(own)
        )
