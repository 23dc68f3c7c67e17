"""Change over time: where things are, who has them, and what state they are in.

A verb's conceptual structure says what changes. After GO the theme is at the goal, and before it at
the source; STAY and BE hold throughout. A state persists, by default, until something ends it, and
what is held or contained goes with its holder. To say what holds at one time, only the last change
before that time is put to the prover, so the slice does not grow with the story.
"""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from discourse.drs import Event, Ref, falls_under
from reasoning.concepts import opposites
from reasoning.knowledge import Knowledge, Record
from reasoning.logic import (
    ANY_WORD,
    All,
    Formula,
    Lit,
    Neg,
    Premise,
    Some,
    Support,
    Term,
    axiom,
    default,
    implies,
    is_variable,
    lit,
)
from reasoning.timeline import NOW, Key, Timeline
from understanding.data import classes, words
from understanding.verbs import Conceptual, conceptual_structure

PLACE, HOLDER = "place", "holder"
MOST_NESTING = 4
BEING = (Conceptual("BE", "place", "theme", "", "place"),)

Value = tuple[str, str]  # a role and a place; "holder" and who; or "is" and an adjective


@dataclass(frozen=True, slots=True)
class Change:
    """From `key` on, the thing has one of these values; or, if not `holds`, has not this one."""

    key: Key
    thing: Ref
    values: tuple[Value, ...]
    holds: bool
    record: Record
    moves: bool = False

    def __lt__(self, other: Change) -> bool:
        return self.key < other.key


def state(thing: Term, value: Value, when: str) -> Lit:
    role, other = value
    if role == "is":
        return lit("adjective", other, {"theme": thing, "when": when})
    if role == HOLDER:
        return lit("verb", "have", {"agent": other, "theme": thing, "when": when})
    return lit("verb", "be", {"theme": thing, role: other, "when": when})


def dimension(adjective: str) -> str:
    """One name for an adjective and all that it excludes."""
    rivals = opposites(adjective)
    return min((adjective, *rivals, *(opposites(rivals[0]) if rivals else ())))


