"""How many: an amount that the story states, one that it implies, or a count of what it names."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Condition, walk
from reasoning.goals.inquiry import Inquiry
from reasoning.goals.relaxation import LenientInquiry
from reasoning.kb.length import PUZZLE
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Status, Value, Verdict, established
from reasoning.questions.participants import Participants
from reasoning.retrieval.ranking import best_passages


def counts(inquiry: Inquiry, focus: Focus) -> Iterator[Verdict]:
    """The ways to prove a count, in the order in which they are tried."""
    is_sum = inquiry.knowledge.length.is_sum
    if is_sum and _has_proportion(inquiry):
        return
    if not isinstance(inquiry, LenientInquiry):
        # A story has amounts that belong to no sum. Only what someone has is worked out there.
        stock = inquiry.event is not None and inquiry.event.mark("CLASS") == "having"
        if stock or not inquiry.knowledge.length.is_narrative:
            worked = _arithmetic(inquiry, loose=False)
            yield _hedged(inquiry, worked) if is_sum or _amounts_used(worked) > 1 else UNKNOWN
    if not (is_sum and _has_amounts(inquiry, focus)):
        yield _hedged(inquiry, _enumerated(inquiry, focus))
    if not isinstance(inquiry, LenientInquiry):
        yield _none(inquiry)


def conjecture(inquiry: Inquiry) -> Verdict:
    """A sum in which the kinds and the verbs need not match."""
    return _arithmetic(inquiry, loose=True) if inquiry.knowledge.length.is_sum else UNKNOWN


def _hedged(inquiry: Inquiry, verdict: Verdict) -> Verdict:
    """A count that the story gives as "about twenty" or "at least three" is no more exact."""
    hedges, used = (
        inquiry.language.table("words")["hedges"],
        {support.sentence for support in verdict.supports},
    )
    for value in verdict.values[:1]:
        for amount in inquiry.knowledge.amounts.values():
            same = amount.origin.sentence in used and str(amount.value) == value.text
            if same and amount.bound in hedges:
                return replace(
                    verdict, values=(Value(text=f"{hedges[amount.bound]} {value.text}"),)
                )
    return verdict


def _none(inquiry: Inquiry) -> Verdict:
    """Zero, if the story denies that there is any."""
    truth, supports = inquiry.decide(inquiry.goal(finished=True).formula())
    denied = truth is False and any(support.kind == "sentence" for support in supports)
    return established(supports, values=(Value(text="0"),)) if denied else UNKNOWN


def _has_proportion(inquiry: Inquiry) -> bool:
    """Whether an amount is a percentage, which a sum would wrongly leave out or add in."""
    cast, asked = inquiry.knowledge.cast, inquiry.query.words
    units = inquiry.language.words("nouns", "marked", "proportion")
    return asked.isdisjoint(units) and any(cast.filed_under(unit) for unit in units)


def _amounts_used(verdict: Verdict) -> int:
    return len(verdict.working) - 1


def _arithmetic(inquiry: Inquiry, loose: bool) -> Verdict:
    """Solve over all of a short story, or the passages of a long one that count such things."""
    world, query = inquiry.world, inquiry.query
    sentences = list(world.updates)
    if len(sentences) > PUZZLE:
        sentences = sorted(best_passages(world.needs(query), PUZZLE))
    read = (world.updates[number] for number in sentences if number in world.updates)
    conditions: list[Condition] = [c for update in read for c in update.conditions]
    told = walk([*conditions, *query.supposed.conditions])
    if all(getattr(c, "value", None) is None for c in told):
        return UNKNOWN
    from reasoning.arithmetic.sums import calculate

    return calculate(world, query, conditions, loose)


def _has_amounts(inquiry: Inquiry, focus: Focus) -> bool:
    """Whether the story gives numbers for what is to be counted, so that listing will not do."""
    cast, query = inquiry.knowledge.cast, inquiry.query
    counted = [e for e in cast.filed_under(focus.word) if e.ref in inquiry.knowledge.amounts]
    return len(counted) > 1 or bool(query.supposed.conditions) or len(query.foci) > 1


def _enumerated(inquiry: Inquiry, focus: Focus) -> Verdict:
    """Count the things of which the question is proved."""
    verdict = Participants(inquiry, focus).entities(every=True)
    cast, amounts = inquiry.knowledge.cast, inquiry.knowledge.amounts
    stated, named = [], 0
    for value in (value for value in verdict.values if value.ref):
        entity, amount = cast.get(value.ref), amounts.get(value.ref)
        if entity is None or entity.box.kind == "then" or (amount and amount.compare):
            return UNKNOWN
        if amount and amount.value:
            stated.append(int(amount.value))
        elif entity.members or entity.number == "sg":
            named += len(entity.members) or 1
        else:
            return UNKNOWN
    if not verdict.is_answer:
        return UNKNOWN
    closed = default("all-counted-told")
    counted = established(
        (*verdict.supports, closed), values=(Value(text=str(sum(stated) + named)),)
    )
    # "Eight cats ... the white cat" may be eight or nine.
    overlapping = len(stated) + bool(named) > 1 and not inquiry.knowledge.length.is_sum
    larger = (Value(text=str(max(stated, default=0))),)
    if overlapping:
        return replace(counted, status=Status.GUESSED, values=larger)
    partial = not stated and _leaves_some_out(inquiry, focus, verdict)
    return replace(counted, status=Status.GUESSED) if partial else counted


def _leaves_some_out(inquiry: Inquiry, focus: Focus, listed: Verdict) -> bool:
    """Whether a tale has more of the kind than were listed, so that the list may be short."""
    counted = {value.ref for value in listed.values}
    others = [e for e in inquiry.knowledge.cast.filed_under(focus.word) if e.ref not in counted]
    return inquiry.knowledge.length.is_narrative and any(e.number == "pl" for e in others)
