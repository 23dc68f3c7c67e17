"""Whether an event that is only meant, needed or habitual will do for one that is asked about.

A wh-question takes its event for granted. What someone set out to do is then taken as done, unless
the story goes on to say that something stood in the way. A wish, a fear or a denial never is.
"""

from __future__ import annotations

from discourse.drs import Event
from reasoning.goals.accommodation.fits import Fit
from reasoning.goals.inquiry import Inquiry
from reasoning.kb.knowledge import Knowledge, Record
from reasoning.logic.formulas import Lit
from reasoning.world import World
from understanding.languages.language import Language

PURPOSE = "reason.purpose"


def is_of(language: Language, event: Event, group: str) -> bool:
    """Whether an event's verb, or its class, is in a group of `narrative.toml`."""
    if event.word in language.words("narrative", "except", group):
        return False
    classes = language.words("narrative", "classes", group)
    return event.mark("CLASS") in classes or event.word in language.words(
        "narrative", "verbs", group
    )


def governor(knowledge: Knowledge, record: Record, frame: str) -> tuple[Record, str] | None:
    """The event that has a content, and the role in which it does."""
    for other in knowledge.by_sentence.get(record.sentence, ()):
        for link in other.event.links:
            if frame and link.filler == frame:
                return other, link.role
    return None


def is_thwarted(world: World, record: Record) -> bool:
    """Whether a denial or a contrast follows at once, or the deed is later denied."""
    number, start = record.sentence, record.event.phrase.start
    contrasts = world.language.words("narrative", "lists", "contrast")
    for at in range(number, min(number + 1, len(world.texts)) + 1):
        told = world.knowledge.by_sentence.get(at, ())
        if any(other.is_denied and other.event.phrase.start > start for other in told):
            return True
        if not contrasts.isdisjoint(world.texts.spelt(at)[at == number :]):
            return True
    doer = record.event.filler("agent")
    return any(
        fact.word == record.event.word and "not" in fact.mode and premise.sentence > number
        for fact, premise in world.knowledge.facts.about("verb", doer)
    )


def in_mode(inquiry: Inquiry, asked: Lit, fact: Lit, record: Record, fit: Fit) -> Fit | None:
    """What someone had to do, or used to, was done; and what was done could be."""
    ours, theirs = set(asked.mode.split()), set(fact.mode.split())
    if ours == theirs:
        return fit
    open_modes = inquiry.language.words("narrative", "modes", "open")
    if not ours ^ theirs <= open_modes:
        return None
    if theirs <= ours:
        return fit.granting(0.2, "done-as-asked", record.sentence)
    fulfilled = inquiry.language.words("narrative", "modes", "fulfilled")
    if "not" in theirs or ours or theirs <= fulfilled or (fact.frame and not asked.frame):
        return fit.granting(0.4, "came-to-pass", record.sentence)
    return None


def carried_out(inquiry: Inquiry, fact: Lit, record: Record, fit: Fit) -> Fit | None:
    """The fit of an event that is told only as someone's aim."""
    found = governor(inquiry.knowledge, record, fact.frame)
    if found is None or found[0].is_denied or found[0].frame:
        return None
    (above, role), language, asked = found, inquiry.language, inquiry.event
    aimed = role == PURPOSE or is_of(language, above.event, "resolving")
    aimed |= is_of(language, above.event, "enjoying") and not above.mode
    # Whoever wants to build a hut, and is said to be building, is building that.
    under_way = asked is not None and bool(asked.mark("PROG"))
    if not (aimed or (under_way and is_of(language, above.event, "wanting"))):
        return None
    if is_thwarted(inquiry.world, record):
        return None
    return fit.granting(0.9, "aim-achieved", record.sentence)
