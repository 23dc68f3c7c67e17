"""A description of a person, or a new name, that may be of someone known by other words.

"The lady" and "the deceased" share no word with "Mrs Lund". Where the rules of `descriptions.py`
find no plain match, a learned scorer chooses among the people in mind, or says that it is someone
new. A candidate must be accessible and agree, and its owner must fit.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from discourse.anaphora import descriptions, entity_types, names, ranking, speakers, ties
from discourse.anaphora.descriptions import BRIDGING_REACH, KIND_REACH, modifier_words
from discourse.anaphora.features import Anaphor
from discourse.anaphora.ranking import NO_ONE, Candidate, Ranked, Row, band
from discourse.context import Context, Scene, Slot
from discourse.drs import Event, Ref
from discourse.drs.doubts import Doubt
from discourse.drs.entities import EVEN, GENDERS, LASTING, Entity
from understanding.fstructure import FStructure

MOST_CANDIDATES = 10
# A new name is of someone described within this many sentences.
NAMING_REACH = 6
# After so many sentences, a minor figure's noun may as well be someone else's.
FORGOTTEN = 60


def _applies(phrase: FStructure, slot: Slot, context: Context, scene: Scene) -> bool:
    """The scorer knows people in stories: not questions, general rules, animals or things."""
    if scene.asking or not scene.language.has("learned-reference") or context.is_downward:
        return False
    if any(box.kind == "then" for box in context.box.chain()) or phrase["LIGHT"]:
        return False
    kinds = scene.lexicon.features(phrase)
    if phrase["OTHER"] and phrase["ANAPHOR"]:
        return scene.cue.tag is not None and scene.cue.tag.head == phrase.head
    if phrase["ANAPHOR"] or "animal" in kinds or not entity_types.may_act(phrase, scene):
        return False
    known = "human" in kinds and "unknown" not in kinds
    return known or entity_types.chance_of_person(phrase, slot, scene) > EVEN


def _could_be(entity: Entity, phrase: FStructure, context: Context, scene: Scene) -> bool:
    kinds = {phrase["GEND"], *scene.lexicon.features(phrase)}
    person = "human" in entity.features or entity.gender or entity.chance_of("person") > EVEN
    return bool(
        person
        and entity.mentions
        and not (entity.light or "participant" in entity.features or "vessel" in entity.features)
        and (entity.number == "pl") == (phrase["NUM"] == "pl")
        and not (entity.gender and entity.gender not in kinds and not kinds.isdisjoint(GENDERS))
        and entity.ref not in (*context.mates, context.speaker)
        and scene.accessible(entity, context.box)
    )


def _is_plain(phrase: FStructure, found: Entity, pool: Sequence[Entity], scene: Scene) -> bool:
    """Whether it was called just so a moment ago, or the words tell it from the others."""
    alike = [e for e in pool if phrase.pred in e.nouns]
    near = [e for e in alike if scene.sentence - e.last_sentence <= KIND_REACH]
    said = modifier_words(scene.language, phrase)
    lately = any(
        told.noun == phrase.pred and scene.sentence - told.origin.sentence <= KIND_REACH
        for told in found.descriptions
    )
    epithet = phrase.pred in scene.language.words("nouns", "marked", "epithet")
    told_apart = said <= found.modifiers or (found in near and not epithet)
    singled_out = phrase.get("MOD") is not None and told_apart
    aged = descriptions.is_elder(scene.language, found, said)
    return aged or (
        found in alike and (singled_out or (near == [found] and (lately or not epithet)))
    )


def _is_called(entity: Entity, phrase: FStructure, scene: Scene) -> bool:
    """Whether the noun or the title of some words has been used of it."""
    known = {*entity.nouns, *entity.name.lower().split(), *(title for title, _ in entity.forms)}
    words = {phrase.pred.lower(), phrase["TITLE"].lower()} - {""}
    return not known.isdisjoint({*words, *(names.title_of(scene.language, w) for w in words)})


def is_guess(phrase: FStructure, scene: Scene) -> bool:
    """Whether these words were linked to someone on too little to know them by from now on. One
    wrong link would otherwise draw every later one after it."""
    origin = scene.origin(phrase)
    return any(d.origin == origin and d.chance and d.chance < LASTING for d in scene.doubts)


def _likeness(phrase: FStructure, owner: Ref, entity: Entity, scene: Scene) -> Iterator[str]:
    """What the words share with those that have been used of an entity."""
    language, noun = scene.language, phrase.pred.lower()
    epithet = noun in language.words("nouns", "marked", "epithet")
    sort = "name" if phrase.cat == "name" else "owned" if owner else f"epithet {epithet}"
    if _is_called(entity, phrase, scene):
        match = "same noun"
    elif any(scene.prover.is_kind_of(known, noun) for known in entity.nouns[:4]):
        match = "wider noun"
    elif any(scene.prover.is_kind_of(noun, known) for known in entity.nouns[:4]):
        match = "narrower noun"
    else:
        match = "other noun" if entity.nouns else "no noun"
    reach = band(scene.sentence - entity.last_sentence, 0, 1, 3, 12)
    yield from (match, f"{match}, {sort}", f"{match} within {reach}", f"{sort} within {reach}")
    yield f"{sort}, named {bool(entity.name)}, owned {bool(entity.owner)}"
    if said := modifier_words(language, phrase):
        shared = "all" if said <= entity.modifiers else bool(said & entity.modifiers)
        yield f"modifiers shared {shared}"
        yield f"modifiers contrast {descriptions.contrast(language, said, entity.modifiers)}"
    ages = language.words("nouns", "marked", "aged")
    if noun in ages:
        young = language.words("names", "address", "children")
        child = None if ages.isdisjoint(entity.nouns) else not young.isdisjoint(entity.nouns)
        yield f"child {noun in young}, of child {child}, titled {bool(entity.title)}"
    if holder := scene.cast.get(owner):
        surnames = {name.rpartition(" ")[2] for name in (holder.name, entity.name)}
        yield f"owner's surname {len(surnames) == 1 and bool(holder.name)}"
        yield f"same owner {scene.cast.current(entity.owner) == holder.ref}"


def _wording(phrase: FStructure, owner: Ref, scene: Scene) -> Iterator[str]:
    """What the words are like, whoever they are of."""
    kinds = scene.lexicon.features(phrase)
    yield f"{phrase.cat}, owned {bool(owner)}, relation {'relation' in kinds}"
    yield f"{phrase.cat}, titled {bool(phrase['TITLE'])}, pointing {bool(phrase['DEIXIS'])}"
    yield f"epithet {phrase.pred in scene.language.words('nouns', 'marked', 'epithet')}"
    yield f"other {bool(phrase['OTHER'])}, {phrase['NUM']}, group {'group' in kinds}"
    yield from (f"with {modifier.first().cat}" for modifier in phrase.all("MOD", "APPOSITION"))


def _choose(
    anaphor: Anaphor, owner: Ref, people: Sequence[Entity], found: Entity | None, new: bool
) -> Entity | None:
    """`found` is what the rules took. The words may be of someone `new`, or may not."""
    phrase, scene = anaphor.phrase, anaphor.scene
    wording = [*_wording(phrase, owner, scene), f"rules found {found is not None}"]
    rows: dict[Candidate, Row] = {(): anaphor.row([NO_ONE, *(f"new: {w}" for w in wording)], {})}
    for entity in people:
        said = [*wording, *_likeness(phrase, owner, entity, scene), f"ruled {entity is found}"]
        salience = math.log(entity.salience_at(scene.sentence) + 0.05) / 2
        rows[entity.ref,] = anaphor.row(said, {"salience": salience}, entity)
    origin = scene.origin(phrase)
    ranked = ranking.rank("description", origin, rows, scene)
    share = 1.0 if new else sum(chance for chance, refs in ranked if refs) or 1.0
    ranked = [(chance / share, refs) for chance, refs in ranked if refs or new]
    chance, chosen = ranked[0]
    vague = not owner and phrase.pred in scene.language.words("nouns", "marked", "epithet")
    if not chosen or (new and chance < EVEN and not vague and scene.cast[chosen[0]] is not found):
        return None
    entity = scene.cast[chosen[0]]
    if chance < ranking.SURE or entity is not found:
        scene.doubts.append(
            Doubt("description", origin, entity.ref, ranking.rivals(ranked), chance)
        )
    return entity


def _other_party(phrase: FStructure, quote: FStructure, scene: Scene) -> Entity | None:
    """In a tag, "the other" is whoever is likeliest to speak."""
    chances = speakers.chances(quote, scene)
    ranked: Ranked = [(chance, (ref,)) for ref, chance in chances.items() if scene.cast.get(ref)]
    if not ranked:
        return None
    chance, (ref,) = ranked[0]
    scene.doubts.append(
        Doubt("description", scene.origin(phrase), ref, ranking.rivals(ranked), chance)
    )
    return scene.cast[ref]


def _dead(phrase: FStructure, context: Context, scene: Scene) -> Entity | None:
    """ "The deceased" and "the dead woman" are the last who has been told to die."""
    words = {phrase.pred, *modifier_words(scene.language, phrase)}
    if words.isdisjoint(scene.language.words("reference", "death", "words")) or phrase.get("POSS"):
        return None
    verbs = scene.language.words("reference", "death", "verbs")
    told = (c for c in reversed(scene.top.conditions) if isinstance(c, Event) and c.word in verbs)
    fillers = (e.filler("patient") or e.filler("theme") or e.filler("agent") for e in told)
    dead = filter(None, map(scene.cast.get, fillers))
    return next((one for one in dead if _could_be(one, phrase, context, scene)), None)


def described(
    phrase: FStructure,
    owner: Ref,
    found: Entity | None,
    pool: Sequence[Entity],
    slot: Slot,
    context: Context,
    scene: Scene,
) -> Entity | None:
    """Whom a definite description is of, given the `pool` of the rules and what they `found`."""
    implied = ties.by_converse(phrase, owner, scene) if found is None else None
    if implied := implied or _dead(phrase, context, scene):
        scene.doubts[:] = [doubt for doubt in scene.doubts if doubt.origin != scene.origin(phrase)]
        scene.doubts += [Doubt("description", scene.origin(phrase), implied.ref)] * (
            implied is not found
        )
        return implied
    settled = found and not phrase["ANAPHOR"] and (owner or _is_plain(phrase, found, pool, scene))
    if settled or phrase["CARD"] or not _applies(phrase, slot, context, scene):
        return found
    if phrase["ANAPHOR"] and scene.cue.quote:
        return _other_party(phrase, scene.cue.quote, scene)
    titled = scene.cast.filed_under(names.title_of(scene.language, phrase.pred))
    others = (*pool[:3], *titled[-2:], *scene.cast.recent())
    people = [
        entity
        for entity in dict.fromkeys(others)
        if _could_be(entity, phrase, context, scene)
        and (not owner or ties.may_be_owned(entity, owner, phrase, scene))
    ]
    epithet = phrase.pred in scene.language.words("nouns", "marked", "epithet")
    alike = [entity for entity in people if _is_called(entity, phrase, scene)]
    alike = [e for e in alike if e.is_settled or scene.sentence - e.last_sentence <= FORGOTTEN]
    if not epithet and (alike or scene.is_capitalised(phrase)):
        people = alike  # "the lawyer" is one who is known as such, and "the Coroner" is a name
    people = list(dict.fromkeys([*filter(None, [found]), *people]))[:MOST_CANDIDATES]
    if not people:
        return None
    scene.doubts[:] = [doubt for doubt in scene.doubts if doubt.origin != scene.origin(phrase)]
    near = found is not None and scene.sentence - found.last_sentence <= BRIDGING_REACH
    new = (epithet or not alike) and not near
    return _choose(Anaphor(phrase, slot, context, scene, people), owner, people, found, new)


def newly_named(phrase: FStructure, slot: Slot, context: Context, scene: Scene) -> Entity | None:
    """The one who has been described but never named, if a new name is likely theirs."""
    if not _applies(phrase, slot, context, scene):
        return None
    people = [
        entity
        for entity in scene.cast.recent()
        if not entity.name
        and entity.box.kind == "top"
        and scene.sentence - entity.last_sentence <= NAMING_REACH
        and _could_be(entity, phrase, context, scene)
    ][:MOST_CANDIDATES]
    anaphor = Anaphor(phrase, slot, context, scene, people) if people else None
    return _choose(anaphor, "", people, None, new=True) if anaphor else None
