"""Change over time: where things are, who has them, and what state they are in.

A verb's conceptual structure says what changes. After GO the theme is at the goal, and before it at
the source; STAY and BE hold throughout.
"""

from __future__ import annotations

from bisect import insort
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from discourse.drs import Event, Ref, falls_under
from reasoning.kb.knowledge import Knowledge, Record
from reasoning.logic.aktionsart import is_experience, is_stative_passive, sharing
from reasoning.logic.formulas import JOINTLY
from reasoning.logic.supports import Support, default
from reasoning.temporal.results import dimension, ended_by, prior_state, result_of
from reasoning.temporal.timeline import Key, Timeline
from understanding.concepts import BE
from understanding.lexicon.verbs import Conceptual, conceptual_structure

PLACE, HOLDER = "place", "holder"
BEING = (Conceptual("BE", "place", "theme", "", "place"),)
# How far ahead of an event, in the order of the story, what it needs is noted.
BEFORE = -0.2

Value = tuple[str, str]  # a role and a place; "holder" and who; or "is" and an adjective


@dataclass(frozen=True, slots=True)
class Change:
    """From `key` on, the thing has one of these values; or, if not `holds`, has not this one.

    `grants` are the defaults that it needs beyond the event's own."""

    key: Key
    thing: Ref
    values: tuple[Value, ...]
    holds: bool
    record: Record
    moves: bool = False
    grants: tuple[Support, ...] = ()

    @property
    def supports(self) -> tuple[Support, ...]:
        return self.record.supports + self.grants

    def __lt__(self, other: Change) -> bool:
        return self.key < other.key


