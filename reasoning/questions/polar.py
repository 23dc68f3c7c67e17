"""Yes/no questions."""

from __future__ import annotations

from dataclasses import replace

from discourse.drs import Box, Event, Or
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.goals.reformulation import restatements
from reasoning.goals.times import Temporal, fluent, is_of_another_time, is_superseded, lasting
from reasoning.goals.timing import time_links
from reasoning.logic.aktionsart import is_experience, is_state
from reasoning.logic.formulas import All, Lit, literals
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.prover.proof import Decision
from reasoning.prover.solver import BudgetSpent


def decide(inquiry: Inquiry) -> Verdict:
    """An alternative question is answered by the one alternative that holds, if there is one."""
    query = inquiry.query
    choices = [
        c
        for c in query.box.conditions
        if isinstance(c, Or) and len(c.boxes) == len(query.alternatives)
    ]
    holding = []
    for box, origin in zip(choices[0].boxes, query.alternatives, strict=True) if choices else ():
        rest = [condition for condition in query.box.conditions if condition is not choices[0]]
        alone = Box(
            "question", query.box.parent, [*query.box.refs, *box.refs], [*rest, *box.conditions]
        )
        events = tuple(ref for ref in query.main if ref in box.refs)
        verdict = _yes_or_no(Inquiry(inquiry.world, replace(query, box=alone, main=events)))
        holding += (
            [replace(verdict, truth=None, values=(Value(origin=origin),))] if verdict.truth else []
        )
    if len(holding) == 1:
        return holding[0]
    verdict = _yes_or_no(inquiry)
    trivial = query.alternatives and verdict.derivation and not verdict.derivation.sentences
    return UNKNOWN if trivial else verdict


def _yes_or_no(inquiry: Inquiry) -> Verdict:
    if not _says_something(inquiry.goal()):
        return UNKNOWN
    verdict = _as_asked(inquiry)
    if verdict.is_answer or inquiry.contradiction:
        return verdict
    try:
        return _restated(inquiry)
    except BudgetSpent:  # the question itself was searched to the end
        return UNKNOWN


def _says_something(goal: Goal) -> bool:
    """A question of which nothing was understood is an empty conjunction, which is always true."""
    return any(literals(All(goal.parts)))


def _restated(inquiry: Inquiry) -> Verdict:
    temporal = Temporal(inquiry)
    for other in restatements(inquiry):
        decision = inquiry.decide(other.goal.formula(), fallbacks=other.fallbacks)
        if decision is None and other.goal.event and other.goal.event.arg("event"):
            ordered = temporal.timing.verdict(other.goal)
            decision = (
                Decision(bool(ordered.truth), ordered.derivation) if ordered.derivation else None
            )
        if decision and decision.truth and _is_over(inquiry, decision.derivation.supports):
            continue
        if decision and decision.derivation.sentences and (decision.truth or other.equivalent):
            derivation = (decision.derivation + other.shown).assuming(*other.reasons)
            return established(derivation, decision.truth)
    return temporal.existence(inquiry.goal())


def _as_asked(inquiry: Inquiry) -> Verdict:
    """Try the question as told; then as a state at a time; then as an order of events."""
    goal, temporal = inquiry.goal(), Temporal(inquiry)
    negative = inquiry.is_negative() and len(goal.parts) == 1
    stated = inquiry.goal(shadow=True) if negative else goal
    if negative and stated.event is not None and stated.event.mode == "not":
        stated = stated.replacing(replace(stated.event, mode=""))
    state = fluent(inquiry.language, stated)
    current = inquiry.query.tense != "past" and not time_links(stated)
    changeable = state and current and temporal.is_changeable(*state)
    decision = None if changeable else inquiry.decide(goal.formula())
    if decision and decision.truth and _is_over(inquiry, decision.derivation.supports):
        return UNKNOWN
    if decision and not (
        decision.truth and _is_other_length(inquiry, decision.derivation.supports)
    ):
        shown = decision.derivation
        records = inquiry.knowledge.by_sentence
        told = {r.event.mark("TENSE") for n in shown.sentences for r in records.get(n, ())} - {""}
        if not decision.truth and inquiry.query.tense == "past" and told == {"pres"}:
            shown = shown.assuming(default("denial-lasts", max(shown.sentences)))
        return established(shown.assuming(*lasting(inquiry, shown.supports)), decision.truth)
    timed = UNKNOWN
    if inquiry.event and not inquiry.contradiction:
        timed = temporal.timing.verdict(inquiry.goal(kept=[inquiry.event.ref]))
    if timed.truth:
        return UNKNOWN if is_superseded(inquiry, timed.supports) else timed
    verdict = (
        _at_moments(inquiry, temporal, stated, state)
        if state and not inquiry.contradiction
        else UNKNOWN
    )
    if verdict.is_answer and not (verdict.truth and is_of_another_time(inquiry, verdict.supports)):
        return replace(verdict, truth=verdict.truth != negative)
    return timed


def _told(inquiry: Inquiry, supports: tuple[Support, ...]) -> list[Event]:
    """The events in a proof that have the question's own verb."""
    records = (r for s in supports for r in inquiry.knowledge.by_sentence.get(s.sentence, ()))
    word = inquiry.event.word if inquiry.event else ""
    return [r.event for r in records if r.is_fact and r.event.word == word]


def _is_other_length(inquiry: Inquiry, supports: tuple[Support, ...]) -> bool:
    """Whether "for an hour" was proved from "in an hour"."""
    asked = inquiry.event.link("duration") if inquiry.event else None
    told = (event.link("duration") for event in _told(inquiry, supports))
    return asked is not None and any(link and link.role != asked.role for link in told)


def _is_over(inquiry: Inquiry, supports: tuple[Support, ...]) -> bool:
    """Whether "is she buying it?" was proved from a deed that is done, or only a habit; or
    "does she own it?" from a time that is gone."""
    asked, told = inquiry.event, _told(inquiry, supports)
    if is_superseded(inquiry, supports):
        return True
    if asked is None or inquiry.query.tense != "pres" or asked.mark("PERF"):
        return False
    if (
        is_state(asked)
        and told
        and not asked.link("time")
        and all(_is_gone(inquiry, e) for e in told)
    ):
        return True
    if not asked.mark("PROG"):
        return False
    done = (e for e in told if not (is_state(e) or e.mark("NONFINITE")))
    over = [e for e in done if e.mark("TENSE") == "past" or _is_habit(inquiry, e)]
    return bool(told) and len(over) == len(told)


def _is_gone(inquiry: Inquiry, event: Event) -> bool:
    date = inquiry.knowledge.dates.get(event.filler("time.at"))
    ended = event.link("time.until") or (
        date and not date.fields.keys().isdisjoint(("year", "years"))
    )
    return is_experience(event) or (event.mark("TENSE") == "past" and bool(ended))


def _is_habit(inquiry: Inquiry, event: Event) -> bool:
    amount = inquiry.knowledge.amounts.get(event.filler("time.at"))
    return bool(event.link("frequency") or (amount and amount.bound == "every"))


def _at_moments(
    inquiry: Inquiry, temporal: Temporal, goal: Goal, state: tuple[Lit, str]
) -> Verdict:
    ever = inquiry.query.tense == "past" and not time_links(goal)
    for moment in temporal.moments(goal, *state):
        decision = inquiry.decide(moment.goal.formula())
        if decision and (decision.truth or not ever):
            return established(moment.grounding(decision.derivation), decision.truth)
    return UNKNOWN
