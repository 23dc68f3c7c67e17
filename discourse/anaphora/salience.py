"""How well a pronoun agrees with an entity, and how much that entity is in mind.

Salience grows with each mention, most for a subject, and halves with each sentence. Topics, a
variable of the same sentence and a good fit with the verb add to it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from discourse.anaphora import concord
from discourse.anaphora.concord import DOERS
from discourse.context import Context, Scene, Slot
from discourse.drs.entities import EVEN, Entity
from understanding.fstructure import FStructure, is_plural
from understanding.languages.language import Language
from understanding.lexicon.nouns import may_be_person, name_hint

VARIABLE_BONUS = 9.0
# The first variable of a rule is what the rule is about.
RULE_SUBJECT = 3.0
QUESTION_BONUS = 6.0
# How well a pronoun fits what has no known gender, and "they" what is not alive.
UNKNOWN_NAME = 0.9
UNKNOWN_NOUN = 0.1
PLACE_NAME = 0.1
UNKNOWN_GENDER = {"male": 0.85, "female": 0.5}
THINGS = 0.8
# How well it fits someone whom only a few pronouns have given the other gender.
MISGENDERED = 0.05
# What is added to salience: for being mentioned often, for a name, for being near in the text,
# for being the subject of the clause, and for last having had the pronoun's own function.
PROMINENCE = 0.3
NAMED = 0.2
FADING = 0.9
NEARNESS = 5.0
NEAR = 45
OWN_SUBJECT = 2.5
OUTER_SUBJECT = 0.3
PARALLEL = 0.2
CATAPHORA = 0.6
INANIMATE_DOER = 0.35
# How well a thing fits as the object of a verb that seeks its kind, or that shuns it.
SOUGHT, SHUNNED = 1.4, 0.2


def agreement(language: Language, pronoun: FStructure, entity: Entity) -> float:
    """1 for a perfect fit, 0 for none."""
    return agreeing(language, pronoun)(entity)


def agreeing(language: Language, pronoun: FStructure) -> Callable[[Entity], float]:
    """`agreement` with one pronoun, for trying many entities."""
    if language.has("concord"):
        return partial(concord.agreement, language, pronoun)
    return partial(_natural_agreement, language, pronoun["GEND"], is_plural(pronoun))


def _natural_agreement(language: Language, gender: str, plural: bool, entity: Entity) -> float:
    kinds, variable = entity.features, entity.box.kind in ("if", "not")
    if plural:
        if entity.number == "pl" or (entity.light and "human" in kinds):
            return 0.1 if "time" in kinds else 1 if "animate" in kinds else THINGS
        return 0.7 if variable or not entity.number else 0.4 if "group" in kinds else 0
    if entity.number == "pl":
        return 0.5 if variable and entity.light and gender == "neuter" else 0
    if gender == "neuter":
        if "vessel" in kinds:
            return 1
        if entity.is_settled and entity.gender and entity.name and "animal" not in kinds:
            return 0
        if "participant" in kinds:
            return 0
        if "device" in kinds and not (entity.name or entity.gender):
            return 0.7
        if "human" in kinds and not (entity.name and "unknown" in kinds and not entity.gender):
            return (
                0.3
                if any(language.means(noun, "baby") for noun in entity.nouns) or "group" in kinds
                else 0
            )
        return 0.1 if "time" in kinds else 0.3 if entity.gender else 0.5 if entity.name else 1
    if "participant" in kinds:
        return 0
    if "vessel" in kinds:
        return UNKNOWN_NOUN * (gender == "female")
    if entity.gender:
        lead = entity.pronouns.get(entity.gender, 0) - entity.pronouns.get(gender, 0)
        latest = entity.latest
        open_yet = entity.gender_guessed and lead <= 3 and latest and latest.form != "pronoun"
        return 1 if entity.gender == gender else MISGENDERED if open_yet else 0
    if "animate" not in kinds:
        if entity.name and kinds & {"place", "time"}:  # someone may be called Florence or May
            acts = any(m.role in DOERS or m.function == "POSS" for m in entity.trail)
            return PLACE_NAME * acts
        if entity.name and any(mention.function in ("SUBJ", "POSS") for mention in entity.trail):
            return UNKNOWN_NAME
        personal = "unknown" in kinds or any(may_be_person(language, n) for n in entity.nouns)
        return UNKNOWN_NOUN if personal and entity.descriptions else 0
    if entity.name and "unknown" in kinds and entity.chance_of("place") > EVEN:
        return PLACE_NAME
    if hint := name_hint(language, entity.name):
        return 1 if hint == gender else 0.25
    if "group" in kinds:
        return 0.1
    return UNKNOWN_NAME if entity.name else UNKNOWN_GENDER.get(gender, 0.5)


def fit(language: Language, entity: Entity, slot: Slot) -> float:
    """Selectional fit: people act and own, and are seldom eaten or gone to."""
    animate = "animate" in entity.features
    if slot.role in DOERS or slot.function == "POSS":
        return 1 if animate or "unknown" in entity.features else INANIMATE_DOER
    if slot.role.startswith("place") and entity.features & {"place", "container"}:
        return SOUGHT
    if "time" in entity.features and slot.function in ("OBJ", "OBJ2"):
        return SHUNNED
    if slot.clause is not None and slot.function in ("OBJ", "OBJ2"):
        takes = {
            kind
            for kind in language.table("reference")["objects"]
            if slot.clause["CLASS"] in language.words("reference", "objects", kind)
        }
        fixed = "place" in entity.features and not entity.features & {"container", "vehicle"}
        if ("lifeless" in takes and "human" in entity.features) or ("portable" in takes and fixed):
            return SHUNNED
        if takes & entity.features:
            return SOUGHT
    return 1 if "concrete" in entity.features or "unknown" in entity.features else 0.6


def _in_mind(entity: Entity, scene: Scene, at: int) -> float:
    score = entity.salience_at(scene.sentence) + scene.topics.bonus(entity.ref)
    lasting = PROMINENCE * math.log1p(entity.mentions) + NAMED * bool(entity.name)
    score += lasting * FADING ** min(scene.sentence - entity.last_sentence, 200)
    if entity.latest is not None and not scene.asking:
        gap = at - entity.latest.origin.start
        score += NEARNESS / (1 + gap / NEAR) if gap > 0 else 0
        score *= 1 if gap > 0 or entity.mentions > 1 else CATAPHORA
    if entity.box is not scene.top and entity.box.kind == "if":
        score += VARIABLE_BONUS * (RULE_SUBJECT if entity.box.refs[0] == entity.ref else 1)
    if scene.asking:
        asked = [mention for mention in scene.cast.mentions if mention.ref == entity.ref]
        sought = any(focus.ref == entity.ref for focus in scene.foci)
        share = 0.7 if sought else 1.5 if asked and asked[0].function == "SUBJ" else 1
        score += QUESTION_BONUS * share if asked else 0
        if entity.ref in scene.discussed:
            score += QUESTION_BONUS / (2 + scene.discussed.index(entity.ref))
    return score


def salience(
    entity: Entity, pronoun: FStructure, slot: Slot, context: Context, scene: Scene
) -> float:
    """How much an entity is in mind where a pronoun stands."""
    if scene.language.has("concord"):
        return concord.standing(entity, pronoun, slot, context, scene)
    score = _in_mind(entity, scene, pronoun.start)
    if entity.ref == context.subject:
        score += OWN_SUBJECT * (1 if slot.function == "POSS" else OUTER_SUBJECT)
    score += PARALLEL * (entity.latest is not None and entity.latest.function == slot.function)
    return score * (0.5 if entity.ref == context.addressee else 1)
