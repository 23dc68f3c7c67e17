"""Abduction: a guess at why someone acted, from how they felt."""

from __future__ import annotations

from reasoning.goals.inquiry import Inquiry
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Status, Value, Verdict
from reasoning.questions.constituent import Finder
from reasoning.questions.narrative.episodes import is_standing


def motive(inquiry: Inquiry, finder: Finder) -> Verdict:
    """A proved deed with no stated reason is put down to how its doer felt, if that is all that
    the story has said of them."""
    event, knowledge = inquiry.event, inquiry.knowledge
    doer = event.filler("agent") if event else ""
    if event is None or knowledge.cast.get(doer) is None:
        return UNKNOWN
    states = [
        knowledge.records.get(literal.arg("event"))
        for literal, _ in knowledge.facts.about("adjective", doer)
    ]
    felt = [
        r
        for r in states
        if r
        and r.is_fact
        and r.event.word in inquiry.language.words("nouns", "adjectives", "feeling")
        and is_standing(r.event)
    ]
    deeds = finder.search(inquiry.goal(kept=[event.ref]), []) if felt else []
    earlier = [record for record in felt if deeds and record.sentence < deeds[-1].sentence]
    if not earlier:
        return UNKNOWN
    because = default("motive", doer, earlier[-1].event.word)
    supports = (*earlier[-1].supports, *deeds[-1].supports, because)
    return Verdict(
        Status.GUESSED,
        values=(Value(text=earlier[-1].event.word, role="quality"),),
        supports=supports,
    )
