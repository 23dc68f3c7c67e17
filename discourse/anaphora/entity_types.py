"""What a name or a noun is of: a person, a place, a group, a vehicle, or none of these.

A learned head gives each mention its probabilities, from the encoder's vector and the lexicon.
An entity has the mean over its mentions.
"""

from __future__ import annotations

from collections.abc import Iterator

from discourse.anaphora import ranking
from discourse.context import Scene, Slot
from discourse.drs import Origin
from discourse.drs.entities import TYPES, Entity
from understanding.fstructure import FStructure
from understanding.lexicon.nouns import may_be_person, name_hint

# Later mentions would hardly move the mean.
MOST_MENTIONS = 12


def vector_of(phrase: FStructure, scene: Scene) -> bytes:
    """The encoder's vector for the last word of a phrase's head."""
    start, end = phrase.head
    if phrase.cat != "name" and start in scene.vectors:
        return scene.vectors[start]
    return scene.vectors.get(
        max((at for at in scene.vectors if start <= at < end), default=-1), b""
    )


def _features(phrase: FStructure, slot: Slot, scene: Scene) -> Iterator[str]:
    form, words = phrase.cat, phrase.pred.lower().split() or [""]
    yield form
    yield from (f"{form} of {kind}" for kind in scene.lexicon.features(phrase))
    yield f"{form}, article {phrase['DET']}, {phrase['NUM']}"
    yield f"{form} as {slot.function}"
    yield f"{form} in role {slot.role.partition('.')[0]}"
    yield f"{form}, encoded {bool(vector_of(phrase, scene))}"
    if form == "name":
        yield f"titled {bool(phrase['TITLE'])}, gender {phrase['GEND']}"
        yield f"words {ranking.band(len(words), 1, 2)}"
        yield f"ending {name_hint(scene.language, phrase.pred)}"
        yield from (f"ends in {kind}" for kind in scene.lexicon.noun_features(words[-1]))
        yield from (f"begins with {kind}" for kind in scene.lexicon.noun_features(words[0]))


def may_act(phrase: FStructure, scene: Scene) -> bool:
    """Whether the lexicon leaves it open that a phrase is of a character."""
    kinds = scene.lexicon.features(phrase)
    if phrase.cat == "name" or kinds & {"animate", "unknown", "group", "vehicle"}:
        return True
    return phrase.cat == "noun" and may_be_person(scene.language, phrase.pred)


def _row(phrase: FStructure, slot: Slot, scene: Scene) -> ranking.Row:
    features = dict.fromkeys(_features(phrase, slot, scene), 1.0)
    return ranking.Row(features, [vector_of(phrase, scene)])


def chance_of_person(phrase: FStructure, slot: Slot, scene: Scene) -> float:
    return ranking.classify("type", None, _row(phrase, slot, scene), scene)[TYPES.index("person")]


def observe(entity: Entity, phrase: FStructure, slot: Slot, scene: Scene) -> None:
    """Take in what one mention says of an entity's type."""
    learned = scene.language.has("learned-reference") and not scene.asking
    if not learned or entity.times_spelt_out >= MOST_MENTIONS:
        return
    if phrase.cat == "noun":
        entity.observe({"animal": "animal" in scene.lexicon.features(phrase)})
    if not may_act(phrase, scene):
        entity.observe({"person": 0})
        return
    row, origin = _row(phrase, slot, scene), Origin(scene.sentence, *phrase.head)
    entity.observe(dict(zip(TYPES, ranking.classify("type", origin, row, scene), strict=True)))
