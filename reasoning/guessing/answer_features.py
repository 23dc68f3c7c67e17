"""What speaks for an offer as the answer: what it says, where it stands, and how it is tied."""

from __future__ import annotations

import math
from collections.abc import Sequence

from discourse.context import Focus
from discourse.drs import Event, Origin, subject_of
from discourse.drs.entities import Entity
from discourse.model import Query
from reasoning.guessing.alignment import Aligner, family
from reasoning.guessing.candidates import Offer
from reasoning.guessing.features import Merits, items_in, like, met_by
from reasoning.kb.knowledge import Record
from reasoning.logic.verdicts import Value
from reasoning.retrieval.passages import entity_words, nearness
from reasoning.retrieval.ranking import Need, coverage, within
from reasoning.world import World

# In characters: how fast a word of the question stops counting for what is told beside it.
NEAR, FAR = 40, 200
SORTS = ("human", "animal", "food", "place", "time", "body", "participant", "concrete")

Hit = tuple[int, int, float]  # a need, where the story meets it, and how well


class AnswerMerits:
    """`asked` is the event that the answer belongs to; `relation` ties it to another, if any."""

    def __init__(
        self,
        world: World,
        query: Query,
        focus: Focus,
        needs: Sequence[Need],
        aligner: Aligner,
        asked: Event | None,
        relation: str,
    ) -> None:
        self._language = world.language
        self._world, self._query, self._focus, self._needs = world, query, focus, needs
        self._aligner, self._asked, self._relation = aligner, asked, relation.partition(".")[2]
        self._total = sum(need.weight for need in needs) or 1
        self._named = {query.cast[mention.ref].ref for mention in query.cast.mentions}
        self._role = (
            next((k.role for k in asked.links if k.filler == focus.ref), "") if asked else ""
        )
        grains = world.language.table("axioms")["grains"]
        self._grains = {
            name for word in query.words & grains.keys() for name in grains[word].split()
        }
        self._hits: dict[int, list[Hit]] = {}

    # ---- What it says

    def of_value(self, value: Value) -> Merits:
        items = items_in(self._world, value)
        said = list({(item.kind, item.word): item for item in items if item.word}.values())
        old = sum(
            any(like(self._language, need.item, item) > 0.7 for need in self._needs)
            for item in said
        )
        entity = self._world.knowledge.cast.get(value.ref)
        spanned = value.origin and not (entity or value.text)
        size = (
            math.log1p(abs(value.origin.end - value.origin.start))
            if value.origin and spanned
            else 0
        )
        found = {
            "repeats": old / len(said) if said else 0,
            "only repeats": old == len(said),
            "takes from question": met_by(self._language, self._needs, items),
            "news": math.log1p(len(said) - old) / 2,
            "length": size / 4,
            "brief": max(0, 3 - size) if spanned else 0,
            "overlong": max(0, size - 4.0),
            "same role": bool(self._role) and value.role == self._role,
            f"as {family(self._language, value.role) or 'nothing'}": 1,
        }
        found |= self._of_entity(entity, value) if entity else {}
        return found | self._of_place(value.origin) if value.origin else found

    def _of_entity(self, entity: Entity, value: Value) -> Merits:
        wanted, word = self._query.cast.get(self._focus.ref), self._focus.word
        asks = word if word in ("person", "thing", "event") else "sort"
        sort = next((name for name in SORTS if name in entity.features), "abstract")
        verb_class = self._asked.mark("CLASS") if self._asked else ""
        first = entity.descriptions[0] if entity.descriptions else None
        nouns = [noun for noun in (wanted.nouns if wanted else ()) if noun in self._query.words]
        members = (entity, *map(self._world.knowledge.cast.__getitem__, entity.members))
        date = self._world.knowledge.dates.get(entity.ref)
        words = [own for member in members for own in entity_words(member)]
        return {
            f"{sort} for {asks}": 1,
            f"named for {asks}": bool(entity.name),
            "of the sort": max(
                (nearness(self._language, "noun", n, *own) for n in nouns for own in words),
                default=0,
            ),
            "what the verb takes": self._language.classes("axioms", "objects").get(verb_class)
            in entity.features,
            "gender as asked": bool(wanted and wanted.gender and wanted.gender == entity.gender),
            "other gender": bool(wanted and len({wanted.gender, entity.gender} - {""}) > 1),
            "other sort": bool(nouns and entity.nouns),
            "owner as asked": bool(wanted and wanted.owner and wanted.owner == entity.owner),
            "animal as asked": bool(
                wanted
                and "animal" in wanted.features
                and (entity.gender_guessed or not entity.gender)
            ),
            "date as asked": bool(date and self._grains & date.fields.keys()),
            "date": date is not None,
            "several": bool(entity.members),
            "several as asked": entity.number == "pl"
            and wanted is not None
            and wanted.number == "pl",
            "prominent": math.log1p(entity.mentions) / 3,
            "vague": entity.light or not words,
            "described": bool(entity.modifiers),
            "owned": bool(entity.owner),
            "indefinite": first is not None and not first.definite,
            "new here": bool(
                first and value.origin and first.origin.sentence == value.origin.sentence
            ),
        }

    # ---- Where it stands

    def _hits_in(self, number: int) -> list[Hit]:
        if number not in self._hits:
            present = [(at, need) for at, need in enumerate(self._needs) if number in need.found]
            self._hits[number] = [
                (at, item.origin.start, strength)
                for at, need in present
                for item in self._world.passages.items[number]
                if (strength := like(self._language, need.item, item)) > 0.4
            ]
        return self._hits[number]

    def _of_place(self, origin: Origin) -> Merits:
        """How much of the question is told just before a phrase, and just after it."""
        closest: dict[tuple[str, int], float] = {}
        for number in range(origin.sentence - 2, origin.sentence + 2):
            for need, start, strength in self._hits_in(number):
                gap = origin.start - start if start < origin.start else start - origin.end
                side = "before" if start < origin.start else "after"
                for name, reach in ((f"just {side}", NEAR), (side, FAR)) if gap >= 0 else ():
                    value = strength * math.exp(-gap / reach)
                    if value > closest.get((name, need), 0):
                        closest[name, need] = value
        found = {
            "answer's coverage": coverage(self._needs, origin.sentence),
            "answer's sentence": within(self._needs, origin.sentence),
        }
        for (name, need), value in closest.items():
            key = f"question {name}"
            found[key] = found.get(key, 0) + value * self._needs[need].weight / self._total
        return found

    # ---- The event that gives it

    def of_record(self, record: Record) -> Merits:
        event, doer = record.event, subject_of(record.event)
        kind = self._language.classes("axioms", "deeds").get(event.mark("CLASS"), "other")
        asked = subject_of(self._asked) if self._asked else ""
        subject = self._world.knowledge.cast.get(doer)
        return {
            f"tells {kind if event.kind == 'verb' else 'quality'}": 1,
            "doer as asked": self._aligner.same(asked, doer),
            "doer in question": doer in self._named,
            "doer alive": subject is not None and "animate" in subject.features,
            "with one in question": any(k.filler in self._named for k in event.links[1:]),
            "verb as asked": self._aligner.predicate(self._asked, event) if self._asked else 0,
            "state": event.mark("ASPECT") == "state",
            "embedded": bool(record.frame),
            "denied": record.is_denied,
            "modal": bool(record.mode),
            "unasserted": bool({"whether", "let"} & set(record.mode.split())),
            "implied": bool(event.mark("ATTRIBUTIVE")),
            "nonfinite": bool(event.mark("NONFINITE")),
            "perfect": bool(event.mark("PERF")),
            "has content": event.link("content") is not None,
            "bare": len(event.links) < 2,
        }

    def of_tie(self, anchor: Record, offer: Offer) -> Merits:
        record, event = offer.record, offer.record.event
        apart = event.phrase.start - anchor.event.phrase.start
        steps = max(-2, min(2, record.sentence - anchor.sentence))
        side = "own event" if record is anchor else "told after" if apart > 0 else "told before"
        found = {
            **offer.merits,
            "fit": offer.fit,
            f"from {offer.source}": 1,
            side: 1,
            f"{side}, asked {self._relation}": bool(self._relation),
            f"{steps} sentences on": 1,
            "distance": math.log1p(abs(apart)) / 5,
            "same subject": subject_of(event) == subject_of(anchor.event),
            "same frame": bool(record.frame) and record.frame == anchor.frame,
        }
        for name, one, other in (("anchor's", anchor, record), ("answer's", record, anchor)):
            for link in one.event.links:
                if link.filler and link.filler in (other.event.ref, other.frame):
                    found[f"{name} {link.role.partition('.')[0]}"] = 1
        return found
