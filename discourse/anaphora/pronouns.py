"""Third-person pronouns.

A candidate must be accessible, agree in number and gender, and not be another argument of the same
verb; a reflexive must be one. Of those, the most salient wins: salience grows with each mention,
most for a subject, and halves with each sentence. Topics, a variable of the same sentence and a
good fit with the verb add to it. "They" may also gather several people who were mentioned together.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from discourse.context import Context, Scene, Slot
from discourse.drs import Ref
from discourse.drs.entities import Entity
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.nouns import name_hint

CLOSE_RIVAL = 0.55
# Someone who agrees as well as the winner is a rival from further behind.
EQUAL_RIVAL = 0.3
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


@dataclass(frozen=True, slots=True)
class Antecedent:
    """One referent, or several to be gathered into a group. Its `rivals` nearly won."""

    refs: tuple[Ref, ...]
    rivals: tuple[Ref, ...] = ()


def agreement(language: Language, pronoun: FStructure, entity: Entity) -> float:
    """1 for a perfect fit, 0 for none."""
    kinds, gender = entity.features, pronoun["GEND"]
    variable = entity.box.kind in ("if", "not")
    if pronoun.pred == "they":
        if entity.number == "pl" or (entity.light and "human" in kinds):
            return 0.1 if "time" in kinds else 1 if "animate" in kinds else THINGS
        return 0.7 if variable or not entity.number else 0.4 if "group" in kinds else 0
    if entity.number == "pl":
        return 0.5 if variable and entity.light and gender == "neuter" else 0
    if gender == "neuter":
        if "device" in kinds and not (entity.name or entity.gender):
            return 0.7
        if "human" in kinds and not (entity.name and "unknown" in kinds and not entity.gender):
            return 0.3 if "baby" in entity.nouns or "group" in kinds else 0
        return 0.1 if "time" in kinds else 0.3 if entity.gender else 0.5 if entity.name else 1
    if "participant" in kinds:
        return 0
    if entity.gender:
        return float(entity.gender == gender)
    if "animate" not in kinds:
        acts = (
            entity.name
            and "place" not in kinds
            and entity.latest is not None
            and entity.latest.function in ("SUBJ", "POSS")
        )
        return (
            UNKNOWN_NAME
            if acts
            else UNKNOWN_NOUN
            if "unknown" in kinds and entity.descriptions
            else 0
        )
    if entity.name and "unknown" in kinds and entity.placed:
        return PLACE_NAME
    if hint := name_hint(language, entity.name):
        return 1 if hint == gender else 0.25
    if "group" in kinds:
        return 0.1
    return UNKNOWN_NAME if entity.name else UNKNOWN_GENDER.get(gender, 0.5)


def _fit(entity: Entity, slot: Slot) -> float:
    """Selectional fit: people act and own, and are seldom eaten or gone to."""
    animate = "animate" in entity.features
    if slot.role in ("agent", "experiencer", "owner", "recipient") or slot.function == "POSS":
        return 1 if animate or "unknown" in entity.features else INANIMATE_DOER
    if slot.role.startswith("place") and entity.features & {"place", "container"}:
        return 1.4
    handled = slot.clause is not None and slot.clause["CLASS"] in (
        "consuming",
        "creating",
        "putting",
    )
    if handled and "human" in entity.features:
        return 0.2
    return 1 if "concrete" in entity.features or "unknown" in entity.features else 0.6


def _score(entity: Entity, scene: Scene, at: int) -> float:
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


def resolve(pronoun: FStructure, slot: Slot, context: Context, scene: Scene) -> Antecedent | None:
    kind = pronoun["PRONTYPE"]
    if kind in ("reflexive", "reciprocal") and context.subject:
        local = [ref for ref in context.mates or (context.subject,) if scene.cast.get(ref)]
        agreeing = [ref for ref in local if agreement(scene.language, pronoun, scene.cast[ref])]
        if local:
            return Antecedent(((agreeing or local)[0],))
    if kind in ("former", "latter"):
        return _former_or_latter(kind, scene)
    barred = set() if slot.function == "POSS" else {*context.mates, context.speaker}
    if slot.role.startswith("place") and slot.role != "place.goal":
        barred = set()
    for ref in list(barred):
        entity = scene.cast.get(ref)
        barred |= set(entity.members) if entity else set()
    scored: list[tuple[float, tuple[Ref, ...]]] = []
    for rank, entity in enumerate(scene.cast.recent()):
        fit = agreement(scene.language, pronoun, entity)
        if fit and entity.ref not in barred and scene.accessible(entity, context.box):
            score = _score(entity, scene, pronoun.start) + 0.001 / (rank + 1)
            score += (
                OWN_SUBJECT
                * (entity.ref == context.subject)
                * (1 if slot.function == "POSS" else OUTER_SUBJECT)
            )
            score += PARALLEL * (
                entity.latest is not None and entity.latest.function == slot.function
            )
            score *= 0.5 if entity.ref == context.addressee else 1
            scored.append((score * fit * _fit(entity, slot), (entity.ref,)))
    if pronoun.pred == "they":
        scored += _gathered(scene, context, barred)
    if not scored:
        return _by_wide_scope(pronoun, scene)
    scored.sort(key=lambda pair: -pair[0])
    best, chosen = scored[0]
    bound = scene.cast[chosen[0]].box.kind == "if"

    def margin(ref: Ref) -> float:
        equal = agreement(scene.language, pronoun, scene.cast[ref]) >= UNKNOWN_NAME
        return EQUAL_RIVAL if equal and not bound and pronoun["GEND"] != "neuter" else CLOSE_RIVAL

    close = (refs for score, refs in scored[1:] if score > margin(refs[0]) * best)
    return Antecedent(chosen, tuple(ref for refs in close for ref in refs))


def _gathered(
    scene: Scene, context: Context, barred: set[Ref]
) -> list[tuple[float, tuple[Ref, ...]]]:
    """A split antecedent: the people of the last sentence or two."""
    people = [
        entity
        for entity in scene.cast.recent()
        if "animate" in entity.features
        and not (entity.members or entity.light or entity.ref in barred)
        and entity.box.kind == "top"
    ]
    for reach in (1, 2, 4):
        near = [entity for entity in people if scene.sentence - entity.last_sentence <= reach]
        if len(near) > 1:
            refs = tuple(sorted((entity.ref for entity in near[:4]), key=lambda r: (len(r), r)))
            known = scene.cast.get(scene.cast.group(refs))
            weakest = min(entity.salience_at(scene.sentence) for entity in near[:4])
            plural = any(entity.number == "pl" for entity in near)
            return (
                []
                if known and known.last_sentence >= scene.sentence - 1
                else [(weakest * (0.5 if plural else 0.9), refs)]
            )
    return []


def _former_or_latter(kind: str, scene: Scene) -> Antecedent | None:
    recent = list(scene.cast.recent())
    pairs: list[tuple[Ref, ...]] = [e.members for e in recent[:4] if len(e.members) == 2]
    pair = pairs[0] if pairs else tuple(entity.ref for entity in reversed(recent[:2]))
    return Antecedent((pair[0 if kind == "former" else -1],)) if pair else None


def _by_wide_scope(pronoun: FStructure, scene: Scene) -> Antecedent | None:
    """ "Every knight admires a queen. She ...": the indefinite must have had wide scope."""
    for entity in scene.cast.recent():
        if scene.asking or entity.last_sentence < scene.sentence - 1:
            break
        home = entity.box
        under_universal = home.kind == "then" and home.parent and home.parent.parent is scene.top
        if (
            under_universal
            and entity.number == "sg"
            and agreement(scene.language, pronoun, entity) > 0.3
        ):
            scene.promoted.append(entity)
            return Antecedent((entity.ref,))
    return None
