"""Direct speech, and what a sentence does when it is uttered: tell, ask or command."""

from __future__ import annotations

from dataclasses import replace

from discourse.anaphora import reference
from discourse.context import ClauseBuilder, Context, Scene, Slot
from discourse.drs import Event, Link, Ref
from discourse.drs.doubts import Doubt
from discourse.speech.contents import Contents
from discourse.speech.speakers import Speakers
from understanding.fstructure import FStructure

CONDITIONALS = frozenset({"if", "unless", "only-if", "iff", "whenever"})
SUPPOSING = CONDITIONALS | {"as-if"}


class Quotations:
    def __init__(self, scene: Scene, contents: Contents, clause: ClauseBuilder) -> None:
        self._scene, self._contents, self._clause = scene, contents, clause

    def untagged(self, quote: FStructure, speakers: Speakers, context: Context) -> Ref:
        """A quotation that stands alone is an event of saying all the same."""
        speaker, origin = speakers.untagged(), self._scene.origin(quote)
        if speaker:
            self._scene.doubts.append(Doubt("speaker", origin, speaker, speakers.others(speaker)))
        content = self.quotation(quote, speaker, speakers.hearer(speaker), context)
        event = self._scene.cast.new_ref("e")
        links = (
            *([Link("agent", speaker, origin)] if speaker else []),
            Link("content", content, origin),
        )
        marks = {"TENSE": "past", "CLASS": "saying", "ASPECT": "achievement", "INFERRED": "+"}
        context.box.refs.append(event)
        context.box.conditions.append(Event(event, "verb", "say", links, origin, origin, marks))
        return event

    def quotation(
        self, quote: FStructure, speaker: Ref, hearer: Ref, context: Context, sincere: bool = True
    ) -> Ref:
        """Direct speech: a proposition in which "I" is the speaker and "you" the one spoken to."""
        scene = self._scene
        scene.quotations.append((quote.start, quote.end))
        called = [v for part in quote.all("CONJUNCT") for v in part.all("VOCATIVE")]
        if called and called[0].cat == "name":
            hearer = reference.named(called[0], scene).ref
            reference.mention(called[0], hearer, Slot("VOCATIVE"), scene)
        others = (
            e.ref
            for e in scene.cast.recent()
            if "animate" in e.features and e.ref != speaker and speaker not in e.members
        )
        hearer = (
            hearer
            if scene.cast.get(hearer) and "animate" in scene.cast[hearer].features
            else next(others, "")
        )
        inner = replace(context.inside("content"), speaker=speaker, addressee=hearer, subject="")
        for part in quote.all("CONJUNCT"):
            self.utterance(part, inner)
        ref = scene.cast.new_ref("p")
        context.embed(ref, inner, scene.origin(quote), speaker if sincere else "")
        return ref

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
