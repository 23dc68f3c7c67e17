"""The forms of a name, and which of them are one character's.

Two forms are one character's if one is part of the other and their titles and genders agree. In a
family the surname is shared, so "Dr. Lund" is not the Lund whom everyone calls Petra.
"""

from __future__ import annotations

from discourse.context import Scene
from discourse.drs import Box, Name, Sort
from discourse.drs.entities import GENDERS, Entity
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.entries import is_known
from understanding.lexicon.lexicon import PERSON
from understanding.lexicon.nouns import is_place_name

# How close a name comes to a character's: not at all; by a shared surname; as a part or an
# extension of it; word for word; with the same title too.
NO_MATCH, SURNAME, PART, SAME_WORDS, SAME_TITLE = range(5)
# Whoever has been called by first name alone this often goes by it.
FAMILIAR = 3
ENTITLED_REACH = 3
# A longer run of capitals is likelier to be two names than one.
LONGEST_NAME = 3


def title_of(language: Language, written: str) -> str:
    key = written.lower().rstrip(".")
    return language.classes("names", "same_title").get(key, key)


def _shortens(language: Language, short: list[str], long: list[str]) -> bool:
    """ "Petra" or "Lund" for "Petra Lund", but not "Mill" for "Mill Street"."""
    if len(short) >= len(long) or is_place_name(language, " ".join(long)) or long[-1][0].isdigit():
        return False
    ends = (long[: len(short)], long[-len(short) :], [long[0], long[-1]])
    return short in ends or (len(long) == 3 and short == long[1:2] and len(short[0]) > 2)


def _related(language: Language, one: list[str], other: list[str]) -> bool:
    return one == other or _shortens(language, one, other) or _shortens(language, other, one)


def _goes_by_first_name(entity: Entity) -> bool:
    first = entity.name.partition(" ")[0]
    return sum(count for (_, name), count in entity.forms.items() if name == first) >= FAMILIAR


def closeness(entity: Entity, phrase: FStructure, shared: bool, scene: Scene) -> int:
    """How well a name fits a character. It is `shared` if others have a word of it too."""
    language, parts = scene.language, phrase.pred.split()
    fuller = [name.split() for _, name in entity.forms if _shortens(language, parts, name.split())]
    own = entity.name.split()
    own = own if _related(language, parts, own) or not fuller else fuller[0]
    title = title_of(language, phrase["TITLE"])
    titles = {held for held, _ in entity.forms}
    familiar = {"", *language.words("names", "address", "familiar")}
    surname = len(parts) == 1 and parts == own[-1:] and not _is_forename(entity, phrase, scene)
    if surname and not title and entity.known_gender == "female" and titles - {""}:
        return SURNAME  # a bare "Lund" is a Mr Lund before it is a Mrs Lund
    if (title, phrase.pred) in entity.forms:
        # A bare "Lund" is no more one Lund's than another's for having been used before.
        return SAME_TITLE if title or parts == own or not _related(language, parts, own) else PART
    clash = len({phrase["GEND"], entity.known_gender} - {""}) > 1
    sainted = language.words("names", "places", "titles")
    if (title in sainted) != (not sainted.isdisjoint(titles)) and (title or not surname):
        return NO_MATCH
    if title not in familiar and titles - familiar and title not in titles:
        return SAME_WORDS if len(parts) > 1 and parts == own and not clash else NO_MATCH
    if any(name == phrase.pred for _, name in entity.forms) and (
        parts == own or not _related(language, parts, own)
    ):
        return NO_MATCH if clash and (title or entity.title) else SAME_WORDS
    place = not entity.title and is_place_name(language, entity.name)
    if clash or place or not _related(language, parts, own):
        return NO_MATCH
    if title and title not in titles and surname:
        young = not language.words("names", "address", "children").isdisjoint(entity.nouns)
        adult = title not in language.words("names", "address", "junior")
        wife = title in language.words("names", "address", "married") and entity.is_settled
        if adult and (young or ((shared or wife) and _goes_by_first_name(entity))):
            return NO_MATCH
        return SURNAME
    longer = len(parts) > len(own) and parts[0] != own[0]
    return SURNAME if longer or (len(parts) == 1 and parts[0] in own[1:-1]) else PART


