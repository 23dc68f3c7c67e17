"""Gives a referent to each referring expression: pronouns, names, dates and groups."""

from __future__ import annotations

from discourse.anaphora import beliefs, copies, entity_types, kin_terms, names, nominals, pronouns
from discourse.anaphora.concord import genders
from discourse.anaphora.descriptions import bearers
from discourse.anaphora.ties import unnamed_spouse
from discourse.context import Context, Scene, Slot
from discourse.drs import IMAGINED, Box, Group, Origin, Ref, Sort
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Description, Entity, Mention
from understanding.fstructure import FStructure, is_personal
from understanding.lexicon.lexicon import PERSON

_NOTHING = Entity("", Box("top"))


def mention(phrase: FStructure, ref: Ref, slot: Slot, scene: Scene) -> None:
    """Note that a phrase names a referent. One that only asks for it or links to it does not."""
    linking = phrase["PRONTYPE"] in ("relative", "reciprocal") or phrase["COPIED"]
    asking = phrase["LIGHT"] and phrase["WH"] and not scene.asking
    if phrase.end > phrase.start and scene.cast.get(ref) and not (linking or asking):
        form = phrase.cat if phrase.cat in ("name", "pronoun") else "noun"
        spoken = scene.is_spoken(phrase)
        origin, core = scene.origin(phrase), scene.core(phrase)
        if form == "pronoun":  # "he himself" and "her, with a smile" mention by one word
            origin = core = Origin(origin.sentence, *phrase.head)
        entity = scene.cast[ref]
        if form != "pronoun" and any(told.core == core for told in entity.trail):
            return  # it was met ahead of its clause
        if form != "pronoun" and phrase.cat != "coord" and scene.cast.owns(entity):
            entity_types.observe(entity, phrase, slot, scene)
        gender = phrase["GEND"] if form == "pronoun" else ""
        role = slot.role.partition(".")[0]
        vector = entity_types.vector_of(phrase, scene)
        scene.cast.mention(
            Mention(origin, ref, form, slot.function, core, spoken, gender, role, vector)
        )
        link = (d for d in scene.doubts if d.chosen == ref and d.origin.start == origin.start)
        if form != "pronoun" and scene.cast.owns(entity) and (doubt := next(link, None)):
            entity.surety = entity.anchoring = doubt.chance or 1.0


def group(members: tuple[Ref, ...], origin: Origin, context: Context, scene: Scene) -> Ref:
    """The referent for several things together."""
    flat = [r for ref in members for r in scene.cast[ref].members or (ref,)]
    members = tuple(dict.fromkeys(flat))
    if len(members) == 1:
        return members[0]
    if known := scene.cast.group(members):
        return known
    outermost = all(scene.cast[member].box.kind in ("top", "question") for member in members)
    box = scene.top if outermost else context.box
    entity = scene.cast.introduce(box)
    scene.cast.add_group(entity, members)
    box.conditions.append(Group(entity.ref, members, origin))
    return entity.ref


def participant(part: str, origin: Origin, scene: Scene) -> Ref:
    """The narrator or the reader."""
    noun = scene.language.word_for(part)
    known = [entity for entity in scene.cast.filed_under(noun) if "participant" in entity.features]
    if part == "narrator" and scene.cast.narrator:
        return scene.cast.narrator
    if known:
        return known[0].ref
    entity = scene.cast.introduce(scene.top, "sg")
    entity.features, entity.nouns = frozenset({"participant", "concrete"}), [noun]
    scene.cast.file_under(noun, entity)
    scene.top.conditions.append(Sort(entity.ref, noun, origin))
    if part == "narrator":
        scene.cast.narrator = entity.ref
        kin_terms.adopt(entity, origin, scene)
    return entity.ref


