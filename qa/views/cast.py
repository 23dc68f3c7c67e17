"""Who and what is in the story, and what each sentence is about."""

from __future__ import annotations

from typing import Any

from discourse.drs.entities import Entity
from qa.generation.phrasing import Phrasing
from qa.narrative import Narrative
from reasoning.overviews.appearances import Appearances

Rows = list[tuple[str, ...]]
ENTITY_COLUMNS = ("id", "who or what", "is", "mentions", "in sentences")
TOPIC_COLUMNS = ("sentence", "move", "main", "secondary", "expected", "potential")
SHOWN_SENTENCES = 6
# Beside the main character, one who is named so many times less is minor, or only passes by.
MINOR, PASSING = 6, 100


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
    people = [entity for entity in notable(narrative) if entity.is_character]
    most = max((entity.times_spelt_out for entity in people), default=0)
    return [entity for entity in people if entity.name or _stands_out(narrative, entity, most)]


def sentences_naming(narrative: Narrative, word: str) -> list[int]:
    """Those that speak of the character who has this word as a name, however they do."""
    appearances = Appearances.of(narrative.world)
    bearers = [e for e in appearances.characters if word in e.name.lower().split()]
    return appearances.sentences(bearers[0].ref) if bearers else []


def _stands_out(narrative: Narrative, entity: Entity, most: int) -> bool:
    """Whether someone with no name is more than a passer-by, or than "the lady" said of another."""
    active = entity.mentions > 1 and (entity.acts or entity.gender)
    if entity.narrates or (active and entity.times_spelt_out * MINOR > most):
        return True
    epithets = narrative.language.words("nouns", "marked", "epithet")
    stray = epithets.issuperset(entity.nouns) and any(d.definite for d in entity.descriptions[:1])
    return (
        bool(active or entity.spoke)
        and not stray
        and entity.times_spelt_out > (0 if entity.spoke else 1 + most // PASSING)
    )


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
