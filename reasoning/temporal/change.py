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
from reasoning.kb.taxonomy import opposites
from reasoning.logic.aktionsart import sharing
from reasoning.logic.formulas import JOINTLY
from reasoning.temporal.timeline import Key, Timeline
from understanding.concepts import BE
from understanding.languages.language import Language
from understanding.lexicon.verbs import Conceptual, conceptual_structure

PLACE, HOLDER = "place", "holder"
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


def dimension(language: Language, adjective: str) -> str:
    """One name for an adjective and all that it excludes."""
    rivals = opposites(language, adjective)
    return min((adjective, *rivals, *(opposites(language, rivals[0]) if rivals else ())))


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
                aspect = dimension(self._language, alive)
                self._note(record, event.filler("theme"), aspect, ("is", alive), True, True)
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
            elif part.goal == "result" and (
                result := self._language.classes("verbs", "results").get(event.word)
            ):
                self._note(
                    record, theme, dimension(self._language, result), ("is", result), True, True
                )
                for before in opposites(self._language, result)[:1]:
                    self._note(
                        record,
                        theme,
                        dimension(self._language, result),
                        ("is", before),
                        True,
                        True,
                        shift=-0.2,
                    )
        if not record.mode and not any(part.field == "place" for part in structure):
            self._learn_setting(record)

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
    ) -> None:
        anchor, tick = self._timeline.key(record.event.ref)
        if thing:
            self._add(Change((anchor, tick + shift), thing, (value,), holds, record, moves), aspect)

    def _add(self, change: Change, aspect: str) -> None:
        joint = sharing(self._language, change.record.event, self._knowledge.cast) == JOINTLY
        members = () if joint else self._knowledge.members.get(change.thing, ())
        for thing in (change.thing, *members):
            insort(self._changes.setdefault((thing, aspect), []), change)
            for _, other in change.values:
                for one in (other, *self._knowledge.members.get(other, ())):
                    self._related.setdefault((one, aspect), {})[thing] = None