def _is_forename(entity: Entity, phrase: FStructure, scene: Scene) -> bool:
    """ "Cynthia" is, in "Miss Cynthia"."""
    first = phrase.pred.lower() in scene.language.classes("names", "first")
    return first and " " not in entity.name


def namesake(entity: Entity, phrase: FStructure, scene: Scene) -> Entity | None:
    """The "Mr Lund" whom "Mr Hugo Lund" shows to be Hugo, if no other Lund could be."""
    title, (*first, surname) = title_of(scene.language, phrase["TITLE"]), phrase.pred.split()
    if not (title and first) or scene.asking:
        return None
    others = [
        other
        for other in dict.fromkeys(scene.cast.filed_under(surname))
        if other is not entity and other.name and other.known_gender in ("", entity.known_gender)
    ]
    bare = len(others) == 1 and others[0].name == surname and (title, surname) in others[0].forms
    return others[0] if bare else None


def entitled(phrase: FStructure, scene: Scene) -> list[Entity]:
    """The one who has been only "the Colonel", if a new name is "Colonel Lund"."""
    title = phrase["TITLE"].lower()
    nouns = {title, *scene.language.words("names", "same_title", title)} if title else set()
    found = {
        entity
        for noun in nouns - scene.language.words("nouns", "marked", "relation")
        for entity in scene.cast.filed_under(noun)
        if entity.name.lower() in ("", noun)
        and entity.nouns[:1] == [noun]
        and entity.number == "sg"
        and entity.box.kind == "top"
        and (entity.is_settled or scene.sentence - entity.last_sentence <= ENTITLED_REACH)
        and entity.known_gender in ("", phrase["GEND"] or entity.known_gender)
    }
    return list(found) if len(found) == 1 and not scene.asking else []


def nicknamed(phrase: FStructure, scene: Scene) -> list[Entity]:
    """The one character whom a speaker may be calling by a short form: "Lizzy" for Elizabeth."""
    if not scene.is_spoken(phrase) or " " in phrase.pred:
        return []
    language = scene.language
    found = [
        entity
        for formal in language.table("names")["nicknames"]
        if phrase.pred.lower() in language.words("names", "nicknames", formal)
        for entity in scene.cast.filed_under(formal.title())
        if entity.name.partition(" ")[0] == formal.title()
    ]
    return found if len(set(found)) == 1 else []


def features(phrase: FStructure, scene: Scene) -> frozenset[str]:
    """What a new name is likely to be of. A festival is a time, and "the Pantry" a pantry."""
    noun, sainted = phrase.pred.lower(), scene.language.words("names", "places", "titles")
    if noun in scene.language.words("nouns", "marked", "festival"):
        return frozenset({"time"})
    if noun.rpartition(" ")[2] in scene.language.words("nouns", "marked", "invoked"):
        return PERSON | {"invoked"}
    if phrase["TITLE"] and title_of(scene.language, phrase["TITLE"]) not in sainted:
        return PERSON
    kinds = scene.lexicon.noun_features(noun)
    if phrase["DET"] == "definite" and not phrase["GEND"] and not kinds & {"animate", "unknown"}:
        return kinds or scene.lexicon.features(phrase)
    return scene.lexicon.features(phrase)


def is_proper(phrase: FStructure, scene: Scene) -> bool:
    """Whether a name is someone's own, and not a mere "Sir" or "Mother"."""
    return phrase.pred.lower() not in scene.language.classes("names", "titles") and (
        "relation" not in scene.lexicon.noun_features(phrase.pred.lower())
    )


def suits(entity: Entity, phrase: FStructure, scene: Scene) -> bool:
    """Whether a name that no one has yet can be given to this character."""
    if not entity.name:  # a thing is not named through a doubtful "it", nor late in the story
        return "animate" in entity.features or not (entity.in_doubt or entity.is_settled)
    if _related(scene.language, phrase.pred.split(), entity.name.split()):
        return True
    clash = phrase["GEND"] and entity.known_gender not in ("", phrase["GEND"])
    return not (clash or entity.in_doubt or phrase["TITLE"])


