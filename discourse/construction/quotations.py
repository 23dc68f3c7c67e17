"""Direct speech, and what a sentence does when it is uttered: tell, ask or command."""

from __future__ import annotations

from dataclasses import replace

from discourse.anaphora import conversation, descriptions, names, reference, speakers
from discourse.context import ClauseBuilder, Context, Scene, Slot
from discourse.drs import Event, Link, Ref
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Entity
from discourse.drs.turns import Turn
from discourse.speech.contents import Contents
from understanding.fstructure import FStructure

CONDITIONALS = frozenset({"if", "unless", "only-if", "iff", "whenever"})
SUPPOSING = CONDITIONALS | {"as-if"}


class Quotations:
    def __init__(self, scene: Scene, contents: Contents, clause: ClauseBuilder) -> None:
        self._scene, self._contents, self._clause = scene, contents, clause

    def untagged(self, quote: FStructure, context: Context) -> Ref:
        """A quotation that stands alone is an event of saying all the same."""
        scene, origin = self._scene, self._scene.origin(quote)
        speaker, *rivals = speakers.untagged(quote, scene) or [""]
        if speaker:
            scene.doubts.append(Doubt("speaker", origin, speaker, tuple(rivals)))
        verb = scene.language.table("reference")["speech"]["verb"]
        content = self.quotation(quote, speaker, "", context, tagged=False)
        event = scene.cast.new_ref("e")
        links = (
            *([Link("agent", speaker, origin)] if speaker else []),
            Link("content", content, origin),
        )
        marks = {"TENSE": "past", "CLASS": "saying", "ASPECT": "achievement", "INFERRED": "+"}
        context.box.refs.append(event)
        context.box.conditions.append(Event(event, "verb", verb, links, origin, origin, marks))
        return event

    def quotation(
        self,
        quote: FStructure,
        speaker: Ref,
        hearer: Ref,
        context: Context,
        sincere: bool = True,
        tagged: bool = True,
    ) -> Ref:
        """Direct speech: a proposition in which "I" is the speaker and "you" the one spoken to.

        In a question, it may be one that the story has `SAID` already.
        """
        if quote["SAID"]:
            return quote["SAID"]
        scene, floor = self._scene, self._scene.cast.floor
        scene.quotations += [(part.start, part.end) for part in quote.all("CONJUNCT")]
        told = scene.cast.get(hearer)
        told = told if told and told.features & {"animate", "participant"} else None
        called = self._called(quote, speaker, told)
        hearer = called or (told.ref if told else self._listener(quote, speaker))
        inner = replace(context.inside("content"), speaker=speaker, addressee=hearer, subject="")
        for part in quote.all("CONJUNCT"):
            self.utterance(part, inner)
        ref, origin = scene.cast.new_ref("p"), scene.origin(quote)
        context.embed(ref, inner, origin, speaker if sincere else "")
        if not scene.asking:
            floor.paragraphed |= floor.paragraph == scene.sentence and bool(floor.turns)
            asks = conversation.asks(quote)
            floor.turns.append(Turn(origin, ref, speaker, hearer, called, tagged, asks))
        return ref

    def _called(self, quote: FStructure, speaker: Ref, told: Entity | None) -> Ref:
        """Whom a quotation calls by name.

        A new name is that of the one to whom it is said, or of the narrator if it answers them.
        """
        scene = self._scene
        name = next((v for v in conversation.vocatives(quote) if v.cat == "name"), None)
        if name is None:
            return ""
        partner = scene.cast.get(conversation.partner(speaker, scene))
        if told is None and partner and "participant" in partner.features and name["GEND"]:
            told = partner
        if told and not told.name and told.number == "sg" and not scene.asking:
            agrees = not name["GEND"] or told.known_gender in ("", name["GEND"])
            if agrees and names.is_proper(name, scene) and not descriptions.bearers(name, scene):
                names.christen(told, name, scene.top, scene, given=True)
                scene.doubts.append(Doubt("description", scene.origin(name), told.ref))
        hearer = reference.named(name, scene).ref
        reference.mention(name, hearer, Slot("VOCATIVE"), scene)
        return hearer

    def _listener(self, quote: FStructure, speaker: Ref) -> Ref:
        """The other party to the conversation, or else whoever is at hand and is not spoken of."""
        scene = self._scene
        parts = conversation.parts(quote, scene)
        absent = {ref for ref, own in parts.items() if conversation.SPOKEN_OF in own}
        if (partner := conversation.partner(speaker, scene)) and partner not in absent:
            return partner
        others = (
            entity
            for entity in scene.cast.recent()
            if "animate" in entity.features
            and entity.ref not in (speaker, *absent)
            and speaker not in entity.members
        )
        present = sorted(others, key=lambda entity: all(m.spoken for m in entity.trail))
        return present[0].ref if present else ""

    def utterance(self, part: FStructure, context: Context) -> list[Ref]:
        """A statement is told; a question or a command is only uttered."""
        if part.cat == "sequence":
            return [
                event for piece in part.all("CONJUNCT") for event in self.utterance(piece, context)
            ]
        supposed = part["SUB"] in SUPPOSING  # "If only he had stayed!"
        if (part["MOOD"] in ("wh", "yes-no", "command") or supposed) and not part["STRAY"]:
            self._contents.unasserted(part, context)
            return []
        return self._clause(part, context)