class History:
    """The changes that the story tells of each thing, in the order of their times."""

    def __init__(self, knowledge: Knowledge, timeline: Timeline) -> None:
        self._language = knowledge.language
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
        """What has ever been in a place, or with a holder; with no `other`, in a kind of state."""
        return list(self._related.get((other, aspect), ()))

    # ---- Learning

    def learn(self, records: Sequence[Record]) -> None:
        alternatives: dict[Ref, list[tuple[Record, Value]]] = {}
        # What a thing turns into holds from the turning on, and has no time of its own.
        outcomes = {r.event.filler("attribute") for r in records if self._is_becoming(r.event)}
        for record in records:
            event = record.event
            if event.ref in outcomes and len(event.links) == 1:
                self._learn_colour(record)
                continue
            if (
                record.frame
                or record.mode not in ("", "not", "or")
                or event.ref not in self._timeline.moments
                or is_experience(event)
            ):
                continue
            if record.mode == "or":
                value = self._place(event, "place") if event.word == BE else None
                if value:
                    alternatives.setdefault(event.filler("theme"), []).append((record, value))
            elif event.kind == "adjective" and sum(
                k.role != "degree" or record.is_denied for k in event.links
            ) == 1 + bool(event.link("time") or event.link("reason")):
                self._note(
                    record,
                    event.filler("theme"),
                    dimension(self._language, event.word),
                    ("is", event.word),
                    not record.mode,
                )
                self._learn_colour(record)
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

    def _is_becoming(self, event: Event) -> bool:
        structure = conceptual_structure(self._language, event.mark("CLASS"))
        return any((part.function, part.goal) == ("GO", "attribute") for part in structure)

    def _learn_colour(self, record: Record) -> None:
        """What is painted blue, or is blue now, has lost the colour that it had."""
        event, colours = record.event, self._language.words("nouns", "adjectives", "color")
        changed = event.mark("RESULT") or event.mark("ORDER") == "now"
        if record.mode or not changed or event.word not in colours:
            return
        thing = event.filler("theme")
        for known, _ in self._knowledge.facts.about("adjective", thing):
            earlier = self._knowledge.records.get(known.arg("event"))
            new = earlier and earlier.event.mark("RESULT") and earlier.sentence == record.sentence
            if known.word in colours and known.word != event.word and not new:
                self._note(
                    record,
                    thing,
                    dimension(self._language, known.word),
                    ("is", known.word),
                    False,
                    True,
                )

    def _learn_verb(self, record: Record) -> None:
        event = record.event
        structure = (
            BEING if event.word == BE else conceptual_structure(self._language, event.mark("CLASS"))
        )
        if event.word in self._language.words("axioms", "lists", "bearing") and not event.link(
            "place.goal"
        ):
            structure = (Conceptual("BE", "possession", "theme", "", "agent"),)
        if event.word in self._language.words("axioms", "lists", "birth") and event.mark("PASSIVE"):
            for alive in self._language.words("words", "concepts", "living"):
                self._quality(record, event.filler("theme"), alive, True)
            return
        for part in structure:
            going = part.function == "GO"
            if (going and (record.mode or event.mark("PROG") or event.mark("UNFINISHED"))) or not (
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
            elif part.goal == "attribute":
                self._learn_becoming(record, part, theme)
            elif part.source == "existence":
                self._learn_end(record, theme)
        if not (record.mode or event.mark("PROG") or event.mark("UNFINISHED")):
            self._learn_result(record, any(part.goal == "result" for part in structure))
        if not record.mode and not any(part.field == "place" for part in structure):
            self._learn_setting(record)

    def _quality(
        self,
        record: Record,
        thing: Ref,
        adjective: str,
        holds: bool,
        shift: float = 0.0,
        grants: tuple[Support, ...] = (),
    ) -> None:
        aspect = dimension(self._language, adjective)
        self._note(record, thing, aspect, ("is", adjective), holds, True, shift, grants)

    def _learn_result(self, record: Record, entailed: bool) -> None:
        """What is opened is then open, and was closed. If the verb's class does not entail a
        result, as that of "wash" does not, there is one only by default."""
        event, language = record.event, self._language
        things = [event.filler("patient") or event.filler("theme")]
        if event.word in language.words("change", "lists", "mutual"):
            things += [event.filler("agent"), event.filler("place.goal")]
        for thing in filter(None, things):
            for ended in ended_by(language, event.word):
                if self.changes(thing, dimension(language, ended)):
                    self._quality(record, thing, ended, False)
            if result := result_of(language, event.word):
                usual = () if entailed else (default("result-follows", event.word, result),)
                self._quality(
                    record, thing, result, True, grants=usual * (not event.mark("PASSIVE"))
                )
                if not is_stative_passive(event):
                    self._learn_prior(record, thing, result, entailed)

    def _learn_prior(self, record: Record, thing: Ref, result: str, entailed: bool) -> None:
        before, certain = prior_state(self._language, result)
        usual = (default("was-otherwise", record.sentence),)
        if before:
            self._quality(
                record, thing, before, True, BEFORE, () if certain and entailed else usual
            )
        else:
            self._quality(record, thing, result, False, BEFORE, usual)

    def _learn_becoming(self, record: Record, part: Conceptual, thing: Ref) -> None:
        """What turns sour was not sour before."""
        state = self._knowledge.records.get(record.event.filler("attribute"))
        if state is None or state.event.kind != "adjective" or len(state.event.links) > 1:
            return
        if part.function == "GO":
            usual = (default("was-otherwise", record.sentence),)
            self._quality(record, thing, state.event.word, False, BEFORE, usual)
            self._quality(record, thing, state.event.word, True)

    def _learn_end(self, record: Record, thing: Ref) -> None:
        """What is eaten or destroyed is no longer anyone's, or where it was."""
        entity, sparing = self._knowledge.cast.get(thing), ("change", "lists", "sparing")
        if entity is None or entity.number != "sg":
            return
        if record.event.word not in self._language.words(*sparing):
            for aspect in (HOLDER, PLACE):
                for last in (c for c in self.changes(thing, aspect)[-1:] if c.holds):
                    self._note(record, thing, aspect, last.values[0], False, aspect == PLACE)

    def _learn_setting(self, record: Record) -> None:
        """Whom a phrase of place describes, with a verb that is not about place."""
        event = record.event
        subject = event.filler("agent") or event.filler("experiencer")
        thing = event.filler("theme") or event.filler("stimulus") or event.filler("patient")
        value = self._place(event, "place")
        if (
            value
            and value[0] in ("place.in", "place.at")
            and event.mark("ASPECT") != "state"
            and "place" in self._knowledge.cast[value[1]].features
            and not event.link("place.goal")
        ):
            located = (
                thing
                if event.word in self._language.words("verbs", "lists", "object_locating")
                else subject
            )
            self._note(record, located, PLACE, value, True, shift=-0.1)
        goal, moved = event.link("place.goal"), self._knowledge.cast.get(thing)
        if goal and moved and "animate" in moved.features:
            # "Helped him into the cart", "invited him to the inn": he may be there, or not.
            self._note(record, thing, PLACE, ("place.at", ""), False, True)
        if event.word in self._language.words("verbs", "lists", "subject_source") and event.filler(
            "source"
        ):
            self._note(record, subject, PLACE, ("place.any", event.filler("source")), True)

    def _place(self, event: Event, role: str) -> Value | None:
        for link in event.links:
            fits = falls_under(link.role, role) and link.role in self._language.words(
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
            self._note(record, theme, PLACE, ("place.any", source), True, True, shift=BEFORE)
            self._note(record, theme, PLACE, ("place.any", source), False, True, shift=-0.1)
        last = next((c.values[0] for c in self.changes(theme, PLACE)[-1:] if c.holds), None)
        if going and not source:
            self._learn_start(record, theme, last, goal)
        if goal:
            self._note(record, theme, PLACE, goal, not record.mode, going, shift=0.01)
        elif (
            going
            and event.mark("CLASS") in ("going", "leaving")
            and not source
            and not event.link("content")
        ):
            self._note(record, theme, PLACE, ("place.at", ""), False, True)

    def _learn_start(
        self, record: Record, thing: Ref, last: Value | None, goal: Value | None
    ) -> None:
        """Whoever arrives was not there, and whoever just leaves is no longer where they were."""
        verb_class, words = record.event.mark("CLASS"), self._language.words
        if goal and not last and verb_class in words("change", "lists", "arriving_classes"):
            usual = (default("was-otherwise", record.sentence),)
            self._note(record, thing, PLACE, goal, False, False, BEFORE, usual)
        elif last and not goal and verb_class in words("change", "lists", "leaving_classes"):
            self._note(
                record, thing, PLACE, last, False, True, -0.1, (default("left-there", thing),)
            )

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
            self._note(record, theme, HOLDER, (HOLDER, giver), True, True, shift=BEFORE)
            self._note(record, theme, HOLDER, (HOLDER, giver), False, True, shift=-0.1)
        elif going and taker and not self.changes(theme, HOLDER):
            usual = (default("was-otherwise", record.sentence),)
            self._note(record, theme, HOLDER, (HOLDER, taker), False, False, BEFORE, usual)
        if taker:
            self._note(
                record,
                theme,
                HOLDER,
                (HOLDER, taker),
                not record.mode,
                going or event.word in self._language.words("axioms", "lists", "grasping"),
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
        grants: tuple[Support, ...] = (),
    ) -> None:
        anchor, tick = self._timeline.key(record.event.ref)
        if thing:
            key = (anchor, tick + shift)
            self._add(Change(key, thing, (value,), holds, record, moves, grants), aspect)

    def _add(self, change: Change, aspect: str) -> None:
        joint = sharing(self._language, change.record.event, self._knowledge.cast) == JOINTLY
        members = () if joint else self._knowledge.members.get(change.thing, ())
        for thing in (change.thing, *members):
            insort(self._changes.setdefault((thing, aspect), []), change)
            if aspect not in (PLACE, HOLDER):
                self._related.setdefault(("", aspect), {})[thing] = None
            for _, other in change.values:
                for one in (other, *self._knowledge.members.get(other, ())):
                    self._related.setdefault((one, aspect), {})[thing] = None
