"""The best partial proof, when there is no whole one.

The index proposes hypotheses: an event of the story that meets some of the question's conditions,
and an answer of the right type from it or from near it. z3's optimiser then takes the hypothesis
that drops or weakens the cheapest conditions. If too little is left, there is no guess.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain, islice

from discourse.context import Focus
from discourse.drs import Content, Event, Relation, walk
from discourse.model import Query
from reasoning.guessing.alignment import Aligner
from reasoning.guessing.answer_features import AnswerMerits
from reasoning.guessing.candidates import Offer
from reasoning.guessing.event_candidates import EventOffers
from reasoning.guessing.event_features import AnchorMerits
from reasoning.guessing.features import Merits, gist, tables_of, weights, worth
from reasoning.guessing.quality_candidates import QualityOffers
from reasoning.guessing.thing_candidates import ThingOffers
from reasoning.kb.knowledge import Record
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import UNKNOWN, Status, Verdict
from reasoning.retrieval.ranking import Need, best_passages, needs_of
from reasoning.world import World

LEAST_COVERAGE = 0.3
WELL_ALIGNED = 0.7
LEAST_LIKENESS = 0.3
UNHEARD_SHARE = 0.6
MOST_HYPOTHESES = 8
MOST_POOLED = 60
# What dropping the whole question costs, against the agreement of all other partial proofs.
DROPPING_COST = 0.05
MOST_ANCHORS = 14
ESTABLISHED = 0.75
# The kinds of answer that say what is so. A reason or a deed may well be a denial.
AFFIRMED = ("property", "degree", "kind", "count", "place")


@dataclass(slots=True)
class Hypothesis:
    """An offer from an event. `parts` has the merits of the event, the answer and their tie."""

    anchor: Record
    offer: Offer
    parts: tuple[Merits, ...]
    score: float

    @property
    def merits(self) -> Merits:
        return {name: merit for part in self.parts for name, merit in part.items()}


class Guesser:
    """`kind` is what the question is after, as `answering.sought` names it."""

    def __init__(self, world: World, query: Query, focus: Focus, kind: str) -> None:
        self._language = world.language
        self._world, self._query, self._focus, self._kind = world, query, focus, kind
        self._aligner, self._weights = (
            Aligner(world, query),
            weights(world.language, *tables_of(kind)),
        )
        self._events = [
            c
            for c in walk([*query.supposed.conditions, *query.box.conditions])
            if isinstance(c, Event)
        ]
        typed = [focus.ref] if kind in ("entity", "time", "kind") and focus.word != "event" else []
        self.needs: list[Need] = needs_of(world.passages, query, typed)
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
        return next(iter(told), None) or self._query.event or next(iter(holders), None)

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
        for content in (c for c in walk(self._query.box.conditions) if isinstance(c, Content)):
            governors = [e for e in self._events if e.filler("content") == content.ref]
            if governors and self.asked in content.box.conditions and self._kind == "action":
                return "own.content", governors[0]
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
            return chain(self._things.identities(anchor), self._things.characters(anchor))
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
        around = self._around.circumstances(anchor, kind)
        return (
            chain(around, self._around.deeds(anchor, "", "", True)) if kind == "manner" else around
        )

    def _anchors(self) -> list[tuple[Record, Merits]]:
        """The events that the question is likeliest to be about."""
        setting = self._context if self._kind in ("action", "feeling") else None
        compared = setting or self.asked
        others = [e for e in self._events if e is not compared and not e.mark("ATTRIBUTIVE")]
        judge = AnchorMerits(self._world, self.needs, self._aligner, compared, others)
        by_sentence = self._world.knowledge.by_sentence
        records = (record for number in best_passages(self.needs) for record in by_sentence[number])
        found = [(record, merits) for record in records if (merits := judge.of(record)) is not None]
        found.sort(key=lambda p: -(2 * p[1]["coverage"] + p[1]["alignment"] + p[1]["in clause"]))
        return found[:MOST_ANCHORS]

    @cached_property
    def hypotheses(self) -> list[Hypothesis]:
        """All that the index proposes, the likeliest first."""
        view = (self._world, self._query, self._focus, self.needs, self._aligner)
        judge, weighted = AnswerMerits(*view, self.asked, self._relation), self._weights

        def weighed(merits: Merits) -> tuple[Merits, float]:
            return merits, worth(merits, weighted)

        of_value = cache(lambda value: weighed(judge.of_value(value)))
        of_event = cache(lambda ref: weighed(judge.of_record(self._world.knowledge.records[ref])))
        found = []
        for anchor, merits in self._anchors():
            own = weighed(merits)
            for offer in self._from(anchor):
                tie = weighed(judge.of_tie(anchor, offer))
                value, source = of_value(offer.value), of_event(offer.record.event.ref)
                parts = (own[0], value[0], source[0], tie[0])
                score = own[1] + value[1] + source[1] + tie[1]
                found.append(Hypothesis(anchor, offer, parts, score))
        return sorted(found, key=lambda hypothesis: -hypothesis.score)

    @cached_property
    def _contenders(self) -> list[tuple[Hypothesis, frozenset[str], float]]:
        """The likeliest answers: each one's best hypothesis, what it speaks of, and its chance."""
        near = list(islice(filter(self._is_near, self.hypotheses), MOST_POOLED))
        pooled: dict[frozenset[str], list[Hypothesis]] = {}
        for hypothesis in near:
            pooled.setdefault(gist(self._world, hypothesis.offer.value), []).append(hypothesis)
        odds = {
            said: sum(math.exp(h.score - near[0].score) for h in alike)
            for said, alike in pooled.items()
        }
        total = sum(odds.values())
        return [(alike[0], said, odds[said] / total) for said, alike in pooled.items()]

    def backing(self, said: frozenset[str]) -> float:
        """How far the partial proofs, taken together, agree with an answer. From 0 to 1."""
        return sum(
            chance * 2 * len(said & other) / (len(said) + len(other) or 1)
            for _, other, chance in self._contenders
        )

    def guess(self) -> Verdict:
        """Each strength at which a condition can be met is a soft constraint of its own."""
        best = self._contenders[:MOST_HYPOTHESES]
        if not best:
            return self.closest()
        unit = DROPPING_COST / (sum(need.weight for need in self.needs) or 1)
        conditions = [
            [unit * need.weight * need.met(h.anchor.sentence) for h, *_ in best]
            for need in self.needs
        ]
        backings = [self.backing(said) for _, said, _ in best]
        return self.verdict(best[self._world.solver.best_choice([*conditions, backings])][0])

    def _is_near(self, hypothesis: Hypothesis) -> bool:
        """Enough of the question is met, and the answer's own event does not tell against it."""
        merits, source = hypothesis.parts[0], hypothesis.offer.record
        if self._kind in AFFIRMED and source.is_denied and not self._aligner.denied:
            return False
        if self._kind == "entity" and self.asked is not None:
            if self._aligner.align(self.asked, source) is None:
                return False
            # In a few sentences, unlike a long story, a misread pronoun is no likely excuse.
            plain = self._world.knowledge.length.is_sum
            unlike = merits[
                "predicate"
            ] < LEAST_LIKENESS and self.asked.word not in self._language.words(
                "axioms", "lists", "light"
            )
            if plain and unlike:
                return False
            if plain and any(
                self._aligner.is_of_others(self.asked, r.event) for r in (source, hypothesis.anchor)
            ):
                return False
        unheard = sum(
            need.weight for need in self.needs if max(need.found.values(), default=0) < 0.5
        )
        if (
            unheard > UNHEARD_SHARE * sum(need.weight for need in self.needs)
            and merits.get("predicate", 0) < 0.5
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
        supports += [offer.note or default("about-the-question", sentence)]
        if offer.record.frame and not offer.record.event.mark("ATTRIBUTIVE"):
            number = offer.record.sentence
            supports += [default("report-true", number)]
        own = [
            origin for origin in missing if origin.sentence not in self._world.knowledge.by_sentence
        ]
        return Verdict(
            Status.GUESSED, values=(offer.value,), supports=tuple(supports), missing=tuple(own)
        )
