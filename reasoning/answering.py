"""Chooses how to prove an answer, by what it asks for."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Ref
from discourse.questions import Query
from reasoning.goals.inquiry import Inquiry
from reasoning.goals.rewording import RewordedInquiry
from reasoning.logic.verdicts import UNKNOWN, Status, Verdict
from reasoning.prover.solver import BudgetSpent
from reasoning.questions import counting, polar
from reasoning.questions.actions import Deeds
from reasoning.questions.ages import Ages
from reasoning.questions.circumstances import Circumstances
from reasoning.questions.clock import clock, counted_from_elsewhere, names_a_day
from reasoning.questions.days import Days
from reasoning.questions.descriptions import Descriptions
from reasoning.questions.focus import EVENT, sought, uncleft
from reasoning.questions.measures import measured
from reasoning.questions.participants import Participants
from reasoning.questions.presupposition import false_presupposition
from reasoning.questions.routes import route
from reasoning.questions.traits import trait
from reasoning.world import World
from understanding.concepts import SOMEBODY, THING

CIRCUMSTANCES = ("place", "time", "reason", "manner", "duration", "times")


def prove(world: World, query: Query) -> Verdict:
    """A verdict that z3 stands behind, or none. A wh-question with no proof as it is asked is
    tried in other words, with all of its conditions."""
    inquiry, focus = Inquiry(world, query), query.focus
    if _points_at_nothing(query):
        return UNKNOWN
    try:
        if aged := Ages(inquiry).verdict(focus):
            return aged
        verdict = _first(_proofs(inquiry, focus) if focus else _decisions(inquiry))
        if focus and not (verdict.is_answer or inquiry.contradiction):
            verdict = false_presupposition(inquiry, focus) or _first(_restated(inquiry, focus))
        elif focus and focus.kind == "count" and verdict.status == Status.GUESSED:
            verdict = _first([counting.stated(inquiry, focus), verdict])
    except BudgetSpent as spent:
        return Verdict(Status.FAILED, note=spent.note)
    return verdict if verdict.is_answer else replace(verdict, contradiction=inquiry.contradiction)


def _points_at_nothing(query: Query) -> bool:
    """In "What is that?", a pronoun with no antecedent does not stand for just anything."""
    focus, cast = query.focus, query.cast
    bare = focus is not None and focus.kind == "identity" and focus.word in (THING, SOMEBODY)
    asked = (mention for mention in cast.mentions if bare and focus and mention.ref == focus.ref)
    return any(mention.form == "pronoun" and cast.owns(cast[mention.ref]) for mention in asked)


def _decisions(inquiry: Inquiry) -> Iterator[Verdict]:
    yield polar.decide(inquiry)
    yield UNKNOWN if inquiry.contradiction else Days(inquiry).whether()


def _proofs(inquiry: Inquiry, focus: Focus) -> Iterator[Verdict]:
    """The ways to prove an answer, in the order in which they are tried."""
    kind = sought(inquiry.query, focus, inquiry.language)
    finder, describer = Participants(inquiry, focus), Descriptions(inquiry, focus)
    yield describer.occupation()
    if kind in CIRCUMSTANCES and focus.word == EVENT:
        yield route(inquiry) if kind == "manner" else UNKNOWN
        told = Circumstances(inquiry, focus).circumstance(kind)
        if kind == "time":
            yield from _times(inquiry, told)
            return
        yield told
        yield Circumstances(inquiry, focus).instrument() if kind == "manner" else UNKNOWN
        yield clock(inquiry, kind) if kind == "duration" else UNKNOWN
    elif kind == "gap":
        yield Days(inquiry).gap(focus)
    elif kind == "action":
        yield Deeds(inquiry, focus).action()
    elif kind in ("entity", "time"):
        yield finder.entities(every=inquiry.query.exhaustive)
        yield Circumstances(inquiry, focus).purpose()
        yield Circumstances(inquiry, focus).cause()
        yield describer.standing()
        yield (
            finder.content()
            if focus.word == THING
            else clock(inquiry, kind)
            if kind == "time"
            else UNKNOWN
        )
    elif kind == "count":
        yield Days(inquiry).gap(focus)
        yield from counting.counts(inquiry, focus)
    elif kind == "name":
        yield describer.name()
    elif kind == "identity":
        yield Days(inquiry).today(focus)
        yield describer.standing()
        yield describer.identity()
    elif kind == "kind":
        yield describer.kind()
    elif kind in ("property", "degree", "feeling"):
        yield measured(inquiry, focus) if kind == "degree" else UNKNOWN
        yield describer.quality(
            "feeling" if kind == "feeling" else focus.word if kind == "property" else ""
        )
        yield trait(inquiry, focus) if kind == "property" else UNKNOWN


def _times(inquiry: Inquiry, told: Verdict) -> Iterator[Verdict]:
    """A time that is counted from another is better given as a date."""
    days = Days(inquiry)
    if days.suits(told) and not counted_from_elsewhere(inquiry, told):
        yield told
        yield UNKNOWN if days.asks_for_name() else clock(inquiry, "time")
        yield days.when()
        return
    yield days.when()
    if not days.asks_for_name():
        yield clock(inquiry, "time", by_day=names_a_day(inquiry, told))
    yield told if days.suits(told) else UNKNOWN


def _restated(inquiry: Inquiry, focus: Focus) -> Iterator[Verdict]:
    kind = sought(inquiry.query, focus, inquiry.language)
    if kind not in ("action", "count"):
        yield from _proofs(RewordedInquiry(inquiry.world, inquiry.query), focus)
    if kind == "place" and focus.word == EVENT and not inquiry.is_negative():
        yield Circumstances(inquiry, focus).scene()
    if kind in ("identity", "kind") and (plain := uncleft(inquiry.query, focus)):
        yield prove(inquiry.world, plain)


def _first(attempts: Iterable[Verdict]) -> Verdict:
    return next((found for found in attempts if found.is_answer), UNKNOWN)


def besides(verdict: Verdict, given: Collection[Ref]) -> Verdict:
    """For "who else?": the answers that have not been given."""
    values = tuple(value for value in verdict.values if value.ref and value.ref not in given)
    return replace(verdict, values=values) if values else Verdict(Status.UNKNOWN, note="no-other")
