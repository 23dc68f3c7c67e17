"""Chooses how to answer a question, by what it asks for."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Condition, Event, Ref, walk
from discourse.model import Query
from reasoning import polar, special
from reasoning.alignment import best_passages, needs_of
from reasoning.circumstances import Circumstances
from reasoning.constituent import Finder
from reasoning.deeds import Deeds
from reasoning.descriptions import Descriptions
from reasoning.goals import Inquiry
from reasoning.guessing import Guesser
from reasoning.logic import default
from reasoning.participants import Participants
from reasoning.solver import BudgetSpent
from reasoning.verdict import UNKNOWN, Status, Value, Verdict, established
from reasoning.world import World

CIRCUMSTANCES = ("place", "time", "reason", "manner", "duration", "times")
SHORT_STORY = 12


def answer(world: World, query: Query, guess: bool = True) -> Verdict:
    """Prove an answer. If there is no proof and `guess` is on, give the best partial one."""
    inquiry, focus = Inquiry(world, query), query.focus
    try:
        attempts = _proofs(inquiry, focus) if focus else iter([polar.decide(inquiry)])
        verdict = next((found for found in attempts if found.is_answer), UNKNOWN)
        if focus and not verdict.is_answer and not inquiry.contradiction:
            verdict = _without_proof(inquiry, focus, guess)
    except BudgetSpent:
        return Verdict(Status.FAILED, note="the solver's budget ran out")
    return verdict if verdict.is_answer else replace(verdict, contradiction=inquiry.contradiction)


def sought(query: Query, focus: Focus) -> str:
    """What a question is after, once "what did he do" and "how did she feel" are seen through."""
    events = [c for c in walk(query.box.conditions) if isinstance(c, Event)]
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
        yield special.route(inquiry) if kind == "manner" else UNKNOWN
        yield Circumstances(inquiry, focus).circumstance(kind)
        yield Circumstances(inquiry, focus).instrument() if kind == "manner" else UNKNOWN
        yield special.clock(inquiry, kind) if kind in ("time", "duration") else UNKNOWN
    elif kind == "action":
        yield Deeds(inquiry, focus).action()
    elif kind in ("entity", "time"):
        yield finder.entities(every=inquiry.query.exhaustive)
        yield (
            finder.content()
            if focus.word == "thing"
            else special.clock(inquiry, kind)
            if kind == "time"
            else UNKNOWN
        )
    elif kind == "count":
        yield _arithmetic(inquiry, loose=False)
        yield _enumerated(inquiry, finder) if not _is_sum(inquiry, focus) else UNKNOWN
    elif kind == "name":
        yield describer.name()
    elif kind == "identity":
        yield describer.identity()
    elif kind == "kind":
        yield describer.kind()
    elif kind in ("property", "degree", "feeling"):
        yield describer.quality(
            "feeling" if kind == "feeling" else focus.word if kind == "property" else ""
        )


def _without_proof(inquiry: Inquiry, focus: Focus, guess: bool) -> Verdict:
    world, query = inquiry.world, inquiry.query
    kind = sought(query, focus)
    if denial := polar.false_presupposition(inquiry, focus):
        return denial
    guesser = Guesser(world, query, focus, kind)
    if not guess:
        return guesser.closest()
    if kind == "property":
        verdict = special.induction(inquiry, focus)
    elif kind == "reason":
        verdict = special.motive(inquiry, Finder(inquiry, focus))
    else:
        verdict = (
            _arithmetic(inquiry, loose=True)
            if kind == "count" and len(world.updates) <= SHORT_STORY // 2
            else UNKNOWN
        )
    return verdict if verdict.is_answer else guesser.guess()


def _arithmetic(inquiry: Inquiry, loose: bool) -> Verdict:
    """Solve over all of a short story, or the passages of a long one that count such things."""
    world, query = inquiry.world, inquiry.query
    sentences = list(world.updates)
    if len(sentences) > SHORT_STORY:
        sentences = sorted(best_passages(needs_of(world, query), SHORT_STORY))
    conditions: list[Condition] = [
        c for number in sentences for c in world.updates[number].conditions
    ]
    if not any(
        getattr(c, "value", None) is not None
        for c in walk([*conditions, *query.supposed.conditions])
    ):
        return UNKNOWN
    from reasoning.quantities import calculate  # sympy takes a second to import

    return calculate(world, query, conditions, loose)


def _is_sum(inquiry: Inquiry, focus: Focus) -> bool:
    """Whether the story gives numbers for what is to be counted, so that listing will not do."""
    cast = inquiry.knowledge.cast
    counted = [e for e in cast.filed_under(focus.word) if e.ref in inquiry.knowledge.amounts]
    return (
        len(counted) > 1 or bool(inquiry.query.supposed.conditions) or len(inquiry.query.foci) > 1
    )


def _enumerated(inquiry: Inquiry, finder: Participants) -> Verdict:
    """Count the things of which the question is proved."""
    verdict = finder.entities(every=True)
    cast, amounts = inquiry.knowledge.cast, inquiry.knowledge.amounts
    total = 0
    for value in (value for value in verdict.values if value.ref):
        entity, amount = cast.get(value.ref), amounts.get(value.ref)
        size = (
            int(amount.value) if amount and amount.value else len(entity.members) if entity else 0
        )
        if (amount and amount.compare) or (not size and (entity is None or entity.number != "sg")):
            return UNKNOWN
        total += size or 1
    closed = default("the story names all that is to be counted")
    return (
        established((*verdict.supports, closed), values=(Value(text=str(total)),))
        if verdict.is_answer
        else UNKNOWN
    )


def besides(verdict: Verdict, given: Collection[Ref]) -> Verdict:
    """For "who else?": the answers that have not been given."""
    values = tuple(value for value in verdict.values if value.ref and value.ref not in given)
    return (
        replace(verdict, values=values)
        if values
        else Verdict(Status.UNKNOWN, note="it names no other")
    )
