"""When something befell someone: a birth, a death, a wedding, an arrival. Each is one day, however
it is told: by a date, by "ten years ago", or by how long its outcome has lasted."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs import Event
from discourse.drs.entities import Entity
from reasoning.attributes.ages import BIRTH, epoch
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.facts import Fact, Facts
from reasoning.logic.supports import default
from reasoning.temporal.calendar import Grain, apart, day, days
from reasoning.temporal.reference_time import SAME_EVENT
from understanding.concepts import BE
from understanding.lexicon.numerals import date_text

EPOCH = "epoch"


def _sense(facts: Facts, event: Event, column: str) -> str:
    """The row of `[epochs]` that lists the event's word in this column."""
    words = [event.word, *(f"{event.word} {k.word}" for k in event.links if k.role == "direction")]
    if event.word == BE:
        words = [link.word or link.role.partition(".")[0] for link in event.links]
    for sense in facts.language.table("attributes")["epochs"]:
        if not facts.listed("epochs", sense, column).isdisjoint(words):
            return str(sense)
    return ""


def is_born(facts: Facts, event: Event) -> bool:
    """Whether it tells of a birth from the side of the child."""
    active = facts.language.table("attributes")["epochs"][BIRTH].get("active")
    listed = event.word in facts.listed("epochs", BIRTH, "verbs")
    return listed and bool(active or event.mark("PASSIVE"))


def shown_sense(facts: Facts, topic: str) -> str:
    """The word for what befell."""
    sense = topic.partition(" ")[0]
    return str(facts.language.table("attributes")["epochs"][sense].get("shown", sense))


def _is_fixed(fact: Fact) -> bool:
    """Whether its own sentence gives it a date, or a distance from another time."""
    dated = (supports for _, supports in fact.time.dates)
    counted = (step.supports for step in fact.time.steps if step.length)
    return any(supports[0].sentence == fact.sentence for supports in (*dated, *counted))


def _is_tied(fact: Fact) -> bool:
    """Whether something else is told as of its time, or is counted from it."""
    counted = any(step.length for step in fact.time.steps)
    return fact.aside or counted or bool(fact.event.link("time.when"))


def _holders(facts: Facts, fact: Fact, sense: str) -> list[Entity]:
    roles = facts.language.table("attributes")["epochs"][sense].get("roles", "").split()
    who = facts.filler(fact, *roles) if roles else facts.subject(fact)
    members = [facts.cast[ref] for ref in who.members] if who and who.members else [who]
    return [one for one in members if one and one.number != "pl" and (roles or one.is_character)]


def epochs(facts: Facts, grain: Grain) -> Iterator[Attribute]:
    table, reader = facts.language.table("attributes")["epochs"], facts.world.timeline.reader
    first: dict[tuple[Entity, str], int] = {}
    for fact in facts.told:
        event, sense = fact.event, _sense(facts, fact.event, "verbs")
        length = None
        if (event.mark("PERF") or event.mark("PROG")) and (
            lasted := reader.length(event.filler("duration"))
        ):
            sense, length = _sense(facts, event, "states"), lasted
        if not sense or (sense == BIRTH and not is_born(facts, event)):
            continue
        repeatable = table[sense].get("repeatable")
        if not (length or _is_fixed(fact) or (sense == BIRTH and _is_tied(fact))):
            continue
        for who in _holders(facts, fact, sense):
            grants = facts.doubts(fact.sentence, who)
            topic = f"{sense} {_place(facts, fact)}".strip() if repeatable else sense
            earlier = first.setdefault((who, topic), fact.sentence)
            if repeatable and earlier != fact.sentence:
                if not (length or fact.time.aside):
                    continue
                grants += (default(SAME_EVENT, earlier, fact.sentence, doubt=0),)
            bounds = days(length, grain == Grain.LOOSE) if length else (0, 0)
            formula = apart(epoch(who, topic), day(fact.time), bounds)
            told = {name: n for fields, _ in fact.time.dates for name, n in fields.items()}
            shown = date_text(facts.language, told) if not length else ""
            yield Attribute(who, EPOCH, fact, shown, topic, constraint=formula, grants=grants)


def _place(facts: Facts, fact: Fact) -> str:
    """The last word for where it was, so that "Rose Cottage" is "the cottage"."""
    place = facts.filler(fact, "place", "source")
    return (place.name or next(iter(place.nouns), "")).lower().rpartition(" ")[2] if place else ""
