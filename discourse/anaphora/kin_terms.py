"""Kin terms that are used as names. "Dad" is "my father", said by whoever speaks or narrates."""

from __future__ import annotations

from discourse.anaphora import names
from discourse.anaphora.descriptions import bearers
from discourse.anaphora.ties import are_siblings, tie_of
from discourse.context import Context, Scene
from discourse.drs import Event, Link, Origin, Ref, Sort
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Entity
from understanding.concepts import HAVE
from understanding.fstructure import FStructure

# The ties by which one is called, as by a name.
ELDERS = ("parent", "grandparent")


def is_kin_term(phrase: FStructure, scene: Scene) -> bool:
    tie, gender = tie_of(scene.language, phrase.pred.lower())
    return tie in ELDERS and bool(gender) and not phrase["TITLE"]


def as_name(phrase: FStructure, scene: Scene) -> FStructure:
    """With no article, "mother" is a name, whether or not it has a capital."""
    bare = phrase.cat == "noun" and phrase["NUM"] == "sg" and not (phrase["DET"] or phrase["CARD"])
    if not bare or phrase.functions or not is_kin_term(phrase, scene):
        return phrase
    gender = tie_of(scene.language, phrase.pred)[1]
    return phrase.having(CAT="name", PRED=phrase.pred.title(), GEND=gender)


def asked_of(phrase: FStructure, scene: Scene) -> list[Entity]:
    """Whom a question means by a kin term that the story has not used so."""
    known = _relatives(phrase.pred.lower(), scene) if is_kin_term(phrase, scene) else []
    return [e for e in known if _is_of(e, scene.cast.narrator, scene)] or known[: len(known) == 1]


def _relatives(noun: str, scene: Scene) -> list[Entity]:
    """All who are someone's, or no known one's, under this noun or a synonym. The latest first."""
    tie, gender = tie_of(scene.language, noun)
    synonyms = sorted(scene.language.words("kinship", "ties", tie, gender))
    filed = dict.fromkeys(e for word in synonyms for e in scene.cast.filed_under(word))
    single = (e for e in filed if e.number != "pl" and scene.accessible(e, scene.top))
    return sorted(single, key=lambda entity: -entity.last_sentence)


def _is_of(entity: Entity, person: Ref, scene: Scene) -> bool:
    owner, child = scene.cast.get(entity.owner), scene.cast.get(person)
    if owner is None or child is None:
        return False
    members = map(scene.cast.current, owner.members)
    return child is owner or child.ref in members or are_siblings(child, owner, scene)


def relative(phrase: FStructure, context: Context, scene: Scene) -> Entity:
    """The speaker's own; or else the hearer's, since a mother says "Dad" to her child. With no
    narrator, the narration speaks as the child in mind would."""
    cast, origin, noun = scene.cast, scene.origin(phrase), phrase.pred.lower()
    voice = context.speaker or cast.narrator
    known = [e for e in _relatives(noun, scene) if e.ref != context.speaker]
    own = (e for person in (voice, context.addressee) for e in known if _is_of(e, person, scene))
    entity = next(own, None)
    if entity is None:
        called = [e for e in bearers(phrase, scene) if e in known or not e.owner]
        strangers = voice and voice == cast.narrator
        free = [e for e in (*called, *known) if not (e.owner and strangers)]
        if entity := next(iter(free), None):
            rivals = tuple(dict.fromkeys(e.ref for e in free if e is not entity))
            if entity.owner and (rivals or context.speaker):
                scene.doubts.append(Doubt("description", origin, entity.ref, rivals[:2]))
    if entity is None:
        entity = cast.introduce(scene.top, "sg")
        entity.features = names.features(phrase, scene) - {"unknown"}
    names.christen(entity, phrase, scene.top, scene)
    if (
        voice
        and not entity.owner
        and (voice == cast.narrator or (scene.cue.tag and not entity.mentions))
    ):
        parental = tie_of(scene.language, next(iter(cast[voice].nouns), ""))[0] in ELDERS
        _belong(entity, context.addressee if parental else voice, origin, scene)
    return entity


def adopt(narrator: Entity, origin: Origin, scene: Scene) -> None:
    """Whoever the narration has called "Dad" before it first says "I" is the narrator's."""
    for entity in list(scene.cast.recent()) if not scene.asking else ():
        elder = tie_of(scene.language, entity.name.lower())[0] in ELDERS and not entity.title
        if elder and not entity.owner and not all(mention.spoken for mention in entity.trail):
            _belong(entity, narrator.ref, origin, scene)


def _belong(entity: Entity, owner: Ref, origin: Origin, scene: Scene) -> None:
    noun = next((noun for noun in entity.nouns if tie_of(scene.language, noun)[0] in ELDERS), "")
    if not (owner and noun) or owner == entity.ref:
        return
    entity.owner = entity.ties[noun] = owner
    ref, links = scene.cast.new_ref("s"), (("owner", owner), ("theme", entity.ref))
    roles = tuple(Link(role, filler, origin) for role, filler in links)
    marks = {"ATTRIBUTIVE": "+", "ASPECT": "state"}
    scene.top.refs.append(ref)
    scene.top.conditions += [
        Sort(entity.ref, noun, origin),
        Event(ref, "verb", HAVE, roles, origin, origin, marks),
    ]
