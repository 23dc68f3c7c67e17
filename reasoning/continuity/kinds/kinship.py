"""Family ties that exclude each other, a second mother or father, and kin that one has none of."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from discourse.drs.entities import GENDERS
from reasoning.continuity.clashes import Claim, Clash, atom, never_both, pairs
from reasoning.continuity.names import Who
from reasoning.continuity.passages import Passage, Passages
from reasoning.logic.formulas import All, Arith, Lit, Measure, implies
from reasoning.logic.supports import Premise, axiom, default
from understanding.languages.language import Language

KIND = "kinship"


@dataclass(frozen=True, slots=True)
class Tie:
    """`relative` is the `name` of `person`, and has the `gender` that the noun gives."""

    passage: Passage
    name: str
    gender: str
    relative: Who
    person: Who

    @property
    def literal(self) -> Lit:
        return atom(self.name, self.relative.key, self.person.key)

    @property
    def terms(self) -> tuple[str, str, str]:
        return self.relative.shown, self.person.shown, self.passage["noun"]

    def turned(self, language: Language) -> Tie:
        converse = language.table("kinship")["ties"][self.name]["converse"]
        return Tie(self.passage, converse, self.person.gender, self.person, self.relative)


def tie_of(language: Language, noun: str) -> tuple[str, str]:
    """The tie that a noun names and the gender that it gives, as far as it does."""
    for name, entry in language.table("kinship")["ties"].items():
        for gender in (*GENDERS, "either"):
            if noun in entry.get(gender, "").split():
                return name, gender if gender in GENDERS else ""
    return "", ""


def told_ties(passages: Passages) -> list[Tie]:
    found = []
    for passage in passages.told("kinship"):
        name, gender = tie_of(passages.language, passages.singular(passage["noun"]))
        relative, person = passages.who(passage), passages.who(passage, "other")
        agrees = not gender or relative.gender in ("", gender)
        if name and agrees and relative.key != person.key:
            found.append(Tie(passage, name, gender, relative, person))
    return found


def unnamed_ties(passages: Passages) -> Iterator[Tie]:
    """Those of relatives whom the narration only describes: "Ann's brother"."""
    for passage in passages.told("counts", "relatives"):
        name, gender = tie_of(passages.language, passage["noun"])
        if name and not passage.statement.spoken:
            relative = passages.who(passage, "relative")
            yield Tie(passage, name, gender, relative, passages.who(passage, "other"))


def clashes(passages: Passages, ties: list[Tie]) -> Iterator[Clash]:
    yield from _two_ties(passages.language, ties)
    yield from _two_parents(passages, ties)


def _two_ties(language: Language, ties: list[Tie]) -> Iterator[Clash]:
    def ordered(tie: Tie) -> Tie:
        return tie if tie.relative.key < tie.person.key else tie.turned(language)

    compatible = [set(two) for two in language.table("continuity")["kinship"]["compatible"]]
    told = ((frozenset((tie.relative.key, tie.person.key)), tie) for tie in ties)
    for old, new in pairs(told, lambda tie: ordered(tie).name):
        if {old.name, new.name} in compatible:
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
        first, second = Claim(old.passage, old.literal), Claim(new.passage, new.literal)
        reason = axiom("two-ties", *old.terms, *new.terms)
        yield Clash(KIND, frozenset((one.literal, other.literal)), first, second, rules, reason)


def _two_parents(passages: Passages, ties: list[Tie]) -> Iterator[Clash]:
    both_ways = (one for tie in ties for one in (tie, tie.turned(passages.language)))
    told = (((t.person.key, t.gender), t) for t in both_ways if t.name == "parent" and t.gender)
    for old, new in pairs(told, lambda tie: tie.relative.key):
        start, end = old.passage.sentence, new.passage.sentence
        # "Mrs. Lee" may be "Ann Lee", or "Ann": two names that share no word are two people.
        alike = set(old.relative.key.split()[-1:]) & set(new.relative.key.split()[-1:])
        if alike or passages.cues(start, end + 1, "kinship", "changes"):
            continue
        first, second = Claim(old.passage, old.literal), Claim(new.passage, new.literal)
        people = default("two-people", old.relative.shown, new.relative.shown)
        rule = Premise(never_both(old.literal, new.literal), (axiom("one-parent"), people))
        reason = axiom(
            f"two-{new.gender}-parents", new.person.shown, old.relative.shown, new.relative.shown
        )
        yield Clash(KIND, frozenset((old.literal, new.literal)), first, second, (rule,), reason)


def kin_counted(tie: Tie, count: Measure) -> Claim:
    """A told tie, with what it says of how many such relatives there are."""
    return Claim(tie.passage, All((tie.literal, Arith("(>= {} 1)", (count,)))))
