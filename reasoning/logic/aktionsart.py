"""Aspect classes: whether an event holds of its stages, and of each member of a group."""

from __future__ import annotations

from discourse.drs import Event
from discourse.drs.entities import Cast, Entity
from reasoning.logic.formulas import JOINTLY, ONGOING, TELIC, USUALLY
from understanding.concepts import BE
from understanding.languages.language import Language
from understanding.lexicon.verbs import conceptual_structure

SUBJECTS = ("agent", "experiencer", "owner")
OBJECTS = ("theme", "patient", "extent", "measure", "stimulus")


# These make a process of any verb: to paint a wall "for an hour" is only to be painting it.
DURATIVE = ("duration", "time.from", "time.until", "time.at.all")


def is_state(event: Event) -> bool:
    return event.mark("ASPECT") == "state" or event.kind != "verb" or bool(event.mark("PROG"))


def is_experience(event: Event) -> bool:
    """ "Has been to Lisbon" tells of a visit that is over."""
    return event.word == BE and bool(
        event.mark("PERF") and (event.link("place.goal") or event.link("times"))
    )


def creates(language: Language, verb_class: str) -> bool:
    """Whether the verbs of a class bring their theme into existence."""
    return any(
        part.field == "existence" and part.goal
        for part in conceptual_structure(language, verb_class)
    )


def is_activity(language: Language, event: Event, cast: Cast) -> bool:
    """Whether it has no end to reach: by its verb, or because its object has no size."""
    if event.link("place.goal"):
        return False
    thing = cast.get(event.filler("theme") or event.filler("patient"))
    unbounded = event.word in language.words("axioms", "aspect", "unbounded")
    definite = thing is not None and any(one.definite for one in thing.descriptions)
    bare = thing is not None and thing.number == "pl" and not (thing.counted or definite)
    return unbounded or bare or event.mark("ASPECT") == "activity"


def is_process(language: Language, event: Event, cast: Cast) -> bool:
    """Whether it is told as going on, so that it holds of each part of its time. An activity that
    is simply told is an episode: it happened, and the story moved on."""
    if is_state(event) or event.mark("UNFINISHED") or event.mark("CEASED"):
        return True
    if any(link.role in DURATIVE for link in event.links) or event.mark("ORDER") == "still":
        return True
    if event.link("times"):
        return False
    if event.link("time.since") or event.mark("ORDER") == "since":
        habit = event.mark("TENSE") == "pres" and not event.mark("PERF")
        return habit or is_activity(language, event, cast)
    return bool(event.link("time.earliest")) and is_activity(language, event, cast)


def is_repeatable(language: Language, event: Event, cast: Cast) -> bool:
    """Whether the same people and things are apt to do it again, as they are to meet or to sing."""
    classes = language.words("axioms", "aspect", "repeatable_classes")
    listed = event.word in language.words("axioms", "aspect", "repeatable")
    return listed or event.mark("CLASS") in classes or is_activity(language, event, cast)


def progress(language: Language, event: Event, cast: Cast) -> str:
    """Whoever was swimming swam; whoever was dying, or building a house, need not have finished.

    Of any other event in progress that has one thing for its object, the lexicon does not say.
    """
    if event.kind != "verb" or not (event.mark("PROG") or event.mark("UNFINISHED")):
        return ""
    changes = [p for p in conceptual_structure(language, event.mark("CLASS")) if p.function == "GO"]
    if any(part.field == "property" for part in changes) or event.word in language.words(
        "axioms", "aspect", "culminating"
    ):
        return TELIC
    if event.mark("ASPECT") == "state" and not changes:
        return ""
    if event.word in language.words("axioms", "aspect", "unbounded") and not event.link(
        "place.goal"
    ):
        return ""
    bound = event.link("place.goal") or event.link("theme") or event.link("patient")
    thing = cast.get(bound.filler) if bound else None
    if thing is None or (thing.number == "pl" and not thing.counted):
        return ""
    bounded = event.mark("CLASS") in language.words("axioms", "aspect", "bounded_classes")
    return TELIC if changes or bounded else ONGOING


def sharing(language: Language, event: Event, cast: Cast) -> str:
    """If Ann and Bo slept, each slept. If they signed the lease, as a rule each did. If they built
    a raft, or weigh 200 pounds together, it is not told of either."""
    groups = [k for k in event.links if (one := cast.get(k.filler)) and len(one.members) > 1]
    if not groups or event.mark("FLOAT") or event.mark("ATTRIBUTIVE"):
        return ""
    if event.word in language.words("axioms", "groups", "joint") and groups[0] is event.links[0]:
        return JOINTLY
    if event.word in language.words("axioms", "groups", "collective"):
        return JOINTLY if event.kind != "verb" or len(event.links) == 1 else USUALLY
    if groups[0] is not event.links[0] and groups[0].role not in SUBJECTS:
        return ""
    things = [one for k in event.links[1:] if k.role in OBJECTS and (one := cast.get(k.filler))]
    summing = language.words("axioms", "groups", "summing")
    summed = event.mark("TOTAL") or any(link.word in summing for link in event.links)
    several = event.mark("CLASS") in language.words("axioms", "groups", "distributive_classes")
    if any(thing.counted for thing in things):
        return USUALLY if several and not summed and event.mark("ASPECT") == "state" else JOINTLY
    if several or not things:
        return ""
    return JOINTLY if any(_is_new_one(thing) for thing in things) else USUALLY


def _is_new_one(thing: Entity) -> bool:
    """Whether it is a single thing that an indefinite brought in."""
    told = thing.descriptions
    return thing.number == "sg" and len(told) == 1 and not (told[0].definite or thing.name)


def possesses(language: Language, verb_class: str) -> bool:
    """Whether the verbs of a class say that their subject has their object."""
    structure = conceptual_structure(language, verb_class)
    return any((part.function, part.field) == ("BE", "possession") for part in structure)


def is_stative_passive(event: Event) -> bool:
    """Whether it may be like "the gate was locked", which need not say that anything happened."""
    simple = not (event.mark("PROG") or event.mark("PERF") or event.link("agent"))
    return simple and bool(event.mark("PASSIVE"))
