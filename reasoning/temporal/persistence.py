"""The theory of what holds at a time.

A state persists, by default, until something ends it, and what is held or contained goes with its
holder. The index picks the last change before the time, so the slice does not grow with the story.
z3 is given what that event brought about, the intervals, and an instance of the frame axiom.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from discourse.drs import Ref
from discourse.drs.entities import Cast
from reasoning.kb.knowledge import Knowledge
from reasoning.kb.taxonomy import names_a
from reasoning.logic.formulas import (
    ANY_WORD,
    All,
    Arith,
    Formula,
    Lit,
    Measure,
    Neg,
    Some,
    Term,
    implies,
    is_variable,
    lit,
    source_ref,
)
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support, axiom, default
from reasoning.temporal.change import HOLDER, PLACE, Change, History, Value
from reasoning.temporal.results import dimension
from reasoning.temporal.timeline import NOW, TOLD_ORDER, Key, Timeline
from understanding.concepts import BE, HAVE
from understanding.languages.language import Language
from understanding.lexicon.adjectives import opposites

MOST_NESTING = 4
# The defaults by which a state lasts.
INERTIA = UNMOVED, SAME_HANDS, UNCHANGED = "unmoved", "same-hands", "unchanged"
CONTAINMENT = axiom("container")


def point(relation: str, event: Ref) -> str:
    """The instant before, at or after an event, as the `when` of a state."""
    return f"{relation} {event}"


def state(thing: Term, value: Value, when: str) -> Lit:
    role, other = value
    if role == "is":
        return lit("adjective", other, {"theme": thing, "when": when})
    if role == HOLDER:
        return lit("verb", HAVE, {"agent": other, "theme": thing, "when": when})
    return lit("verb", BE, {"theme": thing, role: other, "when": when})


class Persistence:
    """Turns the changes of a history into premises about one moment."""

    def __init__(
        self, knowledge: Knowledge, timeline: Timeline, history: History, cast: Cast
    ) -> None:
        self._language = knowledge.language
        self._knowledge, self._timeline, self._history = knowledge, timeline, history
        self._cast = cast

    def moment(self, when: str) -> Key:
        """`now`, or `before e1`, `at e1` or `after e1`."""
        relation, _, event = when.partition(" ")
        if not event:
            return NOW
        anchor, tick = self._timeline.key(event)
        return anchor, tick + {"before": -0.15, "at": -0.05, "after": 0.05}[relation]

    def __call__(self, pattern: Lit) -> Iterator[Premise]:
        """The premises that bear on a state at a time."""
        when, thing = pattern.arg("when"), pattern.arg("theme")
        if not when or pattern.verb_class != "asked":
            return
        if pattern.kind == "adjective":
            aspects = [dimension(self._language, pattern.word)] if pattern.word != ANY_WORD else []
            for aspect in aspects:
                for one in (
                    self._history.things("", aspect)[-40:] if is_variable(thing) else [thing]
                ):
                    yield from self._quality(pattern.bound({thing: one}), one, aspect, when)
            return
        holder = pattern.arg("agent")
        role, other = (
            (HOLDER, holder)
            if holder
            else next(a for a in pattern.args if a[0].startswith("place"))
        )
        aspect = HOLDER if holder else PLACE
        things = [thing] if not is_variable(thing) else self._history.things(other, aspect)[-40:]
        if is_variable(thing) and aspect == PLACE:
            things += [held for one in things for held in self._history.things(one, HOLDER)]
        for one in things:
            premises: list[Premise] = []
            values = self._situation(one, aspect, when, premises, 0)
            yield from premises
            if not is_variable(other):
                yield from self._exclusions(
                    pattern.bound({thing: one}), one, (role, other), values, when
                )

    def whereabouts(self, thing: Ref, when: str) -> tuple[list[Value], list[Premise]]:
        """The places in which a thing may be at a time, with the premises that put it there."""
        premises: list[Premise] = []
        values = self._situation(thing, PLACE, when, premises, 0)
        return [value for value in values if value[0] != "place.within"], premises

    def _last(self, thing: Ref, aspect: str, key: Key) -> list[Change]:
        """The last change before a time that gives a value, then the denials that follow it."""
        changes = self._history.changes(thing, aspect)
        at = bisect_left(changes, key, key=lambda change: change.key)
        found: list[Change] = []
        while at and not (found and found[0].holds) and len(found) < 8:
            at -= 1
            found.insert(0, changes[at])
        return found

    def _persisting(
        self, change: Change, thing: Ref, when: str, unchanged: Support
    ) -> Iterator[Premise]:
        """What an event brings about, when that is, and the frame axiom that carries it on."""

        def holds(time: str) -> Formula:
            options = tuple(state(thing, value, time) for value in change.values)
            return Some(options) if change.holds else Neg(options[0])

        event, start = change.record.event, self._point(change)
        current = when == "now" and event.mark("TENSE") == "pres" and not change.moves
        latest = change is self._history.changes(thing, _aspect(self._language, change))[-1]
        if current and latest:
            yield Premise(holds(when), change.supports)
            return
        yield Premise(holds(start), change.supports)
        if start != when:
            later = Arith("(<= {} {})", (_instant(start), _instant(when)))
            lasting = () if when.endswith(f" {event.ref}") else (unchanged,)
            yield Premise(implies(All((holds(start), later)), holds(when)), lasting)
            yield from self._intervals(start, when)

    def _point(self, change: Change) -> str:
        """When a change first holds. What an event needs, or what it finds, holds before it."""
        ref = change.record.event.ref
        shift = change.key[1] - self._timeline.key(ref)[1]
        return point("before" if shift < -0.15 else "at" if shift < -0.05 else "after", ref)

    def _intervals(self, start: str, when: str) -> Iterator[Premise]:
        """The order of two instants. All that is told is before now; else the story's order."""
        one, other = start.partition(" ")[2], when.partition(" ")[2]
        for ref in filter(None, (one, other)):
            points = tuple(_instant(point(relation, ref)) for relation in ("before", "at", "after"))
            yield Premise(Arith("(< {} {} {} {})", (*points, _instant("now"))))
        if other and other != one:
            order = Arith("(<= {} {})", (Measure("end", one), Measure("start", other)))
            yield Premise(order, (TOLD_ORDER,))

    def _situation(
        self, thing: Ref, aspect: str, when: str, premises: list[Premise], depth: int
    ) -> list[Value]:
        """Add the premises on where a thing is, or who has it. Returns the possible values."""
        key = self.moment(when)
        last = self._last(thing, aspect, key)
        held = self._last(thing, HOLDER, key) if aspect == PLACE and depth < MOST_NESTING else []
        placed = last[-1].key if last else (float("-inf"), 0.0)
        if held and held[-1].moves and held[-1].key > placed:
            values = self._with_holder(thing, held[-1], when, premises, depth)
            if values or not last or held[-1].holds:
                return values
        if not last:
            return []
        denied = {change.values[0][1] for change in last if not change.holds}
        values = [
            v
            for v in last[0].values
            if last[0].holds
            and "" not in denied
            and (v[1] not in denied or len(last[0].values) > 1)
        ]
        name = UNMOVED if aspect == PLACE else SAME_HANDS
        for change in last:
            if values if change.holds else change.values[0][1]:
                unchanged = default(name, thing, change.record.sentence)
                premises += self._persisting(change, thing, when, unchanged)
        if (
            aspect == PLACE
            and len(values) == 1
            and depth < MOST_NESTING
            and values[0][0] != "place.outside"
        ):
            for outer in self._situation(values[0][1], PLACE, when, premises, depth + 1):
                both = All((state(thing, values[0], when), state(values[0][1], outer, when)))
                nested = ("place.within", outer[1])
                premises.append(
                    Premise(
                        implies(both, state(thing, nested, when)),
                        (CONTAINMENT,),
                    )
                )
                values.append(nested)
        return values

    def _with_holder(
        self, thing: Ref, change: Change, when: str, premises: list[Premise], depth: int
    ) -> list[Value]:
        """A held thing is where its holder is, and a dropped one where its holder then was."""
        holder, event = change.values[0][1], change.record.event
        time = when if change.holds else point("after", event.ref)
        values = self._situation(holder, PLACE, time, premises, depth + 1)
        lasting = (
            default("still-has", holder, thing)
            if change.holds
            else default(UNMOVED, thing, change.record.sentence)
        )
        supports: tuple[Support, ...] = (*change.supports, lasting)
        for value in values:
            premises.append(
                Premise(implies(state(holder, value, time), state(thing, value, when)), supports)
            )
        return values

    def _exclusions(
        self, asked: Lit, thing: Ref, wanted: Value, values: list[Value], when: str
    ) -> Iterator[Premise]:
        """Nothing is in two places at once, or in two people's hands."""
        if any(
            other == wanted[1] or wanted[1] in self._knowledge.members.get(other, ())
            for _, other in values
        ):
            return
        for value in values:
            if wanted[0] == HOLDER:
                if not self._last(thing, HOLDER, self.moment(when))[0].moves:
                    continue
                reason = default("one-holder", thing)
            elif self._apart(value[1], wanted[1]) and value[0] != "place.within":
                reason = default("different-places", value[1], wanted[1])
            else:
                continue
            yield Premise(Neg(All((state(thing, value, when), asked))), (reason,))

    def _apart(self, one: Ref, other: Ref) -> bool:
        concepts = self._knowledge.concepts
        first, second = self._cast.get(one), self._cast.get(source_ref(other))
        if first is None or second is None:
            return first is not None and not first.name
        if bool(first.name) != bool(second.name) or any(
            v[1] == one for c in self._history.changes(other, PLACE) for v in c.values
        ):
            return False
        territories = self._language.words("axioms", "lists", "territories")
        if any(
            names_a(self._language, second.name, kind) > names_a(self._language, first.name, kind)
            for kind in territories
        ):
            return False
        if "place" in second.features and not first.features & {"place", "unknown"}:
            return False
        pairs = [(a, b) for a in first.nouns for b in second.nouns]
        return not any(
            concepts.is_part_of(a, b)
            or concepts.is_part_of(b, a)
            or b in self._language.words("axioms", "lists", "regions")
            for a, b in pairs
            if a != b
        )

    def _quality(self, asked: Lit, thing: Ref, aspect: str, when: str) -> Iterator[Premise]:
        last = self._last(thing, aspect, self.moment(when))
        for change in last[-1:]:
            unchanged = default(UNCHANGED, thing, change.record.sentence)
            yield from self._persisting(change, thing, when, unchanged)
            word = change.values[0][1]
            if change.holds and asked.word in opposites(self._language, word):
                exclusion = Neg(All((state(thing, change.values[0], when), asked)))
                yield Premise(exclusion, (axiom("excludes", word, asked.word),))


def _aspect(language: Language, change: Change) -> str:
    role, word = change.values[0]
    return dimension(language, word) if role == "is" else HOLDER if role == HOLDER else PLACE


def _instant(when: str) -> Measure:
    """`before e1` is the start of that event, and `after e1` its end."""
    relation, _, event = when.partition(" ")
    return Measure({"before": "start", "after": "end"}.get(relation, relation), event)
