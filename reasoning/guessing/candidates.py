"""What an event of the story, and those around it, can offer as the answer to a question.

Each offer keeps the type that the question asks for, and has a fit: about 1 if it fills the very
role that is asked about, less as it comes from further off.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from discourse.context import Focus
from discourse.drs import Event, Origin
from discourse.model import Query
from reasoning.guessing.alignment import Aligner, family
from reasoning.kb.knowledge import Record
from reasoning.logic.supports import Support
from reasoning.logic.verdicts import Value
from reasoning.world import World

LONG_PHRASE = 30
WISHING = ("wanting", "liking", "believing", "knowing", "realising", "planning")


@dataclass(slots=True)
class Offer:
    """`source` says how the answer is tied to the event; `record` is the event that gives it."""

    value: Value
    fit: float
    record: Record
    source: str
    note: Support | None = None
    merits: Mapping[str, float] = field(default_factory=dict)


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


def first_part(event: Event, origin: Origin) -> Origin | None:
    """A phrase up to the end of its verb's first object, if it goes on after that."""
    ends = [k.origin.end for k in event.links if k.origin.start > event.phrase.start]
    return (
        Origin(origin.sentence, origin.start, min(ends))
        if ends and min(ends) < origin.end
        else None
    )


class Offers:
    """The surroundings of an event in the story, as seen from a question.

    `asked` is the event of the question that the answer belongs to.
    """

    def __init__(
        self, world: World, query: Query, focus: Focus, asked: Event | None, aligner: Aligner
    ) -> None:
        self._language = world.language
        self._world, self._knowledge, self._query = world, world.knowledge, query
        self._focus, self._asked, self._aligner = focus, asked, aligner
        self._named = {query.cast[m.ref].ref for m in query.cast.mentions}
        self._named |= {member for ref in self._named for member in query.cast[ref].members}
        self._role = (
            next((family(world.language, k.role) for k in asked.links if k.filler == focus.ref), "")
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
            record
            for record, _ in self._near(anchor, before, after)
            if not record.event.mark("ATTRIBUTIVE")
            and not record.event.mark("RESULT")
            and not record.event.mark("INFERRED")
            and not (
                record.event.phrase.start <= own.start < record.event.phrase.end
                and record.event.link("content") is not None
            )
            and record is not anchor
            and not (own.start <= record.event.phrase.start < own.end)
        ]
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
            record.event.origin.start
            for record in records
            if not record.frame
            and not record.event.mark("ATTRIBUTIVE")
            and not record.event.mark("RESULT")
            and origin.start + LONG_PHRASE < record.event.origin.start < origin.end
        ]
        return Origin(origin.sentence, origin.start, min(starts, default=origin.end))

    def _repeats(self, record: Record) -> bool:
        """Whether a clause only says again what the question says."""
        return (
            record.event.word in self._query.words
            and record.event.word not in self._language.words("axioms", "lists", "light")
        )


def _holds(outer: Event, inner: Event) -> bool:
    """Whether a clause is the open complement of another, and so no clause of its own."""
    return (
        bool(inner.mark("NONFINITE")) and outer.phrase.start < inner.phrase.start < outer.phrase.end
    )
