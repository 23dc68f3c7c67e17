"""Who and what is in the story, and what each sentence is about."""

from __future__ import annotations

from typing import Any

from discourse.drs.entities import Entity
from qa.generation.phrasing import Phrasing
from qa.narrative import Narrative

Rows = list[tuple[str, ...]]
ENTITY_COLUMNS = ("id", "who or what", "is", "mentions", "in sentences")
TOPIC_COLUMNS = ("sentence", "move", "main", "secondary", "expected", "potential")
SHOWN_SENTENCES = 6


def notable(narrative: Narrative) -> list[Entity]:
    """The entities of the main box, the most mentioned first."""
    cast = narrative.discourse.cast
    real = [
        entity
        for entity in cast.entities.values()
        if entity.box.kind == "top"
        and cast.current(entity.ref) == entity.ref
        and entity.mentions
        and "time" not in entity.features
    ]
    return sorted(real, key=lambda entity: -entity.mentions)


def characters(narrative: Narrative) -> list[Entity]:
    return [
        entity
        for entity in notable(narrative)
        if entity.features & {"animate", "participant"}
        and not entity.members
        and (entity.name or entity.mentions > 1)
        and not _is_only_a_name(entity)
    ]


def _is_only_a_name(entity: Entity) -> bool:
    """An unfamiliar name is of a character unless it is only ever a place, or never acts."""
    if "unknown" not in entity.features or entity.gender:
        return False
    acts = any(mention.function in ("SUBJ", "POSS", "VOCATIVE") for mention in entity.trail)
    visited = entity.mentions > 1 and all(m.role in ("place", "source") for m in entity.trail)
    return not acts and (entity.placed or visited or entity.is_settled)


def entities(narrative: Narrative, most: int) -> Rows:
    phrasing, cast = Phrasing(narrative), narrative.discourse.cast
    places: dict[str, dict[int, None]] = {}
    for mention in cast.mentions:
        places.setdefault(cast.current(mention.ref), {})[mention.origin.sentence] = None
    rows: Rows = []
    for entity in notable(narrative)[:most]:
        numbers = [str(number) for number in places.get(entity.ref, ())]
        where = " ".join(numbers[:SHOWN_SENTENCES]) + " …" * (len(numbers) > SHOWN_SENTENCES)
        kinds = ", ".join([*entity.nouns[:3], *filter(None, [entity.gender])])
        rows.append((entity.ref, phrasing.entity(entity.ref), kinds, str(entity.mentions), where))
    return rows


def topics(narrative: Narrative, most: int) -> Rows:
    phrasing = Phrasing(narrative)
    rows: Rows = []
    for sentence in narrative.sentences[-most:]:
        if sentence.update is not None:
            state = sentence.update.topics
            named = [
                phrasing.entity(ref) if ref else ""
                for ref in (state.main, state.secondary, state.expected)
            ]
            potential = ", ".join(phrasing.entity(ref) for ref in state.potential[:3])
            rows.append((str(sentence.number), state.move, *named, potential))
    return rows


def mentions(narrative: Narrative) -> list[dict[str, Any]]:
    cast = narrative.discourse.cast
    spans = {(m.origin.start, m.origin.end): cast.current(m.ref) for m in reversed(cast.mentions)}
    return [
        {"start": start, "end": end, "entity": ref} for (start, end), ref in sorted(spans.items())
    ]
