"""What makes one partial proof better than another.

Each merit is a number, mostly between 0 and 1. What it is worth is in `english/guessing.toml`,
which `tools/fit_guessing.py` writes.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from discourse.drs import Event, Origin
from reasoning.alignment import Aligner, Need, coverage, share_met, within
from reasoning.knowledge import Record
from reasoning.offers import WISHING, Offer, subject_of
from reasoning.passages import Item, entity_words, nearness
from reasoning.verdict import Value
from reasoning.world import World
from understanding.data import table

SCENE = 6
NOWHERE = Origin(0, 0, 0)
FAMILIES = {
    "reason": "reasons",
    "action": "deeds",
    "manner": "deeds",
    "feeling": "qualities",
    "property": "qualities",
    "degree": "qualities",
}


def family_of(kind: str) -> str:
    """The kinds of question that share their weights."""
    return FAMILIES.get(kind, "things")


def weigh(family: str, merits: Mapping[str, float]) -> dict[str, float]:
    weights = table("guessing")[family]
    return {name: weights.get(name, 0) * merit for name, merit in merits.items()}


def like(one: Item, other: Item) -> float:
    if one.ref and one.ref == other.ref:
        return 1
    near = nearness(one.kind, one.word, other.kind, other.word) if one.word and other.word else 0
    return near * (0.8 if one.ref else 1)


def met_by(needs: Sequence[Need], items: Sequence[Item]) -> float:
    """How much of the needs some items make up."""
    return share_met(needs, lambda need: max((like(need.item, item) for item in items), default=0))


def items_within(world: World, origin: Origin) -> list[Item]:
    told = world.passages.items.get(origin.sentence, ())
    return [item for item in told if origin.start <= item.origin.start < origin.end]


def items_in(world: World, value: Value) -> list[Item]:
    """What an answer speaks of."""
    if value.text:
        return [
            Item(word, "adjective" if word.isalpha() else "number", NOWHERE)
            for word in value.text.split()
        ]
    cast = world.knowledge.cast
    entity = cast.get(value.ref)
    items = items_within(world, value.origin) if value.origin else []
    for one in (entity, *map(cast.__getitem__, entity.members)) if entity else ():
        described = [*entity_words(one), *(("adjective", word) for word in sorted(one.modifiers))]
        items += [
            Item("", "referent", NOWHERE, one.ref),
            *(Item(word, kind, NOWHERE) for kind, word in described),
        ]
    return items


class Merits:
    """`compared` is the event of the question that an event of the story should be like."""

    def __init__(
        self, world: World, needs: Sequence[Need], aligner: Aligner, compared: Event | None
    ) -> None:
        self._world, self._needs, self._aligner, self._compared = world, needs, aligner, compared
        self._total = sum(need.weight for need in needs) or 1
        self._sentences: dict[int, dict[str, float]] = {}
        self._answers: dict[Value, dict[str, float]] = {}

    def _of_sentence(self, number: int) -> dict[str, float]:
        if number not in self._sentences:
            needs, scene = self._needs, range(number - SCENE, number + SCENE)
            rarest = max(needs, key=lambda need: need.weight * bool(need.found), default=None)
            self._sentences[number] = {
                "coverage": coverage(needs, number),
                "in sentence": within(needs, number),
                "in scene": sum(n.weight * max(n.found.get(s, 0) for s in scene) for n in needs)
                / self._total,
                "rarest": rarest.met(number) if rarest else 0,
                "crowded": math.log1p(len(self._world.passages.items.get(number, ()))) / 4,
                "late": number / len(self._world.passages.items) if number else 0,
            }
        return self._sentences[number]

    def of_anchor(self, anchor: Record) -> dict[str, float] | None:
        """None if the event cannot be what the question is about."""
        event, compared = anchor.event, self._compared
        alignment = self._aligner.align(compared, anchor) if compared else 0
        if alignment is None:
            return None
        return self._of_sentence(anchor.sentence) | {
            "alignment": alignment,
            "predicate": self._aligner.predicate(compared, event) if compared else 0,
            "in clause": met_by(self._needs, items_within(self._world, event.origin)),
            "anchor implied": bool(event.mark("ATTRIBUTIVE")),
            "anchor embedded": bool(anchor.frame),
        }

    def _of_answer(self, value: Value) -> dict[str, float]:
        if value not in self._answers:
            items = items_in(self._world, value)
            said = list({(item.kind, item.word): item for item in items if item.word}.values())
            old = sum(any(like(need.item, item) > 0.7 for need in self._needs) for item in said)
            entity = self._world.knowledge.cast.get(value.ref)
            size = (
                math.log1p(abs(value.origin.end - value.origin.start))
                if value.origin and not (entity or value.text)
                else 0
            )
            self._answers[value] = {
                "repeats": old / len(said) if said else 0,
                "takes from question": met_by(self._needs, items),
                "news": math.log1p(len(said) - old) / 2,
                "length": size / 4,
                "overlong": max(0, size - 4.2),
                "named": bool(entity and entity.name),
                "several": bool(entity and entity.members),
                "prominent": math.log1p(entity.mentions) / 3 if entity else 0,
                "concrete": bool(entity and "concrete" in entity.features),
            }
        return self._answers[value]

    def of_offer(self, anchor: Record, offer: Offer) -> dict[str, float]:
        record, event = offer.record, offer.record.event
        apart = event.phrase.start - anchor.event.phrase.start
        return self._of_answer(offer.value) | {
            "fit": offer.fit,
            f"from {offer.source}": 1,
            "own event": record is anchor,
            "own sentence": record.sentence == anchor.sentence,
            "told after": apart > 0,
            "distance": math.log1p(abs(apart)) / 5,
            "answer's coverage": self._of_sentence(record.sentence)["coverage"],
            "same subject": subject_of(event) == subject_of(anchor.event),
            "state": event.mark("ASPECT") == "state",
            "wish": event.mark("CLASS") in WISHING,
            "speech": event.mark("CLASS") in ("saying", "telling"),
            "embedded": bool(record.frame),
            "modal": bool(record.mode),
            "implied": bool(event.mark("ATTRIBUTIVE")),
            "nonfinite": bool(event.mark("NONFINITE")),
        }
