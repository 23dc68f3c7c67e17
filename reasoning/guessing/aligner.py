"""Aligns a question's DRS with the story's events, and offers what they have in the role sought.

For "What did Ines win at the fair?" and "Ines won a drum", the two events align in their verb and
their agent, so "a drum" is offered. Each offer carries the measures of its alignment as signals.
Only the gate ranks them.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.drs import Event, Link, Origin, Ref, subject_of
from discourse.drs.entities import Entity
from reasoning.guessing.search import CLAUSAL, Search
from reasoning.kb.knowledge import Record
from reasoning.kb.paraphrases import Rule, rules_for
from reasoning.kb.taxonomy import adjectives_for
from reasoning.logic.roles import role_family
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import Status, Value, Verdict
from reasoning.retrieval.passages import nearness
from reasoning.theories.paraphrase.rewriting import Rewriter
from understanding.concepts import BE, HAVE, OF, SOMEBODY, THING

MOST_PASSAGES = 4
# The sentences around an aligned event that may hold the answer.
NEIGHBOURS = (0, 1, -1)
CIRCUMSTANCES = {
    "place": ("place", "source"),
    "time": ("time", "frequency"),
    "manner": ("manner", "means", "with"),
}

# A value, whether it has the role that is asked for, and whether it is of the sort.
Offer = tuple[Value, bool, bool]
Alignment = dict[str, float]


class Aligner:
    def __init__(self, search: Search) -> None:
        self._search, self._query, self._language = search, search.query, search.language
        self._knowledge, self._kind = search.world.knowledge, search.kind
        focus, event = search.query.focus, search.event
        self._sort = focus.word if focus else ""
        roles = (k.role for k in event.links if focus and k.filler == focus.ref) if event else ()
        self._role = role_family(self._language, next(iter(roles), ""))
        sought = search.query.cast.get(focus.ref) if focus else None
        nouns = {self._sort, *(sought.nouns if sought else ())} & search.query.words
        self._sorts = nouns - {THING, SOMEBODY}
        told = [e for e in search.query.events if not e.mark("ATTRIBUTIVE")]
        others = [e for e in told if e is not event]
        # "What did she do when it broke?" is located by the breaking.
        self._events = others if others and self._kind in ("action", "feeling") else told

    def guesses(self) -> list[tuple[Verdict, Alignment]]:
        """Each answer once, from the event that aligns best. If the story has nothing like the
        question's verb, sharing a participant is no alignment."""
        untold = any(need.kind == "verb" for need in self._search.lacking)
        found: dict[object, tuple[Verdict, Alignment]] = {}
        for number in self._search.closest[:MOST_PASSAGES]:
            records = self._knowledge.by_sentence.get(number, ())
            anchor = max(records, key=lambda r: sum(self._likeness(r.event)), default=None)
            if anchor is None or (untold and not self._likeness(anchor.event)[0]):
                continue
            for key, verdict, alignment in self._around(anchor):
                if key not in found or _rank(alignment) > _rank(found[key][1]):
                    found[key] = verdict, alignment
        return list(found.values())

    def _around(self, anchor: Record) -> Iterator[tuple[object, Verdict, Alignment]]:
        for step in NEIGHBOURS:
            for record in self._knowledge.by_sentence.get(anchor.sentence + step, ()):
                clausal = self._kind in (*CLAUSAL, "feeling")
                verb, shared = self._likeness((anchor if clausal else record).event)
                for value, in_role, of_sort in self._offers(anchor, record):
                    alignment: Alignment = {
                        "role": in_role * verb * (1 + shared) / 2,
                        "of-sort": of_sort,
                        "apart": abs(step),
                        "own-clause": clausal and record is anchor,
                        **self._of_referent(value.ref),
                    }
                    key = self._knowledge.cast.current(value.ref) or value.text or value.origin
                    yield key, _guess(anchor, record, value), alignment

    def _of_referent(self, ref: Ref) -> Alignment:
        """Whether it falls under a noun that the question gives, is plainly of another sort than
        the question word seeks, or is spoken of by the question itself."""
        entity = self._knowledge.cast.get(ref)
        if entity is None:
            return {}
        someone = "animate" in entity.features
        untyped = self._kind == "entity" and not self._sorts
        timely = "time" in entity.features and self._kind != "time"
        asked = {mention.ref for mention in self._query.cast.mentions}
        return {
            "named-sort": bool(self._sorts) and self._is_of_sort(entity),
            "off-sort": timely or entity.light or (untyped and someone != (self._sort == SOMEBODY)),
            "asked": not asked.isdisjoint((entity.ref, *entity.members)),
        }

    # ---- How alike two events are

    def _likeness(self, told: Event) -> tuple[float, float]:
        """For the question's event that is most like it: how near the verbs are, and the share of
        that event's participants that it has."""
        events = self._events or self._query.events
        return max(
            ((self._verb(asked, told), self._participants(asked, told)) for asked in events),
            key=sum,
            default=(0, 0),
        )

    def _verb(self, asked: Event, told: Event) -> float:
        if told.mark("ATTRIBUTIVE") and told.word in (HAVE, OF):
            return 0
        rules = rules_for(self._language, asked.kind, asked.word, asked.mark("CLASS"))
        near = nearness(self._language, asked.kind, asked.word, told.kind, told.word)
        if told.word == HAVE != asked.word:
            near = 0  # the dictionary has a sense of it for nearly any verb
        paraphrased = any(self._fits(rule, told) for rule in rules)
        return max(near, (1 + near) / 2 * paraphrased)

    def _fits(self, rule: Rule, told: Event) -> bool:
        """To have a pear may be to eat it, but to have a spade is not."""
        rewriter = Rewriter(self._knowledge.concepts, self._query.cast)
        return rule.right.has(told.word, told.mark("CLASS")) and all(
            rewriter.passes(link.filler, tests)
            for role, tests in (*rule.left.tests, *rule.right.tests)
            for link in told.links
            if link.filler and role_family(self._language, link.role) == role
        )

    def _participants(self, asked: Event, told: Event) -> float:
        focus = self._query.focus.ref if self._query.focus else ""
        links = [k for k in asked.links if k.filler != focus and self._query.cast.get(k.filler)]
        shared = sum(
            any(
                role_family(self._language, ours.role) == role_family(self._language, theirs.role)
                and self._is_same(ours.filler, theirs.filler)
                for theirs in told.links
            )
            for ours in links
        )
        return shared / len(links) if links else self._verb(asked, told)

    def _is_same(self, asked: Ref, told: Ref) -> bool:
        one, other = self._query.cast.get(asked), self._query.cast.get(told)
        if one is None or other is None:
            return False
        overlap = {one.ref, *one.members} & {other.ref, *other.members}
        return bool(overlap or (not one.name and set(one.nouns) & set(other.nouns)))

    # ---- What an event has to offer

    def _offers(self, anchor: Record, record: Record) -> Iterator[Offer]:
        event = record.event
        if record.is_denied and not self._query.denied and self._kind != "reason":
            return
        if self._kind in ("feeling", "property", "degree"):
            yield from self._qualities(event)
        elif self._kind in CLAUSAL and record is not anchor:
            yield from self._clauses(anchor.event, record)
        for link in event.links:
            yield from self._fillers(event, link)

    def _qualities(self, event: Event) -> Iterator[Offer]:
        aspect = "feeling" if self._kind == "feeling" else self._sort
        allowed, measure = adjectives_for(self._language, aspect)[1], event.link("measure")
        if event.kind != "verb" and (not allowed or event.word in allowed):
            own = any(self._is_same(m.ref, subject_of(event)) for m in self._query.cast.mentions)
            said = Value(origin=measure.origin) if measure else Value("", event.phrase, event.word)
            yield replace(said, role="quality"), own, own

    def _clauses(self, anchor: Event, record: Record) -> Iterator[Offer]:
        """A deed has its role if it is told next, and is of the sort if the one asked about does
        it. A reason is of the sort if it is a wish or a feeling."""
        event, asked = record.event, self._search.event
        if event.mark("ATTRIBUTIVE") or event.mark("INFERRED") or record.frame or asked is None:
            return
        later = event.phrase.start >= anchor.phrase.end
        if not later and event.phrase.end > anchor.phrase.start:
            return
        if self._kind == "reason":
            motive = event.kind == "adjective" or event.mark("CLASS") == "wanting"
            said = event.origin if event.kind == "adjective" else event.phrase
            yield Value(origin=said, role="reason"), False, motive
        elif event.kind == "verb" and event.word != BE:
            doer = asked.filler("agent")
            own = self._is_same(doer, subject_of(event))
            happening = self._query.focus is not None and doer in ("", self._query.focus.ref)
            value = Value(origin=event.phrase, role="happening" if happening else "deed")
            yield value, later != bool(asked.link("time.before")), own

    def _fillers(self, event: Event, link: Link) -> Iterator[Offer]:
        kind, entity = self._kind, self._knowledge.cast.get(link.filler)
        family = role_family(self._language, link.role)
        if kind == "count":
            amount = self._knowledge.amounts.get(link.filler)
            size = amount.value if amount else len(entity.members) if entity else 0
            if size and entity:
                value = Value(origin=link.origin, text=str(size))
                yield value, family == self._role, self._is_of_sort(entity)
        elif kind in ("entity", "kind", "name", "identity") and entity is None:
            if link.role in ("content", "attribute") and self._sort != SOMEBODY and kind != "name":
                yield Value(origin=link.origin, role="content"), self._role == "theme", False
        elif kind in ("entity", "kind", "name", "identity") and entity:
            if entity.name or (kind != "name" and (entity.descriptions or entity.members)):
                value = Value(entity.ref, self._span(event, link) if kind != "name" else None)
                yield value, family == self._role, self._is_of_sort(entity)
        elif kind == "time" and entity and "place" in entity.features and family != kind:
            return  # "outside" and "home" have both features
        elif family in CIRCUMSTANCES.get(kind, (kind,)) or (entity and kind in entity.features):
            in_role = family in CIRCUMSTANCES.get(kind, (kind,))
            value = Value(link.filler, link.origin, role=link.role, whole=in_role)
            yield value, in_role, entity is not None and kind in entity.features

    def _span(self, event: Event, link: Link) -> Origin:
        """What a noun phrase takes for granted spans all of it, so the filler's own words do."""
        mentions = self._search.world.passages.mentions.get(link.origin.sentence, ())
        own = (mention.core for mention in mentions if mention.ref == link.filler)
        return next(own, link.origin) if event.mark("ATTRIBUTIVE") else link.origin

    def _is_of_sort(self, entity: Entity) -> bool:
        """Whether it falls under the question's noun: "which bird", "the cook's name". With no
        noun, it must have a name, and be someone just if "who" is asked."""
        if not (sorts := self._sorts):
            fits = ("animate" in entity.features) == (self._sort == SOMEBODY)
            return fits and bool(entity.name or entity.members)
        entails = self._knowledge.concepts.entails
        return any(entails("noun", n, sort) is not None for n in entity.nouns for sort in sorts)


def _rank(alignment: Alignment) -> tuple[float, ...]:
    return alignment["role"], -alignment["apart"]


def _guess(anchor: Record, record: Record, value: Value) -> Verdict:
    cited = (Support("sentence", n) for n in sorted({anchor.sentence, record.sentence}))
    supports = (*cited, default("aligned", anchor.sentence))
    return Verdict(Status.GUESSED, values=(value,), supports=supports)
