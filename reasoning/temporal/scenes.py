"""The default that a scene keeps its place: an event happens where its subject then is.

After "Ann went to the kitchen. She ate a pear.", z3 derives that she ate it in the kitchen.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.drs import subject_of
from reasoning.kb.index import compatible
from reasoning.kb.knowledge import Knowledge
from reasoning.logic.aktionsart import is_state
from reasoning.logic.formulas import All, Lit, implies
from reasoning.logic.premises import Premise
from reasoning.logic.supports import default
from reasoning.temporal.persistence import Persistence, point, state
from understanding.concepts import AT

SAME_SCENE = default("where-the-doer-was", doubt=3)
# "Where" with these classes of verb asks for the goal, and not for the scene.
MOVING = ("going", "jumping", "carrying", "moving", "sending", "putting", "gazing", "leaving")
# Of more events than this that fit a pattern, no one scene is meant.
MOST_EVENTS = 4


def scenes(knowledge: Knowledge, persistence: Persistence, pattern: Lit) -> Iterator[Premise]:
    """The instances of the default for the told events that fit a pattern but for its place."""
    language = knowledge.language
    places = {"place", *language.words("axioms", "lists", "locating")}
    bare = replace(pattern, args=tuple(arg for arg in pattern.args if arg[0] not in places))
    if pattern.kind != "verb" or bare == pattern or pattern.frame or pattern.mode:
        return
    told = [
        (fact, record.event)
        for fact, _ in knowledge.facts.entailing(bare, knowledge.groups)
        if (record := knowledge.records.get(fact.arg("event"))) and record.is_fact
        if fact.word == record.event.word and compatible(language, fact, bare, knowledge.members)
    ]
    for fact, event in told if len(told) <= MOST_EVENTS else ():
        if event.link("place") or event.mark("CLASS") in MOVING or is_state(event):
            continue
        finding = event.word in language.words("verbs", "lists", "object_locating")
        who, when = event.filler("theme") * finding or subject_of(event), point(AT, event.ref)
        values, premises = persistence.whereabouts(who, when)
        for value in values if len(values) == 1 else ():
            placed = replace(fact, args=tuple(sorted((*fact.args, value))))
            yield from premises
            yield Premise(implies(All((fact, state(who, value, when))), placed), (SAME_SCENE,))
