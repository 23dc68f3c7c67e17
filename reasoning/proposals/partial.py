"""With no language model: the best partial proof.

The events that have the most of the question offer what fills the role that it asks about, or
else what is told beside them. Nothing here is fitted to data.
"""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs import Event, Link, Origin
from discourse.drs.entities import Entity
from reasoning.kb.knowledge import Record
from reasoning.kb.taxonomy import adjectives_for
from reasoning.logic.roles import role_family
from reasoning.logic.verdicts import Value
from reasoning.proposals.candidates import Candidate, Search
from reasoning.retrieval.passages import nearness
from reasoning.retrieval.ranking import coverage, within
from understanding.concepts import BE, HAVE, SOMEBODY, THING

MOST_PASSAGES, MOST_CANDIDATES = 3, 6
CIRCUMSTANCES = {
    "place": ("place", "source"),
    "time": ("time", "frequency"),
    "manner": ("manner", "means", "with"),
}

Offer = tuple[float, Value]  # how closely it is tied to the event, from 0 to 1


class PartialProofs:
    """`asked` is the event of the question that the answer has a role in."""

    def __init__(self, search: Search, asked: Event | None) -> None:
        self._search, self._asked = search, asked
        self._knowledge, self._language = search.world.knowledge, search.world.language
        self._focus = search.query.focus
        roles = (
            (k.role for k in asked.links if self._focus and k.filler == self._focus.ref)
            if asked
            else ()
        )
        self._role = role_family(self._language, next(iter(roles), ""))

    def candidates(self) -> Iterator[Candidate]:
        search, ranked = self._search, []
        if search.world.texts.is_book and search.kind in ("name", "identity"):
            return iter(())  # a book has too many names for the nearest to be likely
        for number in search.closest[:MOST_PASSAGES]:
            met = coverage(search.needs, number) + within(search.needs, number)
            for anchor in self._knowledge.by_sentence.get(number, ()):
                if not self._could_be(anchor):
                    continue
                likeness = met + self._likeness(anchor.event)
                ranked += [(likeness + tie, value) for tie, value in self._offers(anchor)]
        values = dict.fromkeys(value for _, value in sorted(ranked, key=lambda pair: -pair[0]))
        found = filter(None, map(self._candidate, values))
        return (candidate for candidate, _ in zip(found, range(MOST_CANDIDATES), strict=False))

    def _candidate(self, value: Value) -> Candidate | None:
        search, entity = self._search, self._knowledge.cast.get(value.ref)
        if value.origin is None or value.origin.sentence > len(search.world.texts):
            return None
        text = value.text or search.world.texts.quote(value.origin)
        called = " ".join([entity.name, *entity.nouns]) if entity else ""
        named = {mention.ref for mention in search.query.cast.mentions}
        words = search.added(f"{text} {called}")
        if not words or (entity and not named.isdisjoint((entity.ref, *entity.members))):
            return None
        return Candidate(value, text, words, [value.origin], entity.ref if entity else "")

    def _could_be(self, anchor: Record) -> bool:
        """Whoever asks who did a thing, or to what, wants an event with something of that verb."""
        if not self._language.has("full-dictionary"):
            asked, told = self._asked, anchor.event
            return asked is not None and asked.word == told.word and asked.word not in (BE, HAVE)
        if self._search.kind != "entity":
            return True
        verbs = [need for need in self._search.needs if need.kind == "verb" and not need.light]
        return not verbs or any(need.found.get(anchor.sentence) for need in verbs)

    def _likeness(self, told: Event) -> float:
        """Half for the verb, and half for the participants."""
        asked = self._asked
        if asked is None:
            return 0
        cast = self._search.query.cast
        ours, theirs = (
            [e for k in event.links if (e := cast.get(k.filler))] for event in (asked, told)
        )
        shared = sum(any(_alike(one, other) for other in theirs) for one in ours) / (len(ours) or 1)
        verb = nearness(self._language, asked.kind, asked.word, told.kind, told.word)
        return (verb + shared / 2) / 2

    def _near(self, anchor: Record) -> Iterator[tuple[float, Record]]:
        """The event itself, the others of its sentence, and those of the next and the last."""
        for step, tie in ((0, 0.5), (1, 0.25), (-1, 0.2)):
            for record in self._knowledge.by_sentence.get(anchor.sentence + step, ()):
                yield 1 if record is anchor else tie, record

    def _offers(self, anchor: Record) -> Iterator[Offer]:
        kind = self._search.kind
        for tie, record in self._near(anchor):
            event = record.event
            told = not (event.mark("ATTRIBUTIVE") or event.mark("INFERRED"))
            if kind in ("feeling", "property", "degree"):
                yield from ((tie, value) for value in self._quality(record))
            elif kind == "action" and told and event.kind == "verb":
                later = event.phrase.start >= anchor.event.phrase.start
                yield tie * (1 if later else 0.5), Value(origin=event.phrase, role="deed")
            elif kind == "reason" and told and record is not anchor:
                yield tie / 2, Value(origin=event.phrase, role="reason")
            for link in event.links:
                if offer := self._filler(event, link):
                    yield tie * offer[0], offer[1]

    def _quality(self, record: Record) -> Iterator[Value]:
        aspect = (
            "feeling" if self._search.kind == "feeling" else self._focus.word if self._focus else ""
        )
        event, allowed = record.event, adjectives_for(self._language, aspect)[1]
        if event.kind != "verb" and not record.is_denied and (not allowed or event.word in allowed):
            measure = event.link("measure")
            yield Value(
                origin=(measure.origin if measure else event.phrase),
                text="" if measure else event.word,
                role="quality",
            )

    def _filler(self, event: Event, link: Link) -> Offer | None:
        kind, entity = self._search.kind, self._knowledge.cast.get(link.filler)
        family = role_family(self._language, link.role)
        if kind == "count":
            amount = self._knowledge.amounts.get(link.filler)
            size = amount.value if amount else len(entity.members) if entity else 0
            return (1, Value(origin=link.origin, text=str(size))) if size else None
        if kind in ("entity", "kind", "name", "identity"):
            if entity is None:
                said = link.role in ("content", "attribute") and self._role != "agent"
                person = self._focus is not None and self._focus.word == SOMEBODY
                return (
                    (0.6, Value(origin=link.origin, role="content"))
                    if said and not person
                    else None
                )
            if kind == "name" and not entity.name:
                return None
            tie = 1 if family == self._role else 0.3 if "agent" in (family, self._role) else 0.6
            return tie + self._is_of_sort(entity.nouns), Value(entity.ref, self._span(event, link))
        placed = entity is not None and kind in entity.features
        if family in CIRCUMSTANCES.get(kind, (kind,)) or placed:
            value = Value(link.filler, link.origin, role=link.role, whole=family == kind)
            return 1 if placed or entity is None else 0.7, value
        return None

    def _span(self, event: Event, link: Link) -> Origin:
        """What a noun phrase takes for granted spans all of it, so the filler's own words do."""
        mentions = self._search.world.passages.mentions.get(link.origin.sentence, ())
        own = (mention.core for mention in mentions if mention.ref == link.filler)
        return next(own, link.origin) if event.mark("ATTRIBUTIVE") else link.origin

    def _is_of_sort(self, nouns: list[str]) -> bool:
        sort, concepts = self._focus.word if self._focus else "", self._knowledge.concepts
        narrow = sort not in ("", THING, SOMEBODY)
        return narrow and any(concepts.entails("noun", noun, sort) is not None for noun in nouns)


def _alike(asked: Entity, told: Entity) -> bool:
    return asked is told or not (asked.name or set(asked.nouns).isdisjoint(told.nouns))
