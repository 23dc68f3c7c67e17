"""Plain contradictions of logic: a sentence that the DRS before it refutes outright."""

from __future__ import annotations

from collections.abc import Iterator

from discourse import drs
from reasoning.attributes.facts import Facts
from reasoning.consistency import assess
from reasoning.continuity.clashes import Contradiction
from reasoning.logic.supports import axiom
from reasoning.world import World

KIND = "logic"
# A state may end as a story goes on. So a denial is tried only against the sentences near it.
REACH = 12


def contradictions(world: World, facts: Facts) -> Iterator[Contradiction]:
    """Only narration in the present is tried, as the past tense lets each state have its time."""
    denied_at = -REACH
    for number, update in world.updates.items():
        if world.knowledge.tenses.get(number) == "past" or not facts.is_narrated(number):
            continue
        if any(isinstance(c, drs.Not | drs.Implies) for c in update.conditions):
            denied_at = number
        if number - denied_at > REACH:
            continue
        move = assess(world, update)
        if move.kind == "contradictory" and move.sentences and number - move.sentences[-1] <= REACH:
            yield Contradiction(KIND, (*move.sentences, number), axiom("denial"), ())
