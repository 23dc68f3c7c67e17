"""What the DRS puts forward as true, each fact with its time, and whom it is about.

What is asked, supposed, wished, dreamt or given the lie is not put forward.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from discourse import drs
from discourse.drs import Condition, Event, Origin, Ref
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Entity, Mention
from reasoning.kb.doubts import as_default
from reasoning.kb.knowledge import Record
from reasoning.logic.supports import Support, default
from reasoning.temporal.times import Time
from reasoning.world import World
from understanding.concepts import BE, HAVE, OF, WITH
from understanding.lexicon import morphology

# In sentences: how far a dream runs to its waking, and how far one with no waking or a lie reaches.
LONGEST_DREAM, NEARBY = 12, 2
OWNING = (HAVE, OF)
# What is told under one of these is told all the same: "she could see his grey eyes".
TRANSPARENT = ("", "not", "can", "not can", "or not", "must", drs.UNREAD, "should")


@dataclass(frozen=True, eq=False, slots=True)
class Fact:
    """An event that is told or denied, with the `mode` that it is under. One that is `aside` only
    dates or frames another."""

    event: Event
    time: Time
    mode: str
    spoken: bool
    aside: bool

    @property
    def sentence(self) -> int:
        return self.event.origin.sentence

    @property
    def is_plain(self) -> bool:
        """Whether it is told as so. What a noun phrase takes for granted is, under any modal."""
        return not self.mode or (bool(self.event.mark("ATTRIBUTIVE")) and "not" not in self.mode)

    @property
    def supports(self) -> tuple[Support, ...]:
        told = Support("sentence", self.sentence)
        return (told, default("speech-true", self.sentence, doubt=4)) if self.spoken else (told,)


class Facts:
    def __init__(self, world: World) -> None:
        self.world, self.language = world, world.language
        self.cast, self.times = world.knowledge.cast, world.timeline.times
        self._conditions = {n: list(drs.walk(list(u.conditions))) for n, u in world.updates.items()}
        self._with_word: dict[str, list[int]] = {}
        for number, conditions in self._conditions.items():
            for word in {word for condition in conditions for word in predicates(condition)}:
                self._with_word.setdefault(word, []).append(number)
        self._unreal = {*self._dreamt(), *self._belied()}
        self.by_sentence = {number: list(self._facts(number)) for number in self._conditions}
        self.every = [fact for facts in self.by_sentence.values() for fact in facts]
        self.told = [fact for fact in self.every if fact.is_plain]

    def listed(self, *path: str) -> frozenset[str]:
        return self.language.words("attributes", *path)

    def conditions(self, sentence: int) -> list[Condition]:
        return self._conditions.get(sentence, [])

    def words(self, sentence: int) -> set[str]:
        """Its predicates."""
        return {word for condition in self.conditions(sentence) for word in predicates(condition)}

    def sorts(self, sentence: int) -> list[drs.Sort]:
        """What a sentence says that things are, in its narration or in what is claimed."""
        parts = [self.world.updates[sentence].conditions] if self.by_sentence[sentence] else []
        for part in parts:
            claims = (c for c in part if isinstance(c, drs.Content) and c.speaker)
            parts += [tuple(claim.box.conditions) for claim in claims]
        return [c for part in parts for c in part if isinstance(c, drs.Sort)]

    def records(self, first: int, last: int) -> Iterator[Record]:
        """Every event from one sentence to another, true or not."""
        told = self.world.knowledge.by_sentence
        return (record for number in range(first, last + 1) for record in told.get(number, ()))

    def mentions(self, sentence: int, entity: Entity | None = None) -> list[Mention]:
        every = self.world.passages.mentions.get(sentence, ())
        return [m for m in every if entity is None or self.cast.get(m.ref) is entity]

    def is_narrated(self, sentence: int) -> bool:
        """Whether all of it is the narrator's own word, and no dream."""
        claims = (c for c in self.conditions(sentence) if isinstance(c, drs.Content) and c.speaker)
        return not any(claims) and sentence not in self._unreal

    def _facts(self, sentence: int) -> Iterator[Fact]:
        conditions = self._conditions[sentence]
        claims = {c.ref for c in conditions if isinstance(c, drs.Content) and c.speaker}
        frames = {c.other for c in conditions if isinstance(c, drs.Relation)}
        records = [] if sentence in self._unreal else list(self.records(sentence, sentence))
        factive = self.listed("cues", "factive")
        found = (r.event for r in records if r.is_fact and r.event.word in factive)
        transparent = {*TRANSPARENT, *self.language.words("words", "relations", "averted")}
        true = {"", *claims, *(link.filler for event in found for link in event.links)}
        rules = (c.restrictor.conditions for c in conditions if isinstance(c, drs.Implies))
        counted = any(isinstance(c, drs.Amount) for rule in rules for c in rule)  # "all five"
        for record in records:
            event, mode = record.event, "" if counted and record.mode == "then" else record.mode
            granted = event.mark("ATTRIBUTIVE") and self._is_definite(event)
            planned = mode == "will" and event.mark("TURNED")
            if granted or planned or (mode in transparent and record.frame in true):
                spoken = record.frame in claims or self._is_quoted(event.origin)
                if planned or not (event.mark("TENSE") == "fut" or event.mark("HEDGE")):
                    time, aside = self.times.of[event.ref], event.ref in frames
                    yield Fact(event, time, "" if granted or planned else mode, spoken, aside)

    def _is_definite(self, event: Event) -> bool:
        thing = self.cast.get(event.filler("theme"))
        return thing is not None and thing.box.kind == "top"

    def _is_quoted(self, origin: Origin) -> bool:
        """What a speaker takes for granted is told outside the quotation's box."""
        return any(m.spoken and m.core.is_within(origin) for m in self.mentions(origin.sentence))

    # ---- Who and what

    def entity(self, sentence: int, ref: Ref) -> Entity | None:
        """The one with a name, if the sentence says that two are one: "this is my cousin Tam"."""
        entity = self.cast.get(ref)
        for equal in self.conditions(sentence) if entity and not entity.name else ():
            if isinstance(equal, drs.Equal) and ref in (equal.ref, equal.other):
                other = self.cast.get(equal.ref if ref == equal.other else equal.other)
                entity = other if other and other.name else entity
        return entity

    def filler(self, fact: Fact, *roles: str) -> Entity | None:
        refs = (ref for role in roles if (ref := fact.event.filler(role)))
        return self.entity(fact.sentence, next(refs, ""))

    def subject(self, fact: Fact) -> Entity | None:
        return self.entity(fact.sentence, drs.subject_of(fact.event))

    def doubts(self, sentence: int, *entities: Entity | None) -> tuple[Support, ...]:
        """What must be granted for the sentence to be about these."""
        return tuple(s for one in entities if one for s in self._doubts(sentence, one)[:1])

    def _doubts(self, sentence: int, entity: Entity) -> list[Support]:
        """The least first. A pronoun is not in doubt beside a name or a noun for the same one, but
        a noun is if it stands for someone with a name, even beside that name."""
        own = [d for d in self.world.updates[sentence].doubts if self.cast.get(d.chosen) is entity]
        doubted = {doubt.origin.start for doubt in own}
        spelt = [m for m in self.mentions(sentence, entity) if m.form != "pronoun"]
        sure = [mention for mention in spelt if mention.origin.start not in doubted]
        if len(sure) < len(spelt):
            sure = []
        nouns = [mention for mention in sure if mention.form == "noun"]
        if nouns and entity.name and entity.is_settled and (nouns == sure or nouns[0].spoken):
            return [as_default(Doubt("description", nouns[0].core, entity.ref))]
        return [] if sure else [as_default(d) for d in sorted(own, key=lambda d: -(d.chance or 1))]

    def owner(self, sentence: int, thing: Entity) -> Entity | None:
        """Whose a thing is, as this sentence has it. "A head of hair" is whoever's the head is."""
        starts = {mention.core.start for mention in self.mentions(sentence, thing)}
        possessors = [
            mention
            for mention in self.mentions(sentence)
            if mention.function == "POSS" and mention.core.start in starts
            if self.cast.get(mention.ref) is not thing
        ]
        if possessors:
            return self.cast.get(max(possessors, key=lambda m: m.core.end).ref)
        told = [
            (owner, self.cast.get(event.filler(part)))
            for event in (fact.event for fact in self.by_sentence[sentence] if fact.is_plain)
            for whose, part in _having(event, thing)
            if (owner := self.cast.get(event.filler(whose) if whose else drs.subject_of(event)))
        ]
        same = {thing, *(part for owner, part in told if owner is thing)}
        for owner, part in told:
            held = part is thing or (part and thing.ref in part.members)
            if owner is not thing and (held or (part in same and _is_bodily(thing, part))):
                return owner
        bare = self.language.has("bare-body-parts") and "body" in thing.features
        return self._affected(sentence, thing) if bare else None

    def _affected(self, sentence: int, part: Entity) -> Entity | None:
        """Whose "the hand" is: his to whom something is done with it, or else the subject's."""
        for fact in (fact for fact in self.by_sentence[sentence] if fact.event.kind == "verb"):
            if any(self.cast.get(link.filler) is part for link in fact.event.links):
                return self.party(fact, "recipient", "for")
        return None

    def party(self, fact: Fact, *roles: str) -> Entity | None:
        """The character who has one of these roles in it, or else who is its subject."""
        parties = (self.filler(fact, *roles), self.subject(fact))
        return next((one for one in parties if one and one.is_character), None)

    def amount(self, sentence: int, ref: Ref) -> drs.Amount | None:
        """The plain number that a sentence gives a referent."""
        amounts = (c for c in self.conditions(sentence) if isinstance(c, drs.Amount))
        return next((a for a in amounts if a.ref == ref and a.value and not a.compare), None)

    def is_universal(self, sentence: int, things: Entity) -> bool:
        """Whether the sentence speaks of all of them: "all four keys"."""
        rules = (c for c in self.conditions(sentence) if isinstance(c, drs.Implies))
        return any(things.ref in rule.restrictor.refs for rule in rules)

    def described(self, sentence: int, thing: Entity) -> Iterator[tuple[Fact, str]]:
        """The adjectives and nouns that a sentence says of a thing."""
        for fact in (fact for fact in self.by_sentence[sentence] if fact.is_plain):
            event, said = fact.event, fact.event.link("attribute")
            if self.cast.get(event.filler("theme")) is not thing:
                continue
            if event.kind in ("adjective", "equal") or (
                event.mark("PASSIVE") and "-" in event.word
            ):
                yield fact, event.word
            elif event.word == BE and said and said.word:
                yield fact, said.word

    def shown(self, entity: Entity) -> str:
        names, owner = self.language.table("attributes")["names"], self.cast.get(entity.owner)
        noun = morphology.spelt(self.language, next(iter(entity.nouns), ""))
        if entity.name:
            return entity.full_name
        if owner and owner.name:
            return str(names.get("owned", "{1} ({0})").format(owner.full_name, noun))
        return str(names.get("described" if noun else "nameless", "{0}").format(noun))

    # ---- What is told in between

    def cues(self, *path: str, first: int = 0, last: int = 10**9) -> list[int]:
        """The sentences with a predicate that is listed at the path."""
        lists = (self._with_word.get(word, []) for word in self.listed(*path))
        spans = (at[bisect_left(at, first) : bisect_right(at, last)] for at in lists)
        return sorted({number for span in spans for number in span})

    def near(self, sentence: int, reach: int = NEARBY) -> set[Entity]:
        """All that is mentioned within so many sentences."""
        around = range(sentence - reach, sentence + reach + 1)
        return {self.cast[mention.ref] for n in around for mention in self.mentions(n)}

    def _dreamt(self) -> Iterator[int]:
        for start in self.cues("cues", "dreaming"):
            denied = any(isinstance(c, drs.Not) for c in self.conditions(start))
            waking = self.cues("cues", "waking", first=start + 1, last=start + LONGEST_DREAM)
            yield from range(start, waking[0] if waking else start + 1 + NEARBY * (not denied))

    def _belied(self) -> Iterator[int]:
        for trust in self.world.knowledge.hearsay.withdrawn:
            yield from (term for term in trust.terms if isinstance(term, int))
        for lie in self.cues("cues", "lying"):
            for number in range(lie - NEARBY, lie + 2):
                if any(isinstance(c, drs.Content) and c.speaker for c in self.conditions(number)):
                    yield number


def _is_bodily(*parts: Entity | None) -> bool:
    return any(part is not None and "body" in part.features for part in parts)


def _having(event: Event, thing: Entity) -> Iterator[tuple[str, str]]:
    """The roles of an owner and of what is owned. The eyes that one looks with are one's own."""
    if event.word in OWNING:
        yield "owner" if event.link("owner") else "agent", "theme"
    elif "body" in thing.features and event.link(WITH):
        yield "", WITH


def predicates(condition: Condition) -> Iterator[str]:
    if isinstance(condition, drs.Sort):
        yield condition.noun
    elif isinstance(condition, Event):
        yield condition.word
        yield from (link.word or link.role.rpartition(".")[2] for link in condition.links)
        yield condition.mark("ORDER")
