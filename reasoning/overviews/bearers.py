"""Who bears a description in a long story: "the cook", "Ann's uncle", "his hare".

A book brings a character in under a description, names it pages later, and uses both from then on.
No one link between them is safe, so each name is weighed on all the evidence: what is said of it,
whether it is first heard beside the description, and whether the two keep turning up together.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from discourse.drs import Ref
from discourse.drs.entities import GENDERS, Entity
from reasoning.overviews.appearances import Appearances
from reasoning.overviews.portraits import is_plain
from reasoning.retrieval.texts import Word
from reasoning.theories.kinship import is_kin, tie_of
from understanding.languages.language import Language
from understanding.lexicon.morphology import frequency
from understanding.lexicon.nouns import noun_features

# What each piece of evidence is worth: a sentence that says so, of one whom it names or does not;
# a tie that follows from others; a name that has the noun in it, or the relative's surname.
SAID, SAID_UNNAMED, DERIVED, IN_NAME, SURNAME = 1.0, 0.3, 0.3, 2.0, 0.8
# A shared surname tells more where the titles suit the tie: a child's parent, a wife's husband.
TITLES_SUIT = 0.6
# A name that is first heard within so many characters of the description, and of no other that it
# could belong to. A noun that comes after the name counts as further off.
DEBUT, DEBUT_REACH, AFTERWARDS = 1.2, 160, 1.3
# For how many sentences after a description its bearer may still be asked for a name.
SCENE = 30
# Few names are known to be of animals, so one that is adds to that.
ITS_SORT = 0.3
# Always together, within so many sentences, is worth this much. Relatives are spoken of together
# whatever their tie, so for them it tells less.
NEAR, TOGETHER, TOGETHER_AS_KIN = 2, 4.0, 2.0
# The best name needs this much, and this many times as much as the next.
LEAST, LEAD = 1.35, 1.2
# Of several that bear a plural description, each needs this share of the best one's evidence.
PEER = 0.7
# Nouns that are no more characters apart than this are one description: "lion cub".
COMPOUND = 10
KINDS = ("human", "animal", "place", "vehicle")


@dataclass(frozen=True, slots=True)
class Described:
    """A noun, with the adjectives before it and whose it is."""

    noun: str
    adjectives: tuple[str, ...] = ()
    owner: Ref = ""
    plural: bool = False


@dataclass(frozen=True, slots=True)
class Bearer:
    """`sentences` are the best of the evidence."""

    ref: Ref
    weight: float
    sentences: tuple[int, ...]


def bearers(appearances: Appearances, described: Described) -> list[Bearer]:
    """The one that the evidence singles out, or those of a plural. Empty if it is unclear."""
    ranked = Evidence(appearances, described).ranked()
    if not ranked or ranked[0].weight < LEAST:
        return []
    if described.plural:
        return [one for one in ranked if one.weight >= max(LEAST, PEER * ranked[0].weight)]
    return ranked[:1] if len(ranked) == 1 or ranked[0].weight >= LEAD * ranked[1].weight else []


class Evidence:
    """`uses` are the sentences that have the description, whoever they were taken to mean."""

    def __init__(self, appearances: Appearances, described: Described) -> None:
        self._appearances, self._described = appearances, described
        self._world, self._cast = appearances.world, appearances.cast
        self._features = noun_features(self._world.language, described.noun)
        self._kin = is_kin(self._world.language, described.noun) and bool(described.owner)
        # The sentences that say it of each referent, and those of whom it only follows.
        self._said: dict[Ref, list[int]] = {}
        self._derived: set[Ref] = set()
        self.uses = self._relatives() if self._kin else self._things()

    def ranked(self) -> list[Bearer]:
        named = (e for e in self._appearances.named if self.uses and self._could_be(e))
        return sorted(map(self._weighed, named), key=lambda bearer: -bearer.weight)

    def _relatives(self) -> list[int]:
        tie, gender = tie_of(self._world.language, self._described.noun)
        kin = self._world.kinship.relatives(self._cast, tie, self._described.owner)
        uses = set()
        for ref, sentences in kin.items():
            entity = self._cast[ref]
            if gender not in GENDERS or entity.gender in (gender, ""):
                self._said[ref] = sentences
                self._derived |= set() if sentences else {ref}
                uses |= {*sentences, *(() if entity.name else self._spelt_out(entity))}
        return sorted(uses)

    def _spelt_out(self, relative: Entity) -> list[int]:
        return self._appearances.sentences(relative.ref, "noun")

    def _things(self) -> list[int]:
        described, texts = self._described, self._world.texts
        uses = set(texts.sentences_with_lemma(described.noun.rpartition(" ")[2]))
        for word in (*described.adjectives, *described.noun.split()[:-1]):
            uses &= set(texts.sentences_with_lemma(word))
        for entity in self._appearances.named:
            told = [
                premise.sentence
                for literal, premise in self._world.knowledge.facts.about("noun", entity.ref)
                if literal.word == described.noun and not (literal.frame or literal.mode)
            ]
            self._said[entity.ref] = [n for n in dict.fromkeys(told) if n in uses]
        ordered = sorted(uses)
        return ordered if not described.owner or self._is_owners(ordered) else []

    def _is_owners(self, uses: Sequence[int]) -> bool:
        """Whether the owner is said to have such a thing, or is the one most often near it."""
        owner, cast = self._described.owner, self._cast
        for number in uses:
            for record in self._world.knowledge.by_sentence.get(number, ()):
                thing = cast.get(record.event.filler("theme"))
                his = cast.current(record.event.filler("owner")) == owner and not record.mode
                if his and thing and self._described.noun in thing.nouns:
                    return True
        people = [e.ref for e in self._appearances.characters if e.name and e.known_gender]
        near = {
            ref: len(_beside(uses, self._appearances.sentences(ref), 0))
            for ref in dict.fromkeys((owner, *people))
        }
        return near[owner] > 0 and near[owner] == max(near.values())

    def _could_be(self, entity: Entity) -> bool:
        wanted = self._features
        if entity.ref == self._described.owner or self._is_only_the_noun(entity):
            return False
        if (gender := wanted & set(GENDERS)) and entity.gender and entity.gender not in gender:
            return False
        person = self._appearances.is_person(entity)
        if "human" in wanted:
            return person or "human" in entity.features or bool(self._said.get(entity.ref))
        if self._is_in_name(entity) or self._said.get(entity.ref):
            return not person
        if "animal" in wanted:
            return not (person or "place" in entity.features) and self._appearances.acts(entity)
        return entity not in self._appearances.characters

    def _is_in_name(self, entity: Entity) -> bool:
        """Thornfield Hall is a hall, but Father Brown need be no one's father."""
        return "human" not in self._features and self._described.noun in entity.name.lower().split()

    def _is_only_the_noun(self, entity: Entity) -> bool:
        """ "Mother" and "Nurse" are not what a mother and a nurse are called."""
        name = entity.name.lower()
        return name == self._described.noun or is_kin(self._world.language, name)

    def _weighed(self, entity: Entity) -> Bearer:
        named = self._appearances.sentences(entity.ref, "name")
        said = self._said.get(entity.ref, [])
        outright = _beside(said, named, 1)
        weight = SAID * len(outright) ** 0.5 + SAID_UNNAMED * (len(said) - len(outright)) ** 0.5
        weight += DERIVED * (entity.ref in self._derived)
        weight += IN_NAME * self._is_in_name(entity)
        first = self._debut(entity) if _beside(named[:1], self.uses, 1) else []
        first = first or (self._introduction(entity) if named else [])
        weight += ITS_SORT * bool(first and self._features & entity.features & {"animal"})
        weight += DEBUT * (1 + 1 / len(self.uses)) * bool(first)
        with_name, with_use = _beside(self.uses, named, NEAR), _beside(named, self.uses, NEAR)
        # One meeting may be chance.
        met = max(min(len(with_name), len(with_use)) - 1, 0)
        weight += (
            (TOGETHER_AS_KIN if self._kin else TOGETHER) * 2 * met / (len(self.uses) + len(named))
        )
        weight += self._by_surname(entity) if self._kin else 0
        closest = _beside(self.uses, named, 0) or [*with_name[:1], *_beside(named, with_name, NEAR)]
        best = outright[:2] or first or said[:1] or closest[:2] or named[:1]
        return Bearer(entity.ref, weight, tuple(sorted(set(best))))

    def _debut(self, entity: Entity) -> list[int]:
        """Where its name is first heard, and where the description is that the name follows on."""
        texts = self._world.texts
        name = next(m.core for m in self._appearances.mentions(entity.ref) if m.form == "name")
        rivals = [
            (abs(gap) * (AFTERWARDS if gap > 0 else 1), number, word)
            for number in range(max(name.sentence - 1, 1), min(name.sentence + 1, len(texts)) + 1)
            for word in texts.words(number)
            if abs(gap := word.token.start - name.start) <= DEBUT_REACH
            and not word.token.is_capitalised
            and self._could_take_name(word)
        ]
        least = min((distance for distance, _, _ in rivals), default=0)
        for distance, number, word in rivals:
            own = self._described.noun in word.lemmas and number in self.uses
            if own and distance <= least + COMPOUND:
                return [name.sentence, number]
        return []

    def _introduction(self, entity: Entity) -> list[int]:
        """Where the one who bore the description is asked for a name, and gives a new one."""
        number = self._appearances.sentences(entity.ref, "name")[0]
        before = [use for use in self.uses if 0 <= number - use <= SCENE]
        asking = self._world.language.words("overviews", "lists", "naming")
        for question, reply in pairwise(self._cast.floor.turns if before else ()):
            speaker = self._cast.get(reply.speaker) if reply.origin.sentence == number else None
            if question.asks and speaker and self._described.noun in speaker.nouns:
                words = self._world.texts.words(question.origin.sentence)
                if not speaker.name and any(word.lemmas & asking for word in words):
                    return [before[-1], number]
        return []

    def _could_take_name(self, word: Word) -> bool:
        """The noun, or another of its sort that is no wider: "animal" may be the hare itself."""
        language, noun = self._world.language, self._described.noun
        sort = self._features & set(KINDS)
        alike = any(sort & noun_features(language, lemma) for lemma in word.lemmas)
        idle = (
            _is_vague(language, one) or self._world.is_kind_of(noun, one) for one in word.lemmas
        )
        return noun in word.lemmas or (alike and not any(idle))

    def _by_surname(self, entity: Entity) -> float:
        language, owner = self._world.language, self._cast[self._described.owner]
        ours, theirs = entity.full_name.split(), owner.full_name.split()
        if min(len(ours), len(theirs)) < 2 or ours[-1] != theirs[-1]:
            return 0
        young = language.words("overviews", "lists", "young_titles")
        grown = [bool(one.title) and one.title.lower() not in young for one in (entity, owner)]
        tie, _ = tie_of(language, self._described.noun)
        suited: bool = grown == language.table("kinship")["ties"][tie].get("titled")
        return SURNAME + TITLES_SUIT * suited


def _is_vague(language: Language, noun: str) -> bool:
    """Whether it could describe anyone, or is as often no noun at all."""
    return is_plain(language, noun) or any(
        frequency(language, noun, pos) > frequency(language, noun, "n") for pos in ("v", "a")
    )


def _beside(sentences: Sequence[int], others: Sequence[int], reach: int) -> list[int]:
    """Those that are within reach of one of the others, which are in order."""
    return [
        number
        for number in sentences
        if (at := bisect_left(others, number - reach)) < len(others)
        and others[at] <= number + reach
    ]
