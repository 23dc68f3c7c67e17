"""What speaks for or against each entity as the referent of "he", "she" or "they".

The merits are of the whole entity: what it is, how sure its gender is, all its recent mentions,
and its standing as a topic and in the conversation. `ranking.py` weighs them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from discourse.anaphora import conversation
from discourse.anaphora.descriptions import unbuilt_names
from discourse.anaphora.ranking import NO_ONE, Candidate, Merits, band
from discourse.context import Context, Scene, Slot
from discourse.drs import Ref
from discourse.drs.entities import Belief, Entity, Mention
from understanding.fstructure import FStructure, is_plural
from understanding.lexicon.nouns import name_hint

FUNCTIONS = ("SUBJ", "OBJ", "POSS", "VOCATIVE", "APPOSITION")
KINDS = ("place", "time", "group", "animal", "human", "animate", "body", "concrete")
LAST_MENTIONS = 40
LAST_BELIEFS = 16
# How much an earlier pronoun counts beside the one after it.
FADING = 0.7


def _function(name: str) -> str:
    return name if name in FUNCTIONS else "OBL"


class Anaphor:
    """A pronoun where it stands."""

    def __init__(self, pronoun: FStructure, slot: Slot, context: Context, scene: Scene) -> None:
        self._pronoun, self._context, self._scene = pronoun, context, scene
        self._number = "plural" if is_plural(pronoun) else "single"
        # A pronoun that the parser could not place still shows its case.
        self._function = "SUBJ" if pronoun["CASE"] == "nom" else _function(slot.function)
        self._voice = "speech" if scene.is_spoken(pronoun) else "narration"
        tags = self._function == "SUBJ" and self._voice == "narration"
        quote = (slot.clause and slot.clause.get("QUOTE")) or scene.untagged if tags else None
        self._parts = conversation.parts(quote, scene) if quote else {}
        self._setting = conversation.setting(quote, scene) if quote else ""
        self._unbuilt: dict[Ref, list[int]] = {}
        for name, bearer in unbuilt_names(scene):
            self._unbuilt.setdefault(bearer.ref, []).append(name.start)
        earlier = scene.cast.mentions[-LAST_MENTIONS:]
        self._before = sorted(
            (m for m in earlier if m.origin.start < pronoun.start), key=lambda m: -m.origin.start
        )

    def merits(self, scored: Sequence[tuple[float, Candidate]]) -> dict[Candidate, Merits]:
        """For candidates with their salience, the most salient first; and for none of them."""
        cast = self._scene.cast
        single = [cast[refs[0]] for _, refs in scored if len(refs) == 1]
        marks, believed = self._marks(single), self._believed(single)
        found: dict[Candidate, Merits] = {}
        for at, (score, refs) in enumerate(scored):
            said = [f"{self._number}: salience rank {band(at, 0, 1, 2)}"]
            merits = {f"{self._number}: salience": math.log(score + 0.01)}
            if len(refs) > 1:
                far = max(self._scene.sentence - cast[ref].last_sentence for ref in refs)
                said += [f"gathered {len(refs)}", f"gathered within {band(far, 0, 1)}"]
                said += [f"gathered names {band(sum(bool(cast[r].name) for r in refs), 0, 1)}"]
            else:
                entity = cast[refs[0]]
                said += [*self._nature(entity), *self._history(entity), *self._standing(entity)]
                for mark in marks.get(entity.ref, ()):
                    said += [f"{self._number}: {mark}", f"{mark}, for {self._function}"]
                merits |= believed.get(entity.ref, {})
                merits[f"{self._number}: mentions"] = math.log1p(min(entity.times_spelt_out, 20))
            found[refs] = merits | dict.fromkeys(said, 1.0)
        return found | {(): {f"{self._number}: {NO_ONE}": 1.0}}

    def remember(self, ranked: Sequence[tuple[float, Candidate]]) -> None:
        """Keep the probabilities that the candidates were given, for the pronouns to come."""
        scene, total = self._scene, sum(chance for chance, _ in ranked)
        chances = {refs[0]: chance / total for chance, refs in ranked if len(refs) == 1}
        origin, gender = scene.origin(self._pronoun), self._pronoun["GEND"]
        belief = Belief(origin, gender, self._voice == "speech", self._function == "SUBJ", chances)
        scene.cast.beliefs = [*scene.cast.beliefs[1 - LAST_BELIEFS :], belief]

    def _believed(self, entities: list[Entity]) -> dict[Ref, Merits]:
        """How far the earlier pronouns of this gender and voice point to each candidate."""
        scene, at, spoken = self._scene, self._pronoun.start, self._voice == "speech"
        alike = [
            belief
            for belief in scene.cast.beliefs
            if (belief.gender, belief.spoken) == (self._pronoun["GEND"], spoken)
            and belief.origin.start < at
        ]
        alike.sort(key=lambda belief: -belief.origin.start)
        found: dict[Ref, Merits] = {}
        for back, belief in enumerate(alike):
            names = ["believed lately"]
            if not back:
                since = [
                    e.spelt_out for e in entities if e.spelt_out and e.spelt_out.spoken == spoken
                ]
                since = [m for m in since if belief.origin.start < m.origin.start < at]
                subject = any(mention.function == "SUBJ" for mention in since)
                between = "a subject" if subject else "a phrase" if since else "no one"
                reach = band(scene.sentence - belief.origin.sentence, 0, 1, 3)
                names += [
                    f"{self._number}: believed last",
                    f"believed last, {between} between",
                    f"believed last, within {reach}",
                    f"believed last, as subject {belief.subject}, for {self._function}",
                    f"believed last, in a tag {bool(self._setting)}",
                ]
            for ref, chance in belief.chances.items():
                own = found.setdefault(scene.cast.current(ref), {})
                for name in names:
                    own[name] = own.get(name, 0) + chance * FADING**back
        return found

    def _marks(self, entities: list[Entity]) -> dict[Ref, list[str]]:
        """Which of the candidates is the nearest, the nearest subject, and so on."""
        refs, current, now = (
            {e.ref for e in entities},
            self._scene.cast.current,
            self._scene.sentence,
        )
        near = [m for m in self._before if current(m.ref) in refs]
        spoken, gender = self._voice == "speech", self._pronoun["GEND"]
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
        return marks

    def _nature(self, entity: Entity) -> Iterator[str]:
        """What it is, and what is known of its gender."""
        number, gender = self._number, self._pronoun["GEND"]
        form = "name" if entity.name else "noun" if entity.descriptions else "bare"
        kind = next((kind for kind in KINDS if kind in entity.features), "other")
        yield f"{number}: {form}"
        yield f"{number}: {form} of {kind}"
        yield f"{number}: box {entity.box.kind}"
        yield f"{number}: mentioned {band(entity.times_spelt_out, 1, 2, 4)}"
        if entity.light:
            yield f"{number}: light"
        if number == "plural":
            yield f"plural: number {entity.number}, members {bool(entity.members)}"
            yield f"plural: {kind}, for {self._function}"
        elif entity.known_gender:
            yield f"gender known, {form}"
        elif entity.gender:
            lead = band(entity.pronouns.get(entity.gender, 0), 1, 2)
            yield f"gender {'same' if entity.gender == gender else 'other'} {lead}, {form}"
        else:
            hint = name_hint(self._scene.language, entity.name)
            yield f"gender open, {form}, {gender}"
            yield f"gender open after {band(entity.mentions, 1, 3)}, {form}"
            yield f"gender hint {hint and hint == gender}"
            if entity.name:
                common = "unknown" not in self._scene.lexicon.noun_features(entity.name.lower())
                yield f"gender open, placed {entity.placed}, common {common}"
        if not entity.name and entity.descriptions and entity.mentions <= 2:
            how = "owned" if entity.owner else f"definite {entity.descriptions[0].definite}"
            yield f"{number}: new, {how}"

    def _history(self, entity: Entity) -> Iterator[str]:
        """Where and how it was last mentioned."""
        at, now, number = self._pronoun.start, self._scene.sentence, self._number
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
        yield f"characters {band(at - last.core.end, 8, 20, 45, 100, 250)}, for {self._function}"
        yield f"{function} within {reach}"
        yield f"{function} within {reach}, for {self._function}"
        yield f"{last.form} as {function}"
        yield f"{last.form} within {reach}, for {self._function}"
        yield f"{'spoken' if last.spoken else 'narrated'} within {reach}, in {self._voice}"
        yield f"recent {band(sum(now - m.origin.sentence <= 2 for m in before), 0, 1, 2, 4)}"
        yield f"as subject {band(sum(m.function == 'SUBJ' for m in before), 0, 1, 3)}"
        if last.form == "pronoun":
            yield f"{number}: last pronoun {band(entity.surety * 100, 50, 75, 90)}% sure"
        else:
            yield f"{number}: last a {last.form} in role {last.role}"
        if all(mention.spoken for mention in before):
            yield f"only spoken of, in {self._voice}"
        if spelt := entity.spelt_out:
            since = (m for m in self._before if m.origin.start > spelt.origin.start)
            if not any(m.gender == self._pronoun["GEND"] and m.form == "pronoun" for m in since):
                yield f"{number}: fresh {spelt.form} as {function} within {reach}"
            yield from self._spelt_out(spelt)

    def _spelt_out(self, mention: Mention) -> Iterator[str]:
        at, gap = self._pronoun.start, self._scene.sentence - mention.origin.sentence
        yield f"{mention.form} {band(gap, 0, 1, 3, 8, 20)} back"
        yield f"spelt out as {_function(mention.function)} within {band(gap, 0, 1)}"
        if mention.function == "SUBJ" and mention.origin.start < at:
            yield f"{mention.form} as subject {band(gap, 0, 1, 3, 8)} back, for {self._function}"
        if mention.origin.start < at < mention.origin.end:
            yield f"inside its phrase, for {self._function}"

    def _standing(self, entity: Entity) -> Iterator[str]:
        """Its place in this clause, among the topics and in the conversation."""
        context, topics, current = self._context, self._scene.topics, self._scene.cast.current
        places = {
            f"own subject, for {self._function}": context.subject,
            f"head of the clause, for {self._function}": context.relative,
            "addressee": context.addressee,
            f"main topic after {topics.move}": topics.main,
            "expected topic": topics.expected,
            "secondary topic": topics.secondary,
        }
        yield from (place for place, ref in places.items() if current(ref) == entity.ref)
        if self._function == "POSS" and entity.ref in context.mates[1:]:
            yield "own object"
        for part in self._parts.get(entity.ref, ()):
            yield f"tag: {part}"
            yield f"tag: {part}, {self._setting}"
        turns = self._scene.cast.floor.turns
        if turns and not self._setting and self._scene.sentence - turns[-1].origin.sentence <= 1:
            if current(turns[-1].speaker) == entity.ref:
                yield f"just spoke, in {self._voice}"
            elif current(turns[-1].hearer) == entity.ref:
                yield f"just heard, in {self._voice}"
