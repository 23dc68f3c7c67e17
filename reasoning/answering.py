"""Chooses how to answer a question, by what it asks for."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Ref
from discourse.model import Query
from reasoning.goals.inquiry import Inquiry
from reasoning.goals.relaxation import LenientInquiry, RewordedInquiry, UnsortedInquiry
from reasoning.guessing.features import gist
from reasoning.guessing.guesser import Guesser
from reasoning.logic.verdicts import UNKNOWN, Status, Verdict
from reasoning.proposals.abduction import motive
from reasoning.proposals.induction import induction
from reasoning.proposals.overview import overview
from reasoning.prover.solver import BudgetSpent
from reasoning.questions import counting, polar
from reasoning.questions.actions import Deeds
from reasoning.questions.circumstances import Circumstances
from reasoning.questions.clock import clock
from reasoning.questions.constituent import Finder
from reasoning.questions.descriptions import Descriptions
from reasoning.questions.participants import Participants
from reasoning.questions.presupposition import false_presupposition
from reasoning.questions.routes import route
from reasoning.temporal.timeline import TOLD_ORDER
from reasoning.world import World

# A proof with allowances stands only if the other partial proofs agree with it this far.
LEAST_BACKING = 0.4
CIRCUMSTANCES = ("place", "time", "reason", "manner", "duration", "times")


def answer(
    world: World, query: Query, guess: bool = True, guesser: Guesser | None = None
) -> Verdict:
    """Prove an answer. If there is no proof and `guess` is on, give the best partial one."""
    inquiry, focus = Inquiry(world, query), query.focus
    try:
        verdict = _first(_proofs(inquiry, focus)) if focus else polar.decide(inquiry)
        doubtful = focus and (not verdict.is_answer or _rests_on_order(world, verdict))
        if focus and doubtful and not inquiry.contradiction:
            guesser = guesser or Guesser(world, query, focus, sought(query, focus))
            if not verdict.is_answer or _backing(world, guesser, verdict) < LEAST_BACKING:
                verdict = _without_proof(inquiry, focus, guesser, guess)
    except BudgetSpent:
        return Verdict(Status.FAILED, note="budget")
    return verdict if verdict.is_answer else replace(verdict, contradiction=inquiry.contradiction)


def sought(query: Query, focus: Focus) -> str:
    """What a question is after, once "what did he do" and "how did she feel" are seen through."""
    events = query.events
    if focus.kind == "entity" and query.cast[focus.ref].light and focus.word == "thing":
        for event in (e for e in events if any(link.filler == focus.ref for link in e.links)):
            if event.word == "happen" or (
                event.word == "do" and event.filler("theme") == focus.ref
            ):
                return "action"
    if focus.kind == "manner" and any(
        event.word == "feel" or (event.word == "be" and event.ref == focus.ref) for event in events
    ):
        return "feeling"
    return focus.kind


def _proofs(inquiry: Inquiry, focus: Focus) -> Iterator[Verdict]:
    """The ways to prove an answer, in the order in which they are tried."""
    kind = sought(inquiry.query, focus)
    finder, describer = Participants(inquiry, focus), Descriptions(inquiry, focus)
    if kind in CIRCUMSTANCES and focus.word == "event":
        yield route(inquiry) if kind == "manner" else UNKNOWN
        yield Circumstances(inquiry, focus).circumstance(kind)
        yield Circumstances(inquiry, focus).instrument() if kind == "manner" else UNKNOWN
        yield clock(inquiry, kind) if kind in ("time", "duration") else UNKNOWN
    elif kind == "action":
        yield Deeds(inquiry, focus).action()
    elif kind in ("entity", "time"):
        yield finder.entities(every=inquiry.query.exhaustive)
        yield Circumstances(inquiry, focus).purpose()
        yield Circumstances(inquiry, focus).cause()
        yield describer.standing()
        yield (
            finder.content()
            if focus.word == "thing"
            else clock(inquiry, kind)
            if kind == "time"
            else UNKNOWN
        )
    elif kind == "count":
        yield from counting.counts(inquiry, focus)
    elif kind == "name":
        yield describer.name()
    elif kind == "identity":
        yield describer.standing()
        yield describer.identity()
    elif kind == "kind":
        yield describer.kind()
    elif kind in ("property", "degree", "feeling"):
        yield describer.quality(
            "feeling" if kind == "feeling" else focus.word if kind == "property" else ""
        )


def _without_proof(inquiry: Inquiry, focus: Focus, guesser: Guesser, guess: bool) -> Verdict:
    world, query = inquiry.world, inquiry.query
    kind = sought(query, focus)
    if denial := false_presupposition(inquiry, focus):
        return denial
    for verdict in _with_allowances(inquiry, focus, kind):
        plain = (
            world.knowledge.length.is_sum and kind == "place"
        )  # no pronoun there is likely misread
        if verdict.is_answer and (plain or _backing(world, guesser, verdict) >= LEAST_BACKING):
            return verdict
    if not guess:
        return guesser.closest()
    if (verdict := overview(inquiry, focus)).is_answer:
        return verdict
    if kind == "property":
        verdict = induction(inquiry, focus)
    elif kind == "reason":
        verdict = motive(inquiry, Finder(inquiry, focus))
    elif kind == "count":
        verdict = counting.conjecture(inquiry)
    return verdict if verdict.is_answer else guesser.guess()


def _with_allowances(inquiry: Inquiry, focus: Focus, kind: str) -> Iterator[Verdict]:
    for lenient in (LenientInquiry, RewordedInquiry, UnsortedInquiry) if kind != "action" else ():
        yield _first(_proofs(lenient(inquiry.world, inquiry.query), focus))
    if kind == "place" and focus.word == "event":
        yield Circumstances(inquiry, focus).whereabouts()


def _first(attempts: Iterable[Verdict]) -> Verdict:
    return next((found for found in attempts if found.is_answer), UNKNOWN)


def _rests_on_order(world: World, verdict: Verdict) -> bool:
    """Whether a deed of a story is picked out only by the order of telling."""
    by_order = verdict.values[0].role in ("deed", "happening") and TOLD_ORDER in verdict.supports
    return by_order and world.knowledge.length.is_narrative


def _backing(world: World, guesser: Guesser, verdict: Verdict) -> float:
    return max(guesser.backing(gist(world, value)) for value in verdict.values)


def besides(verdict: Verdict, given: Collection[Ref]) -> Verdict:
    """For "who else?": the answers that have not been given."""
    values = tuple(value for value in verdict.values if value.ref and value.ref not in given)
    return replace(verdict, values=values) if values else Verdict(Status.UNKNOWN, note="no-other")
