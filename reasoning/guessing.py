"""The best partial proof, when there is no whole one.

The index proposes hypotheses: an event of the story that meets some of the question's conditions,
and an answer of the right type from it or from near it. z3's optimiser then takes the hypothesis
that drops or weakens the cheapest conditions. If too little is left, there is no guess.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from discourse.context import Focus
from discourse.drs import Event, Relation, walk
from discourse.model import Query
from reasoning.alignment import Aligner, Need, best_passages, coverage, needs_of
from reasoning.knowledge import Record
from reasoning.logic import Support, default
from reasoning.offers import Offer, Offers
from reasoning.verdict import UNKNOWN, Status, Verdict
from reasoning.world import World

COVERAGE_WEIGHT = 3.0
ALIGNMENT_WEIGHT = 1.2
LEAST_COVERAGE = 0.36
MOST_HYPOTHESES = 6
ESTABLISHED = 0.75


@dataclass(frozen=True, slots=True)
class Hypothesis:
    anchor: Record
    offer: Offer
    coverage: float
    alignment: float

    @property
    def score(self) -> float:
        return COVERAGE_WEIGHT * self.coverage + ALIGNMENT_WEIGHT * self.alignment + self.offer.fit


class Guesser:
    """`kind` is what the question is after, as `answering.sought` names it."""

    def __init__(self, world: World, query: Query, focus: Focus, kind: str) -> None:
        self._world, self._query, self._focus, self._kind = world, query, focus, kind
        self._aligner = Aligner(world, query)
        self._events = [c for c in walk([*query.supposed.conditions, *query.box.conditions]) if isinstance(c, Event)]
        typed = [focus.ref] if kind in ("entity", "time") and focus.word != "event" else []
        self.needs: list[Need] = needs_of(world, query, typed)
        self.needs = [need for need in self.needs if need.item.word not in ("do", "happen", "feel") or kind not in ("action", "feeling")]
        self.asked = self._asked()
        self._relation, self._context = self._setting()
        self._offers = Offers(world, query, focus, self.asked, self._aligner)

    @property
    def excludes(self) -> bool:
        """Whether the question asks which thing is not so."""
        return self.asked is not None and self.asked.ref in self._aligner.denied and self._kind in ("entity", "action", "identity", "place", "kind")

    def _asked(self) -> Event | None:
        """The event of the question that the answer has a role in."""
        holders = [e for e in self._events if any(k.filler == self._focus.ref for k in e.links)]
        told = [event for event in holders if not event.mark("ATTRIBUTIVE")]
        return next(iter(told), None) or self._query.event() or next(iter(holders), None)

    def _setting(self) -> tuple[str, Event | None]:
        """For "what happened when ...": the relation, and the event that sets the scene."""
        for relation in (c for c in walk(self._query.box.conditions) if isinstance(c, Relation)):
            later = [e for e in self._events if e.ref == relation.other or e.phrase.start >= relation.origin.start]
            if told := [event for event in later if not event.mark("ATTRIBUTIVE")]:
                return relation.name, told[-1]
        timed = next((k.role for k in self.asked.links if k.role.startswith("time")), "") if self.asked else ""
        return timed if timed in ("time.before", "time.after") else "", None

    def _from(self, anchor: Record) -> Iterator[Offer]:
        offers, kind, focus, asked = self._offers, self._kind, self._focus, self.asked
        subject = asked.links[0].filler if asked and asked.links else ""
        if kind == "entity":
            return offers.things(anchor)
        if kind in ("name", "identity"):
            return offers.identities(anchor)
        if kind == "count":
            return offers.amounts(anchor)
        if kind == "reason":
            return offers.reasons(anchor)
        if kind == "action":
            doer = next((k.filler for k in asked.links if k.filler != focus.ref and k.role in ("agent", "theme", "recipient", "place.goal")), "") if asked else ""
            return offers.deeds(anchor, doer, self._relation, asked is not None and asked.word == "happen")
        if kind in ("feeling", "property", "degree", "kind"):
            aspect = "feeling" if kind == "feeling" else focus.word if kind == "property" else ""
            own = offers.qualities(anchor, subject if focus.word == "event" else focus.ref, aspect)
            return iter([*own, *offers.things(anchor)]) if kind == "kind" else own
        return offers.circumstances(anchor, kind)

    def hypotheses(self) -> list[Hypothesis]:
        """All that the index proposes, the likeliest first."""
        compared = self._context if self._kind in ("action", "feeling") and self._context else self.asked
        found = []
        for sentence in best_passages(self.needs):
            covered = coverage(self.needs, sentence)
            for anchor in self._world.knowledge.by_sentence[sentence]:
                alignment = self._aligner.align(compared, anchor) if compared else 0
                if alignment is not None:
                    alignment -= 0.1 * bool(anchor.event.mark("ATTRIBUTIVE"))
                    found += [Hypothesis(anchor, offer, covered, alignment) for offer in self._from(anchor)]
        return sorted(found, key=lambda hypothesis: -hypothesis.score)

    def _optimum(self, hypotheses: list[Hypothesis]) -> Hypothesis:
        """Each strength at which a condition can be met is a soft constraint of its own."""
        total = sum(need.weight for need in self.needs) or 1
        columns = [
            *([COVERAGE_WEIGHT * need.weight / total * need.met(h.anchor.sentence) for h in hypotheses] for need in self.needs),
            [ALIGNMENT_WEIGHT * h.alignment for h in hypotheses],
            [h.offer.fit for h in hypotheses],
        ]
        return hypotheses[self._world.solver.best_choice(columns)]

    def guess(self) -> Verdict:
        hypotheses = self.hypotheses()
        near = [h for h in hypotheses if h.coverage >= LEAST_COVERAGE or h.alignment >= 0.7]
        if not near:
            return self.closest()
        return self.verdict(self._optimum(near[:MOST_HYPOTHESES]))

    def closest(self) -> Verdict:
        passages = best_passages(self.needs, 1)
        return Verdict(Status.UNKNOWN, supports=(Support("sentence", passages[0]),)) if passages else UNKNOWN

    def verdict(self, best: Hypothesis) -> Verdict:
        sentence, offer = best.anchor.sentence, best.offer
        missing = [need.item.origin for need in self.needs if need.found.get(sentence, 0) < ESTABLISHED]
        supports = [Support("sentence", number) for number in sorted({sentence, offer.sentence})]
        supports += [default(offer.note or f"sentence {sentence} is about what the question asks")]
        own = [origin for origin in missing if origin.sentence not in self._world.knowledge.by_sentence]
        return Verdict(Status.GUESSED, values=(offer.value,), supports=tuple(supports), missing=tuple(own))
