""" "Someone knocked. It was Dorian.": the "it" that says who someone unknown was.

It takes up the last person who was brought in with no name, or whom the narration asked about.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from discourse.context import Context, Scene
from discourse.drs import Event, Sort
from discourse.drs.doubts import Doubt
from discourse.drs.entities import GENDERS, Entity
from understanding.concepts import BE, THING
from understanding.fstructure import FStructure

REACH, LAST_ENTITIES = 2, 12
QUESTION = "whether"


def identifying(clause: FStructure, context: Context, scene: Scene) -> tuple[FStructure, Context]:
    """The clause, and a context in which its "it" is bound if it is of this kind."""
    clause = _as_naming(clause, scene)
    subject, said = clause.get("SUBJ"), clause.get("PREDLINK")
    if scene.asking or subject is None or said is None or id(subject) in context.bound:
        return clause, context
    called = scene.language.means(clause.pred, "designating") and said.cat == "noun"
    if called and scene.is_capitalised(said) and said["DET"] == "definite" and not said.functions:
        # "called her the Petrel"
        return clause.replacing(said, said.having(CAT="name", PRED=said.pred.title())), context
    if clause.pred != BE or not subject["DUMMY"] or context.box is not scene.top:
        return clause, context
    who = _as_person(said, scene)
    unknown = _unknown(who, scene) if who else []
    if who is None or not unknown:
        return clause, context
    entity, *others = unknown
    if others:
        rivals = tuple(other.ref for other in others)
        scene.doubts.append(Doubt("antecedent", scene.origin(subject), entity.ref, rivals))
    if entity.light:  # "someone" is no answer, once more is known
        entity.descriptions = [replace(told, noun=THING) for told in entity.descriptions]
    if entity.box is not scene.top:
        _grant(entity, scene)
    return clause.replacing(said, who), context.binding(subject, entity.ref)


def _as_naming(clause: FStructure, scene: Scene) -> FStructure:
    """ "Called her Duchess" gives her a name, and summons no duchess of hers."""
    called = clause.get("OBJ") if scene.language.means(clause.pred, "designating") else None
    named = called.get("POSS") if called and not clause.get("PREDLINK") else None
    if not (called and named and named["OBJECTIVE"] and scene.is_capitalised(called)):
        return clause
    features = {"CAT": "name", "PRED": called.pred.title(), "NUM": "sg"}
    name = FStructure(features, (), *called.head, called.head)
    plain = clause.replacing(called, named).plus("PREDLINK", name)
    return plain.having(CLASS="naming", **{"ROLE.OBJ": "theme"})


def _as_person(said: FStructure, scene: Scene) -> FStructure | None:
    """The predicate, if it names or describes one person. No one says "it was Norman" of a man
    to tell where he is from, so such an adjective is a name."""
    if any(part.cat == "verb" and not part["ASIDE"] for part in said.all("MOD")):
        return None
    if said.cat == "adjective" and not said.functions:
        senses = scene.language.wordnet.senses(said.pred, "a")
        name = {"CAT": "name", "PRED": said.pred.title(), "NUM": "sg"}
        return replace(said, features=name) if senses and senses[0].proper else None
    particular = said.cat == "name" or (said.cat == "noun" and said["DET"] == "definite")
    return said if particular and "human" in scene.lexicon.features(said) else None


def _unknown(who: FStructure, scene: Scene) -> list[Entity]:
    """Those who are still to be identified, the latest first."""
    cast, kinds = scene.cast, {who["GEND"], *scene.lexicon.features(who)}
    latest = islice(reversed(cast.entities.values()), LAST_ENTITIES)
    return [
        entity
        for entity in latest
        if cast.current(entity.ref) == entity.ref
        and entity.features & {"human", "vocal"}
        and not (entity.name or entity.owner or entity.number == "pl")
        and (not entity.gender or entity.gender in kinds or kinds.isdisjoint(GENDERS))
        and entity.descriptions
        and not entity.descriptions[0].definite
        and scene.sentence - max(entity.last_sentence, entity.descriptions[0].origin.sentence)
        <= REACH
        and (entity.box is scene.top or _is_asked(entity, scene))
    ]


def _is_asked(entity: Entity, scene: Scene) -> bool:
    return (
        entity.box.operator == QUESTION and entity.box.parent is scene.top and not entity.mentions
    )


def _grant(entity: Entity, scene: Scene) -> None:
    """To answer "who broke it?" is to tell that someone did."""
    asked, entity.box = entity.box, scene.top
    if all(isinstance(condition, Event | Sort) for condition in asked.conditions):
        scene.top.refs += asked.refs
        scene.top.conditions += asked.conditions
        asked.refs, asked.conditions = [], []
