"""Who is what to whom: family, by the rules of kinship, and the other ties that are told."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from discourse.drs import Ref
from discourse.drs.entities import GENDERS
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import All, lit
from reasoning.overviews.appearances import Appearances
from reasoning.overviews.bearers import Described, bearers
from reasoning.overviews.portraits import derived, is_occupation
from reasoning.theories.kinship import converse_of, is_kin, noun_for
from reasoning.world import DOUBTFUL_READINGS, World
from understanding.concepts import HAVE, OF


@dataclass(frozen=True, slots=True)
class Tie:
    """`relative` is the `noun` of `person`. With no `derivation`, it is a weighed guess."""

    noun: str
    relative: Ref
    person: Ref
    sentences: tuple[int, ...]
    derivation: Derivation | None = None
    weight: float = 0


def between(world: World, relative: Ref, person: Ref) -> list[Tie]:
    """All that z3 proves one to be to the other, family first."""
    cast, found = world.knowledge.cast, []
    relative, person = cast.current(relative), cast.current(person)
    for literal in world.kinship.ties(cast, relative, person):
        if shown := derived(world, literal):
            noun = noun_for(world.language, literal.word, cast[relative].gender)
            found.append(Tie(noun, relative, person, tuple(shown.sentences), shown))
    for noun in dict.fromkeys(noun for noun, owner in _told(world, relative) if owner == person):
        owned = lit("verb", HAVE, {"agent": person, "theme": relative})
        if shown := derived(world, All((lit("noun", noun, {"is": relative}), owned))):
            found.append(Tie(noun, relative, person, tuple(shown.sentences), shown))
    return found


def gathered(appearances: Appearances, person: Ref) -> list[Tie]:
    """A book's guesses at someone's family: for each tie, whoever the evidence singles out."""
    world, found = appearances.world, []
    for name, entry in world.language.table("kinship")["ties"].items():
        for gender in [gender for gender in GENDERS if gender in entry] or [""]:
            noun = noun_for(world.language, name, gender)
            for one in bearers(appearances, Described(noun, owner=person)):
                found.append(Tie(noun, one.ref, person, one.sentences, weight=one.weight))
    return found


def attested(appearances: Appearances, relative: Ref, person: Ref) -> list[Tie]:
    """What one is to the other. In a book, the tie that is best borne out, one way round or the
    other, comes first, with a proof or without. Any other needs a proof that is free of doubt."""
    world, cast = appearances.world, appearances.cast
    relative, person = cast.current(relative), cast.current(person)
    proved = between(world, relative, person)
    if not (world.texts.is_book and cast[relative].name):
        return proved
    guesses = [tie for tie in gathered(appearances, person) if tie.relative == relative]
    for tie in (tie for tie in gathered(appearances, relative) if tie.relative == person):
        noun = converse_of(world.language, tie.noun, cast[relative].gender)
        guesses.append(Tie(noun, relative, person, tie.sentences, weight=tie.weight))
    if best := max(guesses, key=lambda tie: tie.weight, default=None):
        return [next((tie for tie in proved if tie.noun == best.noun), best)]
    return [tie for tie in proved if tie.derivation and not _is_doubtful(tie.derivation)]


def _is_doubtful(derivation: Derivation) -> bool:
    """In a book it is the referents that go astray, far more often than the parse."""
    parses = DOUBTFUL_READINGS.values()
    return any(support.is_loose and support.name not in parses for support in derivation.supports)


def among(appearances: Appearances, people: Sequence[Ref]) -> list[Tie]:
    """The ties between some characters, each pair once."""
    world, pairs = appearances.world, dict[frozenset[Ref], tuple[Ref, Ref]]()
    for person in people:
        guessed = gathered(appearances, person) if world.texts.is_book else []
        for pair in [(t.relative, person) for t in guessed] + [
            (person, other) for other in partners(world, person)
        ]:
            if set(pair) <= set(people):
                pairs.setdefault(frozenset(pair), pair)
    return [tie for pair in pairs.values() for tie in attested(appearances, *pair)[:1]]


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
