"""Who is what to whom: family, by the rules of kinship, and the other ties that are told."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from discourse.drs import Ref
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import All, lit
from reasoning.overviews.portraits import derived, is_occupation
from reasoning.theories.kinship import is_kin, noun_for
from reasoning.world import World
from understanding.concepts import HAVE, OF


@dataclass(frozen=True, slots=True)
class Tie:
    """`relative` is the `noun` of `person`."""

    noun: str
    relative: Ref
    person: Ref
    derivation: Derivation


def between(world: World, relative: Ref, person: Ref) -> list[Tie]:
    """All that z3 proves one to be to the other, family first."""
    cast, found = world.knowledge.cast, []
    relative, person = cast.current(relative), cast.current(person)
    for literal in world.kinship.ties(cast, relative, person):
        if shown := derived(world, literal):
            noun = noun_for(world.language, literal.word, cast[relative].gender)
            found.append(Tie(noun, relative, person, shown))
    for noun in dict.fromkeys(noun for noun, owner in _told(world, relative) if owner == person):
        owned = lit("verb", HAVE, {"agent": person, "theme": relative})
        if shown := derived(world, All((lit("noun", noun, {"is": relative}), owned))):
            found.append(Tie(noun, relative, person, shown))
    return found


def among(world: World, people: Sequence[Ref]) -> list[Tie]:
    """The ties between some characters, each pair once."""
    pairs: dict[frozenset[Ref], tuple[Ref, Ref]] = {}
    for person in people:
        for other in (other for other in partners(world, person) if other in people):
            pairs.setdefault(frozenset((person, other)), (person, other))
    return [tie for pair in pairs.values() for tie in between(world, *pair)[:1]]


def partners(world: World, relative: Ref) -> list[Ref]:
    """Those to whom someone may have a tie."""
    cast = world.knowledge.cast
    family = (cast.current(tie.arg(OF)) for tie in world.kinship.ties(cast, relative))
    return list(dict.fromkeys((*family, *(owner for _, owner in _told(world, relative)))))


def _told(world: World, relative: Ref) -> Iterator[tuple[str, Ref]]:
    """ "Ann's friend", "his gardener", "her dog": each such noun, with whose it is."""
    knowledge, language = world.knowledge, world.language
    nouns: dict[int, list[str]] = {}
    for literal, premise in knowledge.facts.about("noun", relative):
        if not (literal.frame or literal.mode):
            nouns.setdefault(premise.sentence, []).append(literal.word)
    for literal, premise in knowledge.facts.about("verb", relative):
        owner = knowledge.cast.get(literal.arg("agent"))
        owned = literal.word == HAVE and literal.arg("theme") == relative
        if owned and owner and owner.ref != relative and not (literal.frame or literal.mode):
            told = nouns.get(premise.sentence, [])
            if not any(is_kin(language, noun) for noun in told):
                yield from ((n, owner.ref) for n in told[:1] if _is_tie(world, n, relative))


def _is_tie(world: World, noun: str, relative: Ref) -> bool:
    language, entity = world.language, world.knowledge.cast[relative]
    if "human" not in entity.features:
        return noun in entity.nouns
    return noun in language.words("nouns", "marked", "relation") or is_occupation(language, noun)
