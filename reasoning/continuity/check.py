"""Runs every kind of check on a story."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from reasoning.continuity.amounts import Years
from reasoning.continuity.clashes import Clash, Contradiction, refuted
from reasoning.continuity.facts import Facts
from reasoning.continuity.geography import Geography
from reasoning.continuity.kinds import (
    ages,
    counts,
    death,
    denials,
    kinship,
    places,
    possessions,
    traits,
)
from reasoning.world import World


def _clashes(facts: Facts) -> Iterator[Clash]:
    years, geography, ties = Years(facts), Geography(facts), kinship.told_ties(facts)
    yield from traits.clashes(facts, years, geography)
    yield from kinship.clashes(facts, ties)
    yield from ages.clashes(facts, years)
    yield from counts.clashes(facts, years, ties)
    yield from places.clashes(facts, geography)
    yield from possessions.clashes(facts)
    yield from death.clashes(facts)


def contradictions(world: World, openings: Sequence[int] = ()) -> list[Contradiction]:
    """In the order of their later sentences. `openings` has the first sentence of each chapter."""
    facts = Facts(world, openings)
    found: dict[tuple[int, ...], Contradiction] = {}
    settled: set[Hashable] = set()
    for clash in _clashes(facts):
        if (clash.kind, clash.matter) not in settled and (shown := refuted(world, clash)):
            settled.add((clash.kind, clash.matter))
            found.setdefault(shown.sentences, shown)
    for shown in denials.contradictions(world, facts):
        found.setdefault(shown.sentences, shown)
    return sorted(found.values(), key=lambda one: one.sentences[::-1])