def pronoun(phrase: FStructure, slot: Slot, context: Context, scene: Scene) -> Ref:
    origin = scene.origin(phrase)
    if phrase["PRONTYPE"] == "relative" and context.relative:
        return context.relative
    if corrected := scene.corrected(phrase):
        beliefs.remember(phrase, slot.function == "SUBJ", [(1.0, (corrected.ref,))], scene)
        corrected.surety, corrected.in_doubt = 1.0, False
        return corrected.ref
    if phrase["COPIED"] and (repeated := copies.referent(phrase, context, scene)):
        return repeated
    if phrase["PERS"]:
        return _personal(phrase, context, scene)
    found = (
        pronouns.resolve(phrase, slot, context, scene)
        if not is_empty(phrase, slot, context, scene)
        else None
    )
    if found is None:
        stranger = _stranger(phrase, context, scene)
        causes = slot.function == "SUBJ" and slot.clause is not None and slot.clause.get("OBJ")
        if phrase["PRONTYPE"] == "demonstrative" and causes and not context.speaker:
            _stand_for_last_sentence(scene.cast[stranger], origin, scene)
        return stranger
    if len(found.refs) > 1:
        gathered = group(found.refs, origin, context, scene)
        people = (e for e in scene.cast.recent() if "animate" in e.features and not e.members)
        others = tuple(e.ref for e in people if e.ref not in found.refs)
        if found.rivals or others or len(found.refs) > 2:  # of just two people, there is no choice
            rivals = found.rivals or others[:2]
            scene.doubts.append(Doubt("antecedent", origin, gathered, rivals, found.chance))
        return gathered
    entity = scene.cast[found.refs[0]]
    doubtful = found.doubtful or bool(found.rivals)
    if doubtful:
        scene.doubts.append(Doubt("antecedent", origin, entity.ref, found.rivals, found.chance))
    if scene.cast.owns(entity):
        entity.surety, entity.in_doubt = found.chance or 1.0, doubtful
        if phrase["GEN"] and "|" not in phrase["GEN"] + phrase["NUM"] and not genders(entity):
            entity.agreement.add(phrase["GEN"])
    # "It would sleep here" goes on under the modal that brought it in.
    if entity.box.kind != "modal" or not (slot.clause and slot.clause["MODAL"]):
        take_up(entity, origin, context, scene)
    return entity.ref


def _stand_for_last_sentence(entity: Entity, origin: Origin, scene: Scene) -> None:
    if scene.previous_origin is not None and scene.previous_events:
        entity.nouns, entity.descriptions = (
            [scene.language.word_for("happening")],
            [Description(scene.previous_origin, "")],
        )
        scene.doubts.append(Doubt("antecedent", origin, entity.ref))


def take_up(entity: Entity, origin: Origin, context: Context, scene: Scene) -> None:
    """Something only spoken of or wished for exists once the narration refers to it. What is
    dreamt does not: the sentence that refers to it goes on with the dream."""
    if not scene.asking and entity.box.operator == IMAGINED and not context.speaker:
        scene.imagined.append(entity.ref)
    elif not scene.asking and entity.box.kind in ("content", "modal") and context.box is scene.top:
        entity.box = scene.top
        scene.top.conditions += [Sort(entity.ref, noun, origin) for noun in entity.nouns]


def is_empty(phrase: FStructure, slot: Slot, context: Context, scene: Scene) -> bool:
    """Pleonastic "it", and "this" or "that" for what has just happened."""
    clause = slot.clause
    if phrase["PRONTYPE"] == "demonstrative":
        return not scene.discussed  # in a conversation, it may be the last answer
    if not phrase["DUMMY"] or clause is None or slot.function != "SUBJ":
        return False
    if slot.role == "none" or (
        clause.pred in scene.language.words("verbs", "lists", "lasting")
        and clause["CLASS"] == "costing"
    ):
        return True
    predicate = clause.get("PREDLINK")
    if predicate is None:
        raised = any(inner["CLASS"] == "weather" for inner in clause.all("XCOMP"))
        return raised or (clause.get("COMP") is not None and not clause.get("OBJ"))
    first = predicate.first()
    extraposed = first.get("COMP") or first.get("XCOMP") or clause.get("COMP")
    if first.get("COMP") or first["TIME"]:
        return True
    if first["PERS"] or (first.cat == "name" and any(e.gender for e in bearers(first, scene))):
        return True  # "it was Ann" says who, of nothing that has been mentioned
    recent = (e for e in scene.cast.recent() if scene.sentence - e.last_sentence <= 1)
    meant = any(e.box.kind == "if" and scene.accessible(e, context.box) for e in recent) or (
        first.cat == "adjective" and "food" in next(scene.cast.recent(), _NOTHING).features
    )
    return not meant and (
        bool(extraposed) or first.pred in scene.language.words("words", "time", "impersonal")
    )


def _stranger(phrase: FStructure, context: Context, scene: Scene) -> Ref:
    """A pronoun with no antecedent brings in someone of whom nothing else is known."""
    entity = scene.cast.introduce(scene.top, phrase["NUM"].partition("|")[0])
    entity.agreement = set(filter(None, [phrase["GEN"]]))
    entity.gender = phrase["GEND"] if phrase["GEND"] != "neuter" else ""
    someone = scene.language.has("concord") and not (phrase["DUMMY"] or phrase["PRONTYPE"])
    entity.features = PERSON if is_personal(phrase) or someone else frozenset({"time"})
    if scene.asking and (entity.gender or (someone and entity.number == "sg")):
        entity.features |= {"unresolved"}
    return entity.ref


