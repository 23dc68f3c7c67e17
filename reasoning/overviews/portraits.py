"""What someone or something is, and is like, gathered over all of its mentions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from discourse.drs import Ref
from discourse.drs.entities import GENDERS, Entity
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.view import Attributes
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import Formula, lit
from reasoning.prover.solver import BudgetSpent
from reasoning.retrieval.passages import WELL_KNOWN
from reasoning.temporal.calendar import Grain
from reasoning.world import World
from understanding.languages.language import Language
from understanding.lexicon.nouns import concept, likely_senses, noun_features


@dataclass(frozen=True, slots=True)
class Trait:
    """A noun or an adjective that z3 proves of something, and the sentences that say it."""

    word: str
    sentences: tuple[int, ...]
    derivation: Derivation


def derived(world: World, formula: Formula) -> Derivation | None:
    """Why the story makes a formula true. None if it does not, or if that is too hard to tell."""
    try:
        decision = world.proof().decide(formula)
    except BudgetSpent:
        return None
    return decision.derivation if decision and decision.truth else None


@cache
def is_occupation(language: Language, noun: str) -> bool:
    """
    >>> [is_occupation(english, noun) for noun in ("gardener", "nurse", "girl", "aunt")]
    [True, True, False, False]
    """
    callings = {concept(language, c) for c in language.words("overviews", "lists", "callings")}
    if "human" not in noun_features(language, noun) or is_plain(language, noun):
        return False
    senses = likely_senses(language, noun)[:2]
    return any(not callings.isdisjoint(language.wordnet.ancestors(s.synset)) for s in senses)


def is_plain(language: Language, noun: str) -> bool:
    """Whether a noun tells no more of a person than age and gender."""
    return noun in language.words("nouns", "marked", "epithet")


def kinds(world: World, entity: Entity, most: int) -> list[Trait]:
    """What it is: an occupation first, then what it is called most often."""
    language, told = world.language, _told(world, entity, "noun", "is")
    ties = language.words("nouns", "marked", "relation") | language.words(
        "nouns", "marked", "light"
    )
    nouns = [
        noun
        for noun in told
        if noun in entity.nouns
        and noun not in entity.name.lower().split()
        and (noun not in ties or (is_plain(language, noun) and noun not in entity.ties))
        and _suits(language, noun, entity)
        and (likely_senses(language, noun) or entity.mentions < WELL_KNOWN)
    ]
    nouns.sort(key=lambda noun: (not is_occupation(language, noun), -len(told[noun])))
    if entity.mentions >= WELL_KNOWN:
        nouns = [n for n in nouns if len(told[n]) > 1 or n == entity.nouns[0]]
    heads = [noun for noun in nouns if not any(other.endswith(f" {noun}") for other in nouns)]
    telling = [noun for noun in heads if not is_plain(language, noun)] or heads[:1]
    return _proved(world, entity.ref, "noun", "is", {n: told[n] for n in telling[:most]})


def qualities(world: World, entity: Entity, most: int) -> list[Trait]:
    """What it is like: the adjectives that are said of it most often, but no passing feeling."""
    words, told = world.language.words, _told(world, entity, "adjective", "theme")
    idle = {
        *GENDERS,
        *words("overviews", "lists", "passing"),
        *words("nouns", "adjectives", "pointing"),
        *words("nouns", "adjectives", "feeling"),
        *words("nouns", "adjectives", "favoured"),
    }
    least = 2 if entity.mentions >= WELL_KNOWN else 1
    lasting = [word for word in told if word not in idle and len(told[word]) >= least]
    lasting = [word for word in lasting if world.language.wordnet.senses(word, "a")]
    lasting.sort(key=lambda word: -len(told[word]))
    return _proved(world, entity.ref, "adjective", "theme", {w: told[w] for w in lasting[:most]})


def particulars(world: World, entity: Entity) -> list[tuple[Attribute, Derivation]]:
    """Its age and its looks, as the main line of the story last has them."""
    view, listed = Attributes.of(world), world.language.table("attributes")["portrait"]
    told = (one for one in (*view.dated(Grain.YEARS), *view.looks) if one.holder is entity)
    last = {one.name: one for one in told if not (one.time.aside or one.time.framed)}
    shown = [
        (one, view.derived(one)) for name in listed if (one := last.get(name)) and one.is_value
    ]
    return [(one, why) for one, why in shown if why]


def _suits(language: Language, noun: str, entity: Entity) -> bool:
    """A girl who is once called a puzzle is no puzzle."""
    features = noun_features(language, noun)
    if entity.known_gender and features & set(GENDERS) - {entity.known_gender}:
        return False
    return "animate" not in entity.features or bool(features & {"animate", "unknown"})


def _told(world: World, entity: Entity, kind: str, role: str) -> dict[str, list[int]]:
    """The sentences that say each word of it outright, with no measure or comparison."""
    found: dict[str, list[int]] = {}
    for literal, premise in world.knowledge.facts.about(kind, entity.ref):
        bare = {name for name, _ in literal.args} <= {role, "event", "as"}
        own = all(support.kind != "axiom" for support in premise.supports)
        if bare and own and literal.arg(role) == entity.ref and not (literal.frame or literal.mode):
            sentences = found.setdefault(literal.word, [])
            sentences += [premise.sentence] * (premise.sentence not in sentences)
    return found


def _proved(
    world: World, ref: Ref, kind: str, role: str, told: dict[str, list[int]]
) -> list[Trait]:
    shown = {word: derived(world, lit(kind, word, {role: ref})) for word in told}
    return [Trait(word, tuple(told[word]), why) for word, why in shown.items() if why]
