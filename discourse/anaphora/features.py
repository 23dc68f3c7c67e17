"""The features of an entity as the referent of some words, whether a pronoun or a description.

They are of the whole entity: what it is, all its recent mentions, and its standing as a topic and
in the conversation. `ranking.py` weighs them, beside the encoder's vectors.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from discourse.anaphora import conversation, speakers
from discourse.anaphora.descriptions import unbuilt_names
from discourse.anaphora.entity_types import vector_of
from discourse.anaphora.ranking import Features, Row, band
from discourse.context import Context, Scene, Slot
from discourse.drs import Ref
from discourse.drs.entities import GENDERS, Entity, Mention
from understanding.fstructure import FStructure, is_plural
from understanding.lexicon.nouns import name_hint

FUNCTIONS = ("SUBJ", "OBJ", "POSS", "VOCATIVE", "APPOSITION")
KINDS = ("place", "time", "group", "animal", "human", "animate", "body", "concrete")
# Someone who is spelt out no more often is known only as somebody's: "her aunt".
FEW = 2
LAST_MENTIONS = 40
# How many sentences ahead are searched for a name.
NEXT_SENTENCES = 3
LEAST_CHANCE = 0.02


def _function(name: str) -> str:
    return name if name in FUNCTIONS else "OBL"


class Anaphor:
    """Some words where they stand, and the `entities` that they may mean."""

    def __init__(
        self,
        phrase: FStructure,
        slot: Slot,
        context: Context,
        scene: Scene,
        entities: Sequence[Entity],
    ) -> None:
        self.phrase, self._context, self.scene = phrase, context, scene
        self.number = "plural" if is_plural(phrase) else "single"
        kinds = {phrase["GEND"], *scene.lexicon.features(phrase)}
        self.gender = next((gender for gender in GENDERS if gender in kinds), phrase["GEND"])
        # A pronoun that the parser could not place still shows its case.
        self.function = "SUBJ" if phrase["CASE"] == "nom" else _function(slot.function)
        self.voice = "speech" if scene.is_spoken(phrase) else "narration"
        quote, shown = scene.cue.quote, scene.cue.tag or scene.cue.actor
        quote = quote if shown and shown.head == phrase.head else None
        self._parts = conversation.parts(quote, scene) if quote else {}
        self.setting = scene.link if quote else ""
        self._speakers = speakers.chances(quote, scene) if quote else {}
        self._unbuilt: dict[Ref, list[int]] = {}
        for name, bearer in unbuilt_names(scene):
            self._unbuilt.setdefault(bearer.ref, []).append(name.start)
        earlier = scene.cast.mentions[-LAST_MENTIONS:]
        self._before = sorted(
            (m for m in earlier if m.origin.start < phrase.start), key=lambda m: -m.origin.start
        )
        self._marked, self._vector = self._marks(entities), vector_of(phrase, scene)
        self._shared = [f"{self.number} {self.function} in {self.voice}", f"tag {self.setting}"]
        self._shared += [f"{self.number} among {band(len(entities), 1, 2, 4)}"]

    def row(self, said: Sequence[str], values: Features, entity: Entity | None = None) -> Row:
        """What a scorer is shown: these features of the caller's, and all that the entity has."""
        said, vectors = [*said, *self._shared], [self._vector, b"", b""]
        if entity is not None:
            said += [*self._nature(entity), *self._history(entity), *self._standing(entity)]
            for mark in self._marked.get(entity.ref, ()):
                said += [f"{self.number}: {mark}", f"{mark}, for {self.function}"]
            values = values | self._measures(entity)
            before = [m for m in entity.trail if m.origin.start < self.phrase.start]
            vectors[1] = before[-1].vector if before else b""
            vectors[2] = entity.spelt_out.vector if entity.spelt_out else b""
        return Row(values | dict.fromkeys(said, 1.0), vectors)

    def _measures(self, entity: Entity) -> Features:
        number, at = self.number, self.phrase.start
        near = [m for m in self._before if self.scene.cast.current(m.ref) == entity.ref]
        found = {
            f"{number}: spelt out": math.log1p(min(entity.times_spelt_out, 20)),
            f"{number}: mentions": math.log1p(min(entity.mentions, 40)),
            f"{number}: lately": math.log1p(len(near)),
            f"{number}: lately as subject": math.log1p(sum(m.function == "SUBJ" for m in near)),
            f"{number}: person": entity.chance_of("person", float("animate" in entity.features)),
        }
        if near:
            found["nearness"] = 3 - math.log(10 + at - near[0].origin.start) / 2
        if self._speakers:
            chance = self._speakers.get(entity.ref, 0)
            found |= {"speaker": chance, "unlikely speaker": -math.log(chance + LEAST_CHANCE) / 2}
        for part, chance in self._parts.get(entity.ref, {}).items():
            found |= {f"tag: {part}": chance, f"tag: {part}, {self.setting}": chance}
        return found

    def _marks(self, entities: Sequence[Entity]) -> dict[Ref, list[str]]:
        """Which of the candidates is the nearest, the nearest subject, and so on."""
        refs, current, now = (
            {e.ref for e in entities},
            self.scene.cast.current,
            self.scene.sentence,
        )
        near = [m for m in self._before if current(m.ref) in refs]
        spoken, gender = self.voice == "speech", self.gender
        opening = [m for m in reversed(near) if m.function == "SUBJ"]
        tests = {
            "nearest": near,
            "nearest subject": [m for m in near if m.function == "SUBJ"],
            "nearest in this voice": [m for m in near if m.spoken == spoken],
            "nearest name": [m for m in near if m.form == "name"],
            "nearest phrase": [m for m in near if m.form != "pronoun"],
            "nearest full subject": [m for m in near if m.form != "pronoun" and m in opening],
            "last pronoun": [m for m in near if m.form == "pronoun" and m.gender == gender],
            "first subject here": [m for m in opening if m.origin.sentence == now],
            "first subject before": [m for m in opening if m.origin.sentence == now - 1],
        }
        marks: dict[Ref, list[str]] = {}
        for mark, found in tests.items():
            for mention in found[:1]:
                own = marks.setdefault(current(mention.ref), [])
                own.append(mark)
                if mark in ("nearest", "last pronoun") and mention.origin.sentence == now:
                    own.append(f"{mark} here")
        last = {current(m.ref): m.origin.start for m in reversed(near)}
        for entity in entities:
            if (owner := current(entity.owner)) in refs and entity.times_spelt_out <= FEW:
                since = last.get(owner, 0) > last.get(entity.ref, 0)
                marks.setdefault(entity.ref, []).append(f"a rival's, who came since {since}")
                marks.setdefault(owner, []).append(f"has a rival, and came since {since}")
        sexed = [entity for entity in entities if entity.gender and entity.gender == gender]
        for entity in sorted(sexed, key=lambda entity: -entity.times_spelt_out)[:1]:
            marks.setdefault(entity.ref, []).append("leading" if sexed[1:] else "alone in gender")
        return marks

    def _nature(self, entity: Entity) -> Iterator[str]:
        """What it is, and what is known of its gender."""
        number, gender = self.number, self.gender
        form = "name" if entity.name else "noun" if entity.descriptions else "bare"
        kind = next((kind for kind in KINDS if kind in entity.features), "other")
        yield f"{number}: {form}"
        yield f"{number}: {form} of {kind}"
        yield f"{number}: box {entity.box.kind}"
        yield f"{number}: mentioned {band(entity.times_spelt_out, 1, 2, 4)}"
        if all(mention.function == "VOCATIVE" for mention in entity.trail):
            yield "only called"
        if entity.light:
            yield f"{number}: light"
        if number == "plural":
            yield f"plural: number {entity.number}, members {bool(entity.members)}"
            yield f"plural: {kind}, for {self.function}"
        elif entity.known_gender:
            yield f"gender known, {form}"
        elif entity.gender:
            lead = band(entity.pronouns.get(entity.gender, 0), 1, 2)
            yield f"gender {'same' if entity.gender == gender else 'other'} {lead}, {form}"
        else:
            hint = name_hint(self.scene.language, entity.name)
            yield f"gender open, {form}, {gender}"
            yield f"gender open after {band(entity.mentions, 1, 3)}, {form}"
            yield f"gender hint {hint and hint == gender}"
        if not entity.name and entity.descriptions and entity.mentions <= 2:
            how = "owned" if entity.owner else f"definite {entity.descriptions[0].definite}"
            yield f"{number}: new, {how}"

    def _history(self, entity: Entity) -> Iterator[str]:
        """Where and how it was last mentioned."""
        at, now, number = self.phrase.start, self.scene.sentence, self.number
        before = [mention for mention in entity.trail if mention.origin.start < at]
        for start in self._unbuilt.get(entity.ref, ())[:1]:
            side = "earlier" if start < at else f"later, within {band(start - at, 60)}"
            yield f"named {side} in the sentence"
        if any(m.origin.start > at and m.form != "pronoun" for m in entity.trail):
            yield f"spelt out later, before too {bool(before)}"
        if not before:
            yield "only later" if entity.trail else "being described"
            return
        last = max(before, key=lambda mention: mention.origin.start)
        gap, function = now - last.origin.sentence, _function(last.function)
        reach = band(gap, 0, 1)
        yield f"{number}: sentences {band(gap, 0, 1, 2, 4, 8, 16)}"
        yield f"characters {band(at - last.core.end, 8, 20, 45, 100, 250)}, for {self.function}"
        yield f"{function} within {reach}"
        yield f"{function} within {reach}, for {self.function}"
        yield f"{last.form} as {function}"
        yield f"{last.form} within {reach}, for {self.function}"
        yield f"{'spoken' if last.spoken else 'narrated'} within {reach}, in {self.voice}"
        yield f"recent {band(sum(now - m.origin.sentence <= 2 for m in before), 0, 1, 2, 4)}"
        yield f"as subject {band(sum(m.function == 'SUBJ' for m in before), 0, 1, 3)}"
        if last.form == "pronoun":
            yield f"{number}: last pronoun {band(entity.surety * 100, 50, 75, 90)}% sure"
        else:
            yield f"{number}: last a {last.form} in role {last.role}"
        if all(mention.spoken for mention in before):
            yield f"only spoken of, in {self.voice}"
        if spelt := entity.spelt_out:
            since = (m for m in self._before if m.origin.start > spelt.origin.start)
            if not any(m.gender == self.gender and m.form == "pronoun" for m in since):
                yield f"{number}: fresh {spelt.form} as {function} within {reach}"
            yield from self._spelt_out(spelt)

    def _spelt_out(self, mention: Mention) -> Iterator[str]:
        at, gap = self.phrase.start, self.scene.sentence - mention.origin.sentence
        yield f"{mention.form} {band(gap, 0, 1, 3, 8, 20)} back"
        yield f"spelt out as {_function(mention.function)} within {band(gap, 0, 1)}"
        if mention.function == "SUBJ" and mention.origin.start < at:
            yield f"{mention.form} as subject {band(gap, 0, 1, 3, 8)} back, for {self.function}"
        if mention.origin.start < at < mention.origin.end:
            yield f"inside its phrase, for {self.function}"

    def _standing(self, entity: Entity) -> Iterator[str]:
        """Its place in this clause, among the topics and in the conversation."""
        context, topics, current = self._context, self.scene.topics, self.scene.cast.current
        places = {
            f"own subject, for {self.function}": context.subject,
            f"head of the clause, for {self.function}": context.relative,
            "addressee": context.addressee,
            f"main topic after {topics.move}": topics.main,
            "expected topic": topics.expected,
            "secondary topic": topics.secondary,
        }
        yield from (place for place, ref in places.items() if current(ref) == entity.ref)
        if self.function == "POSS" and entity.ref in context.mates[1:]:
            yield "own object"
        cues, words = self.scene.cues, set(entity.name.split())
        for back, cue in enumerate(reversed(cues[max(0, self.scene.at - 1) : self.scene.at + 1])):
            if cue.actor and any(m.core.start == cue.actor.start for m in entity.trail):
                yield f"first subject {back} back, for {self.function}"
        ahead = cues[self.scene.at + 1 : self.scene.at + 1 + NEXT_SENTENCES] if words else ()
        for on, cue in enumerate(ahead):
            if any(not words.isdisjoint(name.split()) for name in cue.narrated):
                acts = cue.actor is not None and not words.isdisjoint(cue.actor.pred.split())
                yield f"named {on} on, acting {acts}, in {self.voice}, tag {bool(self.setting)}"
                break
        turns = self.scene.cast.floor.turns
        if turns and not self.setting and self.scene.sentence - turns[-1].origin.sentence <= 1:
            if current(turns[-1].speaker) == entity.ref:
                yield f"just spoke, in {self.voice}"
            elif current(turns[-1].hearer) == entity.ref:
                yield f"just heard, in {self.voice}"
