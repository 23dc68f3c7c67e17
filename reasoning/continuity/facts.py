"""What the DRS puts forward as true, and what lies between two such facts.

What is asked, supposed, wished, dreamt or given the lie is not put forward. Nor is anything told
of someone who is in doubt, since each wrong referent would be a false alarm.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from discourse import drs
from discourse.drs import Condition, Event, Origin, Ref
from discourse.drs.entities import Entity
from reasoning.kb.knowledge import Record
from reasoning.logic.supports import Support, default
from reasoning.world import World
from understanding.concepts import HAVE, OF

# In sentences: how far a dream runs to its waking, and how far one with no waking or a lie reaches.
LONGEST_DREAM, NEARBY = 12, 2
# How far a flashback runs, unless it opens its chapter.
LONGEST_FLASHBACK = 40
OWNING = (HAVE, OF)


@dataclass(frozen=True, slots=True)
class Fact:
    """An event that is told or denied. One that is `aside` only dates or frames another."""

    event: Event
    spoken: bool
    denied: bool
    aside: bool

    @property
    def sentence(self) -> int:
        return self.event.origin.sentence

    @property
    def supports(self) -> tuple[Support, ...]:
        told = Support("sentence", self.sentence)
        return (told, default("speech-true", self.sentence, doubt=4)) if self.spoken else (told,)


class Facts:
    """`openings` has the first sentence of each chapter."""

    def __init__(self, world: World, openings: Sequence[int] = ()) -> None:
        self.world, self.language, self._openings = world, world.language, openings
        self.cast = world.knowledge.cast
        self._conditions = {n: list(drs.walk(list(u.conditions))) for n, u in world.updates.items()}
        self._with_word: dict[str, list[int]] = {}
        for number, conditions in self._conditions.items():
            for word in {word for condition in conditions for word in _predicates(condition)}:
                self._with_word.setdefault(word, []).append(number)
        self._unreal = {*self._dreamt(), *self._belied()}
        every = [fact for number in self._conditions for fact in self._facts(number)]
        self.told = [fact for fact in every if not fact.denied]
        self.denied = [fact for fact in every if fact.denied]

    def conditions(self, sentence: int) -> list[Condition]:
        return self._conditions.get(sentence, [])

    def sorts(self, sentence: int) -> list[drs.Sort]:
        """What a sentence says that things are, in its narration or in what is claimed."""
        told = self.world.updates[sentence].conditions
        claimed = (c.box.conditions for c in told if isinstance(c, drs.Content) and c.speaker)
        return [c for part in (told, *claimed) for c in part if isinstance(c, drs.Sort)]

    def records(self, first: int, last: int) -> Iterator[Record]:
        """Every event from one sentence to another, true or not."""
        told = self.world.knowledge.by_sentence
        return (record for number in range(first, last + 1) for record in told.get(number, ()))

    def is_narrated(self, sentence: int) -> bool:
        """Whether all of it is the narrator's own word, and no dream."""
        claims = (c for c in self.conditions(sentence) if isinstance(c, drs.Content) and c.speaker)
        return not any(claims) and sentence not in self._unreal

    def _facts(self, sentence: int) -> Iterator[Fact]:
        conditions = self._conditions[sentence]
        claims = {c.ref for c in conditions if isinstance(c, drs.Content) and c.speaker}
        frames = {c.other for c in conditions if isinstance(c, drs.Relation)}
        records = [] if sentence in self._unreal else list(self.records(sentence, sentence))
        factive = self.language.words("continuity", "cues", "factive")
        found = (r.event for r in records if r.is_fact and r.event.word in factive)
        true = {"", *claims, *(link.filler for event in found for link in event.links)}
        for record in records:
            event = record.event
            if record.mode in ("", "not") and record.frame in true:
                spoken = record.frame in claims or self._is_quoted(event.origin)
                if event.mark("TENSE") != "fut" and not event.mark("HEDGE"):
                    yield Fact(event, spoken, record.is_denied, event.ref in frames)

    def _is_quoted(self, origin: Origin) -> bool:
        """What a speaker takes for granted is told outside the quotation's box."""
        mentions = self.world.updates[origin.sentence].mentions
        return any(m.spoken and m.core.is_within(origin) for m in mentions)

    # ---- Who and what

    def sure(self, sentence: int, ref: Ref) -> Entity | None:
        """The entity, unless the sentence is in doubt whether it means it. A pronoun is not in
        doubt beside a name or a noun for the same one."""
        entity, update = self.cast.get(ref), self.world.updates[sentence]
        doubts = [d for d in update.doubts if d.chosen and self.cast.get(d.chosen) is entity]
        if entity is None or not doubts:
            return entity
        doubted = {d.origin.start for d in doubts} if "animate" in entity.features else set()
        spelt = (
            m for m in update.mentions if m.form != "pronoun" and m.origin.start not in doubted
        )
        return entity if any(self.cast.get(mention.ref) is entity for mention in spelt) else None

    def filler(self, fact: Fact, *roles: str) -> Entity | None:
        refs = (ref for role in roles if (ref := fact.event.filler(role)))
        return self.sure(fact.sentence, next(refs, ""))

    def owner(self, sentence: int, thing: Entity) -> Entity | None:
        """Whose a thing is, as this sentence has it. "A head of hair" is whoever's the head is."""
        mentions = self.world.updates[sentence].mentions
        starts = {m.core.start for m in mentions if self.cast.get(m.ref) is thing}
        possessors = [m for m in mentions if m.function == "POSS" and m.core.start in starts]
        possessors = [m for m in possessors if self.cast.get(m.ref) is not thing]
        if possessors:
            return self.sure(sentence, max(possessors, key=lambda m: m.core.end).ref)
        owning = [r for r in self.records(sentence, sentence) if r.event.word in OWNING]
        told = [(r, self.cast.get(r.event.filler("theme"))) for r in owning]
        same = {
            thing,
            *(part for r, part in told if self.cast.get(r.event.filler("owner")) is thing),
        }
        for record, part in told:
            owner = self.sure(sentence, record.event.filler("owner"))
            held = part is thing or (part and thing.ref in part.members)
            if owner is not thing and (held or (part in same and "body" in thing.features)):
                return None if record.mode else owner
        return None

    def amount(self, sentence: int, ref: Ref) -> drs.Amount | None:
        """The plain number that a sentence gives a referent."""
        amounts = (c for c in self.conditions(sentence) if isinstance(c, drs.Amount))
        return next((a for a in amounts if a.ref == ref and a.value and not a.compare), None)

    def date(self, fact: Fact) -> dict[str, int]:
        """All that is given of a fact's time."""
        dates = self.world.knowledge.dates
        times = (k.filler for k in fact.event.links if k.role in ("time.at", "time.from"))
        return {key: n for ref in times if ref in dates for key, n in dates[ref].fields.items()}

    def shown(self, entity: Entity) -> str:
        names, owner = self.language.table("continuity")["names"], self.cast.get(entity.owner)
        noun = next(iter(entity.nouns), "")
        if entity.name:
            return entity.full_name
        named = owner is not None and owner.name
        return str(
            names.get("owned", "{1} ({0})").format(owner.full_name, noun)
            if owner and named
            else names.get("described", "{0}").format(noun)
        )

    # ---- What is told in between

    def cues(self, first: int, last: int, *path: str) -> list[int]:
        """The sentences from one to another with a predicate that is listed at the path."""
        lists = (self._with_word.get(w, []) for w in self.language.words("continuity", *path))
        return sorted(
            n for at in lists for n in at[bisect_left(at, first) : bisect_right(at, last)]
        )

    def is_near(self, who: Entity, sentence: int, reach: int = NEARBY) -> bool:
        mentions = self.world.passages.mentions
        near = (
            m for n in range(sentence - reach, sentence + reach + 1) for m in mentions.get(n, ())
        )
        return any(self.cast.get(mention.ref) is who for mention in near)

    def opening(self, sentence: int) -> int:
        """The first sentence of a sentence's chapter."""
        at = bisect_right(self._openings, sentence)
        return self._openings[at - 1] if at else 1

    def in_flashback(self, sentence: int, since: int) -> bool:
        """Whether the narration of its chapter has turned to an earlier time, after `since`."""
        opening = self.opening(sentence)
        turns = (at for at in self._turns_back if max(since + 1, opening) <= at <= sentence)
        return any(at - opening <= NEARBY or sentence - at <= LONGEST_FLASHBACK for at in turns)

    @cached_property
    def _turns_back(self) -> list[int]:
        """In the past perfect, "years earlier" only glances back."""
        earlier = self.language.words("continuity", "cues", "earlier")
        plain = (f for f in self.told if not (f.spoken or f.aside or f.event.mark("PERF")))
        return [f.sentence for f in plain if not earlier.isdisjoint(_predicates(f.event))]

    def is_named(self, sentence: int, who: Entity, within: Origin | None = None) -> bool:
        mentions = self.world.updates[sentence].mentions
        own = (m for m in mentions if m.form == "name" and self.cast.get(m.ref) is who)
        return any(within is None or m.core.is_within(within) for m in own)

    def _dreamt(self) -> Iterator[int]:
        for start in self.cues(1, len(self.world.texts), "cues", "dreaming"):
            waking = self.cues(start + 1, start + LONGEST_DREAM, "cues", "waking")
            yield from range(start, waking[0] if waking else start + NEARBY + 1)

    def _belied(self) -> Iterator[int]:
        for trust in self.world.knowledge.hearsay.withdrawn:
            yield from (term for term in trust.terms if isinstance(term, int))
        for lie in self.cues(1, len(self.world.texts), "cues", "lying"):
            for number in range(lie - NEARBY, lie + 2):
                if any(isinstance(c, drs.Content) and c.speaker for c in self.conditions(number)):
                    yield number


def _predicates(condition: Condition) -> Iterator[str]:
    if isinstance(condition, drs.Sort):
        yield condition.noun
    elif isinstance(condition, Event):
        yield condition.word
        yield from (link.word or link.role.rpartition(".")[2] for link in condition.links)
        yield condition.mark("ORDER")
