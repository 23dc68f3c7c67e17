"""Ages, dates and lengths of time that the calendar cannot hold together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reasoning.attributes.ages import AGE, GAP
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.epochs import shown_sense
from reasoning.attributes.reckoning import Reckoning, bearing
from reasoning.attributes.view import Attributes
from reasoning.continuity.clashes import Contradiction, contradiction
from reasoning.logic.formulas import Formula
from reasoning.logic.supports import Support, axiom
from reasoning.prover.proof import Decision
from reasoning.prover.solver import BudgetSpent
from reasoning.temporal.calendar import Grain, day, days, on_date, spanning
from reasoning.temporal.times import Time
from understanding.lexicon.numerals import date_text


def clashes(view: Attributes, dated: Sequence[Attribute]) -> Iterator[Contradiction]:
    yield from _of_people(view, dated)
    for time in dict.fromkeys(view.facts.times.of.values()):
        yield from _of_day(view, time)


def _decided(reckoning: Reckoning, claim: Formula) -> Decision | None:
    try:
        return reckoning.decide(claim)
    except BudgetSpent:
        return None


def _of_people(view: Attributes, dated: Sequence[Attribute]) -> Iterator[Contradiction]:
    """Each claim against those before it. One that is refuted is not used again, so that a slip
    between two right ages is one finding."""
    facts, kept = view.facts, list[Attribute]()
    for new in dated:
        told = bearing(kept, filter(None, (new.holder, new.other)))
        found = None
        if told and new.constraint:
            reckoning = Reckoning(facts.world, [new.time], told, Grain.LOOSE)
            decision = _decided(reckoning, new.constraint)
            used = set(decision.derivation.sentences) if decision else set()
            olds = [one for one in told if one.sentence in used]
            aged = all(one.name in (AGE, GAP) for one in (*olds, new))
            reason = _reason(view, olds, new)
            found = contradiction("age" if aged else "date", reason, decision, new.supports)
        if found:
            yield found
        else:
            kept.append(new)


def _reason(view: Attributes, olds: list[Attribute], new: Attribute) -> Support:
    name, alike = view.facts.shown(new.holder), [one for one in olds if one.matter == new.matter]
    sense = shown_sense(view.facts, new.topic)
    if new.name in (AGE, GAP):
        twice = new.name == AGE and len(olds) == len(alike) == 1
        return axiom("age" if twice else "ages", name, new.shown, alike[0].shown if twice else "")
    if len(alike) == 1 and alike[0].shown and new.shown:
        return axiom("two-dates", name, sense, alike[0].shown, new.shown)
    return axiom("elapsed", name, sense)


def _of_day(view: Attributes, time: Time) -> Iterator[Contradiction]:
    """Each date of a time, and each further count to it, against what was told before."""
    world, language = view.facts.world, view.facts.language
    ties = [s for s in time.steps if s.length and s.time is time and s is not time.step]
    counted = len(time.dates) > 1 or any(step.length for step in time.steps)
    for fields, supports in time.dates if counted else ():
        reckoning = Reckoning(world, [time], (), Grain.LOOSE, (fields, supports[0].sentence))
        decision = _decided(reckoning, on_date(day(time), fields))
        reason = axiom("day", date_text(language, fields))
        yield from filter(None, [contradiction("date", reason, decision, supports)])
    for step in ties:
        reckoning = Reckoning(
            world, [step.origin, time], (), Grain.LOOSE, (step, step.supports[0].sentence)
        )
        decision = (
            _decided(reckoning, spanning(step, days(step.length, True))) if step.length else None
        )
        yield from filter(None, [contradiction("date", axiom("since"), decision, step.supports)])
