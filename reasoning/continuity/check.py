"""Runs every kind of check on a story."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from reasoning.continuity.amounts import Years
from reasoning.continuity.clashes import Clash, Contradiction, refuted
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
from reasoning.continuity.passages import Passages
from reasoning.world import World


def _clashes(passages: Passages) -> Iterator[Clash]:
    years, geography, ties = Years(passages), Geography(passages), kinship.told_ties(passages)
    yield from traits.clashes(passages, years, geography)
    yield from kinship.clashes(passages, ties)
    yield from ages.clashes(passages, years)
    yield from counts.clashes(passages, years, ties)
    yield from places.clashes(passages, geography)
    yield from possessions.clashes(passages)
    yield from death.clashes(passages)


def contradictions(world: World, openings: Sequence[int] = ()) -> list[Contradiction]:
    """In the order of their later sentences. `openings` has the first sentence of each chapter."""
    passages = Passages(world, openings)
    found: dict[tuple[int, ...], Contradiction] = {}
    settled: set[Hashable] = set()
    for clash in _clashes(passages):
        if (clash.kind, clash.matter) not in settled and (shown := refuted(world, clash)):
            settled.add((clash.kind, clash.matter))
            found.setdefault(shown.sentences, shown)
    for shown in denials.contradictions(world, passages):
        found.setdefault(shown.sentences, shown)
    return sorted(found.values(), key=lambda one: one.sentences[::-1])
