"""What makes one partial proof better than another.

Each merit is a number, mostly between 0 and 1. What it is worth is in `languages/en/guessing.toml`,
which `tools/fit_guessing.py` writes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache

from discourse.drs import Origin
from reasoning.logic.verdicts import Value
from reasoning.retrieval.passages import Item, entity_words, nearness
from reasoning.retrieval.ranking import Need, share_met
from reasoning.world import World
from understanding.languages.language import Language

NOWHERE = Origin(0, 0, 0)
# The kinds of question that share weights, beyond those that all share.
FAMILIES = {
    "things": ("entity", "kind", "name", "identity", "count", "place", "time", "duration", "times"),
    "clauses": ("reason", "action", "manner"),
    "qualities": ("feeling", "property", "degree"),
}

Merits = dict[str, float]


def _families(kind: str) -> list[str]:
    return [family for family, kinds in FAMILIES.items() if kind in kinds]


def tables_of(kind: str) -> tuple[str, ...]:
    """The tables whose weights add up to those of one kind of question."""
    return ("all", *_families(kind), kind)


def choice_tables(kind: str, excluding: bool) -> tuple[str, ...]:
    """The same for a question with choices, which may ask for the one that is not so."""
    families = (f"choices-of-{family}" for family in _families(kind))
    return ("exclusions",) if excluding else ("choices", *families)


@cache
def weights(language: Language, *tables: str) -> Mapping[str, float]:
    total: Counter[str] = Counter()
    for name in tables:
        total.update(language.table("guessing").get(name, {}))
    return dict(total)


def worth(merits: Mapping[str, float], weighted: Mapping[str, float]) -> float:
    return sum([weighted.get(name, 0) * merit for name, merit in merits.items() if merit])


def like(language: Language, one: Item, other: Item) -> float:
    if one.ref and one.ref == other.ref:
        return 1
    near = (
        nearness(language, one.kind, one.word, other.kind, other.word)
        if one.word and other.word
        else 0
    )
    return near * (0.8 if one.ref else 1)


def met_by(language: Language, needs: Sequence[Need], items: Sequence[Item]) -> float:
    """How much of the needs some items make up."""
    return share_met(
        needs, lambda need: max((like(language, need.item, item) for item in items), default=0)
    )


def items_in(world: World, value: Value) -> list[Item]:
    """What an answer speaks of."""
    if value.text:
        return [
            Item(word, "adjective" if word.isalpha() else "number", NOWHERE)
            for word in value.text.split()
        ]
    cast = world.knowledge.cast
    entity = cast.get(value.ref)
    items = world.passages.within(value.origin) if value.origin else []
    for one in (entity, *map(cast.__getitem__, entity.members)) if entity else ():
        described = [*entity_words(one), *(("adjective", word) for word in sorted(one.modifiers))]
        items += [
            Item("", "referent", NOWHERE, one.ref),
            *(Item(word, kind, NOWHERE) for kind, word in described),
        ]
    return items


def gist(world: World, value: Value) -> frozenset[str]:
    """What an answer speaks of, for comparing it with another."""
    entity = world.knowledge.cast.get(value.ref)
    if entity is not None and not value.text:
        return frozenset(entity.members or entity.nouns[:1] * (not entity.name) or [entity.ref])
    return frozenset(item.word for item in items_in(world, value) if item.word)
