"""z3 on the calendar and the ages of a story, and on nothing else of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from discourse.drs.entities import Entity
from reasoning.attributes.ages import AGE, BIRTH, epoch
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.view import Attributes
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import All, Formula, Measure
from reasoning.logic.premises import Premise
from reasoning.logic.supports import default
from reasoning.prover.proof import Decision
from reasoning.temporal.calendar import YEAR, Calendar, Doubted, Grain, apart, bounded, day
from reasoning.temporal.times import Time
from reasoning.world import World

# How many people, and how many of the latest things told of each, bear on one reckoning.
MOST_PEOPLE, MOST_TOLD = 8, 6
BIRTHDAY_PAST = default("birthday-past", doubt=5)


def bearing(told: Sequence[Attribute], people: Iterable[Entity]) -> list[Attribute]:
    """What is told of some people, and of those whom they are compared with or who share a day."""
    reached, found = list(dict.fromkeys(people)), []
    for who in reached:
        own = [one for one in told if who in (one.holder, one.other)][-MOST_TOLD:]
        found += own
        times = {one.time for one in own}
        born = (one for one in told if one.topic == BIRTH and one.time in times)
        for other in (e for one in (*own, *born) for e in (one.holder, one.other)):
            if other and other not in reached and len(reached) < MOST_PEOPLE:
                reached.append(other)
    return list(dict.fromkeys(found))


class Reckoning:
    """The premises on some times and people. See `Calendar` for what is `doubted`."""

    def __init__(
        self,
        world: World,
        times: Iterable[Time],
        told: Sequence[Attribute],
        grain: Grain,
        doubted: Doubted = None,
    ) -> None:
        self._world, self.told = world, told
        self.calendar = Calendar((*times, *(one.time for one in told)), grain, doubted)
        self._premises = [
            *self.calendar.premises(),
            *(Premise(one.constraint, one.supports) for one in told if one.constraint),
            *(self._birthdays() if grain == Grain.YEARS else ()),
        ]

    @staticmethod
    def about(world: World, times: Iterable[Time], people: Sequence[Entity]) -> Reckoning:
        """For a question. If it is about people, it is about their ages."""
        if not people:
            return Reckoning(world, times, (), Grain.DAYS)
        told = Attributes.of(world).dated(Grain.YEARS)
        return Reckoning(world, times, bearing(told, people), Grain.YEARS)

    def _birthdays(self) -> Iterator[Premise]:
        """Ages are reckoned as if each year's birthday had just been."""
        for one in self.told:
            born, dated = epoch(one.holder), {name for f, _ in one.time.dates for name in f}
            supports = (*one.supports, BIRTHDAY_PAST)
            if one.name == AGE and one.range and one.range[0] == one.range[1]:
                span = one.range[0] * YEAR
                yield Premise(apart(born, day(one.time), (span, span)), supports)
            elif one.topic == BIRTH and dated == {"year"}:
                yield Premise(bounded(f"(mod {{0}} {YEAR})", (born,), (0, 0)), supports)

    def decide(self, formula: Formula) -> Decision | None:
        return self._world.bare_proof(self._premises).decide(formula)

    def derive(self, formula: Formula) -> Derivation | None:
        """Why the story makes it true."""
        decision = self.decide(formula)
        told = decision and decision.truth and decision.derivation.sentences
        return decision.derivation if decision and told else None

    def example(
        self, measures: Sequence[Measure], where: Formula | None = None
    ) -> list[int] | None:
        """Values that are worth a try at proof."""
        return self._world.bare_proof(self._premises).example(measures, where or All(()))