class History:
    def __init__(self, knowledge: Knowledge, timeline: Timeline) -> None:
        self._knowledge, self._timeline = knowledge, timeline
        self._changes: dict[tuple[Ref, str], list[Change]] = {}
        self._related: dict[tuple[Ref, str], dict[Ref, None]] = {}

    def changes(self, thing: Ref, aspect: str) -> Sequence[Change]:
        return self._changes.get((thing, aspect), ())

    def tracks(self) -> Iterator[tuple[Ref, Sequence[Change]]]:
        """Each thing with its changes of one kind, in order."""
        return ((thing, changes) for (thing, _), changes in self._changes.items())

    def has_changed(self, thing: Ref, aspect: str) -> bool:
        """Whether a plain statement about the thing could be out of date."""
        own = [
            *self.changes(thing, aspect),
            *(self.changes(thing, HOLDER) if aspect == PLACE else ()),
        ]
        sentences = {change.record.sentence for change in own}
        narrated = any(self._knowledge.tenses[sentence] == "past" for sentence in sentences)
        denied_only = (
            aspect != PLACE and not narrated and len({change.values for change in own}) == 1
        )
        return (len(sentences) > 1 and not denied_only) or any(change.moves for change in own)

    def things(self, other: Ref, aspect: str) -> list[Ref]:
        """What has ever been in a place, or with a holder."""
        return list(self._related.get((other, aspect), ()))

    # ---- Learning

    def learn(self, records: Sequence[Record]) -> None:
        alternatives: dict[Ref, list[tuple[Record, Value]]] = {}
        for record in records:
            event = record.event
            if (
                record.frame
                or record.mode not in ("", "not", "or")
                or event.ref not in self._timeline.moments
            ):
                continue
            if record.mode == "or":
                value = self._place(event, "place") if event.word == "be" else None
                if value:
                    alternatives.setdefault(event.filler("theme"), []).append((record, value))
            elif event.kind == "adjective" and len(event.links) == 1 + bool(
                event.link("time") or event.link("reason")
            ):
                self._note(
                    record,
                    event.filler("theme"),
                    dimension(event.word),
                    ("is", event.word),
                    not record.mode,
                )
            elif event.kind == "verb":
                self._learn_verb(record)
        for thing, options in alternatives.items():
            values = tuple(value for _, value in options)
            self._add(
                Change(
                    self._timeline.key(options[0][0].event.ref), thing, values, True, options[0][0]
                ),
                PLACE,
            )

    def _learn_verb(self, record: Record) -> None:
        event = record.event
        structure = BEING if event.word == "be" else conceptual_structure(event.mark("CLASS"))
        if event.word == "carry" and not event.link("place.goal"):
            structure = (Conceptual("BE", "possession", "theme", "", "agent"),)
        if event.word == "bear" and event.mark("PASSIVE"):
            self._note(
                record, event.filler("theme"), dimension("alive"), ("is", "alive"), True, True
            )
            return
        for part in structure:
            going = part.function == "GO"
            if (going and (record.mode or event.mark("PROG"))) or not (
                theme := event.filler(part.theme)
            ):
                if (
                    going
                    and part.field == "place"
                    and not record.mode
                    and (theme := event.filler(part.theme))
                ):
                    self._note(record, theme, PLACE, ("place.at", ""), False, True)
                continue
            if part.field == "place":
                self._learn_place(record, part, theme)
            elif part.field == "possession":
                self._learn_possession(record, part, theme)
            elif part.goal == "result" and (result := classes("verbs", "results").get(event.word)):
                self._note(record, theme, dimension(result), ("is", result), True, True)
                for before in opposites(result)[:1]:
                    self._note(
                        record, theme, dimension(result), ("is", before), True, True, shift=-0.2
                    )
        if not record.mode and not any(part.field == "place" for part in structure):
            self._learn_setting(record)

    def _learn_setting(self, record: Record) -> None:
        """Whom a phrase of place describes, with a verb that is not about place."""
        event = record.event
        subject = event.filler("agent") or event.filler("experiencer")
        thing = event.filler("theme") or event.filler("stimulus") or event.filler("patient")
        value = self._place(event, "place")
        if value and value[0] in ("place.in", "place.at") and event.mark("ASPECT") != "state":
            if "place" in self._knowledge.cast[value[1]].features and not event.link("place.goal"):
                located = (
                    thing if event.word in words("verbs", "lists", "object_locating") else subject
                )
                self._note(record, located, PLACE, value, True, shift=-0.1)
        if event.word in words("verbs", "lists", "subject_source") and event.filler("source"):
            self._note(record, subject, PLACE, ("place.any", event.filler("source")), True)

    def _place(self, event: Event, role: str) -> Value | None:
        for link in event.links:
            fits = falls_under(link.role, role) and link.role in words(
                "axioms", "lists", "locating"
            )
            if fits and (entity := self._knowledge.cast.get(link.filler)):
                if link.role != "place.goal":
                    return link.role, link.filler
                if "feeling" not in entity.features:
                    return (
                        "place.near"
                        if "animate" in entity.features and not entity.name
                        else "place.any",
                        link.filler,
                    )
        return None

    def _learn_place(self, record: Record, part: Conceptual, theme: Ref) -> None:
        event = record.event
        going = part.function == "GO"
        goal = self._place(event, part.goal) or (
            self._place(event, "place") if going and event.mark("CLASS") != "carrying" else None
        )
        source = event.filler(part.source) if part.source else ""
        if source:
            self._note(record, theme, PLACE, ("place.any", source), True, True, shift=-0.2)
            self._note(record, theme, PLACE, ("place.any", source), False, True, shift=-0.1)
        if goal:
            self._note(record, theme, PLACE, goal, not record.mode, going, shift=0.01)
        elif (
            going
            and event.mark("CLASS") in ("going", "leaving")
            and not source
            and not event.link("content")
        ):
            self._note(record, theme, PLACE, ("place.at", ""), False, True)

    def _learn_possession(self, record: Record, part: Conceptual, theme: Ref) -> None:
        event, going = record.event, part.function == "GO"
        thing = self._knowledge.cast.get(theme)
        if (
            thing is None
            or not thing.features & {"concrete", "unknown", "money"}
            or (going and "human" in thing.features)
        ):
            return
        giver, taker = (
            event.filler(part.source) if part.source else "",
            event.filler(part.goal) if part.goal else "",
        )
        if giver and "animate" in self._knowledge.cast[giver].features:
            self._note(record, theme, HOLDER, (HOLDER, giver), True, True, shift=-0.2)
            self._note(record, theme, HOLDER, (HOLDER, giver), False, True, shift=-0.1)
        if taker:
            self._note(
                record,
                theme,
                HOLDER,
                (HOLDER, taker),
                not record.mode,
                going or event.word in ("hold", "carry"),
            )

    def _note(
        self,
        record: Record,
        thing: Ref,
        aspect: str,
        value: Value,
        holds: bool,
        moves: bool = False,
        shift: float = 0.0,
    ) -> None:
        anchor, tick = self._timeline.key(record.event.ref)
        if thing:
            self._add(Change((anchor, tick + shift), thing, (value,), holds, record, moves), aspect)

    def _add(self, change: Change, aspect: str) -> None:
        for thing in (change.thing, *self._knowledge.members.get(change.thing, ())):
            insort(self._changes.setdefault((thing, aspect), []), change)
            for _, other in change.values:
                for one in (other, *self._knowledge.members.get(other, ())):
                    self._related.setdefault((one, aspect), {})[thing] = None

    # ---- The theory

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
            aspects = [dimension(pattern.word)] if pattern.word != ANY_WORD else []
            for aspect in aspects if not is_variable(thing) else ():
                yield from self._quality(pattern, thing, aspect, when)
            return
        holder = pattern.arg("agent")
        role, other = (
            (HOLDER, holder)
            if holder
            else next(a for a in pattern.args if a[0].startswith("place"))
        )
        aspect = HOLDER if holder else PLACE
        things = [thing] if not is_variable(thing) else self.things(other, aspect)[-40:]
        if is_variable(thing) and aspect == PLACE:
            things += [held for one in things for held in self.things(one, HOLDER)]
        for one in things:
            premises: list[Premise] = []
            values = self._situation(one, aspect, when, premises, 0)
            yield from premises
            if not is_variable(other):
                yield from self._exclusions(
                    pattern.bound({thing: one}), one, (role, other), values, when
                )

    def _last(self, thing: Ref, aspect: str, key: Key) -> list[Change]:
        """The last change before a time that gives a value, then the denials that follow it."""
        changes = self.changes(thing, aspect)
        at = bisect_left(changes, key, key=lambda change: change.key)
        found: list[Change] = []
        while at and not (found and found[0].holds) and len(found) < 8:
            at -= 1
            found.insert(0, changes[at])
        return found

    def _persisting(self, change: Change, thing: Ref, when: str, unchanged: str) -> Premise:
        def formula(time: str) -> Formula:
            options = tuple(state(thing, value, time) for value in change.values)
            return Some(options) if change.holds else Neg(options[0])

        event = change.record.event
        current = when == "now" and event.mark("TENSE") == "pres" and not change.moves
        own = when.endswith(f" {event.ref}")
        lasting = (
            ()
            if own
            or (
                current
                and change is self.changes(thing, _aspect(change))[-1]
                and not self._told_since(change)
            )
            else (default(unchanged, 1),)
        )
        return Premise(formula(when), (*change.record.supports, *lasting))

    def _told_since(self, change: Change) -> bool:
        return next(reversed(self._knowledge.by_sentence)) > change.record.sentence

    def _situation(
        self, thing: Ref, aspect: str, when: str, premises: list[Premise], depth: int
    ) -> list[Value]:
        """Add the premises that say where a thing is, or who has it. Returns the possible values."""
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
        verb = "moved" if aspect == PLACE else "changed hands"
        for change in last:
            if values if change.holds else change.values[0][1]:
                unchanged = f"{{{thing}}} has not {verb} since sentence {change.record.sentence}"
                premises.append(self._persisting(change, thing, when, unchanged))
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
                        (axiom("a thing is wherever its container is"),),
                    )
                )
                values.append(nested)
        return values

    def _with_holder(
        self, thing: Ref, change: Change, when: str, premises: list[Premise], depth: int
    ) -> list[Value]:
        """A held thing is where its holder is, and a dropped one where its holder then was."""
        holder, event = change.values[0][1], change.record.event
        time = when if change.holds else f"after {event.ref}"
        values = self._situation(holder, PLACE, time, premises, depth + 1)
        text = (
            f"{{{holder}}} still has {{{thing}}}"
            if change.holds
            else f"{{{thing}}} has not moved since sentence {change.record.sentence}"
        )
        supports: tuple[Support, ...] = (*change.record.supports, default(text, 1))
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
                reason = default(f"only one of them has {{{thing}}}", 1)
            elif self._apart(value[1], wanted[1]) and value[0] != "place.within":
                reason = default(f"{{{value[1]}}} and {{{wanted[1]}}} are different places", 1)
            else:
                continue
            yield Premise(Neg(All((state(thing, value, when), asked))), (reason,))

    def _apart(self, one: Ref, other: Ref) -> bool:
        cast, concepts = self._knowledge.cast, self._knowledge.concepts
        first, second = cast.get(one), cast.get(other)
        if first is None or second is None:
            return first is not None and not first.name
        if bool(first.name) != bool(second.name) or any(
            v[1] == one for c in self.changes(other, PLACE) for v in c.values
        ):
            return False
        if "place" in second.features and not first.features & {"place", "unknown"}:
            return False
        pairs = [(a, b) for a in first.nouns for b in second.nouns]
        return not any(
            concepts.is_part_of(a, b)
            or concepts.is_part_of(b, a)
            or b in words("axioms", "lists", "regions")
            for a, b in pairs
            if a != b
        )

    def _quality(self, asked: Lit, thing: Ref, aspect: str, when: str) -> Iterator[Premise]:
        last = self._last(thing, aspect, self.moment(when))
        for change in last[-1:]:
            unchanged = f"{{{thing}}} has not changed since sentence {change.record.sentence}"
            yield self._persisting(change, thing, when, unchanged)
            word = change.values[0][1]
            if change.holds and asked.word in opposites(word):
                exclusion = Neg(All((state(thing, change.values[0], when), asked)))
                yield Premise(exclusion, (axiom(f'"{word}" excludes "{asked.word}"'),))


def _aspect(change: Change) -> str:
    role, word = change.values[0]
    return dimension(word) if role == "is" else HOLDER if role == HOLDER else PLACE
