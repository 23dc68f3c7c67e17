"""Direct speech, and what a sentence does when it is uttered: tell, ask or command."""

from __future__ import annotations

from dataclasses import replace

from discourse.anaphora import conversation, exchanges, hearers, ranking, reference, speakers
from discourse.context import ClauseBuilder, Context, Scene
from discourse.drs import Event, Link, Ref
from discourse.drs.doubts import Doubt
from discourse.drs.entities import EVEN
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
        chances = self._speakers(quote)
        speaker = next(iter(chances), "")
        if speaker:
            rivals = ranking.rivals([(chance, (ref,)) for ref, chance in chances.items()])
            chance = chances[speaker] if chances[speaker] < 1 else None  # a convention has none
            scene.doubts.append(Doubt("speaker", origin, speaker, rivals, chance))
        verb = scene.language.table("reference")["speech"]["verb"]
        content = self.quotation(quote, speaker, "", context, chances=chances)
        event = scene.cast.new_ref("e")
        links = (
            *([Link("agent", speaker, origin)] if speaker else []),
            Link("content", content, origin),
        )
        marks = {"TENSE": "past", "CLASS": "saying", "ASPECT": "achievement", "INFERRED": "+"}
        context.box.refs.append(event)
        context.box.conditions.append(Event(event, "verb", verb, links, origin, origin, marks))
        return event

    def _speakers(self, quote: FStructure) -> dict[Ref, float]:
        """If the likeliest is named only later, the story meets them now."""
        scene = self._scene
        chances = speakers.chances(quote, scene)
        likeliest = next(iter(chances), "")
        if likeliest and not scene.cast.get(likeliest):
            here = quote.start, quote.start
            name = exchanges.name_of(likeliest, scene).spanning(*here)
            chances = {reference.named(name, scene).ref: chances[likeliest]} | chances
        return {ref: chance for ref, chance in chances.items() if scene.cast.get(ref)}

    def quotation(
        self,
        quote: FStructure,
        speaker: Ref,
        hearer: Ref,
        context: Context,
        sincere: bool = True,
        chances: dict[Ref, float] | None = None,
    ) -> Ref:
        """Direct speech: a proposition in which "I" is the speaker and "you" the one spoken to.

        In a question, it may be one that the story has `SAID` already. `chances` are those of
        its possible speakers, if it has no tag.
        """
        if quote["SAID"]:
            return quote["SAID"]
        scene, floor = self._scene, self._scene.cast.floor
        scene.quotations += [(part.start, part.end) for part in quote.all("CONJUNCT")]
        voice = scene.cast.get(speaker)
        if voice and not chances and scene.cast.owns(voice) and not voice.in_doubt:
            voice.spoke = True
        chances = chances or ({voice.ref: voice.surety} if voice else {})
        if voice and max(chances.values()) > EVEN and scene.cast.owns(voice):
            voice.calls |= {phrase.pred.lower() for phrase in conversation.vocatives(quote)}
        hearers.introduce(quote, speaker, scene)
        hearer, called = hearers.of(quote, speaker, hearer, scene)
        inner = replace(context.inside("content"), speaker=speaker, addressee=hearer, subject="")
        for part in quote.all("CONJUNCT"):
            self.utterance(part, inner)
        ref, origin = scene.cast.new_ref("p"), scene.origin(quote)
        context.embed(ref, inner, origin, speaker if sincere else "")
        if not scene.asking:
            asks = conversation.asks(quote)
            floor.turns.append(
                Turn(origin, ref, speaker, hearer, called, asks, scene.link, chances)
            )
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
