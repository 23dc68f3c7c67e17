"""What an event of the story, and those around it, can offer as the answer to a question.

Each offer keeps the type that the question asks for, and has a fit: about 1 if it fills the very
role that is asked about, less as it comes from further off.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from discourse.context import Focus
from discourse.drs import Event, Link, Origin, Ref
from discourse.entities import Entity
from discourse.model import Query
from reasoning.alignment import Aligner, family
from reasoning.history import PLACE
from reasoning.knowledge import Record
from reasoning.passages import nearness
from reasoning.verdict import Value
from reasoning.world import World
from understanding.data import classes, table, words

JOINED = 12
LONG_PHRASE = 30
WISHING = ("wanting", "liking", "believing", "knowing", "realising", "planning")


@dataclass(frozen=True, slots=True)
class Offer:
    """`source` says how the answer is tied to the event, and `record` is the event that gives it."""

    value: Value
    fit: float
    record: Record
    source: str
    note: str = ""


def clause_of(event: Event) -> Origin:
    """A clause from its subject to the end of its predicate."""
    starts = [
        k.origin.start
        for k in event.links[:1]
        if event.origin.start <= k.origin.start < event.phrase.start
    ]
    start = (
        min(starts)
        if starts
        else event.origin.start
        if event.phrase.start - event.origin.start < 30
        else event.phrase.start
    )
    return Origin(event.origin.sentence, start, event.phrase.end)


def subject_of(event: Event) -> Ref:
    return next(
        (link.filler for link in event.links if link.role in ("agent", "experiencer", "owner")), ""
    ) or (event.links[0].filler if event.links else "")


class Offers:
    """`asked` is the event of the question that the answer belongs to."""

    def __init__(
        self, world: World, query: Query, focus: Focus, asked: Event | None, aligner: Aligner
    ) -> None:
        self._world, self._knowledge, self._query = world, world.knowledge, query
        self._focus, self._asked, self._aligner = focus, asked, aligner
        self._named = {query.cast[m.ref].ref for m in query.cast.mentions}
        self._named |= {member for ref in self._named for member in query.cast[ref].members}
        self._role = (
            next((family(k.role) for k in asked.links if k.filler == focus.ref), "")
            if asked
            else ""
        )

    def _near(self, anchor: Record, before: int, after: int) -> Iterator[tuple[Record, int]]:
        for step in range(-before, after + 1):
            for record in self._knowledge.by_sentence.get(anchor.sentence + step, ()):
                yield record, step

    def _clauses(self, anchor: Record, before: int, after: int) -> list[Record]:
        """The told clauses around an event, in order, without those inside it or round it."""
        own = anchor.event.phrase
        found = [
            record for record, _ in self._near(anchor, before, after)
            if not record.event.mark("ATTRIBUTIVE") and not record.event.mark("RESULT") and not record.event.mark("INFERRED")
            and not (record.event.phrase.start <= own.start < record.event.phrase.end and record.event.link("content") is not None)
            and record is not anchor and not (own.start <= record.event.phrase.start < own.end)
        ]  # fmt: skip
        found.sort(key=lambda record: record.event.phrase.start)
        return [
            r
            for at, r in enumerate(found)
            if not any(_holds(o.event, r.event) for o in found[max(0, at - 4) : at])
        ]

    def _brief(self, origin: Origin) -> Origin:
        """A long phrase, up to the first clause in it that is not a complement."""
        records = self._knowledge.by_sentence.get(origin.sentence, ())
        starts = [
            record.event.origin.start for record in records
            if not record.frame and not record.event.mark("ATTRIBUTIVE") and not record.event.mark("RESULT")
            and origin.start + LONG_PHRASE < record.event.origin.start < origin.end
        ]  # fmt: skip
        return Origin(origin.sentence, origin.start, min(starts, default=origin.end))

    def _repeats(self, record: Record) -> bool:
        """Whether a clause only says again what the question says."""
        return record.event.word in self._query.words and record.event.word not in words(
            "axioms", "lists", "light"
        )

    # ---- Things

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
                    "same role" if family(link.role) == self._role else "other role",
                )
        elif (
            link.filler in self._knowledge.contents
            and self._focus.word in ("thing", "")
            and self._role != "agent"
        ):
            yield Offer(Value(origin=link.origin, role="content"), fit - 0.1, record, "content")

    def things(self, anchor: Record) -> Iterator[Offer]:
        for link in anchor.event.links:
            role = family(link.role)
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
                    family(link.role) == self._role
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

    # ---- Places, times and manners

    def circumstances(self, anchor: Record, kind: str) -> Iterator[Offer]:
        wanted = {
            "place": ("place", "source"),
            "time": ("time", "frequency"),
            "manner": ("manner", "means", "with"),
        }.get(kind, (kind,))
        for record, step in self._near(anchor, 2, 1):
            base = 1.0 if record is anchor else 0.55 if not step else 0.25 - 0.1 * abs(step)
            for link in record.event.links:
                entity = self._knowledge.cast.get(link.filler)
                features = entity.features if entity else frozenset()
                placed = kind == "place" and "place" in features
                if not (link.role.startswith(wanted) or placed) or (
                    entity and entity.ref in self._named
                ):
                    continue
                if link.role == "with" and features & {"animate", "participant"}:
                    continue
                fit = (
                    base
                    + 0.2 * placed
                    - 0.3 * (not link.role.startswith(wanted[:2]) or link.role == "source")
                )
                fit -= 0.6 * bool(
                    kind == "place"
                    and (
                        features & {"animate", "body"}
                        or not (entity and (entity.nouns or entity.name))
                    )
                )
                fit -= 0.7 * bool(
                    entity and entity.nouns and set(entity.nouns) <= self._query.words
                )
                yield Offer(
                    Value(
                        link.filler, link.origin, role=link.role, whole=link.role.startswith(wanted)
                    ),
                    fit,
                    record,
                    "same role" if link.role.startswith(wanted) else "other role",
                )
        if kind == "place":
            yield from self._whereabouts(anchor)
        elif kind in ("manner", "time"):
            for record in self._clauses(anchor, 1, 1):
                origin = self._brief(
                    record.event.phrase if kind == "manner" else clause_of(record.event)
                )
                yield Offer(
                    Value(origin=origin, role="deed"),
                    0.3 - 0.6 * self._repeats(record),
                    record,
                    "clause",
                )

    def _whereabouts(self, anchor: Record) -> Iterator[Offer]:
        key = self._world.timeline.key(anchor.event.ref)
        for link in anchor.event.links[:2]:
            earlier = [
                c
                for c in self._world.history.changes(link.filler, PLACE)
                if c.key <= key and c.holds
            ]
            for change in earlier[-1:]:
                if change.values[0][1] not in self._named:
                    yield Offer(
                        Value(change.values[0][1], role=change.values[0][0]),
                        0.55,
                        change.record,
                        "whereabouts",
                    )

    # ---- Reasons

    def reasons(self, anchor: Record) -> Iterator[Offer]:
        for record, _ in self._near(anchor, 0, 0):
            for link in record.event.links:
                stated = link.role.startswith("reason") and link.filler != anchor.event.ref
                told = self._knowledge.records.get(link.filler)
                if stated and not (
                    told and self._repeats(told) and told.event.word == anchor.event.word
                ):
                    yield Offer(
                        Value(origin=self._brief(link.origin), role="reason"),
                        1.4 if record is anchor else 1.0,
                        told or record,
                        link.role,
                    )
                elif record is anchor and link.role in (
                    "for",
                    "content",
                    "about",
                    "time.when",
                    "manner",
                    "means",
                ):
                    asked = self._asked is not None and self._asked.link(link.role) is not None
                    yield Offer(
                        Value(origin=self._brief(link.origin), role="reason"),
                        0.75 - 0.8 * asked,
                        record,
                        "circumstance",
                    )
        subject, start = subject_of(anchor.event), anchor.event.phrase.start
        clauses = self._clauses(anchor, 2, 2)
        earlier = [record for record in reversed(clauses) if record.event.phrase.start < start]
        later = [record for record in clauses if record.event.phrase.start > start]
        for base, side in ((0.55, earlier), (0.45, later)):
            for steps, record in enumerate(side[:6]):
                event = record.event
                moved = (
                    event.mark("CLASS") in WISHING
                    or event.kind == "adjective"
                    or bool(record.mode)
                    or bool(event.mark("PERF"))
                )
                fit = (
                    base
                    - 0.12 * steps
                    + 0.25 * moved
                    + 0.05 * (subject_of(event) == subject)
                    - 0.6 * self._repeats(record)
                )
                fit -= 0.4 * (event.mark("CLASS") in ("saying", "telling", "going"))
                note = "the story only tells the one thing next to the other"
                yield Offer(
                    Value(origin=self._brief(clause_of(event)), role="reason"),
                    fit,
                    record,
                    "clause",
                    note,
                )
                yield from (
                    Offer(
                        Value(origin=self._brief(k.origin), role="reason"),
                        fit + 0.1,
                        record,
                        "nearby reason",
                        note,
                    )
                    for k in event.links
                    if k.role.startswith("reason") and k.filler != anchor.event.ref
                )

    # ---- Deeds and happenings

    def deeds(self, anchor: Record, doer: Ref, relation: str, whole: bool) -> Iterator[Offer]:
        """What was done around an event: before it for `time.before`, and otherwise after it."""
        start, backwards = anchor.event.phrase.start, relation in ("time.before", "reason.purpose")
        clauses = self._clauses(anchor, 2, 3)
        earlier = [record for record in reversed(clauses) if record.event.phrase.start < start]
        later = [record for record in clauses if record.event.phrase.start > start]
        sides = ((1.0, earlier), (0.5, later)) if backwards else ((1.0, later), (0.45, earlier))
        for base, side in sides if relation else ((0.7, later), (0.5, earlier), (1.1, [anchor])):
            for steps, record in enumerate(side[:6]):
                event = record.event
                if event.mark("ATTRIBUTIVE"):
                    continue
                tied = any(
                    k.filler in (anchor.event.ref, anchor.frame)
                    for k in event.links
                    if k.role != "content"
                )
                fit = (
                    base
                    - 0.1 * steps
                    + 0.6 * tied
                    - 0.8 * self._repeats(record)
                    - 0.1 * abs(record.sentence - anchor.sentence)
                )
                fit -= 0.25 * (event.mark("ASPECT") == "state") + 0.25 * bool(
                    record.frame and record.frame != anchor.frame
                )
                fit -= 0.2 * (event.mark("CLASS") in ("saying", "telling"))
                if doer:
                    roles = (
                        event.links
                        if whole
                        else [k for k in event.links if k.filler == subject_of(event)]
                    )
                    fit += (
                        0.7 * max((self._aligner.same(doer, k.filler) for k in roles), default=0)
                        - 0.6
                    )
                origin = self._brief(clause_of(event) if whole else event.phrase)
                yield Offer(
                    Value(origin=origin, role="deed"), fit, record, "tied" if tied else "clause"
                )
                following = next(
                    (
                        r
                        for r in clauses
                        if 0 < r.event.phrase.start - event.phrase.end < JOINED
                        and r.sentence == record.sentence
                    ),
                    None,
                )
                if (
                    following
                    and subject_of(following.event) == subject_of(event)
                    and origin.end == event.phrase.end
                ):
                    both = Origin(
                        origin.sentence, origin.start, self._brief(following.event.phrase).end
                    )
                    yield Offer(Value(origin=both, role="deed"), fit, record, "two deeds")

    # ---- Qualities

    def qualities(self, anchor: Record, subject: Ref, aspect: str) -> Iterator[Offer]:
        listed = table("nouns")["attributes"].get(aspect, aspect)
        allowed = (
            words("nouns", "adjectives", listed) if listed in table("nouns")["adjectives"] else None
        )
        for record, step in self._near(anchor, 1, 3 if listed == "feeling" else 1):
            event = record.event
            whose = self._aligner.same(subject, event.links[0].filler) if event.links else 0
            fit = (
                0.4
                + 0.8 * whose
                - 0.12 * abs(step)
                - 0.1 * (step < 0)
                - 0.6 * ("not" in record.mode)
            )
            if event.word in self._query.words and not event.link("measure"):
                continue
            if event.kind != "verb" and (
                allowed is None
                or event.word in allowed
                or (listed == "feeling" and _is_feeling(event.word))
            ):
                measure = event.link("measure")
                measured = (
                    self._focus.kind == "degree"
                    and measure is not None
                    and event.word == self._focus.word
                )
                if measured and measure:
                    yield Offer(
                        Value(origin=measure.origin, role="quality"), fit + 0.6, record, "measure"
                    )
                elif event.word not in self._query.words:
                    yield Offer(
                        Value(text=event.word, origin=event.phrase, role="quality"),
                        fit,
                        record,
                        "adjective",
                    )
            elif listed == "feeling" and (shown := classes("axioms", "feelings").get(event.word)):
                yield Offer(
                    Value(text=shown, role="quality"),
                    fit - 0.35,
                    record,
                    f"sign of {shown}",
                    f'"{event.word}" is a sign of that feeling',
                )
        if listed == "feeling":
            yield from self._signs(anchor)

    def _signs(self, anchor: Record) -> Iterator[Offer]:
        """Feelings that the nouns and verbs round an event are signs of."""
        items = [
            item
            for step in (0, 1)
            for item in self._world.passages.items.get(anchor.sentence + step, ())
            if item.word
        ]
        for feeling in table("axioms")["feelings"] if items else ():
            strength, word = max(
                (_sign(feeling, item.kind, item.word), item.word) for item in items
            )
            if strength > 0.4:
                note = f'"{word}" is a sign of that feeling'
                yield Offer(
                    Value(text=feeling, role="quality"),
                    strength - 0.5,
                    anchor,
                    f"sign of {feeling}",
                    note,
                )


def _holds(outer: Event, inner: Event) -> bool:
    """Whether a clause is the open complement of another, and so no clause of its own."""
    return (
        bool(inner.mark("NONFINITE")) and outer.phrase.start < inner.phrase.start < outer.phrase.end
    )


@lru_cache(50_000)
def _sign(feeling: str, kind: str, word: str) -> float:
    signs = words("axioms", "feelings", feeling)
    return (
        1.0
        if word in signs
        else max(nearness(kind, word, kind, sign) for sign in (feeling, *sorted(signs))) - 0.2
    )


@lru_cache(50_000)
def _is_feeling(word: str) -> bool:
    return any(
        nearness("adjective", word, "adjective", feeling) > 0.6
        for feeling in table("axioms")["feelings"]
    )
