"""Questions about the story as a whole: whom it is about, and where and when it is set.

No one sentence says these things, so the answer is a guess from all that is mentioned.
"""

from __future__ import annotations

from discourse.context import Focus
from discourse.drs.entities import Entity
from reasoning.goals.inquiry import Inquiry
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import UNKNOWN, Status, Value, Verdict
from reasoning.overviews.appearances import Appearances
from understanding.concepts import ABOUT, SOMEBODY


def overview(inquiry: Inquiry, focus: Focus) -> Verdict:
    query, cast = inquiry.query, inquiry.knowledge.cast
    supplied = {noun for entity in query.cast.entities.values() for noun in entity.nouns}
    if any(cast.filed_under(noun) for noun in supplied):
        return UNKNOWN
    of_story = supplied and supplied <= inquiry.language.words("axioms", "overview", "story")
    setting = of_story and query.words & inquiry.language.words("axioms", "overview", "setting")
    things = [entity for entity in cast.entities.values() if entity.mentions]
    leading = supplied & inquiry.language.words("axioms", "overview", "protagonist")
    described = any(
        entity.modifiers - inquiry.language.words("axioms", "overview", "chief")
        for entity in query.cast.entities.values()
    )
    about = of_story and ABOUT in query.words and focus.word == SOMEBODY
    if about or (leading and focus.kind in ("identity", "name") and not described):
        people = [e for e in things if e.features & {"animate", "participant"} and not e.members]
        return _guess(people, inquiry, "most-mentioned")
    if setting and focus.kind == "place":
        places = [e for e in things if "place" in e.features and "time" not in e.features]
        return _guess(places, inquiry, "most-mentioned-place")
    if setting and focus.kind == "time":
        dates = [e for e in things if e.ref in inquiry.knowledge.dates]
        return _guess(dates[:1], inquiry, "first-date")
    return UNKNOWN


def _guess(candidates: list[Entity], inquiry: Inquiry, reason: str) -> Verdict:
    prominence = Appearances.of(inquiry.world).prominence
    best = max(candidates, key=lambda entity: prominence(entity.ref), default=None)
    if best is None:
        return UNKNOWN
    first = inquiry.world.passages.sentences_with(best.ref)[:1]
    supports = (*(Support("sentence", number) for number in first), default(reason))
    return Verdict(Status.GUESSED, values=(Value(best.ref),), supports=supports)
