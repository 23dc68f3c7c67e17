"""All the attributes of a story. Each kind is read when it is first asked for."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from discourse.drs.entities import Entity
from reasoning.attributes import ages, counts, endings, epochs, kin, names, traits
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.facts import Facts
from reasoning.attributes.geography import Geography
from reasoning.attributes.things import Things
from reasoning.logic.derivations import Derivation
from reasoning.prover.solver import BudgetSpent
from reasoning.temporal.calendar import Grain
from reasoning.world import World


def in_order(found: Iterable[Attribute]) -> list[Attribute]:
    """What a sentence changes, it changes before it tells the new value."""
    return sorted(found, key=lambda one: (one.sentence, not one.is_change))


class Attributes:
    def __init__(self, world: World) -> None:
        self.facts = Facts(world)
        self._dated: dict[Grain, list[Attribute]] = {}

    @staticmethod
    def of(world: World) -> Attributes:
        """It is kept until the story grows."""
        if Attributes not in world.surveys:
            world.surveys[Attributes] = Attributes(world)
        view: Attributes = world.surveys[Attributes]
        return view

    @cached_property
    def geography(self) -> Geography:
        return Geography(self.facts)

    @cached_property
    def things(self) -> Things:
        return Things(self.facts)

    def dated(self, grain: Grain) -> list[Attribute]:
        """Ages, and the days of births, deaths and the like."""
        if grain not in self._dated:
            found = (*ages.ages(self.facts, grain), *epochs.epochs(self.facts, grain))
            self._dated[grain] = in_order(found)
        return self._dated[grain]

    @cached_property
    def looks(self) -> list[Attribute]:
        return in_order(traits.traits(self.facts, self.things))

    @cached_property
    def valued(self) -> list[Attribute]:
        """All that has one value at a time."""
        facts = self.facts
        found = (
            *self.looks,
            *traits.birthplaces(facts, self.geography),
            *kin.ties(facts),
            *counts.counts(facts, self.things),
            *names.names(facts),
        )
        return in_order(found)

    @cached_property
    def ending(self) -> list[Attribute]:
        """All that comes to an end."""
        facts = self.facts
        found = (
            *endings.lives(facts),
            *endings.belongings(facts, self.things),
            *endings.abilities(facts),
        )
        return in_order(found)

    def derived(self, told: Attribute) -> Derivation | None:
        """z3's proof of the event that tells an attribute, with the doubts about whose it is."""
        world, event = self.facts.world, told.fact.event
        stated = world.knowledge.facts.told_of(event.kind, event.word, event.filler("theme"))
        claim = next((one for one, _ in stated if one.arg("event") == event.ref), None)
        try:
            decision = world.proof().decide(replace(claim, frame="")) if claim else None
        except BudgetSpent:
            return None
        return decision.derivation.assuming(*told.grants) if decision and decision.truth else None

    def about(self, entity: Entity) -> list[Attribute]:
        """All that is told of one entity and of the things that it owns, in the story's order."""
        cast, every = self.facts.cast, (*self.dated(Grain.YEARS), *self.valued, *self.ending)
        return in_order(
            one
            for one in every
            if one.is_value
            if one.holder is entity
            or (cast.get(one.holder.owner) is entity and not one.holder.is_character)
        )
