"""Names and definite descriptions.

A name takes the character whose known names it comes closest to. A
description takes the one known thing of its kind that it is true of: by the words already used of
that thing, or else by proof. Failing that it is bridged to something of which it is a part, and
failing that it is accommodated as new.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import takewhile

from discourse.anaphora import names
from discourse.anaphora.ties import are_siblings, tie_of
from discourse.context import Context, Scene
from discourse.drs import Box, Event, Ref
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Entity
from discourse.presupposition import SUPPOSING
from understanding.concepts import OF
from understanding.fstructure import FStructure, common
from understanding.languages.language import Language

BRIDGING_REACH = 2
KIND_REACH = 12
OVERSHADOWED = 8
CONTRASTS = ("color", "size", "shape")


def bearers(phrase: FStructure, scene: Scene) -> list[Entity]:
    """The characters that a name can mean, the best first."""
    filed = (e for word in phrase.pred.split() for e in scene.cast.filed_under(word) if e.name)
    namesakes = list(dict.fromkeys(filed))
    fits = {e: names.closeness(e, phrase, len(namesakes) > 1, scene) for e in namesakes}
    best = max(fits.values(), default=0)
    found = [entity for entity, fit in fits.items() if fit == best > 0]
    most = max((entity.mentions for entity in found), default=0)
    # A main character is meant before a namesake in one line.
    found = [entity for entity in found if entity.mentions * OVERSHADOWED >= most]
    return sorted(found, key=lambda entity: -entity.last_sentence)


def unbuilt_names(scene: Scene) -> Iterator[tuple[FStructure, Entity]]:
    """The known characters whom this sentence names in phrases that have not been built."""
    for name in scene.names:
        for bearer in bearers(name, scene)[:1]:
            built = any(m.origin.start <= name.head[0] < m.origin.end for m in bearer.trail)
            if "animate" in bearer.features and not built:
                yield name, bearer


def modifier_words(language: Language, phrase: FStructure) -> set[str]:
    """The words before a noun that could tell it from another."""
    pointing = language.words("nouns", "adjectives", "pointing")
    found = set()
    for modifier in phrase.all("MOD"):
        inner = modifier.get("OBJ")
        if (
            modifier.cat in ("adjective", "noun", "name", "participle")
            and modifier.pred not in pointing
        ):
            found.add(f"{modifier.pred.lower()} {modifier['DEGREE']}".strip())
        elif modifier.pred == OF and inner is not None and _is_bare(inner):
            found.add(f"{OF} {inner.pred}")
    return found


def _is_bare(phrase: FStructure) -> bool:
    return phrase.cat == "noun" and not phrase["DET"] and not phrase["CARD"]


def contrast(language: Language, said: set[str], known: set[str]) -> bool:
    """Whether new modifiers set a thing apart from a known one: "the red box", "the blue box"."""
    new, old = said - known, known - said
    for kind in CONTRASTS:
        members = language.words("nouns", "adjectives", kind)
        if new & members and old & members:
            return kind != "size" or _end(language, new) != _end(language, old)
    ordinals = language.table("morphology")["numbers"]["ordinals"].split()
    graded = any(" " in word for word in new)
    return graded or bool(
        new.intersection(ordinals) and (known.intersection(ordinals) or ordinals[0] not in new)
    )


def _end(language: Language, modifiers: set[str]) -> list[bool]:
    return [bool(modifiers & set(end.split())) for end in language.table("nouns")["scales"]["size"]]


def candidates(phrase: FStructure, owner: Ref, context: Context, scene: Scene) -> list[Entity]:
    """The known things that a description could be of, the last mentioned first."""
    noun, said = phrase.pred, modifier_words(scene.language, phrase)
    same = scene.cast.filed_under(noun) + scene.cast.filed_under(noun.title())
    tie, gender = tie_of(scene.language, noun)
    synonyms = (
        sorted(scene.language.words("kinship", "ties", tie, gender) - {noun}) if gender else ()
    )
    kin = [entity for word in synonyms for entity in scene.cast.filed_under(word)]
    kinds = scene.lexicon.features(phrase)
    vacuous = "time" in kinds or noun in scene.language.words("nouns", "marked", "light")
    since = 0 if scene.asking or "relation" in kinds else scene.sentence - KIND_REACH
    near = () if vacuous else (e for e in scene.cast.recent() if e.last_sentence >= since)
    others = (e for e in near if not e.light and e not in same)
    similar = [*kin, *(entity for entity in others if _under(entity, phrase, kinds, scene))]
    pools = []
    for pool in (same, similar):
        fitting = [
            entity
            for entity in dict.fromkeys(pool)
            if scene.accessible(entity, context.box)
            and (entity.ref not in context.mates or pool is same or (owner and entity in kin))
            and entity.ref != owner
            and not _is_the_voice(entity, phrase, context, scene)
            and _numbers_agree(phrase, entity)
            and _could_be(entity, phrase, scene)
            and _owners_agree(owner, entity, phrase, scene)
            and (noun in entity.nouns or entity.name == noun.title() or pool is similar)
        ]
        most = max((entity.mentions for entity in fitting), default=0)
        if not phrase["OTHER"]:
            fitting = [e for e in fitting if not _is_overshadowed(e, most, said, scene)]
        pools.append(sorted(fitting, key=lambda entity: -entity.last_sentence))
    forgotten = all(scene.sentence - entity.last_sentence > KIND_REACH for entity in pools[0])
    vague = noun in scene.language.words("nouns", "marked", "epithet") and not (
        phrase.get("MOD") or scene.asking
    )
    return (pools[1] if forgotten and vague else []) or pools[0] or pools[1]


def _is_the_voice(entity: Entity, phrase: FStructure, context: Context, scene: Scene) -> bool:
    """A narrator says "I", and is "the doctor" only to others."""
    narrated = not (scene.asking or context.speaker) and entity.ref == scene.cast.narrator
    return narrated and phrase.pred not in entity.nouns[:1]


def _could_be(entity: Entity, phrase: FStructure, scene: Scene) -> bool:
    """An established person who was once called a goose is not "the goose" from then on."""
    if "human" not in entity.nature or scene.asking:
        return True
    return "human" in scene.lexicon.features(phrase) or not entity.known_gender


def _is_overshadowed(entity: Entity, most: int, said: set[str], scene: Scene) -> bool:
    """Beside a main character of its kind, one that was barely mentioned is soon forgotten."""
    brought_in = any(not d.definite for d in entity.descriptions[:1])
    singled_out = bool(said) and said == entity.modifiers
    fresh = brought_in and scene.sentence - entity.descriptions[0].origin.sentence <= KIND_REACH
    fresh = fresh and scene.sentence - entity.last_sentence <= BRIDGING_REACH
    return entity.mentions * OVERSHADOWED < most and not (brought_in and (fresh or singled_out))


def _under(entity: Entity, phrase: FStructure, kinds: frozenset[str], scene: Scene) -> bool:
    """Whether something known by another word is of this kind, which has these features."""
    distance = scene.sentence - entity.last_sentence
    gender = "male" if "male" in kinds else "female" if "female" in kinds else ""
    if gender and entity.gender and gender != entity.gender:
        return False
    if "relation" in kinds:
        return any(_synonyms(noun, phrase.pred, scene) for noun in entity.nouns)
    if phrase.get("POSS") and entity.name and "human" in entity.features and not entity.owner:
        return False  # "her person" is no one of that name
    if _is_called(entity, phrase.pred, scene):
        return True
    general = phrase.pred in scene.language.words("nouns", "marked", "epithet") and not phrase.get(
        "POSS"
    )
    if general and (distance <= BRIDGING_REACH or scene.asking) and "human" in entity.features:
        if entity.members:
            members = [scene.cast[member] for member in entity.members]
            return not gender or all(member.gender in (gender, "") for member in members)
        unlabelled = scene.language.words("nouns", "marked", "aged").isdisjoint(entity.nouns)
        suits = unlabelled or is_elder(
            scene.language, entity, modifier_words(scene.language, phrase)
        )
        return bool(entity.name or entity.nouns) and suits and entity.gender == gender != ""
    return False


def is_elder(language: Language, entity: Entity, said: Iterable[str]) -> bool:
    """Whether a description says "old", and the story has called someone a noun that implies it."""
    elderly, elders = (
        language.words("nouns", "adjectives", "elderly"),
        language.words("nouns", "marked", "elder"),
    )
    return not (elderly.isdisjoint(said) or elders.isdisjoint(entity.nouns))


def _synonyms(one: str, other: str, scene: Scene) -> bool:
    return scene.prover.is_kind_of(one, other) or scene.prover.is_kind_of(other, one)


def _numbers_agree(phrase: FStructure, entity: Entity) -> bool:
    return not phrase["NUM"] or not entity.number or phrase["NUM"] == entity.number


def _owners_agree(owner: Ref, entity: Entity, phrase: FStructure, scene: Scene) -> bool:
    if not owner:
        return True
    if not entity.owner:
        if entity.box.kind in SUPPOSING:  # "if Ann has a cat, her cat"
            events = (c for c in entity.box.conditions if isinstance(c, Event))
            return any(
                (e.filler("owner"), e.filler("theme")) == (owner, entity.ref) for e in events
            )
        return "body" not in entity.features
    ours, theirs = scene.cast[owner], scene.cast[entity.ties.get(phrase.pred, entity.owner)]
    if ours is theirs or ours.ref in theirs.members or theirs.ref in ours.members:
        return True
    parent = tie_of(scene.language, phrase.pred)[0] == "parent" and not scene.asking
    children = (scene.cast[ref] for ref in ours.members or (ours.ref,))
    others = [scene.cast[ref] for ref in theirs.members or (theirs.ref,)]
    return parent and any(a is b or are_siblings(a, b, scene) for a in children for b in others)


def choose(
    phrase: FStructure, pool: list[Entity], described: tuple[Ref, Box], scene: Scene
) -> Entity | None:
    """The candidate that the description picks out. `described` is the description as a box."""
    said = modifier_words(scene.language, phrase)
    other, means = scene.language.word_for("alternative"), scene.language.means
    if phrase["OTHER"] or any(
        mod.pred == other or means(mod.pred, "following") for mod in phrase.all("MOD")
    ):
        pool = [entity for entity in pool[1:] if other in entity.modifiers or len(pool) == 2]
    worded = [entity for entity in pool if said <= entity.modifiers]
    restricted = any(
        mod.first().cat in ("verb", "preposition")
        and not mod["ASIDE"]
        and f"{OF} {_object(mod)}" not in said
        for mod in phrase.all("MOD")
    )
    if worded and not (restricted and (len(worded) > 1 or _has_of_phrase(phrase))):
        exact = [entity for entity in worded if entity.modifiers == said]
        labelled = [entity for entity in worded if not _is_label(entity, said)]
        recent = exact and labelled and labelled[0].last_sentence - exact[0].last_sentence > 3
        return _first(phrase, labelled if recent else exact or labelled, labelled, scene)
    if not pool:
        return None
    proved = scene.prover.satisfying(*described, [entity.ref for entity in pool[:8]])
    if proved:
        fitting = [scene.cast[ref] for ref in proved]
        return _first(phrase, fitting, fitting, scene)
    if restricted and (
        len(pool) > 1 or _has_of_phrase(phrase) or "animate" not in pool[0].features
    ):
        return None
    if _is_compound(phrase, said, scene) or any(word.startswith(f"{OF} ") for word in said):
        return None
    plain = [
        e
        for e in pool
        if not contrast(scene.language, said, e.modifiers) and not _is_label(e, said)
    ]
    plain.sort(key=lambda entity: not is_elder(scene.language, entity, said))
    return _first(phrase, plain, plain, scene)


def _is_compound(phrase: FStructure, said: set[str], scene: Scene) -> bool:
    """Whether a modifier names a kind of its own: "the coal shed", "the living room"."""
    listed = (scene.language.wordnet.senses(f"{word} {phrase.pred}", "n") for word in said)
    return any(mod.cat in ("noun", "name") for mod in phrase.all("MOD")) or (
        "animate" not in scene.lexicon.features(phrase) and any(listed)
    )


def _first(
    phrase: FStructure, ranked: list[Entity], fitting: list[Entity], scene: Scene
) -> Entity | None:
    """The best candidate. It is in doubt if the description fits another that is still in mind."""
    if not ranked:
        return None
    best = ranked[0]
    rivals = tuple(
        entity.ref
        for entity in fitting
        if entity is not best
        and (scene.asking or best.last_sentence - entity.last_sentence <= KIND_REACH)
    )
    if rivals:
        scene.doubts.append(Doubt("description", scene.origin(phrase), best.ref, rivals))
    return best


def asked_of(
    phrase: FStructure, owner: Ref, pool: list[Entity], context: Context, scene: Scene, named: bool
) -> Entity | None:
    """What a description in a question plainly means. Any other is left to the prover."""
    if any(part["WH"] for part in phrase.walk()):
        return None
    said = modifier_words(scene.language, phrase)
    exact = [entity for entity in pool if named or said <= entity.modifiers]
    exact = [e for e in exact if not owner or e.owner] or ([] if len(exact) > 1 else exact)
    simple = all(
        mod.first().cat not in ("verb", "preposition") or f"{OF} {_object(mod)}" in said
        for mod in phrase.all("MOD")
    )
    epithet = phrase.pred in scene.language.words("nouns", "marked", "epithet") and not (
        named or owner
    )
    if epithet and simple and exact and not any(_is_called(e, phrase.pred, scene) for e in exact):
        meant = max(exact, key=lambda entity: entity.mentions)
        rivals = tuple(entity.ref for entity in exact if entity is not meant)
        scene.doubts.append(Doubt("description", scene.origin(phrase), meant.ref, rivals))
        return meant
    precise = [entity for entity in exact if entity.modifiers == said]
    chosen = exact if len(exact) == 1 else precise if context.tense != "past" else []
    if chosen and (simple or named):
        return _first(phrase, chosen, exact, scene)
    if simple and len(exact) > 1 and phrase["NUM"] == "sg":
        rivals = tuple(entity.ref for entity in exact)
        scene.doubts.append(Doubt("open", scene.origin(phrase), rivals=rivals))
    return None


def _is_called(entity: Entity, noun: str, scene: Scene) -> bool:
    return any(scene.prover.is_kind_of(own, noun) for own in entity.nouns)


def _object(modifier: FStructure) -> str:
    inner = modifier.get("OBJ")
    return inner.pred if inner else ""


def _has_of_phrase(phrase: FStructure) -> bool:
    return any(mod.pred == OF for mod in phrase.all("MOD"))


def _is_label(entity: Entity, said: set[str]) -> bool:
    """A thing first met as "the jar of olives" is known by that whole phrase."""
    first = entity.descriptions[0] if entity.descriptions else None
    unsaid = entity.modifiers - said
    return first is not None and first.definite and any(w.startswith(f"{OF} ") for w in unsaid)


def bridge(phrase: FStructure, context: Context, scene: Scene) -> Entity | None:
    """The thing just mentioned of which this is a part or a role."""
    for entity in scene.cast.recent():
        if scene.sentence - entity.last_sentence > BRIDGING_REACH:
            break
        if (
            entity.box.kind == "top"
            and "human" not in entity.features
            and any(scene.prover.is_part_of(phrase.pred, noun) for noun in entity.nouns)
        ):
            return entity
    return None


def part_sense(phrase: FStructure, scene: Scene) -> int:
    """The rarer sense of a noun in which it is a part of something just mentioned, if it has one:
    the pupil of an eye."""
    if phrase["DET"] != "definite":
        return 0
    near = takewhile(
        lambda e: scene.sentence - e.last_sentence <= BRIDGING_REACH, scene.cast.recent()
    )
    wholes = [noun for entity in near if "animate" not in entity.features for noun in entity.nouns]
    wholes += [
        whole.pred for mod in phrase.all("MOD") if mod.pred == OF for whole in mod.all("OBJ")
    ]
    return next(filter(None, (scene.prover.sense_as_part(phrase.pred, w) for w in wholes)), 0)


def _set_for(phrase: FStructure, things: list[Entity], scene: Scene) -> Entity | None:
    """ "Der jüngste", "la seconda": the last counted set whose noun has that gender."""
    ordinals = scene.language.table("morphology")["numbers"]["ordinals"].split()
    if not any(mod["DEGREE"] == "most" or mod.pred in ordinals for mod in phrase.all("MOD")):
        return None
    for entity in (e for e in things if e.counted and "time" not in e.features):
        genders = "|".join(s.gender for s in scene.language.wordnet.senses(entity.nouns[0], "n"))
        if not (phrase["GEN"] and genders.strip("|")) or common(phrase["GEN"], genders):
            return entity
    return None


def headed(phrase: FStructure, scene: Scene) -> FStructure:
    """ "A blue one", "five more": the noun is that of the last thing like it."""
    if not phrase["ANAPHOR"] or phrase["MASS"] or any(mod.pred == OF for mod in phrase.all("MOD")):
        return phrase
    things = [e for e in scene.cast.recent() if e.nouns and not e.light and not e.name]
    if scene.language.has("concord") and (among := _set_for(phrase, things, scene)):
        return phrase.having(PRED=among.nouns[0], ANAPHOR="", SUPPLIED=among.ref)
    things = [e for e in things[:6] if not e.features & {"time", "participant"}]
    if (
        phrase["CARD"] not in ("", "1")
        or phrase["DET"] in ("some", "wh", "many")
        or (phrase["NUM"] == "pl" and not phrase["DEIXIS"])
    ):
        things = [e for e in things if e.counted] or [e for e in things if e.number == "pl"]
    elif any(mod["DEGREE"] == "most" for mod in phrase.all("MOD")):
        things = [e for e in things if e.number == "pl" or e.modifiers] or things
    elif things and not any(mod.cat == "verb" for mod in phrase.all("MOD")):
        things = [e for e in things if not e.owner and "human" not in e.features] or things
    else:
        things = []
    if not things:
        return phrase
    return phrase.having(PRED=things[0].nouns[0], ANAPHOR="", SUPPLIED=things[0].ref)