def are_confusable(one: Entity, other: Entity) -> bool:
    """Whether it is safer to keep two records, though the story seems to say that they are one."""
    if one.in_doubt or other.in_doubt or (one.number == "pl") != (other.number == "pl"):
        return True
    if one.name and other.name:
        clash = len({one.known_gender, other.known_gender} - {""}) > 1
        return clash or bool(one.title or other.title) or (one.is_settled and other.is_settled)
    return ("animate" in one.features) != ("animate" in other.features) and (
        one.is_settled or other.is_settled
    )


def disowns(narrator: Entity, phrase: FStructure, scene: Scene) -> bool:
    """Take back a name that the narrator was thought to be called by, if the narration now has
    it do something."""
    acts = scene.cue.actor is not None and scene.cue.actor.head == phrase.head
    guessed = narrator.named_by_others and narrator.hailed.get(narrator.name, 0) < FAMILIAR
    if scene.asking or not (acts and guessed):
        return False
    narrator.forget_name()
    return True


def _is_common(language: Language, name: str) -> bool:
    """Whether a name is only a word for a relative: "Mum"."""
    return name.lower() in language.words("nouns", "marked", "relation")


def _is_fuller(entity: Entity, phrase: FStructure, language: Language) -> bool:
    """Whether a form of a name is better to go by than the present one."""
    parts, own = phrase.pred.split(), entity.name.split()
    if not own or (_is_common(language, entity.name) and not _is_common(language, phrase.pred)):
        return True
    if not _shortens(language, own, parts):
        return False
    if len(parts) > LONGEST_NAME or len(parts[-1]) == 1:
        return False
    if parts[0] == own[0]:
        return len(own) == 1 or not entity.is_settled
    # What comes before a first or familiar name is no part of it: "Cornish Kate".
    first = language.classes("names", "first")
    strange = not (is_known(language, parts[0].lower()) or entity.is_settled)
    fresh = strange or not (entity.is_settled or entity.title)
    return own[0].lower() not in first and (parts[0].lower() in first or fresh)


def christen(
    entity: Entity, phrase: FStructure, box: Box, scene: Scene, given: bool = False
) -> None:
    """Note a form of something's name. It is `given` if the story says that this is its name."""
    if not scene.cast.owns(entity):
        return
    language, origin = scene.language, scene.origin(phrase)
    title = title_of(language, phrase["TITLE"])
    fresh = all(name != phrase.pred for _, name in entity.forms)
    fuller = _is_fuller(entity, phrase, language)
    if not (fresh and not fuller and not given and len(phrase.pred) > len(entity.name)):
        entity.forms[title, phrase.pred] = entity.forms.get((title, phrase.pred), 0) + 1
    if title or fuller:
        entity.learn_gender(phrase["GEND"])
    entity.features |= {"animate"} if entity.gender else set()
    if title:
        scene.cast.file_under(title, entity)
    if not fresh:
        return
    for word in phrase.pred.split() if (title, phrase.pred) in entity.forms else ():
        scene.cast.file_under(word, entity)
    if fuller or given:
        box.conditions.append(Name(entity.ref, phrase.pred, origin))
    if fuller:
        stop = "." * (phrase["TITLE"].lower() in language.words("names", "address", "abbreviated"))
        entity.name, entity.title = phrase.pred, phrase["TITLE"] + stop or entity.title
        _sort_by_name(entity, phrase, box, scene)


def _sort_by_name(entity: Entity, phrase: FStructure, box: Box, scene: Scene) -> None:
    """ "Aunt Bea" is an aunt, and "Dr. Olaf" a doctor."""
    title = title_of(scene.language, phrase["TITLE"])
    spellings = scene.language.table("names")["same_title"].get(title, "").split()
    in_full = sorted(scene.language.words("nouns", "marked", "rank").intersection(spellings))
    for noun in filter(None, (phrase.pred.lower(), phrase["TITLE"].lower(), *in_full)):
        kinds = scene.lexicon.noun_features(noun)
        if "relation" in kinds or noun in scene.language.words("nouns", "marked", "rank"):
            entity.learn_gender(next((gender for gender in GENDERS if gender in kinds), ""))
            if noun not in entity.nouns and not scene.asking:
                entity.nouns.append(noun)
                scene.cast.file_under(noun, entity)
                box.conditions.append(Sort(entity.ref, noun, scene.origin(phrase)))
