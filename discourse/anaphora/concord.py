"""Pronouns in a language with grammatical gender, and subjects that only the verb shows.

A candidate must agree with the noun that it was last called by, or with its sex. Among those that
do, the topic automaton decides: a weak pronoun goes on with the topic, and a strong one turns away
from the last subject.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from discourse.context import Context, Scene, Slot
from discourse.drs import Ref
from discourse.drs.entities import Entity, Mention
from understanding.fstructure import FStructure, common
from understanding.languages.language import Language
from understanding.lexicon.nouns import name_hint

OF_SEX = {"male": "masc", "female": "fem"}
# How well a pronoun fits one whose name does not tell, or hints otherwise; and how well a pronoun
# for people fits a thing.
UNKNOWN, AGAINST_HINT, THING = 0.8, 0.2, 0.1
# The standing of the subject just before, of each kind of topic, and of anything else in mind.
LAST_SUBJECT, TOPIC, MAIN, POTENTIAL, SECONDARY, IN_MIND = 8.0, 4.0, 2.6, 1.6, 1.2, 1.0
THIS_SENTENCE, VARIABLE = 3.0, 20.0
TURNING_AWAY, NEEDED_ELSEWHERE, UNSUITED = 0.12, 0.05, 0.15
FADING = 0.6
PRONOUN = PERSON = 1.0
DOERS = ("agent", "experiencer", "owner", "recipient")


def genders(entity: Entity) -> set[str]:
    """The grammatical genders by which it can be called."""
    return entity.agreement | ({OF_SEX[entity.gender]} if entity.gender in OF_SEX else set())


def agreement(language: Language, pronoun: FStructure, entity: Entity) -> float:
    """1 for a perfect fit, 0 for none."""
    kinds, wanted, number = entity.features, pronoun["GEN"], entity.number
    if "participant" in kinds or (number and pronoun["NUM"] and not common(number, pronoun["NUM"])):
        return 0
    fit = 0.1 if "time" in kinds else 1.0
    fit *= THING if pronoun["GEND"] and not kinds & {"animate", "unknown"} else 1
    if not wanted or (number == "pl" and (entity.members or "|" in pronoun["NUM"])):
        return fit
    if own := genders(entity):
        return fit * any(common(wanted, gender) for gender in own)
    if entity.name and "animate" in kinds:
        hint = OF_SEX.get(name_hint(language, entity.name), "")
        personal = common(wanted, "masc|fem") and (not hint or common(wanted, hint))
        return fit * (1 if hint and personal else UNKNOWN if personal else AGAINST_HINT)
    return fit * UNKNOWN


def standing(
    entity: Entity, pronoun: FStructure, slot: Slot, context: Context, scene: Scene
) -> float:
    """How far the topic automaton, and the sentence so far, point to an entity."""
    topics, current, ref = scene.topics, scene.cast.current, entity.ref
    ranks = (
        (TOPIC, (topics.expected or topics.main,)),
        (MAIN, (topics.main,)),
        (POTENTIAL, topics.potential),
        (SECONDARY, (topics.secondary,)),
    )
    score = next((worth for worth, refs in ranks if ref in map(current, refs)), 0.0)
    score = score or IN_MIND * FADING ** min(scene.sentence - entity.last_sentence, 50)
    here = [m for m in scene.cast.mentions[-20:] if m.origin.sentence == scene.sentence]
    subjects = [
        current(m.ref) for m in here if m.function == "SUBJ" and m.origin.start < pronoun.start
    ]
    last = context.subject or (subjects[-1] if subjects else "")
    if ref == last:
        score += LAST_SUBJECT
    elif any(current(mention.ref) == ref for mention in here):
        parallel = any(current(m.ref) == ref and m.function == slot.function for m in here)
        score += THIS_SENTENCE * (1 + parallel)
    if entity.box is not scene.top and entity.box.kind == "if":
        score += VARIABLE * (2.5 if entity.box.refs[0] == ref else 1)
    if scene.asking and ref in scene.discussed:
        score += LAST_SUBJECT / (1 + scene.discussed.index(ref))
    if pronoun.get("APPOSITION"):
        score *= UNSUITED if entity.nouns or entity.name else 1
    elif pronoun["STRONG"] and slot.function == "SUBJ":
        score *= TURNING_AWAY if ref == (last or current(topics.expected or topics.main)) else 1
    doer = bool(pronoun["NULL"]) and slot.role in DOERS
    personal = doer or pronoun["CASE"] == "dat" or slot.function == "POSS"
    lifeless = personal and ("animate" not in entity.features or _is_only_a_place(entity))
    if slot.function == "OBJ" and slot.clause and "human" in entity.features:
        handed = any(phrase["ROLE"] == "recipient" for phrase in slot.clause.all("OBL"))
        score *= NEEDED_ELSEWHERE if handed and slot.clause["CLASS"] == "giving" else 1
    return score * (UNSUITED if lifeless or _is_unsuited(entity, slot, scene.language) else 1)


def _is_only_a_place(entity: Entity) -> bool:
    """Whether it has a name that tells nothing, and has only been gone to or come from."""
    placed = all(mention.role in ("place", "source") for mention in entity.trail)
    return bool(entity.name and entity.trail) and not entity.gender and placed


def _is_unsuited(entity: Entity, slot: Slot, language: Language) -> bool:
    """Whether the clause says of it what is said only of things, or only of people."""
    if slot.clause is not None and slot.function == "OBJ" and "human" in entity.features:
        return slot.clause["CLASS"] in language.words("reference", "objects", "things")
    predicate = slot.clause.get("PREDLINK") if slot.clause and slot.function == "SUBJ" else None
    if predicate is None:
        return False
    kinds = ["color", "shape", "lifeless"] if "human" in entity.features else []
    kinds = kinds if "animate" in entity.features else ["feeling"]
    return any(predicate.first().pred in language.words("nouns", "adjectives", k) for k in kinds)


def prominence(mention: Mention, scene: Scene) -> float:
    """What a mention adds to the claim of its function to the topic: a pronoun goes on with one,
    and a person makes a better one than a thing."""
    return PRONOUN * (mention.form == "pronoun") + PERSON * (
        "animate" in scene.cast[mention.ref].features
    )


def _mates(clause: FStructure) -> Iterator[FStructure]:
    inner = (o for phrase in clause.all("OBL", "ADJUNCT") for o in phrase.all("OBJ"))
    for part in (*clause.all("OBJ"), *inner):
        if part.cat == "pronoun" and not (part["PERS"] or part["PRONTYPE"]):
            yield part


def needed(slot: Slot, candidates: Sequence[Entity], scene: Scene) -> set[Ref]:
    """Whom a subject cannot well be, since no one else fits another pronoun of its clause."""
    found: set[Ref] = set()
    for pronoun in _mates(slot.clause) if slot.clause and slot.function == "SUBJ" else ():
        person = pronoun["CASE"] == "dat"
        near = (e for e in candidates if scene.sentence - e.last_sentence <= 2)
        fitting = [
            e
            for e in near
            if agreement(scene.language, pronoun, e) > THING
            and ("animate" in e.features or not person)
        ]
        found |= {fitting[0].ref} if len(fitting) == 1 else set()
    return found
