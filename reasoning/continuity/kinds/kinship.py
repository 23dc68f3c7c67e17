"""Family ties that exclude each other, and a second mother or father."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from discourse.drs.entities import GENDERS, Entity
from reasoning.continuity.clashes import Claim, Clash, atom, never_both, pairs
from reasoning.continuity.facts import Fact, Facts
from reasoning.logic.formulas import Lit, implies
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default
from reasoning.theories.kinship import is_kin, tie_of
from understanding.languages.language import Language

KIND = "kinship"


@dataclass(frozen=True, slots=True)
class Tie:
    """`relative` is the `name` of `person`, and has the `gender` that the `noun` gives."""

    fact: Fact
    noun: str
    name: str
    gender: str
    relative: Entity
    person: Entity

    @property
    def literal(self) -> Lit:
        return atom(self.name, self.relative.ref, self.person.ref)

    def terms(self, facts: Facts) -> tuple[str, str, str]:
        return facts.shown(self.relative), facts.shown(self.person), self.noun

    def turned(self, language: Language) -> Tie:
        converse = language.table("kinship")["ties"][self.name]["converse"]
        return Tie(self.fact, self.noun, converse, self.person.gender, self.person, self.relative)


def told_ties(facts: Facts) -> list[Tie]:
    """A noun of kinship in what is told, with whoever that sentence says it is of."""
    found = []
    for number, fact in {fact.sentence: fact for fact in reversed(facts.told)}.items():
        for sort in (s for s in facts.sorts(number) if is_kin(facts.language, s.noun)):
            relative = facts.sure(number, sort.ref)
            person = facts.owner(number, relative) if relative else None
            name, gender = tie_of(facts.language, sort.noun)
            if (
                relative
                and person
                and relative is not person
                and "pl" not in (relative.number, person.number)
            ):
                found.append(
                    Tie(fact, sort.noun, name, gender * (gender in GENDERS), relative, person)
                )
    return found[::-1]


def clashes(facts: Facts, ties: list[Tie]) -> Iterator[Clash]:
    named = [tie for tie in ties if tie.relative.name and tie.person.name]
    yield from _two_ties(facts, named)
    yield from _two_parents(facts, named)


def _two_ties(facts: Facts, ties: list[Tie]) -> Iterator[Clash]:
    def ordered(tie: Tie) -> Tie:
        return tie if tie.relative.ref < tie.person.ref else tie.turned(facts.language)

    compatible = [set(two) for two in facts.language.table("continuity")["kinship"]["compatible"]]
    told = ((frozenset((tie.relative, tie.person)), tie) for tie in ties)
    for old, new in pairs(told, lambda tie: ordered(tie).name):
        if {old.name, new.name} in compatible or old.fact.sentence == new.fact.sentence:
            continue
        one, other = ordered(old), ordered(new)
        rules = (
            *(
                Premise(implies(tie.literal, same.literal), (axiom("ties-turn"),))
                for tie, same in ((old, one), (new, other))
                if tie is not same
            ),
            Premise(never_both(one.literal, other.literal), (default("one-tie"),)),
        )
        first, second = Claim(old.fact, old.literal), Claim(new.fact, new.literal)
        reason = axiom("two-ties", *old.terms(facts), *new.terms(facts))
        yield Clash(KIND, frozenset((one.literal, other.literal)), first, second, rules, reason)


def _two_parents(facts: Facts, ties: list[Tie]) -> Iterator[Clash]:
    both_ways = (one for tie in ties for one in (tie, tie.turned(facts.language)))
    told = (((t.person, t.gender), t) for t in both_ways if t.name == "parent" and t.gender)
    for old, new in pairs(told, lambda tie: tie.relative):
        # "Mrs. Lee" may be "Ann Lee", or "Ann": two names that share no word are two people.
        alike = set(old.relative.name.split()) & set(new.relative.name.split())
        if alike or facts.cues(old.fact.sentence, new.fact.sentence + 1, "cues", "adopting"):
            continue
        names = facts.shown(old.relative), facts.shown(new.relative)
        first, second = Claim(old.fact, old.literal), Claim(new.fact, new.literal)
        supports = (axiom("one-parent"), default("two-people", *names))
        rule = Premise(never_both(old.literal, new.literal), supports)
        reason = axiom(f"two-{new.gender}-parents", facts.shown(new.person), *names)
        yield Clash(KIND, frozenset((old.literal, new.literal)), first, second, (rule,), reason)
