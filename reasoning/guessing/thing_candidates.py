"""Unproved answers that are things: participants, other descriptions of them, and amounts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from discourse.drs import Link
from discourse.drs.entities import Entity
from reasoning.guessing.alignment import family
from reasoning.guessing.candidates import Offer, Offers
from reasoning.kb.knowledge import Record
from reasoning.logic.supports import default
from reasoning.logic.verdicts import Value

MOST_CHARACTERS = 6


class ThingOffers(Offers):
    """Offers for who, what, which and how many."""

    def type_fit(self, entity: Entity) -> float | None:
        """How well something is of the kind asked for; None if it cannot be."""
        asked, word = self._query.cast.get(self._focus.ref), self._focus.word
        if (
            self._focus.kind in ("identity", "name")
            and asked is not None
            and asked.nouns
            and not asked.name
        ):
            word = asked.nouns[0]
        if not (
            entity.name or entity.descriptions or entity.members or "participant" in entity.features
        ):
            return None
        animate = bool(entity.features & {"animate", "participant"})
        if asked is None or not word or word == "thing":
            return (
                -0.5
                if "human" in entity.features and word
                else -0.4
                if entity.light or "time" in entity.features
                else 0
            )
        if word == "person":
            return (
                (0.25 if entity.name or entity.members else 0.1) - 0.4 * entity.light
                if animate or "group" in entity.features
                else None
            )
        kinds = [entity, *(self._knowledge.cast[member] for member in entity.members)]
        nouns = [
            noun
            for one in kinds
            for noun in (*one.nouns, *[one.name.lower()] * ("place" in one.features))
        ]
        if any(self._world.concepts.entails("noun", noun, word) is not None for noun in nouns):
            return (
                0.5
                if entity.name or entity.members or word not in entity.nouns or entity.modifiers
                else -0.3
            )
        shared = asked.features & entity.features & {"animate", "place", "time", "food"}
        return (
            0.2
            if shared
            else -0.7
            if asked.features & {"animate", "place", "time"} or animate
            else -0.15
        )

    def _thing(self, record: Record, link: Link, fit: float) -> Iterator[Offer]:
        entity = self._knowledge.cast.get(link.filler)
        if link.role == "attribute" and not link.filler:
            if link.word not in self._query.words and self._focus.word != "person":
                yield Offer(Value(origin=link.origin), fit, record, "predicate")
        elif (
            entity is not None
            and entity.ref not in self._named
            and not set(entity.members) & self._named
        ):
            typed = self.type_fit(entity)
            repeated = (
                not entity.name
                and entity.nouns
                and set(entity.nouns) <= self._query.words - {self._focus.word}
            )
            if typed is not None:
                origin = link.origin if not record.event.mark("ATTRIBUTIVE") else None
                yield Offer(
                    Value(entity.ref, origin, role=link.role),
                    fit + typed - 0.8 * bool(repeated),
                    record,
                    "same role"
                    if family(self._language, link.role) == self._role
                    else "other role",
                )
        elif (
            link.filler in self._knowledge.contents
            and self._focus.word in ("thing", "")
            and self._role != "agent"
        ):
            yield Offer(Value(origin=link.origin, role="content"), fit - 0.1, record, "content")

    def things(self, anchor: Record) -> Iterator[Offer]:
        for link in anchor.event.links:
            role = family(self._language, link.role)
            fit = (
                1.0
                if role == self._role
                or (role in ("content", "attribute") and self._role == "theme")
                else 0.2
                if "agent" in (role, self._role)
                else 0.6
            )
            yield from self._thing(anchor, link, fit)
        for record, step in self._near(anchor, 1, 1):
            inside = record.frame and any(k.filler == record.frame for k in anchor.event.links)
            for link in record.event.links if record is not anchor else ():
                fit = (0.55 if inside else 0.25 if not step else -0.05) + 0.15 * (
                    family(self._language, link.role) == self._role
                )
                yield from self._thing(
                    record, link, fit - 0.1 * bool(record.event.mark("ATTRIBUTIVE"))
                )

    def identities(self, anchor: Record) -> Iterator[Offer]:
        """Another description of what the question describes."""
        for record, step in self._near(anchor, 0, 1):
            for link in record.event.links:
                entity = self._knowledge.cast.get(link.filler)
                fit = self._aligner.same(self._focus.ref, link.filler) - 0.3 * step
                if entity is None or fit <= 0:
                    continue
                if (
                    (entity.name or entity.members)
                    and entity.name not in self._query.words
                    and fit >= 0.5
                ):
                    yield Offer(Value(entity.ref), 0.5 + fit, record, "name")
                elif self._focus.kind != "name":
                    others = [
                        d
                        for d in entity.descriptions
                        if d.noun not in self._query.words and d.noun != "one"
                    ]
                    yield from (
                        Offer(Value(origin=d.origin), 0.3 + fit, record, "description")
                        for d in others[:1]
                    )
                    if record.event.word in ("be", "of") and (said := record.event.link("content")):
                        yield Offer(Value(origin=said.origin), 0.4 + fit, record, "content")
        for offer in self.things(anchor):
            named = offer.value.ref and self._knowledge.cast[offer.value.ref].name
            if named or self._focus.kind != "name":
                yield replace(offer, fit=offer.fit + 0.4 * (self._focus.kind == "name"))

    @cached_property
    def _cast_list(self) -> list[Entity]:
        named = (e for e in self._knowledge.cast.recent() if e.name and e.ref not in self._named)
        return sorted(named, key=lambda entity: -entity.mentions)[:MOST_CHARACTERS]

    def characters(self, anchor: Record) -> Iterator[Offer]:
        """Anyone with a name who is about at the time: the story may never say what they are."""
        for entity in self._cast_list:
            told = self._world.passages.sentences_with(entity.ref)
            steps = min((abs(number - anchor.sentence) for number in told), default=0)
            note = default("the-one-described", entity.ref)
            yield Offer(Value(entity.ref), 0.6 / (1 + steps), anchor, "character", note)

    def amounts(self, anchor: Record) -> Iterator[Offer]:
        cast = self._knowledge.cast
        for record, step in self._near(anchor, 1, 1):
            for link in record.event.links:
                entity, amount = cast.get(link.filler), self._knowledge.amounts.get(link.filler)
                number = (
                    amount.value
                    if amount and amount.value is not None
                    else len(entity.members)
                    if entity
                    else 0
                )
                if entity is not None and number:
                    kind = max(
                        self._aligner.same(self._focus.ref, one)
                        for one in (entity.ref, *entity.members)
                    )
                    fit = (
                        (0.5 if record is anchor else 0.3 - 0.2 * abs(step))
                        + kind
                        - 0.4 * (amount is None)
                        - 0.3 * (number == 1)
                    )
                    yield Offer(
                        Value(origin=None, text=str(number), ref=entity.ref),
                        fit,
                        record,
                        "amount" if amount else "group",
                    )
