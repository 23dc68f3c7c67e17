"""Whether a told sentence is news, already known, or in conflict with the story before it."""

from __future__ import annotations

from dataclasses import dataclass

from discourse import drs
from discourse.drs import Box, Event
from discourse.model import Update
from reasoning.logic.translation import Setting, Translator
from reasoning.prover.solver import BudgetSpent
from reasoning.world import World
from understanding.concepts import BE


@dataclass(frozen=True, slots=True)
class Move:
    """`kind` is accepted, redundant or contradictory; `sentences` are the earlier ones at issue."""

    kind: str
    sentences: tuple[int, ...] = ()


ACCEPTED = Move("accepted")


def assess(world: World, update: Update) -> Move:
    """A change over time is no contradiction, and a default is not enough for either verdict."""
    knowledge = world.knowledge
    nominal = [
        c
        for c in drs.walk(list(update.conditions))
        if isinstance(c, Event) and c.word == BE and c.link("attribute")
    ]
    claim = _without(Box("top", None, list(update.refs), list(update.conditions)), nominal)
    if not claim.conditions:
        return ACCEPTED
    events = [
        ref
        for ref in update.refs
        if knowledge.cast.get(ref) is None or not knowledge.cast[ref].name
    ]
    claim.refs = events
    goal = Translator(world.language, knowledge.cast, claim.conditions).box(claim, Setting())
    try:
        decision = world.proof(horizon=update.sentence).decide(goal)
    except BudgetSpent:
        return ACCEPTED
    if decision is None or decision.derivation.defaults:
        return ACCEPTED
    truth, sentences = decision.truth, tuple(sorted(set(decision.derivation.sentences)))
    timed = any(knowledge.tenses.get(number) == "past" for number in (*sentences, update.sentence))
    timed |= not truth and any(
        r.event.word == BE and r.event.link("place") for r in knowledge.by_sentence[update.sentence]
    )
    if timed and (
        not truth
        or any(r.event.mark("ASPECT") != "state" for r in knowledge.by_sentence[update.sentence])
    ):
        return ACCEPTED
    return Move("redundant" if truth else "contradictory", sentences)


def _without(box: Box, unwanted: list[Event]) -> Box:
    """Without the states of "is a", which only repeat their nouns."""
    return Box(box.kind, None, box.refs, [c for c in box.conditions if c not in unwanted])