def _personal(phrase: FStructure, context: Context, scene: Scene) -> Ref:
    origin = scene.origin(phrase)
    if phrase["PERS"] == "2":
        if context.box.kind in ("if", "then") and not context.speaker:
            return _anyone(context, scene)
        return context.addressee or participant("reader", origin, scene)
    speaker = context.speaker or participant("narrator", origin, scene)
    if phrase["NUM"] == "sg":
        return speaker
    for entity in scene.cast.recent():
        if speaker in entity.members or (
            entity.owner == speaker and scene.language.word_for("speakers") in entity.nouns
        ):
            return entity.ref
    if context.addressee:
        return group((speaker, context.addressee), origin, context, scene)
    company = scene.cast.introduce(scene.top, "pl")
    company.features, company.owner = frozenset({"participant"}), speaker
    company.nouns, company.members = [scene.language.word_for("speakers")], (speaker,)
    scene.top.conditions.append(Group(company.ref, (speaker,), origin))
    return company.ref


def _anyone(context: Context, scene: Scene) -> Ref:
    """The "you" of a general rule is whoever it may concern."""
    hearer = scene.language.word_for("hearer")
    antecedent = next((box for box in context.box.chain() if box.kind == "if"), context.box)
    for ref in antecedent.refs:
        entity = scene.cast.get(ref)
        if entity is not None and entity.nouns == [hearer]:
            return ref
    entity = scene.cast.introduce(antecedent, "sg")
    entity.nouns, entity.features = [hearer], frozenset({"participant"})
    return entity.ref


def named(
    phrase: FStructure, scene: Scene, slot: Slot | None = None, context: Context | None = None
) -> Entity:
    """The bearer of a name, who is introduced if there is none yet. With its `slot`, a new name
    may be that of someone who has only been described."""
    if corrected := scene.corrected(phrase):
        if not bearers(phrase, scene):  # so that it means the same from here on
            names.christen(corrected, phrase, scene.top, scene, given=True)
        return corrected
    context = context or Context(scene.top)
    if kin_terms.is_kin_term(phrase, scene) and not scene.asking:
        return kin_terms.relative(phrase, context, scene)
    polite = phrase.pred.lower() in scene.language.words("names", "address", "polite")
    if polite and context.addressee and not phrase["TITLE"]:
        return scene.cast[context.addressee]
    known = (
        bearers(phrase, scene) or kin_terms.asked_of(phrase, scene) or _known_by_noun(phrase, scene)
    )
    if known and known[0].ref == scene.cast.narrator and names.disowns(known[0], phrase, scene):
        known = []
    if not known and (known := names.entitled(phrase, scene) or unnamed_spouse(phrase, scene)):
        scene.doubts.append(Doubt("description", scene.origin(phrase), known[0].ref))
    if not known and slot and (described := nominals.newly_named(phrase, slot, context, scene)):
        known = [described]
    if not known and (known := names.nicknamed(phrase, scene)):
        scene.doubts.append(Doubt("description", scene.origin(phrase), known[0].ref))
    elif len(known) > 1 and known[0].name:
        namesakes = tuple(entity.ref for entity in known[1:])
        scene.doubts.append(Doubt("name", scene.origin(phrase), known[0].ref, namesakes))
    # A question supposes that a name which the story lacks has a bearer.
    home = (
        scene.top.parent
        if scene.asking and scene.top.parent and scene.top.parent.kind == "question"
        else scene.top
    )
    entity = known[0] if known else scene.cast.introduce(home, "sg")
    if not known:
        entity.features = names.features(phrase, scene)
    names.christen(entity, phrase, home, scene)
    if namesake := names.namesake(entity, phrase, scene):
        scene.join(entity, namesake, scene.origin(phrase))
    return entity


def _known_by_noun(phrase: FStructure, scene: Scene) -> list[Entity]:
    """ "Mother" for "her mother", "Fox" for "the fox"."""
    noun = phrase.pred.lower()
    common = scene.lexicon.noun_features(noun) & {"relation", "male", "female"}
    if phrase["TITLE"] or (phrase["GEND"] and not common):
        return []
    unnamed = [e for e in scene.cast.filed_under(noun) if not e.name and e.number != "pl"]
    return [e for e in unnamed if e.box.kind == "top" and noun in e.nouns[:2]][-1:]
