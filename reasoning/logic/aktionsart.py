"""Whether an event holds of its parts: of its earlier stages, and of each member of a group."""

from __future__ import annotations

from discourse.drs import Event
from discourse.drs.entities import Cast
from reasoning.logic.formulas import JOINTLY, ONGOING, TELIC, USUALLY
from understanding.languages.language import Language
from understanding.lexicon.verbs import conceptual_structure

SUBJECTS = ("agent", "experiencer", "owner")
OBJECTS = ("theme", "patient", "extent", "measure", "stimulus")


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
    """If Ann and Bo slept, each slept. If they lifted a piano, perhaps neither did; and if they
    weigh 200 pounds together, neither does."""
    groups = [k for k in event.links if (one := cast.get(k.filler)) and len(one.members) > 1]
    if not groups or event.mark("FLOAT") or event.mark("ATTRIBUTIVE"):
        return ""
    if event.word in language.words("axioms", "groups", "collective"):
        return JOINTLY if event.kind != "verb" or len(event.links) == 1 else USUALLY
    if groups[0] is not event.links[0] and groups[0].role not in SUBJECTS:
        return ""
    things = [one for k in event.links[1:] if k.role in OBJECTS and (one := cast.get(k.filler))]
    summing = language.words("axioms", "groups", "summing")
    summed = event.mark("TOTAL") or any(link.word in summing for link in event.links)
    if any(thing.counted for thing in things):
        return JOINTLY if summed or event.mark("ASPECT") != "state" else USUALLY
    several = event.mark("CLASS") in language.words("axioms", "groups", "distributive_classes")
    return USUALLY if things and not several else ""


def possesses(language: Language, verb_class: str) -> bool:
    """Whether the verbs of a class say that their subject has their object."""
    structure = conceptual_structure(language, verb_class)
    return any((part.function, part.field) == ("BE", "possession") for part in structure)


def is_stative_passive(event: Event) -> bool:
    """Whether it may be like "the gate was locked", which need not say that anything happened."""
    simple = not (event.mark("PROG") or event.mark("PERF") or event.link("agent"))
    return simple and bool(event.mark("PASSIVE"))
