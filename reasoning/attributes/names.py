"""A name that comes unannounced, where a reader would take it for someone who had another."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import SequenceMatcher

from discourse.drs.entities import EVEN, Entity, Mention
from reasoning.attributes.attribute import Attribute, same_one
from reasoning.attributes.facts import Facts
from reasoning.temporal.lines import ONE_SCENE
from understanding.lexicon.entries import function_words

NAME = "name"
# A name that is used more often than this is someone's own.
MOST_USES = 3
# The share of their letters that two names have in common, if one is a slip for the other.
ALIKE = 0.7
# How many sentences before a new name may have spoken of the animal that it is for.
AROUND = 3


def names(facts: Facts) -> Iterator[Attribute]:
    uses: dict[Entity, list[Mention]] = {}
    for number in facts.by_sentence:
        for mention in facts.mentions(number):
            if mention.form == "name" or _may_be_name(facts, mention):
                uses.setdefault(facts.cast[mention.ref], []).append(mention)
    named = {
        who: told[0].origin.sentence for who, told in uses.items() if who.is_character and who.name
    }
    for new, told in uses.items():
        number = told[0].origin.sentence
        if len(told) > MOST_USES or not facts.by_sentence[number] or not _is_someone(new, told[0]):
            continue
        earlier = [
            old
            for old, first in named.items()
            if old is not new and first < number and facts.by_sentence[first]
            if not facts.mentions(number, old)
            or all(m.form != "name" for m in facts.mentions(number, old))
            if len({old.known_gender, new.known_gender} - {""}) < 2
            if _is_taken_for(facts, new, old, number, uses[old])
        ]
        if len(earlier) == 1:
            old, shown = earlier[0], new.full_name or facts.world.texts.quote(told[0].core)
            first = named[old]
            yield Attribute(
                old, NAME, facts.by_sentence[first][0], old.full_name, values=(old.ref,)
            )
            fact, grants = facts.by_sentence[number][0], same_one(first, number)
            yield Attribute(old, NAME, fact, shown, values=(new.ref,), grants=grants)


def _may_be_name(facts: Facts, mention: Mention) -> bool:
    """A bare noun that opens a sentence and acts, as "Pickle" does."""
    entity, text = facts.cast[mention.ref], facts.world.texts[mention.origin.sentence]
    if mention.form != "noun" or mention.function != "SUBJ" or mention.core.start != text.start:
        return False
    lone = " " not in facts.world.texts.quote(mention.core)
    return (
        lone
        and entity.number == "sg"
        and entity.times_spelt_out == 1
        and "concrete" in entity.features
        and "animate" not in entity.features
    )


def _is_someone(entity: Entity, first: Mention) -> bool:
    return (
        first.form != "name"
        or entity.is_character
        or (first.function == "SUBJ" and "unknown" in entity.features)
    )


def _is_taken_for(facts: Facts, new: Entity, old: Entity, number: int, used: list[Mention]) -> bool:
    """It has the other's calling or kind, or nearly the other's name."""
    epithets, closed = (
        facts.language.words("nouns", "marked", "epithet"),
        function_words(facts.language),
    )
    roles = {*new.nouns} & {*old.nouns} - epithets - facts.listed("names", "shared")
    roles -= set(f"{new.full_name} {old.full_name}".lower().split())
    known = any(d.definite and d.noun in roles for d in new.descriptions)
    owners = facts.cast.get(new.owner), facts.cast.get(old.owner)
    if roles:
        return known and (None in owners or owners[0] is owners[1])
    common = {new.name.lower(), old.name.lower()} & {
        *closed,
        *facts.language.classes("names", "titles"),
    }
    if (set(new.nouns) - epithets and new.name) or common:
        return False  # it has been introduced as someone else
    if old.chance_of("animal", "animal" in old.features) > EVEN:
        gone = all(mention.origin.sentence < number for mention in used) and not old.spoke
        return gone and not new.title and _is_animal(facts, new, old, number)
    known = len(used) > 1 or bool(old.title)
    return (
        known
        and number - used[0].origin.sentence > ONE_SCENE
        and _is_misspelt(new, old, facts.listed("things", "idle"))
    )


def _is_animal(facts: Facts, new: Entity, old: Entity, number: int) -> bool:
    """Whether its sentence, or one near it, speaks of a beast."""
    around = set().union(*(facts.words(n) for n in range(number - AROUND, number + 2)))
    kinds = facts.world.knowledge.concepts
    general = any(
        kinds.is_kind_of(noun, word)
        for noun in old.nouns
        for word in around & facts.listed("pets", "kinds")
    )
    return not new.spoke and bool(
        general or around & {*old.nouns} or facts.words(number) & facts.listed("pets", "signs")
    )


def _is_misspelt(new: Entity, old: Entity, epithets: frozenset[str]) -> bool:
    ours, theirs = new.name.split(), old.name.split()
    if not ours or (new.title and old.title and new.title != old.title):
        return False
    if len(ours) == len(theirs) > 1 and ours[0] == theirs[0]:
        return ours[0].lower() not in epithets  # the first name stays, and the surname does not
    alike = (word for word in theirs if word != ours[0] and word[0] == ours[0][0])
    return len(ours) == 1 and any(SequenceMatcher(None, w, ours[0]).ratio() >= ALIKE for w in alike)
